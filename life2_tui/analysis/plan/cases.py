"""The load cases of an analysis as files, each with what it stands for."""

import difflib
import math
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from life2_tui.analysis.signals.signals import Choices
from life2_tui.analysis.spec.analysis_file import as_path
from life2_tui.analysis.spec.keys import KeyFault, at_key
from life2_tui.analysis.spec.model import Counting, LoadCase, Role, Specification, State
from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.base.errors import InputError
from life2_tui.base.values import HOURS_PER_YEAR
from life2_tui.files.loads import leading
from life2_tui.files.names import within
from life2_tui.files.options import NO_OPTIONS
from life2_tui.files.runs import MAX_FILES, FoundRuns, find_runs, run_of
from life2_tui.files.table.named_rows import read_named_rows, sure_values
from life2_tui.files.text import FileError

_WEIGHTS: dict[str, State] = {"hours_per_year": "fixed", "events_per_year": "event"}
_Files = tuple[list[tuple[Path, Role]], Caveats]


class CaseFiles(NamedTuple):
    """`files` by their names from the analysis's folder, and the `choices` of each case."""

    files: dict[Path, Role]
    choices: dict[str, Choices]
    caveats: Caveats


def found_files(names: Iterable[str], folder: Path, skip_bad: bool) -> FoundRuns:
    paths = [as_path(name, folder) for name in names]
    runs = find_runs(paths, folder)
    for path in () if skip_bad else paths:
        if folder / path in runs.paths and not os.path.lexists(folder / path):
            raise FileError(folder / path, "there is no such file")
    return runs


def _by_number(path: Path) -> list[str | int]:
    """A key that puts part2 before part10."""
    pieces = re.split(r"([0-9]+)", str(path).casefold())
    return [int(piece) if place % 2 else piece for place, piece in enumerate(pieces)]


def _as_one_record(paths: Iterable[Path], names: Iterable[str], folder: Path) -> list[Path]:
    """In the order of `names`, and within a folder or a pattern by the numbers in theirs."""
    places: dict[Path, int] = {}
    for name in names:
        for path in sorted(found_files([name], folder, skip_bad=True).paths, key=_by_number):
            places.setdefault(run_of(path), len(places))
    return sorted(paths, key=lambda path: places[run_of(path)])


def _listed_file(name: str, table: Path, folder: Path, skip_bad: bool) -> Path:
    """A name in a table starts in the table's folder, or else in that of the analysis."""
    places = [start / as_path(name, start) for start in dict.fromkeys((table.parent, folder))]
    present = [path for path in places if os.path.isfile(path)]  # noqa: PTH113
    if len(present) == 2 and not present[0].samefile(present[1]):
        raise InputError(f"{name} lies both beside the table and beside the analysis")
    if not present and not skip_bad:
        raise InputError(f"there is no file {name}")
    return leading((present or places)[0])


def _unused_columns(table: Path, headings: Iterable[str]) -> Caveats:
    """A column of remarks is passed over. One that looks meant to be used is refused."""
    unused = [heading for heading in headings if heading not in ("file", *_WEIGHTS)]
    for heading in unused:
        if heading in LoadCase.model_fields and heading != "name":
            raise FileError(table, f'"{heading}" is a key of the case, and no column')
        if near := difflib.get_close_matches(heading, _WEIGHTS, 1, 0.5):
            raise FileError(table, f'there is no column "{heading}"; the nearest is "{near[0]}"')
    text = f"{table.name}: these columns are not used: {', '.join(unused)}."
    return (Caveat.note(text, "unused columns"),) if unused else ()


def _listed(table: Path, case: str, folder: Path, skip_bad: bool) -> _Files:
    read, columns, rows = read_named_rows(table, "file")
    weights = {
        state: sure_values(read, rows, columns[key], gaps=True).tolist()
        for key, state in _WEIGHTS.items()
        if key in columns
    }
    files, caveats = [], [*read.findings.caveats, *_unused_columns(table, columns)]
    if not weights:
        raise FileError(table, f"it needs a column {' or '.join(_WEIGHTS)}")
    lines: dict[Path, int] = {}
    for index, row in enumerate(rows):
        given = {state: column[index] for state, column in weights.items()}
        given = {state: amount for state, amount in given.items() if not math.isnan(amount)}
        given = {state: amount for state, amount in given.items() if amount} or given
        try:
            if not given or (len(given) > 1 and any(given.values())):
                raise InputError(f"a row has either {' or '.join(_WEIGHTS)}")
            state, amount = next(iter(given.items()))
            if amount < 0 or (state == "fixed" and amount > HOURS_PER_YEAR):
                raise InputError(f"a year cannot have {amount:g} of them")
            if not (name := row.cell(columns["file"])):
                raise InputError("it names no file")
            path = _listed_file(name, table, folder, skip_bad)
            if (earlier := lines.setdefault(run_of(path), row.line)) != row.line:
                raise InputError(f"{name} is in line {earlier} too. Give it one row, or a copy")
        except InputError as error:
            raise FileError(table, str(error), row.line) from None
        files.append((path, Role(state, case, per_year=amount, listed=True)))
        if not amount:
            caveats.append(Caveat.warning(f"{table.name} gives {name} no weight.", "weight of 0"))
    return files, tuple(caveats)


def _role(spec: Specification, case: LoadCase, name: str) -> Role:
    if case.hours_per_year is not None:
        return Role("fixed", name, per_year=case.hours_per_year)
    if case.events_per_year is not None:
        return Role("event", name, per_year=case.events_per_year)
    if case.share is None:
        return Role(case.state, name)
    total = sum(other.share or 0 for other in spec.cases if other.state == case.state)
    return Role(case.state, name, case.share / total)


def _choices(spec: Specification, case: LoadCase) -> Choices:
    keys = spec.counting.model_dump(exclude_none=True)
    keys |= case.model_dump(include=set(Counting.model_fields), exclude_none=True)
    if keys.get("start", -math.inf) >= keys.get("end", math.inf):
        raise InputError(f"the start of {keys['start']:g} s is not before the end")
    is_joined = case.join_files or bool(spec.history and spec.history.join_files and case.by_wind)
    if is_joined and keys.get("residue", "half") != "half":
        raise InputError(f'join_files needs the residue rule "half", not "{keys["residue"]}"')
    reading = NO_OPTIONS.adding(**spec.reading | case.reading)
    return Choices(**keys, reading=reading, keep_residues=is_joined)


def _window_caveats(spec: Specification, choices: dict[str, Choices]) -> Iterator[Caveat]:
    cases = dict(zip(spec.case_names, spec.cases, strict=True))
    events = [name for name, case in cases.items() if case.events_per_year is not None]
    is_cut = choices[spec.case_names[0]].is_cut
    if is_cut and any(not choices[name].is_cut for name in events):
        text = "The event files are counted whole, without the start and the end."
        yield Caveat.note(text, "event window")
    for name in events:
        if spec.counting.start and cases[name].start is None:
            text = (
                f'The start of {spec.counting.start:g} s also cuts the events of "{name}". Give '
                "that case its own start if they begin earlier."
            )
            yield Caveat.note(text, "event window")


def _of_case(spec: Specification, case: LoadCase, name: str, skip_bad: bool) -> _Files:
    folder = spec.folder
    if case.table:
        with at_key("table"):
            return _listed(folder / as_path(case.table, folder), name, folder, skip_bad)
    with at_key("files"):
        paths, caveats = found_files(case.files or (), folder, skip_bad)
    if case.join_files:
        paths = _as_one_record(paths, case.files or (), folder)
    if case.exclude:
        with at_key("exclude"):
            excluded = set(map(run_of, found_files(case.exclude, folder, skip_bad).paths))
            if not (paths := [path for path in paths if run_of(path) not in excluded]):
                raise InputError("it leaves the case no file")
    role = _role(spec, case, name)
    return [(path, role) for path in paths], caveats


def case_files(spec: Specification, skip_bad: bool) -> CaseFiles:
    """Find the files of every case. With `skip_bad`, one that is missing is left to the count."""
    files, choices, caveats, folder = {}, {}, list[Caveat](), spec.folder
    taken: dict[Path, str] = {}
    for number, (name, case) in enumerate(zip(spec.case_names, spec.cases, strict=True)):
        with at_key("case", number):
            choices[name] = _choices(spec, case)
            roles, of_case = _of_case(spec, case, name, skip_bad)
            caveats += of_case
            for path, role in roles:
                shown = within(path, folder)
                if len(spec.cases) > 1 and (first := taken.setdefault(run_of(path), name)) != name:
                    cause = f'{shown} is in the case "{first}" too, and would count twice'
                    raise KeyFault(("table" if case.table else "files",), cause)
                files[shown] = role
            if len(files) > MAX_FILES:
                raise InputError(f"an analysis has at most {MAX_FILES:,} files")
    return CaseFiles(files, choices, (*_window_caveats(spec, choices), *caveats))
