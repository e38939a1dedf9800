"""Units as engineers and loggers spell them, turned into products of symbols that pint knows.

Letter case is forgiven only where one reading makes sense: KN is kN, but mnm is not known.
"""

import re
from functools import cache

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
_ANY_CASE = {
    spelling: symbol
    for symbol, spellings in {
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
    }.items()
    for spelling in spellings.split()
}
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
    if not (terms := _terms(text)):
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
