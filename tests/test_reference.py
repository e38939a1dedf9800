"""Every public name is explained, its examples run, and the reference is up to date."""

import doctest
import inspect
import re
from pathlib import Path

import numpy as np
import pytest

from docs import make_reference as reference
from life2_tui import analysis, engine, files, scripting

PUBLIC = {name: getattr(module, name) for module in reference.MODULES for name in module.__all__}
METHODS = {
    f"{name}.{method}": getattr(thing, method)
    for name, thing in PUBLIC.items()
    if inspect.isclass(thing)
    for method in reference.methods(thing)
} | {name: getattr(engine.Weibull, name) for name in reference.SHARED_METHODS}


def explained(thing, heading):
    listed = reference.entries(reference.sections(thing).get(heading, ""))
    return {name.lstrip("*") for names, _ in listed for name in names}


def lacks(name, thing):
    found = reference.sections(thing)
    if not found[""].strip().endswith((".", "ψ")):
        yield "a sentence that says what it is for"
    if inspect.isclass(thing) and "Parameters" not in found:
        if "Attributes" not in found and not issubclass(thing, Exception):
            yield "its parameters or its attributes"
        return
    given = {own.name for own in reference.parameters(thing)}
    yield from (f"the parameter {own}" for own in given ^ explained(thing, "Parameters"))
    gives = inspect.isfunction(thing) and thing.__annotations__["return"] is not None
    if name in PUBLIC and gives and "Returns" not in found:
        yield "its result"


def test_every_docstring_explains_each_parameter_and_the_result():
    found = {name: list(lacks(name, thing)) for name, thing in (PUBLIC | METHODS).items()}
    assert {name: own for name, own in found.items() if own} == {}


def test_the_attributes_that_are_listed_exist():
    for name, thing in PUBLIC.items():
        if inspect.isclass(thing) and (listed := explained(thing, "Attributes")):
            fields = (inspect.get_annotations(own) for own in thing.__mro__)
            assigned = re.findall(r"self\.(\w+)", inspect.getsource(thing))
            assert listed <= {*dir(thing), *assigned, *(key for own in fields for key in own)}, name


@pytest.mark.parametrize("module", reference.MODULES, ids=lambda module: module.__name__)
def test_the_examples(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"np": np, "Path": Path}
    names |= {"analysis": analysis, "engine": engine, "files": files, "scripting": scripting}
    runner, said = doctest.DocTestRunner(), []
    for name in module.__all__:
        text = inspect.cleandoc(PUBLIC[name].__doc__)
        test = doctest.DocTestParser().get_doctest(text, dict(names), name, name, 0)
        runner.run(test, out=said.append)
    assert ("".join(said), runner.tries > 0) == ("", True)


@pytest.mark.parametrize("module", reference.MODULES, ids=lambda module: module.__name__)
def test_the_reference_is_that_of_the_docstrings(module):
    written = reference.path_of(module).read_text(encoding="utf-8")
    assert written == reference.page(module), "run python -m docs.make_reference"
