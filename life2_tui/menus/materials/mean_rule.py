"""The questions that follow an S-n curve at zero mean stress."""

from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.materials.mean_stress import Basis, Compression, Gerber, Goodman, MeanRule
from life2_tui.engine.materials.sn import SNCurve
from life2_tui.reports.describe import COMPRESSION

_RULE_HELP = (
    "A mean stress Sm lowers the amplitude that gives the same life: Sa = Se·(1 − (Sm/Sref)^γ) "
    "(SAND89-1397, Eq. 22). Goodman has γ = 1 and Gerber γ = 2. A mean that reaches Sref fails "
    "the part in one cycle."
)
_RULES = {
    "ultimate": "Goodman's rule on the ultimate stress",
    "yield": "Goodman's rule on the yield stress",
    "gerber": "Gerber's rule",
    "modified": "The modified Gerber rule",
    "none": "It has no effect",
}


def _rule_key(curve: SNCurve) -> str:
    if (rule := curve.mean_rule) is None:
        return "none"
    return {1.0: rule.basis, 2.0: "gerber"}.get(rule.exponent, "modified")


def ask_ultimate(talk: Talk, unit: str, least: float, default: float | None) -> float | None:
    help = "A calculation warns if a peak stress exceeds it."
    bounds = q.Bounds(least=least) if least else q.POSITIVE
    prompt = "Enter the ultimate stress."
    question = q.optional_number("sn.ultimate", prompt, help, bounds, unit, "no check", default)
    return talk.ask(question)


def _ask_compression(talk: Talk, whole_exponent: bool, old: MeanRule | None) -> Compression:
    ways = {k: f"It {text}" for k, text in COMPRESSION.items() if k != "printed" or whole_exponent}
    help = (
        "The magnitude is the safe choice. With its sign, Goodman's rule lets compression "
        "lengthen the life."
    )
    usual = old.compression if old else "magnitude"
    return talk.ask(q.choice("sn.compression", "And a compressive mean?", help, ways, usual))


def _ask_rule(talk: Talk, key: str, unit: str, old: MeanRule | None) -> MeanRule:
    basis: Basis = "yield" if key == "yield" else "ultimate"
    prompt = f"Enter the {basis} stress."
    usual = old.reference if old and old.basis == basis else None
    reference = talk.ask(q.number("sn.reference", prompt, _RULE_HELP, q.POSITIVE, unit, usual))
    if key == "gerber":
        return Gerber(reference, compression=_ask_compression(talk, True, old))
    if key == "modified":
        bounds, usual = q.Bounds(above=0, most=100), old.exponent if old else None
        prompt = "Enter the exponent γ."
        exponent = talk.ask(q.number("sn.exponent", prompt, _RULE_HELP, bounds, "", usual))
        return Gerber(reference, exponent, _ask_compression(talk, exponent.is_integer(), old))
    return Goodman(reference, basis, _ask_compression(talk, True, old))


def with_mean_rule(talk: Talk, curve: SNCurve, old: SNCurve | None) -> SNCurve:
    unit, intro = curve.unit, "How does the mean stress act?"
    key = talk.ask(q.choice("sn.rule", intro, _RULE_HELP, _RULES, _rule_key(old) if old else None))
    rule, ultimate = None, None
    if key != "none":
        rule = _ask_rule(talk, key, unit, old.mean_rule if old else None)
    if rule is None or rule.basis == "yield":
        least = rule.reference if rule else 0
        ultimate = ask_ultimate(talk, unit, least, old.ultimate if old else None)
    prompt = f"Enter the stress {curve.measure} below which cycles do no damage."
    help = "0 extends the curve to all stresses. Use a cut-off only where your standard allows one."
    default = old.cutoff if old else 0
    cutoff = talk.ask(q.number("sn.cutoff", prompt, help, q.NOT_NEGATIVE, unit, default))
    return curve.replace(mean_rule=rule, ultimate=ultimate, cutoff=cutoff)
