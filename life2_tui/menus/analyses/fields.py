"""The inputs of an analysis as the fields of a form. The analysis itself checks what is typed.

An ordinary field follows from the declaration of its key. Only those that stand for several keys
are written out here.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

from life2_tui.analysis import Analysis, Counting, Curve, History, Load, LoadCase, Part, Tube
from life2_tui.analysis.spec.keys import (
    LOAD_UNIT,
    STRESS_UNIT,
    WIND_UNIT,
    Key,
    Length,
    Table,
    ValueKind,
)
from life2_tui.analysis.spec.model import NO_CHANNEL, moment_text, told_apart
from life2_tui.base.errors import InputError
from life2_tui.dialogue.arithmetic import typed_number, typed_numbers
from life2_tui.dialogue.places import join_names, split_names
from life2_tui.files.options import NO_OPTIONS
from life2_tui.menus.analyses import values as v
from life2_tui.reports.describe import describe

Changes = dict[Key, Any]
Picks = Literal["", "channel", "channels", "material"]


@dataclass(frozen=True)
class Field:
    """`text` is its value as it would be typed, and `shown` with its unit or as its default.

    A `folded` one is rare and has its usual value. It may be one of the `picks` from a list. If it
    `names` files or channels, these are looked for before it is saved.
    """

    name: str
    label: str
    key: Key
    text: str
    shown: str
    parse: Callable[[str], Changes]
    help: str
    unit: str = ""
    folded: bool = False
    picks: Picks = ""
    names: bool = False


@dataclass
class FieldGroup:
    """The fields under a heading. `key` is that of its table, if that can be removed."""

    heading: str
    fields: list[Field] = field(default_factory=list)
    name: str = ""
    key: Key = ()


@dataclass(frozen=True)
class Units:
    """What only the library and the files can tell. Each is empty until it is known."""

    wind: str
    edges: Sequence[float]
    of_parts: dict[str, str]
    of_channels: dict[str, str]


class _Typing(NamedTuple):
    """How a kind of value is read from an answer and written as one. The rest is as in `Field`."""

    parse: Callable[[str], Any]
    write: Callable[[Any], str] = str
    picks: Picks = ""
    names: bool = False


def _yes_or_no(text: str) -> bool:
    if text.lower() not in ("y", "yes", "n", "no"):
        raise InputError("answer Y or N")
    return text.lower().startswith("y")


def _reading(text: str) -> dict[str, object]:
    if not text.startswith("--"):
        raise InputError("write the options as on the command line, as in --sheet Data")
    return NO_OPTIONS.adding_flags(text).keywords


def _whole(text: str) -> float:
    return int(value) if (value := typed_number(text)).is_integer() else value


def _numbers_text(values: Sequence[float]) -> str:
    return " ".join(map(v.number_text, values))


_TYPINGS: dict[ValueKind, _Typing] = {
    "number": _Typing(typed_number, v.number_text),
    "numbers": _Typing(typed_numbers, _numbers_text),
    "whole": _Typing(_whole),
    "text": _Typing(str),
    "names": _Typing(v.typed_names, "; ".join),
    "yes or no": _Typing(_yes_or_no, lambda value: "yes" if value else "no"),
    "date": _Typing(v.typed_date, moment_text, names=True),
    "file": _Typing(str, names=True),
    "files": _Typing(lambda text: [*map(Path.as_posix, split_names(text))], join_names, names=True),
    "data set": _Typing(
        str, lambda value: value if isinstance(value, str) else "", "material", True
    ),
    "channel": _Typing(str, picks="channel", names=True),
    "channels": _Typing(v.typed_names, "; ".join, "channels", True),
    "factors": _Typing(v.typed_factors, v.pairs_text, "channels", True),
    "units": _Typing(lambda text: v.typed_pairs(text, "Flap = kN-m"), v.pairs_text, names=True),
    "reading": _Typing(_reading, lambda keywords: NO_OPTIONS.adding(**keywords).flags, names=True),
}


@dataclass
class _Maker:
    """Makes the fields of one `table`, which is at `key`. Their names begin with `lead`.

    `units` has what WIND_UNIT and its like stand for.
    """

    lead: str
    key: Key
    table: Table
    units: Mapping[str, str] = field(default_factory=dict)
    made: set[str] = field(default_factory=set)

    def __call__(self, name: str, **declared: Any) -> Field:
        """The field of the key `name`. `declared` overrides what its `About` has."""
        self.made.add(name)
        about = self.table.abouts()[name]._replace(**declared)
        value, key = getattr(self.table, name), (*self.key, name)
        unit = hint = self.units.get(about.unit, about.unit)
        if about.kind == "length":  # a bare number takes the unit that it has now
            now = Length.of(value) if value else v.USUAL_WALL
            typing = _Typing(lambda typed: v.typed_length(typed, now))
            hint = f"in {now.unit}, or with another unit"
        else:
            typing = _TYPINGS[about.kind]
        text = "" if value in (None, (), {}, "") else typing.write(value)
        return Field(
            name=f"{self.lead}.{name}".lstrip("."),
            label=about.label,
            key=key,
            text=text,
            shown=f"{text} {unit}".rstrip() if text else about.unset,
            parse=lambda answer: {key: None if answer.lower() == v.NONE else typing.parse(answer)},
            help=about.help,
            unit=hint,
            folded=name in ("name", "title") or (about.rare and value == self._default(name)),
            picks=typing.picks,
            names=typing.names,
        )

    def _default(self, name: str) -> Any:
        return type(self.table).model_fields[name].default

    def each(self, *names: str, **declared: Any) -> list[Field]:
        return [self(name, **declared) for name in names]

    def rest(self, *without: str) -> list[Field]:
        """Those of all other declared keys, with the table's own name last."""
        names = [name for name in self.table.abouts() if name not in {*self.made, *without}]
        return self.each(*sorted(names, key=lambda name: name in ("name", "title")))

    def replacing(self, names: Sequence[str], keys: dict[str, Any]) -> Changes:
        """`keys`, in place of all that the table has of `names`."""
        return {(*self.key, name): keys.get(name) for name in (*keys, *names)}


def _curve(make: _Maker, curve: Curve) -> list[Field]:
    is_diagram = curve.tensile is not None
    strengths = () if is_diagram else ("tensile", "compressive")
    return [
        make("slope", rare=curve.slope is None),
        *make.each("stress", "cycles", "measure", rare=is_diagram),
        replace(make("unit"), folded=bool(curve.unit)),
        *make.rest(*strengths),
    ]


def _part(number: int, part: Part, units: Units) -> FieldGroup:
    key, stress_unit = ("part", number), units.of_parts.get(part.name, "")
    make = _Maker(part.name, key, part, {STRESS_UNIT: stress_unit})
    fields = [make("material")]
    if isinstance(curve := part.material, Curve):
        of_curve = _Maker(
            f"{part.name}.material", (*key, "material"), curve, {STRESS_UNIT: curve.unit}
        )
        fields = [replace(fields[0], shown="the curve below"), *_curve(of_curve, curve)]
    elif not isinstance(part.material, str):
        fields = [replace(fields[0], shown=describe(part.material).brief)]
    if part.tube:
        of_tube = _Maker(part.name, (*key, "tube"), part.tube)
        of_points = of_tube if part.points is None else make
        fields += [
            *of_tube.rest("points"),
            of_points("points", **Tube.abouts()["points"]._asdict()),
        ]
    elif part.stress:
        loads = " or ".join(dict.fromkeys(units.of_channels.get(name, "") for name in part.stress))
        unit = f"{stress_unit} per {loads}" if stress_unit and loads else ""
        fields += [make("stress", unit=unit), make("thickness")]
    else:
        fields += make.each("points", "thickness")
    fields += make.each("scf", "safety_factor", "allowed_damage")
    fields += make.rest("stress", "points", "thickness")
    return FieldGroup(f"Part: {part.name}", fields, f"part {part.name}", key)


def _climate(make: _Maker, analysis: Analysis, unit: str) -> Field:
    site = analysis.wind

    def parse(answer: str) -> Changes:
        keys = v.typed_climate(answer)
        if site.unit is None and ("library" in keys or unit != "m/s"):
            keys["unit"] = unit  # the edges, the cut-in and the cut-out must keep their meaning
        others = "class", "mean", "shape", "library", "speeds", "exceedances", "caveats"
        return make.replacing((*others, "from_history"), keys)

    text = v.climate_text(site)
    shown = text or f"a table of {len(site.speeds or ())} speeds"
    if site.mean is not None:
        mean, comma, shape = text.partition(",")
        shown = f"{mean} {unit}".rstrip() + comma + shape
    elif site.from_history:
        shown = "fitted to the history"
    return Field("wind.climate", "Wind", ("wind",), text, shown, parse, v.CLIMATE_HELP, names=True)


def _site(top: _Maker, analysis: Analysis, units: Units) -> FieldGroup:
    unit = units.wind
    wind = _Maker("wind", ("wind",), analysis.wind, {WIND_UNIT: unit})
    fields = [
        top("design_life"),
        _climate(wind, analysis, unit),
        wind("channel"),
        wind(
            "edges", unset=f"auto: {_numbers_text(units.edges)} {unit}" if units.edges else "auto"
        ),
        *_Maker("operation", ("operation",), analysis.operation, {WIND_UNIT: unit}).rest(),
        replace(wind("unit", unset=unit), names=True),
        *wind.rest("mean", "shape", "library"),
    ]
    return FieldGroup("Life and site", fields)


def _history(history: History) -> FieldGroup:
    make = _Maker("history", ("history",), history)

    def deviation(answer: str) -> Changes:
        """Here "none" says that there is no such channel, and so is not the default."""
        name = {"auto": None, v.NONE: NO_CHANNEL}.get(answer.lower(), answer)
        return {("history", "deviation"): name}

    fields = [
        *make.each("files", "channel", "running", "in_service", "join_files"),
        *make.each("starts", "stops", rare=history.running is None),
        replace(make("deviation"), parse=deviation),
        *make.rest(),
    ]
    return FieldGroup("History", fields, "history", make.key)


def _shares(analysis: Analysis, case: LoadCase, name: str) -> Iterator[Field]:
    """They must add up to 1, so those of a state are typed together."""
    fellows = [n for n, c in enumerate(analysis.cases) if c.by_wind and c.state == case.state]
    shares = [share for number in fellows if (share := analysis.cases[number].share)]

    def parse(answer: str) -> Changes:
        typed = [None] * len(fellows) if answer.lower() == v.NONE else typed_numbers(answer)
        if len(typed) != len(fellows):
            raise InputError(f"give one share for each of the {len(fellows)} {case.state} cases")
        return {("case", n, "share"): share for n, share in zip(fellows, typed, strict=True)}

    if case.by_wind and (len(fellows) > 1 or shares):
        help = f'One for each {case.state} case, in order. With "none" they are pooled by duration.'
        shown = v.number_text(case.share) if case.share else "pooled by duration"
        yield Field(f"{name}.share", "Share", (), _numbers_text(shares), shown, parse, help)


def _case(analysis: Analysis, number: int, name: str) -> FieldGroup:
    case, lead = analysis.cases[number], f"case {name}"
    make = _Maker(lead, ("case", number), case)

    def weighted(answer: str) -> Changes:
        keys = v.typed_weight(answer)
        kept = ["share"] if keys.get("state") != case.state else []
        return make.replacing(["state", "hours_per_year", "events_per_year", *kept], keys)

    if case.table:
        fields = [make("table")]
    else:
        weight = v.weight_text(case)
        stand_for = Field(
            f"{lead}.weight", "Stand for", (), weight, weight, weighted, v.WEIGHT_HELP
        )
        fields = [make("files"), stand_for, *_shares(analysis, case, lead), make("exclude")]
    fields += [make("join_files"), *make.each(*Counting.abouts(), unset="as for all")]
    fields += make.rest("table", "files", "exclude", "hours_per_year", "events_per_year")
    return FieldGroup(f"Case: {name}", fields, lead, make.key)


def _load(number: int, load: Load, name: str, unit: str) -> FieldGroup:
    make = _Maker(f"load {name}", ("load", number), load, {LOAD_UNIT: unit})
    slopes = make("slopes", label=name)
    details = [
        replace(make("channels" if load.channels else "channel"), folded=name == load.channel),
        *make.each("equivalent_cycles", "ultimate", "fixed_mean", "duration_step"),
        make("speed", rare=load.duration_step is None),
        *make.rest("channel", "channels"),
    ]
    fields = [replace(slopes, shown=f"slope {slopes.text}")]
    fields += [replace(detail, label=f"  {detail.label}") for detail in details]
    return FieldGroup("" if number else "Equivalent loads (DEL)", fields, make.lead, make.key)


def field_groups(analysis: Analysis, units: Units) -> list[FieldGroup]:
    """The parts come first, since they are changed most."""
    top = _Maker("", (), analysis)
    groups = [_part(number, part, units) for number, part in enumerate(analysis.parts)]
    groups.append(_site(top, analysis, units))
    if analysis.history:
        groups.append(_history(analysis.history))
    groups += [_case(analysis, number, name) for number, name in enumerate(analysis.case_names)]
    names = told_apart(load.name or load.channel or "Sum" for load in analysis.loads)
    for number, (name, load) in enumerate(zip(names, analysis.loads, strict=True)):
        groups.append(_load(number, load, name, units.of_channels.get(load.channel or "", "")))
    counting = _Maker("counting", ("counting",), analysis.counting).rest()
    return [*groups, FieldGroup("All files", [*counting, *top.rest()])]
