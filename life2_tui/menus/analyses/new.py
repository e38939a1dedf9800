"""A new analysis: the files first, and the rest as proposals from them."""

import glob
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from life2_tui.analysis import Analysis, Running, Site
from life2_tui.analysis.browsing.known_channels import likely_loads, likely_wind, tower_base
from life2_tui.analysis.browsing.runs import RunSurvey, oddities, survey_run
from life2_tui.analysis.plan.library import Library
from life2_tui.analysis.spec.keys import KeyFault
from life2_tui.base.caveats import Caveat
from life2_tui.base.errors import InputError
from life2_tui.base.units import require_speed
from life2_tui.base.values import HOURS_PER_YEAR
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Menu
from life2_tui.dialogue.talk import Redo, Talk
from life2_tui.engine.climate.wind_bins import Usage, default_bins
from life2_tui.files.load_file import LoadFile
from life2_tui.files.names import within
from life2_tui.files.options import NO_OPTIONS, ReadOptions
from life2_tui.jobs.task import Control
from life2_tui.menus.analyses import values as v
from life2_tui.menus.analyses.editing import OpenAnalysis
from life2_tui.menus.analyses.files import SUFFIX, ask_new_path
from life2_tui.menus.analyses.form import form_menu
from life2_tui.menus.analyses.questions import (
    ask_loads,
    ask_material,
    ask_tube,
    channel_names,
    proposed_first,
)
from life2_tui.menus.common.load_files import (
    FILES_HELP,
    NamedRuns,
    named_runs,
    settle_reading,
    settle_typical,
)
from life2_tui.menus.common.usual_questions import ask_design_life

_HEAD = "# An analysis for life2. `life2 FILE` opens it as a form, and `life2 run FILE` runs it.\n"
_USUAL_RUNNING = 3.0, 25.0  # m/s


def _ask_files(talk: Talk, offered: str | None) -> NamedRuns:
    def parse(text: str) -> NamedRuns:
        return named_runs(talk, text, NO_OPTIONS)

    prompt = "Enter the load files of power production, or their folder."
    help = f"Parked runs, faults and events are added later, in the form. {FILES_HELP}"
    runs = talk.ask(q.Question("new.files", prompt, parse, help, offered, form="input"))
    talk.tell(runs.files.caveats)
    return runs


def _ask_wind_channel(talk: Talk, file: LoadFile) -> str | None:
    def parse(text: str) -> str | None:
        if text.lower() == v.NONE:
            return None
        name, *others = channel_names(file, text)
        if others:
            raise InputError("give one channel; the form takes components too")
        require_speed(name, file.find(name).unit, "m/s")
        return name

    likely = likely_wind(file)
    question = q.Question(
        "new.wind",
        "Enter the channel of the wind at the hub.",
        parse,
        'Its mean sorts each file into a wind bin. With "none" you give the hours of the files.',
        likely or v.NONE,
        options=proposed_first(file, [likely or ""]),
        form="search",
    )
    return talk.ask(question)


def _ask_to_leave_out(talk: Talk, odd: dict[Path, list[str]], runs: int) -> list[Path]:
    talk.tell(Caveat.warning(f"{path.name}: {texts[0]}", "odd run") for path, texts in odd.items())
    if len(odd) in (0, runs):
        return []
    prompt = f"Leave out these {len(odd):,} odd run(s)?(Y or N)"
    help = "Y lists them under Exclude in the form, where that can be changed."
    return list(odd) if talk.ask(q.yes_no("new.exclude", prompt, help)) else []


def _survey(
    talk: Talk, paths: Sequence[Path], options: ReadOptions, wind: str
) -> tuple[list[float], list[Path]]:
    """The mean wind of each run that is to be taken, and the runs that are not."""

    def work(control: Control) -> dict[Path, RunSurvey]:
        runs = {}
        for done, path in enumerate(paths):
            control.step(done / len(paths))
            runs[path] = survey_run(path, options, wind)
        return runs

    runs = talk.run("Finding the wind of each run", (talk.inputs, options, wind), work)
    odd = {path: texts for path, texts in oddities(runs).items() if texts}
    left_out = _ask_to_leave_out(talk, odd, len(runs))
    taken = (runs[path].wind for path in runs.keys() - left_out)
    winds = [mean for mean in taken if mean is not None]
    if not winds:
        raise Redo("new.wind", f"no run gives a wind. {' '.join(next(iter(odd.values()), []))}")
    talk.say(f"{len(winds):,} run(s), with mean winds of {min(winds):.1f} to {max(winds):.1f} m/s.")
    return winds, left_out


def _ask_climate(talk: Talk) -> dict[str, Any]:
    def parse(text: str) -> dict[str, Any]:
        keys = v.typed_climate(text)
        keys |= {"unit": "m/s"} if "library" in keys else {}
        try:
            Library(talk.workspace, talk.context.places.folder).wind(Site(**keys))
        except KeyFault as fault:
            raise InputError(fault.cause) from None
        return keys

    prompt, hint = "Enter the wind of the site.", "class I, II or III, or a mean in m/s"
    return talk.ask(q.Question("new.climate", prompt, parse, v.CLIMATE_HELP, "II", hint))


def _ask_running(talk: Talk) -> Running:
    def check(speeds: list[float]) -> None:
        if len(speeds) != 2 or speeds[0] >= speeds[1]:
            raise InputError("give the cut-in and then the higher cut-out, as in 3 25")

    prompt = "Enter the cut-in and the cut-out wind speed."
    help = "The runs stand for all wind between them. Outside them the turbine is parked."
    question = q.numbers("new.running", prompt, help, q.NOT_NEGATIVE, "m/s", _USUAL_RUNNING, check)
    low, high = talk.ask(question)
    return Running(cut_in=low, cut_out=high)


def _ask_edges(talk: Talk, winds: list[float], running: Running) -> list[float] | None:
    """None if the proposal is taken, so that the bins go on following the files."""
    bins = default_bins(winds, [], running.cut_in, running.cut_out)
    help = (
        "A run goes into the bin (lower, upper] that holds its mean wind. The proposed edges lie "
        "midway between the runs. A range such as 3:25:2 gives even bins."
    )

    def check(edges: list[float]) -> None:
        Usage(edges=edges, **dict(running))

    prompt = "Enter the edges of the wind bins."
    question = q.numbers("new.edges", prompt, help, q.NOT_NEGATIVE, "m/s", bins.edges, check)
    edges = talk.ask(question)
    return None if edges == question.parse(question.default or "") else edges


def _ask_hours(talk: Talk) -> float:
    prompt = "Enter the hours a year that these files stand for."
    help = "Without a wind they cannot stand for production, so a part can fail but not pass."
    bounds = q.Bounds(above=0, most=HOURS_PER_YEAR)
    return talk.ask(q.number("new.hours", prompt, help, bounds, "h"))


def _stem(runs: NamedRuns, has_tower: bool) -> str:
    if has_tower:
        return "tower"
    first = runs.names[0]
    are_several = glob.has_magic(first.name) or len(runs.names) > 1
    name = first.parent.stem if are_several else first.stem
    return name if name.strip(".") else "analysis"


def new_analysis(talk: Talk, offered: str | None = None) -> Menu:
    """It ends in its form. `offered` is the default for its files."""
    runs, folder = _ask_files(talk, offered), talk.context.places.folder
    file, options = settle_typical(talk, runs)
    channel = _ask_wind_channel(talk, file)
    loads = likely_loads(file, channel)
    options = settle_reading(talk, file.path, [*filter(None, [channel]), *loads], options)
    winds, left_out = _survey(talk, runs.files.paths, options, channel) if channel else ([], [])
    site, running = _ask_climate(talk), _ask_running(talk)
    case: dict[str, Any] = {"name": "Production", "files": [name.as_posix() for name in runs.names]}
    case["exclude"] = [within(path, folder).as_posix() for path in left_out]
    if channel:
        site |= {"channel": channel, "edges": _ask_edges(talk, winds, running)}
    else:
        case |= {"name": "Runs", "hours_per_year": _ask_hours(talk)}
    years = ask_design_life(talk, "Damage and equivalent loads are summed over it.")
    parts, tube = [], ask_tube(talk, file, optional=True)
    is_tower = tube is not None and tube["moments"] == tower_base(file)[:2]
    if tube:
        name = "Base weld" if is_tower else "Weld"
        parts.append({"name": name, "material": ask_material(talk, "dnv-d-air"), "tube": tube})
    wanted = ask_loads(talk, file, loads, optional=bool(parts))
    path = ask_new_path(talk, folder / (_stem(runs, is_tower) + SUFFIX))
    analysis = Analysis(
        title=path.stem,
        design_life=years,
        wind=site,
        operation=running,
        reading=options.keywords,
        cases=[case],
        loads=wanted,
        parts=parts,
        folder=folder,
    )
    talk.context.edited.write(path, _HEAD + analysis.text_in(path.parent))
    talk.say(f"Saved as {path.name}. Every change that you make here is saved too.")
    return form_menu(OpenAnalysis(talk.context, path))
