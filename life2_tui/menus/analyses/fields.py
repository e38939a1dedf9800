"""The inputs of an analysis as the fields of a form. The analysis itself checks what is typed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from life2_tui.analysis import Analysis, Curve, History, Load, LoadCase, Part
from life2_tui.analysis.spec.model import NO_CHANNEL
from life2_tui.base.errors import InputError
from life2_tui.dialogue.arithmetic import typed_number, typed_numbers
from life2_tui.menus.analyses import values as v
from life2_tui.menus.analyses.field_types import (
    CHANNEL,
    CHANNELS,
    DATE,
    FACTORS,
    FILE,
    FILES,
    NAMES,
    NUMBER,
    NUMBERS,
    READING,
    TEXT,
    UNITS,
    YES_NO,
    Changes,
    Field,
    FieldMaker,
    Section,
    ValueType,
)
from life2_tui.menus.analyses.questions import RUNNING_HELP, SERVICE_HELP
from life2_tui.reports.describe import describe


@dataclass(frozen=True)
class Units:
    """What only the library and the files can tell. Each is empty until it is known."""

    wind: str
    edges: Sequence[float]
    of_parts: dict[str, str]
    of_channels: dict[str, str]


def _counting(make: FieldMaker, unset: str = "") -> Iterator[Field]:
    """`unset` is what a case shows for a key that it leaves to the analysis."""
    help = "In each file's own time. A later start leaves out the start-up of a simulation."
    yield make("start", "Start time", NUMBER, help, "s", unset or "first sample", True)
    yield make("end", "End time", NUMBER, help, "s", unset or "last sample", True)
    help = 'Open cycles count as "half" cycles, are closed by "repeat", or are left out by "drop".'
    yield make("residue", "Residue", TEXT, help, "", unset or "half", True)
    help = "Smaller ranges are dropped. It is in each load's unit, and for a part a nominal stress."
    yield make("threshold", "Threshold", NUMBER, help, "", unset or v.NONE, True)
    help = "Y leaves out missing samples. With N a file with a gap is a bad file."
    yield make("skip_gaps", "Skip gaps", YES_NO, help, "", unset or "no", True)


def _curve(make: FieldMaker, curve: Curve) -> Iterator[Field]:
    unit, goodman = curve.unit, curve.tensile is not None
    help = "The S-n line N = C / S^m has this slope m, and passes through a stress at some cycles."
    yield make("slope", "S-n slope", NUMBER, help, rare=curve.slope is None)
    yield make("stress", "S-n stress", NUMBERS, help, unit, rare=goodman)
    yield make("cycles", "S-n cycles", NUMBERS, help, rare=goodman)
    help = 'Whether its stresses are a "range" or an "amplitude".'
    yield make("measure", "S-n measure", TEXT, help, rare=goodman)
    help = "Of the curve and of the stress at the part. No number is converted by changing it."
    yield replace(make("unit", "S-n unit", TEXT, help), folded=bool(unit))
    yield make("second_slope", "Second slope", NUMBER, "Below the point, or knee.", rare=True)
    yield make("cutoff", "Cut-off", NUMBER, "A smaller stress does no damage.", unit, rare=True)
    help = 'The mean rule, "goodman" or "gerber", needs the ultimate stress.'
    yield make("ultimate", "Ultimate", NUMBER, help, unit, rare=True)
    yield make("mean_rule", "Mean rule", TEXT, help, rare=True)
    for name in ("tensile", "compressive") if goodman else ():
        yield make(name, name.capitalize(), NUMBER, "A strength, as a positive number.", unit)


def _tube(make: FieldMaker, of_points: FieldMaker) -> Iterator[Field]:
    yield make.length("diameter", "Diameter", v.USUAL_DIAMETER, "The outer one.")
    help = "It also sets the thickness correction of a DNV curve."
    yield make.length("wall", "Wall", v.USUAL_WALL, help)
    help = "The channels of Mx and My in σ = Fz/A + (Mx·sin θ − My·cos θ)/W, with ; between them."
    yield make("moments", "Moments", CHANNELS, help)
    yield make("axial", "Axial force", CHANNEL, "The channel of Fz, positive in tension.")
    help = "How many points lie round the tube."
    yield of_points("points", "Points", ValueType(_whole), help, unset="36", rare=True)


def _whole(text: str) -> float:
    return int(value) if (value := typed_number(text)).is_integer() else value


def _part(number: int, part: Part, units: Units) -> Section:
    key, material = ("part", number), part.material
    stress_unit = units.of_parts.get(part.name, "")
    make = FieldMaker(part.name, key, part)
    help = 'A listed name, a DNV class such as D, or "curve" for your own.'
    own = make("material", "Material", ValueType(str, lambda _: "", "material", True), help)
    if isinstance(material, str):
        fields = [replace(own, text=material, shown=material)]
    elif isinstance(material, Curve):
        of_curve = FieldMaker(f"{part.name}.material", (*key, "material"), material)
        fields = [replace(own, shown="the curve below"), *_curve(of_curve, material)]
    else:
        fields = [replace(own, shown=describe(material).brief)]
    if part.tube:
        of_tube = FieldMaker(part.name, (*key, "tube"), part.tube)
        fields += _tube(of_tube, of_tube if part.points is None else make)
    else:
        if part.stress:
            help = "The stress for each unit of each channel, as in RootMyc1 = 0.001/0.8356."
            each = " or ".join(dict.fromkeys(units.of_channels.get(n, "") for n in part.stress))
            unit = f"{stress_unit} per {each}" if stress_unit and each else ""
            fields.append(make("stress", "Stress", FACTORS, help, unit))
        else:
            help = "A table with a column `name`, and a column of factors for each channel."
            fields.append(make("points", "Hot spots", FILE, help))
        help = "It corrects a built-in DNV curve."
        fields.append(make.length("thickness", "Thickness", v.USUAL_WALL, help, rare=True))
    help = "It multiplies the mean and the range of every cycle."
    fields += [
        make("scf", "SCF", NUMBER, f"The stress concentration factor. {help}"),
        make("safety_factor", "Safety factor", NUMBER, help),
        make("allowed_damage", "Allowed damage", NUMBER, "Miner's sum in the design life."),
        make("offset", "Offset", NUMBER, "It is added at every point.", stress_unit, rare=True),
        make("transfer", "Transfer", FILE, "A table from load to stress.", rare=True),
        replace(make("name", "Name", TEXT, "Results know the part by it."), folded=True),
    ]
    return Section(f"Part: {part.name}", fields, f"part {part.name}", key)


def _climate(make: FieldMaker, analysis: Analysis, unit: str) -> Field:
    site = analysis.wind

    def parse(answer: str) -> Changes:
        keys = v.typed_climate(answer)
        if site.unit is None and ("library" in keys or unit != "m/s"):
            keys["unit"] = unit  # the edges, the cut-in and the cut-out must keep their meaning
        others = "class", "mean", "shape", "library", "speeds", "exceedances", "caveats"
        return make.replacing((*others, "from_history"), keys)

    text = v.climate_text(site)
    shown = text or f"a table of {len(site.speeds or ())} speeds"
    if site.mean is not None:
        mean, comma, shape = text.partition(",")
        shown = f"{mean} {unit}".rstrip() + comma + shape
    elif site.from_history:
        shown = "fitted to the history"
    return Field("wind.climate", "Wind", ("wind",), text, shown, parse, v.CLIMATE_HELP, names=True)


def _site(analysis: Analysis, unit: str, edges: Sequence[float]) -> Section:
    top, wind = FieldMaker("", (), analysis), FieldMaker("wind", ("wind",), analysis.wind)
    operation = FieldMaker("operation", ("operation",), analysis.operation)
    of_files = f"auto: {NUMBERS.write(edges)} {unit}" if edges else "auto"
    running = "Wind outside cut-in and cut-out is parked time."
    bins = 'A list, or a range such as 3:25:2. With "none" the bins follow the winds of the files.'
    sorts = "Its mean sorts each file into a bin. Components with ; between give their magnitude."
    fields = [
        top("design_life", "Design life", NUMBER, "Damage is summed over it.", "years"),
        _climate(wind, analysis, unit),
        wind("channel", "Wind channel", CHANNELS, sorts, unset="OpenFAST's own"),
        wind("edges", "Bin edges", NUMBERS, bins, unit, of_files),
        operation("cut_in", "Cut-in", NUMBER, running, unit, "the first edge"),
        operation("cut_out", "Cut-out", NUMBER, running, unit, "the last edge"),
        operation("availability", "Availability", NUMBER, "The share of that time, 0 to 1."),
        wind("unit", "Wind unit", FILE, "No number is converted by this.", "", unit, True),
    ]
    return Section("Life and site", fields)


def _deviation(make: FieldMaker) -> Field:
    """Here "none" says that there is no such channel, and so is not the default."""
    help = (
        'The standard deviation of the wind. "auto" finds it by its heading, and "none" has none.'
    )
    own = make("deviation", "Wind deviation", CHANNEL, help, unset="auto", rare=True)

    def parse(answer: str) -> Changes:
        return {own.key: {"auto": None, v.NONE: NO_CHANNEL}.get(answer.lower(), answer)}

    return replace(own, parse=parse)


def _history(history: History) -> Section:
    make = FieldMaker("history", ("history",), history)
    files = "Dated ten-minute records of SCADA or a mast, from the analysis's folder."
    joins = "Y strings the load files along the records, and adds the slow cycles across them."
    events = "Cases of events, with ; between them. In the past they happen as often as counted."
    levels = (
        "Y weights the runs by the records' turbulence. By default, if they have several levels."
    )
    has_none = history.running is None
    fields = [
        make("files", "Records", FILES, files),
        make("channel", "Mean wind", CHANNEL, "Its channel in the records."),
        make("running", "Running", CHANNEL, RUNNING_HELP),
        make("in_service", "In service", DATE, SERVICE_HELP, unset="the first record"),
        make("join_files", "Join files", YES_NO, joins),
        make("starts", "Starts", NAMES, events, rare=has_none),
        make("stops", "Stops", NAMES, events, rare=has_none),
        _deviation(make),
        make("by_turbulence", "By turbulence", YES_NO, levels, unset="auto", rare=True),
        make("reading", "Reading", READING, "Options such as --where Turbine=T01.", rare=True),
    ]
    return Section("History", fields, "history", make.key)


def _shares(analysis: Analysis, case: LoadCase, name: str) -> Iterator[Field]:
    """They must add up to 1, so those of a state are typed together."""
    fellows = [n for n, own in enumerate(analysis.cases) if own.by_wind and own.state == case.state]
    shares = [share for number in fellows if (share := analysis.cases[number].share)]

    def parse(answer: str) -> Changes:
        typed = [None] * len(fellows) if answer.lower() == v.NONE else typed_numbers(answer)
        if len(typed) != len(fellows):
            raise InputError(f"give one share for each of the {len(fellows)} {case.state} cases")
        return {("case", n, "share"): share for n, share in zip(fellows, typed, strict=True)}

    if case.by_wind and (len(fellows) > 1 or shares):
        help = f'One for each {case.state} case, in order. With "none" they are pooled by duration.'
        shown = v.number_text(case.share) if case.share else "pooled by duration"
        yield Field(f"{name}.share", "Share", (), NUMBERS.write(shares), shown, parse, help)


def _case(analysis: Analysis, number: int, name: str) -> Section:
    case, lead = analysis.cases[number], f"case {name}"
    make = FieldMaker(lead, ("case", number), case)

    def weighted(answer: str) -> Changes:
        keys = v.typed_weight(answer)
        kept = ["share"] if keys.get("state") != case.state else []
        return make.replacing(["state", "hours_per_year", "events_per_year", *kept], keys)

    if case.table:
        help = "It has the columns file, and hours_per_year or events_per_year."
        fields = [make("table", "Table", FILE, help)]
    else:
        help, weight = (
            "Files, folders or patterns, from the analysis's folder.",
            v.weight_text(case),
        )
        fields = [
            make("files", "Files", FILES, help),
            Field(f"{lead}.weight", "Stand for", (), weight, weight, weighted, v.WEIGHT_HELP),
            *_shares(analysis, case, lead),
            make("exclude", "Exclude", FILES, help, rare=True),
        ]
    joins = "Y takes the files as one measured record, and adds the slow cycles across them."
    fields += [
        make("join_files", "Join files", YES_NO, joins, rare=True),
        *_counting(make, "as for all"),
        make("reading", "Reading", READING, "Options such as --sheet Data.", rare=True),
        replace(make("name", "Name", TEXT, "Results know the case by it."), folded=True),
    ]
    return Section(f"Case: {name}", fields, lead, make.key)


def _load(number: int, load: Load, name: str, unit: str) -> Section:
    make = FieldMaker(f"load {name}", ("load", number), load)
    help = "The exponents m of the S-n curve: 3 to 5 for welds, and about 10 for glass fibre."
    slopes = make("slopes", name, NUMBERS, help)
    goodman = "With an ultimate load, Goodman's rule corrects each range to the fixed mean."
    source = make("channel", "  Channel", CHANNEL, "Its name in the files.")
    if load.channels:
        source = make("channels", "  Channels", FACTORS, "A sum, as in A = 0.8; B = 0.6.")
    cycles = "Of the equivalent range in the design life."
    levels = "The width of the levels of a load duration distribution, for gears and bearings."
    speed = "The channel of the shaft's speed, which adds the revolutions at each level."
    fields = [
        replace(slopes, shown=f"slope {slopes.text}"),
        replace(source, folded=name == load.channel),
        make("equivalent_cycles", "  Cycles", NUMBER, cycles, rare=True),
        make("ultimate", "  Ultimate", NUMBER, goodman, unit, rare=True),
        make("fixed_mean", "  Fixed mean", NUMBER, goodman, unit, rare=True),
        make("duration_step", "  Duration step", NUMBER, levels, unit, rare=True),
        make("speed", "  Speed", CHANNEL, speed, rare=load.duration_step is None),
        replace(make("name", "  Name", TEXT, "Results know the load by it."), folded=True),
    ]
    return Section("" if number else "Equivalent loads (DEL)", fields, make.lead, make.key)


def _all_files(analysis: Analysis) -> Section:
    top = FieldMaker("", (), analysis)
    bad = "Y goes on without files that cannot be counted. No part can then pass."
    units = "The unit in which factors take a channel, as in Flap = kN-m. Files are converted."
    fields = [
        *_counting(FieldMaker("counting", ("counting",), analysis.counting)),
        top("skip_bad", "Skip bad files", YES_NO, bad, rare=True),
        top("reading", "Reading", READING, "Options such as --sheet Data.", rare=True),
        top("units", "Units", UNITS, units, rare=True),
        replace(top("title", "Title", TEXT, "It heads every report."), folded=True),
    ]
    return Section("All files", fields)


def sections(analysis: Analysis, units: Units) -> list[Section]:
    """The parts come first, since they are changed most."""
    loads, names = [], list[str]()
    for number, load in enumerate(analysis.loads):
        names.append(name := load.name or load.channel or "Sum")
        name += f" ({names.count(name)})" if names.count(name) > 1 else ""
        loads.append(_load(number, load, name, units.of_channels.get(load.channel or "", "")))
    parts = enumerate(analysis.parts)
    return [
        *(_part(number, part, units) for number, part in parts),
        _site(analysis, units.wind, units.edges),
        *([_history(analysis.history)] if analysis.history else []),
        *(_case(analysis, number, name) for number, name in enumerate(analysis.case_names)),
        *loads,
        _all_files(analysis),
    ]
