"""A standard sequence of levels, such as WISPER, as the current start/stop stresses."""

from life2_tui.base.text import digits
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.life.sequences import sequence_class
from life2_tui.engine.life.stresses import StartStopStresses
from life2_tui.menus.common.series_questions import ask_file, ask_only_channel, read_channels
from life2_tui.menus.common.states import OPERATIONAL, START_STOP
from life2_tui.menus.common.usual_questions import ask_title, ask_unit
from life2_tui.workspace.kinds import DataSet


def read_sequence(talk: Talk) -> None:
    title, unit = ask_title(talk), ask_unit(talk, "stress or strain", "%")
    series = ask_file(talk, "sequence of levels")
    file = series.file
    name = ask_only_channel(talk, file, "series.channel", "Enter the name of the channel.")
    (channel,) = read_channels(talk, series, [name])
    levels = channel.values
    talk.say(f"{levels.size:,} levels from {levels.min():g} to {levels.max():g}.")
    zero = talk.ask(q.number("sequence.zero", "Enter the level of zero load.", "WISPER has 25."))
    help = (
        "The nominal value at the level furthest from zero load. Sutherland (1996) takes 0.4% "
        "strain."
    )
    prompt = "Enter the peak stress or strain."
    peak = talk.ask(q.number("sequence.peak", prompt, help, q.POSITIVE, unit))
    help = "WISPER stands for two months. The sequence is not weighted by the wind distribution."
    prompt = "Enter the time that the sequence stands for."
    months = talk.ask(q.number("sequence.months", prompt, help, q.POSITIVE, "months"))
    entry = sequence_class(levels, zero, peak, file.path.stem, talk.counting_setting("residue"))
    talk.say(f"{digits(entry.matrix.total)} cycles, {12 / months:g} times a year.")
    talk.tell(entry.matrix.caveats)
    entry = entry.replace(per_year=12 / months, matrix=entry.matrix.with_caveats(channel.caveats))
    content = StartStopStresses(intervals=[entry], unit=unit)
    START_STOP.data_sets.conclude(talk, DataSet(title or file.path.stem, content))
    if not OPERATIONAL.data_sets.nothing_loaded(talk.workspace):
        running = OPERATIONAL.data_sets.loaded(talk)
        talk.warn(
            f'The operational stresses "{running.title}" are still loaded '
            "and would add to the sequence. Entry 13 of their menu unloads them."
        )
