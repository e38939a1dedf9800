"""An analysis checked against its files and made into a job. Nothing has been counted yet."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from life2_tui.analysis.plan.cases import case_files
from life2_tui.analysis.plan.channels import Channels, find_channels
from life2_tui.analysis.plan.library import Library
from life2_tui.analysis.plan.parts import PartInputs, ReadyPart
from life2_tui.analysis.plan.records import Records, history_files, read_records
from life2_tui.analysis.signals.series import check_units
from life2_tui.analysis.spec.analysis_file import AnalysisFile
from life2_tui.analysis.spec.keys import Key, at_key
from life2_tui.analysis.spec.model import Load, Specification, load_name
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.engine import campaign
from life2_tui.engine.climate.wind import Wind
from life2_tui.engine.signals.load_duration import revolutions_per_second
from life2_tui.files.loads import file_parts
from life2_tui.files.names import within
from life2_tui.jobs.campaign import CampaignJob
from life2_tui.jobs.count_cache import CountCache
from life2_tui.jobs.file_counts import Counting
from life2_tui.jobs.task import Control
from life2_tui.workspace.workspace import Workspace


@dataclass(frozen=True)
class Plan:
    """`tables` are the input files other than load files. `cycles` has those of each load.

    `records` are those of the `history_files`, which are named from the analysis's folder. It was
    `made` at that time, in nanoseconds since 1970.
    """

    spec: AnalysisFile
    job: CampaignJob
    wind: Wind
    parts: list[ReadyPart]
    cycles: tuple[float, ...]
    tables: list[Path]
    caveats: Caveats
    records: Records | None
    history_files: list[Path]
    made: int

    @property
    def inputs(self) -> list[Path]:
        """Every file that the analysis names."""
        return [*self.tables, *(self.spec.folder / path for path in self.job.files)]

    def part_named(self, name: str) -> str:
        """The name of a part as the analysis spells it."""
        names = [part.name for part in self.spec.parts]
        alike = [own for own in names if own.casefold() == name.casefold()]
        if name not in names and len(alike) != 1:
            raise InputError(f'there is no part "{name}"; it has {", ".join(names) or "none"}')
        return name if name in names else alike[0]

    def only(self, name: str) -> Self:
        """For one part alone. The same channels are read, so the same samples are skipped."""
        parts = [ready for ready in self.parts if ready.part.name == name]
        counting = self.job.counting.replace(loads=(), parts=[parts[0].points])
        return replace(self, job=replace(self.job, counting=counting), parts=parts, cycles=())


def _counted_load(number: int, load: Load, units: Mapping[str, str]) -> campaign.Load:
    speed = None
    if load.speed and load.speed in units:
        with at_key("load", number, "speed"):
            speed = load.speed, revolutions_per_second(load.speed, units[load.speed])
    return campaign.Load(
        name=load_name(load),
        terms=load.terms,
        slopes=load.slopes,
        ultimate=load.ultimate,
        fixed_mean=load.fixed_mean,
        duration_step=load.duration_step,
        speed=speed,
    )


def _used_channels(spec: Specification, parts: list[PartInputs]) -> dict[str, Key]:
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


def make_plan(
    spec: AnalysisFile,
    workspace: Workspace,
    cache: CountCache | None,
    skip_bad: bool,
    control: Control,
) -> Plan:
    """Refuse all that can be seen to be wrong without counting, as a KeyFault.

    Parameters
    ----------
    spec : the analysis.
    workspace : has the library.
    cache : keeps what each file gives.
    skip_bad : whether a file that is missing may be left out later.
    control : takes the progress of reading a history, and can cancel it.
    """
    made, library, inputs = time.time_ns(), Library(workspace, spec.folder), []
    wind_unit, cases = library.wind_unit(spec.wind), case_files(spec, skip_bad)
    for number, part in enumerate(spec.parts):
        with at_key("part", number):
            inputs.append(PartInputs.read(part, library))
    used = _used_channels(spec, inputs)
    channels, parts = find_channels(spec, cases, used, wind_unit, cache), []
    caveats = list(cases.caveats)
    if channels is None:  # the count will say of each file why it cannot be opened
        channels = Channels(tuple(used), (), {}, (), {})
    else:
        for number, load in enumerate(spec.loads):
            with at_key("load", number, "channels"):
                caveats += check_units(load.terms, channels.units)
        for number, own in enumerate(inputs):
            with at_key("part", number):
                parts.append(own.ready(channels.units))
        if spec.wind.channel is None and any(case.by_wind for case in spec.cases):
            text = f"The files are sorted by the mean of {channels.wind[0]}."
            caveats.append(Caveat.note(text, "wind channel"))
    counting = Counting(
        loads=[_counted_load(*numbered, channels.units) for numbered in enumerate(spec.loads)],
        parts=[ready.points for ready in parts],
        **channels._asdict(),
    )
    tables = [*cases.tables, *(path for own in inputs for path in own.tables), *library.files]
    records, paths = None, list[Path]()
    if spec.history:
        wind_unit = counting.units[counting.wind[0]] if counting.wind else wind_unit
        with at_key("history"):
            paths, said = history_files(spec.history, spec.folder)
            records = read_records(spec.history, paths, wind_unit, cache, control)
        caveats += said
        tables += [part for path in paths for part in file_parts(path)]
    return Plan(
        spec,
        CampaignJob(spec.folder, cases.files, counting, cases.choices, cache),
        library.wind(spec.wind, records),
        parts,
        tuple(load.equivalent_cycles for load in spec.loads),
        list(dict.fromkeys(tables)),
        merged(caveats),
        records,
        [within(path, spec.folder) for path in paths],
        made,
    )
