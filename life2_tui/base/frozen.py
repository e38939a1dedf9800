"""The immutable, checked model that every data set is built from."""

from collections.abc import Iterator
from inspect import Parameter, Signature
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic.fields import FieldInfo

from life2_tui.base.errors import ArgumentError, refusal
from life2_tui.base.text import shorten

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)

_SHOWN_ENTRIES = 6  # of a column in a repr
_SHOWN_CHARACTERS = 400


class _Called(ModelMetaclass):
    """Lets a model be called as a function is: by position, and with errors of our own.

    A model's own `__init__` would also run for each model that is read within another, and would
    hide where in a stored document a fault lies.
    """

    by_position: tuple[str, ...]
    model_fields: dict[str, FieldInfo]

    def __call__(cls, /, *values: Any, **fields: Any) -> Any:
        if len(values) > len(cls.by_position):
            known = ", ".join(cls.by_position) or "no parameter"
            raise ArgumentError(f"{cls.__name__} takes {known} by position, and the rest by name")
        for name, value in zip(cls.by_position, values, strict=False):
            if name in fields:
                raise ArgumentError(f"{cls.__name__} is given its {name} twice")
            fields[name] = value
        try:
            return super().__call__(**fields)
        except ValidationError as error:
            raise refusal(cls.__name__, error) from None

    @property
    def __signature__(cls) -> Signature:
        """For `help`, and for the hints of an editor or a notebook."""
        fields = {name: field for name, field in cls.model_fields.items() if name != "type"}
        parameters = []
        for name in dict.fromkeys([*cls.by_position, *fields]):
            leads, field = name in cls.by_position, fields[name]
            kind = Parameter.POSITIONAL_OR_KEYWORD if leads else Parameter.KEYWORD_ONLY
            usual = field.get_default(call_default_factory=True)
            default = Parameter.empty if field.is_required() else usual
            parameters.append(Parameter(name, kind, default=default))
        return Signature(parameters, __validate_parameters__=False)

    @__signature__.setter
    def __signature__(cls, _: object) -> None:
        """pydantic sets one that has keywords only."""


def _equal(first: Any, second: Any) -> bool:
    if isinstance(first, np.ndarray):
        return np.array_equal(first, second, equal_nan=True)
    return bool(first == second)


def _hashable(value: object) -> object:
    if isinstance(value, np.ndarray):
        return (value + 0.0).tobytes()  # −0 equals 0
    return frozenset(value.items()) if isinstance(value, dict) else value


def _brief(value: object) -> str:
    if isinstance(value, np.ndarray):
        if value.ndim > 1:
            return f"<{' × '.join(map(str, value.shape))} values>"
        value = tuple(value.tolist())
    if isinstance(value, tuple) and len(value) > _SHOWN_ENTRIES:
        return f"<{len(value):,} values>"
    if isinstance(value, tuple):
        return f"[{', '.join(map(_brief, value))}]"
    return f"{value:.6g}" if isinstance(value, float) else repr(value)


class Frozen(BaseModel, metaclass=_Called):
    """An immutable, checked value. Unknown arguments are refused, so a typo cannot pass.

    The fields of `by_position` may be given in that order without their names. A bad value raises
    an `InputError`.
    """

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        arbitrary_types_allowed=True,
        defer_build=True,
    )
    by_position: ClassVar[tuple[str, ...]] = ()
    ignored_in_comparison: ClassVar[frozenset[str]] = frozenset()

    def replace(self, **changes: Any) -> Self:
        """A copy with other values, which are checked as those of a new one are.

        Parameters
        ----------
        **changes : any parameters of its class.
        """
        return type(self)(**{**dict(self), **changes})

    def _shown_fields(self) -> Iterator[str]:
        fields = type(self).model_fields
        for name in dict.fromkeys([*self.by_position, *fields]):
            value, usual = getattr(self, name), fields[name].get_default(call_default_factory=True)
            is_given = isinstance(value, np.ndarray) or value != usual
            leads = name in self.by_position and isinstance(value, float)
            if (is_given or leads) and name not in self.ignored_in_comparison:
                yield f"{name}={_brief(value)}"

    def __repr__(self) -> str:
        listed = shorten(", ".join(self._shown_fields()), _SHOWN_CHARACTERS)
        return f"{type(self).__name__}({listed})"

    def __str__(self) -> str:
        return repr(self)

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        names = (name for name, _ in self if name not in self.ignored_in_comparison)
        return all(_equal(getattr(self, name), getattr(other, name)) for name in names)

    def __hash__(self) -> int:
        fields = (value for name, value in self if name not in self.ignored_in_comparison)
        return hash(tuple(map(_hashable, fields)))
