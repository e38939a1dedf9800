"""The table [history] of an analysis."""

from datetime import UTC, date, datetime, time
from typing import Annotated, Any, Self

from pydantic import Field, PlainSerializer, PlainValidator, model_validator

from life2_tui.analysis.check.keys import AsList, KeyFault, Name, Names, Reading, Table
from life2_tui.base.errors import InputError
from life2_tui.base.text import shorten

NO_CHANNEL = "none"


def as_moment(value: Any) -> datetime:
    """A date is its midnight. A time with a zone is converted to UTC, as those of files are."""
    if isinstance(value, str):
        try:
            value = datetime.fromisoformat(value.strip())
        except ValueError:
            raise InputError(f'"{shorten(value)}" is no date such as 2016-01-09') from None
    if isinstance(value, datetime):
        return value.astimezone(UTC).replace(tzinfo=None) if value.tzinfo else value
    if not isinstance(value, date):
        raise InputError(f"it must be a date such as 2016-01-09, not {shorten(str(value))}")
    return datetime.combine(value, time())


def moment_text(moment: datetime) -> str:
    return moment.isoformat(" ").removesuffix(" 00:00:00")


_Moment = Annotated[datetime, PlainValidator(as_moment), PlainSerializer(moment_text)]
_Cases = Annotated[tuple[Name, ...], AsList]


class History(Table):
    """The table [history]: the wind that the turbine has had, from which its used life follows.

    Each record adds its interval at the damage rate of its wind bin and state. Time without a
    record is filled at the mean rate of the same calendar month.

    Parameters
    ----------
    files : dated ten-minute records of SCADA or a mast: a file, a folder, a pattern, or a list.
    channel : their mean wind speed.
    deviation : their standard deviation of the wind. By default it is found by its heading, as
        Spd80mStd is for Spd80m. With "none" there is none.
    running : a channel that is above 0 while the turbine produces, such as its power. Without it
        the cut-in, the cut-out and the availability apply.
    starts, stops : the names of cases of events. In the past they then happen as often as
        `running` changes, and not at their `events_per_year`.
    in_service : the date on which service began; by default that of the first record.
    join_files : string the load files along the records, and add the slow cycles across them.
    by_turbulence : weight the runs of each wind bin by how often the records have their
        turbulence. By default that is done if the runs cover several levels.
    reading : the reading options of `open_loads` for these files, such as
        {"where": {"Turbine": "T01"}}. Those of the load files do not apply.
    """

    by_position = ("files", "channel")
    files: Names
    channel: Name
    deviation: Name | None = None
    running: Name | None = None
    starts: _Cases = ()
    stops: _Cases = ()
    in_service: _Moment | None = None
    join_files: bool = False
    by_turbulence: bool | None = None
    reading: Reading = Field(default_factory=dict)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in ("starts", "stops"):
            if getattr(self, key) and self.running is None:
                raise KeyFault(
                    (key,), "they are counted on the channel running, which is not given"
                )
        if both := [name for name in self.stops if name in self.starts]:
            raise KeyFault(("stops",), f'"{both[0]}" is among the starts too')
        for key in ("deviation", "running"):
            if (getattr(self, key) or "").casefold() == self.channel.casefold():
                raise KeyFault((key,), f"{self.channel} is the mean wind speed")
        return self
