"""The load rose has the weights, the Goodman correction and the caveats of its campaign."""

import pytest

from life2_tui.charts.model import caption
from tests import scripts as s
from tests.support import converse

EDGES = "3 12 25"
ROSE = "campaign=6|rose.first=X|rose.second=Y|slope=4|sweep.step=45"


@pytest.fixture
def folder(tmp_path):
    """Ranges of 100 kN·m about 50, and of 60 kN·m about 30, in phase. Y is in N·m."""
    rows = "".join(f"{t},8,{100 * (t % 2)},{60_000 * (t % 2)}\n" for t in range(5))
    (tmp_path / "a.csv").write_text(f"Time (s),Wind (m/s),X (kN-m),Y (N-m)\n{rows}")
    return tmp_path


def rose(folder, load=""):
    run = converse(folder, s.wind(), s.campaign("a.csv", edges=EDGES, channel="X", load=load), ROSE)
    return run, dict(run.reports[-1].blocks[0].rows)


def test_the_second_channel_is_converted(folder):
    run, ranges = rose(folder)
    shares = [ranges[angle] / run.figures["campaign.range.1"] for angle in (0, 45, 90, 135)]
    assert shares == pytest.approx([1, 1.6 / 2**0.5, 0.6, 0.4 / 2**0.5])


def test_c12_each_axis_has_its_channels_correction_and_the_bounds_are_kept(folder):
    first = "campaign.ultimate=150|campaign.fixed_mean=10"
    second = "campaign.another=y|series.channel=Y|campaign.slopes=4|campaign.ultimate=70000"
    run, ranges = rose(folder, f"{first}|{second}")
    assert ranges[0] == pytest.approx(run.figures["campaign.range.1"])
    assert ranges[0] == pytest.approx(rose(folder)[1][0] * 140 / 100)
    assert ranges[90] == pytest.approx(run.figures["campaign.range.2"] / 1000)
    assert "lower bound" in run.reports[-1].headline
    assert "bin 12 to 25 has no file" in caption(run.plots[-1])


def test_c12_one_correction_serves_all_directions_and_says_so(folder):
    run, ranges = rose(folder, "campaign.ultimate=150")
    assert ranges[90] == pytest.approx(rose(folder)[1][90] * 150 / 120)
    assert "correction of X is used in every direction" in run.out


def test_plots_of_the_cycles_say_that_they_are_not_corrected(folder):
    count = s.campaign("a.csv", edges=EDGES, channel="X", load="campaign.ultimate=150")
    plots = converse(folder, s.wind(), count, "campaign=4|campaign=5").plots
    assert ["without its Goodman correction" in plot.title for plot in plots] == [True, True]
