"""Plots of where damage comes from, and of a growing crack."""

from collections.abc import Callable, Mapping

import numpy as np

from life2_tui.base.units import unit_factor
from life2_tui.base.values import FloatArray
from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.engine.counting.matrix import suggested_step
from life2_tui.engine.cracks.crack import CrackLife
from life2_tui.engine.life.annual import Exposure
from life2_tui.engine.life.fatigue import FatigueLife

_DAMAGE, _EXTENSION = "Damage a year", "Length added to the crack"
_CLASS = "Parked interval or event class"


def named_bars(title: str, x_label: str, y_label: str, values: dict[str, float]) -> Chart:
    places = np.arange(len(values), dtype=np.float64)
    bars = Series("", places, np.array([*values.values()]), "bars")
    return Chart(title, x_label, y_label, [bars], categories=list(values))


def damage_by_state(title: str, life: FatigueLife) -> Chart:
    return named_bars(title, "Stress state", _DAMAGE, life.damage_by_state())


def _class_name(exposure: Exposure) -> str:
    return f"parked {exposure.label}" if exposure.state == "buffeting" else exposure.label


def damage_by_class(title: str, life: FatigueLife) -> Chart:
    damage = {_class_name(s.exposure): s.damage for s in life.sources if not s.exposure.wind}
    return named_bars(title, _CLASS, _DAMAGE, damage)


def damage_by_wind(title: str, life: FatigueLife) -> Chart:
    sources = [source for source in life.sources if source.exposure.wind is not None]
    low, high = np.array([source.exposure.wind for source in sources]).reshape(-1, 2).T
    damage = np.array([source.damage for source in sources])
    outside = np.array([source.outside for source in sources])
    series = [Series("in the life", (low + high) / 2, damage, "bars", high - low)]
    if outside.any():
        hypothetical = np.where(outside > 0, damage + outside, np.nan)
        series.append(Series("without cut-in and cut-out", series[0].x, hypothetical, "points"))
    return Chart(title, with_unit("Wind speed", life.year.wind_unit), _DAMAGE, series)


def damage_by_level(title: str, life: FatigueLife) -> Chart:
    edges, damage = life.damage_by_amplitude()
    bars = Series("", (edges[1:] + edges[:-1]) / 2, damage, "bars", np.diff(edges))
    x_label = with_unit("Nominal stress amplitude", life.year.stress_unit)
    return Chart(title, x_label, _DAMAGE, [bars])


DAMAGE_PLOTS: dict[Callable[[str, FatigueLife], Chart], str] = {
    damage_by_wind: "Damage by wind interval",
    damage_by_level: "Damage by stress level",
    damage_by_state: "Damage by stress state",
    damage_by_class: "Damage by parked interval and event class",
}


def crack_chart(title: str, life: CrackLife) -> Chart:
    series = [Series("crack", life.times, life.lengths)]
    if life.ending == "critical length":
        series.append(Series("critical length", life.times[-1:], life.lengths[-1:], "points"))
    return Chart(title, "Time (years)", with_unit("Crack length", life.length_unit), series)


def growth_by_state(title: str, life: CrackLife) -> Chart:
    """The terms of SAND89-1397, Eq. 51, as the crack grows."""
    series = [Series(state, life.lengths, rates) for state, rates in life.rates_by_state().items()]
    x_label, y_label = (with_unit(n, life.length_unit) for n in ("Crack length", "Growth a year"))
    return Chart(title, x_label, y_label, series, x_log=True, y_log=True)


def growth_by_wind(title: str, life: CrackLife) -> Chart:
    rows = [(*s.exposure.wind, s.extension) for s in life.sources if s.exposure.wind]
    low, high, extensions = np.array(rows).reshape(-1, 3).T
    bars = Series("", (low + high) / 2, extensions, "bars", high - low)
    x_label = with_unit("Wind speed", life.year.wind_unit)
    return Chart(title, x_label, with_unit(_EXTENSION, life.length_unit), [bars])


def growth_by_class(title: str, life: CrackLife) -> Chart:
    growth = {_class_name(s.exposure): s.extension for s in life.sources if not s.exposure.wind}
    return named_bars(title, _CLASS, with_unit(_EXTENSION, life.length_unit), growth)


GROWTH_PLOTS: dict[Callable[[str, CrackLife], Chart], str] = {
    growth_by_wind: "Growth by wind interval",
    growth_by_state: "Growth by stress state",
    growth_by_class: "Growth by parked interval and event class",
}


def cumulative_chart(
    title: str,
    spectra: Mapping[str, tuple[FloatArray, FloatArray]],
    count_label: str,
    size_label: str,
) -> Chart:
    """For each named pair of sizes and counts: how many cycles are at least that large."""
    series = []
    for name, (sizes, counts) in spectra.items():
        levels, places = np.unique(-sizes[counts > 0], return_inverse=True)
        exceeded = np.cumsum(np.bincount(places, counts[counts > 0]), dtype=float)
        shown = exceeded >= min(1e-3, exceeded.max(initial=0.0))  # a model's tail has no end
        series.append(Series(name, exceeded[shown], -levels[shown]))
    return Chart(title, count_label, size_label, series, x_log=True)


def cumulative_spectra(compared: Mapping[str, FatigueLife]) -> Chart:
    spectra = {}
    for name, life in compared.items():
        matrices = [(e.matrix.as_measure("amplitude"), e.repeats) for e in life.year.exposures]
        sizes = np.concatenate([matrix.alternating.upper for matrix, _ in matrices])
        spectra[name] = sizes, np.concatenate([m.counts.sum(axis=0) * n for m, n in matrices])
    label = with_unit("Nominal amplitude", life.year.stress_unit)
    return cumulative_chart(
        "Cumulative spectra", spectra, "Cycles a year of at least this amplitude", label
    )


def _steps(name: str, edges: FloatArray, values: FloatArray) -> Series:
    """`edges` has the two ends of each bin in a row."""
    return Series(name, edges.reshape(-1), np.repeat(values, 2))


def compared_by_wind(title: str, compared: Mapping[str, FatigueLife]) -> Chart:
    """Per unit of speed, so that bins of any width compare. Events have no wind to show."""
    series = []
    for name, life in compared.items():
        sources = [source for source in life.sources if source.exposure.wind]
        edges = np.array([source.exposure.wind for source in sources]).reshape(-1, 2)
        edges *= unit_factor(life.year.wind_unit, life.wind.unit)
        series.append(_steps(name, edges, [s.damage for s in sources] / np.diff(edges).reshape(-1)))
    unit = life.wind.unit
    y_label = f"{_DAMAGE}, per {unit or 'unit of speed'}"
    return Chart(title, with_unit("Wind speed", unit), y_label, series)


def compared_by_level(title: str, compared: Mapping[str, FatigueLife]) -> Chart:
    unit = next(iter(compared.values())).year.stress_unit
    factors = {name: unit_factor(life.year.stress_unit, unit) for name, life in compared.items()}
    top = max(life.damage_by_amplitude()[0][-1] * factors[name] for name, life in compared.items())
    step = suggested_step(top, 15)
    series = []
    for name, life in compared.items():
        edges, damage = life.damage_by_amplitude(step / factors[name])
        ends = np.column_stack([edges[:-1], edges[1:]]) * factors[name]
        series.append(_steps(name, ends, damage))
    y_label = f"{_DAMAGE}, in bins of {step:g}"
    return Chart(title, with_unit("Nominal amplitude", unit), y_label, series)
