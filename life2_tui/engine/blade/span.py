"""A blade's design spectrum along its span, and a test with one actuator (Freebury and Musial)."""

import math
from collections import Counter
from collections.abc import Mapping
from typing import Any, ClassVar, Literal, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from life2_tui.base.errors import InputError
from life2_tui.base.frozen import Frozen
from life2_tui.base.summaries import as_columns, stacked, summary
from life2_tui.base.text import digits
from life2_tui.base.units import Dimensioned
from life2_tui.base.values import Columns, FloatArray, Numbers
from life2_tui.engine.blade.test_loads import BladeTestLoads, ConstantLoad
from life2_tui.engine.counting.matrix import Bins
from life2_tui.engine.life.annual import Year

Direction = Literal["flap", "lead-lag"]
DIRECTIONS: tuple[Direction, ...] = ("flap", "lead-lag")


class StationSpectrum(Frozen):
    """The design loads of a blade in one direction at one place, for a `BladeSpectrum`.

    Parameters
    ----------
    station : the distance along the span.
    direction : "flap" or "lead-lag".
    mean, amplitude : the bending moments of each load case.
    count : the cycles of each in the design life.

    Methods
    -------
    to_dict
    """

    by_position = ("station", "direction", "mean", "amplitude", "count")
    station: float
    direction: Direction
    mean: Numbers
    amplitude: Numbers
    count: Numbers

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not len(self.mean) == len(self.amplitude) == len(self.count):
            raise InputError("each load case needs a mean, an amplitude and a number of cycles")
        if not any(a > 0 and n > 0 for a, n in zip(self.amplitude, self.count, strict=True)):
            raise InputError(
                f"the {self.direction} spectrum at station {self.station:g} has no cycles"
            )
        return self

    def to_dict(self) -> Columns:
        """The columns `mean`, `amplitude` and `count`."""
        return {"mean": self.mean, "amplitude": self.amplitude, "count": self.count}


def station_spectra(
    direction: Direction,
    station: FloatArray,
    mean: FloatArray,
    amplitude: FloatArray,
    count: FloatArray,
) -> list[StationSpectrum]:
    """The columns of a table of load cases, as one spectrum for each station in it."""
    spectra = []
    for place in np.unique(station):
        rows = station == place
        cases = {"mean": mean[rows], "amplitude": amplitude[rows], "count": count[rows]}
        spectra.append(StationSpectrum(station=place, direction=direction, **cases))
    return spectra


class BladeSpectrum(Dimensioned):
    """The design loads of a blade along its span: the data of Main Menu 7.

    `analysis.plan_blade_test` turns them into test loads.

    Parameters
    ----------
    spectra : a `StationSpectrum` for each station and direction.
    unit, length_unit : of bending moment and of span, such as "kN-m" and "m".
    caveats : any that its results are to repeat.

    Methods
    -------
    to_dict

    References
    ----------
    Freebury and Musial (2000).
    """

    by_position = ("spectra", "unit", "length_unit")
    unit_fields: ClassVar[Mapping[str, str]] = {"unit": "bending moment", "length_unit": "span"}

    type: Literal["blade spectrum"] = "blade spectrum"
    spectra: tuple[StationSpectrum, ...] = ()
    unit: str = ""
    length_unit: str = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        places = Counter((spectrum.direction, spectrum.station) for spectrum in self.spectra)
        for (direction, station), count in places.items():
            if count > 1:
                raise InputError(f"there are two {direction} spectra at station {station:g}")
        return self

    def __repr__(self) -> str:
        places = ", ".join(f"{s.direction} at {s.station:g}" for s in self.spectra)
        return summary(self, f"{places or 'empty'} {self.length_unit}".rstrip(), self.caveats)

    def including(self, new: StationSpectrum) -> Self:
        """With this spectrum in the place of any for the same station and direction."""
        spectra = {(s.direction, s.station): s for s in (*self.spectra, new)}
        return self.replace(spectra=[spectra[key] for key in sorted(spectra)])

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        load, length = factors["unit"], factors["length_unit"]
        return {
            "spectra": [
                s.replace(
                    station=s.station * length,
                    mean=np.multiply(s.mean, load),
                    amplitude=np.multiply(s.amplitude, load),
                )
                for s in self.spectra
            ]
        }

    def to_dict(self) -> Columns:
        """A row for each load case: `direction`, `station`, `mean`, `amplitude` and `count`."""
        return stacked(
            ({"direction": spectrum.direction, "station": spectrum.station}, spectrum.to_dict())
            for spectrum in self.spectra
        )


def design_spectrum(
    year: Year, years: float, factor: float, station: float, direction: Direction
) -> StationSpectrum:
    """The nominal cycles of `years` of service times `factor`, each bin at its outer edges.

    A model's tail has no end and would set Mmax. So the largest cycles are left out, up to a
    thousandth of a cycle in all that time.
    """
    cases = []
    for exposure in year.exposures:
        matrix = exposure.matrix.as_measure("amplitude")
        means = matrix.mean.upper
        if isinstance(matrix.mean, Bins):
            means = np.where(matrix.mean.centres < 0, matrix.mean.edges[:-1], means)
        rows, columns = np.nonzero(matrix.counts * exposure.repeats)
        counts = matrix.counts[rows, columns] * exposure.repeats * years
        cases.append(
            [means[rows] * factor, matrix.alternating.upper[columns] * abs(factor), counts]
        )
    mean, amplitude, count = np.concatenate(cases, axis=1)
    order = np.argsort(-(np.abs(mean) + amplitude))
    rare = int(np.searchsorted(np.cumsum(count[order]), 1e-3))
    kept = np.sort(order[rare:])
    return StationSpectrum(
        station=station,
        direction=direction,
        mean=mean[kept],
        amplitude=amplitude[kept],
        count=count[kept],
    )


class StationCheck(NamedTuple):
    """`target` is the station's own test load at the actuator's R, so that the two compare."""

    station: float
    applied: ConstantLoad
    target: ConstantLoad

    @property
    def share(self) -> float:
        """Applied over target. A load in the wrong direction counts by its size (Eq. 5)."""
        return self.applied.amplitude / self.target.amplitude


class SinglePointLoad(NamedTuple):
    """`force` is in moment over span, such as kN for kN·m and m."""

    force: ConstantLoad
    ratio: float
    stations: list[StationCheck]

    def __repr__(self) -> str:
        force = f"{digits(self.force.minimum)} to {digits(self.force.maximum)}"
        return summary(self, f"a force of {force}, at R = {self.ratio:.3f}")

    @property
    def peak_force(self) -> float:
        return max(self.force.minimum, self.force.maximum, key=abs)

    def to_dict(self) -> Columns:
        """A row for each `station`: the applied and the target loads, and their `share`."""
        rows = [
            {
                "station": check.station,
                "applied_minimum": check.applied.minimum,
                "applied_maximum": check.applied.maximum,
                "target_minimum": check.target.minimum,
                "target_maximum": check.target.maximum,
                "share": check.share,
            }
            for check in self.stations
        ]
        return as_columns(rows)


def single_point_load(
    loads: Mapping[float, BladeTestLoads],
    position: float,
    matched: float,
    slope: float | None = None,
) -> SinglePointLoad:
    """The force of one actuator that gives a station its test load, and what the others get.

    Parameters
    ----------
    loads : the `BladeTestLoads` of each station, by its distance along the span.
    position : that of the actuator, outboard of the station that it matches.
    matched : the station whose test load and R it gives exactly.
    slope : as in `BladeTestLoads.test_load`.

    Returns
    -------
    The `force` with its `minimum` and `maximum`, in moment over span, and its `ratio`. Each of its
    `stations` has the `applied` and the `target` load, and their `share`, which is below 1 where
    the test is too mild. `to_dict()` gives them as columns.

    References
    ----------
    Freebury and Musial (2000), Figures 6 and 7.
    """
    if matched not in loads:
        raise InputError(
            f"{matched:g} is none of the stations {', '.join(f'{s:g}' for s in loads)}"
        )
    if not matched < position < math.inf:
        raise InputError(f"the load must act outboard of the station that it matches, {matched:g}")
    ratio = loads[matched].ratio
    force = ConstantLoad(
        *(moment / (position - matched) for moment in loads[matched].test_load(slope))
    )
    checks = []
    for station, station_loads in sorted(loads.items()):
        arm = max(position - station, 0.0)
        applied = ConstantLoad(*(load * arm for load in force))
        checks.append(StationCheck(station, applied, station_loads.test_load(slope, ratio)))
    return SinglePointLoad(force, ratio, checks)


def resultant(flap: float, lead_lag: float) -> tuple[float, float]:
    """The size of two loads in phase, and its angle in degrees from flap toward lead-lag."""
    return math.hypot(flap, lead_lag), math.degrees(math.atan2(lead_lag, flap))
