"""The immutable, checked model that every data set is built from."""

from typing import Any, ClassVar, Self

import numpy as np
from pydantic import BaseModel, ConfigDict


def _hashable(value: object) -> object:
    if isinstance(value, np.ndarray):
        return (value + 0.0).tobytes()  # −0 equals 0
    return frozenset(value.items()) if isinstance(value, dict) else value


class Frozen(BaseModel):
    """An immutable, checked value. Unknown arguments are refused, so a typo cannot pass."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        arbitrary_types_allowed=True,
        defer_build=True,
    )
    ignored_in_comparison: ClassVar[frozenset[str]] = frozenset()

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed, and checked again."""
        return type(self)(**{**dict(self), **changes})

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return all(
            np.array_equal(mine, getattr(other, name), equal_nan=True)
            if isinstance(mine, np.ndarray)
            else mine == getattr(other, name)
            for name, mine in self
            if name not in self.ignored_in_comparison
        )

    def __hash__(self) -> int:
        fields = (value for name, value in self if name not in self.ignored_in_comparison)
        return hash(tuple(map(_hashable, fields)))
