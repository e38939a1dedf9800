"""Plots as text, through plotext.

plotext has one global figure and ends the process on a NaN or a point far outside the limits. So
a lock guards it, and it only ever sees positions within the unit square. Users' text never
reaches it either: titles, labels and legends are added around its picture.
"""

import textwrap
import threading
from collections.abc import Sequence
from string import ascii_uppercase
from typing import Any

import numpy as np

from life2_tui.base.text import one_line, shorten
from life2_tui.base.values import FloatArray
from life2_tui.charts.model import NOTHING, Chart, Plot, Series, Surface, caption, colour_numbers
from life2_tui.charts.projection import project
from life2_tui.charts.scales import Scale, labels

_COLOURS = (4, 1, 2, 5, 6, 3)  # of the terminal's own palette, which suits its background
_POINT_MARKS = "ox+*#@"
_LINE_MARKS = "123456789abcdefghijklmnopqrstuvwxyz"
_CLEAR_CELLS = 2.0  # in rows, each as high as two columns are wide
_LONGEST_KEY = 4  # lines
_SHADES = "░▒▓█"
_lock = threading.Lock()

Ticks = Sequence[tuple[float, str]]


class _Canvas:
    def __init__(
        self, width: int, height: int, x_ticks: Ticks, y_ticks: Ticks, framed: bool
    ) -> None:
        import plotext

        self._plotext: Any = plotext
        self._figure = figure = self._plotext.figure
        self._plotext.terminal.limit(False, False)
        figure.clear()
        figure.plot_size(width, height)
        figure.theme("colorless")
        figure.axes(framed)
        for axis, ticks in (("x", x_ticks), ("y", y_ticks)):
            ruler = figure.ruler(axis)
            ruler.lim(0, 1)
            if ticks:
                ruler.ticks([place for place, _ in ticks], [text for _, text in ticks])
            else:
                ruler.frequency(0)

    def draw(
        self,
        x: FloatArray,
        y: FloatArray,
        mark: str,
        colour: int | None,
        lines: bool = False,
        fill: bool = False,
    ) -> None:
        if x.size:
            marker = self._plotext.marker(mark, pixel=self._plotext.pixel(foreground=colour))
            xs, ys = (np.clip(np.nan_to_num(v), 0, 1).tolist() for v in (x, y))
            self._figure.draw(self._figure.signal(xs, ys, marker=marker).lines(lines).fillx(fill))

    def write(self, x: float, y: float, text: str, align: str) -> None:
        x, y = (min(max(v, 0.0), 1.0) for v in (x, y))
        self._figure.draw(self._figure.text(x, y, text, alignment=align))

    def lines(self, colour: bool) -> list[str]:
        return str(self._figure.build().string(colorless=not colour)).splitlines()


def _fit(text: str, width: int) -> str:
    return shorten(one_line(text), width)


def _distinct(
    x: FloatArray, y: FloatArray, columns: int, rows: int
) -> tuple[FloatArray, FloatArray]:
    """One point for each dot of the screen."""
    kept = np.unique(np.rint(x * columns) * (rows + 1) + np.rint(y * rows), return_index=True)[1]
    return x[kept], y[kept]


def _thinned(x: FloatArray, y: FloatArray, columns: int) -> tuple[FloatArray, FloatArray]:
    """A long line as the first, lowest, highest and last point in each column of dots it passes.

    They keep their order, so no peak is lost and a falling line still only falls.
    """
    if x.size <= 8 * columns:
        return x, y
    stretch = np.append(0, np.cumsum(np.diff(np.rint(x * 2 * columns)) != 0))
    starts = np.flatnonzero(np.diff(stretch, prepend=-1))
    kept = [starts, np.append(starts[1:], x.size) - 1]
    for extreme in (np.minimum, np.maximum):
        reached = np.flatnonzero(y == extreme.reduceat(y, starts)[stretch])
        kept.append(reached[np.searchsorted(reached, starts)])
    order = np.unique(np.concatenate(kept))
    return x[order], y[order]


def _bar_columns(bars: Series, xs: Scale, ys: Scale, columns: int) -> tuple[FloatArray, FloatArray]:
    """The tallest bar over each column of dots."""
    left, right = (xs.position(bars.x + side * bars.width / 2) * columns for side in (-1, 1))
    first = np.rint(left).astype(np.intp)
    last = np.maximum(np.rint(right).astype(np.intp) - 1, first)
    tallest = np.full(columns + 1, -1.0)
    for start, end, top in zip(first, last, ys.position(bars.y), strict=True):
        np.maximum(tallest[start : end + 1], top, out=tallest[start : end + 1])
    filled = np.flatnonzero(tallest >= 0)
    return filled / columns, tallest[filled]


def _clear_spot(
    places: list[tuple[FloatArray, FloatArray]], number: int, columns: int, rows: int
) -> tuple[FloatArray, FloatArray]:
    """A point of one series that is clear of the others. Each has its own stretch to prefer."""
    x, y = places[number]
    room = np.full(x.size, _CLEAR_CELLS)
    for u, v in places[:number] + places[number + 1 :]:
        apart = np.hypot((x[:, None] - u) * columns / 2, (y[:, None] - v) * rows)
        room = np.minimum(room, apart.min(axis=1))
    astray = np.abs(np.arange(x.size) / x.size - (number + 1) / (len(places) + 1))
    best = [int(np.argmax(room - astray))]
    return x[best], y[best]


def _legend(entries: list[tuple[str, int, str]], width: int, colour: bool) -> list[str]:
    lines, used = [""], 0
    for mark, code, text in entries:
        text = _fit(text, width - len(mark) - 1)
        if used and used + len(mark) + 1 + len(text) > width:
            lines, used = [*lines, ""], 0
        painted = f"\x1b[3{code}m{mark}\x1b[0m" if colour else mark
        lines[-1] += f"{painted} {text}  "
        used += len(mark) + len(text) + 3
    return [line.rstrip() for line in lines if line]


def _category_names(categories: Sequence[str], width: int) -> tuple[list[str], list[str]]:
    """Those for the axis, and the lines of a key. Long names become letters in a short key."""
    room = max((width - 10) // max(len(categories), 1) - 1, 8)
    names = [_fit(name, room) for name in categories]
    if names != list(categories) and len(names) <= len(ascii_uppercase):
        lettered = dict(zip(ascii_uppercase, categories, strict=False))
        entries = [(f"{letter}:", 0, name) for letter, name in lettered.items()]
        key = _legend(entries, width, colour=False)
        if len(key) <= _LONGEST_KEY:
            return list(lettered), key
    return [name.encode("ascii", "replace").decode().replace("?", "~") for name in names], []


def _chart(chart: Chart, width: int, height: int, colour: bool) -> list[str]:
    drawn = chart.drawable()
    if not drawn:
        return [NOTHING]
    bars = any(series.style == "bars" for series in drawn)
    reach = []
    for series in drawn:
        half_width = series.width / 2 * (series.style == "bars")
        reach += [series.x - half_width, series.x + half_width]
    if chart.categories:
        reach.append(np.array([-0.5, len(chart.categories) - 0.5]))
    xs = Scale.around(np.concatenate(reach), chart.x_log)
    ys = Scale.around(np.concatenate([series.y for series in drawn]), chart.y_log, bars)

    marks = {"bars": iter("█" * len(drawn)), "points": iter(_POINT_MARKS * len(drawn))}
    marks["line"] = iter(_LINE_MARKS * len(drawn))
    coloured = zip(drawn, colour_numbers(drawn), strict=True)
    entries = [(next(marks[s.style]), _COLOURS[i % 6], s.label) for s, i in coloured]
    named = [
        (f"{mark}:" if mark.isdigit() else mark, code, text) for mark, code, text in entries if text
    ]
    legend = _legend(named, width, colour) if len(chart.series) > 1 else []
    names, key = _category_names(chart.categories, width)
    legend = [*key, *legend]
    height = max(height - 2 - len(legend), 7)
    width = min(width, 2 * height + 8) if chart.square else width
    x_ticks = [(float(xs.position(i)), name) for i, name in enumerate(names)]
    x_ticks = x_ticks or xs.ticks(width // 9)
    canvas = _Canvas(width, height, x_ticks, ys.ticks((height - 3) // 2), framed=True)
    places = [_distinct(xs.position(s.x), ys.position(s.y), width, height) for s in drawn]
    for series, (x, y), (mark, code, _) in zip(drawn, places, entries, strict=True):
        if series.style == "bars":
            canvas.draw(*_bar_columns(series, xs, ys, 2 * width), "hd", code, fill=True)
        elif series.style == "points":
            canvas.draw(x, y, mark, code)
        else:
            for piece in series.pieces():
                line = _thinned(xs.position(piece[0]), ys.position(piece[1]), width)
                canvas.draw(*line, "braille", code, lines=True)
    # Its number tells a line apart where there is no colour, so nothing is drawn over that.
    for number, (series, (mark, code, _)) in enumerate(zip(drawn, entries, strict=True)):
        if len(chart.series) > 1 and series.label and series.style == "line":
            canvas.draw(*_clear_spot(places, number, width, height), mark, code)
    x_label = _fit(chart.x_label, width).center(width).rstrip()
    return [_fit(chart.y_label, width), *canvas.lines(colour), x_label, *legend]


def _heat_map(surface: Surface, width: int, height: int, colour: bool) -> list[str]:
    height = max(height - 3, 7)
    rows, columns = height - 3, width - 12
    surface = surface.rebinned(rows, columns)
    ys, xs = Scale.around(surface.x_edges, False), Scale.around(surface.y_edges, False)
    zs = Scale.around(surface.z[surface.z > 0], surface.log, bars=True)
    y, x = np.meshgrid(np.linspace(0, 1, rows), np.linspace(0, 1, 2 * width), indexing="ij")
    cells = [
        np.searchsorted(scale.position(edges[1:-1]), places)
        for scale, edges, places in ((ys, surface.x_edges, y), (xs, surface.y_edges, x))
    ]
    z = surface.z[cells[0], cells[1]]
    shade = np.maximum(np.ceil(zs.position(z) * len(_SHADES)), 1) * (z > 0)
    canvas = _Canvas(width, height, xs.ticks(width // 9), ys.ticks(rows // 2), framed=True)
    for level, mark in enumerate(_SHADES, 1):
        canvas.draw(x[shade == level], y[shade == level], mark, _COLOURS[0])
    limits = [float(f"{zs.value(level / len(_SHADES)):.3g}") for level in (1, 2, 3, 4)]
    steps = zip(_SHADES, labels(limits, surface.log), strict=True)
    bar = [(mark, _COLOURS[0], f"≤ {limit}") for mark, limit in steps]
    key = f"{_fit(surface.z_label, 28)}:  {' '.join(_legend(bar, width, colour))}"
    x_label = _fit(surface.y_label, width).center(width).rstrip()
    return [_fit(surface.x_label, width), *canvas.lines(colour), x_label, key]


def _three_d(surface: Surface, width: int, height: int, colour: bool) -> list[str]:
    key = f"X: {surface.x_label}   Y: {surface.y_label}   up: {surface.z_label}"
    captions = textwrap.wrap(one_line(key), width)
    height = max(height - len(captions), 7)
    view = project(surface, 2 * width, 4 * height)
    canvas = _Canvas(width, height, (), (), framed=False)
    for dots, code in ((view.frame, None), (view.ridges, _COLOURS[0])):
        canvas.draw(*_distinct(dots[0], dots[1], 4 * width, 8 * height), "braille", code)
    for label in view.labels:
        canvas.write(*label)
    return [*canvas.lines(colour), *captions]


def draw(plot: Plot, width: int, height: int, colour: bool = True) -> list[str]:
    """The lines of a plot, its title first. With `colour` they hold ANSI colour codes."""
    width = max(width, 30)
    below = textwrap.wrap(one_line(caption(plot)), width, max_lines=2, placeholder=" …")
    height -= 1 + len(below)
    with _lock:
        if isinstance(plot, Chart):
            lines = _chart(plot, width, height, colour)
        elif not plot.z.any():
            lines = [NOTHING]
        elif plot.heat_map:
            lines = _heat_map(plot, width, height, colour)
        else:
            lines = _three_d(plot, width, height, colour)
    return [_fit(plot.title, width).center(width).rstrip(), *lines, *below]
