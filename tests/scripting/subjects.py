"""One of every public result and data set, made through public names alone."""

import numpy as np

from life2_tui import analysis, engine, files
from tests.support import SESSIONS, by_hand, nps

DATA = SESSIONS / "data"
LAW = engine.Paris(1.65e-11, 3, toughness=60, unit="MPa", length_unit="m", rate_unit="m")
BLADE = engine.BladeSpectrum(
    [
        engine.StationSpectrum(0, "flap", [40, 55, 30], [10, 20, 55], [3e8, 5e7, 1e3]),
        engine.StationSpectrum(5, "flap", [20, 25], [5, 12], [3e8, 1e6]),
    ],
    "kN-m",
    "m",
)


def example(folder):
    """The shipped analysis, with a load duration distribution."""
    path = analysis.copy_example(folder / "example.toml")
    return analysis.Analysis.from_file(path).edited({("load", 0, "duration_step"): 5000})


def _of_an_analysis(folder):
    own, options = example(folder), {"workspace": folder / "life2-workspace"}
    result = own.run(**options)
    load, part = result.loads["TwrBsMyt"], result.parts["Base weld"]
    variation = analysis.vary(own, "wind.mean", [7, 9], **options)
    yield from (own, own.wind, own.cases[0], own.parts[0], own.parts[0].tube, own.history)
    yield from (result, part, part.history, result.history, result.time_budget, variation)
    yield from (load, load.duration, result.binned["production"], analysis.markov_matrix(load))
    yield analysis.solve(own, "Blade root.scf", **options)
    yield analysis.compare(*variation.results.values())
    yield analysis.load_rose(result, "TwrBsMxt", "TwrBsMyt", 4, step=45)
    yield analysis.moment_table(load, threshold=500)
    yield analysis.check_distributions(load, 500, 4, wind=(9, 13))


def _of_lives():
    inputs = analysis.LifeInputs(**by_hand(), crack_material=LAW)
    life, crack = inputs.fatigue(20), inputs.crack_growth(2, 30, "mm", initiation=True)
    yield from (*by_hand().values(), inputs, life, life.life, life.life.year, life.life.sources[0])
    yield from (inputs.both_sides(), crack, crack.life, crack.life.sources[0], LAW)
    yield from (inputs.operational.intervals[0], inputs.start_stop.intervals[0])
    yield from (analysis.vary_life(life, "mean wind", [6, 8]), analysis.rank_inputs(life))
    yield from (analysis.solve_life(life, "concentration", 20), analysis.failure_risk(life, 0.1, 1))
    yield analysis.compare_lives([inputs], [inputs.material, engine.dnv_curve("D")])


def _of_series():
    flap = files.read_channel(DATA / "rotor.csv", "Flap")
    wind = files.read_channel(
        DATA / "scada.csv", "Wind", where={"Turbine": "T01"}, skip_gaps=True, gaps=-999
    )
    spectrum, axis = (
        engine.amplitude_spectrum(flap.values, 0.05, 64),
        engine.BendingAxis(nps(), [0, 1, 0, -1]),
    )
    yield from (flap, files.open_loads(DATA / "rotor.csv"), analysis.count_channel(flap))
    yield engine.rainflow(np.random.default_rng(1).normal(size=100_000), positions=True)
    yield from (engine.RainflowCounter(), analysis.spectral_density(flap), nps(), axis)
    yield from (analysis.wind_from_records(wind), engine.tabulate_wind(wind.values))
    yield from (engine.synthesize(nps(), 20), analysis.compare_synthesis(flap, spectrum, 20))
    yield from (
        engine.Signal(axis),
        engine.sweep_section(engine.Signal(axis, axis), [0, 90], 10, 4),
    )
    yield engine.azimuth_average(flap.values, np.arange(flap.values.size) * 10)
    yield engine.bin_statistics([4.2, 4.8, 5.5], [10, 14, 20], [4, 5, 6])
    yield engine.spectral_estimates(nps(), 4)


def _of_the_papers():
    design, plan = (
        analysis.fit_coupon_file(DATA / "coupons.csv"),
        analysis.plan_blade_test(BLADE, position=9),
    )
    yield from (design, design.fits[0.1], engine.msu_doe(), engine.msu_doe().curves[0])
    yield from (engine.ShiftedGoodman(500, 350, 10), engine.Goodman(400), engine.awt26_model())
    yield from (BLADE, BLADE.spectra[0], plan, plan.loads["flap"][0], plan.points["flap"])
    yield engine.LongTermSpectrum(
        engine.awt26_model(), engine.Rayleigh(7), 5, 20, rate=2, intervals=9
    )
    yield engine.QuadraticWeibull.from_moments(1, 0.6, 1.5)
    yield engine.SNTable([0, 90], [10, 100], [[1e9, 1e6], [1e8, 1e5]], "range")
    yield engine.GrowthTable([5, 50], [[1e-9, 1e-6], [2e-9, 2e-6]], means=[0, 9])
    yield from (
        engine.ShapeFactor([0, 1], [1, 2]),
        engine.GeometricFactors([0, 90], [1, 2], [2, 1]),
    )
    yield engine.safety_factors(6, 0.1, 0.5, 3)


def everything(folder):
    return [*_of_an_analysis(folder), *_of_lives(), *_of_series(), *_of_the_papers()]
