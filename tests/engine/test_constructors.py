"""Models are called as functions are, and refuse bad values with an InputError."""

import inspect
import math

import pytest

from life2_tui import analysis, engine
from life2_tui.base.errors import is_defect
from life2_tui.base.frozen import Frozen

PUBLIC = [getattr(module, name) for module in (engine, analysis) for name in module.__all__]
MODELS = [own for own in PUBLIC if inspect.isclass(own) and issubclass(own, Frozen)]


def test_a_weibull_is_built_as_a_rayleigh_is():
    assert engine.Weibull(6.3, 2) == engine.Weibull(mean=6.3, shape=2) == engine.Rayleigh(6.3)
    assert engine.Weibull(6.3, 2, "m/s") == engine.Rayleigh(6.3, "m/s")
    assert engine.Weibull(6.3, 1.5).shape == 1.5


def test_classes_and_the_functions_that_build_them_take_the_same_order():
    assert engine.GrowthLaw(1e-11, 3) == engine.Paris(1e-11, 3)
    assert engine.MeanRule(400, 2) == engine.Gerber(400, 2)
    assert engine.ShiftedGoodman(500, 350, 10).strengths == engine.msu_doe(500, 350).strengths
    assert analysis.Load("Flap", 10) == analysis.Load(channel="Flap", slopes=[10])


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.__name__)
def test_the_signature_has_every_field_and_leads_with_those_that_go_by_position(model):
    parameters = inspect.signature(model).parameters
    assert set(parameters) == set(model.model_fields) - {"type"}
    leading = [name for name, own in parameters.items() if own.kind is own.POSITIONAL_OR_KEYWORD]
    assert tuple(leading) == model.by_position


@pytest.mark.parametrize(
    ("build", "message", "in_a_menu_a_defect"),
    [
        (lambda: engine.Weibull(-1), "mean must be greater than 0, not -1", False),
        (lambda: engine.Rayleigh(math.nan), "mean must be a finite number, not nan", False),
        (lambda: engine.Rayleigh(7).replace(shape=99), "shape must be less than or equal", False),
        (lambda: engine.Operation(20, 5), r"cut-out \(5\) must be above cut-in \(20\)", False),
        (lambda: engine.WindTable([0, 5], [1, 2]), "row 2, column 2", False),
        (lambda: engine.Weibull("windy"), "mean must be a number, not 'windy'", True),
        (lambda: engine.Weibull(maen=7), "Weibull has no parameter maen", True),
        (lambda: engine.SNCurve([2, 1], [1, 9]), "SNCurve needs measure", True),
        (lambda: engine.Weibull(7, mean=7), "given its mean twice", True),
        (lambda: engine.Weibull(7, 2, "m/s", 1), "takes mean, shape, unit by position", True),
    ],
)
def test_a_bad_value_is_an_input_error_that_names_it(build, message, in_a_menu_a_defect):
    with pytest.raises(engine.InputError, match=message) as raised:
        build()
    assert is_defect(raised.value) is in_a_menu_a_defect


FIT = engine.fit_coupons([200, 200, 100, 100], [1e3, 4e3, 1e6, 4e6])
TEST = engine.blade_test_loads([40, 55], [10, 20], [3e8, 5e7])
WIND, RUNNING = engine.Rayleigh(7), engine.Operation(3, 25)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: engine.iec_wind(2), "I, II and III"),
        (lambda: engine.dnv_curve(71), "the classes are"),
        (lambda: engine.msu_doe("strong"), "tensile must be a number above 0"),
        (lambda: engine.msu_doe().contour(0), "cycles must be a number above 0"),
        (lambda: WIND.probability(math.nan, 5), "low must be a number"),
        (lambda: engine.rainflow([0, 1]).at_least(math.nan), "threshold must be a number"),
        (lambda: engine.Spectrum([0, 1], 1).padded(2.5), "lines must be a whole number"),
        (lambda: engine.amplitudes_at(engine.awt26_model(), -1), "speed must be a number above 0"),
        (lambda: FIT.stress([1e5, 0]), "cycles must be a number above 0"),
        (lambda: TEST.test_load(ratio=1), "R must be below 1"),
        (lambda: engine.single_point_load({0: TEST}, math.nan, 0), "outboard"),
        (lambda: engine.fatigue_life(WIND, RUNNING, engine.msu_doe()), "S-n material cannot be"),
        (lambda: engine.fatigue_life(RUNNING, engine.msu_doe(), WIND), "wind cannot be"),
    ],
)
def test_so_is_a_bad_argument_of_a_function(call, message):
    with pytest.raises(engine.InputError, match=message):
        call()
