"""The fatigue life of the current data sets."""

from life2_tui.analysis.five_modules.lives import Case, both_sides, one_side
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.menus.life.keeping import keep_result
from life2_tui.workspace import kinds


def calculate_fatigue(talk: Talk) -> None:
    case = Case.loaded(talk.workspace, kinds.FATIGUE)
    help = "The Miner sum Σ n/N over this time is set against an allowed sum (SAND89-1397, Eq. 38)."
    design_life = talk.ask(
        q.optional_number(
            "life.design", "Enter the design life.", help, q.POSITIVE, "years", "no design check"
        )
    )
    if design_life is not None:
        allowed = talk.ask(
            q.number("life.allowed", "Enter the allowed Miner sum.", help, q.POSITIVE, "", 1)
        )
        case = case.with_options(design_life=design_life, allowed_damage=allowed)
    keep_result(talk, "fatigue", talk.run("Summing the damage", object(), lambda _: one_side(case)))


def calculate_sides(talk: Talk) -> None:
    case = Case.loaded(talk.workspace, kinds.FATIGUE)
    keep_result(talk, "sides", talk.run("Summing the damage", object(), lambda _: both_sides(case)))
