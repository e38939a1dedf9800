"""The Operational Parameters Menu."""

import re
from typing import Any

from life2_tui.base.errors import InputError
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.arithmetic import typed_number
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.life.operation import Operation, PerMatrix
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.usual_questions import ask_availability, ask_running, ask_unit
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import Kind

DATA_SETS = DataSetMenu(kinds.OPERATION)


def _parse_factors(text: str) -> float | dict[str, float]:
    if "=" not in text:
        return q.POSITIVE.check(typed_number(text))
    factors = {}
    for term in re.split(r"[;,]\s*(?=[^;,=]*=)", text):
        name, _, value = (part.strip() for part in term.partition("="))
        if not name or name in factors:
            raise InputError("each factor needs a name of its own, as in notch = 2.1; size = 1.1")
        factors[name] = q.POSITIVE.check(typed_number(value.rstrip(";")))
    return factors


def _factors_question(old: float | dict[str, float]) -> q.Question[float | dict[str, float]]:
    help = (
        "The stress at the critical point over the nominal stress. Named factors multiply "
        "(SAND89-1397, Eq. 29). They enter the fatigue life only, not crack growth."
    )
    if isinstance(old, dict):
        default: str | None = "; ".join(f"{k} = {q.as_answer(v)}" for k, v in old.items())
    else:
        default = q.as_answer(old)
    prompt = "Enter the stress concentration factor for fatigue."
    hint = "a number, or notch = 2.1; size = 1.1"
    return q.Question("operation.scf", prompt, _parse_factors, help, default, hint)


def _labels(talk: Talk, kind: Kind[Any], old: PerMatrix) -> dict[str, float | None]:
    """The loaded matrices of a state, each with the number that it had before."""
    data = talk.workspace.current(kind)
    entries = data.content.intervals if data else ()
    # A sequence knows how often it happens.
    labels = [entry.label for entry in entries if getattr(entry, "per_year", None) is None]
    before = old if isinstance(old, dict) else dict(zip(labels, old, strict=False))
    return {label: before.get(label) for label in labels}


def _ask_parked(talk: Talk, old: Operation) -> tuple[PerMatrix, bool]:
    """The fractions, and whether they follow the wind, as those from a campaign do."""
    prompt = "Are the parked fractions still to follow the wind?(Y or N)"
    help = (
        "With Y, each buffeting matrix has all the time in its wind interval that is not operation."
    )
    if old.parked_by_wind and talk.ask(q.yes_no("operation.by_wind", prompt, help, True)):
        return {}, True
    parked: dict[str, float] = {}
    help = (
        "The share of the whole year that this buffeting matrix stands for (SAND89-1397, Eq. 32)."
    )
    for label, before in _labels(talk, kinds.BUFFETING, old.parked_fractions).items():
        bounds = q.Bounds(least=0, most=max(round(1 - sum(parked.values()), 11), 0))
        prompt = f'Enter the fraction of time parked for "{label}".'
        parked[label] = talk.ask(q.number("operation.parked", prompt, help, bounds, "", before))
    return parked, False


def _ask(talk: Talk, old: Operation | None) -> Operation:
    usual = old or Operation(cut_in=0, cut_out=1)
    unit = ask_unit(talk, "wind speed", old.wind_unit if old else "m/s")
    help = "Operational cycles count only between cut-in and cut-out."
    cut_in, cut_out = ask_running(talk, help, unit, (old.cut_in, old.cut_out) if old else None)
    help = "The share of the time between cut-in and cut-out in which the turbine really runs."
    availability = ask_availability(talk, help, usual.availability)

    parked, by_wind = _ask_parked(talk, usual)
    help = "How often this class of events happens in an average year (SAND89-1397, Eq. 34)."
    events = {}
    for label, before in _labels(talk, kinds.START_STOP, usual.events_per_year).items():
        prompt = f'Enter the events a year for "{label}".'
        question = q.number("operation.events", prompt, help, q.NOT_NEGATIVE, "", before)
        events[label] = talk.ask(question)

    scf = talk.ask(_factors_question(usual.fatigue_scf))
    help = "It multiplies the stresses, in fatigue and in crack growth (SAND89-1397, Eq. 30)."
    prompt = "Enter the safety factor."
    safety = talk.ask(
        q.number("operation.safety", prompt, help, q.POSITIVE, "", usual.safety_factor)
    )
    prompt = "In fatigue, do both factors act on the mean stress too?(Y or N)"
    help = "N applies them to the alternating stress only (SAND89-1397, Eqs. 35 and 36)."
    default = old.scf_on_mean if old else True
    on_mean = talk.ask(q.yes_no("operation.on_mean", prompt, help, default))
    help = (
        "γr of K = γr·√a·S, that is the shape factor times √π (SAND89-1397, Eq. 45): 1.985 for a "
        "small edge crack. Include any stress concentration at the crack."
    )
    fracture = talk.ask(
        q.optional_number(
            "operation.fracture",
            "Enter the fracture factor.",
            help,
            q.POSITIVE,
            "",
            "fatigue only",
            usual.fracture_factor,
        )
    )
    return Operation(
        cut_in=cut_in,
        cut_out=cut_out,
        availability=availability,
        parked_fractions=parked,
        parked_by_wind=by_wind,
        events_per_year=events,
        fatigue_scf=scf,
        scf_on_mean=on_mean,
        safety_factor=safety,
        fracture_factor=fracture,
        wind_unit=unit,
    )


OPERATION = DATA_SETS.menu(
    "How the turbine is run, and the factors from nominal to local stress. Load the buffeting and "
    "start/stop stresses first: each of their matrices is asked for here.",
    "Return to Main Menu",
    [DATA_SETS.input_entry(2, "Input Operational Parameters", _ask)],
    DATA_SETS.editing({Operation: _ask}),
    "Change Units of Wind Speed",
)
