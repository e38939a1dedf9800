"""The inputs in which analyses differ."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from life2_tui.analysis.check.analysis_file import AnalysisFile
from life2_tui.analysis.check.model import load_name, told_apart

_NOT_INPUTS = ("title", "format", "caveats")

_Inputs = dict[str, dict[str, str]]  # by the name of a case, a load or a part, and then by key


def _text(value: Any) -> str:
    if isinstance(value, list):
        return "; ".join(map(_text, value))
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _flattened(table: dict[str, Any], before: str = "") -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{before}{key}.")
        elif value is not None and key not in _NOT_INPUTS:
            yield before + key, _text(value)


def _inputs(analysis: AnalysisFile, folder: Path) -> _Inputs:
    """With paths as seen from `folder`, since two folders often have files of the same name."""
    moved = analysis.from_text(analysis.text_in(folder), folder)
    keys, found = moved.model_dump(mode="json", by_alias=True), _Inputs()
    names_by_kind = {
        "case": [case.name or str(number) for number, case in enumerate(analysis.cases, 1)],
        "load": told_apart(map(load_name, analysis.loads)),
        "part": [part.name for part in analysis.parts],
    }
    for kind, names in names_by_kind.items():
        for name, table in zip(names, keys.pop(kind), strict=True):
            found[f"{kind} {name}: "] = dict(_flattened(table | {"name": None}))
        keys[f"{kind}s"] = sorted(names)
    return {"": dict(_flattened(keys)), **found}


def differing_inputs(analyses: Sequence[AnalysisFile]) -> dict[str, list[str]]:
    """For each key that is not the same in all, its value in each, or "" where it is not given.

    A case, a load or a part that only one analysis has shows in the list of their names alone.
    """
    each, found = [_inputs(own, analyses[0].folder) for own in analyses], {}
    for owner in dict.fromkeys(owner for inputs in each for owner in inputs):
        tables = [inputs[owner] for inputs in each if owner in inputs]
        for key in dict.fromkeys(key for table in tables for key in table):
            if len({table.get(key, "") for table in tables}) > 1:
                found[owner + key] = [inputs.get(owner, {}).get(key, "") for inputs in each]
    return found
