"""What an analysis says. Each class is a table of the file, and each field one of its keys."""

import math
from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, date, datetime, time
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self

from pydantic import (
    AfterValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    field_validator,
    model_validator,
)

from life2_tui.analysis.signals.series import combination_name
from life2_tui.analysis.spec.keys import (
    LOAD_UNIT,
    WIND_UNIT,
    AnyCase,
    AsList,
    Factors,
    Key,
    KeyFault,
    Name,
    Names,
    NonNegative,
    Number,
    Positive,
    Reading,
    Table,
    ValueKind,
    at_key,
    declare,
)
from life2_tui.analysis.spec.parts import Part
from life2_tui.base.caveats import Caveats
from life2_tui.base.errors import InputError
from life2_tui.base.text import shorten
from life2_tui.base.units import is_speed
from life2_tui.base.values import HOURS_PER_YEAR
from life2_tui.engine.climate.wind import SHAPE_LIMITS, WindTable, iec_wind
from life2_tui.engine.climate.wind_bins import Usage
from life2_tui.engine.counting.rainflow import ResidueRule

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
_AnyNames = Annotated[tuple[Name, ...], AsList]
RUNNING_HELP = (
    "It is above 0 while the turbine produces, as the power is. It also counts the starts and "
    "stops. Without it the cut-in, the cut-out and the availability apply."
)
SERVICE_HELP = "The time from then to the first record is filled, as a gap is."
_RECORDS_HELP = "Dated ten-minute records of SCADA or a mast, from the analysis's folder."
_DEVIATION_HELP = (
    'The standard deviation of the wind. "auto" finds it by its heading, and "none" has none.'
)
_EVENTS_HELP = "Cases of events, with ; between them. In the past they happen as often as counted."
_STRINGS_HELP = "Y strings the load files along the records, and adds the slow cycles across them."
_LEVELS_HELP = (
    "Y weights the runs by the records' turbulence. By default, if they have several levels."
)


def _reading(example: str = "--sheet Data") -> Any:
    return declare({}, "Reading", f"Options such as {example}.", "reading", rare=True)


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
    files: Names = declare(..., "Records", _RECORDS_HELP, "files")
    channel: Name = declare(..., "Mean wind", "Its channel in the records.", "channel")
    deviation: Name | None = declare(
        None, "Wind deviation", _DEVIATION_HELP, "channel", unset="auto", rare=True
    )
    running: Name | None = declare(None, "Running", RUNNING_HELP, "channel")
    starts: _AnyNames = declare((), "Starts", _EVENTS_HELP, "names")
    stops: _AnyNames = declare((), "Stops", _EVENTS_HELP, "names")
    in_service: _Moment | None = declare(
        None, "In service", SERVICE_HELP, "date", unset="the first record"
    )
    join_files: bool = declare(False, "Join files", _STRINGS_HELP, "yes or no")
    by_turbulence: bool | None = declare(
        None, "By turbulence", _LEVELS_HELP, "yes or no", unset="auto", rare=True
    )
    reading: Reading = _reading("--where Turbine=T01")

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


FORMAT = 1
SHARE_TOLERANCE = 1.001e-3  # three shares of 0.333 are thirds

_Speeds = Annotated[tuple[NonNegative, ...], AsList]
_Residue = Annotated[ResidueRule, AnyCase]
_Shape = Annotated[Number, Field(ge=SHAPE_LIMITS[0], le=SHAPE_LIMITS[1])]
_Hours = Annotated[NonNegative, Field(le=HOURS_PER_YEAR)]
_Slopes = Annotated[tuple[Positive, ...], Field(min_length=1), AsList]
_SORTS_HELP = "Its mean sorts each file into a bin. Components with ; between give their magnitude."
_EDGES_HELP = (
    'A list, or a range such as 3:25:2. With "none" the bins follow the winds of the files.'
)
_PARKED_HELP = "Wind outside cut-in and cut-out is parked time."
_TIME_HELP = "In each file's own time. A later start leaves out the start-up of a simulation."
_RESIDUE_HELP = (
    'Open cycles count as "half" cycles, are closed by "repeat", or are left out by "drop".'
)
_THRESHOLD_HELP = (
    "Smaller ranges are dropped. It is in each load's unit, and for a part a nominal stress."
)
_GAPS_HELP = "Y leaves out missing samples. With N a file with a gap is a bad file."
_FILES_HELP = "Files, folders or patterns, from the analysis's folder."
_TABLE_HELP = "It has the columns file, and hours_per_year or events_per_year."
_JOINS_HELP = "Y takes the files as one measured record, and adds the slow cycles across them."
_SLOPES_HELP = "The exponents m of the S-n curve: 3 to 5 for welds, and about 10 for glass fibre."
_GOODMAN_HELP = "With an ultimate load, Goodman's rule corrects each range to the fixed mean."
_STEP_HELP = "The width of the levels of a load duration distribution, for gears and bearings."
_SPEED_HELP = "The channel of the shaft's speed, which adds the revolutions at each level."
_BAD_HELP = "Y goes on without files that cannot be counted. No part can then pass."
_UNITS_HELP = "The unit in which factors take a channel, as in Flap = kN-m. Files are converted."


class Site(Table):
    """The table [wind]: how often each wind blows, and how the files are sorted by it.

    It takes one of `wind_class`, `mean`, `library`, `speeds` and `from_history`.

    Parameters
    ----------
    wind_class : "I", "II" or "III" of IEC 61400-1. In a file the key is `class`.
    mean, shape : the annual mean and the shape factor of a Weibull distribution; 2 is Rayleigh's.
    library : the name of a wind in the workspace's library, or a data set's JSON file.
    speeds, exceedances : a table of the share of the year with more wind than each speed.
    from_history : fit a Weibull distribution to the records of [history], with equal weights for
        the calendar months.
    unit : of every wind speed in the analysis; m/s by default, or that of the library's wind.
        With "" they are in the unit of the wind channel.
    channel : the wind speed at the hub, or its components, whose magnitude is then taken. Only
        OpenFAST's usual name is found by itself.
    edges : of the wind bins (lower, upper]. By default they follow from the files' own winds.
    caveats : of the distribution, such as those of the fit that gave it.
    """

    wind_class: str | None = Field(None, alias="class")
    mean: Positive | None = declare(None, "Mean wind", "The annual mean.", unit=WIND_UNIT)
    shape: _Shape | None = declare(None, "Shape", "That of a Weibull distribution.")
    library: Name | None = declare(None, "Library", "A stored wind, or its file.", "data set")
    speeds: _Speeds | None = None
    exceedances: _Speeds | None = None
    from_history: Annotated[bool | None, AfterValidator(lambda given: given or None)] = None
    unit: str | None = declare(
        None, "Wind unit", "No number is converted by this.", "text", rare=True
    )
    channel: Names | None = declare(
        None, "Wind channel", _SORTS_HELP, "channels", unset="OpenFAST's own"
    )
    edges: _Speeds | None = declare(None, "Bin edges", _EDGES_HELP, "numbers", unit=WIND_UNIT)
    caveats: Caveats = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("wind_class", "mean", "library", "speeds", "from_history")
        if self.shape is not None and self.mean is None:
            raise KeyFault(("shape",), "it goes with mean. A wind class has the shape 2")
        if self.wind_class is not None:
            with at_key("class"):
                iec_wind(self.wind_class)
        if self.given("speeds", "exceedances"):
            with at_key("exceedances"):
                WindTable(speeds=self.speeds or (), exceedances=self.exceedances or ())
        if self.edges is not None:
            with at_key("edges"):
                Usage(edges=self.edges)
        if self.unit and is_speed(self.unit) is False:
            raise KeyFault(("unit",), f"{self.unit} is no wind speed")
        if self.channel and len(set(self.channel)) < len(self.channel):
            raise KeyFault(("channel",), "it names a component twice")
        return self


class Running(Table):
    """The table [operation]: when the turbine runs.

    Parameters
    ----------
    cut_in, cut_out : in the wind's unit. By default the first and the last wind edge.
    availability : the share of the time between them in which it runs, from 0 to 1. The rest is
        parked.
    """

    by_position = ("cut_in", "cut_out", "availability")
    cut_in: NonNegative | None = declare(
        None, "Cut-in", _PARKED_HELP, unit=WIND_UNIT, unset="the first edge"
    )
    cut_out: Positive | None = declare(
        None, "Cut-out", _PARKED_HELP, unit=WIND_UNIT, unset="the last edge"
    )
    availability: Annotated[NonNegative, Field(le=1)] = declare(
        1.0, "Availability", "The share of that time, 0 to 1."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.cut_in or 0) >= (self.cut_out or math.inf):
            raise KeyFault(("cut_out",), "cut-out must be above cut-in")
        return self


class Counting(Table):
    """The table [counting]: how files are cut and counted. A load case can override each key.

    Parameters
    ----------
    start, end : in seconds of each file's own time. By default the whole file.
    residue : "half" counts open cycles as half cycles, the default. "repeat" closes them against
        themselves, and "drop" leaves them out.
    threshold : smaller ranges are dropped. It is in each load's own unit, and for a part it is a
        nominal stress in the material's unit.
    skip_gaps : leave out missing samples. Otherwise a file with a gap is a bad file.
    """

    by_position: ClassVar[tuple[str, ...]] = ("start", "end")
    start: Number | None = declare(
        None, "Start time", _TIME_HELP, unit="s", unset="first sample", rare=True
    )
    end: Number | None = declare(
        None, "End time", _TIME_HELP, unit="s", unset="last sample", rare=True
    )
    residue: _Residue | None = declare(
        None, "Residue", _RESIDUE_HELP, "text", unset="half", rare=True
    )
    threshold: NonNegative | None = declare(None, "Threshold", _THRESHOLD_HELP, rare=True)
    skip_gaps: bool | None = declare(
        None, "Skip gaps", _GAPS_HELP, "yes or no", unset="no", rare=True
    )


State = Literal["production", "parked", "fixed", "event"]
BY_WIND: tuple[State, ...] = ("production", "parked")


class Role(NamedTuple):
    """What a file stands for in its load `case`.

    A production or parked case has a `share` of its state's time in each bin, or else is pooled
    with the others. A "fixed" case has `per_year` hours, and an "event" case so many events. In a
    case that is `listed` in a table, `per_year` is this file's own.
    """

    state: State = "production"
    case: str = ""
    share: float | None = None
    per_year: float = 0.0
    listed: bool = False

    @property
    def by_wind(self) -> bool:
        return self.state in BY_WIND

    @property
    def event(self) -> str:
        """The name of its class of events, if it is an event."""
        return self.case if self.state == "event" else ""


class LoadCase(Counting):
    """A table [[case]]: load files, and the time or the events that they stand for.

    Without a weight, its files stand for the time that the turbine spends in their state and wind
    bin. They share that time by their duration with the files of other such cases.

    Parameters
    ----------
    files : a file, a folder or a pattern, or a list of them.
    name : by default "case 1" and so on.
    exclude : files that are not to be taken, though `files` names them.
    state : "production" or "parked".
    share : the share of the state's time in each bin, as for a yaw error. The shares of a state add
        up to 1.
    hours_per_year : those hours, on top of the year, as for a fault.
    events_per_year : so many events, each file being one, as for starts and stops.
    table : in place of `files`, a table with the columns `file` and `hours_per_year` or
        `events_per_year`.
    join_files : its files are one measured record, so the slow cycles across them are counted too.
    reading : reading options for these files, besides those of the analysis.
    start, end, residue, threshold, skip_gaps : as in `Counting`, for this case alone.
    """

    by_position = ("files",)
    name: Name | None = declare(None, "Name", "Results know the case by it.", "text")
    files: Names | None = declare(None, "Files", _FILES_HELP, "files")
    exclude: _AnyNames = declare((), "Exclude", _FILES_HELP, "files", rare=True)
    state: Annotated[Literal["production", "parked"], AnyCase] = "production"
    share: Annotated[Positive, Field(le=1)] | None = None
    hours_per_year: _Hours | None = declare(None, "Hours", "In a year, on top of it.", unit="h")
    events_per_year: NonNegative | None = declare(None, "Events", "In a year.")
    table: Name | None = declare(None, "Table", _TABLE_HELP, "file")
    join_files: bool = declare(False, "Join files", _JOINS_HELP, "yes or no", rare=True)
    reading: Reading = _reading()

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("files", "table")
        self.refuse_several("table", "share", "hours_per_year", "events_per_year")
        if self.table and self.exclude:
            raise KeyFault(("exclude",), "it cannot stand beside table")
        if self.table and self.state == "parked":
            raise KeyFault(("state",), "a table has no state; its hours stand for all of the year")
        return self

    @property
    def by_wind(self) -> bool:
        return not self.given("table", "hours_per_year", "events_per_year")


class Load(Table):
    """A table [[load]]: a channel, or a sum of channels, whose damage-equivalent load is wanted.

    Parameters
    ----------
    channel : its name in the files.
    slopes : the exponents m of the S-n curve; 3 to 5 for welds and about 10 for glass fibre.
    name, channels : in place of `channel`, a sum of factor × channel, such as {"A": 0.8, "B": 0.6},
        and its name.
    equivalent_cycles : the number of cycles of the equivalent range in the design life.
    ultimate, fixed_mean : in the load's unit. With an ultimate load each range is corrected to the
        fixed mean by Goodman's rule, and the load has a damage and a time to failure, as in MLife.
    duration_step : the width of the levels of a load duration distribution, in the load's unit.
        With it the load also has its hours at each level, and at each of its slopes an equivalent
        constant load. Those are 3 for ball bearings and 10/3 for rollers.
    speed : the channel of the shaft's speed, which adds the revolutions at each level.

    Examples
    --------
    >>> _ = analysis.copy_example("example.toml")
    >>> site, runs = analysis.Site(wind_class="II"), analysis.LoadCase("example-runs/production")
    >>> result = analysis.Analysis(site, [runs], [analysis.Load("TwrBsMyt", [3, 4])]).run()
    >>> result.loads["TwrBsMyt"].to_dict()["slope"]
    [3.0, 4.0]
    """

    by_position = ("channel", "slopes")
    name: Name | None = declare(None, "Name", "Results know the load by it.", "text")
    channel: Name | None = declare(None, "Channel", "Its name in the files.", "channel")
    channels: Factors | None = declare(
        None, "Channels", "A sum, as in A = 0.8; B = 0.6.", "factors"
    )
    slopes: _Slopes = declare(..., "Slopes", _SLOPES_HELP, "numbers")
    equivalent_cycles: Positive = declare(
        1e7, "Cycles", "Of the equivalent range in the design life.", rare=True
    )
    ultimate: Positive | None = declare(None, "Ultimate", _GOODMAN_HELP, unit=LOAD_UNIT, rare=True)
    fixed_mean: Number = declare(0.0, "Fixed mean", _GOODMAN_HELP, unit=LOAD_UNIT, rare=True)
    duration_step: Positive | None = declare(
        None, "Duration step", _STEP_HELP, unit=LOAD_UNIT, rare=True
    )
    speed: Name | None = declare(None, "Speed", _SPEED_HELP, "channel", rare=True)

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("channel", "channels")
        if self.speed and self.duration_step is None:
            raise KeyFault(("speed",), "it has no effect without a duration_step")
        if self.fixed_mean and self.ultimate is None:
            raise KeyFault(("fixed_mean",), "it has no effect without an ultimate load")
        if abs(self.fixed_mean) >= (self.ultimate or math.inf):
            raise KeyFault(("fixed_mean",), "the fixed mean must lie within its ultimate load")
        return self

    @property
    def terms(self) -> tuple[tuple[str, float], ...]:
        return tuple(self.channels.items()) if self.channels else ((self.channel or "", 1.0),)


def is_data_file(name: object) -> bool:
    """Whether a wind or a material is named by its file, and not by its place in a library."""
    return isinstance(name, str) and name.lower().endswith(".json")


def load_name(load: Load) -> str:
    return load.name or load.channel or combination_name(load.terms)


def told_apart(names: Iterable[str]) -> list[str]:
    """The second of one name becomes "name (2)"."""
    distinct: dict[str, None] = {}
    for name in names:
        number, numbered = 1, name
        while numbered in distinct:
            number += 1
            numbered = f"{name} ({number})"
        distinct[numbered] = None
    return list(distinct)


def _require_distinct(table: str, names: list[str]) -> None:
    for number, name in enumerate(names):
        if name in names[:number]:
            raise KeyFault((table, number, "name"), f'another {table} is called "{name}" too')


def _require_whole_shares(cases: tuple[LoadCase, ...], state: str) -> None:
    fellows = {n: case for n, case in enumerate(cases) if case.by_wind and case.state == state}
    shares = {number: case.share for number, case in fellows.items() if case.share}
    if shares and (without := [number for number in fellows if number not in shares]):
        cause = f"it needs a share, since other {state} cases have one and shares add up to 1"
        raise KeyFault(("case", without[0]), cause)
    if shares and abs((total := sum(shares.values())) - 1) > SHARE_TOLERANCE:
        terms = " + ".join(f"{share:g}" for share in shares.values())
        cause = f"the shares of the {state} cases add up to {total:g} ({terms}), not to 1"
        raise KeyFault(("case", max(shares), "share"), cause)


def _require_fitting_cases(history: History, cases: Mapping[str, LoadCase]) -> None:
    events = [name for name, case in cases.items() if case.events_per_year is not None]
    for key in ("starts", "stops"):
        if unknown := [name for name in getattr(history, key) if name not in events]:
            known = ", ".join(f'"{name}"' for name in events) or "none"
            cause = (
                f'there is no case "{unknown[0]}" with events_per_year; the analysis has {known}'
            )
            raise KeyFault(("history", key), cause)
    for name, case in cases.items():
        if history.join_files and case.join_files and case.by_wind:
            cause = f'the case "{name}" joins its files too, so these cycles would count twice'
            raise KeyFault(("history", "join_files"), cause)


class Specification(Table):
    """The keys of a whole analysis, which `Analysis` explains."""

    by_position = ("wind", "cases", "loads", "parts")
    format: int = FORMAT
    title: str = declare("", "Title", "It heads every report.", "text")
    design_life: Positive = declare(20.0, "Design life", "Damage is summed over it.", unit="years")
    skip_bad: bool = declare(False, "Skip bad files", _BAD_HELP, "yes or no", rare=True)
    wind: Site
    operation: Running = Running()
    counting: Counting = Counting()
    reading: Reading = _reading()
    units: dict[Name, Name] = declare({}, "Units", _UNITS_HELP, "units", rare=True)
    cases: tuple[LoadCase, ...] = Field(alias="case", min_length=1)
    loads: tuple[Load, ...] = Field((), alias="load")
    parts: tuple[Part, ...] = Field((), alias="part")
    history: History | None = None
    folder: Path = Field(Path(), exclude=True)

    @field_validator("format")
    @classmethod
    def _known_format(cls, version: int) -> int:
        if version != FORMAT:
            raise InputError(f"this life2 reads format {FORMAT}, not {version}")
        return version

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.loads and not self.parts:
            raise KeyFault((), "an analysis needs a [[load]] or a [[part]]")
        _require_distinct("case", self.case_names)
        _require_distinct("part", [part.name for part in self.parts])
        for state in BY_WIND:
            _require_whole_shares(self.cases, state)
        if edges := self.wind.edges:
            with at_key("operation"):
                Usage(edges=edges, **dict(self.operation))
        if self.history:
            named_cases = dict(zip(self.case_names, self.cases, strict=True))
            _require_fitting_cases(self.history, named_cases)
        elif self.wind.from_history:
            raise KeyFault(("wind", "from_history"), "the analysis has no [history]")
        return self

    def paths(self) -> Iterator[tuple[Key, ValueKind, tuple[str, ...]]]:
        """The keys that name files, with their kind and those names."""
        for key, about, value, *_ in self.declared():
            is_file = about.kind == "file" or (about.kind == "data set" and is_data_file(value))
            if about.kind == "files" and value:
                yield key, about.kind, value
            elif is_file and isinstance(value, str):
                yield key, about.kind, (value,)

    @property
    def load_names(self) -> list[str]:
        """As a result has them: the second of one name is "name (2)"."""
        return told_apart(map(load_name, self.loads))

    @property
    def case_names(self) -> list[str]:
        return [case.name or f"case {number}" for number, case in enumerate(self.cases, 1)]
