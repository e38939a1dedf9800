"""The questions that give an analysis its loads, its parts and its history."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from life2_tui.analysis import Analysis, History, Tube
from life2_tui.analysis.browsing.known_channels import likely_shaft_speed, likely_wind, tower_base
from life2_tui.analysis.plan.records import dated_samples, history_files
from life2_tui.analysis.spec.keys import KeyFault, Length
from life2_tui.analysis.spec.model import RUNNING_HELP, SERVICE_HELP
from life2_tui.base.errors import InputError
from life2_tui.base.text import amount, digits
from life2_tui.base.units import known_factor
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.counting.matrix import suggested_step
from life2_tui.files.findings import Doubt
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import first_readable, open_file
from life2_tui.files.names import way_to
from life2_tui.files.options import NO_OPTIONS, ReadOptions
from life2_tui.files.text import FileError
from life2_tui.menus.analyses import values as v
from life2_tui.menus.common.load_files import FILES_HELP, NamedRuns, named_runs, settle_opening
from life2_tui.menus.common.reading_questions import settled
from life2_tui.menus.common.series_questions import channel_options
from life2_tui.menus.common.usual_questions import ask_measure, ask_slope
from life2_tui.workspace import kinds
from life2_tui.workspace.standards import built_in

CURVE = "curve"
_LEVELS = 20  # at least so many are proposed for a load duration distribution
_LIST_HELP = "Type part of a name to narrow the list; Tab or the arrows take one. ; parts them."


def channel_name(file: LoadFile, name: str) -> str:
    try:
        return file.unique_name(file.find(name))
    except FileError as error:
        raise InputError(f"{file.path.name}: {error.cause}") from None


def channel_names(file: LoadFile, text: str) -> list[str]:
    """Blanks or commas may part them too, where the names have none."""
    try:
        return [channel_name(file, name) for name in v.typed_names(text)]
    except InputError:
        if ";" in text or len(words := text.replace(",", " ").split()) < 2:
            raise
        return [channel_name(file, name) for name in words]


def proposed_first(file: LoadFile, proposed: Sequence[str]) -> list[q.Option]:
    """The channels of `file`, so that what is proposed is seen with its unit."""
    usual = set(map(file.unique_name, file.usual_channels()))
    options = {option.key: option for option in channel_options(file) if option.key in usual}
    first = [options.pop(name) for name in proposed if name in options]
    marked = [option._replace(label=f"{option.label}  ← proposed") for option in first]
    return [*marked, *options.values()]


def ask_channel(
    talk: Talk,
    file: LoadFile,
    id: str,
    prompt: str,
    help: str,
    default: str | None,
    optional: bool = False,
) -> str | None:
    """One channel of `file`. If it is `optional`, "none" is an answer."""

    def parse(text: str) -> str | None:
        return None if optional and text.lower() == v.NONE else channel_name(file, text)

    options = proposed_first(file, [default] if default else [])
    if optional:
        options.insert(0, q.Option(v.NONE, "There is no such channel"))
        default = default or v.NONE
    return talk.ask(q.Question(id, prompt, parse, help, default, options=options, form="search"))


def ask_duration(talk: Talk, file: LoadFile) -> list[dict[str, Any]]:
    """The keys of a load that has a load duration distribution."""
    prompt, help = "Enter the channel of the load, such as a torque.", "Its name in the files."
    channel = ask_channel(talk, file, "duration.channel", prompt, help, None)
    (load,) = talk.run("Reading", channel, lambda _: file.read([channel], skip_gaps=True))
    if not load.values.size:
        raise InputError(f"{channel} has no values in {file.path.name}")
    low, high = float(load.values.min()), float(load.values.max())
    intro = f"In {file.path.name} it runs from {digits(low)} to {amount(high, load.unit)}."
    prompt, help = "Enter the width of a level.", "The levels lie at multiples of it."
    usual = suggested_step(max(high - low, abs(high), abs(low)), _LEVELS)
    step = talk.ask(
        q.number("duration.step", prompt, help, q.POSITIVE, load.unit, usual, intro=intro)
    )
    prompt, help = "Enter the channel of the shaft's speed.", "It adds the revolutions."
    likely = likely_shaft_speed(file)
    speed = ask_channel(talk, file, "duration.speed", prompt, help, likely, optional=True)
    prompt = "Enter the exponents of the equivalent load."
    help = "They are 3 for ball bearings and 10/3 for rollers. For gears see their S-n curve."
    slopes = talk.ask(q.numbers("duration.exponents", prompt, help, q.POSITIVE, "", [3]))
    return [{"channel": channel, "slopes": list(slopes), "duration_step": step, "speed": speed}]


def ask_material(talk: Talk, default: str | None) -> str | dict[str, Any]:
    """The value of a part's key `material`."""
    workspace = talk.workspace

    def parse(text: str) -> str:
        return CURVE if text.lower() == CURVE else v.material_name(text, workspace)

    data = (*workspace.library(kinds.FATIGUE)[0], *built_in(kinds.FATIGUE).values())
    options = [
        q.Option(CURVE, "An S-n line of your own"),
        *(q.Option(d.name, d.title) for d in data),
    ]
    help = "A DNV class such as D means that curve in air, and 90 that category of EN 1993-1-9."
    prompt, hint = "Enter the material.", "a name, or a DNV class such as D"
    name = talk.ask(
        q.Question(
            "part.material", prompt, parse, help, default, hint, options=options, form="search"
        )
    )
    if name != CURVE:
        if stored := workspace.stored(kinds.FATIGUE, name):
            talk.say(f"The material is {stored.title}.")
        return name
    slope, measure = ask_slope(talk, usual=10), ask_measure(talk, "range")
    help = "The line N = C / S^m passes through this point."
    prompt = f"Enter a stress {measure} on the curve."
    stress = talk.ask(q.number("sn.stress", prompt, help, q.POSITIVE, "MPa"))
    prompt = "Enter the cycles to failure at that stress."
    cycles = talk.ask(q.number("sn.cycles", prompt, help, q.POSITIVE, "", 2e6))
    return {"slope": slope, "stress": stress, "cycles": cycles, "measure": measure, "unit": "MPa"}


def _tube_channels(file: LoadFile, optional: bool, text: str) -> list[str]:
    if optional and text.lower() == v.NONE:
        return []
    names = channel_names(file, text)
    if len(names) not in (2, 3) or len(set(names)) < len(names):
        raise InputError("give two different moments, and perhaps an axial force")
    for name, unit in zip(names, ("N·m", "N·m", "N"), strict=False):
        given = file.find(name).unit
        if known_factor(given, unit) is None:
            raise InputError(f"{name} is in {given}, but a tube needs {unit} or the like there")
    return names


def _tell_of_sign(talk: Talk, file: LoadFile, axial: str) -> None:
    """A tower stands under its own weight, so the sign of that force shows its convention."""

    def mean(_: object) -> float:
        return float(file.read([axial], skip_gaps=True)[0].values.mean())

    if axial in tower_base(file) and talk.run("Reading", (file.path, axial), mean) > 0:
        talk.warn(
            f"{axial} is positive under the tower's weight, but a tube takes that as tension. It "
            "matters only for a material whose life depends on the mean stress."
        )


def ask_tube(talk: Talk, file: LoadFile, optional: bool) -> dict[str, Any] | None:
    """The keys of a tube. None if it is `optional` and the user wants none."""
    proposed = tower_base(file)
    intro = "The life of a weld on a tube takes its two bending moments, and its axial force."
    question = q.Question(
        "tube.channels",
        "Enter Mx; My; Fz of the tube.",
        partial(_tube_channels, file, optional),
        f"The stress is Fz/A + (Mx·sin θ − My·cos θ)/W. Fz may be left out. {_LIST_HELP}",
        "; ".join(proposed) or (v.NONE if optional else None),
        'or "none"' if optional else "",
        intro=intro,
        options=proposed_first(file, proposed),
        form="list",
    )
    if not (names := talk.ask(question)):
        return None
    keys: dict[str, Any] = {"moments": names[:2], "axial": names[2] if names[2:] else None}
    if keys["axial"]:
        _tell_of_sign(talk, file, keys["axial"])

    def ask_length(id: str, prompt: str, usual: Length, **others: Any) -> str:
        def parse(text: str) -> str:
            length = v.typed_length(text, usual)
            try:
                if others:
                    Tube(wall=length, **others)
            except KeyFault as fault:
                raise InputError(fault.cause) from None
            return length

        help = f"A bare number is in {usual.unit}. Another unit can follow it."
        length = talk.ask(q.Question(id, prompt, parse, help, hint=usual.unit))
        talk.amend(id, length)
        return length

    diameter = ask_length("tube.diameter", "Enter its outer diameter.", v.USUAL_DIAMETER)
    wall = ask_length("tube.wall", "Enter its wall.", v.USUAL_WALL, diameter=diameter, **keys)
    return {"diameter": diameter, "wall": wall, **keys}


def ask_loads(
    talk: Talk, file: LoadFile, proposed: dict[str, float], optional: bool
) -> list[dict[str, Any]]:
    """The keys of each [[load]]."""

    def parse(text: str) -> list[dict[str, Any]]:
        if optional and text.lower() == v.NONE:
            return []
        pairs = v.typed_pairs(text, "TwrBsMyt = 4; RootMyc1 = 8 10").items()
        slopes = q.numbers("", "", "", q.Bounds(least=1, most=100)).parse
        return [{"channel": channel_name(file, n), "slopes": slopes(typed)} for n, typed in pairs]

    question = q.Question(
        "new.loads",
        "Enter each channel = its slope.",
        parse,
        f"The slope is 3 to 5 for welded steel, and about 10 for glass fibre. {_LIST_HELP}",
        v.pairs_text(proposed) or None,
        'or "none"' if optional else "",
        intro="Damage-equivalent loads (DEL) need no material, only the slope of its S-n curve.",
        options=proposed_first(file, list(proposed)),
        form="list",
    )
    return talk.ask(question)


def first_history_file(talk: Talk, history: History, analysis: Analysis) -> LoadFile:
    def work(_: object) -> LoadFile:
        paths = history_files(history, analysis.folder).paths
        return first_readable(paths, NO_OPTIONS.adding(**history.reading))

    return talk.run("Reading", "first history file", work)


def ask_history(talk: Talk, analysis: Analysis) -> dict[str, Any]:
    """The keys of [history]."""

    def parse(text: str) -> NamedRuns:
        return named_runs(talk, text, NO_OPTIONS)

    prompt = "Enter the files with the ten-minute records of SCADA or a mast."
    runs = talk.ask(q.Question("history.files", prompt, parse, FILES_HELP, form="input"))
    file, options = settle_opening(talk, runs.files.paths, runs.options)
    prompt, help = "Enter the channel of the mean wind.", "It should be the free wind at the hub."
    channel = ask_channel(talk, file, "history.channel", prompt, help, likely_wind(file))

    def read(options: ReadOptions) -> tuple[bool, list[Doubt]]:
        reopened = open_file(file.path, options)
        return True, dated_samples(reopened, [reopened.find(channel)]).findings.doubts

    _, options = settled(talk, ("history", talk.inputs, file.path, channel), read, options)
    prompt = "Enter the channel that shows production, such as the power."
    running = ask_channel(talk, file, "history.running", prompt, RUNNING_HELP, None, optional=True)

    def parse_date(text: str) -> object:
        return None if text.lower() == v.NONE else v.typed_date(text)

    prompt, hint = (
        "Enter the date on which service began.",
        "YYYY-MM-DD, or none for the first record",
    )
    question = q.Question("history.in_service", prompt, parse_date, SERVICE_HELP, v.NONE, hint)
    date = talk.ask(question)
    folder = talk.context.places.folder
    return {
        "files": [way_to(folder / name, analysis.folder) for name in runs.names],
        "channel": channel,
        "running": running,
        "in_service": date,
        "reading": options.keywords or None,
    }
