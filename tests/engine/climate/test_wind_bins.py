import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from life2_tui.engine.climate.wind_bins import Usage, default_bins


def topics(bins):
    return [caveat.topic for caveat in bins.caveats]


@pytest.mark.parametrize(("step", "scatter"), [(2, 0), (2, 0.4), (1, 0.2), (0.5, 0.02)])
def test_the_seeds_of_one_speed_fall_together(step, scatter):
    speeds = np.arange(3 + step / 2, 25, step)
    winds = speeds[:, None] + np.random.default_rng(0).uniform(-scatter, scatter, (speeds.size, 6))
    bins = default_bins(winds.ravel().tolist(), [], 3, 25)
    usage = Usage(edges=bins.edges)
    assert [set(usage.bins_of(seeds)) for seeds in winds] == [{n} for n in range(speeds.size)]
    assert bins.edges == pytest.approx(np.arange(3, 25.1, step), abs=0.06 + scatter / 2)
    assert bins.caveats == ()


@pytest.mark.parametrize("count", [30, 1000])
def test_scattered_winds_get_regular_bins_and_leave_the_rest_empty(count):
    winds = np.random.default_rng(0).uniform(3.1, 14.9, count).tolist()
    assert default_bins(winds, [], 3, 25).edges == (3, 5, 7, 9, 11, 13, 15, 25)


@pytest.mark.parametrize("first", [4, 5])
def test_widely_scattered_seeds_still_fall_together(first):
    winds = np.arange(first, 24, 2)[:, None] + np.linspace(-0.6, 0.6, 7) ** 3 / 0.36
    usage = Usage(edges=default_bins(winds.ravel().tolist(), [], 3, 25).edges)
    assert [len(set(usage.bins_of(seeds))) for seeds in winds] == [1] * len(winds)


def test_storms_and_calms_get_bins_of_their_own():
    assert default_bins([8, 12, 18], [2, 12, 28, 32], 3, 25).edges == (0, 3, 10, 15, 25, 30, 34)


def test_what_is_assumed_where_runs_are_missing_is_said():
    for speeds in ([4, 6, 8], [4, 6, 14, 16, 18, 20, 22, 24], [14, 16, 18, 20, 22, 24]):
        assert topics(default_bins(speeds, [], 3, 25)) == ["stretched bin"]
    assert default_bins([8, 12, 18], [], 3, 25).caveats == ()
    whole, few = (default_bins(own, [], None, None) for own in (range(4, 25, 2), [8, 12, 18]))
    assert [own.caveats[0].level for own in (whole, few)] == ["warning", "bound"]
    bins = default_bins([4, 6, 8], [], None, None)
    assert (bins.edges, topics(bins)) == ((3, 5, 7, 9), ["running range"])


def test_the_rule_is_the_same_in_another_unit():
    edges = default_bins([27.5, 30.1, 43.2], [], 10.8, 54, metre=3.6).edges
    assert edges == (10.8, 36, 54)


@given(
    st.lists(st.floats(0, 40), min_size=1, max_size=30),
    st.lists(st.floats(0, 60), max_size=8),
    st.sampled_from([(3, 25), (None, None), (3.5, 20.2)]),
)
def test_every_file_has_a_bin_and_the_bins_span_the_operation(production, parked, running):
    bins = default_bins(production, parked, *running)
    usage = Usage(edges=bins.edges, cut_in=bins.cut_in, cut_out=bins.cut_out)
    assert usage.spans_running
    assert -1 not in usage.bins_of(production + parked)
