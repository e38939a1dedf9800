"""`life2 run`, `compare` and `new`, and a campaign as an analysis."""

import json
import re
import shutil

import openpyxl
import pytest

from life2_tui.analysis import Analysis
from life2_tui.files.checksums import checksum
from life2_tui.workspace import kinds
from life2_tui.workspace.workspace import Workspace
from tests import scripts as s
from tests.analysis.made_up import POINT, YEAR, P, analysis, cubic, printed, write
from tests.support import converse, in_process, replayed

DAMAGE = cubic(P(3, 25), 100)
LOAD = {"channel": "M", "slopes": [3]}
CAMPAIGN = (
    "campaign runs --channel M:4,10 --channel N:3 --wind-channel Wind --wind-edges 3,25,40 "
    "--mean-wind 8 --shape 1.8 --years 20 --equivalent-cycles 1e6 --cut-out 25 --start 10 "
    "--parked runs/storm.csv --event parked:99:stop.csv --goodman M:900,5 --gaps none"
)


@pytest.fixture
def folder(tmp_path):
    write(tmp_path / "runs/a.csv", 8, 100)
    save(tmp_path, "a.toml")
    return tmp_path


def save(folder, name, edges=(3, 25), part=(), **keys):
    keys |= {"loads": [LOAD], "parts": [POINT | dict(part)], "wind": {"edges": edges}}
    analysis(folder, {"files": "runs"}, **keys).save(folder / name)


@pytest.mark.parametrize(
    ("keys", "status"), [({}, 0), ({"part": {"scf": 2}}, 3), ({"edges": (3, 10, 25)}, 3)]
)
def test_check(folder, keys, status):
    save(folder, "a.toml", **keys)
    plain, checked = (in_process("run", "a.toml", *own, cwd=folder) for own in ([], ["--check"]))
    assert (plain.returncode, checked.returncode, checked.stdout) == (0, status, plain.stdout)


def test_details_solve_and_vary(folder):
    brief, full = (
        in_process("run", "a.toml", *own, cwd=folder).stdout for own in ([], ["--details"])
    )
    assert ("runs/a.csv" in brief, "runs/a.csv" in full) == (False, True)
    found = printed(folder, "run", "a.toml", "--solve", "P.scf", "--vary", "P.scf=2,3")
    assert found["parts"][0]["damage"] == pytest.approx(DAMAGE)
    assert found["solution"]["value"] == pytest.approx(DAMAGE ** (-1 / 3), rel=1e-5)
    damages = [point["parts"][0]["damage"] for point in found["variation"]["points"]]
    assert damages == pytest.approx([8 * DAMAGE, 27 * DAMAGE])


def test_a_bad_file_and_the_cache(folder):
    (folder / "runs/b.csv").write_text("Time (s),Wind (m/s),M (kN-m)\n0,8,1\n1,8,x\n2,8,1\n")
    failed = in_process("run", "a.toml", "--no-cache", cwd=folder)
    assert (failed.returncode, failed.stdout, "b.csv, line 3" in failed.stderr) == (1, "", True)
    assert not (folder / "life2-workspace").exists()
    assert printed(folder, "run", "a.toml", "--skip-bad")["parts"][0]["verdict"] == "undecided"


def test_a_loaded_part_has_its_life_in_the_menus_until_the_analysis_changes(folder):
    converse(folder, s.typed_matrix(0, 9), s.operation(more="operation.scf=7"))
    save(folder, "a.toml", part={"scf": 1.5})
    in_process("run", "a.toml", "--load-part", "p", cwd=folder)
    assert converse(folder, s.LIFE).years == pytest.approx(20 / DAMAGE / 1.5**3)
    save(folder, "a.toml")
    assert converse(folder, s.LIFE).reports[0].lead.startswith("Out of date")


def test_the_report_leads_with_verdicts_and_caveats_and_keeps_text_as_text(folder):
    save(folder, "a.toml", (3, 10, 25), {"name": "<b>Weld</b>"}, title="<script>")
    in_process("run", "a.toml", "--report", "r.html", cwd=folder)
    page = (folder / "r.html").read_text(encoding="utf-8")
    marks = "is undecided|has no file|Date|life2 0|Rayleigh|Nominal stress|Time budget|<img"
    sums = checksum(folder / "a.toml"), checksum(folder / "runs/a.csv")
    places = [page.index(mark) for mark in (*marks.split("|"), *sums, "[[case]]")]
    assert places == sorted(places)
    assert ("<b>" in page, "<script>" in page, "&lt;b&gt;Weld" in page) == (False, False, True)


def test_the_exports_have_a_labelled_markov_matrix(folder):
    save(folder, "a.toml", part={"name": "=1+1"})
    in_process("run", "a.toml", "--export", "r.xlsx", "--report", "r.json", cwd=folder)
    book, cycles = openpyxl.load_workbook(folder / "r.xlsx"), 20 * P(3, 25) * YEAR / 2
    _, ranges, (mean, *counts) = book["Markov 1 M"].values
    assert (mean, ranges[-1], counts[-1]) == ("-5 to 0", "95 to 100", pytest.approx(cycles))
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    (markov,) = json.loads((folder / "r.json").read_text())["markov"]
    assert (markov["range_edges"][-1], markov["cycles"][0][-1]) == pytest.approx((100, cycles))


@pytest.mark.parametrize(
    "command", ["run a.toml", "compare a.toml a.toml", CAMPAIGN.partition(" --parked")[0]]
)
def test_an_export_never_replaces_an_input(folder, command):
    before = (folder / "runs/a.csv").read_bytes()
    done = in_process(*command.split(), "--export", "runs/a.csv", cwd=folder)
    assert ("one of the inputs" in done.stderr, (folder / "runs/a.csv").read_bytes()) == (1, before)


def test_without_a_solution_the_result_still_stands(folder):
    done = in_process("run", "a.toml", "--solve", "wind.mean", cwd=folder)
    assert (done.returncode, "P passes" in done.stdout, "no such value" in done.stderr) == (1, 1, 1)


def test_compare(folder):
    save(folder, "b.toml", part={"scf": 2})
    files = "--plot", "c.svg", "--report", "c.html", "--export", "c.csv"
    found = printed(folder, "compare", "a.toml", "b.toml", *files)
    assert (found["parts"][0]["ratios"], found["loads"][0]["ratios"]) == ([pytest.approx(8)], [1])
    for name in ("c.svg.csv", "c.html", "c.csv"):
        assert "P, damage" in (folder / name).read_text(encoding="utf-8")
    text = " ".join(in_process("compare", "a.toml", "b.toml", cwd=folder).stdout.split())
    assert "b has 8 times that of a" in text
    assert re.search(r"Lives .* P a passes .* P b .* Input a b part P: scf 1 2", text)


def test_new_runs_as_it_is_and_with_its_part_uncommented(folder):
    (folder / "checks").mkdir()
    assert in_process("new", "checks/n.toml", "runs", cwd=folder).returncode == 0
    assert [load["name"] for load in printed(folder, "run", "checks/n.toml")["loads"]] == [*"MNF"]
    text = (folder / "checks/n.toml").read_text()
    assert "mean winds of 8 to 8" in text
    head, _, last = text.rpartition("# [[part]]")
    with_part = Analysis.from_text(
        head + "[[part]]" + re.sub("(?m)^# ", "", last), folder / "checks"
    )
    assert with_part.run(cache=False).parts["Blade root"].damage > 0
    assert "exists" in in_process("new", "checks/n.toml", "runs", cwd=folder).stderr
    assert (folder / "checks/n.toml").read_text() == text


def test_new_takes_the_wind_channel_and_the_reading_options(folder):
    path = folder / "runs/a.csv"
    path.write_text(path.read_text().replace("Wind", "Hub"))
    assert "--wind-channel" in in_process("new", "n.toml", "runs", cwd=folder).stderr
    in_process("new", "n.toml", "runs", "--wind-channel", "Hub", "--sample-rate", 2, cwd=folder)
    assert printed(folder, "run", "n.toml")["files"][0]["duration"] == 100


def test_the_example_passes_without_a_doubt_and_the_same_in_two_processes(tmp_path):
    in_process("new", "e.toml", "--example", cwd=tmp_path)
    found = printed(tmp_path, "run", "e.toml", "--check")
    assert {own["level"] for own in found["caveats"]} == {"note"}
    assert len(found["time_budget"]["cases"]) == 5
    assert printed(tmp_path, "run", "e.toml", "--no-cache", "--processes", 2) == found


@pytest.mark.parametrize("saving", [[], ["--save", "runs/c.toml"]])
def test_a_campaign_runs_again_as_an_analysis(folder, saving):
    write(folder / "runs/storm.csv", 30, 300)
    write(folder / "stop.csv", 9, 800)
    counted = printed(folder, *CAMPAIGN.split(), *saving)
    moved = shutil.move(folder, folder.with_name(f"{folder.name}-moved"))
    (kept,) = moved.glob("runs/*.toml" if saving else "life2-workspace/analyses/*.toml")
    ranges = [load["equivalent_range"] for load in printed(moved, "run", kept)["loads"]]
    assert ranges == [load["lifetime_equivalent_range"] for load in counted["channels"]]


def test_a_campaign_of_the_menus_is_there_at_the_next_start(folder):
    first = converse(folder, "main=1|wind=2|wind.table=0 1; 9 0.4; 30 0", s.campaign("runs"))
    converse(folder, s.campaign("runs"))
    workspace = Workspace(folder / "life2-workspace")
    assert (len(workspace.campaigns()), workspace.current(kinds.OPERATIONAL)) == (1, None)
    again = converse(folder, "main=6|loads=2|campaign=1|campaign=2")
    assert (again.figures, again.reports[0].lead) == (first.figures, first.reports[0].lead)
    assert [question.id for question, _ in again.asked].count("analysis.file") == 1
    again.journal.save(folder / "again.session")
    assert (replayed(folder / "again.session").failures, again.figures != {}) == ([], True)
