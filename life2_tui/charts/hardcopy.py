"""Plots for a report, through matplotlib: PNG, SVG or PDF."""

import io
import textwrap
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from life2_tui.atomic import write_atomically
from life2_tui.charts.model import NOTHING, Chart, Plot, Surface, caption, colour_numbers, doubts
from life2_tui.charts.scales import Scale, labels
from life2_tui.files.exports import write_table

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")
_STYLE: Any = {
    "text.parse_math": False,  # a dollar sign in a title is a dollar sign
    "font.size": 9,
    "axes.titlesize": 10,
    "legend.fontsize": 8,
    "svg.hashsalt": "life2",
    "agg.path.chunksize": 10_000,
}
_DASHES = ("-", "--", "-.", ":")
_MARKERS = "osD^vx"
_MOST_POINTS = 5_000  # beyond this a vector picture gets them as one bitmap


def _label_ticks(axis: Any) -> None:
    """In the style of the terminal. The usual logarithmic labels are math text, which is off."""
    from matplotlib.ticker import FuncFormatter

    def text(value: float, _: int) -> str:
        low, high = sorted(axis.get_view_interval())
        log = axis.get_scale() == "log"
        ticks = list(axis.get_majorticklocs())
        if log:
            digits = "123456789" if high / low < 4 else "25" if high / low < 100 else ""
            ticks += [tick for tick in axis.get_minorticklocs() if f"{tick:e}"[0] in digits]
        slack = 1e-9 * (low if log else high - low)
        ticks = [tick for tick in ticks if low - slack <= tick <= high * (1 + 1e-9) + slack]
        return dict(zip(ticks, labels(ticks, log), strict=True)).get(value, "")

    axis.set_major_formatter(FuncFormatter(text))
    axis.set_minor_formatter(FuncFormatter(text))


def _chart(figure: Any, chart: Chart) -> None:
    axes, drawn = figure.add_subplot(), chart.drawable()
    handles = []
    for number, (series, colour) in enumerate(zip(drawn, colour_numbers(drawn), strict=True)):
        common = {"color": f"C{colour}", "rasterized": series.x.size > _MOST_POINTS}
        if series.style == "bars":
            edge = 0.4 if series.x.size < 100 else 0
            bars = axes.bar(series.x, series.y, series.width, ec="white", lw=edge, **common)
            handles.append(bars)
        elif series.style == "points":
            marker, size = _MARKERS[number % len(_MARKERS)], 4 if series.x.size < 500 else 1.5
            handles += axes.plot(series.x, series.y, marker, ms=size, mfc="none", **common)
        else:
            dashes = _DASHES[number % len(_DASHES)]
            lines = [axes.plot(*piece, dashes, lw=1.3, **common) for piece in series.pieces()]
            handles += lines[0]
    if not drawn:
        axes.text(0.5, 0.5, NOTHING, ha="center", transform=axes.transAxes)
    for name, log in (("x", chart.x_log), ("y", chart.y_log)):
        if log and drawn:
            axes.set(**{f"{name}scale": "log"})
        _label_ticks(getattr(axes, f"{name}axis"))
    if chart.categories:
        every = -(-len(chart.categories) // 25)
        slanted = sum(map(len, chart.categories)) > 60
        axes.set_xticks(
            range(0, len(chart.categories), every),
            chart.categories[::every],
            rotation=40 if slanted else 0,
            ha="right" if slanted else "center",
        )
    if chart.square:
        axes.set_aspect("equal", "datalim")
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label, axisbelow=True)
    axes.grid(color="0.88", lw=0.6)
    named = [(h, s.label) for h, s in zip(handles, drawn, strict=True) if s.label]
    if named and len(chart.series) > 1:
        outside = {"loc": "upper left", "bbox_to_anchor": (1.01, 1)} if len(named) > 5 else {}
        axes.legend(*zip(*named, strict=True), **outside)


def _heat_map(figure: Any, surface: Surface) -> None:
    from matplotlib.colors import LogNorm

    axes, z = figure.add_subplot(), np.ma.masked_equal(surface.z, 0)
    norm = LogNorm() if surface.log else None
    mesh = axes.pcolormesh(surface.y_edges, surface.x_edges, z, norm=norm, rasterized=True)
    bar = figure.colorbar(mesh, label=surface.z_label)
    for axis in (axes.xaxis, axes.yaxis, bar.ax.yaxis):
        _label_ticks(axis)
    axes.set(xlabel=surface.y_label, ylabel=surface.x_label)


def _three_d(figure: Any, surface: Surface) -> None:
    from matplotlib import colormaps

    surface = surface.rebinned(60, 60)
    axes = figure.add_subplot(projection="3d", azim=-90 - surface.azimuth, elev=surface.elevation)
    i, j = np.nonzero(surface.z)
    scale = Scale.around(surface.z[i, j], surface.log, bars=True)
    heights = scale.position(surface.z[i, j])
    sizes = np.diff(surface.x_edges)[i], np.diff(surface.y_edges)[j]
    colours = colormaps["viridis"](heights)
    axes.bar3d(surface.x_edges[i], surface.y_edges[j], 0, *sizes, heights, color=colours)
    axes.set_zticks(*zip(*scale.ticks(5), strict=True))
    axes.set(xlabel=surface.x_label, ylabel=surface.y_label, zlabel=surface.z_label, zlim=(0, 1))
    axes.zaxis.labelpad = 10
    for name in "xy":
        axes.locator_params(name, nbins=5)
    axes.set_box_aspect((4, 4, 3), zoom=0.88)


def picture(plot: Plot, kind: str, width: float, height: float) -> bytes:
    """The plot as "png", "svg" or "pdf", at this size in inches."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    stream = io.BytesIO()
    # A letter that the font lacks is drawn as a box; the warning about it would tear the screen.
    with rc_context(_STYLE), warnings.catch_warnings(action="ignore", category=UserWarning):
        figure = Figure((width, height), layout="constrained")
        if isinstance(plot, Chart):
            _chart(figure, plot)
        elif not plot.z.any():
            _chart(figure, Chart("", plot.y_label, plot.x_label, ()))
        else:
            (_heat_map if plot.heat_map else _three_d)(figure, plot)
        figure.suptitle(textwrap.fill(plot.title, int(12 * width)), fontsize=10)
        if below := caption(plot):
            text = textwrap.fill(below, int(16 * width), max_lines=3, placeholder=" …")
            figure.supxlabel(text, fontsize=7, color="#a04000")
        metadata = {"Creator": None, "Date": None, "Format": None, "Type": None}
        figure.savefig(stream, format=kind, dpi=200, metadata=metadata if kind == "svg" else None)
    return stream.getvalue()


def numbers_path(path: Path) -> Path:
    """Where the numbers of a picture go. plot.png has plot.png.csv, so it never takes plot.csv."""
    return path.with_name(path.name + ".csv")


def save_hard_copy(plot: Plot, path: Path, width: float, height: float) -> None:
    """Write the picture, in the format that the suffix names, and its numbers beside it."""
    write_atomically(path, picture(plot, path.suffix.lower().lstrip("."), width, height))
    remarks = [[f"# {caveat.level}: {caveat}"] for caveat in doubts(plot)]
    write_table(numbers_path(path), [*plot.rows(), *remarks])
