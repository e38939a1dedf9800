"""The cycles across the files of a measured record. The oracle is the `rainflow` package."""

from datetime import datetime, timedelta

import numpy as np
import pytest
import rainflow
from hypothesis import given, settings
from hypothesis import strategies as st

from life2_tui.analysis.five_modules.from_analysis import part_data
from life2_tui.engine import InputError
from life2_tui.jobs.task import Control
from life2_tui.reports.analysis.exports import Studied, export_analysis
from life2_tui.workspace.workspace import Workspace
from tests.analysis.made_up import POINT, TUBE, YEAR, P, analysis, run, topics
from tests.support import by_tier

LOAD = {"channel": "M", "slopes": [3, 10]}
GOODMAN = {"name": "G", "channel": "M", "slopes": [4], "ultimate": 900, "fixed_mean": 50}
WELD = {"name": "Weld", "material": "dnv-d-air", "tube": TUBE | {"points": 12}}
BLADE = {"name": "Blade", "material": {"slope": 10, "tensile": 900, "compressive": 700}}
NOON = datetime(2024, 5, 1, 12)


def write(path, values, first=0, dated=False, wind=8):
    times = [first + step for step in range(len(values))]
    stamps = [NOON + timedelta(seconds=time) for time in times] if dated else times
    rows = (f"{t},{wind},{m},{m * m / 99 - m},{m / 3}" for t, m in zip(stamps, values, strict=True))
    heading = f"Time{'' if dated else ' (s)'},Wind (m/s),M (kN-m),N (kN-m),F (kN)"
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join([heading, *rows, ""]))


def cubes(*series):
    return sum(n * size**3 for own in series for size, n in rainflow.count_cycles(own))


def steps(*levels):
    """A file for each level, which swings a little about it."""
    return [[level + swing for swing in (0, 5, -5, 5, -5, 1)] for level in levels]


def joined(folder, **keys):
    case = {"files": "runs", "hours_per_year": 100, "join_files": True} | keys
    return run(folder, case)


@settings(max_examples=by_tier(25, 250))
@given(st.data(), st.sampled_from([0, 30]), st.booleans())
def test_a_record_cut_anywhere_and_joined_has_the_damage_of_the_whole(
    tmp_path_factory, data, threshold, on_a_grid
):
    folder = tmp_path_factory.mktemp("cut")
    numbers = st.integers(-4, 4).map(lambda n: 20 * n) if on_a_grid else st.integers(-200, 200)
    pieces = data.draw(st.lists(st.lists(numbers, min_size=2, max_size=30), min_size=2, max_size=6))
    first = np.cumsum([0, *map(len, pieces)]).tolist()
    for number, piece in enumerate(pieces):
        write(folder / f"runs/{9 - number}.csv", piece, first[number])
    write(folder / "whole.csv", np.concatenate(pieces).tolist())
    keys = {"loads": [LOAD, GOODMAN], "parts": [WELD, BLADE | {"stress": {"M": -1}}]}

    def results(files, events, join):
        case = {"files": files, "events_per_year": events, "join_files": join}
        result = analysis(folder, case | {"threshold": threshold}, **keys).run(cache=False)
        ranges = [own.range for load in result.loads.values() for own in load.equivalents.values()]
        return ranges + [d for own in result.parts.values() for d in own.damage_by_point.values()]

    whole = results("whole.csv", 1, False)
    assert results("runs", len(pieces), True) == pytest.approx(whole, rel=1e-9, abs=1e-30)


@pytest.mark.parametrize("size", [140_000, 600], ids=["long rows", "shrinks and then grows"])
def test_the_residues_of_series_that_are_counted_another_way(tmp_path, size):
    time = np.arange(size)
    values = np.abs(time - size / 2) * (-1) ** time + 30 * np.sin(time * 7 / size)
    if size > 1000:
        values = np.cumsum(np.random.default_rng(1).normal(size=size))
    (tmp_path / "runs").mkdir()
    for name, own in {"a": values, "b": 300 - values[:500]}.items():
        np.save(tmp_path / f"runs/{name}.npy", own)
    case = {"files": "runs", "events_per_year": 2, "join_files": True}
    result = run(tmp_path, case, design_life=1, parts=[POINT | {"stress": {"#1": 1}}])
    expected = cubes([*values, *(300 - values[:500])]) / 1e15
    assert result.parts["P"].damage == pytest.approx(expected)


def test_the_addition_is_scaled_from_the_record_to_the_time_of_the_case(tmp_path):
    calm, windy, _ = pieces = steps(0, 100, 0)
    for number, (piece, wind) in enumerate(zip(pieces, (6, 14, 7), strict=True)):
        write(tmp_path / f"runs/{number}.csv", piece, 6 * number, wind=wind)
    result = run(tmp_path, {"files": "runs", "join_files": True}, loads=[LOAD], parts=[POINT])
    own = 20 * YEAR * (P(3, 10) * cubes(calm) + P(10, 25) * cubes(windy)) / 5
    added = 20 * YEAR * P(3, 25) * (cubes(np.concatenate(pieces)) - cubes(*pieces)) / 15
    part, load = result.parts["P"], result.loads["M"].equivalents[3]
    assert part.damage == pytest.approx((own + added) / 1e15)
    assert sum(part.damage_by_bin.values()) == pytest.approx(part.damage)
    assert load.range == pytest.approx(((own + added) / 1e7) ** (1 / 3))
    assert (part.across_files, load.across_files) == pytest.approx([1 + added / own] * 2)
    assert not {"across files", "gaps between files", "order of files"} & set(topics(result))


@pytest.mark.parametrize("dated", [False, True])
def test_a_record_is_not_joined_across_a_gap(tmp_path, dated):
    pieces = steps(0, 100, 400, 300)
    for name, piece, first in zip("dcba", pieces, (0, 6, 7212, 7218), strict=True):
        write(tmp_path / f"runs/{name}.csv", piece, first, dated)
    result = joined(tmp_path)
    apart = cubes(pieces[0] + pieces[1], pieces[2] + pieces[3])
    assert result.parts["P"].across_files == pytest.approx(apart / cubes(*pieces))
    (gap,) = (own for own in result.caveats if own.topic == "gaps between files")
    assert gap.level == "warning"
    assert "1 gap(s) between its files, the longest of 2 h after runs/c.csv" in gap.text


def test_a_short_break_is_joined_and_said(tmp_path):
    pieces = [100 * own for own in steps(0, 100)]
    for number, piece in enumerate(pieces):
        write(tmp_path / f"runs/{number}.csv", piece, 603 * number, dated=True)
    result = joined(tmp_path)
    assert result.parts["P"].across_files == pytest.approx(cubes(np.ravel(pieces)) / cubes(*pieces))
    assert "gaps between files" in topics(result, "note")


def test_dated_files_that_overlap_are_refused(tmp_path):
    for number, piece in enumerate(steps(0, 100)):
        write(tmp_path / f"runs/{number}.csv", piece, 2 * number, dated=True)
    with pytest.raises(InputError, match=r"join_files: runs/0.csv and runs/1.csv overlap in time"):
        joined(tmp_path)


@pytest.mark.parametrize(
    ("files", "order"),
    [("runs", (1, 2, 10)), (["runs/r2.csv", "runs/r1*.csv"], (2, 1, 10))],
)
def test_files_that_each_start_at_0_are_joined_by_their_names(tmp_path, files, order):
    pieces = dict(zip((1, 2, 10), steps(0, 100, 300), strict=True))
    for number, piece in pieces.items():
        write(tmp_path / f"runs/r{number}.csv", piece)
    result = joined(tmp_path, files=files)
    whole = cubes(np.concatenate([pieces[number] for number in order]))
    assert result.parts["P"].across_files == pytest.approx(whole / cubes(*pieces.values()))
    assert "order of files" in topics(result, "note")


def test_a_file_that_is_left_out_is_a_gap(tmp_path):
    pieces = steps(0, 100, 200, 300)
    for number, piece in enumerate(pieces):
        write(tmp_path / f"runs/{number}.csv", piece)
    for keys in ({"exclude": "runs/2.csv"}, {"start": 1}):
        assert "gaps between files" in topics(joined(tmp_path, **keys), "warning")
    (tmp_path / "runs/2.csv").write_text("broken")
    case = {"files": "runs", "hours_per_year": 100, "join_files": True}
    result = run(tmp_path, case, skip_bad=True)
    del pieces[2]
    apart = cubes(pieces[0] + pieces[1], pieces[2])
    assert result.parts["P"].across_files == pytest.approx(apart / cubes(*pieces))
    assert "gaps between files" in topics(result, "warning")


def test_results_that_do_not_join_say_so(tmp_path):
    for first, piece in zip((0, 6, 12), steps(0, 100, 50), strict=True):
        write(tmp_path / f"runs/{first}.csv", piece, first)
    result = joined(tmp_path, join_files=False)
    assert "across files" in topics(result, "note")
    assert result.parts["P"].across_files is None
    cases = {"files": "runs/?.csv", "join_files": True}, {"name": "Rest", "files": "runs/12.csv"}
    (note,) = (own for own in run(tmp_path, *cases).caveats if own.topic == "across files")
    assert '"Rest"' in note.text
    assert "across files" not in topics(run(tmp_path, {"files": "runs", "events_per_year": 1}))


def test_the_residue_must_count_as_half_cycles(tmp_path):
    write(tmp_path / "runs/a.csv", [0, 1, 0])
    with pytest.raises(InputError, match='join_files needs the residue rule "half"'):
        joined(tmp_path, residue="repeat")


def test_matrices_say_that_they_lack_the_joined_cycles(tmp_path):
    for number, piece in enumerate(steps(0, 100)):
        write(tmp_path / f"runs/{number}.csv", piece, 6 * number)
    case = {"files": "runs", "join_files": True}
    result = run(tmp_path, case, wind={"edges": [3, 25]}, loads=[LOAD], parts=[POINT])
    assert result.parts["P"].verdict == "passes"
    life = part_data(result, "P", Workspace(tmp_path / "w"), Control()).life
    assert "without joined cycles" in topics(life, "bound")
    export_analysis(tmp_path / "a.csv", Studied(result), Control())
    assert "or the cycles across files" in (tmp_path / "a.csv").read_text(encoding="utf-8-sig")


def test_the_cache_never_gives_the_addition_of_other_inputs(tmp_path):
    pieces = steps(0, 100)
    for number, piece in enumerate(pieces):
        write(tmp_path / f"runs/{number}.csv", piece, 6 * number)
    case = {"files": "runs", "events_per_year": 2, "join_files": True}
    for scf in (1, 2, 1):
        (own,) = run(tmp_path, case, design_life=1, parts=[POINT | {"scf": scf}]).parts.values()
        assert own.damage == pytest.approx(scf**3 * cubes(np.ravel(pieces)) / 1e15, 1e-9, 0)
    assert len(list((tmp_path / "life2-workspace/cache").glob("*.joined"))) == 2
