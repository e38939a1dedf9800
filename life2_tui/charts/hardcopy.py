"""Plots for a report, through matplotlib: PNG, SVG or PDF."""

import io
import textwrap
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from life2_tui.base.errors import InputError
from life2_tui.base.text import writable
from life2_tui.base.writing import write_atomically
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
_CAPTION = "#a04000"
_DASHES = ("-", "--", "-.", ":")
_MARKERS = "osD^vx"
_MOST_POINTS = 5_000  # beyond this a vector picture gets them as one bitmap


def _label_ticks(axis: Any) -> None:
    """In the style of the terminal. The usual logarithmic labels are math text, which is off."""
    from matplotlib.ticker import Formatter

    def texts() -> dict[float, str]:
        low, high = sorted(axis.get_view_interval())
        log = axis.get_scale() == "log"
        ticks = list(axis.get_majorticklocs())
        if log and high / low < 100:
            digits = "123456789" if high / low < 4 else "25"
            ticks += [tick for tick in axis.get_minorticklocs() if f"{tick:e}"[0] in digits]
        slack = 1e-9 * (low if log else high - low)
        ticks = [tick for tick in ticks if low - slack <= tick <= high * (1 + 1e-9) + slack]
        return dict(zip(ticks, labels(ticks, log), strict=True))

    class Labels(Formatter):
        def __call__(self, x: float, pos: int | None = None) -> str:
            return texts().get(x, "")

        def format_ticks(self, values: list[float]) -> list[str]:
            known = texts() if len(values) else {}
            return [known.get(value, "") for value in values]

    axis.set_major_formatter(Labels())
    axis.set_minor_formatter(Labels())


def _chart(axes: Any, chart: Chart, labelled: bool) -> None:
    drawn, handles = chart.drawable(), []
    # Axes that a script draws on again go on with the next colours, and keep their legend.
    used = len({str(line.get_color()) for line in axes.lines}) + len(axes.containers)
    named = []
    if legend := axes.get_legend():
        named = [*zip(legend.legend_handles, (t.get_text() for t in legend.texts), strict=True)]
    for number, (series, colour) in enumerate(zip(drawn, colour_numbers(drawn), strict=True)):
        common = {"color": f"C{used + colour}", "rasterized": series.x.size > _MOST_POINTS}
        if series.style == "bars":
            edge = 0.4 if series.x.size < 100 else 0
            look = {"ec": "white", "lw": edge, "alpha": 0.6 if used else None}  # not to hide others
            handles.append(axes.bar(series.x, series.y, series.width, **look, **common))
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
            [writable(name) for name in chart.categories[::every]],
            rotation=40 if slanted else 0,
            ha="right" if slanted else "center",
        )
    if chart.square:
        axes.set_aspect("equal", "datalim")
    axes.set(xlabel=chart.x_label, ylabel=chart.y_label, axisbelow=True)
    axes.grid(color="0.88", lw=0.6)
    named += [(h, s.label) for h, s in zip(handles, drawn, strict=True) if s.label]
    if named and (len(chart.series) > 1 or labelled):
        outside = {"loc": "upper left", "bbox_to_anchor": (1.01, 1)} if len(named) > 5 else {}
        axes.legend(*zip(*named, strict=True), **outside)


def _heat_map(axes: Any, surface: Surface) -> None:
    from matplotlib.colors import LogNorm

    z = np.ma.masked_equal(surface.z, 0)
    norm = LogNorm() if surface.log else None
    mesh = axes.pcolormesh(surface.y_edges, surface.x_edges, z, norm=norm, rasterized=True)
    bar = axes.figure.colorbar(mesh, ax=axes, label=surface.z_label)
    for axis in (axes.xaxis, axes.yaxis, bar.ax.yaxis):
        _label_ticks(axis)
    axes.set(xlabel=surface.y_label, ylabel=surface.x_label)


def _three_d(axes: Any, surface: Surface) -> None:
    from matplotlib import colormaps

    surface = surface.rebinned(60, 60)
    axes.view_init(azim=-90 - surface.azimuth, elev=surface.elevation)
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


def _is_three_d(plot: Plot) -> bool:
    return isinstance(plot, Surface) and not plot.heat_map and bool(plot.z.any())


def _new_axes(figure: Any, plot: Plot) -> Any:
    return figure.add_subplot(projection="3d" if _is_three_d(plot) else None)


def _fill(axes: Any, plot: Plot, labelled: bool = False) -> None:
    if isinstance(plot, Chart):
        _chart(axes, plot, labelled)
    elif not plot.z.any():
        _chart(axes, Chart("", plot.y_label, plot.x_label, ()), labelled)
    elif plot.heat_map:
        _heat_map(axes, plot)
    else:
        _three_d(axes, plot)


def _add_caption(axes: Any, text: str, inches: float) -> None:
    """Below the axes, and below the captions that they have already."""
    above = next((note for note in reversed(axes.texts) if note.get_gid() == "caption"), None)
    place = above or (axes if axes.name == "3d" else axes.xaxis.label)
    text = textwrap.fill(text, max(int(16 * inches), 30), max_lines=3, placeholder=" …")
    style = {"ha": "center", "va": "top", "fontsize": 7, "color": _CAPTION, "gid": "caption"}
    axes.annotate(text, (0.5, 0), (0, -3), place, "offset points", annotation_clip=False, **style)


def _require_fitting(axes: Any, plot: Plot) -> None:
    if not hasattr(axes, "has_data"):
        raise InputError(f"ax takes one set of matplotlib's axes, not {type(axes).__name__}")
    if _is_three_d(plot) != (axes.name == "3d"):
        raise InputError('a 3-D plot, and no other, takes axes with projection="3d"')
    before = axes.get_xlabel(), axes.get_ylabel()
    is_other = isinstance(plot, Chart) and before != (plot.x_label, plot.y_label)
    if axes.has_data() and all(before) and is_other:
        text = f'These axes showed "{before[1]}" against "{before[0]}". Nothing was converted.'
        warnings.warn(text, stacklevel=4)


def _named(chart: Chart, label: str) -> Chart:
    if len(chart.series) == 1:
        return replace(chart, series=[replace(chart.series[0], label=label)])
    series = [replace(s, label=s.label and f"{label}, {s.label}") for s in chart.series]
    return replace(chart, series=series)


def draw(plot: Plot, axes: Any = None, label: str | None = None) -> Any:
    """Draw on a script's `axes`, or on new ones of pyplot's. `label` names it in the legend."""
    from matplotlib import rc_context

    with rc_context({"text.parse_math": False}):
        if axes is None:
            from matplotlib import pyplot

            axes = _new_axes(pyplot.figure(layout="constrained"), plot)
        _require_fitting(axes, plot)
        _fill(axes, _named(plot, label) if label and isinstance(plot, Chart) else plot, bool(label))
        inches = axes.get_position().width * axes.figure.bbox.width / axes.figure.dpi
        axes.set_title(textwrap.fill(plot.title, max(int(12 * inches), 20)))
        if below := caption(plot):
            _add_caption(axes, f"{label}. {below}" if label else below, inches)
    return axes


def picture(plot: Plot, kind: str, width: float, height: float) -> bytes:
    """The plot as "png", "svg" or "pdf", at this size in inches."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure
    from matplotlib.text import Text

    stream = io.BytesIO()
    # A letter that the font lacks is drawn as a box; the warning about it would tear the screen.
    with rc_context(_STYLE), warnings.catch_warnings(action="ignore", category=UserWarning):
        figure = Figure((width, height), layout="constrained")
        _fill(_new_axes(figure, plot), plot)
        figure.suptitle(textwrap.fill(plot.title, int(12 * width)), fontsize=10)
        if below := caption(plot):
            text = textwrap.fill(below, int(16 * width), max_lines=3, placeholder=" …")
            figure.supxlabel(text, fontsize=7, color=_CAPTION)
        for label in figure.findobj(Text):
            label.set_text(writable(label.get_text()))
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
