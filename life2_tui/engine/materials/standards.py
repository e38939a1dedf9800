"""The curves of DNV-RP-C203 and EN 1993-1-9, and published crack-growth constants.

The figures are those that public implementations agree on. They were not read from the standards.
"""

from typing import Literal

from life2_tui.base.errors import InputError
from life2_tui.base.values import require_positive
from life2_tui.engine.materials.growth_laws import Forman, GrowthLaw, GrowthTable
from life2_tui.engine.materials.sn import ALL_LIVES, SNCurve

Environment = Literal["air", "cp", "free"]

ENVIRONMENTS: dict[Environment, str] = {
    "air": "in air",
    "cp": "in seawater with cathodic protection",
    "free": "in seawater, free corrosion",
}
DNV_REFERENCE_THICKNESS = 25.0  # mm, for welded joints other than tubular ones
# April 2016: m1, log a1 in air, log a1 with protection, log a2, log a in free corrosion, and the
# thickness exponent k. In free corrosion, C and C1 have k = 0.15 as C2 does.
DNV_CLASSES = {
    "B1": (4, 15.117, 14.917, 17.146, 12.436, 0.0),
    "B2": (4, 14.885, 14.685, 16.856, 12.262, 0.0),
    "C": (3, 12.592, 12.192, 16.320, 12.115, 0.05),
    "C1": (3, 12.449, 12.049, 16.081, 11.972, 0.10),
    "C2": (3, 12.301, 11.901, 15.835, 11.824, 0.15),
    "D": (3, 12.164, 11.764, 15.606, 11.687, 0.20),
    "E": (3, 12.010, 11.610, 15.350, 11.533, 0.20),
    "F": (3, 11.855, 11.455, 15.091, 11.378, 0.25),
    "F1": (3, 11.699, 11.299, 14.832, 11.222, 0.25),
    "F3": (3, 11.546, 11.146, 14.576, 11.068, 0.25),
    "G": (3, 11.398, 10.998, 14.330, 10.921, 0.25),
    "W1": (3, 11.261, 10.861, 14.101, 10.784, 0.25),
    "W2": (3, 11.107, 10.707, 13.845, 10.630, 0.25),
    "W3": (3, 10.970, 10.570, 13.617, 10.493, 0.25),
}
EUROCODE_CATEGORIES = (160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36)
EUROCODE_SHEAR_CATEGORIES = (100,)


def _ranges(points: list[tuple[float, float]], cutoff: float = 0.0) -> SNCurve:
    stress, cycles = zip(*points, strict=True)
    return SNCurve(
        stress=stress,
        cycles=cycles,
        measure="range",
        unit="MPa",
        cutoff=cutoff,
        data_span=ALL_LIVES,
    )


def thickness_exponent(detail: str, environment: Environment) -> float:
    if environment == "free" and detail.upper() in ("C", "C1"):
        return 0.15
    return DNV_CLASSES[detail.upper()][-1]


def dnv_curve(
    detail: str, environment: Environment = "air", thickness: float | None = None
) -> SNCurve:
    """A design S-n curve for welded steel, for joints other than tubular ones.

    Parameters
    ----------
    detail : the class, from "B1" to "W3". "D" suits many butt welds.
    environment : "air", "cp" for seawater with cathodic protection, or "free" for free corrosion.
    thickness : in mm. Above 25 mm a stress range counts (thickness / 25 mm)^k times. By default
        there is no correction.

    Returns
    -------
    An `SNCurve` in ranges and MPa, on which the mean stress has no effect.

    References
    ----------
    DNV-RP-C203, April 2016. The figures are those of public implementations, so confirm them.

    Examples
    --------
    >>> cycles = engine.dnv_curve("D").cycles_to_failure(0, amplitude=50)
    >>> round(float(np.log10(cycles)), 3)
    6.164
    """
    if str(detail).upper() not in DNV_CLASSES or environment not in ENVIRONMENTS:
        raise InputError(f"the classes are {', '.join(DNV_CLASSES)}, in {', '.join(ENVIRONMENTS)}")
    slope, air, protected, second, free, _ = DNV_CLASSES[detail.upper()]
    exponent = thickness_exponent(detail, environment)
    thickness = DNV_REFERENCE_THICKNESS if thickness is None else thickness
    require_positive(thickness=thickness)
    size = max(thickness / DNV_REFERENCE_THICKNESS, 1.0) ** exponent
    if environment == "free":
        logs = [((free - log_cycles) / 3, log_cycles) for log_cycles in (4.0, 9.0)]
    else:
        first = air if environment == "air" else protected
        # The knee is put where the rounded branches meet, so that both are exact.
        knee = (second - first) / (5 - slope)
        logs = [((first - 4) / slope, 4), (knee, first - slope * knee), ((second - 9) / 5, 9)]
    return _ranges([(10**stress / size, 10**cycles) for stress, cycles in logs])


def eurocode_curve(category: float, shear: bool = False) -> SNCurve:
    """A design S-n curve for steel, with its cut-off at 1e8 cycles and no partial factors.

    Parameters
    ----------
    category : the detail category, which is the stress range in MPa at 2e6 cycles, from 36 to 160.
    shear : take the curve for shear stress, which has the category 100.

    Returns
    -------
    An `SNCurve` in ranges and MPa, on which the mean stress has no effect.

    References
    ----------
    EN 1993-1-9:2005. The figures are those of public implementations, so confirm them.

    Examples
    --------
    >>> round(engine.eurocode_curve(71).cutoff, 2)
    28.73
    """
    known = EUROCODE_SHEAR_CATEGORIES if shear else EUROCODE_CATEGORIES
    if category not in known:
        raise InputError(f"the categories are {', '.join(map(str, known))}, not {category}")
    points = [(float(category), 2e6)]
    if not shear:
        points.append((category * (2 / 5) ** (1 / 3), 5e6))
    cutoff = points[-1][0] * (points[-1][1] / 1e8) ** (1 / 5)
    return _ranges([*points, (cutoff, 1e8)], cutoff)


def aluminium_sheet(alloy: Literal["2024-T3", "7075-T6"]) -> GrowthLaw:
    """Forman's law with the constants of Schwarmann (1986), in MPa√m and m a cycle."""
    constants = {"2024-T3": (7.13e-9, 2.70, 71.3), "7075-T6": (1.37e-8, 3.02, 63.9)}
    return Forman(*constants[alloy], unit="MPa", length_unit="m", rate_unit="m")


def jcss_steel(marine: bool) -> GrowthTable:
    """The mean two-stage law of the JCSS Probabilistic Model Code for R ≥ 0.5, in MPa√mm and mm."""
    (c1, n1), (c2, n2) = (
        ((5.37e-14, 3.42), (5.67e-7, 1.11)) if marine else ((4.80e-18, 5.10), (5.86e-13, 2.88))
    )
    knee = (c2 / c1) ** (1 / (n1 - n2))
    return GrowthTable(
        ranges=[knee / 10, knee, 10 * knee],
        rates=[c1 * (knee / 10) ** n1, c1 * knee**n1, c2 * (10 * knee) ** n2],
        threshold=0 if marine else 140,
        whole_range=True,
        formula=True,
        unit="MPa",
        length_unit="mm",
        rate_unit="mm",
    )
