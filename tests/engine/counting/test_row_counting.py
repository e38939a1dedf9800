"""Rows that are counted together have the cycles that each has alone."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from life2_tui.engine import rainflow
from life2_tui.engine.counting.rows import count_rows


def tally(cycles):
    found = Counter()
    for mean, size, count in zip(cycles.mean, cycles.range, cycles.count, strict=True):
        found[mean, size] += count
    return found


def check(rows, threshold, residue):
    together, minimum, maximum, _ = count_rows(rows, threshold, residue)
    assert np.array_equal([minimum, maximum], [rows.min(axis=1), rows.max(axis=1)])
    alone = [rainflow(row, threshold, residue) for row in rows]
    assert [tally(together.of(row)) for row in range(len(rows))] == [*map(tally, alone)]
    assert together.largest(together.range).tolist() == [own.max_range for own in alone]
    assert together.sums(together.range) == pytest.approx([own.count @ own.range for own in alone])


@pytest.mark.parametrize("residue", ["half", "repeat", "drop"])
@given(
    arrays(float, st.tuples(st.integers(1, 5), st.integers(2, 40)), elements=st.integers(-3, 3)),
    st.sampled_from([0, 2]),
)
def test_short_rows_with_ties_and_plateaus(residue, rows, threshold):
    check(rows, threshold, residue)


@pytest.mark.parametrize("residue", ["half", "repeat", "drop"])
def test_noise_beside_rows_that_are_constant_or_need_the_stack(residue):
    rng = np.random.default_rng(0)
    funnel = np.abs(np.arange(600) - 299.75) * np.resize([1, -1], 600)
    rows = [rng.normal(size=600), np.ones(600), rng.integers(0, 5, 600), np.resize([0, 1], 600)]
    check(np.array(rows), 0, residue)
    check(np.array([*rows, funnel]), 0.5, residue)
