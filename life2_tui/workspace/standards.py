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
    curves: list[DataSet[Any]] = []
    for environment in standard.ENVIRONMENTS:
        curves += [dnv_data(detail, environment) for detail in standard.DNV_CLASSES]
    notes = (
        "Source: EN 1993-1-9:2005. A design curve, in ranges and MPa.",
        "It has the cut-off at 1e8 cycles, and no partial or size factor.",
        _CONFIRM,
    )
    by_shear = {False: standard.EUROCODE_CATEGORIES, True: standard.EUROCODE_SHEAR_CATEGORIES}
    for shear, categories in by_shear.items():
        for category in categories:
            title = f"EN 1993-1-9 category {category}, {'shear' if shear else 'direct'} stress"
            name = f"en-{category}-shear" if shear else f"en-{category}"
            curves.append(DataSet(title, standard.eurocode_curve(category, shear), notes, name))
    return curves


def _fracture() -> list[DataSet[Any]]:
    sheet = (
        "Source: Schwarmann (1986). A fit to tests, not a design curve; MPa√m and m.",
        _CONFIRM,
    )
    steel = ("Source: JCSS Probabilistic Model Code. A mean curve; MPa√mm and mm.", _CONFIRM)
    laws: list[DataSet[Any]] = []
    for alloy in ("2024-T3", "7075-T6"):
        title, name = f"Aluminium {alloy} sheet, Forman", f"al-{alloy.lower()}"
        laws.append(DataSet(title, standard.aluminium_sheet(alloy), sheet, name))
    air, marine = standard.jcss_steel(False), standard.jcss_steel(True)
    laws.append(DataSet("Steel in air, R ≥ 0.5, mean (JCSS)", air, steel, "steel-air"))
    laws.append(DataSet("Steel, marine, R ≥ 0.5, mean (JCSS)", marine, steel, "steel-marine"))
    return laws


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
