"""One function that draws any result or data set on matplotlib's axes."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from life2_tui.base.caveats import merged
from life2_tui.base.errors import InputError
from life2_tui.charts.hardcopy import draw
from life2_tui.charts.model import Plot
from life2_tui.scripting import plots_of_data, plots_of_results
from life2_tui.scripting.plots_of_data import Plots
from life2_tui.scripting.standing import as_it_stands, caveats_of


def _plots(subject: object) -> Plots:
    return plots_of_results.plots(subject) or plots_of_data.plots(subject)


def plot_kinds(subject: object) -> list[str]:
    """List the plots of a result or a data set.

    Parameters
    ----------
    subject : as in `plot`.

    Returns
    -------
    Their names, with the default first. The list is empty if it has no plot.

    Examples
    --------
    >>> scripting.plot_kinds(engine.Rayleigh(7))
    ['density', 'cumulative']
    """
    return list(_plots(subject))


def _chosen(plots: Plots, kind: str | None) -> str:
    if kind is None:
        return next(iter(plots))
    words = str(kind).casefold().split()
    matches = [name for name in plots if name.casefold().split() == words]
    matches = matches or [name for name in plots if all(word in name.casefold() for word in words)]
    # Of "Goodman diagram" and "normalised Goodman diagram", "goodman" means the first.
    for name in matches:
        if all(name in other for other in matches):
            return name
    listed = ", ".join(f'"{name}"' for name in matches or plots)
    raise InputError(f'"{kind}" does not name one plot. Choose from {listed}')


def _qualified(drawn: Plot, subject: object) -> Plot:
    return replace(drawn, caveats=merged(drawn.caveats, caveats_of(subject)))


def first_plot(subject: object) -> Plot | None:
    return next((_qualified(make_plot(), subject) for make_plot in _plots(subject).values()), None)


def check_options(what: str, taker: Callable[..., object], options: Iterable[str]) -> None:
    known = inspect.signature(taker).parameters
    for option in (option for option in options if option not in known):
        others = f"its options are {', '.join(known)}" if known else "it takes no options"
        raise InputError(f"{what} has no option {option}; {others}")


def plot(
    subject: object,
    kind: str | None = None,
    *,
    ax: Any = None,
    label: str | None = None,
    **options: Any,
) -> Any:
    """Draw a result or a data set on matplotlib's axes.

    Its gravest caveat stands below the axes. So does a warning if one of its load files has changed
    since it was calculated.

    Parameters
    ----------
    subject : a wind, a material, a channel, cycles, a spectrum, a stress state, a life, an
        analysis's result or one of its parts or loads, a study, or a test plan.
    kind : one of its `plot_kinds`, or words that fit only one. By default the first.
    ax : the axes to draw on. By default a new figure of pyplot's, which a notebook shows.
    label : its name in the legend, for several subjects on one set of axes.
    **options : those that this kind of plot has. The error for an unknown one lists them.
        log : whether the vertical axis is logarithmic, for matrices, spectra and S-n curves.
        unit : the unit to write on the axis, for a subject that knows none. It converts nothing.
        means, ratios : the curves to draw of an S-n or a crack-growth material.
        lives, cycles : the lines of a Goodman diagram, and a `LifeInputs` whose cycles are drawn
            over them.
        speeds, turbulence : the winds of a load model's "short-term" plot.
        factor : a load factor, whose curve is drawn beside a long-term spectrum.
        survival, confidence : of the design curve of a coupon fit.
        records : the length of a signal's series.

    Returns
    -------
    The axes. `ax.figure.savefig("plot.png")` saves the picture.

    Examples
    --------
    >>> ax = scripting.plot(engine.dnv_curve("D"), label="D")
    >>> ax = scripting.plot(engine.dnv_curve("F"), ax=ax, label="F")
    >>> ax.get_ylabel()
    'Stress range (MPa)'
    """
    subject = as_it_stands(subject)
    plots = _plots(subject)
    if not plots:
        raise InputError(
            f"there is no plot of this {type(subject).__name__}. If it is a piece of a larger "
            "result, plot that result"
        )
    name = _chosen(plots, kind)
    check_options(f'"{name}"', plots[name], options)
    return draw(_qualified(plots[name](**options), subject), ax, label)
