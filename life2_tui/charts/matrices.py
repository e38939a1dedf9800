"""The three plots of a cycle-count matrix (SAND93-1900, Figures 8 to 10)."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.charts.model import Chart, Series, Surface, with_unit
from life2_tui.engine.counting.matrix import Bins, CycleMatrix, Levels

Direction = Literal["alternating", "mean"]


def stress_label(matrix: CycleMatrix, direction: Direction, unit: str) -> str:
    return with_unit("Mean stress" if direction == "mean" else f"Stress {matrix.measure}", unit)


def _spacing(levels: FloatArray) -> float:
    distinct = np.unique(levels)
    return float(np.diff(distinct).min()) if distinct.size > 1 else abs(distinct.sum()) / 5 or 1.0


def distribution(matrix: CycleMatrix, direction: Direction, factor: float = 1.0) -> Series:
    """The counts summed over the other stress, times `factor`."""
    axis = matrix.mean if direction == "mean" else matrix.alternating
    counts = matrix.counts.sum(axis=int(direction == "mean")) * factor
    width = axis.step if isinstance(axis, Bins) else 0.6 * _spacing(axis.centres)
    return Series("", axis.centres, counts, "bars", width)


def distribution_chart(
    title: str,
    matrix: CycleMatrix,
    direction: Direction,
    unit: str,
    count_label: str,
    log: bool,
    factor: float = 1.0,
) -> Chart:
    series = [distribution(matrix, direction, factor)]
    return Chart(title, stress_label(matrix, direction, unit), count_label, series, y_log=log)


def comparison_chart(
    title: str,
    counted: Mapping[str, tuple[CycleMatrix, float]],
    direction: Direction,
    unit: str,
    count_label: str,
    log: bool,
) -> Chart:
    """Named matrices, each times its factor. Counts are scaled to the first one's bin width."""
    first = next(iter(counted.values()))[0]
    series, widths = list[Series](), list[float]()
    for name, (matrix, factor) in counted.items():
        bars = distribution(matrix.as_measure(first.measure), direction, factor)
        widths.append(float(bars.width) if matrix.resolution and first.resolution else 1.0)
        series.append(
            Series(name, bars.x, bars.y * widths[0] / widths[-1], "line" if series else "points")
        )
    if len(set(widths)) > 1:
        count_label += f", per bin of {widths[0]:g}"
    return Chart(title, stress_label(first, direction, unit), count_label, series, y_log=log)


def _cells(axis: Bins | Levels) -> tuple[FloatArray, np.typing.NDArray[np.intp]]:
    """Edges for drawing, and the order that sorts the axis. Levels get a cell around each."""
    order = np.argsort(axis.centres)
    if isinstance(axis, Bins):
        return axis.edges, order
    levels, margin = axis.centres[order], _spacing(axis.centres) / 2
    between = (levels[1:] + levels[:-1]) / 2
    return np.concatenate((levels[:1] - margin, between, levels[-1:] + margin)), order


def surface(title: str, matrix: CycleMatrix, unit: str, count_label: str, log: bool) -> Surface:
    (x_edges, rows), (y_edges, columns) = _cells(matrix.mean), _cells(matrix.alternating)
    return Surface(
        title,
        stress_label(matrix, "mean", unit),
        stress_label(matrix, "alternating", unit),
        count_label,
        x_edges,
        y_edges,
        matrix.counts[rows][:, columns],
        log,
        levels=(matrix.mean.centres[rows], matrix.alternating.centres[columns]),
    )
