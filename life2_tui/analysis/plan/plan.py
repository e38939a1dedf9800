"""An analysis set against its files and the library. Nothing has been counted yet."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from life2_tui.analysis.plan.cases import case_files
from life2_tui.analysis.plan.channels import find_channels
from life2_tui.analysis.plan.checks import Check, LoadCheck
from life2_tui.analysis.plan.library import Library
from life2_tui.analysis.plan.parts import PartInputs, PlannedPart
from life2_tui.analysis.plan.records import Records, history_files, read_records
from life2_tui.analysis.signals.series import check_units
from life2_tui.analysis.signals.signals import Channels, Choices
from life2_tui.analysis.spec.analysis_file import AnalysisFile, as_path
from life2_tui.analysis.spec.keys import Key, at_key
from life2_tui.analysis.spec.model import History, Load, Role, Specification, load_name
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError, passing_over_bad_input
from life2_tui.engine.climate.wind import Wind
from life2_tui.engine.signals.load_duration import revolutions_per_second
from life2_tui.files.checksums import Fingerprint, file_stamp
from life2_tui.files.loads import file_parts
from life2_tui.files.names import within
from life2_tui.jobs.task import Control
from life2_tui.workspace.cache import Cache
from life2_tui.workspace.workspace import Workspace

T = TypeVar("T")
_Steps = dict[Key, tuple[object, Any]]  # what each step of a plan was given, and what it made


@dataclass(frozen=True, eq=False)
class Plan:
    """`files` are the load files by their names from the analysis's folder, with their roles.

    `choices` has those of each case, and `records` those of the `history_files`. The `fingerprints`
    of all other input files and the digest of the `library` were taken before these were read.
    """

    spec: AnalysisFile
    folder: Path  # it and the workspace are absolute, since a script may change its directory
    files: Mapping[Path, Role]
    choices: Mapping[str, Choices]
    channels: Channels
    loads: list[LoadCheck]
    parts: list[PlannedPart]
    wind: Wind
    records: Records | None
    history_files: list[Path]
    caveats: Caveats
    fingerprints: dict[Path, Fingerprint]
    library: str
    workspace: Workspace
    listings: dict[Path, str]  # the stamp of each folder of its files
    cache: Cache | None
    steps: _Steps

    @property
    def checks(self) -> list[Check]:
        return [*self.loads, *(part.check for part in self.parts)]

    @property
    def inputs(self) -> list[Path]:
        """Every file that the analysis names."""
        return [*self.fingerprints, *(self.spec.folder / path for path in self.files)]

    @property
    def usual_choices(self) -> Choices:
        """Those of its first case."""
        return next(iter(self.choices.values()))

    def reads_as(self, other: "Plan") -> bool:
        """Whether it has the same signals of the same files."""
        mine, theirs = ((plan.files, plan.choices, plan.channels) for plan in (self, other))
        return mine == theirs

    def part_named(self, name: str) -> str:
        """The name of a part as the analysis spells it."""
        names = [part.name for part in self.spec.parts]
        alike = [spelled for spelled in names if spelled.casefold() == name.casefold()]
        if name not in names and len(alike) != 1:
            raise InputError(f'there is no part "{name}"; it has {", ".join(names) or "none"}')
        return name if name in names else alike[0]


def _load_check(load: Load, units: Mapping[str, str]) -> LoadCheck:
    speed = None
    if load.speed and load.speed in units:
        with at_key("speed"):
            speed = load.speed, revolutions_per_second(load.speed, units[load.speed])
    channels, factors = zip(*load.terms, strict=True)
    return LoadCheck(
        name=load_name(load),
        channels=channels,
        factors=np.array([factors], dtype=np.float64),
        slopes=load.slopes,
        ultimate=load.ultimate,
        fixed_mean=load.fixed_mean,
        duration_step=load.duration_step,
        speed=speed,
    )


def _used_channels(spec: Specification, parts: Sequence[PartInputs]) -> dict[str, Key]:
    """Each with the key that first names it."""
    used: dict[str, Key] = {}
    for number, load in enumerate(spec.loads):
        for name, _ in load.terms:
            used.setdefault(name, ("load", number, "channel" if load.channel else "channels"))
        if load.speed:
            used.setdefault(load.speed, ("load", number, "speed"))
    for number, part in enumerate(parts):
        for name, key in part.channels.items():
            used.setdefault(name, ("part", number, *key))
    return used


def _listings(folder: Path, names: Iterable[Path]) -> dict[Path, str]:
    parents = (folder / parent for parent in {name.parent for name in names})
    return {parent: file_stamp(parent) for parent in parents if parent.is_dir()}


@dataclass
class Planner:
    """Makes one plan, and refuses all that can be seen to be wrong without counting.

    With `skip_bad`, a file that is missing is left to the count. `control` takes the progress of
    reading a history. Of an `earlier` plan it takes every step whose inputs are still the same.
    """

    workspace: Workspace
    cache: Cache | None
    skip_bad: bool
    control: Control
    earlier: Plan | None = None
    _steps: _Steps = field(default_factory=dict)
    _fingerprints: dict[Path, Fingerprint] = field(default_factory=dict)

    def _step(self, key: Key, inputs: object, work: Callable[..., T], *arguments: Any) -> T:
        step = self.earlier.steps.get(key) if self.earlier else None
        if step is None or (step[0] is not inputs and step[0] != inputs):
            step = inputs, work(*arguments)
        self._steps[key] = step
        made: T = step[1]
        return made

    def _hash(self, *paths: Path) -> None:
        """A fault of one is left to its reader, which names the key."""
        for path in paths:
            with passing_over_bad_input():
                self._fingerprints.setdefault(path, Fingerprint.of(path))

    def _hash_tables(self, spec: AnalysisFile, library: Library) -> str:
        """Those that the keys of `spec` name. Returns the digest of the library."""
        with passing_over_bad_input():
            for _, kind, names in spec.paths():
                if kind != "files":
                    self._hash(spec.folder / as_path(names[0], spec.folder))
            return library.digest(spec)
        return ""

    def _history(self, history: History, folder: Path, unit: str) -> tuple[Any, ...]:
        with at_key("history"):
            paths, caveats = history_files(history, folder)
            for path in paths:
                self._hash(*file_parts(path))
            records = read_records(history, paths, unit, self.cache, self.control)
        return records, [within(path, folder) for path in paths], caveats

    def plan(self, spec: AnalysisFile) -> Plan:
        """A fault of the analysis is raised as a KeyFault."""
        library, earlier = Library(self.workspace, spec.folder, self._fingerprints), self.earlier
        if earlier:  # its inputs may be used again, so their age is that of this plan too
            digest = earlier.library
            self._fingerprints |= earlier.fingerprints
        else:
            digest = self._hash_tables(spec, library)
        if earlier and earlier.spec.wind.library != spec.wind.library:
            digest = library.digest(spec)
        wind_unit = library.wind_unit(spec.wind)
        of_cases = spec.cases, spec.counting, spec.reading, spec.history
        cases = self._step(("cases",), of_cases, case_files, spec, self.skip_bad)
        inputs, loads, parts, caveats = [], [], [], list(cases.caveats)
        for number, part in enumerate(spec.parts):
            with at_key("part", number):
                inputs.append(self._step(("inputs", number), part, PartInputs.read, part, library))
        used = _used_channels(spec, inputs)
        of_channels = cases, used, wind_unit, spec.wind.channel, spec.units
        surveyed = self._step(
            ("channels",), of_channels, find_channels, spec, cases, used, wind_unit, self.cache
        )
        # If no file can be opened, the count will say of each why not.
        channels = surveyed or Channels(tuple(used))
        units = channels.units
        for number, load in enumerate(spec.loads):
            with at_key("load", number, "channels"):
                caveats += check_units(load.terms, units) if surveyed else ()
            with at_key("load", number):
                loads.append(self._step(("load", number), (load, units), _load_check, load, units))
        for number, read in enumerate(inputs if surveyed else ()):
            with at_key("part", number):
                parts.append(self._step(("part", number), (read, units), read.planned, units))
        if surveyed and spec.wind.channel is None and any(case.by_wind for case in spec.cases):
            text = f"The files are sorted by the mean of {channels.wind[0]}."
            caveats.append(Caveat.note(text, "wind channel"))
        checks = [*loads, *(part.check for part in parts)]
        loading = set().union(*(check.channels for check in checks)) - set(channels.wind)
        channels = channels._replace(loading=tuple(name for name in used if name in loading))
        records, record_files = None, []
        if spec.history:
            unit = units[channels.wind[0]] if channels.wind else wind_unit
            of_history = spec.history, spec.folder, unit
            records, record_files, of_files = self._step(
                ("history",), of_history, self._history, *of_history
            )
            caveats += of_files
        folder, names = spec.folder.absolute(), chain(cases.files, record_files)
        return Plan(
            spec=spec,
            folder=folder,
            files=cases.files,
            choices=cases.choices,
            channels=channels,
            loads=loads,
            parts=parts,
            wind=library.wind(spec.wind, records),
            records=records,
            history_files=record_files,
            caveats=merged(caveats),
            fingerprints=self._fingerprints,
            library=digest,
            workspace=Workspace(self.workspace.root.absolute()),
            listings=self._step(("listings",), (cases, record_files), _listings, folder, names),
            cache=self.cache,
            steps=self._steps,
        )
