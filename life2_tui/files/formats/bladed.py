"""Bladed results: groups of variables, each a .%NN header beside a .$NN file of numbers."""

import math
import os
import re
from collections.abc import Sequence
from itertools import product
from pathlib import Path

import numpy as np

from life2_tui.base.caveats import Caveat
from life2_tui.base.values import FloatArray
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.findings import Findings
from life2_tui.files.formats import binary
from life2_tui.files.formats.tabular import read_bare_columns
from life2_tui.files.load_file import LoadFile
from life2_tui.files.numbers import to_number
from life2_tui.files.options import ReadOptions
from life2_tui.files.text import FileError, read_text
from life2_tui.files.times.reading import Times

_KEYWORD = re.compile(r"[A-Z]{3,}")
_VALUE = re.compile(r"'([^']*)'|(\S+)")
_FORMATS = {"R*4": "<f4", "R*8": "<f8", "I*4": "<i4"}
# Bladed gives dimensions, and always uses SI units. N marks a plain number.
_UNITS = {"F": "N", "FL": "N·m", "L": "m", "T": "s", "A": "rad", "P": "W", "M": "kg", "N": ""}
_UNITS |= {"L/T": "m/s", "L/TT": "m/s^2", "A/T": "rad/s", "A/TT": "rad/s^2", "F/L": "N/m"}
_UNITS |= {"F/LL": "Pa", "FL/L": "N·m/m", "1/T": "Hz"}
_LISTS = ("VARIAB", "VARUNIT", "AXIVAL", "AXITICK")

Fields = dict[str, list[str]]


def _sections(text: str) -> list[Fields]:
    """The general keywords, then those of each axis. A list may go on over several lines."""
    sections: list[Fields] = [{}]
    keyword = ""
    for line in text.split("\n"):
        values = [quoted or bare for quoted, bare in _VALUE.findall(line)]
        if line[:1].isupper() and _KEYWORD.fullmatch(values[0]):
            keyword = values.pop(0)
            if keyword == "AXISLAB":
                sections.append({})
        elif keyword not in _LISTS:
            continue
        on_axis = keyword.startswith("AXI") or keyword in ("MIN", "STEP")
        sections[-1 if on_axis else 0].setdefault(keyword, []).extend(values)
    return sections


def _stations(axis: Fields, count: int) -> list[str]:
    unit = _UNITS.get("".join(axis.get("AXIUNIT", ())), "")
    if "AXITICK" in axis:
        return axis["AXITICK"]
    if "AXIVAL" in axis:
        places = [float(value) for value in axis["AXIVAL"]]
    else:
        places = [float(axis["MIN"][0]) + float(axis["STEP"][0]) * i for i in range(count)]
    return [f"{place:.6g} {unit}".strip() for place in places]


class _Group(LoadFile):
    """A variable with several stations gives one channel for each: "Blade 1 Mx at 20.2 m"."""

    def __init__(self, header: Path, data: Path) -> None:
        """The header names a data file too, but that name is often out of date."""
        general, *axes = _sections(read_text(header, binary.MAX_HEADER_BYTES))
        try:
            *inner, self._rows = map(int, general["DIMENS"])
            self._variables, self._width = inner[0], math.prod(inner)
            binary.require_shape(header, self._rows, self._width if min(inner) > 0 else 0)
            text = general["ACCESS"] == ["S"]
            self._dtype = None if text else _FORMATS[general["FORMAT"][0]]
            stations = [f" at {s}" for s in _stations(axes[0], inner[1])] if inner[1:] else [""]
            variables = list(zip(general["VARIAB"], general["VARUNIT"], strict=True))
            fits = len(variables) == inner[0] and len(variables) * len(stations) == self._width
            if len(inner) > 2 or not fits:
                raise FileError(header, "its variables and stations do not fit DIMENS")
            self._axis = axes[len(inner) - 1]
        except FileError:
            raise
        except (KeyError, IndexError, ValueError) as error:
            is_keyword = isinstance(error, KeyError)
            cause = f"{error} is missing or not known" if is_keyword else "it is damaged"
            raise FileError(header, f"this Bladed header cannot be read: {cause}") from None
        channels = [
            ChannelInfo(number, name + station, _UNITS.get(code, code))
            for number, (station, (name, code)) in enumerate(product(stations, variables), 1)
        ]
        super().__init__(header, channels)
        self._data = data
        size = self._rows * self._width * (int(self._dtype[-1]) if self._dtype else 1)
        binary.require_size(self._data, size, exact=not text)
        if self._axis.get("AXIUNIT") != ["T"]:
            axis = " ".join(self._axis["AXISLAB"])
            doubt = f'{header.name} runs over "{axis}", not over time.'
            self.caveats.append(Caveat.warning(doubt, "times unused"))

    def _times(self) -> FloatArray | None:
        start, step = (to_number("".join(self._axis.get(key, ())), ".") for key in ("MIN", "STEP"))
        if self._axis.get("AXIUNIT") != ["T"] or start is None or step is None:
            return None
        return binary.even_times(start, step, self._rows)

    def _decode(
        self, channels: Sequence[ChannelInfo], gaps: bool
    ) -> tuple[list[FloatArray], FloatArray | None]:
        wanted = [channel.number - 1 for channel in channels]
        path, rows = self._data, self._rows
        if self._dtype:
            columns = binary.read_columns(path, 0, self._dtype, rows, self._width, wanted)
        else:
            stations = self._width // self._variables
            variables = [i % self._variables for i in wanted]
            stacked = read_bare_columns(path, rows * stations, self._variables, variables, gaps)
            columns = [
                column[i // self._variables :: stations]
                for i, column in zip(wanted, stacked, strict=True)
            ]
        return columns, self._times()


def parts(header: Path) -> list[Path]:
    """The header and the data file of this group, then of the other groups of its run."""
    stem = str(header.with_suffix(""))
    # Trying the names is faster than listing a folder that holds every group of many runs.
    others = (f"{stem}.%{number:02}" for number in range(1000))
    packing = "" if os.path.lexists(header) else ".gz"
    present = (Path(name) for name in others if os.path.lexists(name + packing))
    paths = []
    for path in dict.fromkeys([header, *present]):
        paths += [path, path.with_suffix(path.suffix.replace("%", "$"))]
    return paths


class Bladed(LoadFile):
    """The channels of all groups of a run: Bladed keeps the wind and the loads in separate ones."""

    format = "Bladed"

    def __init__(self, *parts: Path, options: ReadOptions) -> None:
        groups, self._unread = [_Group(*parts[:2])], list[FileError]()
        for header, data in zip(parts[2::2], parts[3::2], strict=True):
            try:
                groups.append(_Group(header, data))
            except FileError as error:
                self._unread.append(error)
        self._places = [(group, channel) for group in groups for channel in group.channels]
        channels = [channel._replace(number=n) for n, (_, channel) in enumerate(self._places, 1)]
        super().__init__(parts[0], channels, options)

    def find(self, name: str | None = None) -> ChannelInfo:
        try:
            return super().find(name)
        except FileError as error:
            if not self._unread:
                raise
            cause = f"{error.cause}. A group of its run cannot be read: {self._unread[0]}"
            raise FileError(self.path, cause) from None

    def _read(
        self, channels: Sequence[ChannelInfo], gaps: bool, findings: Findings
    ) -> tuple[list[FloatArray], Times]:
        places = [self._places[channel.number - 1] for channel in channels]
        columns: dict[tuple[_Group, ChannelInfo], FloatArray] = {}
        first = places[0][0]
        time = first._times()
        for group in dict.fromkeys(group for group, _ in places):
            in_group = [place for place in places if place[0] is group]
            values, times = group._decode([channel for _, channel in in_group], gaps)
            same_times = time is not None and times is not None and np.array_equal(time, times)
            if group is not first and not same_times:
                raise FileError(group.path, f"its times are not those of {first.path.name}")
            columns.update(zip(in_group, values, strict=True))
            findings.caveats += group.caveats
        return [columns[place] for place in places], Times(time, source="the header's step")
