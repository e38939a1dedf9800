"""HAWC2's HDF5 time series: the General Time Series Data Format of DTU's Wind Energy Toolbox.

Each block holds rows of all channels. Its times are `time` × `time_step` + `time_start`, and its
values are `data` × `gains` + `offsets`. The largest integer of its type marks a missing value.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from life2_tui.base.values import FloatArray
from life2_tui.engine.climate.timeline import UNIX
from life2_tui.files.channel import ChannelInfo
from life2_tui.files.findings import Findings
from life2_tui.files.formats import binary
from life2_tui.files.libraries import library_errors
from life2_tui.files.load_file import LoadFile
from life2_tui.files.options import ReadOptions
from life2_tui.files.signatures import unread_format
from life2_tui.files.table.headings import bare_unit
from life2_tui.files.text import FileError, decode_cell, first_bytes, opened
from life2_tui.files.times.columns import TIMES_UNUSED
from life2_tui.files.times.reading import Times

_TYPE = "general time series data format"
_YEAR_1980 = 3e8


def _text(value: Any) -> str:
    value = np.ravel(value)[0]
    return (decode_cell(value) if isinstance(value, bytes) else str(value)).strip(" \0")


def _scalar(attributes: Any, name: str, default: float) -> float:
    return float(np.ravel(attributes.get(name, default))[0])


def _values(block: Any, index: int) -> FloatArray:
    stored = block["data"][:, index]
    values: FloatArray = stored.astype(np.float64)
    if stored.dtype.kind in "iu":
        values[stored == np.iinfo(stored.dtype).max] = np.nan
    if "gains" in block:
        values *= float(block["gains"][index])
    if "offsets" in block:
        values += float(block["offsets"][index])
    return values


def _seconds(block: Any) -> FloatArray:
    rows = len(block["data"])
    start, step = _scalar(block.attrs, "time_start", 0), _scalar(block.attrs, "time_step", 1)
    if "time" not in block:
        return binary.even_times(start, step, rows)
    seconds: FloatArray = block["time"][:rows].astype(np.float64).reshape(rows) * step + start
    return seconds


class Hawc2Hdf5(LoadFile):
    format = "HAWC2 HDF5"
    measured = True  # the format is used for measurements too

    def __init__(self, path: Path, *, options: ReadOptions) -> None:
        with library_errors(path, "HDF5 file"):
            import h5py

        self._open = h5py.File
        with library_errors(path, "HDF5 file"), opened(path) as stream, self._open(stream) as file:
            if _text(file.attrs.get("type", "")).lower() != _TYPE:
                raise FileError(path, str(unread_format(first_bytes(path), path)))
            count = int(_scalar(file.attrs, "no_blocks", 0))
            self._blocks = [f"block{number:04}" for number in range(min(count, len(file)))]
            if not self._blocks or any(name not in file for name in self._blocks):
                raise FileError(path, f"some of its {count} blocks of samples are missing")
            shapes = [file[name]["data"].shape for name in self._blocks]
            rows = sum(shape[0] for shape in shapes)
            width, *others = {shape[1] for shape in shapes}
            binary.require_shape(path, rows, 0 if others else width)
            binary.require_few_samples(path, rows)
            names, units, descriptions = (
                [*map(_text, file[key][:width] if key in file else ()), *[""] * width][:width]
                for key in ("attribute_names", "attribute_units", "attribute_descriptions")
            )
        headings = enumerate(zip(names, units, descriptions, strict=True), 1)
        channels = [
            ChannelInfo(n, name or f"column {n}", bare_unit(unit), " ".join(description.split()))
            for n, (name, unit, description) in headings
        ]
        super().__init__(path, channels, options)

    def usual_channels(self) -> list[ChannelInfo]:
        return [channel for channel in self.channels if channel.name != "Time"]

    def _read(
        self, channels: Sequence[ChannelInfo], gaps: bool, findings: Findings
    ) -> tuple[list[FloatArray], Times]:
        with (
            library_errors(self.path, "HDF5 file"),
            opened(self.path) as stream,
            self._open(stream) as file,
        ):
            blocks = [file[name] for name in self._blocks]
            columns = []
            for channel in channels:
                pieces = [_values(block, channel.number - 1) for block in blocks]
                columns.append(np.concatenate(pieces))
            if not any("time" in block or "time_step" in block.attrs for block in blocks):
                text = "it gives no times and no step. --sample-rate gives them"
                if not self.options.sample_rate:
                    findings.doubt("sample_rate", text, topic=TIMES_UNUSED)
                return columns, Times()
            seconds = np.concatenate([_seconds(block) for block in blocks])
        dated = seconds.size and seconds[0] > _YEAR_1980
        return columns, Times(seconds, UNIX if dated else None, "the file's own times")
