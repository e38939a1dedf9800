"""The manual's commands and examples work, and give what it says."""

import re
import shlex

import numpy as np
import pytest

from life2_tui import analysis, engine, files
from life2_tui.files.names import EXAMPLES
from tests.support import ROOT, in_process, replayed
from tests.ui.manual import follow

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
# The pages that a reader follows, and how many results each of them states.
FOLLOWED = {
    "README.md": 1,
    "docs/check-a-weld.md": 6,
    "docs/equivalent-loads.md": 7,
    "docs/years-left.md": 4,
    "docs/guide-1993.md": 2,
    "docs/blade-test.md": 3,
    "docs/crack-growth.md": 4,
    "docs/composite-blade.md": 1,
    "docs/python.md": 16,
    "docs/history.md": 3,
    "docs/reading.md": 0,
}


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", text(name), re.DOTALL)


@pytest.mark.parametrize("page", FOLLOWED)
async def test_a_page_gives_what_it_says(page, tmp_path):
    assert await follow(ROOT / page, tmp_path) == FOLLOWED[page]


@pytest.mark.parametrize("page", ["README.md", "docs/years-left.md"])
def test_the_lines_that_are_quoted_from_the_example(page):
    (quoted,) = blocks(page, "toml")
    example = (EXAMPLES / "turbine/turbine.toml").read_text(encoding="utf-8")
    assert set(quoted.splitlines()) <= set(example.splitlines())


def test_the_page_on_analyses(tmp_path, monkeypatch):
    page = "docs/analyses.md"
    for line in blocks(page, "sh")[0].splitlines():
        done = in_process(*shlex.split(line, comments=True)[1:], cwd=tmp_path)
        assert (done.returncode, done.stderr) == (0, "")
    monkeypatch.chdir(tmp_path)
    assert analysis.Analysis.from_text(*blocks(page, "toml")).run().passes


def test_every_key_of_an_analysis_is_explained():
    tables = analysis.Site, analysis.LoadCase, analysis.Load, analysis.Part, analysis.Curve
    keys = {own.alias or key for table in tables for key, own in table.model_fields.items()}
    assert keys <= set(re.findall(r"\w+", text("docs/analyses.md")))
    assert set(analysis.History.model_fields) <= set(re.findall(r"\w+", text("docs/history.md")))


def test_the_steps_from_our_equivalent_load_to_pcrunchs():
    """The last row is what pCrunch 2.1.5 gives."""
    runs = sorted((EXAMPLES / "turbine/example-runs/production").glob("*.outb"))
    flaps = [files.read_channel(run, "RootMyb1") for run in runs]
    half, repeat = (
        np.array([engine.rainflow(f.values, residue=rule).equivalent_range(10, 600) for f in flaps])
        for rule in ("half", "repeat")
    )
    wind, speeds = engine.Rayleigh(8.5), np.arange(4, 25, 2)
    shares = np.array([wind.probability(speed - 1, speed + 1) for speed in speeds])
    scaled = wind.density(speeds) / wind.density(speeds).sum()
    steps = [(shares @ half**10) ** 0.1, (shares @ repeat**10) ** 0.1]
    steps += [(scaled @ repeat**10) ** 0.1, scaled @ repeat]
    rows = re.findall(r"\| (\d),(\d{3}) \|\n", text("docs/mlife-pcrunch.md"))
    *ours, theirs = (int(thousands + rest) for thousands, rest in rows)
    assert [round(step) for step in steps] == ours
    assert theirs == pytest.approx(steps[-1], rel=0.005)


def test_the_example_of_a_menu_entry():
    names = {}
    exec(*blocks("docs/architecture.md", "python"), names)
    assert names["entry"].label == "Calculate the Power Density"


def test_the_example_session(tmp_path):
    (tmp_path / "a.session").write_text(*blocks("docs/files.md", "text"))
    assert replayed(tmp_path / "a.session").failures == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_and_pictures_exist():
    linked = set()
    for page in PAGES:
        for target in re.findall(r'(?:\]\(|src=")(?!https:)(.*?)[)"]', text(page)):
            name, _, anchor = target.partition("#")
            path = (page.parent / name).resolve() if name else page
            assert path.exists(), target
            assert not anchor or anchor in anchors(path), target
            linked.add(path)
    assert {*PAGES[1:], *(ROOT / "docs/pictures").iterdir()} <= linked


def test_the_names_beside_the_menus_are_public():
    rows = re.findall(r"^\| \d .*?\|(.*?)\|(.*?)\|$", text("docs/python.md"), re.MULTILINE)
    for module, cells in zip((analysis, engine), zip(*rows, strict=True), strict=True):
        assert set(re.findall(r"`(\w+)`", " ".join(cells))) <= set(module.__all__)
