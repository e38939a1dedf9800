"""The questions that follow an S-n curve at zero mean stress."""

from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.mean_stress import MeanRule
from life2_tui.engine.sn import SNCurve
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
    return talk.ask(
        q.optional_number(
            "sn.ultimate", "Enter the ultimate stress.", help, bounds, unit, "no check", default
        )
    )


def with_mean_rule(talk: Talk, curve: SNCurve, old: SNCurve | None) -> SNCurve:
    unit, before = curve.unit, old.mean_rule if old else None
    key = talk.ask(
        q.choice(
            "sn.rule",
            "How does the mean stress act?",
            _RULE_HELP,
            _RULES,
            _rule_key(old) if old else None,
        )
    )
    rule, ultimate = None, None
    if key != "none":
        basis = "yield" if key == "yield" else "ultimate"
        same = before.reference if before and before.basis == basis else None
        reference = talk.ask(
            q.number(
                "sn.reference", f"Enter the {basis} stress.", _RULE_HELP, q.POSITIVE, unit, same
            )
        )
        exponent = 2.0 if key == "gerber" else 1.0
        if key == "modified":
            exponent = talk.ask(
                q.number(
                    "sn.exponent",
                    "Enter the exponent γ.",
                    _RULE_HELP,
                    q.Bounds(above=0, most=100),
                    "",
                    before.exponent if before else None,
                )
            )
        ways = {k: f"It {v}" for k, v in COMPRESSION.items() if k != "printed" or not exponent % 1}
        help = (
            "The magnitude is the safe choice. With its sign, Goodman's rule lets compression "
            "lengthen the life."
        )
        compression = talk.ask(
            q.choice(
                "sn.compression",
                "And a compressive mean?",
                help,
                ways,
                before.compression if before else "magnitude",
            )
        )
        rule = MeanRule(
            reference=reference, exponent=exponent, basis=basis, compression=compression
        )
    if rule is None or rule.basis == "yield":
        ultimate = ask_ultimate(
            talk, unit, rule.reference if rule else 0, old.ultimate if old else None
        )
    prompt = f"Enter the stress {curve.measure} below which cycles do no damage."
    help = "0 extends the curve to all stresses. Use a cut-off only where your standard allows one."
    cutoff = talk.ask(
        q.number("sn.cutoff", prompt, help, q.NOT_NEGATIVE, unit, old.cutoff if old else 0)
    )
    return curve.replace(mean_rule=rule, ultimate=ultimate, cutoff=cutoff)
