"""Plots of where damage comes from, and of a growing crack."""

import numpy as np

from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.engine.crack import CrackLife
from life2_tui.engine.fatigue import FatigueLife

_DAMAGE = "Damage a year"


def named_bars(title: str, x_label: str, y_label: str, values: dict[str, float]) -> Chart:
    bars = Series(
        "", np.arange(len(values), dtype=np.float64), np.array([*values.values()]), "bars"
    )
    return Chart(title, x_label, y_label, [bars], categories=list(values))


def damage_by_state(title: str, life: FatigueLife) -> Chart:
    return named_bars(title, "Stress state", _DAMAGE, life.damage_by_state())


def damage_by_class(title: str, life: FatigueLife) -> Chart:
    damage: dict[str, float] = {}
    for source in life.sources:
        if source.exposure.wind is None:
            parked = source.exposure.state == "buffeting"
            damage[f"{'parked ' * parked}{source.exposure.label}"] = source.damage
    return named_bars(title, "Parked interval or event class", _DAMAGE, damage)


def damage_by_wind(title: str, life: FatigueLife) -> Chart:
    sources = [source for source in life.sources if source.exposure.wind is not None]
    low, high = np.array([source.exposure.wind for source in sources]).reshape(-1, 2).T
    damage, outside = (
        np.array([(source.damage, source.outside) for source in sources]).reshape(-1, 2).T
    )
    series = [Series("in the life", (low + high) / 2, damage, "bars", high - low)]
    if outside.any():
        hypothetical = np.where(outside > 0, damage + outside, np.nan)
        series.append(Series("without cut-in and cut-out", series[0].x, hypothetical, "points"))
    return Chart(title, with_unit("Wind speed", life.year.wind_unit), _DAMAGE, series)


def damage_by_level(title: str, life: FatigueLife) -> Chart:
    edges, damage = life.damage_by_amplitude()
    bars = Series("", (edges[1:] + edges[:-1]) / 2, damage, "bars", np.diff(edges))
    return Chart(
        title, with_unit("Nominal stress amplitude", life.year.stress_unit), _DAMAGE, [bars]
    )


def crack_chart(title: str, life: CrackLife) -> Chart:
    series = [Series("crack", life.times, life.lengths)]
    if life.ending == "critical length":
        series.append(Series("critical length", life.times[-1:], life.lengths[-1:], "points"))
    return Chart(title, "Time (years)", with_unit("Crack length", life.length_unit), series)
