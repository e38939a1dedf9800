"""Models are called as functions are, and refuse bad values with an InputError."""

import inspect
import math

import pytest

from life2_tui import analysis, engine
from life2_tui.engine.errors import is_defect
from life2_tui.engine.frozen import Frozen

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
