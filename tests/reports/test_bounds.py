"""Whatever is derived from data with a bound never passes, on any screen or in any export."""

import json

import numpy as np
import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st

from life2_tui import engine as life2
from life2_tui.base.caveats import has_bound
from life2_tui.charts.model import caption
from life2_tui.reports.render.model import Report
from life2_tui.reports.render.text import report_lines
from life2_tui.workspace import kinds
from life2_tui.workspace.workspace import Workspace
from tests import scripts as s
from tests.support import by_hand, by_tier, converse

MARK = "Some cycles were lost."
BOUND = life2.Caveat.bound(MARK)
STATES = {
    kinds.OPERATIONAL: "operational",
    kinds.BUFFETING: "buffeting",
    kinds.START_STOP: "start_stop",
}
KINDS = {kinds.WIND: "wind", kinds.FATIGUE: "material", kinds.OPERATION: "operation", **STATES}
# Each keeps the data what they are, by another way through the program.
DETOURS = [
    "{menu}=6|change.unit={unit}|notes=0",
    "{menu}=7|store.name=kept{n}|{menu}=13|unload=y|{menu}=1|library.name=kept{n}",
    "{menu}=12|title=Renamed",
    "{menu}=10|intervals=m|interval=1|notes=0",
    "{menu}=13|unload=y|main=8|workspace=3|undo=1",
    "main=8|workspace=5|export.kind={kind}|export.file=moved{n}|workspace=6|import.file=moved{n}.json",
]
VIEWS = [
    f"{s.CHECKED_LIFE}|life=3|life=5|life=7|store.name=one|life=13|studies=4|library.name=one",
    "studies=1|study.points=2|studies=3",
    "main=6|loads=8|reliability=3",
    "main=8|workspace=5|export.kind=10",
    "main=5|life=10|life=11|compare.material=n|comparison=1|comparison=3",
    "life=2|crack.initial=0.001|crack.final=0.002|crack.initiation=y|life=5",
    "main=7|blade-spectrum=3|blade.direction=1|blade.station=0|blade.factor=1",
    "blade-spectrum=4|blade.cycles=1e9|test-plan=2|test-plan=3|test-plan=4|test-plan=5|export.file=plan.csv",
]


def load(folder, inputs):
    workspace = Workspace(folder / "life2-workspace")
    for kind, name in KINDS.items():
        workspace.set_current(kind, kinds.DataSet(name, inputs[name]))
    workspace.set_current(kinds.FRACTURE, workspace.stored(kinds.FRACTURE, "al-2024-t3"))


def with_bound(state, on_matrix):
    if not on_matrix:
        return state.with_caveats([BOUND])
    first, *others = state.intervals
    return state.replace(
        intervals=[first.replace(matrix=first.matrix.with_caveats([BOUND])), *others]
    )


def written(folder):
    paths = [*folder.glob("*.*"), *folder.glob("life2-workspace/summaries/*")]
    return {path.name: path.read_text(encoding="utf-8") for path in paths if path.suffix != ".svg"}


def test_the_same_data_without_a_bound_pass(tmp_path):
    load(tmp_path, by_hand())
    run = converse(tmp_path, *VIEWS)
    assert "Verdict for 20 years: passes" in run.out
    assert not any(has_bound(shown.caveats) for shown in (*run.reports, *run.plots))


@settings(max_examples=by_tier(12, 120))
@given(st.sampled_from(list(STATES)), st.booleans(), st.lists(st.sampled_from(DETOURS), max_size=3))
def test_a_bound_reaches_every_screen_and_export(tmp_path_factory, kind, on_matrix, detours):
    folder, inputs = tmp_path_factory.mktemp("bound"), by_hand()
    load(folder, inputs | {STATES[kind]: with_bound(inputs[STATES[kind]], on_matrix)})
    menu = f"main=3|stress-states={list(STATES).index(kind) + 1}"
    for n, detour in enumerate(detours):
        fields = {"menu": kind.id, "unit": "ksi", "kind": kinds.KINDS.index(kind) + 1, "n": n}
        assert "Error" not in converse(folder, menu, detour.format(**fields)).err
    run = converse(folder, *VIEWS)
    assert ("Error" in run.err, run.stuck_at, len(run.reports), len(run.plots)) == (
        False,
        "",
        10,
        9,
    )
    for report in run.reports:
        assert MARK in " ".join(" ".join(line.text for line in report_lines(report, 80)).split())
    assert all(has_bound(plot.caveats) and MARK in caption(plot) for plot in run.plots)
    for text in (run.out + run.err, *written(folder).values()):
        assert (MARK in " ".join(text.split()), "passes" in text) == (True, False)


@given(st.floats(0.01, 1e4), st.floats(0.01, 10), st.sampled_from(list(KINDS.values())))
def test_a_life_with_a_bound_fails_or_is_undecided(years, allowed, name):
    inputs = by_hand()
    life = life2.fatigue_life(**inputs | {name: inputs[name].with_caveats([BOUND])})
    assert life.verdict(years, allowed) == (
        "fails" if years / life.years > allowed else "undecided"
    )
    assert MARK in life.warnings


def test_the_report_and_a_hard_copy_have_it(tmp_path):
    inputs = by_hand()
    load(tmp_path, inputs | {"buffeting": with_bound(inputs["buffeting"], True)})
    converse(tmp_path, s.CHECKED_LIFE, "life=6|life=5|plot.copy=y|plot.file=damage.svg")
    head = written(tmp_path)["report.html"].partition("<h2>")[0]
    assert ("undecided" in head, MARK in head, "passes" in written(tmp_path)["report.html"]) == (
        True,
        True,
        False,
    )
    assert MARK in written(tmp_path)["damage.svg.csv"]
    assert MARK in (tmp_path / "damage.svg").read_text(encoding="utf-8")


def test_a_file_that_was_left_out_reaches_all_that_a_campaign_makes(tmp_path):
    (tmp_path / "bad.csv").write_text("nonsense")
    for wind in (5, 9, 14):
        rows = (
            f"{t},{wind},{value}\n"
            for t, value in enumerate(np.random.default_rng(wind).standard_t(4, 600))
        )
        (tmp_path / f"u{wind}.csv").write_text("Time,Wind,M\n" + "".join(rows))
    converse(tmp_path, s.wind(), s.power_law(), s.operation())
    run = converse(
        tmp_path,
        s.campaign("*.csv", more="campaign.skip=y"),
        "campaign=2|campaign=3|campaign=4|campaign=5|campaign=6|rose.first=M|rose.second=M",
        "campaign=7|export.file=c.json|campaign=7|export.file=c.xlsx",
        "loads=4|loads=3|load-moments=3|load-moments=5|loads=5|loads=6",
        "loads=7|series.factor=1|narrow.mean=0",
        s.CHECKED_LIFE,
    )
    assert (len(run.reports), len(run.plots)) == (8, 8)
    assert all(has_bound(shown.caveats) for shown in (*run.reports, *run.plots))
    assert run.content(kinds.RESULT).verdict == "undecided"
    assert json.loads((tmp_path / "c.json").read_text())["lower_bound"]
    sheets = openpyxl.load_workbook(tmp_path / "c.xlsx")
    assert "lower bound" in list(sheets["Lifetime"].values)[-1][0]
    assert "bad.csv" in sheets["Warnings"]["A1"].value


def test_many_like_caveats_leave_the_answer_on_the_screen():
    many = [life2.Caveat.warning(f"File {n} is constant.", "constant") for n in range(200)]
    lines = [line.text for line in report_lines(Report("Title", "Answer", [], [*many, BOUND]), 80)]
    assert lines == [
        "Title",
        "Answer",
        f"Warning (bound): {MARK}",
        "Warning: File 0 is constant.",
        "Warning: File 1 is constant. (198 more like this.)",
    ]
