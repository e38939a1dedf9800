"""One measured or simulated series: made from channels, and counted."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from life2_tui.analysis.signals.signals import weighted_sums
from life2_tui.base.caveats import Caveat, Caveats, merged
from life2_tui.base.errors import InputError
from life2_tui.base.summaries import summary
from life2_tui.base.text import amount, digits
from life2_tui.base.units import known_factor
from life2_tui.base.values import Columns, require_positive
from life2_tui.engine.counting.cycles import Cycles
from life2_tui.engine.counting.rainflow import ResidueRule, rainflow
from life2_tui.engine.counting.series_checks import (
    constant_caveats,
    frozen_caveats,
    settled_range,
    start_up_caveats,
    start_up_share,
)
from life2_tui.files.channel import Channel
from life2_tui.files.load_file import LoadFile

Terms = Sequence[tuple[str, float]]

ONE_CYCLE = Caveat.warning(
    "The series has no times, so the equivalent range is that of one cycle, not of one a second. "
    "--sample-rate or --equivalent-cycles changes that.",
    "one cycle",
)


def check_terms(file: LoadFile, terms: Terms) -> Caveats:
    """Doubts about the sum of factor × channel over `terms` of `file`. Nonsense is refused."""
    return check_units(terms, {name: file.find(name).unit for name, _ in terms})


def check_units(terms: Terms, of_channels: Mapping[str, str]) -> Caveats:
    """`check_terms`, with the unit of each channel."""
    units = {name: of_channels[name] or "no unit" for name, _ in terms}
    first = next(iter(units.values()))
    if all(known_factor(unit, first) == 1 for unit in units.values()):
        return ()
    listed = ", ".join(f"{name} in {unit}" for name, unit in units.items())
    if len({abs(factor) for _, factor in terms}) == 1:
        raise InputError(f"the units differ ({listed}), so the factors must differ too")
    text = f"The units differ, and only your factors convert them: {listed}."
    return (Caveat.warning(text, "mixed units"),)


def combination_name(terms: Terms) -> str:
    return " ".join(f"{factor:+g}·{name}" for name, factor in terms)


def combined(file: LoadFile, terms: Terms, channels: Sequence[Channel], unit: str) -> Channel:
    """The sum of factor × channel in `unit`. `channels` are those that `terms` name, in order."""
    factors = np.array([[factor for _, factor in terms]])
    (values,) = weighted_sums(factors, [channel.values for channel in channels])
    caveats = merged(
        *(channel.caveats for channel in channels),
        check_terms(file, terms),
        *(constant_caveats(c.name, c.values) for c in channels),
    )
    name = combination_name(terms)
    return replace(channels[0], name=name, unit=unit, values=values, caveats=caveats)


def as_stress(channel: Channel, unit: str, factor: float, offset: float) -> Channel:
    """`factor` × `channel` + `offset`, which is in `unit`."""
    return replace(channel, unit=unit, values=factor * channel.values + offset)


class SeriesCount(NamedTuple):
    """The cycles of a channel, and how they were counted. `duration` is 0 if it is not known."""

    channel: Channel
    duration: float
    threshold: float
    residue: ResidueRule
    cycles: Cycles

    def __repr__(self) -> str:
        largest = amount(self.cycles.max_range, self.channel.unit)
        answer = f"{digits(self.cycles.total)} cycles of {self.channel.name}, up to {largest}"
        return summary(self, answer, self.caveats)

    @property
    def caveats(self) -> Caveats:
        return self.cycles.caveats

    def to_dict(self) -> Columns:
        """The columns of its `cycles`."""
        return self.cycles.to_dict()


def count_channel(
    channel: Channel,
    threshold: float = 0.0,
    residue: ResidueRule = "half",
    duration: float | None = None,
    slope: float | None = None,
) -> SeriesCount:
    """Rainflow count a channel, and check it as the menus do.

    Unlike `engine.rainflow`, it keeps the caveats of the file, and warns of a dead channel.

    Parameters
    ----------
    channel : a `files.Channel`.
    threshold, residue : as in `engine.rainflow`.
    duration : in seconds, for a channel without times.
    slope : an S-n exponent. With it there is also a warning of a stuck channel, and of a start-up
        that does most of the damage. Leave it out for an event, which may well start with a
        transient.

    Returns
    -------
    The `cycles` as `engine.Cycles`, with the `channel`, its `duration`, their `caveats` and
    `to_dict()`. The duration is 0 if it is not known.

    Examples
    --------
    >>> flap = files.Channel("Flap", "kNm", [-2, 1, -3, 5, -1, 3, -4, 4, -2], time=range(9))
    >>> count = analysis.count_channel(flap)
    >>> round(count.cycles.equivalent_range(slope=3, count=count.duration), 3)
    5.152
    """
    name, values, duration = channel.name, channel.values, channel.duration or duration or 0.0
    cycles = rainflow(values, threshold, residue)
    caveats = merged(channel.caveats, constant_caveats(name, values))
    if slope is not None:
        require_positive(slope=slope)
        caveats += frozen_caveats(name, values)
        share = start_up_share(cycles, settled_range(values, duration), slope)
        caveats += start_up_caveats(name, share, slope)
    return SeriesCount(channel, duration, threshold, residue, cycles.with_caveats(caveats))
