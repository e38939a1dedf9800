"""A part of an analysis as a check: its material, and the factors of its points."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from life2_tui.analysis.plan.checks import PartCheck
from life2_tui.analysis.plan.library import Library
from life2_tui.analysis.signals.series import check_units
from life2_tui.analysis.spec.analysis_file import as_path
from life2_tui.analysis.spec.keys import Key, KeyFault, Length, at_key
from life2_tui.analysis.spec.parts import MAX_POINTS, Curve, Part, Tube
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError, RowError
from life2_tui.base.units import known_factor, unit_factor
from life2_tui.base.values import FloatArray
from life2_tui.engine.life.points import Transfer
from life2_tui.engine.materials.sn import FatigueMaterial
from life2_tui.engine.materials.standards import DNV_REFERENCE_THICKNESS
from life2_tui.files.numbers import is_number
from life2_tui.files.table.headings import Heading
from life2_tui.files.table.named_rows import read_named_rows, sure_values
from life2_tui.files.table.table import read_table
from life2_tui.files.text import FileError
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import DataSet
from life2_tui.workspace.standards import dnv_data, dnv_detail

_NO_CHANNEL = re.compile(r"name|offset|(remark|comment|note|description)s?")


class HotSpots(NamedTuple):
    """`factors[point, column]` under the `headings` of the channels, and an offset a point."""

    path: Path
    names: list[str]
    headings: list[Heading]
    factors: FloatArray
    offsets: FloatArray
    offset_unit: str
    caveats: Caveats

    def bare_channels(self, stress: str) -> list[str]:
        """Those whose heading does not say for which unit of load its factors give `stress`."""
        return [heading.name for heading in self.headings if not _units_of(heading, stress)[1]]

    def in_units(self, units: Mapping[str, str], stress: str) -> tuple[FloatArray, FloatArray]:
        """The factors and the offsets in `stress` for each of a channel's `units`."""
        try:
            scales = [_scale(heading, units[heading.name], stress) for heading in self.headings]
            return self.factors * scales, self.offsets * unit_factor(self.offset_unit, stress)
        except InputError as error:
            raise FileError(self.path, str(error)) from None


def _units_of(heading: Heading, stress: str) -> tuple[str, str]:
    """A heading may give the stress, the load that it is for, or both, as in MPa/kNm."""
    if known_factor(heading.unit, stress) is not None:
        return heading.unit, ""
    over, _, under = heading.unit.rpartition("/")
    return over, under.strip("()")


def _scale(heading: Heading, channel: str, stress: str) -> float:
    over, under = _units_of(heading, stress)
    try:
        return unit_factor(over, stress) * unit_factor(channel, under)
    except InputError:
        wanted = f"{stress or 'stress'} for each {channel or 'unit'}"
        raise InputError(f'{heading.name} is in "{heading.unit}", which is no {wanted}') from None


def read_hot_spots(path: Path) -> HotSpots:
    table, columns, rows = read_named_rows(path, "name")
    if len(rows) > MAX_POINTS:
        raise FileError(path, f"it has {len(rows):,} points; the limit is {MAX_POINTS:,}")
    lines: dict[str, int] = {}
    for row in rows:
        if not (name := row.cell(columns["name"])):
            raise FileError(path, "the point has no name", row.line)
        if lines.setdefault(name, row.line) != row.line:
            raise FileError(path, f'"{name}" is in line {lines[name]} too', row.line)
    channels = [column for key, column in columns.items() if not _NO_CHANNEL.fullmatch(key)]
    factors = np.array([sure_values(table, rows, column) for column in channels]).T
    if not factors.any():
        raise FileError(path, "it needs a column of factors for a channel")
    offsets, unit = np.zeros(len(rows)), ""
    if (column := columns.get("offset")) is not None:
        offsets, unit = sure_values(table, rows, column), table.headings[column].unit
    headings = [table.headings[column] for column in channels]
    return HotSpots(
        path, list(lines), headings, factors, offsets, unit, tuple(table.findings.caveats)
    )


class TransferTable(NamedTuple):
    """A `curve` that gives stresses in the material's unit, from loads in `unit`."""

    curve: Transfer
    unit: str
    caveats: Caveats


def read_transfer(path: Path, stress_unit: str) -> TransferTable:
    table = read_table(path, pair="columns")
    if table.width != 2:
        raise FileError(path, f"it needs two columns, the load and the stress, not {table.width}")
    # The reader takes bad rows at the top for a title, and the curve would lose its start.
    rows = [
        *(row for row in table.layout.above if row.width == 2 and is_number(row.cell(1))),
        *table.rows,
    ]
    loads, stresses = sure_values(table, rows, 0), sure_values(table, rows, 1)
    order = slice(None, None, -1 if loads[0] > loads[-1] else 1)
    try:
        stresses = stresses * unit_factor(table.headings[1].unit, stress_unit)
        curve = Transfer(loads=loads[order], stresses=stresses[order])
    except RowError as error:
        raise FileError(path, error.cause, rows[order][error.row].line) from None
    except InputError as error:
        raise FileError(path, str(error)) from None
    return TransferTable(curve, table.headings[0].unit, tuple(table.caveats))


_TUBE_POINTS, _FEW_POINTS = 36, 12
_SI_UNITS = {"moment": "N·m", "force": "N"}


@dataclass(frozen=True)
class PlannedPart:
    """`names` are those of the points of its `check`, and `angles` their degrees round a tube.

    Its `bare_channels` have factors that do not say for which unit they are.
    """

    part: Part
    material: DataSet[FatigueMaterial]
    names: list[str]
    angles: FloatArray | None
    check: PartCheck
    caveats: Caveats
    bare_channels: list[str]


def _material(part: Part, library: Library) -> tuple[DataSet[FatigueMaterial], Caveats]:
    """The material, corrected for the thickness if it is a built-in DNV curve."""
    if isinstance(part.material, str):
        with at_key("material"):
            data = library.find(kinds.FATIGUE, part.material)
    else:
        content = part.material.built() if isinstance(part.material, Curve) else part.material
        data = DataSet(f"Material of {part.name}", content)
    given = part.tube.wall if part.tube else part.thickness
    thickness = None if given is None else round(1000 * Length.of(given).metres, 9)
    text, detail = "", dnv_detail(data)
    if detail and thickness:
        data = dnv_data(*detail, thickness)
    elif detail:
        text = (
            f"The DNV curve is taken for a thickness of {DNV_REFERENCE_THICKNESS:g} mm or less. "
            "The key thickness corrects it."
        )
    elif part.thickness:
        raise KeyFault(("thickness",), "it corrects only the built-in DNV curves")
    elif thickness and thickness > DNV_REFERENCE_THICKNESS:
        text = "The material is taken as it is. The wall corrects only the built-in DNV curves."
    return data, (Caveat.note(text, "thickness"),) if text else ()


def _to_si(name: str, unit: str, quantity: str) -> float:
    if not unit:
        example = f'"{name}" = "k{_SI_UNITS[quantity]}"'
        raise InputError(f"{name} has no unit in the files. Give it under [units], as {example}")
    if (factor := known_factor(unit, _SI_UNITS[quantity])) is not None:
        return factor
    others = [f"a {kind}, " for kind, si in _SI_UNITS.items() if known_factor(unit, si)]
    raise InputError(f"{name} is in {unit}, which is {''.join(others)}not a {quantity}")


def _tube_factors(
    tube: Tube, angles: FloatArray, units: Mapping[str, str], stress_unit: str
) -> FloatArray:
    with at_key("tube", "moments"):
        scales = [_to_si(name, units[name], "moment") for name in tube.moments]
    if tube.axial:
        with at_key("tube", "axial"):
            scales.append(_to_si(tube.axial, units[tube.axial], "force"))
    if not stress_unit or (from_pascal := known_factor("Pa", stress_unit)) is None:
        given = f', not "{stress_unit}"' if stress_unit else ""
        raise InputError(f"a tube gives a stress, so this needs a unit such as MPa{given}")
    return tube.section.factors(angles)[:, : len(scales)] * scales * from_pascal


def _into_table(
    stress: Mapping[str, float], units: Mapping[str, str], transfer: TransferTable
) -> tuple[float, Caveats]:
    """Channels that go into a transfer curve as they are, without factors, take its unit."""
    stress = {name: factor for name, factor in stress.items() if factor}
    unit, *others = {units[name] for name in stress}
    if others or any(abs(factor) != 1 for factor in stress.values()):
        return 1.0, ()
    if (factor := known_factor(unit, transfer.unit)) is None:
        cause = f"it is in {unit}, but the transfer curve takes {transfer.unit}"
        raise KeyFault(("stress", next(iter(stress))), cause)
    text = f"The load was converted from {unit} to {transfer.unit} for the transfer curve."
    return factor, () if factor == 1 else (Caveat.note(text, "converted"),)


def _unconverted(check: PartCheck, units: Mapping[str, str], unit: str) -> Iterator[Caveat]:
    """Factors near 1 on a channel that is the same thing as `unit`, in quite another size."""
    largest = float(np.abs(check.factors).max())
    for name, used in zip(check.channels, np.abs(check.factors).max(axis=0).tolist(), strict=True):
        factor = known_factor(units[name], unit) or 1.0
        if used and abs(math.log(largest)) < abs(math.log(largest / factor)) - math.log(2):
            text = (
                f"{name} is in {units[name]} and is used as {unit}, but its factor of {used:.4g} "
                f"does not convert it. That would take {factor:.4g}."
            )
            yield Caveat.warning(text, "mixed units")


def _unusual(part: Part, points: int) -> Iterator[Caveat]:
    """Inputs that are allowed, but more often a slip."""
    for key in ("scf", "safety_factor"):
        if (factor := getattr(part, key)) < 1:
            yield Caveat.warning(f"Its {key} of {factor:g} lowers the stress.", "unusual factor")
    if part.allowed_damage > 1:
        text = (
            f"The allowed damage of {part.allowed_damage:g} lies beyond failure. For a design "
            "fatigue factor, give its inverse."
        )
        yield Caveat.warning(text, "unusual factor")
    if part.tube and points < _FEW_POINTS:
        text = f"With only {points} points, the worst place round the tube may lie between two."
        yield Caveat.warning(text, "few points")


@dataclass(frozen=True, eq=False)
class PartInputs:
    """A part with its material and its tables, before the units of its channels are known."""

    part: Part
    material: DataSet[FatigueMaterial]
    hot_spots: HotSpots | None
    transfer: TransferTable | None
    caveats: Caveats

    @classmethod
    def read(cls, part: Part, library: Library) -> Self:
        folder, hot_spots, transfer = library.folder, None, None
        material, caveats = _material(part, library)
        if isinstance(part.points, str):
            with at_key("points"):
                hot_spots = read_hot_spots(folder / as_path(part.points, folder))
        if part.transfer:
            with at_key("transfer"):
                path = folder / as_path(part.transfer, folder)
                transfer = read_transfer(path, material.content.unit)
        of_tables = (table.caveats for table in (hot_spots, transfer) if table)
        return cls(
            part, material, hot_spots, transfer, merged(material.caveats, caveats, *of_tables)
        )

    @property
    def channels(self) -> dict[str, Key]:
        """Each with the key of the part that names it."""
        if self.hot_spots:
            return {heading.name: ("points",) for heading in self.hot_spots.headings}
        if (tube := self.part.tube) is None:
            return {name: ("stress", name) for name in self.part.stress or ()}
        axial: dict[str, Key] = {tube.axial: ("tube", "axial")} if tube.axial else {}
        return {**dict.fromkeys(tube.moments, ("tube", "moments")), **axial}

    @property
    def _unit(self) -> str:
        """That of the value at each point."""
        return (self.transfer.unit if self.transfer else "") or self.material.content.unit

    @property
    def _bare_channels(self) -> list[str]:
        if self.hot_spots:
            return self.hot_spots.bare_channels(self._unit)
        return list(self.part.stress or ())

    def planned(self, units: Mapping[str, str]) -> PlannedPart:
        """With the factors for channels in `units`."""
        part, transfer, caveats, angles = self.part, self.transfer, self.caveats, None
        unit = self._unit
        offsets: FloatArray | float = 0.0
        if self.hot_spots:
            with at_key("points"):
                names = self.hot_spots.names
                factors, offsets = self.hot_spots.in_units(units, unit)
        elif part.tube:
            number = int(part.points or part.tube.points or _TUBE_POINTS)
            angles = np.arange(number) * 360 / number
            names = [f"{angle:g}°" for angle in angles]
            try:
                factors = _tube_factors(part.tube, angles, units, unit)
            except InputError as error:
                key = ("transfer" if transfer and transfer.unit else "material",)
                raise error if isinstance(error, KeyFault) else KeyFault(key, str(error)) from None
        else:
            stress, scale = part.stress or {}, 1.0
            with at_key("stress"):
                check_units(list(stress.items()), units)  # forces and moments mix in any stress
            if transfer:
                scale, of_units = _into_table(stress, units, transfer)
                caveats += of_units
            names, factors = [part.name], np.array([list(stress.values())]) * scale
        check = PartCheck(
            name=part.name,
            channels=tuple(self.channels),
            factors=factors,
            offsets=np.full(len(names), part.offset) + offsets,
            transfer=transfer and transfer.curve,
            factor=part.scf * part.safety_factor,
            material=self.material.content,
        )
        caveats += tuple(_unusual(part, len(names)))
        if not part.tube:
            caveats += tuple(_unconverted(check, units, unit))
        return PlannedPart(part, self.material, names, angles, check, caveats, self._bare_channels)
