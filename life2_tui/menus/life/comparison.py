"""Two spectra or two materials in one view, on both sides of a blade."""

from collections.abc import Callable
from typing import Any

from life2_tui.charts import lives
from life2_tui.charts.model import Chart
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry, Flow, Menu
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.fatigue import FatigueLife
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.plotting import display
from life2_tui.menus.common.states import OPERATIONAL, START_STOP
from life2_tui.menus.life.case import Case
from life2_tui.menus.life.fatigue import SIDE_HELP, SIDES, bounded
from life2_tui.reports.model import Grid, Report
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS


def _ask_second_spectrum(talk: Talk, case: Case) -> Case | None:
    states = {
        None: "None",
        OPERATIONAL: "Operational stresses from the library",
        START_STOP: "A sequence or other events from the library",
    }
    help = "The second spectrum stands alone, under the same wind and operational parameters."
    state = talk.ask(
        q.choice(
            "compare.spectrum",
            "Which spectrum is to be set beside the current one?",
            help,
            states,
            None,
        )
    )
    if state is None:
        return None
    data, rates = state.data_sets.ask_stored(talk, "to be compared"), {}
    for event in data.content.intervals if state is START_STOP else ():
        prompt = f'Enter the events a year for "{event.label}".'
        rates[event.label] = talk.ask(
            q.number("operation.events", prompt, help, q.NOT_NEGATIVE, "", event.per_year)
        )
    others = Case(
        {kind: own for kind, own in case.data.items() if kind not in STRESS_KINDS}
        | {state.data_sets.kind: data},
        case.options,
    )
    return others.with_content(
        kinds.OPERATION, case[kinds.OPERATION].replace(parked_fractions={}, events_per_year=rates)
    )


def compare(talk: Talk) -> Menu:
    """A table of lives like Table II of Sutherland (1996), and then its plots."""
    first = Case.loaded(talk.workspace, kinds.FATIGUE)
    spectra = [first, *filter(None, [_ask_second_spectrum(talk, first)])]
    materials = [first.data[kinds.FATIGUE]]
    if talk.ask(
        q.yes_no(
            "compare.material",
            "Set a second material beside the current one?(Y or N)",
            "It comes from the S-n library.",
            len(spectra) == 1,
        )
    ):
        materials.append(DataSetMenu(kinds.FATIGUE).ask_stored(talk, "to be compared"))
    cases = {
        f"{'AB'[i]}{j + 1}": Case(case.data | {kinds.FATIGUE: material}, case.options)
        for i, case in enumerate(spectra)
        for j, material in enumerate(materials)
    }

    def work(_: object) -> dict[int, dict[str, FatigueLife]]:
        return {
            side: {name: case.with_options(side=side).fatigue() for name, case in cases.items()}
            for side in SIDES
        }

    found = talk.run("Summing the damage", object(), work)
    rows: list[list[str | float]] = [
        [SIDES[side], *(life.years for life in own.values())] for side, own in found.items()
    ]
    everything = {(side, name): life for side, own in found.items() for name, life in own.items()}
    (side, name), shortest = min(everything.items(), key=lambda item: item[1].years)
    key = [f"{'AB'[i]}: {case.title}" for i, case in enumerate(spectra)] + [
        f"{j + 1}: {m.title}" for j, m in enumerate(materials)
    ]
    warnings = [f"{n}: {w}" for (_, n), life in everything.items() for w in life.warnings]
    warnings += [
        bounded(n, life.years, life.year) for n, life in found[1].items() if life.year.incomplete
    ]
    talk.present(
        Report(
            "Comparison of lives",
            bounded(f"Shortest life, {name} in {SIDES[side]}", shortest.years, shortest.year),
            [Grid("Service life in years", ["Side", *cases], rows), "\n".join(key), SIDE_HELP],
            list(dict.fromkeys(warnings)),
            {f"compare.{n}.{SIDES[s]}": life.years for (s, n), life in everything.items()},
        )
    )

    def plotting(chart: Callable[[str, dict[str, FatigueLife]], Chart]) -> Flow:
        def flow(talk: Talk) -> None:
            sides: dict[Any, str] = {side: f"The {name} side" for side, name in SIDES.items()}
            side = talk.ask(q.choice("compare.side", "Which side?", SIDE_HELP, sides, 1))
            display(talk, chart(f"Damage on the {SIDES[side]} side", found[side]))

        return flow

    by_spectrum = {label: found[1][f"{label[0]}1"] for label in key[: len(spectra)]}
    entries = [
        Entry(
            1,
            "Plot the Cumulative Spectra",
            lambda talk: display(talk, lives.cumulative_spectra(by_spectrum)),
        ),
        Entry(2, "Plot the Damage by Wind Bin", plotting(lives.compared_by_wind)),
        Entry(3, "Plot the Damage by Amplitude", plotting(lives.compared_by_level)),
    ]
    return Menu(
        "comparison",
        "Comparison Menu",
        "A letter names a spectrum and a digit a material.",
        entries,
        "Return to the Previous Menu",
        "\n".join(key),
    )
