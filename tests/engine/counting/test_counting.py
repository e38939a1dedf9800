from collections import Counter

import numpy as np
import pandas as pd
import pytest
import rainflow as peer
from hypothesis import given
from hypothesis import strategies as st

from life2_tui import engine as life2
from life2_tui import files
from tests.support import shared

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]


def by_range(cycles):
    found = Counter()
    for size, count in zip(cycles.range.round(9), cycles.count, strict=True):
        found[size] += count
    return dict(found)


def by_cell(means, ranges, counts):
    found = Counter()
    for mean, size, count in zip(np.round(means, 9), np.round(ranges, 9), counts, strict=True):
        found[mean, size] += count
    return found


def cells(cycles):
    return by_cell(cycles.mean, cycles.range, cycles.count)


def test_astm_e1049_example():
    cycles = life2.rainflow(ASTM)
    assert by_range(cycles) == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}
    assert cycles.equivalent_range(slope=3, count=1) == pytest.approx(10.3040, abs=5e-5)


def test_wisper():
    wisper = files.read_channel(shared("data/sequences/WISPER.txt")).values
    half, repeat = (life2.rainflow(wisper, residue=rule) for rule in ("half", "repeat"))
    assert (wisper.size, half.total) == (265_423, 132_711)
    assert (half.count * half.range**4).sum() == 5_648_975_807
    assert (repeat.count * repeat.range**4).sum() == 5_651_584_911
    short = files.read_channel(shared("data/sequences/WISPERX.txt")).values
    assert (short.size, life2.rainflow(short).total) == (25_663, 12_831)


@pytest.mark.parametrize(
    ("series", "options", "expected"),
    [
        ([], {}, {}),
        ([3], {}, {}),
        ([3, 3, 3], {}, {}),
        ([3, 3, 3], {"residue": "repeat"}, {}),
        ([1, 4], {}, {3: 0.5}),
        ([1, 2, 3, 4], {}, {3: 0.5}),
        ([1, 2, 3, 4], {"residue": "repeat"}, {3: 1}),
        ([0, 5, 5, 0], {}, {5: 1}),
        ([0, 3, 3, 7, 2], {}, {7: 0.5, 5: 0.5}),
        ([2, -1, 3, 3, -4], {}, {3: 0.5, 4: 0.5, 7: 0.5}),
        ([2, -1, 3, 3, -4], {"residue": "repeat"}, {3: 1, 7: 1}),
        ([0, 1, 0, 1, 0, 1, 0], {}, {1: 3}),
        (np.cos(np.linspace(0, 2 * np.pi, 101)), {}, {2: 1}),
        ([0, 10, 9.95, 10.5, 0], {"threshold": 0.1}, {10.5: 1}),
        ([0, 0.3, 0.2, 1], {"threshold": 0.1}, {0.1: 1, 1: 0.5}),
        (ASTM, {"residue": "drop"}, {4: 1}),
    ],
)
def test_awkward_series(series, options, expected):
    assert by_range(life2.rainflow(series, **options)) == expected


@pytest.mark.parametrize("kind", ["white", "levels", "walk", "beats", "funnel"])
def test_agrees_with_the_rainflow_package(kind, monkeypatch):
    monkeypatch.setattr("life2_tui.engine.counting.rainflow._BLOCK", 4096)
    rng, t = np.random.default_rng(1), np.arange(30_000)
    series = {
        "white": rng.standard_normal(t.size),
        "levels": rng.integers(0, 4, t.size).astype(float),
        "walk": rng.integers(-2, 3, t.size).cumsum().astype(float),
        "beats": np.sin(t * 0.9) + np.sin(t * 0.903),
        "funnel": np.abs(t - 15_000.25) * (-1.0) ** t,
    }[kind]
    ranges, means, counts, *_ = zip(*peer.extract_cycles(series), strict=True)
    assert cells(life2.rainflow(series)) == by_cell(means, ranges, counts)


@given(
    st.lists(st.integers(-4, 4), max_size=300),
    st.lists(st.integers(0, 300), max_size=8),
    st.sampled_from(["half", "repeat", "drop"]),
)
def test_cuts_do_not_change_the_cycles(series, cuts, residue):
    counter = life2.RainflowCounter(threshold=2, positions=True)
    parts = [counter.feed(piece) for piece in np.split(np.array(series), sorted(cuts))]
    cycles = life2.Cycles.join([*parts, counter.finish(residue)])
    assert cells(cycles) == cells(life2.rainflow(series, 2, residue))
    values = np.array(series)
    assert np.array_equal(np.abs(values[cycles.start] - values[cycles.end]), cycles.range)


def test_positions_are_those_of_the_rainflow_package():
    series = np.random.default_rng(2).standard_normal(5000)
    cycles = life2.rainflow(series, positions=True)
    ours = {
        (a, b) for a, b, n in zip(cycles.start, cycles.end, cycles.count, strict=True) if n == 1
    }
    assert {(a, b) for *_, n, a, b in peer.extract_cycles(series) if n == 1} <= ours
    assert np.allclose((series[cycles.start] + series[cycles.end]) / 2, cycles.mean)


@pytest.mark.parametrize("bad", [np.nan, np.inf, None])
def test_a_missing_sample_is_refused_by_position(bad):
    counter = life2.RainflowCounter()
    counter.feed([0, 1, 0])
    with pytest.raises(ValueError, match="index 4"):
        counter.feed([2, bad, 0])
    assert by_range(counter.finish()) == {1: 1}


def test_any_array_like_gives_the_same_and_is_not_changed():
    values = np.array([-32768, 32767, -100, 30000, -32000, 5])
    frozen = values.astype(float)
    frozen.flags.writeable = False
    expected = cells(life2.rainflow(frozen))
    for series in (
        values.tolist(),
        tuple(values),
        values.astype(np.int16),
        values.astype(np.float32),
        pd.Series(values, index=list("fedcba")),
        np.repeat(values.astype(float), 2)[::2],
        values[:, None],
    ):
        assert cells(life2.rainflow(series)) == expected
        assert np.array_equal(np.ravel(series), values)


@pytest.mark.parametrize(
    "call",
    [
        lambda: life2.rainflow(np.zeros((3, 3))),
        lambda: life2.rainflow(["a", "b"]),
        lambda: life2.rainflow([1j, 2]),
        lambda: life2.rainflow(np.ma.masked_equal([1, 2, 3], 2)),
        lambda: life2.rainflow(ASTM, threshold=-1),
        lambda: life2.rainflow(ASTM, residue="whole"),
        lambda: life2.rainflow(ASTM).equivalent_range(0, 1),
    ],
)
def test_bad_values_raise_value_error(call):
    with pytest.raises(ValueError):
        call()


def test_a_steep_slope_does_not_overflow():
    assert life2.rainflow([0, 1e30, 0]).equivalent_range(40, 1) == pytest.approx(1e30)


def test_c23_cycles_take_any_array_like():
    cycles = life2.Cycles([0, 0], [10, 20], [1, 1])
    assert cycles.equivalent_range(2, 5) == pytest.approx(10)
    assert life2.Cycles(0, (10, 20), 0.5).total == 1
    assert files.Channel("M", "", [0, 5, 0], [0, 1, 2]).between(1).values.tolist() == [5, 0]


@pytest.mark.parametrize(
    "columns",
    [
        ([0, 0], [10, 20], [1, np.nan]),
        ([0, np.inf], [10, 20], [1, 1]),
        ([0, 0], [10, -20], [1, 1]),
        ([0, 0], [10, 20], [1, -1]),
        ([0, 0, 0], [10, 20], [1, 1]),
    ],
)
def test_c23_cycles_refuse_what_would_be_dropped(columns):
    with pytest.raises(life2.InputError):
        life2.Cycles(*columns)


def test_scaled_cycles_are_those_of_the_scaled_series():
    series = np.array([0, 7, 2, 9, -3, 4.0])
    scaled, counted = life2.rainflow(series).scaled(-3, 10), life2.rainflow(-3 * series + 10)
    assert sorted(zip(scaled.mean, scaled.range, strict=True)) == sorted(
        zip(counted.mean, counted.range, strict=True)
    )
