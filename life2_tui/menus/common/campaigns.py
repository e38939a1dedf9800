"""The questions of a campaign: up to its count, and on to the stress states of one load."""

from typing import Any

from life2_tui.analysis import Analysis, AnalysisResult, Counting, Load, Running
from life2_tui.analysis.five_modules.changes import campaign_changes
from life2_tui.analysis.five_modules.from_analysis import stress_sets
from life2_tui.analysis.results.caveats import SLOPES, NoWeight
from life2_tui.analysis.results.cycles import Binning, cycles_of, group_matrices
from life2_tui.analysis.results.loads import LoadResult
from life2_tui.analysis.results.standing import as_it_stands
from life2_tui.analysis.signals.series import combination_name
from life2_tui.analysis.spec.campaign import CampaignFiles, site_of
from life2_tui.analysis.spec.keys import KeyFault
from life2_tui.analysis.spec.model import Role
from life2_tui.base.caveats import Caveats
from life2_tui.base.errors import InputError, explain
from life2_tui.base.units import require_speed
from life2_tui.base.values import Measure
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import Redo, Talk
from life2_tui.engine.climate.wind_bins import Usage
from life2_tui.engine.counting.matrix import suggested_step
from life2_tui.files.load_file import LoadFile
from life2_tui.files.runs import FoundRuns
from life2_tui.menus.common.analyses import ask_and_run, run_asking
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.load_files import (
    FILES_HELP,
    NamedRuns,
    named_runs,
    settle_opening,
    settle_reading,
)
from life2_tui.menus.common.series_questions import ask_channel_name, ask_scaling, ask_terms
from life2_tui.menus.common.sources import campaign_source
from life2_tui.menus.common.usual_questions import (
    TITLE_LENGTH,
    ask_availability,
    ask_design_life,
    ask_measure,
    ask_running,
    ask_title,
    ask_unit,
)
from life2_tui.reports.analysis.campaigns import campaign_report
from life2_tui.reports.analysis.known import keep_campaign
from life2_tui.reports.changes import change_caveats
from life2_tui.reports.describe import describe
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, DataSet

_LAST = "campaign"  # in the context's memory
_WEIGHT_HELP = (
    "Between cut-in and cut-out the turbine produces for the available share of the time and is "
    "parked for the rest. Outside them it is always parked."
)


def _reopened(talk: Talk) -> AnalysisResult:
    """A campaign of an earlier start, from the analysis that the workspace has kept of it."""
    kept = talk.workspace.campaigns()
    if not kept and talk.context.places.scratch is None:
        raise InputError("no campaign has been counted in this workspace")
    prompt = "Enter the analysis file of the campaign."
    help = "Every campaign is kept as an analysis. The latest is offered, and is run again."
    result = ask_and_run(talk, "analysis.file", prompt, help, shown(kept[-1]) if kept else None)
    if not result.loads:
        raise InputError("this analysis has no [[load]]")
    talk.afterwards.append(lambda: talk.context.memory.update({_LAST: result}))
    return result


def last_analysis(talk: Talk) -> AnalysisResult:
    """The last campaign, as the analysis that it is."""
    result: AnalysisResult = talk.context.memory.get(_LAST) or _reopened(talk)
    return result


def last_campaign(talk: Talk) -> AnalysisResult:
    """It took the wind and the residue rule of the workspace, so those can outdate it too."""
    result = as_it_stands(last_analysis(talk))
    of_workspace = change_caveats(campaign_changes(result.plan, talk.workspace))
    return result.outdated_by(of_workspace + result.outdated)


def remember(talk: Talk, result: AnalysisResult) -> None:
    talk.context.memory[_LAST] = result
    workspace = talk.workspace
    try:
        path = keep_campaign(workspace, result)
    except OSError as error:
        talk.warn(f"The campaign could not be kept for a later start: {explain(error)}.")
    else:
        talk.say(f"It is kept as the analysis {shown(path)}.")


def _ask_files(talk: Talk, files: CampaignFiles, role: Role, prompt: str, optional: bool) -> None:
    def parse(answer: str) -> NamedRuns:
        text, flags = talk.context.places.split(answer)
        if optional and text.lower() == "none":
            return NamedRuns([], FoundRuns([], ()), files.reading.adding_flags(flags))
        return named_runs(talk, answer, files.reading)

    id = f"campaign.{role.state}"
    default = "none" if optional else None
    question = q.Question(id, prompt, parse, FILES_HELP, default, form="input")
    names, runs, files.reading = talk.ask(question)
    talk.tell(files.add([name.as_posix() for name in names], runs, role))
    if runs.paths:
        talk.say(f"{len(runs.paths):,} file(s).")


def _ask_events(talk: Talk, files: CampaignFiles) -> dict[str, float]:
    rates: dict[str, float] = {}
    help = "Each file of a class is one start, stop or other event. Their cycles are averaged."
    while talk.ask(
        q.yes_no(
            "campaign.events",
            f"Is there a{' further' if rates else ''} class of discrete events?(Y or N)",
            help,
            False,
        )
    ):
        name = talk.ask(
            q.text("event.name", "Enter the name of this class of events.", help, TITLE_LENGTH)
        )
        if name.casefold() in map(str.casefold, rates):
            raise InputError(f'there is already a class "{name}"')
        _ask_files(talk, files, Role("event", name), "Enter its files.", optional=False)
        rates[name] = talk.ask(
            q.number("operation.events", "Enter its events a year.", help, q.NOT_NEGATIVE)
        )
    return rates


def _ask_load(talk: Talk, file: LoadFile) -> Load:
    name = ask_channel_name(talk, file, "series.channel", "Enter the name of a load channel.")
    terms = ask_terms(talk, file, name)
    help = "The exponent m of the S-n curve: 3 to 5 for welded steel, 9 to 14 for glass fibre."
    slopes = talk.ask(
        q.numbers(
            "campaign.slopes",
            "Enter one or more slopes.",
            help,
            q.Bounds(least=SLOPES[0], most=SLOPES[1]),
            "",
            (4, 10),
        )
    )
    help = (
        "Goodman's rule corrects each range L to a fixed mean: L·(Lult − |fixed|)/(Lult − |mean|)."
    )
    unit, fixed = "" if terms else file.find(name).unit, 0.0
    ultimate = talk.ask(
        q.optional_number(
            "campaign.ultimate",
            "Enter the ultimate load.",
            help,
            q.POSITIVE,
            unit,
            "no Goodman correction",
        )
    )
    if ultimate is not None:
        fixed = talk.ask(
            q.number(
                "campaign.fixed_mean",
                "Enter the fixed mean load.",
                help,
                q.Bounds(above=-ultimate, below=ultimate),
                unit,
                0,
            )
        )
    if terms:
        summed: dict[str, float] = {}
        for channel, factor in terms:
            summed[channel] = summed.get(channel, 0.0) + factor
        load = Load(name=combination_name(terms), channels=summed, slopes=slopes)
    else:
        load = Load(channel=name, slopes=slopes)
    return load.replace(ultimate=ultimate, fixed_mean=fixed)


def _ask_usage(talk: Talk, unit: str) -> tuple[list[float], Running]:
    help = (
        "A file goes into the bin (lower, upper] that holds its mean wind speed. Runs at 4, 6, 8 "
        "and 10 m/s take the edges 3 5 7 9 11. The result lists every file's wind."
    )
    edges = talk.ask(
        q.numbers(
            "campaign.edges",
            "Enter the edges of the wind bins.",
            help,
            q.NOT_NEGATIVE,
            unit,
            (),
            lambda edges: Usage(edges=edges),
        )
    )
    cut_in, cut_out = ask_running(talk, _WEIGHT_HELP, unit, (edges[0], edges[-1]))
    availability = ask_availability(talk, _WEIGHT_HELP)
    return edges, Running(cut_in=cut_in, cut_out=cut_out, availability=availability)


def _ask_window(talk: Talk, id: str, of: str) -> tuple[float | None, float | None]:
    help = "In each file's own time. A later start leaves out the start-up transient."
    prompt = f"Enter the start time{of}."
    start = talk.ask(q.optional_number(f"{id}start", prompt, help, q.ANY, "s", "the first sample"))
    prompt, later = f"Enter the end time{of}.", q.Bounds(above=start)
    end_question = q.optional_number(f"{id}end", prompt, help, later, "s", "the last sample")
    return start, talk.ask(end_question)


def _ask_counting(talk: Talk) -> Counting:
    help = (
        "The samples on both sides of a gap are joined. With N, a file with a gap is reported as "
        "bad."
    )
    skip = talk.ask(q.yes_no("series.skip_gaps", "Skip missing samples?(Y or N)", help, False))
    return Counting(skip_gaps=skip or None, residue=talk.workspace.settings.residue)


def _ask_analysis(talk: Talk) -> tuple[Analysis, Caveats]:
    """The analysis, and what there is to say of files that were given twice."""
    loaded = DataSetMenu(kinds.WIND).loaded(talk)
    talk.say(f"The wind is {loaded.title}.")
    files = CampaignFiles()
    prompt = "Enter the files of power production."
    _ask_files(talk, files, Role("production"), prompt, optional=False)
    file, files.reading = settle_opening(talk, list(files.roles), files.reading)
    _ask_files(talk, files, Role("parked"), "Enter the files of the parked turbine.", optional=True)
    rates = _ask_events(talk, files)
    loads = [_ask_load(talk, file)]
    while talk.ask(
        q.yes_no(
            "campaign.another",
            "Is another load to be counted?(Y or N)",
            "All are counted in one pass.",
            False,
        )
    ):
        loads.append(_ask_load(talk, file))
    # Sessions and pipes rely on this default, so it keeps to the rule of release 0.1.0.
    winds = (c for c in file.channels if c.name.lower().startswith(("wind", "wsp", "spd")))
    likely = next(map(file.unique_name, winds), None)
    wind_channel = ask_channel_name(
        talk, file, "campaign.wind", "Enter the name of the wind speed channel.", likely
    )
    require_speed(wind_channel, file.find(wind_channel).unit, loaded.content.unit)
    channels = [name for load in loads for name, _ in load.terms]
    files.reading = settle_reading(talk, file.path, [*channels, wind_channel], files.reading)
    edges, operation = _ask_usage(talk, loaded.content.unit)
    window, counting = _ask_window(talk, "campaign.", ""), _ask_counting(talk)
    of_events = _ask_window(talk, "campaign.event_", " in the event files") if rates else window
    help = (
        "The lifetime equivalent range is (Σ n·range^m / Neq)^(1/m) over all cycles of this life."
    )
    years = ask_design_life(talk, help)
    cycles = talk.ask(
        q.number(
            "campaign.cycles", "Enter the equivalent number of cycles.", help, q.POSITIVE, "", 1e7
        )
    )
    analysis = Analysis(
        design_life=years,
        wind=site_of(loaded.content, wind_channel, edges),
        operation=operation,
        counting=counting,
        reading=files.reading.keywords,
        cases=files.cases(rates, window, of_events),
        loads=[load.replace(equivalent_cycles=cycles) for load in loads],
        folder=talk.context.places.folder,
    )
    return analysis, tuple(files.caveats)


def ask_and_count(talk: Talk) -> AnalysisResult:
    analysis, of_files = _ask_analysis(talk)
    try:
        result = run_asking(talk, analysis, "Counting the campaign", "campaign.production")
    except NoWeight as error:
        raise Redo("campaign.edges", str(error)) from None
    except KeyFault as fault:
        raise Redo("campaign.production", fault.cause) from None
    result = result.with_caveats(of_files)
    talk.present(campaign_report(result))
    return result


def ask_load(talk: Talk, result: AnalysisResult) -> LoadResult:
    loads = list(result.loads.values())
    if len(loads) == 1:
        return loads[0]
    names = {load.index: load.name for load in loads}
    help = "These are the loads that the campaign counted."
    return loads[talk.ask(q.choice("campaign.load", "Which load?", help, names, 0))]


def ask_steps(
    talk: Talk, largest: float, unit: str, measure: Measure, bins: int
) -> tuple[float, float]:
    """The two resolutions, offering about `bins` bins up to the `largest` range."""
    help = "The width of the bins. A life charges each cycle at the more harmful edges of its bin."

    def ask(name: str, default: float) -> float:
        prompt = f"Input the desired resolution for the {name} stress intervals."
        return talk.ask(q.number(f"count.{name}_step", prompt, help, q.POSITIVE, unit, default))

    top = largest if measure == "range" else largest / 2
    mean_step = ask("mean", suggested_step(largest, min(bins, 50)))
    return mean_step, ask("alternating", suggested_step(top, bins))


def make_data_sets(talk: Talk, result: AnalysisResult) -> None:
    workspace, load = talk.workspace, ask_load(talk, result)
    title = ask_title(talk, f"{load.name}, {len(result.runs)} files")
    unit = ask_unit(talk, "stress", "MPa")
    factor, offset = ask_scaling(talk, load.unit, unit, load.sums.extremes)
    measure, largest = ask_measure(talk, "range"), abs(factor) * load.sums.largest_range
    binning = Binning(*ask_steps(talk, largest, unit, measure, 200), measure, factor, offset)
    matrices = talk.run(
        "Binning the cycles",
        (result.year, load.index, binning),
        lambda control: group_matrices(result, cycles_of(result, load.check, control), binning),
    )
    old = workspace.current(kinds.OPERATION)
    base = old.content if old else None
    *states, operation = stress_sets(result, matrices, unit, base)
    if (operation.total_scf, operation.safety_factor) != (1, 1):
        talk.warn(
            f"The loaded stress concentration of {operation.total_scf:g} and safety factor of "
            f"{operation.safety_factor:g} will apply to these stresses too. Main Menu 4 edits them."
        )
    prompt = "Replace all three stress states and the operational parameters?(Y or N)"
    help = "Stress concentration and safety factors stay as they are. Main Menu 8 can undo this."
    if not talk.ask(q.yes_no("campaign.replace", prompt, help, True)):
        return
    notes = (f"stress = {factor:g} × {load.name} + {offset:g}",)
    contents: list[Any] = states
    scale = ("Factor to stress", f"{factor:.12g}"), ("Offset", f"{offset:.12g}")
    sources = (campaign_source(talk, result, ("Load", load.name), *scale),)
    with workspace.store.locked():
        for kind, content in zip(STRESS_KINDS, contents, strict=True):
            workspace.set_current(kind, content and DataSet(title, content, notes, sources=sources))
        basis = []
        if operation.parked_by_wind:
            basis = [
                f"The parked fractions shown are for the wind {describe(result.year.wind).brief}"
            ]
        data_set = DataSet(describe(operation).brief, operation, tuple(basis))
        workspace.set_current(kinds.OPERATION, data_set)
    talk.say(
        f"Loaded, with a stress concentration of {operation.total_scf:g}. Main Menu 4 edits that."
    )
