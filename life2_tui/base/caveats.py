"""What a result rests on that its numbers do not show, and the verdict that follows from it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, Self

from life2_tui.base.frozen import Frozen

Level = Literal["note", "warning", "bound"]
Verdict = Literal["passes", "fails", "undecided"]

# The topics of the bounds that `uncovered` and `incomplete` report, so that `warnings` does not.
UNCOVERED, INCOMPLETE = "operating time", "incomplete"
OUT_OF_DATE = "out of date"  # the topic of a warning that an input has changed since
# Nearly every life with parked data has this note. It is in `caveats` alone, so that `notes`
# stays empty for inputs that are complete and consistent.
PARKED_IN_CALM = "parked in calm"


@dataclass(frozen=True)
class Caveat:
    """Something to know before relying on a number. All that is derived from it inherits it.

    Parameters
    ----------
    level : a "note" says what was assumed, a "warning" what is doubtful, and a "bound" that damage
        is missing. A result with a bound can fail, but never pass.
    text : one or more sentences for a person. Their wording may change between releases.
    topic : the same for like caveats, so that they can be grouped and recognised.
    place : the part of a larger result that it belongs to, such as one point of a study.

    Examples
    --------
    `Caveat.note(text)`, `Caveat.warning(text)` and `Caveat.bound(text)` make one of each level.

    >>> engine.Caveat.bound("The storms were not measured.").level
    'bound'
    """

    level: Level
    text: str
    topic: str = ""
    place: str = ""

    @classmethod
    def note(cls, text: str, topic: str = "") -> Self:
        return cls("note", text, topic)

    @classmethod
    def warning(cls, text: str, topic: str = "") -> Self:
        return cls("warning", text, topic)

    @classmethod
    def bound(cls, text: str, topic: str = "") -> Self:
        return cls("bound", text, topic)

    def at(self, place: str) -> Self:
        return replace(self, place=f"{place}, {self.place}" if self.place else place)

    def __str__(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text


Caveats = tuple[Caveat, ...]


def merged(*groups: Iterable[Caveat]) -> Caveats:
    """The caveats of all `groups` in their order, each once."""
    return tuple(dict.fromkeys(caveat for group in groups for caveat in group))


def by_place(places: Mapping[str, Iterable[Caveat]]) -> Caveats:
    """The caveats of several parts of one result. Those that not all of them have say which do."""
    where: dict[Caveat, list[str]] = {}
    for place, caveats in places.items():
        for caveat in merged(caveats):
            where.setdefault(caveat, []).append(place)
    placed = []
    for caveat, names in where.items():
        listed = ", ".join(names) if len(names) <= 4 else f"{names[0]} and {len(names) - 1} others"
        placed.append(caveat if len(names) == len(places) else caveat.at(listed))
    return tuple(placed)


def has_bound(caveats: Iterable[Caveat]) -> bool:
    return any(caveat.level == "bound" for caveat in caveats)


def is_out_of_date(caveats: Iterable[Caveat]) -> bool:
    return any(caveat.topic == OUT_OF_DATE for caveat in caveats)


def dated(text: str, caveats: Iterable[Caveat]) -> str:
    """A headline or a caption, led by the words "Out of date" if `caveats` say so."""
    return f"Out of date. {text}" if text and is_out_of_date(caveats) else text


def verdict(damage: float, allowed: float, caveats: Iterable[Caveat]) -> Verdict:
    """Whether `damage` is within the `allowed` Miner sum, as far as `caveats` let that be known."""
    if not damage <= allowed:
        return "fails"
    return "undecided" if has_bound(caveats) else "passes"


def note_texts(caveats: Iterable[Caveat]) -> tuple[str, ...]:
    return tuple(str(caveat) for caveat in caveats if caveat.level == "note")


def warning_texts(caveats: Iterable[Caveat]) -> tuple[str, ...]:
    return tuple(
        str(caveat)
        for caveat in caveats
        if caveat.level != "note" and caveat.topic not in (UNCOVERED, INCOMPLETE)
    )


def with_sentences(
    caveats: Iterable[Caveat], warnings: Iterable[str] = (), notes: Iterable[str] = ()
) -> Caveats:
    """`caveats`, and one more for each plain sentence that is not among them."""
    known = merged(caveats)
    given = [*map(Caveat.warning, warnings), *map(Caveat.note, notes)]
    if not given:
        return known
    return merged(known, (caveat for caveat in given if caveat.text not in map(str, known)))


class CaveatTexts:
    """Gives whatever has `caveats` the plain sentences of its notes and of its warnings."""

    caveats: Caveats

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed or converted."""
        return note_texts(caveat for caveat in self.caveats if caveat.topic != PARKED_IN_CALM)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is doubtful, and what was left out."""
        return warning_texts(self.caveats)


class Qualified(Frozen):
    """A model that carries `caveats`. They take no part in comparing it with another."""

    ignored_in_comparison: ClassVar[frozenset[str]] = frozenset({"caveats"})

    caveats: Caveats = ()

    def __repr__(self) -> str:
        plain = super().__repr__()
        return f"{plain[:-1]}, caveats=<{len(self.caveats)}>)" if self.caveats else plain

    @property
    def all_caveats(self) -> Caveats:
        """Its own caveats, those of its parts, and those that follow from its numbers."""
        return self.caveats

    @property
    def warnings(self) -> tuple[str, ...]:
        """The sentences of `all_caveats` that are more than notes."""
        return warning_texts(self.all_caveats)

    def with_caveats(self, *groups: Iterable[Caveat]) -> Self:
        """A copy that has further caveats, which every result made from it repeats.

        Parameters
        ----------
        *groups : one or more lists of `Caveat`.
        """
        return self.model_copy(update={"caveats": merged(self.caveats, *groups)})
