"""The standard materials that every library starts with. They are built in, not stored."""

from functools import cache
from typing import Any

from life2_tui.engine.materials import standards as standard
from life2_tui.engine.materials.sn import FatigueMaterial
from life2_tui.workspace.kinds import FATIGUE, FRACTURE, DataSet, Kind

_CONFIRM = "Confirm these figures against your edition of the source."


def dnv_data(
    detail: str, environment: standard.Environment, thickness: float | None = None
) -> DataSet[FatigueMaterial]:
    exponent = standard.thickness_exponent(detail, environment)
    size = f"{thickness:g} mm" if thickness else f"up to {standard.DNV_REFERENCE_THICKNESS:g} mm"
    notes = (
        "Source: DNV-RP-C203, April 2016. A design curve, in ranges and MPa.",
        f"Thickness {size}, exponent {exponent:g}; not for tubular joints.",
        _CONFIRM,
    )
    title = f"DNV-RP-C203 {detail} {standard.ENVIRONMENTS[environment]}"
    if thickness:
        title += f", {size}"
    name = "" if thickness else f"dnv-{detail}-{environment}".lower()
    return DataSet(title, standard.dnv_curve(detail, environment, thickness), notes, name)


def _fatigue() -> list[DataSet[Any]]:
    found: list[DataSet[Any]] = [
        dnv_data(d, e) for e in standard.ENVIRONMENTS for d in standard.DNV_CLASSES
    ]
    notes = (
        "Source: EN 1993-1-9:2005. A design curve, in ranges and MPa.",
        "It has the cut-off at 1e8 cycles, and no partial or size factor.",
        _CONFIRM,
    )
    for shear, categories in enumerate(
        (standard.EUROCODE_CATEGORIES, standard.EUROCODE_SHEAR_CATEGORIES)
    ):
        for category in categories:
            title = f"EN 1993-1-9 category {category}, {'shear' if shear else 'direct'} stress"
            name = f"en-{category}-shear" if shear else f"en-{category}"
            found.append(
                DataSet(title, standard.eurocode_curve(category, bool(shear)), notes, name)
            )
    return found


def _fracture() -> list[DataSet[Any]]:
    sheet = (
        "Source: Schwarmann (1986). A fit to tests, not a design curve; MPa√m and m.",
        _CONFIRM,
    )
    steel = ("Source: JCSS Probabilistic Model Code. A mean curve; MPa√mm and mm.", _CONFIRM)
    return [
        DataSet(
            "Aluminium 2024-T3 sheet, Forman",
            standard.aluminium_sheet("2024-T3"),
            sheet,
            "al-2024-t3",
        ),
        DataSet(
            "Aluminium 7075-T6 sheet, Forman",
            standard.aluminium_sheet("7075-T6"),
            sheet,
            "al-7075-t6",
        ),
        DataSet(
            "Steel in air, R ≥ 0.5, mean (JCSS)", standard.jcss_steel(False), steel, "steel-air"
        ),
        DataSet(
            "Steel, marine, R ≥ 0.5, mean (JCSS)", standard.jcss_steel(True), steel, "steel-marine"
        ),
    ]


MAKERS = {FATIGUE.id: _fatigue, FRACTURE.id: _fracture}


@cache
def built_in(kind: Kind[Any]) -> dict[str, DataSet[Any]]:
    """By name, in lower case."""
    return {data.name: data for data in MAKERS[kind.id]()} if kind.id in MAKERS else {}


def dnv_detail(data: DataSet[Any]) -> tuple[str, standard.Environment] | None:
    """The class and the environment, if `data` is one of the built-in DNV curves."""
    for environment in standard.ENVIRONMENTS:
        for detail in standard.DNV_CLASSES:
            if data is built_in(FATIGUE)[f"dnv-{detail}-{environment}".lower()]:
                return detail, environment
    return None
