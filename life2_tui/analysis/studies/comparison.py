"""Analyses beside a baseline: the ratios of their equivalent loads and of their damage."""

from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.analysis.spec.analysis_file import AnalysisFile
from life2_tui.analysis.spec.model import Load
from life2_tui.base.caveats import Caveat, Caveats, by_place, merged
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import as_columns, summary
from life2_tui.base.text import digits
from life2_tui.base.units import known_factor
from life2_tui.base.values import Columns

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
    keys, by_owner = moved.model_dump(mode="json", by_alias=True), _Inputs()
    names_by_kind = {
        "case": [case.name or str(number) for number, case in enumerate(analysis.cases, 1)],
        "load": analysis.load_names,
        "part": [part.name for part in analysis.parts],
    }
    for kind, names in names_by_kind.items():
        for name, table in zip(names, keys.pop(kind), strict=True):
            by_owner[f"{kind} {name}: "] = dict(_flattened(table | {"name": None}))
        keys[f"{kind}s"] = sorted(names)
    return {"": dict(_flattened(keys)), **by_owner}


def differing_inputs(analyses: Sequence[AnalysisFile]) -> dict[str, list[str]]:
    """For each key that is not the same in all, its value in each, or "" where it is not given.

    A case, a load or a part that only one analysis has shows in the list of their names alone.
    """
    each, differing = [_inputs(analysis, analyses[0].folder) for analysis in analyses], {}
    for owner in dict.fromkeys(chain(*each)):
        tables = [inputs[owner] for inputs in each if owner in inputs]
        for key in dict.fromkeys(chain(*tables)):
            if len({table.get(key, "") for table in tables}) > 1:
                differing[owner + key] = [inputs.get(owner, {}).get(key, "") for inputs in each]
    return differing


class Compared(NamedTuple):
    """The equivalent range of a load at a `slope`, or with no slope the damage of a part.

    `values` has one for each analysis, the baseline first. It is None where one lacks it.
    """

    name: str
    slope: float | None
    unit: str
    values: tuple[float | None, ...]

    @property
    def label(self) -> str:
        return f"{self.name}, damage" if self.slope is None else f"{self.name}, m = {self.slope:g}"

    @property
    def ratios(self) -> tuple[float | None, ...]:
        """Of each other analysis to the baseline. None where that is 0."""
        base, *others = self.values
        return tuple(None if value is None or not base else value / base for value in others)


class Comparison(NamedTuple):
    """Analyses beside a baseline. `compare` gives it.

    Attributes
    ----------
    names, results : of the analyses, the baseline first.
    rows : one for each part, and then for each load and slope. Each has its `name`, `slope` and
        `unit`, its `values` in all analyses, and the `ratios` of the others to the baseline.
    caveats : those of all results, and of what makes them hard to compare.

    Methods
    -------
    to_dict
    """

    names: list[str]
    rows: list[Compared]
    caveats: Caveats
    results: tuple[AnalysisResult, ...]

    def __repr__(self) -> str:
        each = []
        for row in self.rows:
            if ratios := [digits(ratio) for ratio in row.ratios if ratio is not None]:
                each.append(f"{row.label} × {' and '.join(ratios)}")
        return summary(self, "; ".join(each) or "no ratios", self.caveats)

    def to_dict(self) -> Columns:
        """A row for each part or load and each `analysis`, with its `value` and its `ratio`.

        The value is the damage of a part, or the equivalent range of a load at its `slope`.
        """
        rows: list[dict[str, object]] = []
        for row in self.rows:
            lead = {"name": row.name, "slope": row.slope}
            for name, value, ratio in zip(self.names, row.values, (1.0, *row.ratios), strict=True):
                rows.append({**lead, "analysis": name, "value": value, "ratio": ratio})
        return as_columns(rows)


def _names(results: Sequence[AnalysisResult]) -> list[str]:
    paths = [(result.analysis.source, result.title) for result in results]
    stems = [path.stem if path else title for path, title in paths]
    for names in (stems, [str(path or title) for path, title in paths]):
        if len(set(names)) == len(names):
            return names
    return [f"{name} ({number})" for number, name in enumerate(stems, 1)]


def _range(base: AnalysisResult, other: AnalysisResult, name: str, slope: float) -> float | None:
    """In the baseline's unit, and for its number of equivalent cycles."""
    wanted, load = base.loads[name], other.loads.get(name)
    if load is None or slope not in load.equivalents:
        return None
    if (factor := known_factor(load.unit, wanted.unit)) is None:
        return None
    return float(
        load.equivalent_range(slope) * factor * (load.cycles / wanted.cycles) ** (1 / slope)
    )


def _channel_units(result: AnalysisResult, load: Load) -> str:
    units = result.plan.channels.units
    return ", ".join(sorted({units[name] or "no unit" for name, _ in load.terms}))


def _differences(base: AnalysisResult, other: AnalysisResult) -> Iterator[Caveat]:
    years, its_years = base.analysis.design_life, other.analysis.design_life
    if its_years != years:
        text = (
            f"Its design life is {its_years:g} years, not {years:g}, and the ratios include that."
        )
        yield Caveat.warning(text, "other life")
    ours = dict(zip(base.loads, base.analysis.loads, strict=True))
    for name, load in zip(other.loads, other.analysis.loads, strict=True):
        if (wanted := ours.get(name)) is None:
            continue
        if load.equivalent_cycles != wanted.equivalent_cycles:
            text = f"{name} was converted to the baseline's {wanted.equivalent_cycles:g} cycles."
            yield Caveat.note(text, "converted")
        if (load.ultimate, load.fixed_mean) != (wanted.ultimate, wanted.fixed_mean):
            text = f"{name} has another Goodman correction than in the baseline."
            yield Caveat.warning(text, "goodman")
        elif load.ultimate:
            yield Caveat.note(f"The ranges of {name} have a Goodman correction.", "corrected")
        if not (other.loads[name].unit and base.loads[name].unit):
            its, theirs = _channel_units(other, load), _channel_units(base, wanted)
            if its != theirs:
                text = (
                    f"{name} was not converted. Its channels have {its}, the baseline's {theirs}."
                )
                yield Caveat.warning(text, "no unit")
    for name in (*other.parts, *other.loads):
        if name not in {*base.parts, *base.loads}:
            yield Caveat.note(f"{name} is not in the baseline, and is left out.", "not compared")


def compare(base: AnalysisResult, *others: AnalysisResult, names: Sequence[str] = ()) -> Comparison:
    """The damage of each part and the equivalent range of each load, as ratios to a baseline.

    Parts are matched by name, and loads by name and slope. Each load is converted to the baseline's
    unit and equivalent cycles.

    Parameters
    ----------
    base : the `AnalysisResult` of the baseline.
    *others : the results to set beside it.
    names : one for each result, the baseline first. By default those of their files.

    Returns
    -------
    A `Comparison`.
    """
    for odd in (given for given in (base, *others) if not isinstance(given, AnalysisResult)):
        raise InputError(f"a comparison takes results of Analysis.run, not {type(odd).__name__}")
    if not others:
        raise InputError("a comparison needs an analysis besides the baseline")
    results, rows = (base, *others), []
    for name in base.parts:
        damages = tuple(r.parts[name].damage if name in r.parts else None for r in results)
        rows.append(Compared(name, None, "", damages))
    for name, load in base.loads.items():
        for slope in load.equivalents:
            ranges = tuple(_range(base, result, name, slope) for result in results)
            rows.append(Compared(name, slope, load.unit, ranges))
    if names and not len(set(names)) == len(names) == len(results):
        raise InputError(f"the {len(results)} results need as many different names")
    names, caveats = list(names) or _names(results), []
    for number, other in enumerate(others, 1):
        lacking = [row.label for row in rows if row.values[number] is None]
        if len(lacking) == len(rows):
            raise InputError(f"{names[number]} has no part and no load in common with {names[0]}")
        texts = (f"It has nothing to set beside {label}." for label in lacking)
        missing = (Caveat.note(text, "not compared") for text in texts)
        caveats += [caveat.at(names[number]) for caveat in (*_differences(base, other), *missing)]
    of_results = by_place({name: r.caveats for name, r in zip(names, results, strict=True)})
    return Comparison(names, rows, merged(caveats, of_results), results)
