"""The manual's commands and examples work, and give what it says."""

import re
import shlex
import shutil

import pytest

from life2_tui import analysis, engine, files
from life2_tui.files.names import EXAMPLES
from tests.support import ROOT, SESSIONS, command, in_process, replayed, typed_in
from tests.ui.driving import running

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", text(name), re.DOTALL)


COMMANDS = [
    shlex.split(line, comments=True)
    for block in blocks("README.md", "sh")
    for line in block.replace("\\\n", "").splitlines()
]


@pytest.mark.parametrize(
    "words", [words for words in COMMANDS if words != ["uv", "run", "pytest"]], ids=" ".join
)
def test_a_command_of_the_readme(tmp_path, words):
    shutil.copytree(SESSIONS, tmp_path / "sessions")
    shutil.copytree(EXAMPLES / "turbine", tmp_path / "life2_tui/examples/turbine")
    assert words[:3] == ["uv", "run", "life2"]
    done = command(*words[3:], cwd=tmp_path, stdin="9\n")
    assert (done.returncode, done.stderr, bool(done.stdout)) == (0, "", True)


def test_the_tutorial(tmp_path):
    shutil.copytree(SESSIONS, tmp_path / "sessions")
    parts = [part for part in text("docs/tutorial.md").split("\n## ") if "| Type |" in part]
    assert len(parts) == 2
    for part in parts:
        typed = (row.split("|")[2] for row in part.splitlines() if row.startswith("| "))
        run = typed_in(
            tmp_path,
            [answer.replace("⏎", "") for cell in typed for answer in re.findall("`(.*?)`", cell)],
        )
        assert ("Error" not in run.err, run.stuck_at) == (True, "")
        assert re.search(r"\*\*(.*?)\*\*", part)[1] in run.out
        assert run.out.rpartition(">>> ")[2].startswith("Main Menu")


async def test_the_weld_of_the_tutorial(tmp_path):
    (commands,) = blocks("docs/tutorial.md", "sh")
    first, second = (shlex.split(line)[3:] for line in commands.splitlines())
    assert in_process(*first, cwd=tmp_path).returncode == 0
    weld = text("docs/tutorial.md").split("\n## ")[1]
    async with running(tmp_path, start=(f"O {second[0]}",)) as user:
        for line in weld.splitlines():
            cell = line.split("|")[2] if line.startswith("| ") else ""
            for answer, key in re.findall("`(.*?)`|<kbd>(.)", cell):
                await (user.press(key) if key else user.answer([answer.replace("⏎", "")]))
            for result in re.findall(r"\*\*(.*?)\*\*", line):
                await user.until(result)
    assert weld.count("**") == 6


@pytest.mark.parametrize("page", ["docs/python.md", "docs/architecture.md"])
def test_python_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
    assert {"life", "entry"} & names.keys()


def test_the_page_on_analyses(tmp_path, monkeypatch):
    page = "docs/analyses.md"
    for line in blocks(page, "sh")[0].splitlines():
        done = in_process(*shlex.split(line, comments=True)[1:], cwd=tmp_path)
        assert (done.returncode, done.stderr) == (0, "")
    monkeypatch.chdir(tmp_path)
    assert analysis.Analysis.from_text(*blocks(page, "toml")).run().passes
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
    assert names["weld"].verdict == "passes"
    tables = analysis.Site, analysis.LoadCase, analysis.Load, analysis.Part, analysis.Curve
    keys = {own.alias or key for table in tables for key, own in table.model_fields.items()}
    assert keys <= set(re.findall(r"\w+", text(page)))


def test_the_page_on_the_years_left(tmp_path, monkeypatch):
    page = "docs/history.md"
    for line in blocks(page, "sh")[0].splitlines():
        done = in_process(*shlex.split(line, comments=True)[1:], cwd=tmp_path)
        assert (done.returncode, done.stderr) == (0, "")
    assert " ".join(blocks(page, "text")[0].split()) in " ".join(done.stdout.split())
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in blocks(page, "python"):
        exec(block, names)
    assert names["joined"].years_left < names["root"].years_left
    assert set(analysis.History.model_fields) <= set(re.findall(r"\w+", text(page)))


def test_the_example_session(tmp_path):
    (tmp_path / "a.session").write_text(*blocks("docs/files.md", "text"))
    assert replayed(tmp_path / "a.session").failures == []


def test_links_and_names_exist():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https:)(.*?)\)", page.read_text(encoding="utf-8")):
            name, _, anchor = target.partition("#")
            assert (page.parent / name).exists(), target
            if anchor:
                assert f"#-{anchor}\n" in text(page.parent / name).lower().replace(" ", "-"), target
    table = [row for row in text("docs/python.md").splitlines() if row.startswith("| ")]
    assert set(re.findall(r"`(\w+)`", " ".join(table))) <= {*engine.__all__, *files.__all__}
