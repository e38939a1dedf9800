"""A script and the menus share one workspace."""

import pytest

from life2_tui import analysis, engine
from life2_tui.recording.results import session_text
from life2_tui.scripting import Workspace, read_data_set, write_data_set
from life2_tui.workspace import kinds
from life2_tui.workspace import workspace as stored
from tests import scripts as s
from tests.analysis import made_up
from tests.scripting.subjects import BLADE, LAW
from tests.support import by_hand, converse, replayed

INPUTS = analysis.LifeInputs(**by_hand(), crack_material=LAW)
BOUND = engine.Caveat.bound("No storms.")


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "life2-workspace")


def test_every_kind_of_data_set_comes_back_with_its_caveats(workspace, tmp_path):
    every = [*by_hand().values(), LAW, BLADE, engine.awt26_model()]
    for data, kind in zip(every, map(kinds.kind_of, every), strict=True):
        workspace.store(data.with_caveats([BOUND]), "one", "Title", ["a note"])
        write_data_set(data.with_caveats([BOUND]), tmp_path / "a.json")
        for back in (workspace.retrieve("ONE", kind.id), read_data_set(tmp_path / "a.json")):
            assert (back, back.caveats) == (data, (BOUND,))
    listed = workspace.library()
    assert set(listed["kind"]) == {kind.id for kind in kinds.KINDS} - {"result"}
    assert (set(listed["title"]), set(listed["notes"])) == ({"Title"}, {"a note"})
    assert "steel-air" in workspace.library("fracture-material", standard=True)["name"]


def test_nothing_is_replaced_or_deleted_by_accident(workspace):
    workspace.store(engine.Rayleigh(7), "site")
    workspace.store(engine.msu_doe(), "site")
    refusals = {
        "overwrite=True": lambda: workspace.store(engine.Rayleigh(9), "Site"),
        '"wind" or "fatigue-material"': lambda: workspace.delete("site"),
        "cannot be replaced": lambda: workspace.store(engine.msu_doe(), "en-71", overwrite=True),
        "cannot be deleted": lambda: workspace.delete("en-71"),
        "a Cycles cannot be stored": lambda: workspace.store(engine.rainflow([0, 1]), "cycles"),
        'no kind "winds"': lambda: workspace.current("winds"),
        "no Wind Spectrum loaded": workspace.inputs,
    }
    for message, call in refusals.items():
        with pytest.raises(engine.InputError, match=message):
            call()
    workspace.store(engine.Rayleigh(9), "site", overwrite=True)
    workspace.delete("site", "fatigue-material")
    assert workspace.retrieve("site").mean == 9


def test_the_menus_calculate_what_a_script_has_loaded(workspace, tmp_path):
    workspace.load(INPUTS.replace(peak_period=5))
    run = converse(tmp_path, s.LIFE)
    assert (run.years, run.workspace.settings.peak_period) == (pytest.approx(53.3203, 1e-5), 5)
    assert workspace.current("result").years == pytest.approx(53.3203, 1e-5)
    workspace.load(engine.Rayleigh(9, "m/s"))
    assert workspace.inputs().fatigue().years == converse(tmp_path, s.LIFE).years < 50


def test_what_was_counted_in_the_menus_is_out_of_date_once_its_file_changes(workspace, tmp_path):
    made_up.write(tmp_path / "a.csv", 8, 100)
    counting = f"{s.NEW_SERIES}|wind.low=3|wind.high=25|series.file=a.csv|series.channel=M"
    counting += "|series.factor=1|notes=0|store=y|store.name=counted"
    converse(tmp_path, s.wind(), s.power_law(), s.operation(), counting)
    workspace.store(workspace.inputs().fatigue(), "life")

    def said():
        life = workspace.inputs().fatigue()
        every = life, workspace.retrieve("counted"), workspace.retrieve("life")
        return ["out of date" in made_up.topics(own) for own in every]

    assert said() == [False] * 3
    made_up.write(tmp_path / "a.csv", 8, 2000)
    assert said() == [True] * 3


@pytest.mark.parametrize(
    "calculate",
    [
        lambda inputs: inputs.fatigue(),
        lambda inputs: inputs.both_sides(),
        lambda inputs: inputs.crack_growth(0.002, 0.01),
        lambda inputs: inputs.crack_growth(
            2, 9, "mm", shape=engine.ShapeFactor([0, 10], [1, 2]), initiation=True
        ),
    ],
)
def test_a_stored_result_comes_back_and_replays_through_the_menus(workspace, tmp_path, calculate):
    result = calculate(INPUTS)
    workspace.store(result, "life")
    assert workspace.retrieve("life").years == result.years
    content = stored.Workspace(tmp_path / "life2-workspace").stored(kinds.RESULT, "life").content
    (tmp_path / "a.session").write_text(session_text(content), encoding="utf-8")
    outcome = replayed(tmp_path / "a.session")
    assert (outcome.failures, outcome.checked) == ([], len(content.figures))


def test_a_bound_of_the_inputs_outlasts_storing_them_and_their_result(workspace, tmp_path):
    doubted = INPUTS.replace(caveats=(BOUND,))
    workspace.store(doubted.fatigue(20), "life")
    workspace.load(doubted)
    assert workspace.retrieve("life").verdict == "undecided"
    assert "undecided" in converse(tmp_path, s.CHECKED_LIFE).reports[-1].headline


def test_stored_results_are_compared_by_their_inputs(workspace):
    for mean in (7, 9):
        workspace.store(INPUTS.replace(wind=engine.Rayleigh(mean, "m/s")).fatigue(), f"at {mean}")
    table = workspace.compare("at 7", "at 9").tables["Inputs that differ"]
    assert list(table.values()) == [["Mean wind speed"], ["7 m/s"], ["9 m/s"]]


def test_an_analysis_takes_a_material_that_a_script_has_stored(workspace, tmp_path):
    workspace.store(engine.SNCurve.from_slope(3, 1, 1e15, "range", "MPa"), "cubic")
    case = {"files": made_up.write(tmp_path / "a.csv", 8, 100)}
    own = made_up.analysis(tmp_path, case, parts=[made_up.POINT | {"material": "cubic"}])
    damage = own.run(workspace=workspace).parts["P"].damage
    assert damage == pytest.approx(made_up.cubic(made_up.P(3, 10), 100))
