"""The plots of winds, materials, series, spectra and cycles, by their kind.

Each is a function whose parameters are the options that `plot` takes for it.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import singledispatch
from typing import Any

import numpy as np

from life2_tui.analysis.browsing.views import Density, Excerpt
from life2_tui.analysis.five_modules.coupons import CouponDesign
from life2_tui.analysis.five_modules.life_inputs import LifeInputs
from life2_tui.analysis.signals.series import SeriesCount
from life2_tui.analysis.signals.wind_records import MeasuredWind
from life2_tui.base.errors import InputError
from life2_tui.base.values import finite_vector, require_positive
from life2_tui.charts import channels, composites, inputs, matrices, moments, syntheses
from life2_tui.charts.lives import cumulative_chart
from life2_tui.charts.model import Chart, Plot, Series, with_unit
from life2_tui.engine.blade.span import BladeSpectrum, StationSpectrum
from life2_tui.engine.climate.wind import Wind
from life2_tui.engine.counting.cycles import Cycles
from life2_tui.engine.counting.matrix import CycleMatrix, suggested_step
from life2_tui.engine.cracks.path import ShapeFactor
from life2_tui.engine.life.stresses import MatrixEntry, StressState, overlaid_cycles
from life2_tui.engine.materials.constant_life import (
    ConstantLifeDiagram,
    Diagram,
    RatioCurve,
    ShiftedGoodman,
)
from life2_tui.engine.materials.coupons import CouponFit
from life2_tui.engine.materials.growth_laws import FractureMaterial
from life2_tui.engine.materials.sn import FatigueMaterial
from life2_tui.engine.signals.measured import AzimuthSplit
from life2_tui.engine.signals.spectrum import Spectrum
from life2_tui.engine.statistics.distributions import QuadraticWeibull
from life2_tui.engine.statistics.load_moments import FITTED, LoadModel, MomentTable
from life2_tui.engine.statistics.long_term import LongTermSpectrum, Turbulence
from life2_tui.engine.statistics.method_of_bins import BinStatistics
from life2_tui.engine.synthesis.plan import Synthesis
from life2_tui.engine.synthesis.records import BendingAxis, Signal
from life2_tui.engine.synthesis.section import GeometricFactors
from life2_tui.files.channel import Channel
from life2_tui.reports import browsing as channel_views
from life2_tui.reports.describe import describe
from life2_tui.reports.five_modules.coupons import coupon_chart
from life2_tui.reports.five_modules.moments import long_term_curves, short_term_chart

Plots = dict[str, Callable[..., Plot]]

_MOST_NAMED = 12  # curves in a legend


@singledispatch
def plots(subject: object) -> Plots:
    return {}


@plots.register
def _wind(wind: Wind) -> Plots:
    title = describe(wind).brief
    return {
        "density": lambda: inputs.wind_chart(title, wind, "density"),
        "cumulative": lambda: inputs.wind_chart(title, wind, "cumulative"),
    }


@plots.register
def _measured_wind(measured: MeasuredWind) -> Plots:
    wind, title = measured.wind, describe(measured.wind).brief
    return {"fit": lambda: inputs.fit_chart(title, wind, measured.speeds), **_wind(wind)}


@plots.register
def _fatigue_material(material: FatigueMaterial) -> Plots:
    def curves(means: Sequence[float] | None = None, log: bool = True) -> Plot:
        wanted = inputs.usual_means(material) if means is None else _numbers(means, "the means")
        return inputs.sn_chart(describe(material).brief, material, wanted, log)

    return {"s-n curves": curves}


@plots.register(ConstantLifeDiagram)
@plots.register(ShiftedGoodman)
def _diagram(diagram: Diagram) -> Plots:
    title = describe(diagram).brief

    def contours(normalised: bool) -> Callable[..., Plot]:
        def chart(
            lives: Sequence[float] = composites.USUAL_LIVES, cycles: LifeInputs | None = None
        ) -> Plot:
            wanted, points = _numbers(lives, "the lives"), None
            require_positive(lives=min(wanted, default=0))
            given = (cycles.operational, cycles.buffeting, cycles.start_stop) if cycles else ()
            states: list[StressState[Any]] = [state for state in given if state]
            if cycles:
                points = overlaid_cycles(states, diagram.unit, *cycles.operation.fatigue_factors)
            drawn = composites.diagram_chart(title, diagram, wanted, points, normalised)
            caveats = [caveat for state in states for caveat in state.all_caveats]
            return replace(drawn, caveats=tuple(caveats))

        return chart

    return {
        "Goodman diagram": contours(False),
        "normalised Goodman diagram": contours(True),
        "curves by R": lambda log=True: composites.curves_chart(title, diagram, log),
        "normalised curves": lambda log=True: composites.curves_chart(title, diagram, log, True),
        **_fatigue_material(diagram),
    }


@plots.register
def _coupon_design(design: CouponDesign) -> Plots:
    return {"tests and curves": lambda: coupon_chart(design)}


@plots.register
def _coupon_fit(fit: CouponFit) -> Plots:
    def curves(survival: float = 0.95, confidence: float = 0.95) -> Plot:
        lives = np.geomspace(*fit.span, 50)
        design = f"{survival:.0%} survival, {confidence:.0%} confidence"
        series = [
            Series("median", lives, fit.stress(lives)),
            Series(design, lives, fit.stress(lives, survival, confidence)),
        ]
        return Chart("Fit to coupon tests", "Cycles", "Stress", series, x_log=True, y_log=True)

    return {"curves": curves}


@plots.register
def _fracture_material(material: FractureMaterial) -> Plots:
    title = describe(material).brief

    def by_ratio(ratios: Sequence[float] = (-1, 0, 0.5)) -> Plot:
        wanted = _numbers(ratios, "the ratios")
        if max(wanted, default=0) >= 1:
            raise InputError("a stress ratio must be below 1")
        return inputs.growth_chart(title, material, "R", wanted)

    def by_mean(means: Sequence[float] = (0,)) -> Plot:
        return inputs.growth_chart(title, material, "mean", _numbers(means, "the means"))

    return {"by ratio": by_ratio, "by mean": by_mean}


def _numbers(values: Sequence[float], name: str) -> list[float]:
    numbers: list[float] = finite_vector(values, name).tolist()
    return numbers


def _of_matrix(title: str, matrix: CycleMatrix, usual_unit: str, label: str = "Cycles") -> Plots:
    def summed(direction: matrices.Direction) -> Callable[..., Plot]:
        return lambda log=True, unit=usual_unit: matrices.distribution_chart(
            title, matrix, direction, unit, label, log
        )

    def surface(heat_map: bool) -> Callable[..., Plot]:
        return lambda log=True, unit=usual_unit: replace(
            matrices.surface(title, matrix, unit, label, log), heat_map=heat_map
        )

    return {
        "alternating": summed("alternating"),
        "mean": summed("mean"),
        "matrix": surface(heat_map=True),
        "3-d": surface(heat_map=False),
    }


@plots.register
def _matrix(matrix: CycleMatrix) -> Plots:
    return _of_matrix("Cycle counts", matrix, "")


@plots.register
def _entry(entry: MatrixEntry) -> Plots:
    return _of_matrix(f"Cycle counts ({entry.label})", entry.matrix, "")


@plots.register(StressState)
def _stress_state(state: StressState[Any]) -> Plots:
    name = f"{state.state.capitalize()} stresses"

    def spectra() -> Plot:
        counted = {}
        for entry in state.intervals:
            matrix = entry.matrix.as_measure(state.measure)
            counted[entry.label] = matrix.alternating.upper, matrix.counts.sum(axis=0)
        label = with_unit(f"Stress {state.measure}", state.unit)
        chart = cumulative_chart(name, counted, "Counted cycles of at least this size", label)
        if len(counted) <= _MOST_NAMED:
            return chart
        return replace(chart, series=[replace(curve, label="") for curve in chart.series])

    offered: Plots = {"cumulative": spectra}
    for entry in state.intervals:
        for kind, plot in _of_matrix(f"{name} ({entry.label})", entry.matrix, state.unit).items():
            offered[f"{entry.label}: {kind}"] = plot
    return offered


def _of_cycles(title: str, cycles: Cycles, usual_unit: str) -> Plots:
    def binned(kind: str) -> Callable[..., Plot]:
        def chart(log: bool = True, unit: str = usual_unit) -> Plot:
            mean_step = suggested_step(max(np.ptp([0, *cycles.mean]) / 4, cycles.max_range), 20)
            range_step = suggested_step(cycles.max_range, 20)
            matrix = CycleMatrix.from_cycles(cycles, mean_step, range_step)
            return _of_matrix(title, matrix, unit)[kind](log)

        return chart

    return {
        "cumulative": lambda unit=usual_unit: channels.cycles_chart(title, {"": cycles}, unit),
        **{kind: binned(kind) for kind in ("alternating", "mean", "matrix", "3-d")},
    }


@plots.register
def _cycles(cycles: Cycles) -> Plots:
    return _of_cycles("Rainflow cycles", cycles, "")


@plots.register
def _series_count(count: SeriesCount) -> Plots:
    return _of_cycles(f"Rainflow cycles of {count.channel.name}", count.cycles, count.channel.unit)


@plots.register
def _channel(channel: Channel) -> Plots:
    def view(name: str) -> Callable[[], Plot]:
        def chart() -> Plot:
            excerpts = {channel.name: Excerpt.of(channel, None)}
            drawn = channel_views.VIEWS[name](channel.name, excerpts, "half")
            assert isinstance(drawn, Chart)
            return drawn

        return chart

    return {name: view(name) for name in ("series", "cycles", "spectrum")}


@plots.register
def _density(density: Density) -> Plots:
    curve = {"": (density.frequencies, density.density)}
    return {"spectrum": lambda unit="": channels.density_chart("Spectrum", curve, unit, True)}


@plots.register
def _spectrum(spectrum: Spectrum) -> Plots:
    title = "Amplitude spectrum"
    return {"spectrum": lambda log=True, unit="": inputs.spectrum_chart(title, spectrum, unit, log)}


@plots.register
def _azimuth_split(split: AzimuthSplit) -> Plots:
    return {"azimuth": lambda unit="": inputs.azimuth_chart("Azimuth average", split.average, unit)}


@plots.register
def _bending_axis(axis: BendingAxis) -> Plots:
    average = AzimuthSplit(np.array(axis.azimuth), np.empty(0))
    return _spectrum(axis.spectrum) | (_azimuth_split(average) if axis.azimuth else {})


@plots.register
def _signal(signal: Signal) -> Plots:
    def series(records: int = 1, unit: str = "") -> Plot:
        values = signal.series(records)
        curve = {"": (np.arange(values.size, dtype=np.float64) * signal.time_step, values)}
        return channels.series_chart("Synthesized series", curve, unit, True)

    return {"series": series}


@plots.register
def _synthesis(synthesis: Synthesis) -> Plots:
    return {
        **_of_matrix("Synthesis", synthesis.matrix, "", f"Cycles in {synthesis.duration:,.0f} s"),
        "stability": lambda unit="": syntheses.stability_chart(synthesis, unit),
    }


@plots.register(LoadModel)
@plots.register(MomentTable)
def _moments(content: LoadModel | MomentTable) -> Plots:
    model, title = content.model, "Load moments"

    def regression(name: str) -> Callable[[], Plot]:
        return lambda: moments.regression_chart(title, content, name)

    def short_term(speeds: Sequence[float] | None = None, turbulence: Turbulence = None) -> Plot:
        wanted = model.usual_speeds if speeds is None else _numbers(speeds, "the speeds")
        require_positive(speeds=min(wanted, default=0))
        return short_term_chart(title, model, wanted, turbulence)

    regressions: Plots = {name: regression(name) for name in FITTED if getattr(model, name)}
    return regressions | {"short-term": short_term}


@plots.register
def _distribution(distribution: QuadraticWeibull) -> Plots:
    def chart(curve: moments.Exceedance, label: str) -> Callable[..., Plot]:
        top = float(distribution.exceeded(1e-8))
        return lambda unit="": moments.exceedance_chart("Amplitudes", {"": curve}, top, unit, label)

    return {
        "exceedance": chart(distribution.exceedance, "Probability of exceedance"),
        "density": chart(distribution.density, "Probability density"),
    }


@plots.register
def _long_term(spectrum: LongTermSpectrum) -> Plots:
    def chart(rated: bool, density: bool) -> Callable[..., Plot]:
        def drawn(factor: float = 1.0) -> Plot:
            require_positive(factor=factor)
            curves, label = long_term_curves({"nominal": spectrum}, rated, density)
            if factor != 1:
                nominal, spread = curves["nominal"], factor if density else 1.0
                curves[f"× {factor:.4g}"] = lambda x: nominal(x / factor) / spread
            top, unit = max(factor, 1) * spectrum.top_amplitude, spectrum.model.unit
            return moments.exceedance_chart("Long-term spectrum", curves, top, unit, label)

        return drawn

    offered: Plots = {"exceedance": chart(False, False), "density": chart(False, True)}
    if spectrum.has_rate:
        offered |= {"cycles exceeding": chart(True, False), "cycle density": chart(True, True)}
    return offered


@plots.register(BladeSpectrum)
@plots.register(StationSpectrum)
def _load_cases(spectrum: BladeSpectrum | StationSpectrum) -> Plots:
    blade = spectrum if isinstance(spectrum, BladeSpectrum) else BladeSpectrum(spectra=[spectrum])
    series = [
        Series(f"{s.direction} at {s.station:g}", np.array(s.mean), np.array(s.amplitude), "points")
        for s in blade.spectra
    ]
    x_label, y_label = (with_unit(name, blade.unit) for name in ("Mean moment", "Amplitude"))
    return {"load cases": lambda: Chart("Design spectrum", x_label, y_label, series)}


@plots.register
def _bin_statistics(statistics: BinStatistics) -> Plots:
    bins = np.arange(1.0, statistics.mean.size + 1)
    series = [
        Series("mean", bins, statistics.mean, "points"),
        Series("+ one deviation", bins, statistics.mean + statistics.deviation, family="scatter"),
        Series("− one deviation", bins, statistics.mean - statistics.deviation, family="scatter"),
    ]
    return {"means": lambda: Chart("Statistics by wind bin", "Wind bin", "Value", series)}


@plots.register(RatioCurve)
@plots.register(ShapeFactor)
@plots.register(GeometricFactors)
def _columns(table: RatioCurve | ShapeFactor | GeometricFactors) -> Plots:
    (first, x), *others = table.to_dict().items()
    series = [Series(name, np.array(x), np.array(y)) for name, y in others]
    y_label, log = " and ".join(name for name, _ in others), isinstance(table, RatioCurve)
    chart = Chart(type(table).__name__, first.capitalize(), y_label.capitalize(), series, log, log)
    return {"table": lambda: chart}
