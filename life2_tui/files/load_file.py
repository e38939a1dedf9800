"""A file of channels: finding one by its name, and reading it with all checks."""

import difflib
import re
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from life2_tui.base.caveats import Caveats, merged
from life2_tui.base.summaries import as_columns, several, summary
from life2_tui.base.text import shorten
from life2_tui.base.values import Columns, FloatArray
from life2_tui.files.channel import Channel, ChannelInfo, find_gaps
from life2_tui.files.findings import Doubt, Findings
from life2_tui.files.markers import doubt_markers, doubt_mean, doubt_total, is_marker
from life2_tui.files.options import NO_OPTIONS, ReadOptions, flag
from life2_tui.files.row_filter import doubt_several_sources, names_a_source
from life2_tui.files.text import FileError, GapError
from life2_tui.files.times.columns import TimeColumns
from life2_tui.files.times.order import Labels, in_order
from life2_tui.files.times.reading import Times


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


class Samples(NamedTuple):
    columns: list[FloatArray]
    times: Times
    findings: Findings


def note_gaps(time: FloatArray, findings: Findings) -> None:
    gaps, step = find_gaps(time)
    if gaps.size:
        text = (
            f"the times have {gaps.size} gap(s), the longest of {gaps.max():g} s. Gaps are not "
            "part of the duration"
        )
        findings.note(text, "gaps in time")
    elif time.size > 10 and time[-1] - time[0] > 1.2 * step * time.size:
        longest = float(np.diff(time).max())
        if longest > max(20 * step, 0.1 * (time[-1] - time[0])):
            text = f"the steps are uneven, so even one of {longest:g} s is part of the duration"
            findings.warn(text, "gaps in time")


@lru_cache(maxsize=4)  # the runs of a campaign all have the same channels
def _by_name(channels: tuple[ChannelInfo, ...]) -> dict[str, list[ChannelInfo]]:
    by_name: dict[str, list[ChannelInfo]] = {}
    for channel in channels:
        by_name.setdefault(channel.name, []).append(channel)
    return by_name


class LoadFile:
    """A file of channels whose heading has been read. `open_loads` gives it.

    Attributes
    ----------
    channels : a `ChannelInfo` for each.
    path, format : the file, and the name of its format.
    caveats : what was set aside, assumed or doubted so far.

    Methods
    -------
    read, find, to_dict
    """

    # A format supplies `_decode` or `_read`. Besides the sample rate and the gaps it heeds its
    # `own_options`. A file that may be `measured` is searched for a logger's markers of gaps.
    format = "loads"
    own_options: frozenset[str] = frozenset()
    measured = False

    def __init__(
        self,
        path: Path,
        channels: Sequence[ChannelInfo],
        options: ReadOptions = NO_OPTIONS,
        findings: Findings | None = None,
    ) -> None:
        self.path, self.channels, self.options = path, list(channels), options
        self.findings = findings or Findings(path)
        self.caveats = self.findings.caveats
        self._channel_caveats: dict[ChannelInfo, Caveats] = {}  # as `_decode` finds them
        self._by_name = _by_name(tuple(channels))
        for name in options.given:
            if name not in {*self.own_options, "sample_rate", "gaps"}:
                if name == "where":
                    raise FileError(path, f"--where cannot choose rows of {self.format}")
                self.findings.warn(f"{flag(name)} has no effect on {self.format}", "option unused")

    def __repr__(self) -> str:
        channels = f"{several(len(self.channels), 'channel')}: {self._listed(self.channels)}"
        return summary(self, f"{self.path.name}, {channels}", self.caveats)

    @property
    def notes(self) -> list[str]:
        """The sentence of each caveat, whatever its level."""
        return [str(caveat) for caveat in self.caveats]

    def _decode(
        self, channels: Sequence[ChannelInfo], gaps: bool
    ) -> tuple[list[FloatArray], FloatArray | None]:
        """The values of these channels, NaN where missing, and the times if there are any."""
        raise NotImplementedError

    def _read(
        self, channels: Sequence[ChannelInfo], gaps: bool, findings: Findings
    ) -> tuple[list[FloatArray], Times]:
        """`_decode` for a format that has more to say of its times, or doubts for `findings`."""
        columns, time = self._decode(channels, gaps)
        return columns, Times(time, source="the file's own times")

    def _labels(self, channel: ChannelInfo) -> list[Labels]:
        """The columns of names beside a channel, which may part its rows into several records."""
        return []

    def time_columns(self, channel: ChannelInfo) -> TimeColumns | None:
        """The columns with the times of a channel, in a format where they have to be found."""
        return None

    def _other_names(self, channel: ChannelInfo) -> list[str]:
        """Without its unit, or without what stands in brackets."""
        name = channel.name
        bare = name.removesuffix(channel.unit).rstrip(" _,/") if channel.unit else name
        return [bare, f"{name}_", re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", name)]

    def usual_channels(self) -> list[ChannelInfo]:
        """Those that hold loads, as far as is known: not the time, and not text."""
        return self.channels

    def find(self, name: str | None = None) -> ChannelInfo:
        """The `ChannelInfo` of one channel.

        Parameters
        ----------
        name : in any letter case, or "#3" for the third. Not needed if the file has only one.
        """
        if not name or not name.strip():
            usual = self.usual_channels()
            if len(usual) != 1:
                raise FileError(self.path, f"name one of its channels: {self._listed(usual)}")
            return usual[0]
        exact = self._by_name.get(name, [])
        if len(exact) == 1:
            return exact[0]
        wanted = _folded(name)
        numbered = re.fullmatch(r"(.*?)\s*#(\d{1,9})|(\d{1,9})", wanted)
        matches = (
            exact
            or [c for c in self.channels if _folded(c.name) == wanted]
            or [c for c in self.channels if wanted in self._with_unit(c)]
            or [c for c in self.channels if _folded(c.name).startswith(f"{wanted} at ")]
            or [c for c in self.channels if wanted in map(_folded, self._other_names(c))]
        )
        if not matches and numbered:
            number = int(numbered[2] or numbered[3])
            at_number = [c for c in self.channels if c.number == number]
            matches = [c for c in at_number if numbered[1] in (None, "", _folded(c.name))]
        if len(matches) == 1:
            return matches[0]
        if matches:
            choices = ", ".join(f'"{self.unique_name(c)}"' for c in matches[:4])
            cause = f'{len(matches)} channels are called "{name}"; say {choices}'
            raise FileError(self.path, cause)
        names = {_folded(c.name): c for c in self.channels}
        near = [names[n] for n in difflib.get_close_matches(wanted, names, 4, 0.5)]
        hint = "the nearest are" if near else "it has"
        listed = self._listed(near or self.channels)
        raise FileError(self.path, f'it has no channel "{shorten(name)}"; {hint} {listed}')

    @staticmethod
    def _with_unit(channel: ChannelInfo) -> list[str]:
        forms = ("{} [{}]", "{} ({})", "{}[{}]", "{}({})", "{}_[{}]")
        return [_folded(form.format(channel.name, channel.unit)) for form in forms]

    @staticmethod
    def _listed(channels: Sequence[ChannelInfo]) -> str:
        more = f" and {len(channels) - 8} more" if len(channels) > 8 else ""
        return ", ".join(channel.name for channel in channels[:8]) + more

    def unique_name(self, channel: ChannelInfo) -> str:
        """A name by which `find` gives this channel."""
        if channel.name and len(self._by_name.get(channel.name, ())) == 1:
            return channel.name
        return f"{channel.name}#{channel.number}"

    def samples(
        self, channels: Sequence[ChannelInfo], gaps: bool = True, mend_order: bool = True
    ) -> Samples:
        """All rows of `channels` in the order of their times. With `gaps` some may be NaN.

        Without `mend_order`, rows that have dates stay as they are in the file.
        """
        for channel in channels:
            if channel.unit.upper() == "INVALID":
                cause = f"OpenFAST marked {channel.name} as invalid; it is all 0"
                raise FileError(self.path, cause)
        findings, options = self.findings.copy(), self.options
        columns, times = self._read(channels, gaps, findings)
        findings.caveats[:] = merged(self.caveats, findings.caveats)
        for channel, column in zip(channels, columns, strict=True):
            if options.gap_numbers:
                column[is_marker(column, options.gap_numbers)] = np.nan
            if self.measured:
                if options.gaps != ():
                    doubt_markers(channel.name, column, findings)
                doubt_total(channel.name, column, findings)
                if times.seconds is None or not np.isfinite(times.seconds[-1:]).all():
                    doubt_mean(channel.name, column, findings)
        labels = cache(lambda: self._labels(channels[0]))
        if options.sample_rate:
            times = Times(np.arange(columns[0].size) / options.sample_rate, source="--sample-rate")
        else:
            times, columns = in_order(times, columns, labels, findings, mend_order)
        sources = (channel.name for channel in self.channels if names_a_source(channel.name))
        if not all(map(options.filters_by, sources)):  # the labels take further passes to read
            doubt_several_sources(labels(), options, findings)
        return Samples(columns, times, findings)

    def _without_gaps(
        self, wanted: Sequence[ChannelInfo], samples: Samples, skip_gaps: bool
    ) -> tuple[list[FloatArray], FloatArray | None]:
        columns, time = samples.columns, samples.times.seconds
        present = np.logical_and.reduce([np.isfinite(column) for column in columns])
        if present.all():
            return columns, time
        row = int(present.argmin())
        name = next(c.name for c, v in zip(wanted, columns, strict=True) if not np.isfinite(v[row]))
        if not skip_gaps:
            raise GapError(self.path, f"sample {row + 1} of {name} is not a finite number")
        text = (
            f"{present.size - present.sum()} of {present.size} samples were missing and were "
            f"skipped, the first of them sample {row + 1} of {name}"
        )
        samples.findings.warn(text, "missing samples")
        return [column[present] for column in columns], None if time is None else time[present]

    def read_with_doubts(
        self, names: Sequence[str | None], skip_gaps: bool = False
    ) -> tuple[list[Channel], list[Doubt]]:
        """`read`, and the matters among the caveats that a reading option would settle."""
        wanted = [self.find(name) for name in names]
        samples = self.samples(wanted, skip_gaps)
        columns, time = self._without_gaps(wanted, samples, skip_gaps)
        if time is not None:
            note_gaps(time, samples.findings)
        channels = [
            Channel(
                info.name,
                info.unit,
                values,
                time,
                caveats=merged(samples.findings.caveats, self._channel_caveats.get(info, ())),
                origin=samples.times.origin,
            )
            for info, values in zip(wanted, columns, strict=True)
        ]
        return channels, samples.findings.doubts

    def read(self, names: Sequence[str | None], skip_gaps: bool = False) -> list[Channel]:
        """Read several channels in one pass, and give a `Channel` for each.

        Parameters
        ----------
        names : as in `find`.
        skip_gaps : leave out the rows that lack one of them. Otherwise a missing sample is an
            error.
        """
        return self.read_with_doubts(names, skip_gaps)[0]

    def to_dict(self) -> Columns:
        """A row for each channel: its `number`, `name`, `unit` and `description`."""
        return as_columns([channel._asdict() for channel in self.channels])
