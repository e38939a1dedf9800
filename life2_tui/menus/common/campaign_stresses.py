"""Turning one load of a campaign into the current stress states and operational parameters."""

from typing import Any

from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.campaign import Group
from life2_tui.engine.errors import InputError
from life2_tui.engine.matrix import CycleMatrix, suggested_step
from life2_tui.engine.values import Measure
from life2_tui.menus.common.campaign_tables import CampaignResult
from life2_tui.menus.common.series_questions import ask_scaling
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


def ask_matrices(
    talk: Talk,
    counted: CampaignResult,
    load: int,
    scaling: tuple[float, float],
    unit: str,
    measure: Measure,
    bins: int,
) -> dict[Group, CycleMatrix]:
    """Ask for the two resolutions, offering about `bins` bins, and bin every group."""
    campaign = counted.campaign
    largest = max(float(record.statistics[load, -1]) for record in campaign.records) * abs(
        scaling[0]
    )
    help = "The width of the bins. A life charges each cycle at the more harmful edges of its bin."
    usual = {
        "mean": suggested_step(largest, min(bins, 50)),
        "alternating": suggested_step(largest / (1 + (measure == "amplitude")), bins),
    }
    mean_step, step = (
        talk.ask(
            q.number(
                f"count.{name}_step",
                f"Input the desired resolution for the {name} stress intervals.",
                help,
                q.POSITIVE,
                unit,
                default,
            )
        )
        for name, default in usual.items()
    )
    arguments = load, scaling, (mean_step, step), measure
    matrices = talk.run(
        "Binning the cycles",
        (id(campaign), arguments),
        lambda c: counted.job.matrices(campaign, *arguments, c),
    )
    if not matrices:
        raise InputError("no file lies within the wind edges")
    return matrices


def make_data_sets(talk: Talk, counted: CampaignResult) -> None:
    campaign, workspace, load = counted.campaign, talk.workspace, ask_load(talk, counted)
    title = ask_title(talk, f"{campaign.loads[load].name}, {len(campaign.records)} files")
    unit = ask_unit(talk, "stress", "MPa")
    lows, _, highs = zip(*(record.statistics[load, :3] for record in campaign.records), strict=True)
    scaling = ask_scaling(talk, campaign.units[load], unit, (min(lows), max(highs)))
    matrices = ask_matrices(talk, counted, load, scaling, unit, ask_measure(talk, "range"), 200)
    old = workspace.current(kinds.OPERATION)
    base = old.content if old else None
    *states, operation = campaign.stress_sets(matrices, unit, base, counted.left_out)
    if (operation.total_scf, operation.safety_factor) != (1, 1):
        talk.warn(
            f"The loaded stress concentration of {operation.total_scf:g} and safety factor of "
            f"{operation.safety_factor:g} will apply to these stresses too. Main Menu 4 edits them."
        )
    prompt = "Replace all three stress states and the operational parameters?(Y or N)"
    help = "Stress concentration and safety factors stay as they are. Main Menu 8 can undo this."
    if not talk.ask(q.yes_no("campaign.replace", prompt, help, True)):
        return
    notes = (f"stress = {scaling[0]:g} × {campaign.loads[load].name} + {scaling[1]:g}",)
    contents: list[Any] = states
    with workspace.store.locked():
        for kind, content in zip(STRESS_KINDS, contents, strict=True):
            workspace.set_current(kind, content and DataSet(title, content, notes))
        basis = [
            f"The parked fractions shown are for the wind {describe(campaign.wind).brief}"
        ] * bool(states[1])
        workspace.set_current(
            kinds.OPERATION, DataSet(describe(operation).brief, operation, tuple(basis))
        )
    talk.say(
        f"Loaded, with a stress concentration of {operation.total_scf:g}. Main Menu 4 edits that."
    )
