"""The turbulence of a history beside that of the runs, and the weights that follow from it."""

import numpy as np
import pytest

from life2_tui.analysis.plan.records import likely_deviation
from life2_tui.charts.terminal import draw
from life2_tui.engine.climate.turbulence import turbulence_levels
from life2_tui.files import open_loads
from life2_tui.reports.analysis.history import site_plots
from tests.analysis.made_up import P, cubic, topics, write, write_records
from tests.analysis.made_up_history import NAN, near, past, record

ONE_BIN = {"edges": [3, 25]}


def sigma(reference, speed=8):
    """The normal turbulence model of IEC 61400-1."""
    return np.multiply(reference, 0.75 * speed + 5.6)


@pytest.fixture
def levels(tmp_path):
    """Categories C and A, with two seeds of the second."""
    write(tmp_path / "runs/c.csv", 8, 100, deviation=sigma(0.12))
    write(tmp_path / "runs/a1.csv", 8, 200, deviation=sigma(0.158))
    write(tmp_path / "runs/a2.csv", 8, 200, 1000, deviation=sigma(0.162))
    return tmp_path


def test_runs_of_several_levels_are_weighted_by_the_records(levels):
    references = [0.08, 0.12, 0.12, 0.13, 0.2, NAN]
    write_records(levels / "scada.csv", [8] * 6, WindStd=sigma(references))
    result = past(levels, wind=ONE_BIN)
    calm = (3 + 0.75) / 5
    assert result.parts["P"].damage_so_far == near(
        6 * (calm * record(100) + (1 - calm) * record(200)), 1e-6
    )
    design = cubic(calm * P(3, 25), 100) + cubic((1 - calm) * P(3, 25), 200)
    assert result.parts["P"].damage == near(design, 1e-6)
    assert result.time_budget.hours_with_files == near(8766 * P(3, 25))
    assert {"turbulence levels", "deviation channel"} <= set(topics(result, "note"))


@pytest.mark.parametrize("keys", [{"by_turbulence": False}, {"deviation": "none"}])
def test_the_runs_can_be_pooled_instead(levels, keys):
    write_records(levels / "scada.csv", [8] * 3, WindStd=sigma(0.12))
    result = past(levels, wind=ONE_BIN, history=keys)
    assert result.parts["P"].damage_so_far == near(record(100) + 2 * record(200))
    assert "turbulence levels" not in topics(result)


def test_shares_that_are_given_stay(levels):
    write_records(levels / "scada.csv", [8] * 2, WindStd=sigma(0.12))
    cases = {"files": "runs/c.csv", "share": 0.5}, {"files": "runs/a*", "share": 0.5}
    result = past(levels, *cases, wind=ONE_BIN)
    assert result.parts["P"].damage_so_far == near(record(100) + record(200))


def test_runs_that_scatter_a_little_are_weighted_only_on_request(tmp_path):
    for number, reference in enumerate([0.12, 0.128, 0.137, 0.147, 0.157]):
        write(
            tmp_path / f"runs/{number}.csv", 8, 100 + 100 * (number > 2), deviation=sigma(reference)
        )
    write_records(tmp_path / "scada.csv", [8] * 5, Gusts=sigma(0.1))
    keys = {"deviation": "Gusts"}
    pooled = past(tmp_path, wind=ONE_BIN, history=keys)
    assert pooled.parts["P"].damage_so_far == near(3 * record(100) + 2 * record(200))
    weighted = past(tmp_path, wind=ONE_BIN, history=keys | {"by_turbulence": True})
    assert weighted.parts["P"].damage_so_far == near(5 * record(100))


def test_joined_files_are_those_of_the_nearest_level(levels):
    def added(reference):
        write_records(levels / "scada.csv", [8] * 3, WindStd=sigma(reference))
        return past(levels, wind=ONE_BIN, history={"join_files": True}).parts["P"].across_files

    assert added(0.13) == pytest.approx(1, abs=0.01)
    assert added(0.15) > 1.2


@pytest.mark.parametrize(
    ("speeds", "references", "count"),
    [
        ([8] * 4, [0.14, 0.16, 0.14, 0.16], 2),
        ([8] * 6, [0.15, 0.16, 0.155, 0.165, 0.17, 0.145], 1),
        ([8] * 9, np.geomspace(0.08, 0.16, 9), 3),
        ([8, 12, 18], [0.1, 0.14, 0.18], 1),
        ([8, 8], [0, 0.14], 2),
    ],
    ids=["two categories", "seeds", "measured", "other speeds", "a steady wind"],
)
def test_levels_of_turbulence(speeds, references, count):
    speeds = np.array(speeds, float)
    assert len(turbulence_levels(speeds, sigma(references, speeds), 1.0)) == count


def test_one_bin_whose_seeds_lie_apart_makes_no_levels(tmp_path):
    for wind, references in {5: (0.14, 0.16), 8: (0.15, 0.152), 11: (0.15, 0.155)}.items():
        for seed, reference in enumerate(references):
            write(tmp_path / f"runs/{wind}-{seed}.csv", wind, 100, deviation=sigma(reference, wind))
    write_records(tmp_path / "scada.csv", [5, 8], WindStd=1)
    assert "turbulence levels" not in topics(past(tmp_path, wind={"edges": [3, 7, 9, 25]}))


@pytest.mark.parametrize(("rough_records", "warns"), [(1, False), (4, True)])
def test_a_site_that_is_rougher_than_the_runs(tmp_path, rough_records, warns):
    write(tmp_path / "runs/b.csv", 8, 100, deviation=sigma(0.14))
    references = [0.17] * rough_records + [0.13] * (20 - rough_records)
    write_records(tmp_path / "scada.csv", [12] * 20, WindStd=sigma(references, 12))
    result = past(tmp_path, wind=ONE_BIN)
    assert ("rougher site" in topics(result, "warning")) == warns
    (row,) = result.history.turbulence
    intensities = sigma(references, 12) / 12
    assert row[:4] == near((12, 20, intensities.mean(), np.quantile(intensities, 0.9)))
    lines = "\n".join(draw(site_plots(result)["Turbulence"](), 80, 24, colour=False))
    assert all(name in lines for name in ("site, 90%", "IEC A+", "IEC C", "runs"))


@pytest.mark.parametrize(
    ("names", "found"),
    [
        ("Spd80mN,Spd80mNStd,Spd60mNStd", "Spd80mNStd"),
        ("WindSpeedMean,PowerSD,WindSpeedSD", "WindSpeedSD"),
        ("ws_avg_80,ws_stddev_80", "ws_stddev_80"),
        ("Wind,WindDirStd", None),
        ("Wind,WindStd,WindSD", None),
    ],
)
def test_the_standard_deviation_is_found_by_its_heading(tmp_path, names, found):
    (tmp_path / "a.csv").write_text(names + ("\n1.5" + ",2.5" * names.count(",")) * 3)
    file = open_loads(tmp_path / "a.csv")
    likely = likely_deviation(file, file.channels[0])
    assert (likely and likely.name) == found


POOLED = (record(100) + 2 * record(200)) / 3


@pytest.mark.parametrize("deviation", [0, NAN, 0.14], ids=["dead", "empty", "an intensity"])
def test_a_channel_that_is_no_deviation_weights_nothing(levels, deviation):
    write_records(levels / "scada.csv", [8] * 3, WindStd=deviation)
    result = past(levels, wind=ONE_BIN)
    assert result.parts["P"].damage_so_far == near(3 * POOLED)
    assert "deviation channel" in topics(result, "warning")


def test_a_few_deviations_do_not_speak_for_all_records(levels):
    write_records(levels / "scada.csv", [8] * 4, WindStd=[sigma(0.1), 0, 0, NAN])
    result = past(levels, wind=ONE_BIN)
    part = result.parts["P"]
    assert part.damage_so_far == near(record(100) + 3 * POOLED)
    assert part.history.relative_life == near(P(3, 25))
    assert "deviation channel" in topics(result, "warning")
