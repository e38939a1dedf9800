"""Choosing a series: its file, its channels, its start and end, and its way to a stress."""

import math
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from life2_tui.analysis.signals.series import as_stress, check_terms, combined
from life2_tui.base.caveats import Caveat, merged
from life2_tui.base.errors import InputError, RowError, explain
from life2_tui.base.text import amount, digits
from life2_tui.base.units import known_factor
from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.columns import Column
from life2_tui.dialogue.talk import Talk
from life2_tui.files.channel import Channel
from life2_tui.files.findings import Doubt
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import open_file
from life2_tui.files.options import ReadOptions
from life2_tui.files.text import GapError
from life2_tui.menus.common.piped_questions import had_more_channels, had_no_times
from life2_tui.menus.common.reading_questions import ask_and_read, settled
from life2_tui.menus.common.states import ask_duration
from life2_tui.menus.common.usual_questions import say_section_factor

FILE_HELP = (
    "OpenFAST, HAWC2, Bladed or FLEX results; TOA5, Windographer, NRG, LabVIEW or TDMS "
    "records; CSV "
    "or other text, also in gzip or zip; xlsx, xls or ods; MATLAB, NumPy or Parquet."
)


@dataclass
class SeriesFile:
    """The file of a flow. It is opened anew whenever an answer changes how it is read."""

    file: LoadFile


def ask_file(talk: Talk, what: str = "time series") -> SeriesFile:
    def read(path: Path, options: ReadOptions) -> tuple[LoadFile, list[Doubt]]:
        file = open_file(path, options)
        return file, file.findings.doubts

    prompt = f"Input the name of the file that contains the {what}."
    return SeriesFile(ask_and_read(talk, "series.file", prompt, FILE_HELP, read))


def channel_options(file: LoadFile) -> list[q.Option]:
    options = []
    for channel in file.channels:
        about = filter(None, (channel.unit and f"({channel.unit})", channel.description))
        options.append(q.Option(file.unique_name(channel), "  ".join(about)))
    return options


def ask_channel_name(
    talk: Talk,
    file: LoadFile,
    id: str,
    prompt: str,
    default: str | None = None,
    only: q.Audience | None = None,
) -> str:
    def parse(name: str) -> str:
        return file.unique_name(file.find(name))

    help = (
        'Type part of a name to narrow the list, and pick with the arrow keys. "#3" is channel 3.'
    )
    options = channel_options(file)
    return talk.ask(
        q.Question(id, prompt, parse, help, default, options=options, form="search", only=only)
    )


def ask_only_channel(talk: Talk, file: LoadFile, id: str, prompt: str) -> str:
    """Without a question if the file has just one."""
    usual = file.usual_channels()
    if len(usual) != 1:
        return ask_channel_name(talk, file, id, prompt)
    name = file.unique_name(usual[0])
    if had_more_channels(file):
        return ask_channel_name(talk, file, id, prompt, name, "pipe")
    return name


def read_channels(talk: Talk, series: SeriesFile, names: list[str]) -> list[Channel]:
    """Gaps are skipped only if the user says so, once they are found."""

    first = series.file

    def read(options: ReadOptions) -> tuple[tuple[LoadFile, list[Channel], str], list[Doubt]]:
        file = first if options == first.options else open_file(first.path, options)
        try:
            (channels, doubts), gap = file.read_with_doubts(names), ""
        except GapError as error:
            (channels, doubts), gap = file.read_with_doubts(names, True), explain(error)
        return (file, channels, gap), doubts

    series.file, channels, message = settled(talk, (first, *names), read, first.options)[0]
    if message:

        def check(skip: bool) -> None:
            if not skip:
                raise InputError("the series cannot be counted with gaps; go back for another one")

        help = "The samples on both sides of a gap are joined, which can lose or make a cycle."
        prompt = "Skip the missing samples?(Y or N)"
        question = q.yes_no("series.skip_gaps", prompt, help, None, check)
        talk.ask(replace(question, intro=f"{message}."))
    talk.tell(merged(*(channel.caveats for channel in channels)))
    return channels


def ask_terms(
    talk: Talk, file: LoadFile, first: str, only: q.Audience | None = None
) -> list[tuple[str, float]]:
    """The channels and factors of a linear combination; none if `first` is to stand alone."""
    prompt = "Are other channels to be combined with it?(Y or N)"
    help = "Y forms a linear combination, such as an axial force and two bending moments."
    if not talk.ask(replace(q.yes_no("series.combine", prompt, help, False), only=only)):
        return []

    def build(rows: grids.Rows) -> list[tuple[str, float]]:
        names = []
        for row, name in enumerate(rows.names):
            try:
                names.append(file.unique_name(file.find(name)))
            except InputError as error:
                raise RowError(row, 0, getattr(error, "cause", str(error))) from None
        return list(zip(names, rows.numbers[1].tolist(), strict=True))

    prompt = "Enter each channel and its factor."
    help = "The series is the sum of factor × channel. Each factor turns its channel into stress."
    columns = [Column("Channel", None), Column("Factor")]
    terms = talk.ask(grids.table("series.terms", prompt, help, columns, build, [(first, 1.0)]))
    talk.tell(check_terms(file, terms))
    return terms


def preview(channel: Channel, unit: str) -> Chart:
    x = np.arange(1.0, channel.values.size + 1) if channel.time is None else channel.time
    x_label = "Sample" if channel.time is None else "Time (s)"
    return Chart(channel.name, x_label, with_unit("Value", unit), [Series("", x, channel.values)])


def ask_window(
    talk: Talk, channel: Channel, only: q.Audience | None
) -> tuple[float | None, float | None]:
    if channel.time is None or channel.time.size < 2:
        return None, None
    first, last = float(channel.time[0]), float(channel.time[-1])
    help = "Leave out a start-up transient with a later start. The duration follows the choice."
    prompt = "Enter the start time."
    question = q.number("series.start", prompt, help, q.ANY, "s", first, channel.between)
    start = talk.ask(replace(question, only=only))
    prompt, check = "Enter the end time.", partial(channel.between, start)
    question = q.number("series.end", prompt, help, q.ANY, "s", last, check)
    return start, talk.ask(replace(question, only=only))


def ask_scaling(
    talk: Talk, source: str, unit: str, extremes: tuple[float, float]
) -> tuple[float, float]:
    """The factor and offset that give stress in `unit`. Only a known factor has a default."""
    default = known_factor(source, unit)
    prompt = f"Enter the factor from {source or 'the values in the file'} to {unit or 'stress'}."
    help = "stress = factor × value + offset."
    say_section_factor(talk, source, unit)
    if default not in (None, 1):
        talk.say(f"The channel is in {source}; the default factor converts it to {unit}.")

    def check(factor: float) -> None:
        if not factor:
            raise InputError("a factor of 0 would leave no cycles")

    factor = talk.ask(q.number("series.factor", prompt, help, default=default, check=check))
    offset = talk.ask(q.number("series.offset", "Enter the offset.", help, unit=unit, default=0))
    if (factor, offset) != (1, 0):
        low, high = sorted(factor * value + offset for value in extremes)
        talk.say(f"The stress runs from {digits(low)} to {amount(high, unit)}.")
    return factor, offset


def ask_series(talk: Talk, unit: str, series: SeriesFile) -> Channel:
    """One channel or a linear combination, cut to its start and end, as stress in `unit`."""
    file = series.file
    name = ask_only_channel(talk, file, "series.channel", "Enter the name of the channel.")
    terms, several = [], len(file.usual_channels()) > 1
    if several or had_more_channels(file):
        terms = ask_terms(talk, file, name, None if several else "pipe")
    if terms:
        channels = read_channels(talk, series, [name for name, _ in terms])
        channel = combined(file, terms, channels, unit)
    else:
        (channel,) = read_channels(talk, series, [name])
    talk.show(preview(channel, channel.unit))
    only: q.Audience | None = "person" if had_no_times(series.file, channel) else None
    channel = channel.between(*ask_window(talk, channel, only))
    extremes = channel.values.min(), channel.values.max()
    factor, offset = ask_scaling(talk, channel.unit, unit, extremes)
    return as_stress(channel, unit, factor, offset)


def with_duration(talk: Talk, series: SeriesFile, channel: Channel) -> tuple[Channel, float]:
    """It is asked for if the file has no times. One that is typed goes before the file's own."""
    measured = channel.duration
    if not measured:
        return channel, ask_duration(talk)
    if had_no_times(series.file, channel):
        typed = ask_duration(talk, measured, "pipe")
        if not math.isclose(typed, measured):
            text = f"The duration of {typed:g} s was typed; the file's own times give "
            note = Caveat.note(f"{text}{measured:g} s.", "duration")
            return replace(channel, time=None, caveats=(*channel.caveats, note)), typed
    return channel, measured
