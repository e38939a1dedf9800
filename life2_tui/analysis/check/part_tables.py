"""The tables that a part can name: its hot spots, and its transfer curve."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.check.part_model import MAX_POINTS
from life2_tui.base.caveats import Caveats
from life2_tui.base.errors import InputError, RowError
from life2_tui.base.units import known_factor, unit_factor
from life2_tui.base.values import FloatArray
from life2_tui.engine.life.points import Transfer
from life2_tui.files.numbers import is_number
from life2_tui.files.table.headings import Heading
from life2_tui.files.table.named_rows import read_named_rows, sure_values
from life2_tui.files.table.table import read_table
from life2_tui.files.text import FileError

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
        return [own.name for own in self.headings if not _units_of(own, stress)[1]]

    def in_units(self, units: dict[str, str], stress: str) -> tuple[FloatArray, FloatArray]:
        """The factors and the offsets in `stress` for each of a channel's `units`."""
        try:
            scales = [_scale(own, units[own.name], stress) for own in self.headings]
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
    return HotSpots(path, list(lines), headings, factors, offsets, unit, tuple(table.found.caveats))


class TransferTable(NamedTuple):
    """A `curve` that gives stresses in the material's unit, from loads in `unit`."""

    path: Path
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
    return TransferTable(path, curve, table.headings[0].unit, tuple(table.caveats))
