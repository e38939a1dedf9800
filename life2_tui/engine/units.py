"""Units: convert those that are known and say so, refuse unknown ones that differ."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any, ClassVar, Self

from life2_tui.engine.caveats import Qualified
from life2_tui.engine.errors import InputError
from life2_tui.engine.values import require_positive

# Spellings that engineers use, which pint does not know or would take for something else.
_SPELLINGS = {
    **{unit.lower(): unit for unit in ("Pa", "kPa", "MPa", "GPa", "psi", "ksi", "kN", "mph")},
    **{"m/s": "m/s", "m/sec": "m/s", "mps": "m/s", "metres/second": "m/s", "meters/second": "m/s"},
    **{"kt": "knot", "kts": "knot", "kn": "kN", "knots": "knot", "kph": "km/h", "km/h": "km/h"},
    **{"nm": "N*m", "knm": "kN*m", "mnm": "MN*m", "ft-lb": "ft*lbf", "in-lb": "in*lbf"},
    **{"%": "percent", "% strain": "percent", "µε": "microstrain", "με": "microstrain"},
    **{"ue": "microstrain", "lb/in^2": "psi", "lb/in2": "psi"},
}
# Only products of powers reach pint, whose parser would also work out arithmetic.
_TERM = r"[A-Za-zµμ_]+(\^-?\d)?"
_PRODUCT = re.compile(rf"{_TERM}([*/]{_TERM})*")


def _spelled(unit: str) -> str:
    text = " ".join(unit.split())
    if text == "nm":
        return text
    text = _SPELLINGS.get(text.lower(), text)
    text = text.replace("²", "^2").replace("³", "^3").replace("**", "^")
    text = re.sub(r"(?<=[A-Za-z])(\d)", r"^\1", re.sub(r" ?/ ?", "/", text))
    return re.sub(r"(?<=\w)[-·⋅. ](?=[A-Za-z])", "*", text)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _known(unit: str) -> Any:
    if not _PRODUCT.fullmatch(unit):
        return None
    import pint

    try:
        return _registry().parse_units(unit)
    except (pint.PintError, ValueError):
        return None


@cache
def unit_factor(source: str, target: str) -> float:
    """What a number in `source` is multiplied by to be in `target`. No unit matches any unit."""
    old, new = _spelled(source), _spelled(target)
    if not old or not new or old == new:
        return 1.0
    old_unit, new_unit = _known(old), _known(new)
    if old_unit is None or new_unit is None:
        if old_unit is new_unit and old.casefold() == new.casefold():
            return 1.0
        unknown = source if old_unit is None else target
        raise InputError(f'"{source}" cannot be converted to "{target}": "{unknown}" is not known')
    if old_unit.dimensionality != new_unit.dimensionality:
        raise InputError(f'"{source}" cannot be converted to "{target}": they are different things')
    return float(f"{_registry().Quantity(1.0, old_unit).to(new_unit).magnitude:.15g}")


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
    return None if _known(_spelled(unit)) is None else False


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

        `factors` gives the multiplier for a unit that is not known.
        """
        factors = dict(factors or {})
        for field in {*units, *factors} - set(self.unit_fields):
            raise InputError(f"{field} is not one of the units {', '.join(self.unit_fields)}")
        require_positive(**factors)
        for field in set(self.unit_fields) - set(factors):
            factors[field] = unit_factor(getattr(self, field), units.get(field, ""))
        changes = self._rescaled(factors) if set(factors.values()) != {1.0} else {}
        return self.replace(**changes, **units)


def times(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor
