"""The loads of a blade test for every station, and their report."""

import math
from dataclasses import dataclass

from life2_tui.charts.model import with_unit
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine import blade_test
from life2_tui.engine.blade_span import (
    BladeSpectrum,
    Direction,
    SinglePointLoad,
    resultant,
    single_point_load,
)
from life2_tui.engine.blade_test import BladeTestLoads, blade_test_loads
from life2_tui.engine.errors import InputError
from life2_tui.reports.model import Block, Facts, Grid, Report
from life2_tui.reports.numbers import amount, digits
from life2_tui.workspace.kinds import DataSet


@dataclass(frozen=True)
class Plan:
    """`slope` picks the curves whose highest load is the test load; None takes all."""

    data: DataSet[BladeSpectrum]
    loads: dict[Direction, dict[float, BladeTestLoads]]
    factor: float
    cycles: float
    slope: float | None
    frequency: float
    position: float | None
    points: dict[Direction, SinglePointLoad]

    def _station_grid(self, direction: Direction) -> Grid:
        blade = self.data.content
        rows: list[list[str | float]] = [
            [f"{station:g}", own.ratio, own.spread, *own.test_load(self.slope), own.largest]
            for station, own in self.loads[direction].items()
        ]
        names = [
            with_unit("Station", blade.length_unit),
            "R",
            "Spread",
            "Mean",
            "Amplitude",
            "Minimum",
            "Maximum",
            "Mmax",
        ]
        return Grid(with_unit(f"{direction.capitalize()} test loads", blade.unit), names, rows)

    def _point_grid(self, direction: Direction) -> Grid:
        point, rows = self.points[direction], list[list[str | float]]()
        for check in point.stations:
            verdict = (
                "on target"
                if math.isclose(check.share, 1)
                else "above"
                if check.share > 1
                else "below"
            )
            rows.append(
                [
                    f"{check.station:g}",
                    *check.applied[2:],
                    *check.target[2:],
                    f"{check.share:.1%}",
                    verdict,
                ]
            )
        names = [
            "Station",
            "Applied minimum",
            "Applied maximum",
            "Target minimum",
            "Target maximum",
            "Share",
            "Tested",
        ]
        return Grid(
            f"{direction.capitalize()} with one actuator, at R = {point.ratio:.4g}", names, rows
        )

    def _forces(self) -> tuple[list[tuple[str, str]], dict[str, float]]:
        blade, pairs, figures = self.data.content, [], {}
        unit = f"{blade.unit} / {blade.length_unit}" if blade.unit else ""
        for direction, point in self.points.items():
            where = amount(self.position or 0.0, blade.length_unit)
            pairs.append(
                (
                    f"{direction.capitalize()} force at {where}",
                    f"{digits(point.force.minimum)} to {amount(point.force.maximum, unit)}",
                )
            )
            figures[f"blade.{direction}.force"] = point.peak_force
        if len(self.points) == 2:
            # One actuator brings both directions to their peaks at the same moment.
            swings = (math.copysign(p.force.amplitude, p.peak_force) for p in self.points.values())
            for name, (size, angle) in {
                "peak": resultant(*(point.peak_force for point in self.points.values())),
                "amplitude": resultant(*swings),
            }.items():
                pairs.append(
                    (
                        f"Single-axis {name}",
                        f"{amount(size, unit)}, {angle:.1f}° from flap toward lead-lag",
                    )
                )
                figures |= {f"blade.resultant.{name}": size, f"blade.resultant.{name}_angle": angle}
        return pairs, figures

    def report(self) -> Report:
        blade, (direction, stations) = self.data.content, next(iter(self.loads.items()))
        station, root = next(iter(stations.items()))
        load = root.test_load(self.slope)
        headline = (
            f"{direction.capitalize()} at station {station:g}: {digits(load.minimum)} to "
            f"{amount(load.maximum, blade.unit)} (R = {root.ratio:.3f}) for {digits(self.cycles)} "
            "cycles."
        )
        days, (forces, figures) = self.cycles / self.frequency / 86_400, self._forces()
        family = zip(
            ("slopes", "ultimate moments"),
            (root.slopes, root.ultimates / root.largest),
            strict=True,
        )
        pairs = [
            ("Duration", f"{digits(days)} days at {self.frequency:g} Hz"),
            *forces,
            ("Test-load factors", f"{self.factor:.5g} in all"),
            (
                "Family",
                "; ".join(
                    f"{name} {', '.join(dict.fromkeys(f'{v:.6g}' for v in values))}"
                    for name, values in family
                )
                + " × Mmax",
            ),
            (
                "Test load",
                "the highest of "
                + (f"the curves of slope {self.slope:g}" if self.slope else "all curves"),
            ),
        ]
        blocks: list[Block] = [
            *map(self._station_grid, self.loads),
            Facts("", pairs),
            *map(self._point_grid, self.points),
        ]
        for direction, stations in self.loads.items():
            for station, own in stations.items():
                values = {
                    "ratio": own.ratio,
                    "spread": own.spread,
                    "maximum": own.test_load(self.slope).maximum,
                }
                figures |= {
                    f"blade.{direction}.{station:g}.{name}": value for name, value in values.items()
                }
        return Report(
            f"Test loads: {self.data.title}",
            headline,
            blocks,
            blade.warnings,
            figures | {"blade.days": days},
        )


def _ask_points(
    talk: Talk, loads: dict[Direction, dict[float, BladeTestLoads]], slope: float | None, unit: str
) -> tuple[float | None, dict[Direction, SinglePointLoad]]:
    help = "One actuator gives a moment that falls in a straight line to zero at its own station."
    inboard = q.Bounds(above=max(min(stations) for stations in loads.values()))
    position = talk.ask(
        q.optional_number(
            "blade.position",
            "Enter the station of a single-point load.",
            help,
            inboard,
            unit,
            "none of it",
        )
    )
    points = {}
    for direction, stations in loads.items() if position is not None else ():
        assert position is not None
        choices = {station: amount(station, unit) for station in stations if station < position}
        matched = talk.ask(
            q.choice(
                "blade.matched",
                f"At which station is it to match the {direction} target?",
                help,
                choices,
                min(choices),
            )
        )
        points[direction] = single_point_load(stations, position, matched, slope)
    return position, points


def ask_plan(talk: Talk, data: DataSet[BladeSpectrum]) -> Plan:
    family = (
        "Each pair of a slope m and an ultimate moment Mu is a curve, N = ((Mu − "
        "mean)/amplitude)^m (Freebury and Musial, Eq. 5)."
    )
    slopes = talk.ask(
        q.numbers(
            "blade.slopes",
            "Enter the slopes of the M-N curves.",
            family,
            q.Bounds(least=1, most=100),
            "",
            blade_test.SLOPES,
        )
    )
    prompt = "Enter their ultimate moments, as multiples of the largest moment."
    ultimates = talk.ask(
        q.numbers(
            "blade.ultimates", prompt, family, q.Bounds(above=1), "", blade_test.ULTIMATE_FACTORS
        )
    )
    help = (
        "They multiply mean and amplitude. The defaults stand for wind-farm turbulence, "
        "variation between blades and the fatigue formulation."
    )
    factors = talk.ask(
        q.numbers(
            "blade.factors",
            "Enter the test-load factors.",
            help,
            q.POSITIVE,
            "",
            blade_test.LOAD_FACTORS,
        )
    )
    cycles = talk.ask(
        q.number(
            "blade.cycles",
            "Enter the number of test cycles.",
            "Fewer cycles need a higher load (Eq. 14).",
            q.Bounds(least=1),
            "",
            3e6,
        )
    )
    help = "Left free, R is that at which the curves' peak loads differ least, at each station."
    ratio = talk.ask(
        q.optional_number(
            "blade.ratio",
            "Enter a fixed R for the test.",
            help,
            q.Bounds(least=-1, below=1),
            "",
            "the best R",
        )
    )
    loads: dict[Direction, dict[float, BladeTestLoads]] = {}
    for s in data.content.spectra:
        try:
            own = blade_test_loads(
                s.mean,
                s.amplitude,
                s.count,
                cycles,
                slopes=slopes,
                ultimate_factors=ultimates,
                load_factors=factors,
                ratio=ratio,
            )
        except InputError as error:
            raise InputError(f"{s.direction} at station {s.station:g}: {error}") from None
        loads.setdefault(s.direction, {})[s.station] = own
    curves: dict[float | None, str] = {
        None: "All of them",
        **{slope: f"Those of slope {slope:g}" for slope in slopes},
    }
    help = (
        "The test load is the highest of the chosen curves, at the R found from the whole family."
    )
    slope = talk.ask(q.choice("blade.slope", "Which curves set the test load?", help, curves, None))
    frequency = talk.ask(
        q.number(
            "blade.frequency",
            "Enter the test frequency.",
            "It gives the test's duration.",
            q.POSITIVE,
            "Hz",
            1,
        )
    )
    return Plan(
        data,
        loads,
        math.prod(factors),
        cycles,
        slope,
        frequency,
        *_ask_points(talk, loads, slope, data.content.length_unit),
    )
