"""Choosing a series: its file, its channels, its start and end, and its way to a stress."""

from dataclasses import replace

import numpy as np

from life2_tui.analysis.series import as_stress, check_terms, combined
from life2_tui.charts.model import Chart, Series, with_unit
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.columns import Column
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.caveats import merged
from life2_tui.engine.errors import InputError, RowError, explain
from life2_tui.engine.units import known_factor
from life2_tui.files.channel import Channel
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import open_loads
from life2_tui.files.text import GapError
from life2_tui.menus.common.usual_questions import say_section_factor
from life2_tui.reports.numbers import amount, digits

FILE_HELP = (
    "OpenFAST (.out, .outb), HAWC2 (.sel), Bladed (.%NN), TOA5, Windographer, CSV or other text, "
    "xlsx or .npy. Separators, decimal commas and encodings are recognised."
)


def ask_file(talk: Talk, what: str = "time series") -> LoadFile:
    prompt = f"Input the name of the file that contains the {what}."
    return talk.ask_input("series.file", prompt, FILE_HELP, open_loads)


def channel_options(file: LoadFile) -> list[q.Option]:
    return [
        q.Option(
            file.unique_name(c), "  ".join(filter(None, (c.unit and f"({c.unit})", c.description)))
        )
        for c in file.channels
    ]


def ask_channel_name(
    talk: Talk, file: LoadFile, id: str, prompt: str, default: str | None = None
) -> str:
    def parse(name: str) -> str:
        return file.unique_name(file.find(name))

    help = (
        'Type part of a name to narrow the list, and pick with the arrow keys. "#3" is channel 3.'
    )
    return talk.ask(
        q.Question(id, prompt, parse, help, default, options=channel_options(file), form="search")
    )


def ask_only_channel(talk: Talk, file: LoadFile, id: str, prompt: str) -> str:
    """Without a question if the file has just one."""
    usual = file.usual_channels()
    return (
        file.unique_name(usual[0]) if len(usual) == 1 else ask_channel_name(talk, file, id, prompt)
    )


def read_channels(talk: Talk, file: LoadFile, names: list[str]) -> list[Channel]:
    """Gaps are skipped only if the user says so, once they are found."""

    def read(skip_gaps: bool) -> list[Channel]:
        key = file, tuple(names), skip_gaps
        return talk.run(f"Reading {file.path.name}", key, lambda _: file.read(names, skip_gaps))

    try:
        channels = read(False)
    except GapError as error:
        message = explain(error)

        def check(skip: bool) -> None:
            if not skip:
                raise InputError("the series cannot be counted with gaps; go back for another one")

        help = "The samples on both sides of a gap are joined, which can lose or make a cycle."
        question = q.yes_no(
            "series.skip_gaps", "Skip the missing samples?(Y or N)", help, None, check
        )
        talk.ask(replace(question, intro=f"{message}."))
        channels = read(True)
    talk.tell(merged(*(channel.caveats for channel in channels)))
    return channels


def ask_terms(talk: Talk, file: LoadFile, first: str) -> list[tuple[str, float]]:
    """The channels and factors of a linear combination; none if `first` is to stand alone."""
    prompt = "Are other channels to be combined with it?(Y or N)"
    help = "Y forms a linear combination, such as an axial force and two bending moments."
    if not talk.ask(q.yes_no("series.combine", prompt, help, False)):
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


def ask_window(talk: Talk, channel: Channel) -> tuple[float | None, float | None]:
    if channel.time is None or channel.time.size < 2:
        return None, None
    first, last = float(channel.time[0]), float(channel.time[-1])
    help = "Leave out a start-up transient with a later start. The duration follows the choice."
    start = talk.ask(
        q.number("series.start", "Enter the start time.", help, q.ANY, "s", first, channel.between)
    )
    end = talk.ask(
        q.number(
            "series.end",
            "Enter the end time.",
            help,
            q.ANY,
            "s",
            last,
            lambda end: channel.between(start, end),
        )
    )
    return start, end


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


def ask_series(talk: Talk, unit: str, file: LoadFile | None = None) -> Channel:
    """One channel or a linear combination, cut to its start and end, as stress in `unit`."""
    file = file or ask_file(talk)
    name = ask_only_channel(talk, file, "series.channel", "Enter the name of the channel.")
    terms = ask_terms(talk, file, name) if len(file.usual_channels()) > 1 else []
    if terms:
        channels = read_channels(talk, file, [name for name, _ in terms])
        channel = combined(file, terms, channels, unit)
    else:
        (channel,) = read_channels(talk, file, [name])
    talk.show(preview(channel, channel.unit))
    channel = channel.between(*ask_window(talk, channel))
    factor, offset = ask_scaling(
        talk, channel.unit, unit, (channel.values.min(), channel.values.max())
    )
    return as_stress(channel, unit, factor, offset)
