"""The values of an analysis as they are typed and shown."""

import re
from collections.abc import Mapping
from datetime import date, time
from typing import Any

from life2_tui.analysis.spec.keys import Length
from life2_tui.analysis.spec.model import LoadCase, Site, as_moment, is_data_file
from life2_tui.base.errors import InputError
from life2_tui.base.text import shorten
from life2_tui.dialogue.arithmetic import is_arithmetic, typed_number
from life2_tui.dialogue.questions import as_answer
from life2_tui.files.numbers import is_number
from life2_tui.workspace import kinds
from life2_tui.workspace.workspace import Workspace

NONE, FROM_HISTORY = "none", "history"
USUAL_DIAMETER, USUAL_WALL = Length(3, "m"), Length(20, "mm")
_FARTHEST = 30  # times the usual length; beyond that a bare number is likely in another unit

CLIMATE_HELP = (
    "An IEC 61400-1 class: I, II or III, with mean winds of 10, 8.5 and 7.5 m/s. Or the mean wind "
    "and a Weibull shape, as in 8.2 2.1. Or the name of a wind in the library. Or "
    '"history", for a fit to the records of the history.'
)
WEIGHT_HELP = (
    '"production" or "parked" stand for the time of that state in each wind bin. "50 hours" a '
    'year suit a fault, and "1000 events" a year a start or a stop, with one in each file.'
)


def number_text(value: float) -> str:
    return re.sub(r"^([1-9])(0{5,})$", lambda m: f"{m[1]}e{len(m[2])}", str(as_answer(value)))


def typed_length(text: str, usual: Length) -> str:
    """As an analysis writes it. A bare number takes the unit of `usual`, if it is near that."""
    number, unit = text.strip(), ""
    if not (is_number(number) or is_arithmetic(number)):
        if not (match := re.fullmatch(r"(.*[\d.)])\s*([^\W\d]+)", number)):
            raise InputError(f'"{shorten(text)}" is no length such as 30 mm or 6.5 m')
        number, unit = match.groups()
    value = typed_number(number)
    if value > 0 and not unit and not 1 / _FARTHEST < value / usual.value < _FARTHEST:
        raise InputError(f"{value:g} {usual.unit} is unusual. If you mean it, type its unit too")
    length = f"{as_answer(value)} {unit or usual.unit}"
    Length.of(length)
    return length


def typed_date(text: str) -> date:
    """As an analysis writes it: without a time, if that is midnight."""
    moment = as_moment(text)
    return moment.date() if moment.time() == time() else moment


def typed_names(text: str) -> list[str]:
    """Names of channels may hold blanks and commas, so semicolons part them."""
    if not (names := [name.strip() for name in text.split(";") if name.strip()]):
        raise InputError("a name is needed")
    return names


def typed_pairs(text: str, example: str) -> dict[str, str]:
    """NAME = VALUE; NAME = VALUE."""
    pairs: dict[str, str] = {}
    for term in typed_names(text):
        name, _, value = (piece.strip() for piece in term.rpartition("="))
        if not name or not value or name in pairs:
            raise InputError(f"give each name once, with = and its value, as in {example}")
        pairs[name] = value
    return pairs


def typed_factors(text: str) -> dict[str, float]:
    pairs = typed_pairs(text, "RootMyc1 = 0.012; RootMxc1 = 0.003")
    return {name: typed_number(value) for name, value in pairs.items()}


def pairs_text(pairs: Mapping[str, float | str]) -> str:
    return "; ".join(
        f"{name} = {value if isinstance(value, str) else number_text(value)}"
        for name, value in pairs.items()
    )


def typed_climate(text: str) -> dict[str, Any]:
    """The keys of [wind] that give this distribution."""
    if match := re.fullmatch(r"(?:iec |class )*(I{1,3}) ?(?:[ABC]|A\+)?", text, re.IGNORECASE):
        return {"class": match[1].upper()}
    if re.fullmatch(r"(class )?[123][ABC]?", text, re.IGNORECASE):
        raise InputError('write a class as I, II or III, and so low a mean wind as "mean 3"')
    words = re.sub(r"(?i)\b(mean|shape)\b|m/s|,\s|;", " ", text).split()
    if len(words) in (1, 2) and all(is_number(word) or is_arithmetic(word) for word in words):
        return dict(zip(("mean", "shape"), map(typed_number, words), strict=False))
    if text.lower() == FROM_HISTORY:
        return {"from_history": True}
    if not text:
        raise InputError("a class, a mean wind or a name is needed")
    return {"library": text}


def climate_text(site: Site) -> str:
    """Nothing for a table."""
    if site.from_history:
        return FROM_HISTORY
    if site.mean is not None:
        shape = f", shape {number_text(site.shape)}" if site.shape else ""
        return f"mean {number_text(site.mean)}{shape}"
    return f"class {site.wind_class}" if site.wind_class else site.library or ""


def typed_weight(text: str) -> dict[str, Any]:
    """The keys of a case that say what its files stand for."""
    for state in ("production", "parked"):
        if len(text) > 1 and state.startswith(text.lower()):
            return {"state": state}
    match = re.fullmatch(r"(.*[\d.)])\s*(h|hours?|events?)(\s*(a |per |/)year)?", text.lower())
    if match is None:
        raise InputError('answer "production", "parked", or as in "50 hours" or "1000 events"')
    return {"hours_per_year" if match[2][0] == "h" else "events_per_year": typed_number(match[1])}


def weight_text(case: LoadCase) -> str:
    for what, value in {"hours": case.hours_per_year, "events": case.events_per_year}.items():
        if value is not None:
            return f"{number_text(value)} {what} a year"
    return case.state


def material_name(text: str, workspace: Workspace) -> str:
    """In full. A bare DNV class such as D is that curve in air, and 90 is a Eurocode category."""
    if not text:
        raise InputError("a material is needed; pick one with the arrow keys")
    if is_data_file(text):
        return text
    short = "-".join(text.lower().split()).removeprefix("dnv-").removeprefix("en-")
    for name in (text, f"dnv-{short}", f"dnv-{short}-air", f"en-{short}"):
        if data := workspace.stored(kinds.FATIGUE, name):
            return data.name if data.name.casefold() == name.casefold() else name
    raise InputError(f'the library has no "{shorten(text)}". A DNV class such as D is enough')
