"""A blade's design spectrum from the stress states, and the loads of its test at every station."""

import math
from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import ArrayLike

from life2_tui.analysis.five_modules.lives import Case
from life2_tui.base.caveats import Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import as_columns, summary
from life2_tui.base.text import amount, digits
from life2_tui.base.values import Columns, finite_vector, require_positive
from life2_tui.engine.blade.span import (
    BladeSpectrum,
    Direction,
    SinglePointLoad,
    design_spectrum,
    resultant,
    single_point_load,
)
from life2_tui.engine.blade.test_loads import (
    LOAD_FACTORS,
    SLOPES,
    ULTIMATE_FACTORS,
    BladeTestLoads,
    blade_test_loads,
)
from life2_tui.workspace.kinds import DataSet

StationLoads = dict[Direction, dict[float, BladeTestLoads]]


def station_name(direction: Direction, station: float) -> str:
    return f"{direction.capitalize()} at {station:g}"


def with_station(
    blade: BladeSpectrum,
    case: Case,
    direction: Direction,
    station: float,
    factor: float,
    years: float,
) -> BladeSpectrum:
    """A design spectrum with the cycles of one station and direction added or replaced.

    Parameters
    ----------
    blade : the spectrum so far.
    case : the wind, the stress states and the operation.
    direction, station : what the stresses stand for. The station is in the blade's unit of span.
    factor : from the nominal stress to the blade's unit of moment.
    years : the design life.
    """
    year, place = case.year(), station_name(direction, station)
    kept = [caveat for caveat in blade.caveats if caveat.place != place]
    added = [replace(caveat, text=str(caveat), place=place) for caveat in year.caveats]
    blade = blade.including(design_spectrum(year, years, factor, station, direction))
    return blade.replace(caveats=merged(kept, added))


def loads_by_station(blade: BladeSpectrum, test_cycles: float, **family: Any) -> StationLoads:
    """The `blade_test_loads` of each station of `blade`, for `test_cycles` and its `family`."""
    loads: StationLoads = {}
    for s in sorted(blade.spectra, key=lambda spectrum: (spectrum.direction, spectrum.station)):
        try:
            station_loads = blade_test_loads(s.mean, s.amplitude, s.count, test_cycles, **family)
        except InputError as error:
            raise InputError(f"{s.direction} at station {s.station:g}: {error}") from None
        loads.setdefault(s.direction, {})[s.station] = station_loads
    return loads


@dataclass(frozen=True, repr=False)
class BladePlan:
    """The loads of a blade's fatigue test. `plan_blade_test` gives it.

    Attributes
    ----------
    loads : the `engine.BladeTestLoads` by direction and station.
    points : with an actuator, its result of `engine.single_point_load` by direction.
    resultants : if one actuator serves both directions, the size and the angle in degrees of its
        "peak" and its "amplitude".
    factor : the product of the test-load factors.
    cycles, frequency, days : how long the test runs.
    caveats : those of the design spectrum. With a bound, the test loads may be too low.

    Methods
    -------
    to_dict
    """

    data: DataSet[BladeSpectrum]
    loads: StationLoads
    factor: float
    cycles: float
    slope: float | None
    frequency: float
    position: float | None
    points: dict[Direction, SinglePointLoad]

    def __repr__(self) -> str:
        return summary(self, self.brief, self.caveats)

    @property
    def brief(self) -> str:
        """The test load at its first station."""
        direction, stations = next(iter(self.loads.items()))
        station, root = next(iter(stations.items()))
        load = root.test_load(self.slope)
        return (
            f"{direction.capitalize()} at station {station:g}: {digits(load.minimum)} to "
            f"{amount(load.maximum, self.data.content.unit)} (R = {root.ratio:.3f}) for "
            f"{digits(self.cycles)} cycles"
        )

    @property
    def caveats(self) -> Caveats:
        return self.data.content.caveats

    @property
    def days(self) -> float:
        return self.cycles / self.frequency / 86_400

    @property
    def resultants(self) -> dict[str, tuple[float, float]]:
        """The size and angle of the peak and the amplitude of one actuator for both directions."""
        points = list(self.points.values())
        if len(points) < 2:
            return {}
        # One actuator brings both directions to their peaks at the same moment.
        swings = (math.copysign(point.force.amplitude, point.peak_force) for point in points)
        return {
            "peak": resultant(*(point.peak_force for point in points)),
            "amplitude": resultant(*swings),
        }

    def to_dict(self) -> Columns:
        """A row for each `direction` and `station`: its `ratio`, and its test load.

        That has the columns `mean`, `amplitude`, `minimum` and `maximum`.
        """
        rows = []
        for direction, stations in self.loads.items():
            for station, loads in stations.items():
                row = {"direction": direction, "station": station, "ratio": loads.ratio}
                rows.append(row | loads.test_load(self.slope)._asdict())
        return as_columns(rows)


def plan_blade_test(
    spectrum: BladeSpectrum,
    test_cycles: float = 3e6,
    *,
    slopes: ArrayLike = SLOPES,
    ultimate_factors: ArrayLike = ULTIMATE_FACTORS,
    load_factors: ArrayLike = LOAD_FACTORS,
    ratio: float | None = None,
    slope: float | None = None,
    frequency: float = 1.0,
    position: float | None = None,
    matched: float | None = None,
) -> BladePlan:
    """The test loads at every station of a blade, with the defaults of Main Menu 7.

    Parameters
    ----------
    spectrum : an `engine.BladeSpectrum`.
    test_cycles, slopes, ultimate_factors, ratio : as in `engine.blade_test_loads`.
    load_factors : they multiply every mean and amplitude. The defaults stand for wind-farm
        turbulence, variation between blades and the fatigue formulation. `engine.blade_test_loads`
        has none by default.
    slope : the test load is the highest of the curves with this slope; by default of all.
    frequency : of the test, in Hz.
    position : the station of a single actuator, if there is one.
    matched : the station whose test load that actuator gives exactly; by default the innermost.

    Returns
    -------
    A `BladePlan`.

    References
    ----------
    Freebury and Musial (2000).

    Examples
    --------
    >>> means, amplitudes = [40, 55, 60, 65, 50, 30], [10, 20, 30, 35, 45, 55]
    >>> root = engine.StationSpectrum(0, "flap", means, amplitudes, [3e8, 5e7, 4e6, 3e5, 2e4, 1e3])
    >>> analysis.plan_blade_test(engine.BladeSpectrum([root], "kN-m", "m"))
    <BladePlan: Flap at station 0: 25.81 to 113.5 kN-m (R = 0.227) for 3,000,000 cycles>
    """
    require_positive(frequency=frequency)
    if not spectrum.spectra:
        raise InputError("the design spectrum has no station")
    if matched is not None and position is None:
        raise InputError("matched has no effect without the position of an actuator")
    family = {"slopes": slopes, "ultimate_factors": ultimate_factors, "ratio": ratio}
    loads = loads_by_station(spectrum, test_cycles, load_factors=load_factors, **family)
    points = {}
    for direction, stations in loads.items():
        stations[min(stations)].test_load(slope)  # refuses a slope that the family lacks
        if position is not None:
            target = min(stations) if matched is None else matched
            points[direction] = single_point_load(stations, position, target, slope)
    factor = float(finite_vector(load_factors, "the load factors").prod())
    data = DataSet("Design spectrum", spectrum)
    return BladePlan(data, loads, factor, test_cycles, slope, frequency, position, points)
