"""Time for which there are no data, and data that stand for far more time than they show."""

import math
from collections.abc import Sequence

from life2_tui.base.caveats import PARKED_IN_CALM, Caveat, Caveats
from life2_tui.base.text import percent
from life2_tui.base.values import HOURS_PER_YEAR
from life2_tui.engine.climate.wind import Wind

# The topics of these caveats. A life finds them anew for each wind and operation.
NO_PARKED_DATA, PARKED_TIME, SHORT_RECORD = "no parked data", "parked time", "short record"
# An hour a year is about the wind above 0.7·Vref, where the idling case of IEC 61400-1 ends.
HARMLESS_HOURS = 1.0
_UNSAID_HOURS = 0.1

_SHORT_SECONDS = 120.0
Span = tuple[float, float]


def parked_share(wind: Wind, low: float, high: float, running: Span, availability: float) -> float:
    """The share of the year with wind from `low` to `high` in which the turbine does not run."""
    runs = availability * wind.probability(max(low, running[0]), min(high, running[1]))
    return max(wind.probability(low, high) - runs, 0.0)


def _gaps(spans: Sequence[Span]) -> list[Span]:
    """The wind above the calmest of `spans` that none of them covers."""
    gaps, reached = [], min(spans)[0]
    for low, high in sorted(spans):
        if low > reached * (1 + 1e-9):
            gaps.append((reached, low))
        reached = max(reached, high)
    return [*gaps, (reached, math.inf)]


def _time_text(share: float) -> str:
    if share >= 0.01:
        return f"{percent(share)} of the year"
    hours = float(f"{share * HOURS_PER_YEAR:.2g}")
    return f"{hours:g} h a year"


def parked_time_caveats(
    wind: Wind, spans: Sequence[Span], running: Span, availability: float
) -> Caveats:
    """What to say of the time in which the turbine stands still and there are no data.

    With no parked data at all, it is a note. With some, it is a note below the calmest parked
    wind, and otherwise a bound once it exceeds an hour a year.

    Parameters
    ----------
    wind : the annual distribution.
    spans : the wind intervals that have parked data, in the wind's unit.
    running : the cut-in and cut-out speeds.
    availability : the share of the time between them in which the turbine runs.
    """

    def share(low: float, high: float) -> float:
        return parked_share(wind, low, high, running, availability)

    def worth_saying(time: float) -> bool:
        return time * HOURS_PER_YEAR >= _UNSAID_HOURS

    if not spans:
        standing = share(0.0, math.inf)
        text = (
            f"There are no parked data, so standing still ({_time_text(standing)}) adds no damage."
        )
        return (Caveat.note(text, NO_PARKED_DATA),) if worth_saying(standing) else ()
    caveats = []
    calmest = min(spans)[0]
    calm = share(0.0, calmest)
    if worth_saying(calm):
        if share(running[0], calmest) < 1e-12:
            calmest = min(calmest, running[0])
        text = (
            f"Parked time in wind below {calmest:.4g} ({_time_text(calm)}) has no data and adds no "
            "damage."
        )
        caveats.append(Caveat.note(text, PARKED_IN_CALM))
    gaps = [gap for gap in _gaps(spans) if share(*gap) > 1e-12]
    missing = sum(share(*gap) for gap in gaps)
    if worth_saying(missing):
        winds = " and ".join(
            f"above {low:.4g}" if math.isinf(high) else f"from {low:.4g} to {high:.4g}"
            for low, high in gaps
        )
        text = (
            f"Parked time in wind {winds} ({_time_text(missing)}) has no data and adds no damage."
        )
        harmless = missing * HOURS_PER_YEAR <= HARMLESS_HOURS
        caveats.append(Caveat("note" if harmless else "bound", text, PARKED_TIME))
    return tuple(caveats)


def unweighted_caveats(label: str, share: float) -> Caveats:
    """Of a parked matrix with a fraction of 0, whose wind has `share` of the year."""
    if share * HOURS_PER_YEAR <= HARMLESS_HOURS:
        return ()
    text = (
        f'"{label}" has a parked fraction of 0, though the turbine stands in that wind for '
        f"{_time_text(share)}."
    )
    return (Caveat.warning(text, "no parked fraction"),)


def short_record_caveats(name: str, duration: float) -> Caveats:
    """A warning if the counted data called `name` last only a few seconds."""
    if duration >= _SHORT_SECONDS:
        return ()
    text = (
        f"The {name} rests on a short record of only {duration:.3g} s; ten minutes or more are "
        "usual."
    )
    return (Caveat.warning(text, SHORT_RECORD),)
