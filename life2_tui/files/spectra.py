"""Spectrum and azimuth-average files (SAND93-1900, "Input files")."""

import math
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from life2_tui.base.caveats import Caveat, Caveats, warning_texts
from life2_tui.base.errors import InputError, RowError, is_defect
from life2_tui.base.text import shorten
from life2_tui.base.units import unit_factor
from life2_tui.base.values import FloatArray, require_positive
from life2_tui.engine.signals.spectrum import MAX_LINES, Spectrum
from life2_tui.files.channel import rises_evenly
from life2_tui.files.findings import Doubt
from life2_tui.files.numbers import is_number
from life2_tui.files.options import NO_OPTIONS, ReadOptions
from life2_tui.files.table.table import BLANK_LINES, TextTable, read_table
from life2_tui.files.text import FileError, FilePath

_FREQUENCY = re.compile(r"freq|^f\b|^(f_)?hz\b", re.IGNORECASE)
_DENSITY = re.compile(r"psd|density|/\s*hz", re.IGNORECASE)
_VALUE = re.compile(r"amp|magnitude|psd|density", re.IGNORECASE)
_PHASE = re.compile(r"phase|phi|φ|angle|°|\b(rad|deg)", re.IGNORECASE)
_DEGREES = re.compile(r"deg|°|º|\bgrad\b", re.IGNORECASE)
_COUNTER = re.compile(r"(line|point|index|no\.?|nr\.?|#|i|n)$", re.IGNORECASE)
_DENSITY_UNIT = re.compile(r"\(?(.*?)\)?\s*(?:\^|\*\*)?[2²]\s*/\s*hz", re.IGNORECASE)
_ANGLE = re.compile(r"azimuth$|angle|position|\bdeg|°|\brad\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class SpectrumFile:
    """The columns of a spectrum file, before a frequency step is chosen.

    `unit` is that of the stress, if a heading gives it.
    """

    path: Path
    line_numbers: list[int]
    values: FloatArray
    phases: FloatArray
    frequencies: FloatArray | None
    density: bool
    unit: str
    caveats: Caveats
    doubts: Sequence[Doubt] = ()

    def in_unit(self, unit: str) -> Self:
        factor, notes = _conversion(self.path, self.unit, unit)
        values = self.values * factor ** (1 + self.density)
        return replace(self, values=values, unit=unit or self.unit, caveats=(*self.caveats, *notes))

    @property
    def frequency_step(self) -> float | None:
        """The step that a frequency column shows; the mean step if its spacing is uneven."""
        if self.frequencies is None:
            return None
        return float(f"{np.ptp(self.frequencies) / (self.frequencies.size - 1):.9g}")

    def spectrum(self, frequency_step: float | None = None, lines: int = 0) -> Spectrum:
        step = self.frequency_step if frequency_step is None else frequency_step
        if step is None:
            raise FileError(self.path, "it has no frequency column, so give a frequency step")
        require_positive(frequency_step=step)
        try:
            if self.frequencies is not None:
                spectrum = self._on_grid(self.frequencies, step)
            elif self.density:
                spectrum = Spectrum.from_density(self.values, step)
            else:
                spectrum = Spectrum(amplitudes=self.values, phases=self.phases, frequency_step=step)
        except RowError as error:
            raise FileError(self.path, error.cause, self.line_numbers[error.row]) from None
        except InputError as error:
            if is_defect(error):
                raise
            raise FileError(self.path, str(error)) from None
        return spectrum.padded(lines).with_caveats(self.caveats)

    def _on_grid(self, frequencies: FloatArray, step: float) -> Spectrum:
        if frequencies[-1] / step > MAX_LINES:
            raise InputError(f"a step of {step:g} Hz needs more than {MAX_LINES:,} lines")
        numbers = np.rint(frequencies / step).astype(np.int64)
        # Printed frequencies are rounded: to a share of the step, or to three digits.
        off = np.abs(frequencies - numbers * step) > np.maximum(0.06 * step, 0.005 * frequencies)
        even = not off.any() and bool(np.all(np.diff(numbers) == 1))
        if self.density and not even:
            return Spectrum.from_density(self._resampled(frequencies, step), step)
        off[1:] |= np.diff(numbers) == 0
        if off.any():
            row = int(off.argmax())
            raise RowError(row, 0, f"{frequencies[row]:g} Hz is no new multiple of {step:g} Hz")
        values, phases = np.zeros(numbers[-1] + 1), np.full(numbers[-1] + 1, np.nan)
        values[numbers], phases[numbers] = self.values, self.phases
        if self.density:
            return Spectrum.from_density(values, step)
        return Spectrum(amplitudes=values, phases=phases, frequency_step=step)

    def _resampled(self, frequencies: FloatArray, step: float) -> FloatArray:
        """The mean density around each line, so that the variance stays what it was."""
        edges = (np.arange(math.ceil(frequencies[-1] / step) + 2) - 0.5) * step
        edges[1] = 0.0  # the line at 0 Hz holds the mean, so the first line takes its band too
        knots = np.union1d(frequencies, edges[(edges > frequencies[0]) & (edges < frequencies[-1])])
        density = np.interp(knots, frequencies, self.values)
        area = np.cumsum(np.append(0.0, np.diff(knots) * (density[1:] + density[:-1]) / 2))
        means: FloatArray = np.diff(np.interp(edges, knots, area)) / step
        return np.maximum(means, 0.0)


def _conversion(path: FilePath, source: str, target: str) -> tuple[float, list[Caveat]]:
    try:
        factor = unit_factor(source, target)
    except InputError as error:
        raise FileError(path, str(error)) from None
    if factor == 1:
        return factor, []
    return factor, [Caveat.note(f"{Path(path).name} was converted from {source} to {target}.")]


def _labels(table: TextTable) -> list[str]:
    return [" ".join(heading).strip() for heading in table.headings]


def _position_note(table: TextTable) -> list[Caveat]:
    """Where the position of a line matters, a heading may be a spoilt first value."""
    layout = table.layout
    if not layout.heading_line or not layout.above:
        return []
    name, heading = Path(table.source.name).name, shorten(layout.above[-1].text)
    text = f'{name}: the numbers start on line {layout.first_line}, after "{heading}".'
    return [Caveat.note(text, "heading")]


def _counts_up(table: TextTable) -> bool:
    """Whether the first of several full columns rises throughout, as no amplitudes do."""
    rows = table.rows
    if len(rows) < 4 or not all(len(row.cells) > 1 and row.cells[1] for row in rows):
        return False
    first = table.values(rows, 0)
    return bool(first[0] >= 0 and np.all(np.diff(first) > 0))


def _has_number(table: TextTable, column: int) -> bool:
    return any(is_number(row.cell(column)) for row in table.rows)


def _columns(table: TextTable, labels: list[str]) -> tuple[int | None, int, int]:
    """Where the frequency, the value and the phase are. A column that fits none is refused."""
    frequency = next((i for i, label in enumerate(labels) if _FREQUENCY.search(label)), None)
    if frequency is None and not any(labels[:1]) and _counts_up(table):
        frequency = 0
    counters = [i for i, label in enumerate(labels) if _COUNTER.match(label)]
    others = [i for i in range(len(labels)) if i != frequency and i not in counters]
    value, phase = sorted(
        others, key=lambda i: (not _VALUE.search(labels[i]), bool(_PHASE.search(labels[i])))
    )[:2]
    phase = next((i for i in others if i != value and _PHASE.search(labels[i])), phase)
    known = {frequency, value, *counters}
    if not labels[phase] or _PHASE.search(labels[phase]):
        known.add(phase)
    remarks = {i for i in others if labels[i] and not _has_number(table, i)}
    for row in table.rows:
        for column, cell in enumerate(row.cells):
            if cell and column not in known | remarks:
                name = f' ("{labels[column]}")' if any(labels[column : column + 1]) else ""
                cause = f"column {column + 1}{name} is no frequency, amplitude or phase"
                raise FileError(table.source.name, f"{cause}; a file holds one spectrum", row.line)
    return frequency, value, phase if phase in known else len(labels) - 1


def open_spectrum(
    path: FilePath, density: bool | None = None, options: ReadOptions = NO_OPTIONS
) -> SpectrumFile:
    """Read amplitudes with optional phases, or a power spectral density.

    A frequency column is known by its heading, or as an unnamed first column that rises
    throughout. Unless `density` says which, the values are a density only if their heading says so.
    """
    table = read_table(path, options, "amplitude and phase").without_times()
    labels, name, rows = [*_labels(table), "", ""], Path(path).name, table.rows
    units = [*(unit for _, unit in table.headings), "", ""]
    notes = _position_note(table)
    frequency, value, phase = _columns(table, labels)
    if frequency is None:
        table.warn_of_blank_lines(table.findings)
    headed = _DENSITY.search(labels[value]) is not None
    if density is None:
        density = headed
        if density:
            notes.append(Caveat.note(f"{name} was read as a power spectral density."))
    elif density != headed and _VALUE.search(labels[value]):
        kind = "spectral density" if density else "amplitude"
        raise FileError(path, f'"{labels[value]}" is no {kind}')
    squared = _DENSITY_UNIT.fullmatch(units[value])
    unit = squared[1] if squared else units[value]

    values, phases = table.values(rows, value), table.values(rows, phase, gaps=True)
    if _DEGREES.search(labels[phase]):
        phases = np.radians(phases)
        notes.append(Caveat.note(f"The phases of {name} were converted from degrees."))
    elif (np.abs(phases) > 7).any():
        text = f"{name} has phases beyond 2π. They are taken as radians, not degrees."
        notes.append(Caveat.warning(text))
    if density and not np.isnan(phases).all():
        cause = "a power spectral density has no phases, but there is one more column"
        raise FileError(path, cause)

    frequencies = None
    if frequency is not None:
        frequencies = table.values(rows, frequency)
        if units[frequency].lower() not in ("", "hz", "1/s") or "rad" in labels[frequency].lower():
            raise FileError(path, f'the frequencies must be in Hz, but are "{labels[frequency]}"')
        not_rising = np.diff(frequencies, prepend=-1e-300) <= 0
        if not_rising.any():
            line = rows[not_rising.argmax()].line
            raise FileError(path, "the frequencies must rise from 0 Hz or more", line)
        text = f"Column {frequency + 1} of {name} was read as the frequency in Hz."
        notes.append(Caveat.note(text))
    has_mean = not density and (frequencies is None or frequencies[0] == 0)
    negative = np.flatnonzero(values[int(has_mean) :] < 0)
    if negative.size:
        index = has_mean + negative[0]
        kind = "density" if density else "amplitude"
        cause = f"the {kind} {values[index]:g} is negative"
        if has_mean:
            cause += "; only the mean may be"
        raise FileError(path, cause, rows[index].line)
    if not 2 <= len(rows) <= MAX_LINES:
        raise FileError(path, f"a spectrum has 2 to {MAX_LINES:,} lines, not {len(rows):,}")
    numbers = [row.line for row in rows]
    caveats, doubts = (*table.caveats, *notes), table.findings.doubts
    return SpectrumFile(
        Path(path), numbers, values, phases, frequencies, density, unit, caveats, doubts
    )


def read_spectrum(
    path: FilePath,
    frequency_step: float | None = None,
    lines: int = 0,
    density: bool | None = None,
    unit: str = "",
    **options: Any,
) -> Spectrum:
    """Read an amplitude spectrum or a power spectral density, for a synthesis.

    A file of amplitudes has one line for each frequency, with the mean first. A second column may
    fix phases. Blank lines are passed over with a `UserWarning`, since each might have been a line
    of the spectrum.

    Parameters
    ----------
    path : a text file or a workbook.
    frequency_step : in Hz. It is not needed if the file has a column of frequencies.
    lines : pad the spectrum with zeros to at least so many lines.
    density : whether the values are a one-sided density in stress²/Hz. By default their heading
        says.
    unit : the unit of stress wanted. It is converted if the heading gives another.
    **options : the reading options of `open_loads`.

    Returns
    -------
    An `engine.Spectrum`.

    References
    ----------
    Sutherland and Linker, SAND93-1900, "Input files".

    Examples
    --------
    >>> files.read_spectrum(files.example_file("npsflp.ffq"), frequency_step=0.017578)
    <Spectrum: mean 22.03 and RMS 1.519, in 1,024 lines of 0.017578 Hz>
    """
    file = open_spectrum(path, density, NO_OPTIONS.adding(**options)).in_unit(unit)
    for caveat in file.caveats:
        if caveat.topic == BLANK_LINES:
            warnings.warn(caveat.text, stacklevel=2)
    return file.spectrum(frequency_step, lines)


class AzimuthFile(NamedTuple):
    values: FloatArray
    caveats: list[Caveat]
    doubts: Sequence[Doubt] = ()


def open_azimuth(path: FilePath, unit: str = "", options: ReadOptions = NO_OPTIONS) -> AzimuthFile:
    """An azimuth average: the first column that is no angle and no counter. Others are ignored."""
    table = read_table(path, options).without_times()
    labels = _labels(table)
    for column, label in enumerate(labels):
        values = table.values(table.rows, column)
        if len(labels) == 1 or not (rises_evenly(values) or _ANGLE.search(label)):
            break
    else:
        raise FileError(path, "every column looks like an angle, and none like a stress")
    if values.size < 2:
        raise FileError(path, "an azimuth average needs at least 2 values")
    factor, notes = _conversion(path, table.headings[column][1], unit)
    if column:
        text = f"Column {column + 1} of {Path(path).name} was read as the stress."
        notes.append(Caveat.note(text))
    caveats = [*table.caveats, *_position_note(table), *notes]
    return AzimuthFile(values * factor, caveats, table.findings.doubts)


def read_azimuth(path: FilePath, unit: str = "", **options: Any) -> FloatArray:
    """Read an azimuth average: the stress over one revolution of the rotor, one value a line.

    What is in doubt gives a `UserWarning`.

    Parameters
    ----------
    path : a text file or a workbook. Its first column that is no angle and no counter is read.
    unit : the unit of stress wanted. It is converted if the heading gives another.
    **options : the reading options of `open_loads`.

    Returns
    -------
    The stresses as an array, for the `azimuth` of `engine.synthesize`.

    References
    ----------
    Sutherland and Linker, SAND93-1900, "Input files".

    Examples
    --------
    >>> round(float(files.read_azimuth(files.example_file("npsedg.azm")).mean()), 3)
    10.882
    """
    file = open_azimuth(path, unit, NO_OPTIONS.adding(**options))
    for text in warning_texts(file.caveats):
        warnings.warn(text, stacklevel=2)
    return file.values
