"""Writes docs/reference/ from the docstrings: `uv run python -m docs.make_reference`."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

from life2_tui import analysis, engine, files, scripting

FOLDER = Path(__file__).with_name("reference")
MODULES = (engine, files, analysis, scripting)
SHARED_METHODS = ("replace", "converted", "with_caveats")
LISTS = ("Parameters", "Attributes", "Raises")
_LEAD = """\
This page is made from the docstrings, which `help()` shows too. [Python](../python.md) is the
guide to it. The examples assume `from life2_tui import analysis, engine, files, scripting`,
`import numpy as np` and `from pathlib import Path`."""


def sections(thing: object) -> dict[str, str]:
    """The text of a docstring under its headings. That before the first is under ""."""
    lead, *rest = re.split(r"(?m)^(\w+)\n-{3,}\n", inspect.getdoc(thing) or "")
    named = zip(rest[::2], rest[1::2], strict=True)
    return {heading: text.strip("\n") for heading, text in [("", lead), *named]}


def entries(text: str) -> list[tuple[list[str], str]]:
    """The names and the text of each entry of a list such as "Parameters"."""
    found = re.findall(r"(?m)^(\S[^:\n]*) : (.*(?:\n .*)*)", text)
    return [(names.split(", "), explanation) for names, explanation in found]


def methods(cls: type) -> list[str]:
    return re.findall(r"\w+", sections(cls).get("Methods", ""))


def parameters(thing: Any) -> list[inspect.Parameter]:
    return [own for own in inspect.signature(thing).parameters.values() if own.name != "self"]


def _signature(name: str, thing: Any) -> str:
    bare = [own.replace(annotation=own.empty) for own in parameters(thing)]
    text = name + str(inspect.Signature(bare, __validate_parameters__=False))
    text = text.replace("PosixPath", "Path").replace("WindowsPath", "Path")
    text = re.sub(r"array\(\[\].*?\)", "None", text)
    return f"```python\n{textwrap.fill(text, 96, subsequent_indent='    ')}\n```"


def _escaped(text: str) -> str:
    """One line in which only code is marked up."""
    pieces = " ".join(text.split()).split("`")
    pieces[::2] = [re.sub(r"([*_<\[])", r"\\\1", piece) for piece in pieces[::2]]
    return "`".join(pieces)


def _bullets(text: str, indent: str = "") -> Iterator[str]:
    for names, explanation in entries(text):
        lead, *options = re.split(r"\n(?=    [\w, ]+ : )", explanation, maxsplit=1)
        yield f"{indent}- {', '.join(f'`{name}`' for name in names)}: {_escaped(lead)}"
        for nested in options:
            yield from _bullets(textwrap.dedent(nested), "  ")


def _body(thing: object) -> Iterator[str]:
    for heading, text in sections(thing).items():
        paragraphs = text.split("\n\n")
        if heading in LISTS:
            yield f"{heading}:\n\n" + "\n".join(_bullets(text))
        elif heading == "Examples":
            for own in paragraphs:
                yield f"```pycon\n{own}\n```" if own.startswith(">>>") else _escaped(own)
        elif heading != "Methods":
            lead = {"": "", "Returns": "Returns: ", "References": "Source: "}[heading]
            yield lead + "\n\n".join(map(_escaped, paragraphs))


def _method(cls: type, name: str, title: str) -> Iterator[str]:
    method = getattr(cls, name)
    yield f"#### {title}()"
    if parameters(method):
        yield _signature(name, method)
    yield from _body(method)


def _entry(name: str, thing: Any, seen: dict[object, str]) -> Iterator[str]:
    yield f"### {name}"
    if not inspect.isclass(thing) or "Parameters" in sections(thing):
        yield _signature(name, thing)
    yield from _body(thing)
    links, own = [], list[str]()
    for method in methods(thing) if inspect.isclass(thing) else ():
        title = f"{name}.{method}"
        first = seen.setdefault(inspect.getattr_static(thing, method), title)
        links.append(f"[`{method}`](#{first.replace('.', '').lower()})")
        if first == title:
            own += _method(thing, method, title)
    if links:
        yield f"Methods: {', '.join(links)}."
    yield from own


def page(module: ModuleType) -> str:
    names, seen = sorted(module.__all__, key=str.casefold), dict[object, str]()
    blocks = [f"# `{module.__name__}`", _LEAD]
    leads = {name: _escaped(getattr(module, name).__doc__.splitlines()[0]) for name in names}
    rows = (f"| [`{name}`](#{name.lower()}) | {lead} |" for name, lead in leads.items())
    blocks.append("\n".join(["| Name | What it is |", "| --- | --- |", *rows]))
    if module is engine:
        blocks += ["## Methods of every data set", "Data sets are immutable. These give a copy."]
        for name in SHARED_METHODS:
            blocks += _method(engine.Weibull, name, name)
    blocks.append("## Functions and classes")
    for name in names:
        blocks += _entry(name, getattr(module, name), seen)
    return "\n\n".join(blocks) + "\n"


def path_of(module: ModuleType) -> Path:
    return FOLDER / f"{module.__name__.rpartition('.')[2]}.md"


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for own in MODULES:
        path_of(own).write_text(page(own), encoding="utf-8")
