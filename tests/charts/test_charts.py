import csv
import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from life2_tui import engine as life2
from life2_tui.charts import matrices
from life2_tui.charts.hardcopy import picture, save_hard_copy
from life2_tui.charts.model import NOTHING, Chart, Series
from life2_tui.charts.scales import Scale
from life2_tui.charts.terminal import draw
from tests.support import nps, typed

MATRIX = life2.synthesize(nps(), 20, mean_step=0.05, alternating_step=0.05).matrix
EMPTY = life2.CycleMatrix.from_cycles(life2.rainflow([]), 1, 1)


def plots(matrix, log, title="Title"):
    surface = matrices.surface(title, matrix, "MPa", "Cycles", log)
    flat = [
        matrices.distribution_chart(title, matrix, d, "MPa", "Cycles", log)
        for d in ("alternating", "mean")
    ]
    return [*flat, surface, replace(surface, heat_map=True)]


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize(
    "matrix", [MATRIX, typed([5], [3], [[2]]), typed([9, -4], [0, 3], [[1, 0], [2, 7]])]
)
def test_a_plot_fits_and_names_its_axes_with_units(matrix, log):
    for plot in plots(matrix, log):
        lines = draw(plot, 78, 19, colour=False)
        assert len(lines) <= 19
        assert max(map(len, lines)) <= 78
        assert all(
            label in "\n".join(lines) for label in (plot.x_label, plot.y_label, "(MPa)", "Cycles")
        )


def test_no_cycles_leave_nothing_to_draw(tmp_path):
    for plot in plots(EMPTY, True):
        assert NOTHING in draw(plot, 78, 19)
        save_hard_copy(plot, tmp_path / "empty.svg", 4, 3)
        assert NOTHING in (tmp_path / "empty.svg").read_text()


def test_rebinning_drops_no_cycles():
    assert matrices.surface("", MATRIX, "", "", False).rebinned(13, 7).z.sum() == MATRIX.total


def test_a_bar_stands_at_its_value():
    bars = Series("", np.array([1.0, 9.0]), np.array([10.0, 100.0]), "bars", 2.0)
    rows = {
        row.split("┤")[0].strip(): row.split("┤")[1]
        for row in draw(Chart("", "x", "y", [bars]), 60, 16, False)
        if "┤" in row
    }
    assert rows["60"][:40].strip() == ""
    assert "█" in rows["60"][40:]
    assert rows["0"][:10].strip()


@given(
    st.lists(st.tuples(st.floats(), st.floats()), max_size=6),
    st.sampled_from(["line", "points", "bars"]),
    st.booleans(),
)
def test_no_number_can_end_the_process(points, style, log):
    x, y = np.array(points).reshape(-1, 2).T
    with np.errstate(all="ignore"):
        assert draw(Chart("t", "x", "y", [Series("", x, y, style)], y_log=log), 60, 15)


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_a_hard_copy_comes_with_its_numbers(tmp_path, suffix, start):
    matrix = typed([9, -4], [1, 3], [[1, 0], [2, 7]])
    for plot in plots(matrix, True, title=r"$\broken{ <b>"):
        save_hard_copy(plot, tmp_path / f"plot.{suffix}", 4, 3)
        assert (tmp_path / f"plot.{suffix}").read_bytes().startswith(start)
        rows = list(csv.reader((tmp_path / f"plot.{suffix}.csv").read_text().splitlines()))
        assert sum(float(row[-1]) for row in rows[1:]) == 10
    assert rows[1:] == [["-4.0", "1.0", "2.0"], ["-4.0", "3.0", "7.0"], ["9.0", "1.0", "1.0"]]


def test_every_line_keeps_its_number_among_other_lines_and_points():
    x = np.linspace(0, 1, 100)
    lines = [Series(f"{n} m/s", x, x + n * np.maximum(x - 0.7, 0)) for n in range(1, 6)]
    chart = Chart("", "", "", [*lines, Series("data", x, x, "points")])
    screen = draw(chart, 80, 21, colour=False)
    frame = "".join(re.split("[│┤]", line)[1] for line in screen if line.endswith("│"))
    assert sorted(c for c in frame if c.isdigit()) == list("12345")
    assert screen[-1].startswith("1: 1 m/s  2: 2 m/s")


def test_c20_a_long_falling_line_stays_monotone_and_a_spike_is_kept():
    from life2_tui.charts.terminal import _thinned

    x = np.linspace(0, 1, 20_000) ** 0.05  # most samples crowd into the last columns
    kept_x, kept_y = _thinned(x, 1 - x, 80)
    assert kept_x.size < 700
    assert (np.all(np.diff(kept_x) >= 0), np.all(np.diff(kept_y) <= 0)) == (True, True)
    assert kept_y == pytest.approx(1 - kept_x)
    assert _thinned(x, np.where(np.arange(x.size) == 12_345, 1.0, 0.0), 80)[1].max() == 1


@pytest.mark.parametrize(
    ("low", "high", "log", "expected"),
    [
        (0, 150_000, False, ["0", "50000", "100000", "150000"]),
        (0, 1.5e6, False, ["0", "5e5", "1e6", "1.5e6"]),
        (-0.5, 1, False, ["-0.5", "0.0", "0.5", "1.0"]),
        (3, 6, True, ["1e3", "1e4", "1e5", "1e6"]),
        (-1, 2, True, ["0.1", "1", "10", "100"]),
        (-5, -2, True, ["1e-5", "1e-4", "1e-3", "1e-2"]),
    ],
)
def test_an_axis_keeps_to_one_number_style(low, high, log, expected):
    assert [text for _, text in Scale(low, high, log).ticks(4)] == expected


def test_a_hard_copy_keeps_to_one_number_style_too():
    line = Series("", np.array([1e3, 1e6]), np.array([0.0, 1.4e6]))
    svg = picture(Chart("", "", "", [line], x_log=True), "svg", 6, 4).decode()
    assert {"1e3", "1e6", "2e5", "1.2e6"} <= set(re.findall(r"<!-- (\S+) -->", svg))


def test_names_too_long_for_the_axis_are_whole_in_a_key():
    names = [f"TwrBsMxt, m = {slope}" for slope in range(3, 9)]
    points = Series("", np.arange(6.0), np.arange(6.0), "points")
    lines = draw(Chart("Ratios", "", "Ratio", [points], categories=names), 78, 20, colour=False)
    assert len(lines) <= 20
    assert list("ABCDEF") in [line.split() for line in lines]
    assert re.findall(r"[A-F]: (TwrBsMxt, m = \d)", "\n".join(lines)) == names
