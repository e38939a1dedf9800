"""Turning one load of a campaign into the current stress states and operational parameters."""

from functools import partial
from typing import Any

from life2_tui.analysis.five_modules.from_analysis import stress_sets
from life2_tui.analysis.results.campaigns import Binning, CampaignResult, group_matrices
from life2_tui.base.values import Measure
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.counting.matrix import suggested_step
from life2_tui.menus.common.series_questions import ask_scaling
from life2_tui.menus.common.sources import campaign_source
from life2_tui.menus.common.usual_questions import ask_measure, ask_title, ask_unit
from life2_tui.reports.describe import describe
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, DataSet


def ask_load(talk: Talk, counted: CampaignResult) -> int:
    names = dict(enumerate(load.name for load in counted.campaign.loads))
    help = "These are the loads that the campaign counted."
    return (
        talk.ask(q.choice("campaign.load", "Which load?", help, names, 0)) if len(names) > 1 else 0
    )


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


def make_data_sets(talk: Talk, counted: CampaignResult) -> None:
    campaign, workspace, load = counted.campaign, talk.workspace, ask_load(talk, counted)
    title = ask_title(talk, f"{campaign.loads[load].name}, {len(campaign.records)} files")
    unit = ask_unit(talk, "stress", "MPa")
    factor, offset = ask_scaling(talk, campaign.units[load], unit, campaign.extremes(load))
    measure, largest = ask_measure(talk, "range"), abs(factor) * campaign.largest_range(load)
    binning = Binning(*ask_steps(talk, largest, unit, measure, 200), measure, factor, offset)
    work = partial(group_matrices, counted, load, binning)
    matrices = talk.run("Binning the cycles", (id(campaign), load, binning), work)
    old = workspace.current(kinds.OPERATION)
    base = old.content if old else None
    *states, operation = stress_sets(counted, matrices, unit, base)
    if (operation.total_scf, operation.safety_factor) != (1, 1):
        talk.warn(
            f"The loaded stress concentration of {operation.total_scf:g} and safety factor of "
            f"{operation.safety_factor:g} will apply to these stresses too. Main Menu 4 edits them."
        )
    prompt = "Replace all three stress states and the operational parameters?(Y or N)"
    help = "Stress concentration and safety factors stay as they are. Main Menu 8 can undo this."
    if not talk.ask(q.yes_no("campaign.replace", prompt, help, True)):
        return
    notes = (f"stress = {factor:g} × {campaign.loads[load].name} + {offset:g}",)
    contents: list[Any] = states
    scale = ("Factor to stress", f"{factor:.12g}"), ("Offset", f"{offset:.12g}")
    sources = (campaign_source(talk, counted, ("Load", campaign.loads[load].name), *scale),)
    with workspace.store.locked():
        for kind, content in zip(STRESS_KINDS, contents, strict=True):
            workspace.set_current(kind, content and DataSet(title, content, notes, sources=sources))
        basis = []
        if operation.parked_by_wind:
            basis = [f"The parked fractions shown are for the wind {describe(campaign.wind).brief}"]
        workspace.set_current(
            kinds.OPERATION, DataSet(describe(operation).brief, operation, tuple(basis))
        )
    talk.say(
        f"Loaded, with a stress concentration of {operation.total_scf:g}. Main Menu 4 edits that."
    )
