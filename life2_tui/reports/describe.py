"""Each kind of data in words and tables, for menus and summaries."""

from functools import singledispatch
from typing import Any, NamedTuple

from life2_tui.base.text import exact
from life2_tui.base.values import FloatArray
from life2_tui.charts.inputs import intensity_unit
from life2_tui.charts.model import with_unit
from life2_tui.engine.blade.span import DIRECTIONS, BladeSpectrum
from life2_tui.engine.climate.wind import Weibull, WindTable
from life2_tui.engine.life.operation import Operation, PerMatrix
from life2_tui.engine.life.stresses import EventClass, StressState
from life2_tui.engine.materials.constant_life import ConstantLifeDiagram, Diagram, ShiftedGoodman
from life2_tui.engine.materials.growth_laws import (
    FLAGRO_SYMBOLS,
    Flagro,
    FractureMaterial,
    GrowthLaw,
    GrowthTable,
)
from life2_tui.engine.materials.mean_stress import Compression
from life2_tui.engine.materials.sn import SNCurve, SNTable
from life2_tui.engine.statistics.load_moments import FITTED, LoadModel, MomentTable
from life2_tui.reports.render.model import Block, Facts, Grid
from life2_tui.workspace.results import StoredResult

COMPRESSION: dict[Compression, str] = {
    "magnitude": "counts by its magnitude",
    "ignore": "has no effect",
    "printed": "enters with its sign, as Eq. 22 is printed",
}


class Description(NamedTuple):
    """`brief` fits on a line. `blocks` give every input, to the digits that were entered."""

    brief: str
    blocks: list[Block]

    @property
    def facts(self) -> dict[str, str]:
        """The named values among the blocks, without the tables."""
        lists = (block for block in self.blocks if isinstance(block, Facts))
        return {name: value for block in lists for name, value in block.pairs}


def exact_grid(columns: list[str], *values: Any) -> Grid:
    return Grid("", columns, [list(map(exact, row)) for row in zip(*values, strict=True)])


def _matrix(
    corner: str, rows: tuple[float, ...], columns: tuple[float, ...], body: FloatArray
) -> Grid:
    return exact_grid([corner, *map(exact, columns)], rows, *body.T)


@singledispatch
def describe(content: object) -> Description:
    raise NotImplementedError(type(content))


@describe.register
def _weibull(wind: Weibull) -> Description:
    name = "Rayleigh" if wind.shape == 2 else f"Weibull, shape {wind.shape:.4g}"
    brief = f"{name}, mean {wind.mean:.4g} {wind.unit}".rstrip()
    pairs = [("Mean wind speed", exact(wind.mean, wind.unit)), ("Weibull shape", exact(wind.shape))]
    return Description(brief, [Facts("", pairs)])


@describe.register
def _wind_table(wind: WindTable) -> Description:
    grid = exact_grid([with_unit("Wind speed", wind.unit), "C(V)"], wind.speeds, wind.exceedances)
    return Description(f"Table of C(V) up to {exact(wind.speeds[-1], wind.unit)}", [grid])


@describe.register
def _sn_curve(curve: SNCurve) -> Description:
    rule = curve.mean_rule
    pairs = [("Mean stress", rule.name if rule else "has no effect")]
    if rule:
        pairs.append(("Reference stress", exact(rule.reference, curve.unit)))
        pairs.append(("A compressive mean", COMPRESSION[rule.compression]))
    if curve.ultimate:
        pairs.append(("Ultimate stress", exact(curve.ultimate, curve.unit)))
    if curve.cutoff:
        pairs.append(("No damage below", exact(curve.cutoff, curve.unit)))
    columns = [with_unit(f"Stress {curve.measure}", curve.unit), "Cycles to failure"]
    brief = with_unit(f"S-n curve in {curve.measure}s", curve.unit)
    if rule:
        brief += f", {rule.name}"
    return Description(brief, [Facts("", pairs), exact_grid(columns, curve.stress, curve.cycles)])


@describe.register
def _sn_table(table: SNTable) -> Description:
    pairs = [("Ultimate stress", exact(table.ultimate, table.unit))]
    brief = with_unit(f"S-n table in mean and {table.measure}", table.unit)
    grid = _matrix(f"Mean \\ {table.measure}", table.means, table.stress, table.cycles)
    return Description(brief, [Facts("", pairs), grid])


def _strengths(diagram: Diagram) -> list[tuple[str, str]]:
    sides = zip(("tensile", "compressive"), diagram.strengths, strict=True)
    return [(f"Ultimate {side} strength", exact(value, diagram.unit)) for side, value in sides]


@describe.register
def _diagram(diagram: ConstantLifeDiagram) -> Description:
    rows = []
    for curve in diagram.curves:
        rows += [(curve.ratio, *point) for point in zip(curve.cycles, curve.peaks, strict=True)]
    columns = ["R", "Cycles to failure", with_unit("Peak", diagram.unit)]
    grid = exact_grid(columns, *zip(*rows, strict=True))
    ratios = ", ".join(f"{curve.ratio:g}" for curve in diagram.curves)
    brief = with_unit(f"Constant-life diagram, R = {ratios}", diagram.unit)
    return Description(brief, [Facts("", _strengths(diagram)), grid])


@describe.register
def _shifted(diagram: ShiftedGoodman) -> Description:
    brief = with_unit(f"Shifted Goodman diagram, slope {diagram.slope:g}", diagram.unit)
    return Description(brief, [Facts("", _strengths(diagram))])


def _fracture(name: str, material: FractureMaterial, pairs: list[tuple[str, str]]) -> Description:
    unit = intensity_unit(material)
    units = f"{unit} and {material.rate_unit}/cycle" if unit else ""
    pairs = [*pairs, ("Toughness", exact(material.critical_intensity, unit))]
    return Description(with_unit(name, units), [Facts("", pairs)])


def law_name(law: GrowthLaw) -> str:
    exponents = (bool(law.ratio_exponent), law.threshold_exponent, law.toughness_exponent)
    names = {(False, 0.0, 0.0): "Paris", (False, 0.0, 1.0): "Forman", (True, 0.0, 0.0): "Walker"}
    return names.get(exponents, "General")


@describe.register
def _growth_law(law: GrowthLaw) -> Description:
    exponents = (law.exponent, law.ratio_exponent, law.threshold_exponent, law.toughness_exponent)
    pairs = [
        ("C", exact(law.c)),
        ("ν, μ, η, ψ of Eq. 24", ", ".join(map(exact, exponents))),
        ("Threshold", exact(law.threshold, intensity_unit(law))),
    ]
    return _fracture(f"{law_name(law)} law", law, pairs)


@describe.register
def _flagro(law: Flagro) -> Description:
    pairs = [(symbol, exact(getattr(law, field))) for field, symbol in FLAGRO_SYMBOLS.items()]
    return _fracture("FLAGRO parameter set", law, pairs)


@describe.register
def _growth_table(table: GrowthTable) -> Description:
    pairs = [("Threshold", exact(table.threshold))]
    if table.whole_range:
        pairs.append(("In compression", "the whole range counts, as in a weld"))
    brief, blocks = _fracture("Table of da/dn", table, pairs)
    if table.means:
        grid = _matrix("Mean \\ ΔK", table.means, table.ranges, table.rates)
        return Description(brief, [*blocks, grid])
    return Description(brief, [*blocks, exact_grid(["ΔK", "da/dn"], table.ranges, table.rates)])


@describe.register(StressState)
def _stresses(state: StressState[Any]) -> Description:
    rows = []
    for entry in state.intervals:
        matrix, per_year = entry.matrix, getattr(entry, "per_year", None)
        label = f"{entry.label}, {per_year:g} a year" if per_year else entry.label
        extent = entry.events if isinstance(entry, EventClass) else entry.duration
        steps = "{:.4g} × {:.4g}".format(*matrix.resolution) if matrix.resolution else "levels"
        rows.append([label, extent, matrix.total, "{} × {}".format(*matrix.counts.shape), steps])
    first = [with_unit("Wind", state.wind_unit), "Seconds"]
    if state.state == "start/stop":
        first = ["Class", "Events"]
    grid = Grid("", [*first, "Cycles", "Cells", "Resolution"], rows)
    count = f"{len(rows)} {'matrix' if len(rows) == 1 else 'matrices'}"
    brief = with_unit(f"{count} of {state.measure}s", state.unit)
    return Description(brief + (f", wind in {state.wind_unit}" if state.wind_unit else ""), [grid])


def _per_matrix(name: str, weights: PerMatrix) -> list[tuple[str, str]]:
    named = weights.items() if isinstance(weights, dict) else enumerate(weights, 1)
    return [(f"{name}, {label}", exact(weight)) for label, weight in named]


@describe.register
def _operation(operation: Operation) -> Description:
    speeds = f"{operation.cut_in:.6g} to {operation.cut_out:.6g} {operation.wind_unit}".rstrip()
    scf = operation.fatigue_scf
    named = " × ".join(f"{k} {exact(v)}" for k, v in scf.items()) if isinstance(scf, dict) else ""
    fraction, following = "Parked fraction", []
    if operation.parked_by_wind:
        fraction = "Parked fraction as first counted"
        following = [("Parked fractions", "follow the wind of each calculation")]
    scaled = "mean and alternating stress" if operation.scf_on_mean else "alternating stress"
    pairs = [
        ("Cut-in to cut-out", speeds),
        ("Availability", exact(operation.availability)),
        *_per_matrix(fraction, operation.parked_fractions),
        *following,
        *_per_matrix("Events a year", operation.events_per_year),
        ("Stress concentration", exact(operation.total_scf) + (f" = {named}" if named else "")),
        ("Safety factor", exact(operation.safety_factor)),
        ("Both act on", scaled),
        ("Fracture factor", exact(operation.fracture_factor)),
    ]
    return Description(f"{speeds}, SCF {operation.total_scf:.4g}", [Facts("", pairs)])


@describe.register
def _blade(blade: BladeSpectrum) -> Description:
    rows: list[list[str | float]] = []
    for cases in blade.spectra:
        largest = max(abs(m) + a for m, a in zip(cases.mean, cases.amplitude, strict=True))
        station = exact(cases.station)
        rows.append([cases.direction, station, len(cases.count), sum(cases.count), largest])
    names = ["Direction", with_unit("Station", blade.length_unit), "Load cases", "Cycles"]
    grid = Grid("", [*names, with_unit("Largest", blade.unit)], rows)
    directions = [cases.direction for cases in blade.spectra]
    counts = ", ".join(f"{directions.count(d)} {d}" for d in DIRECTIONS if d in directions)
    return Description(with_unit(f"Loads at {counts} station(s)", blade.unit), [grid])


def regression_blocks(model: LoadModel) -> list[Block]:
    """Laid out like Table 1 of Veers and Winterstein."""
    rows: list[list[str | float]] = []
    for name, label in FITTED.items():
        law = getattr(model, name)
        if law is None:
            continue
        for symbol, error, t in zip("abc", law.errors, law.t_values, strict=True):
            moment, r_squared = (label, law.r_squared) if symbol == "a" else ("", "")
            if error is not None:
                rows.append([moment, symbol, getattr(law, symbol), error, t, r_squared])
    pairs = [("Vref", f"{model.wind_reference:.4g} {model.wind_unit}")]
    if model.mean.errors[2] is not None:
        pairs.append(("Iref", f"{model.turbulence_reference:.4g}"))
    columns = ["Moment", "", "Estimate", "Standard error", "t", "R²"]
    grid = Grid("a·(V/Vref)^b·(I/Iref)^c", columns, rows)
    return [grid, Facts("", pairs), "The standard error of a is that of ln a."]


@describe.register
def _load_model(model: LoadModel) -> Description:
    return Description(with_unit("Model of load moments", model.unit), regression_blocks(model))


@describe.register
def _moment_table(table: MomentTable) -> Description:
    wind = with_unit("Wind", table.wind_unit)
    names = {"wind": wind, "turbulence": "Turbulence", **FITTED, "records": "Records"}
    columns = {label: getattr(table, name) for name, label in names.items() if getattr(table, name)}
    grid = Grid("", list(columns), list(zip(*columns.values(), strict=True)))
    brief = with_unit(f"Moments in {len(table.wind):,} rows", table.unit)
    return Description(brief, [*regression_blocks(table.model), grid])


@describe.register
def _result(result: StoredResult) -> Description:
    return Description(result.headline, [])


RESIDUE_RULES = {
    "half": "counts as half cycles (ASTM E1049)",
    "repeat": "is closed against itself, as if the series repeated",
    "drop": "is ignored",
}
