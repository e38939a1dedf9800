"""Units: convert those that are known and say so, refuse unknown ones that differ."""

import itertools
import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any, ClassVar, Self

from life2_tui.base.caveats import Qualified
from life2_tui.base.errors import InputError
from life2_tui.base.values import require_positive

_SYMBOLS = (
    "m mm cm km µm in ft s ms µs ns min h Hz kHz kg N daN kN MN mN lbf kip Pa hPa kPa MPa GPa mPa "
    "bar mbar psi ksi W kW MW kWh MWh V mV rad deg rpm mph knot percent ppm strain microstrain "
    "degC degF"
)
_EXACT = {symbol: symbol for symbol in _SYMBOLS.split()} | {
    "um": "µm",
    "us": "µs",
    "Mpa": "MPa",
    "mpa": "MPa",  # nobody has a stress in millipascals
    "MPA": "MPa",
    "MM": "mm",
}
_SPELLINGS = {
    "m": "metre metres meter meters mtr",
    "km": "km",
    "cm": "cm",
    "in": "in inch inches",
    "ft": "ft foot feet",
    "s": "sec secs second seconds",
    "h": "hr hrs hour hours",
    "Hz": "hz",
    "N": "newton newtons",
    "kN": "kn",
    "lbf": "lbf",
    "kip": "kip kips",
    "Pa": "pa",
    "hPa": "hpa",
    "kPa": "kpa",
    "GPa": "gpa",
    "psi": "psi",
    "ksi": "ksi kpsi",
    "kW": "kw",
    "rad": "rad radian radians",
    "deg": "deg degs degree degrees ° º",
    "degC": "degc °c",
    "degF": "degf °f",
    "rpm": "rpm",
    "mph": "mph",
    "knot": "kt kts knot knots",
    "m/s": "mps",
    "ft/s": "fps",
    "km/h": "kph kmph kmh",
    "percent": "% percent pct",
    "strain": "strain",
    "microstrain": "microstrain microstrains ustrain µstrain µε uε ue µe",
}
_ANY_CASE = {word: symbol for symbol, words in _SPELLINGS.items() for word in words.split()}
# Beside another unit a capital can only be the small letter, and a pound is a force.
_IN_A_PRODUCT = {"M": "m", "S": "s", "H": "h", "n": "N"}
_POUNDS = ("lb", "lbs")
# What the other side of a conversion must settle.
_AMBIGUOUS = {
    "kn": ("kN", "knot"),
    "lb": ("lbf", "lb"),
    "lbs": ("lbf", "lb"),
    "ms-1": ("m/s",),
    "ms^-1": ("m/s",),
    "ms-2": ("m/s^2",),
    "ms^-2": ("m/s^2",),
    "NM": ("N*m",),
    "KNM": ("kN*m",),
}
_PHRASES = (
    (r"(?i)%\s*strain|strain\s*%", "%"),
    (r"(?i)(micro|[uµ])[- ]strain", "microstrain"),
    (r"(?i)(deg|°) ?([cf])$", r"deg\2"),
    (r"(?i) per ", "/"),
    (r" ?([/^]) ?", r"\1"),
)
_PLAIN = str.maketrans({"μ": "µ", "²": "2", "³": "3", "¹": "1", "⁻": "-", "−": "-"})
_TERM = re.compile(r"(^|/|[-·⋅•∙.*×_ ]+)([A-Za-zµε°º%]+)(?:\^?(-?\d))?")
_JOINED = re.compile(r"(N|daN|[kK][nN]|MN|mN|lbf?|kip)(m|M|mm|cm|ft|in)|(ft|in)(lb[fs]?|kips?)")


def _symbol(word: str, alone: bool) -> str | None:
    if word in _EXACT:
        return _EXACT[word]
    if word.lower() in _POUNDS:
        return "lbf"
    if not alone and word in _IN_A_PRODUCT:
        return _IN_A_PRODUCT[word]
    if joined := _JOINED.fullmatch(word):
        return "*".join(str(_symbol(part, alone=False)) for part in joined.groups() if part)
    return _ANY_CASE.get(word.lower())


def _terms(text: str) -> list[re.Match[str]]:
    """The factors of a product of powers. Nothing else reaches pint, which also does arithmetic."""
    terms = list(_TERM.finditer(text))
    return terms if "".join(term[0] for term in terms) == text else []


def _tidied(unit: str) -> str:
    text = " ".join(unit.translate(_PLAIN).replace("**", "^").split())
    for pattern, replacement in _PHRASES:
        text = re.sub(pattern, replacement, text)
    return text


@cache
def readings(unit: str) -> tuple[str, ...]:
    """The products that `unit` can stand for: none if it is no product, and seldom two."""
    text = _tidied(unit)
    if text in _AMBIGUOUS:
        return _AMBIGUOUS[text]
    terms = _terms(text)
    if not terms:
        return ()
    product = ""
    for term in terms:
        symbol = _symbol(term[2], alone=len(terms) == 1) or term[2]
        if term[1] == "/" or term[3]:
            symbol = symbol if symbol.isalpha() else f"({symbol})"
        if product or term[1] == "/":
            product += "/" if term[1] == "/" else "*"
        product += f"{symbol}^{term[3]}" if term[3] else symbol
    return (product,)


def is_usual_unit(unit: str) -> bool:
    """Whether `unit` is made of the usual symbols alone. Telling that does not need pint."""
    text = _tidied(unit)
    terms = _terms(text)
    return text in _AMBIGUOUS or (
        bool(terms) and not terms[0][1] and all(_symbol(t[2], len(terms) == 1) for t in terms)
    )


# pint would put any prefix before any unit, and read kmph as a thousand miles an hour.
_TAKE_A_PREFIX = {"meter", "second", "gram", "newton", "pascal", "bar", "watt", "watt_hour"}
_TAKE_A_PREFIX |= {"joule", "volt", "ampere", "hertz", "radian", "strain", "force_pound"}
_POWERS = {"m": -3, "c": -2, "": 0, "k": 3, "M": 6, "G": 9}
_ELECTRICAL = re.compile(r"volt|ampere|ohm")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _is_symbol(word: str) -> bool:
    """Whether pint reads `word` without guessing at a prefix."""
    meanings = _registry().parse_unit_name(word)
    return any(not prefix or name in _TAKE_A_PREFIX for prefix, name, _ in meanings[:1])


@cache
def _known(unit: str) -> tuple[Any, ...]:
    """pint's unit for each of the `readings` that it knows."""
    import pint

    units = []
    for product in readings(unit):
        words = re.findall(r"[^\W\d]+", product)
        with suppress(pint.PintError, ValueError):
            if not product.startswith("/") and all(map(_is_symbol, words)):
                units.append(_registry().parse_units(product))
    return tuple(units)


def is_unit(text: str) -> bool:
    """Whether `text` is a unit that can be converted."""
    return is_usual_unit(text) or bool(readings(text) and _known(text))


def _kind(unit: Any) -> tuple[Any, bool]:
    """Unlike a dimension it tells an angle, a strain and the output of a bridge apart."""
    base = _registry().get_root_units(unit)[1]
    return base, unit.dimensionless and _ELECTRICAL.search(str(unit)) is not None


def _as_label(unit: str) -> str:
    """A unit that is not known, in the form in which its spellings agree."""
    text = re.sub(r" ?/ ?", "/", " ".join(unit.casefold().split()))
    return re.sub(r"(?<=\w)[-·⋅. ](?=[a-z])", "*", text)


def _metric(unit: str) -> tuple[str, int] | None:
    """A metric length, force, moment or stress as its SI unit and a power of ten.

    Every tube needs these, and pint takes half a second to start.
    """
    products = readings(unit)
    match = re.fullmatch(r"([mckMG]?)(m|N|N\*m|Pa)", products[0]) if len(products) == 1 else None
    return (match[2], _POWERS[match[1]]) if match else None


@cache
def unit_factor(source: str, target: str) -> float:
    """What a number in `source` is multiplied by to be in `target`. No unit matches any unit."""
    if not source.strip() or not target.strip() or source == target:
        return 1.0
    if set(readings(source)) & set(readings(target)):
        return 1.0
    refusal = f'"{source}" cannot be converted to "{target}"'
    first, second = _metric(source), _metric(target)
    if first and second:
        if first[0] != second[0]:
            raise InputError(f"{refusal}: they are different things")
        return float(f"1e{first[1] - second[1]}")
    old_units, new_units = _known(source), _known(target)
    if not old_units and not new_units and _as_label(source) == _as_label(target):
        return 1.0
    if not old_units or not new_units:
        raise InputError(f'{refusal}: "{target if old_units else source}" is not known')
    for old, new in itertools.product(old_units, new_units):
        if _kind(old) == _kind(new):
            zero, one = (_registry().Quantity(value, old).to(new).magnitude for value in (0.0, 1.0))
            if zero:
                raise InputError(f"{refusal} by a factor")
            return float(f"{one:.15g}")
    raise InputError(f"{refusal}: they are different things")


def known_factor(source: str, target: str) -> float | None:
    """The `unit_factor`, or None if there is none."""
    try:
        return unit_factor(source, target)
    except InputError:
        return None


def is_speed(unit: str) -> bool | None:
    """None if the unit is not known. No unit at all can be any unit."""
    if known_factor(unit, "m/s") is not None:
        return True
    return False if _known(unit) else None


def require_speed(name: str, unit: str, wind_unit: str) -> None:
    """Refuse a channel of wind that is no speed, or cannot be converted to `wind_unit`."""
    if is_speed(unit) is False:
        raise InputError(f"{name} is in {unit}, which is no wind speed")
    unit_factor(unit, wind_unit)


class Dimensioned(Qualified):
    """A model whose numbers have units, named by the fields listed in `unit_fields`."""

    unit_fields: ClassVar[Mapping[str, str]] = {"unit": "stress"}

    def _rescaled(self, factors: Mapping[str, float]) -> dict[str, Any]:
        """The fields that change when each unit field's quantities take its factor."""
        raise NotImplementedError

    def converted(self, factors: Mapping[str, float] | None = None, **units: str) -> Self:
        """The same thing in other units, such as `converted(unit="ksi")`.

        Parameters
        ----------
        factors : for a unit that is not known, the number by which its values are multiplied, such
            as {"unit": 2.5}.
        **units : the new units, under the names that its class gives them: `unit`, `wind_unit`,
            `length_unit` or `rate_unit`.
        """
        factors = dict(factors or {})
        for field in {*units, *factors}:
            if field not in self.unit_fields:
                raise InputError(f"{field} is not one of the units {', '.join(self.unit_fields)}")
        require_positive(**factors)
        for field in set(self.unit_fields) - set(factors):
            factors[field] = unit_factor(getattr(self, field), units.get(field, ""))
        changes = self._rescaled(factors) if set(factors.values()) != {1.0} else {}
        return self.replace(**changes, **units)


def times(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor
