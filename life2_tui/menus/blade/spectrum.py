"""Entering a blade's design spectrum: as tables, or from the current stress states."""

from dataclasses import replace

from life2_tui.analysis.five_modules.blade_tests import station_name, with_station
from life2_tui.analysis.five_modules.changes import weight_digests
from life2_tui.analysis.five_modules.lives import Case
from life2_tui.base.errors import InputError
from life2_tui.base.units import known_factor
from life2_tui.charts.model import with_unit
from life2_tui.dialogue import grids
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.columns import Column
from life2_tui.dialogue.talk import Talk
from life2_tui.engine.blade.span import (
    DIRECTIONS,
    BladeSpectrum,
    Direction,
    StationSpectrum,
    station_spectra,
)
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.menus.common.sources import build_on
from life2_tui.menus.common.usual_questions import (
    ask_design_life,
    ask_title,
    ask_unit,
    say_section_factor,
)
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import DataSet
from life2_tui.workspace.sources import Source

DATA_SETS = DataSetMenu(kinds.BLADE)


def _ask_units(talk: Talk, old: BladeSpectrum | None) -> BladeSpectrum:
    unit = ask_unit(talk, "bending moment", old.unit if old else "kN-m")
    length_unit = ask_unit(talk, "span", old.length_unit if old else "m")
    return BladeSpectrum(unit=unit, length_unit=length_unit)


def from_tables(talk: Talk, old: BladeSpectrum | None) -> BladeSpectrum:
    blade = _ask_units(talk, old)
    help = (
        "One load case a row: its distance along the span, its mean and amplitude, and its "
        "cycles in the design life."
    )
    columns = [
        Column(with_unit("Station", blade.length_unit)),
        Column(with_unit("Mean", blade.unit)),
        Column(with_unit("Amplitude", blade.unit), q.NOT_NEGATIVE),
        Column("Cycles", q.NOT_NEGATIVE),
    ]
    for direction in DIRECTIONS:

        def build(rows: grids.Rows, direction: Direction = direction) -> list[StationSpectrum]:
            return station_spectra(direction, *rows.numbers)

        before = []
        for cases in old.spectra if old else ():
            if cases.direction == direction:
                rows = zip(cases.mean, cases.amplitude, cases.count, strict=True)
                before += [(cases.station, *row) for row in rows]
        usual = bool(before) if old else direction == "flap"
        prompt = f"Is there a spectrum for {direction} bending?(Y or N)"
        if talk.ask(q.yes_no("blade.has", prompt, help, usual)):
            prompt = f"Enter the {direction} load cases."
            question = grids.table("blade.cases", prompt, help, columns, build, before)
            for spectrum in talk.ask(question):
                blade = blade.including(spectrum)
    if not blade.spectra:
        raise InputError("a design spectrum needs at least one direction")
    return blade


def from_stresses(talk: Talk) -> None:
    case, data = Case.loaded(talk.workspace), talk.workspace.current(kinds.BLADE)
    help = (
        "Each station and direction comes from its own stress states, so this is done once for "
        "each."
    )
    if data is None or not talk.ask(
        q.yes_no("blade.add", f'Add it to "{data.title}"?(Y or N)', help, True)
    ):
        data = DataSet(ask_title(talk), _ask_units(talk, None))
    blade, year = data.content, case.year()
    directions = {direction: direction.capitalize() for direction in DIRECTIONS}
    intro = "Which direction do the stresses stand for?"
    direction = talk.ask(q.choice("blade.direction", intro, help, directions))
    prompt = "Enter their station along the span."
    station = talk.ask(q.number("blade.station", prompt, help, unit=blade.length_unit))
    known = known_factor(year.stress_unit, blade.unit)
    prompt = f"Enter the factor from {year.stress_unit or 'stress'} to {blade.unit}."
    say_section_factor(talk, year.stress_unit, blade.unit)
    help = "moment = factor × nominal stress, without the factors of Main Menu 4."
    factor = talk.ask(q.number("blade.factor", prompt, help, q.POSITIVE, "", known))
    years = ask_design_life(talk, "The cycles of an average year are multiplied by it.")
    blade = with_station(blade, case, direction, station, factor, years)
    talk.tell(caveat for caveat in blade.caveats if caveat not in data.content.caveats)
    build_on(talk, case.data)
    talk.sources.append(Source(weights=weight_digests(talk.workspace)))
    data = replace(data, title=DATA_SETS.own_title(data), content=blade)
    DATA_SETS.conclude(talk, data, station_name(direction, station))
