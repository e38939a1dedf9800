"""The flows that change an open analysis: a field, a new table, or one less."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from life2_tui.analysis import Analysis
from life2_tui.analysis.plan.cases import case_files
from life2_tui.analysis.plan.plan import Planner
from life2_tui.analysis.results.standing import listed
from life2_tui.analysis.spec.keys import Key, KeyFault
from life2_tui.base.errors import InputError, passing_over_bad_input
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import first_readable
from life2_tui.files.names import way_to
from life2_tui.files.options import NO_OPTIONS
from life2_tui.files.text import FileError
from life2_tui.menus.analyses import values as v
from life2_tui.menus.analyses.editing import OpenAnalysis
from life2_tui.menus.analyses.fields import Changes, Field, FieldGroup
from life2_tui.menus.analyses.questions import (
    ask_duration,
    ask_history,
    ask_loads,
    ask_material,
    ask_tube,
    channel_name,
    first_history_file,
    proposed_first,
)
from life2_tui.menus.common.load_files import FILES_HELP, NamedRuns, named_runs
from life2_tui.menus.common.usual_questions import TITLE_LENGTH

_NONE_HELP = '"none" gives an input that is not needed its default.'


def _changed(talk: Talk, analysis: Analysis, changes: Changes, checked: Key = ()) -> Analysis:
    """What the table at `checked` names must be there. Faults elsewhere are mended in turn."""
    try:
        edited = analysis.edited(changes)
    except FileError as error:  # its line is that of a text which nobody has seen
        raise InputError(error.cause) from None
    if checked:
        try:
            planner = partial(Planner, talk.workspace, None, False)
            talk.run("Checking", edited.text, lambda control: planner(control).plan(edited))
        except KeyFault as fault:
            if fault.key[: len(checked)] == checked:
                raise InputError(fault.cause) from None
    return edited


def _first_file(talk: Talk, analysis: Analysis) -> LoadFile:
    def work(_: object) -> LoadFile:
        cases = case_files(analysis, skip_bad=True)
        first = next(iter(cases.files.values())).case
        paths = [analysis.folder / path for path, file in cases.files.items() if file.case == first]
        return first_readable(paths, cases.choices[first].reading)

    return talk.run("Reading", "first file", work)


def _ends_with(name: str, text: str) -> bool:
    """In whole words, so that "DLC 1.2.files" does not also name its join_files."""
    return name.casefold().endswith((f" {text.casefold()}", f".{text.casefold()}"))


def _ask_field(talk: Talk, field_groups: Sequence[FieldGroup]) -> Field:
    fields = {field.name: field for group in field_groups for field in group.fields}
    options = [q.Option(name, f"{name} {field.label.strip()}") for name, field in fields.items()]

    def parse(text: str) -> Field:
        labelled = [field for field in fields.values() if field.label.casefold() == text.casefold()]
        labelled = labelled or [field for field in fields.values() if _ends_with(field.name, text)]
        if len(labelled) == 1 and text not in fields:
            return labelled[0]
        try:
            return fields[q.pick(text, options).key]
        except InputError:
            fitting = [name for name in fields if text and text.casefold() in name.casefold()]
            advice = f"it fits {listed(fitting)}" if fitting else "pick it from the list"
            raise InputError(f'"{text}" does not name one field; {advice}') from None

    shown = [q.Option(name, field.shown) for name, field in fields.items()]
    prompt, help = "Enter the name of the field.", "A word of it is enough, such as wall."
    return talk.ask(q.Question("form.field", prompt, parse, help, options=shown, form="search"))


def edit(opened: OpenAnalysis, field_groups: Sequence[FieldGroup], talk: Talk) -> None:
    opened.require_sound()
    field, analysis = _ask_field(talk, field_groups), opened.analysis
    if field.picks == "material":
        material = ask_material(talk, field.text or None)
        opened.save(_changed(talk, analysis, {field.key: material}, field.key).text)
        return

    def parse(text: str) -> Analysis:
        if text == field.text:
            return analysis
        return _changed(talk, analysis, field.parse(text), field.key[:2] if field.names else ())

    options: list[q.Option] = []
    if field.picks:
        with passing_over_bad_input():
            if field.key[0] == "history" and analysis.history:
                file = first_history_file(talk, analysis.history, analysis)
            else:
                file = _first_file(talk, analysis)
            options = proposed_first(file, ())
    forms: dict[str, q.Form] = {"channel": "search", "channels": "list"}
    question = q.Question(
        "form.value",
        f"{field.label.strip()}:",
        parse,
        field.help if '"none"' in field.help else f"{field.help} {_NONE_HELP}",
        field.text,
        field.unit,
        intro=field.help if options else "",
        options=options,
        form=forms[field.picks] if options else "field",
        recall=f"form.{field.name.rpartition('.')[2]}",
    )
    opened.save(talk.ask(question).text)


def _ask_name(talk: Talk, what: str, default: str) -> str:
    help = "Results know it by this name."
    prompt = f"Enter a name for the {what}."
    return talk.ask(q.text("table.name", prompt, help, TITLE_LENGTH, default))


def _new_case(talk: Talk, analysis: Analysis) -> list[dict[str, Any]]:
    def parse(text: str) -> NamedRuns:
        return named_runs(talk, text, NO_OPTIONS, listed=False)

    prompt = "Enter the load files of the case, or their folder."
    runs = talk.ask(q.Question("case.files", prompt, parse, FILES_HELP, form="input"))
    prompt, hint = "What do they stand for?", 'production, parked, "50 hours" or "1000 events"'
    weight = talk.ask(q.Question("case.weight", prompt, v.typed_weight, v.WEIGHT_HELP, hint=hint))
    folder = talk.context.places.folder
    files = [way_to(folder / name, analysis.folder) for name in runs.names]
    name = _ask_name(talk, "case", runs.names[0].stem.strip("*") or "Runs")
    return [{"name": name, "files": files, **weight, "reading": runs.options.keywords or None}]


def _ask_stress(talk: Talk, file: LoadFile) -> dict[str, float]:
    def parse(text: str) -> dict[str, float]:
        return {channel_name(file, name): factor for name, factor in v.typed_factors(text).items()}

    intro = "A factor is the stress, in the material's unit, for each unit of its channel."
    help = "The stress is their sum. Arithmetic is allowed, as in RootMyc1 = 0.001/0.8356."
    prompt, options = "Enter each channel = its factor.", proposed_first(file, ())
    return talk.ask(
        q.Question("part.stress", prompt, parse, help, intro=intro, options=options, form="list")
    )


def _ask_hot_spots(talk: Talk, analysis: Analysis) -> str:
    help = "It has a column `name`, and a column of factors for each channel."
    path = talk.ask_input("part.points", "Enter the table of hot spots.", help, lambda path: path)
    return way_to(path, analysis.folder)


def _new_part(talk: Talk, analysis: Analysis, kind: str) -> list[dict[str, Any]]:
    keys: dict[str, Any]
    if kind == "tube":
        keys = {"tube": ask_tube(talk, _first_file(talk, analysis), optional=False)}
    elif kind == "point":
        keys = {"stress": _ask_stress(talk, _first_file(talk, analysis))}
    else:
        keys = {"points": _ask_hot_spots(talk, analysis)}
    material = ask_material(talk, None)
    name = _ask_name(talk, "part", f"Part {len(analysis.parts) + 1}")
    return [{"name": name, "material": material, **keys}]


def _add_history(opened: OpenAnalysis, talk: Talk) -> None:
    """One that is there gets other records, and keeps its other choices where they still apply."""
    analysis, keys = opened.analysis, ask_history(talk, opened.analysis) | {"deviation": None}
    if keys["running"] is None:
        keys |= {"starts": None, "stops": None}
    changes: Changes = {("history", key): value for key, value in keys.items()}
    opened.save(_changed(talk, analysis, changes, ("history",)).text)


def add(opened: OpenAnalysis, talk: Talk) -> None:
    opened.require_sound()
    kinds = {
        "case": "A Load Case: parked runs, a fault, starts or stops",
        "load": "Equivalent Loads (DEL)",
        "tube": "A Part that is a Tube, such as a tower",
        "point": "A Part with One Point, as factors on channels",
        "spots": "A Part with a Table of Hot Spots",
        "history": "An Operating History, for the years used and the years left",
        "duration": "A Load Duration Distribution, for gears and bearings",
    }
    if opened.analysis.history:
        kinds["history"] = "Other Records, in place of those of the history"
    help = "A part has a material, and so a life. A load needs only a slope."
    kind = talk.ask(q.choice("form.add", "What is to be added?", help, kinds))
    analysis = opened.analysis
    if kind == "history":
        _add_history(opened, talk)
        return
    if kind == "case":
        table, present, new = "case", len(analysis.cases), _new_case(talk, analysis)
    elif kind == "load":
        new = ask_loads(talk, _first_file(talk, analysis), {}, optional=False)
        table, present = "load", len(analysis.loads)
    elif kind == "duration":
        new = ask_duration(talk, _first_file(talk, analysis))
        table, present = "load", len(analysis.loads)
    else:
        table, present, new = "part", len(analysis.parts), _new_part(talk, analysis, kind)
    changes: Changes = {(table, number): keys for number, keys in enumerate(new, present)}
    opened.save(_changed(talk, analysis, changes, (table, present)).text)


def remove(opened: OpenAnalysis, field_groups: Sequence[FieldGroup], talk: Talk) -> None:
    opened.require_sound()
    tables = {group.name: group for group in field_groups if group.key}
    help = "It is taken out of the file. u puts it back."
    options = [q.Option(name, name) for name in tables]

    def parse(text: str) -> FieldGroup:
        return tables[q.pick(text, options).key]

    shown = [option._replace(label="") for option in options]
    prompt = "Enter the part, case, load or history to remove."
    group = talk.ask(q.Question("form.table", prompt, parse, help, options=shown, form="search"))
    edited = _changed(talk, opened.analysis, {group.key: None})
    if talk.ask(q.yes_no("delete", f"Remove the {group.name}?(Y or N)", help, False)):
        opened.save(edited.text)
        talk.say(f"The {group.name} is removed. u puts it back.")
