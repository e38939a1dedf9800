"""Turbulence: the categories of IEC 61400-1, and the levels of it that a set of runs covers."""

import math
from typing import TypeVar

import numpy as np

from life2_tui.base.values import FloatArray, IntArray

IEC_TURBULENCE = {"A+": 0.18, "A": 0.16, "B": 0.14, "C": 0.12}  # Iref

# As ratios of the reference intensity. Neighbouring categories differ by 12.5% or more.
_APART, _SCATTERED, _BAND = 1.1, 1.5, 1.2
_SAME_SPEED = 1.5  # m/s
_STEADY = 1e-3  # stands for the intensity of a steady wind, which has no logarithm

Speeds = TypeVar("Speeds", float, FloatArray)


def normal_deviation(speeds: Speeds, metre: float) -> Speeds:
    """σ / Iref of the normal turbulence model, 0.75·V + 5.6 m/s. `metre` is 1 m/s in their unit."""
    return 0.75 * speeds + 5.6 * metre


def reference_intensity(speeds: FloatArray, deviations: FloatArray, metre: float) -> FloatArray:
    """The Iref that would give these deviations. Unlike σ/V, it compares across wind speeds."""
    return deviations / normal_deviation(speeds, metre)


def _band_starts(logs: FloatArray) -> list[int]:
    starts = [0]
    for index, value in enumerate(logs.tolist()):
        if value - logs[starts[-1]] > math.log(_BAND):
            starts.append(index)
    return starts[1:]


def turbulence_levels(
    speeds: FloatArray, deviations: FloatArray, metre: float, wanted: bool = False
) -> list[IntArray]:
    """The runs of one wind bin by their level of turbulence, from the calmest.

    Seeds of one level scatter, so levels must lie further apart than their seeds do. Runs that
    scatter widely and evenly, as measured ones do, are cut into bands.

    Parameters
    ----------
    speeds, deviations : the mean wind of each run, and its standard deviation.
    metre : 1 m/s in their unit.
    wanted : cut into bands however small the scatter, and whatever the speeds of the levels.
    """
    logs = np.log(np.maximum(reference_intensity(speeds, deviations, metre), _STEADY))
    order = np.argsort(logs, kind="stable")
    logs, steps = logs[order], np.diff(logs[order])
    cuts = np.flatnonzero(steps > math.log(_APART)) + 1
    if cuts.size and max(map(np.ptp, np.split(logs, cuts))) < steps[cuts - 1].min():
        levels = np.split(order, cuts)
    elif wanted or np.ptp(logs) > math.log(_SCATTERED):
        levels = np.split(order, _band_starts(logs))
    else:
        levels = [order]
    # Runs of different speeds in one wide bin differ in more than their turbulence.
    if not wanted and np.ptp([speeds[runs].mean() for runs in levels]) > _SAME_SPEED * metre:
        levels = [order]
    return [np.sort(runs) for runs in levels]


def level_weights(intensities: FloatArray, levels: FloatArray) -> FloatArray:
    """`[record, level]`: each record is shared between the two rising `levels` round it.

    One beyond them goes to the nearest. One whose intensity is NaN has no weight.
    """
    places = np.interp(intensities, levels, np.arange(levels.size))
    weights: FloatArray = np.maximum(1 - np.abs(places[:, None] - np.arange(levels.size)), 0.0)
    weights[np.isnan(intensities)] = 0.0
    return weights
