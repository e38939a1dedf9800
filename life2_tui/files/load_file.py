"""A file of channels: finding one by its name, and reading it with all checks."""

import difflib
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from life2_tui.engine.caveats import Caveat, Caveats, merged
from life2_tui.engine.values import FloatArray
from life2_tui.files.channel import Channel, ChannelInfo, find_gaps, unrepeated_rows
from life2_tui.files.text import FileError, GapError
from life2_tui.text import shorten


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


class LoadFile:
    """A file of channels whose heading has been read. A format supplies `_decode`."""

    def __init__(self, path: Path, channels: Sequence[ChannelInfo]) -> None:
        self.path, self.channels = path, list(channels)
        self.caveats: list[Caveat] = []
        self._channel_caveats: dict[ChannelInfo, Caveats] = {}  # as `_decode` finds them
        self._names = Counter(channel.name for channel in self.channels)

    @property
    def notes(self) -> list[str]:
        """The sentence of each caveat, whatever its level."""
        return [str(caveat) for caveat in self.caveats]

    def _decode(
        self, channels: Sequence[ChannelInfo], gaps: bool
    ) -> tuple[list[FloatArray], FloatArray | None]:
        """The values of these channels, NaN where missing, and the times if there are any."""
        raise NotImplementedError

    def usual_channels(self) -> list[ChannelInfo]:
        """Those that hold loads, as far as is known: not the time, and not text."""
        return self.channels

    def find(self, name: str | None = None) -> ChannelInfo:
        """A channel by its name in any letter case or by "#number"; the only one if not named."""
        if not name or not name.strip():
            found = self.usual_channels()
            if len(found) != 1:
                raise FileError(self.path, f"name one of its channels: {self._listed(found)}")
            return found[0]
        wanted = _folded(name)
        numbered = re.fullmatch(r"(.*?)\s*#(\d{1,9})|(\d{1,9})", wanted)
        found = (
            [c for c in self.channels if c.name == name]
            or [c for c in self.channels if _folded(c.name) == wanted]
            or [c for c in self.channels if wanted in self._with_unit(c)]
            or [c for c in self.channels if _folded(c.name).startswith(f"{wanted} at ")]
        )
        if not found and numbered:
            found = [
                c
                for c in self.channels
                if c.number == int(numbered[2] or numbered[3])
                and numbered[1] in (None, "", _folded(c.name))
            ]
        if len(found) == 1:
            return found[0]
        if found:
            choices = ", ".join(f'"{self.unique_name(c)}"' for c in found[:4])
            raise FileError(self.path, f'{len(found)} channels are called "{name}"; say {choices}')
        names = {_folded(c.name): c for c in self.channels}
        near = [names[n] for n in difflib.get_close_matches(wanted, names, 4, 0.5)]
        hint = (
            f"the nearest are {self._listed(near)}"
            if near
            else f"it has {self._listed(self.channels)}"
        )
        raise FileError(self.path, f'it has no channel "{shorten(name)}"; {hint}')

    @staticmethod
    def _with_unit(channel: ChannelInfo) -> list[str]:
        forms = ("{} [{}]", "{} ({})", "{}[{}]", "{}({})")
        return [_folded(form.format(channel.name, channel.unit)) for form in forms]

    @staticmethod
    def _listed(channels: Sequence[ChannelInfo]) -> str:
        more = f" and {len(channels) - 8} more" if len(channels) > 8 else ""
        return ", ".join(channel.name for channel in channels[:8]) + more

    def unique_name(self, channel: ChannelInfo) -> str:
        """A name by which `find` gives this channel."""
        return (
            channel.name
            if channel.name and self._names[channel.name] == 1
            else f"{channel.name}#{channel.number}"
        )

    def read(self, names: Sequence[str | None], skip_gaps: bool = False) -> list[Channel]:
        """Several channels in one pass. With `skip_gaps`, rows that lack one are left out."""
        wanted = [self.find(name) for name in names]
        for channel in wanted:
            if channel.unit.upper() == "INVALID":
                raise FileError(
                    self.path, f"OpenFAST marked {channel.name} as invalid; it is all 0"
                )
        columns, time = self._decode(wanted, skip_gaps)
        caveats = list(self.caveats)
        present = np.logical_and.reduce([np.isfinite(column) for column in columns])
        if not present.all():
            row = int(present.argmin())
            name = next(
                c.name for c, v in zip(wanted, columns, strict=True) if not np.isfinite(v[row])
            )
            if not skip_gaps:
                raise GapError(self.path, f"sample {row + 1} of {name} is not a finite number")
            text = (
                f"{self.path.name}: {present.size - present.sum()} of {present.size} samples were "
                f"missing and were skipped, the first of them sample {row + 1} of {name}."
            )
            caveats.append(Caveat.warning(text, "missing samples"))
            columns = [column[present] for column in columns]
            time = None if time is None else time[present]
        if time is not None and (new := unrepeated_rows(time, columns)) is not None:
            text = (
                f"{self.path.name}: the time goes back at a restart. The {new.size - new.sum():,} "
                "rows that repeat earlier ones were set aside."
            )
            caveats.append(Caveat.note(text, "restart"))
            columns, time = [column[new] for column in columns], time[new]
        if time is not None and not (np.isfinite(time).all() and np.all(np.diff(time) >= 0)):
            text = f"{self.path.name}: the times do not rise throughout and are not used."
            caveats.append(Caveat.warning(text, "times unused"))
            time = None
        if time is not None and (gaps := find_gaps(time)[0]).size:
            text = (
                f"{self.path.name}: the times have {gaps.size} gap(s), the longest of "
                f"{gaps.max():g} s. Gaps are not part of the duration."
            )
            caveats.append(Caveat.note(text, "gaps in time"))
        return [
            Channel(
                info.name,
                info.unit,
                values,
                time,
                caveats=merged(caveats, self._channel_caveats.get(info, ())),
            )
            for info, values in zip(wanted, columns, strict=True)
        ]
