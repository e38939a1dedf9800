"""The plots of Freebury and Musial's blade test method."""

from collections.abc import Mapping

import numpy as np

from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.engine.blade.span import SinglePointLoad, StationSpectrum
from life2_tui.engine.blade.test_loads import BladeTestLoads


def _by_slope(
    loads: BladeTestLoads, x: np.typing.ArrayLike, y: np.typing.ArrayLike
) -> list[Series]:
    """Two points for each curve. The curves of one slope are one series, broken between them."""
    xs, ys = (
        np.pad(np.asarray(v, dtype=np.float64), [(0, 0), (0, 1)], constant_values=np.nan)
        for v in (x, y)
    )
    series = []
    for slope in np.unique(loads.slopes):
        curves = loads.slopes == slope
        series.append(Series(f"m = {slope:g}", xs[curves].reshape(-1), ys[curves].reshape(-1)))
    return series


def family_chart(loads: BladeTestLoads) -> Chart:
    """The M-N curves at R = −1 (Figure 1)."""
    cycles = np.tile([1.0, 1e9], (loads.slopes.size, 1))
    moments = loads.ultimates[:, None] / loads.largest * cycles ** (-1 / loads.slopes[:, None])
    series = _by_slope(loads, cycles, moments)
    title = "The family of M-N curves at R = −1"
    return Chart(title, "Cycles to failure", "Amplitude / Mmax", series, x_log=True, y_log=True)


def station_chart(
    title: str, spectrum: StationSpectrum, factor: float, loads: BladeTestLoads
) -> Chart:
    """The load cases, each curve's line of equal damage, and the test's R (Figures 4 and 5)."""
    sign = -1 if loads.mirrored else 1
    ratio, largest = loads.ratio, loads.largest
    reach = max(1.0, float(loads.peak_loads.max()) / largest)
    means = np.tile([0.0, reach], (loads.slopes.size, 1))
    amplitudes = (
        loads.reversed_loads[:, None]
        / largest
        * np.maximum(1 - means * largest / loads.ultimates[:, None], 0)
    )
    direction = np.array([[sign * (1 + ratio) / 2], [(1 - ratio) / 2]])
    cases = np.array([spectrum.mean, spectrum.amplitude]) * factor / largest
    ray, tests = direction * [0, 1.2 * reach], direction * loads.peak_loads / largest
    series = [
        *_by_slope(loads, sign * means, amplitudes),
        Series(f"R = {ratio:.3g}", ray[0], ray[1]),
        Series("load cases", cases[0], cases[1], "points"),
        Series("test loads", tests[0], tests[1], "points"),
    ]
    return Chart(title, "Mean moment / Mmax", "Amplitude / Mmax", series)


def span_chart(
    title: str,
    loads: Mapping[float, BladeTestLoads],
    slope: float | None,
    point: SinglePointLoad | None,
    position: float,
    units: tuple[str, str],
) -> Chart:
    """The test loads along the span, and those of one actuator at `position` (Figures 6 and 7)."""
    stations = np.array(list(loads))
    targets = np.array([station_loads.test_load(slope) for station_loads in loads.values()])
    series = [
        Series("target maximum", stations, targets[:, 3], "points"),
        Series("target minimum", stations, targets[:, 2], "points"),
    ]
    if point is not None:
        span = np.array([stations.min(), position])
        series.insert(0, Series("applied minimum", span, point.force.minimum * (position - span)))
        series.insert(0, Series("applied maximum", span, point.force.maximum * (position - span)))
    return Chart(
        title, with_unit("Station", units[0]), with_unit("Bending moment", units[1]), series
    )
