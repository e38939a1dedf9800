import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from life2_tui import engine as life2


def matrix(series, step=0.1, measure="range"):
    return life2.CycleMatrix.from_cycles(life2.rainflow(series), step, step, measure)


@pytest.mark.parametrize(
    ("series", "bins"),
    [([0, 0.3, 0], 3), ([0, 0.1 + 0.2, 0], 3), ([0.1, 0.7, 0.1], 6), ([0, 0.3001, 0], 4)],
)
def test_a_range_on_an_edge_falls_in_the_bin_that_ends_there(series, bins):
    found = matrix(series)
    assert found.counts.sum(axis=0).tolist() == [0] * (bins - 1) + [1]
    assert found.alternating_edges == pytest.approx(np.arange(bins + 1) / 10)


def test_negative_means_have_bins_open_at_the_bottom():
    assert matrix([-2, 0, -2], step=0.5).mean_edges.tolist() == [-1.5, -1]


@given(*[st.lists(st.floats(-50, 50), max_size=40)] * 2)
def test_matrices_grow_and_add(first, second):
    both = life2.Cycles.join([life2.rainflow(first), life2.rainflow(second)])
    total = matrix(first, 2) + matrix(second, 1, "amplitude").replace(
        mean=matrix(second, 2).mean, counts=matrix(second, 2).counts
    )
    assert total == life2.CycleMatrix.from_cycles(both, 2, 2)
    assert total.total == both.total


def test_other_resolutions_do_not_add():
    with pytest.raises(ValueError, match="same resolution"):
        matrix([0, 1], 0.1) + matrix([0, 1], 0.2)


def test_too_fine_a_resolution_is_refused_with_a_suggestion():
    with pytest.raises(ValueError, match=r"too fine.*Try 0\.05 for the mean and 0\.2 for"):
        matrix([0, 9, 1, 10, 8, 9.5, 2], 1e-9)


def test_mirroring_negates_the_means():
    series = np.array([0.2, 3.1, 1.3, 7.7, -2.4])
    assert matrix(series, 1).scaled(-1) == matrix(-series, 1)
