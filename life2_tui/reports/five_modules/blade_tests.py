"""The plan of a blade test as a report."""

import math

from life2_tui.analysis.five_modules.blade_tests import BladePlan
from life2_tui.base.caveats import has_bound
from life2_tui.base.text import amount, digits
from life2_tui.base.values import FloatArray
from life2_tui.charts import blade_tests
from life2_tui.charts.model import Chart, with_unit
from life2_tui.engine.blade.span import Direction, SinglePointLoad
from life2_tui.reports.five_modules.inputs import source_blocks
from life2_tui.reports.render.model import Block, Facts, Grid, Report


def _station_grid(plan: BladePlan, direction: Direction) -> Grid:
    blade = plan.data.content
    rows: list[list[str | float]] = [
        [f"{station:g}", loads.ratio, loads.spread, *loads.test_load(plan.slope), loads.largest]
        for station, loads in plan.loads[direction].items()
    ]
    names = ["R", "Spread", "Mean", "Amplitude", "Minimum", "Maximum", "Mmax"]
    heading = with_unit(f"{direction.capitalize()} test loads", blade.unit)
    return Grid(heading, [with_unit("Station", blade.length_unit), *names], rows)


def _tested(share: float) -> str:
    if math.isclose(share, 1):
        return "on target"
    return "above" if share > 1 else "below"


def _point_grid(direction: Direction, point: SinglePointLoad) -> Grid:
    rows: list[list[str | float]] = []
    for check in point.stations:
        applied, target, share = check.applied, check.target, check.share
        moments = applied.minimum, applied.maximum, target.minimum, target.maximum
        rows.append([f"{check.station:g}", *moments, f"{share:.1%}", _tested(share)])
    loads = ["Applied minimum", "Applied maximum", "Target minimum", "Target maximum"]
    heading = f"{direction.capitalize()} with one actuator, at R = {point.ratio:.4g}"
    return Grid(heading, ["Station", *loads, "Share", "Tested"], rows)


def _forces(plan: BladePlan) -> list[tuple[str, str]]:
    blade, pairs = plan.data.content, []
    unit = f"{blade.unit} / {blade.length_unit}" if blade.unit else ""
    if blade.unit.endswith(f"-{blade.length_unit}"):  # kN-m over m
        unit = blade.unit.rpartition("-")[0]
    where = amount(plan.position or 0.0, blade.length_unit)
    for direction, point in plan.points.items():
        force = f"{digits(point.force.minimum)} to {amount(point.force.maximum, unit)}"
        pairs.append((f"{direction.capitalize()} force at {where}", force))
    for name, (size, angle) in plan.resultants.items():
        force = f"{amount(size, unit)}, {angle:.1f}° from flap toward lead-lag"
        pairs.append((f"Single-axis {name}", force))
    return pairs


def _figures(plan: BladePlan) -> dict[str, float]:
    figures = {f"blade.{d}.force": point.peak_force for d, point in plan.points.items()}
    for name, (size, angle) in plan.resultants.items():
        figures |= {f"blade.resultant.{name}": size, f"blade.resultant.{name}_angle": angle}
    for direction, stations in plan.loads.items():
        for station, loads in stations.items():
            place = f"blade.{direction}.{station:g}"
            figures[f"{place}.ratio"], figures[f"{place}.spread"] = loads.ratio, loads.spread
            figures[f"{place}.maximum"] = loads.test_load(plan.slope).maximum
    return figures | {"blade.days": plan.days}


def _distinct(values: FloatArray) -> str:
    return ", ".join(dict.fromkeys(f"{value:.6g}" for value in values))


def plan_report(plan: BladePlan) -> Report:
    blade, stations = plan.data.content, next(iter(plan.loads.values()))
    root, headline = next(iter(stations.values())), f"{plan.brief}."
    if has_bound(blade.caveats):
        headline += " Some damage is missing, so the test loads may be too low."
    ultimates = _distinct(root.ultimates / root.largest)
    curves = f"the curves of slope {plan.slope:g}" if plan.slope else "all curves"
    pairs = [
        ("Duration", f"{digits(plan.days)} days at {plan.frequency:g} Hz"),
        *_forces(plan),
        ("Test-load factors", f"{plan.factor:.5g} in all"),
        ("Family", f"slopes {_distinct(root.slopes)}; ultimate moments {ultimates} × Mmax"),
        ("Test load", f"the highest of {curves}"),
    ]
    blocks: list[Block] = [
        *(_station_grid(plan, direction) for direction in plan.loads),
        Facts("", pairs),
        *(_point_grid(direction, point) for direction, point in plan.points.items()),
        *source_blocks(plan.data.sources),
    ]
    title = f"Test loads: {plan.data.title}"
    return Report(title, headline, blocks, blade.caveats, _figures(plan))


def span_chart(plan: BladePlan, direction: Direction) -> Chart:
    title, loads = f"{direction.capitalize()} test loads", plan.loads[direction]
    point, position = plan.points.get(direction), plan.position or 0.0
    units = plan.data.content.length_unit, plan.data.content.unit
    return blade_tests.span_chart(title, loads, plan.slope, point, position, units)
