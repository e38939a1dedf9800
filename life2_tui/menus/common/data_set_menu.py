"""The services that every kind of data set has: enter, edit, retrieve, store, delete and so on."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, cast

from life2_tui.base.caveats import Qualified
from life2_tui.base.errors import InputError
from life2_tui.base.units import Dimensioned, unit_factor
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Entry, Flow, Menu
from life2_tui.dialogue.talk import Redo, Talk
from life2_tui.menus.common.sources import flow_sources
from life2_tui.menus.common.usual_questions import TITLE_LENGTH, UNIT_LENGTH, ask_title
from life2_tui.reports.changes import data_caveats
from life2_tui.reports.describe import describe
from life2_tui.reports.five_modules.inputs import source_blocks
from life2_tui.reports.render.model import Report
from life2_tui.workspace.kinds import Content, DataSet, Kind
from life2_tui.workspace.sources import Source
from life2_tui.workspace.standards import MAKERS, built_in
from life2_tui.workspace.store import Unreadable
from life2_tui.workspace.workspace import MAX_NAME, Workspace, check_name

MAX_NOTES = 99
_LIST_INTRO = "The following is a list of data files currently available in the library:"

# Asks for a data set's content. Given an old one, it offers that one's values as defaults.
Maker = Callable[[Talk, Any], Content]


def ask_notes(talk: Talk, old: Sequence[str]) -> tuple[str, ...]:
    help = "Notes stay with the data set and appear in the summary of every calculation."
    prompt = "Enter the number of miscellaneous notes for this data set."
    count = talk.ask(q.integer("notes", prompt, help, 0, max(MAX_NOTES, len(old)), len(old)))
    notes = []
    for number, before in enumerate([*old, *[""] * count][:count], 1):
        longest = max(TITLE_LENGTH, len(before))
        prompt = f"Enter note {number} no longer than {longest} characters."
        notes.append(talk.ask(q.text("note", prompt, help, longest, before)))
    return tuple(notes)


@dataclass(frozen=True)
class DataSetMenu(Generic[Content]):
    kind: Kind[Content]

    # Reasons why an entry cannot run

    def unreadable(self, workspace: Workspace) -> str:
        try:
            workspace.current(self.kind)
        except Unreadable:
            return f"move or mend {workspace.store.path(f'current/{self.kind.id}')}"
        return ""

    def nothing_loaded(self, workspace: Workspace) -> str:
        return self.unreadable(workspace) or ("" if workspace.current(self.kind) else "no data")

    def none_stored(self, workspace: Workspace) -> str:
        return "" if workspace.has_library(self.kind) else "none stored"

    def empty_library(self, workspace: Workspace) -> str:
        return "" if self.kind.id in MAKERS else self.none_stored(workspace)

    def nothing_at_all(self, workspace: Workspace) -> str:
        return self.empty_library(workspace) and self.nothing_loaded(workspace)

    # Steps of flows

    def loaded(self, talk: Talk) -> DataSet[Content]:
        data = talk.workspace.current(self.kind)
        if data is None:
            raise InputError(f"no {self.kind.label} are loaded")
        return data

    @staticmethod
    def own_title(data: DataSet[Content]) -> str:
        """Nothing if the title was made from the values, since it would misdescribe new ones."""
        return "" if data.title == describe(data.content).brief[:TITLE_LENGTH] else data.title

    def _listing(self, talk: Talk, own_only: bool) -> list[q.Option]:
        stored, problems = talk.workspace.library(self.kind)
        talk.warn(*problems)
        standard = [] if own_only else built_in(self.kind).values()
        return [q.Option(data.name, data.title) for data in (*stored, *standard)]

    def _refuse_built_in(self, name: str) -> None:
        if name.casefold() in built_in(self.kind):
            raise InputError(f"{name} is a built-in standard material, which stays as it is")

    def ask_stored(self, talk: Talk, purpose: str, own_only: bool = False) -> DataSet[Content]:
        def parse(name: str) -> DataSet[Content]:
            data = talk.workspace.stored(self.kind, name)
            if data is None:
                raise InputError(f'the library has no "{name}"')
            if own_only:
                self._refuse_built_in(name)
            return replace(data, name=data.name if data.name.lower() == name.lower() else name)

        prompt = f"Enter the name of the data file {purpose}."
        help = "Type a name, or pick one with the arrow keys. Letter case does not matter."
        options = self._listing(talk, own_only)
        question = q.Question("library.name", prompt, parse, help, options=options, form="search")
        return talk.ask(replace(question, intro=_LIST_INTRO))

    def ask_source(self, talk: Talk, purpose: str) -> tuple[DataSet[Content], bool]:
        """The current data set or one from the library, and whether it is the current one."""
        workspace = talk.workspace

        def check(current: bool) -> None:
            if current and self.nothing_loaded(workspace):
                raise InputError("nothing is loaded; N picks from the library")
            if not current and self.empty_library(workspace):
                raise InputError("the library is empty")

        prompt = f"Is the data {purpose} in the current file?(Y or N)"
        help = "Y takes the data set that is loaded now. N takes one from the library."
        question = q.yes_no("use_current", prompt, help, not self.nothing_loaded(workspace), check)
        if talk.ask(question):
            return self.loaded(talk), True
        return self.ask_stored(talk, purpose), False

    def _ask_name(self, talk: Talk) -> str:
        prompt = "Enter a name under which to store the file just created, revised, or added."
        help = f"A name has 1 to {MAX_NAME} characters. Letter case does not matter."

        def parse(text: str) -> str:
            talk.workspace.stored(self.kind, text)  # refuses the name of a damaged file
            self._refuse_built_in(text)
            return check_name(text)

        options = self._listing(talk, own_only=True)
        question = q.Question("store.name", prompt, parse, help, options=options, form="search")
        name = talk.ask(replace(question, intro=_LIST_INTRO if options else ""))
        if (old := talk.workspace.stored(self.kind, name)) is not None:
            prompt = f'"{name}" already holds "{old.title}". Replace it?(Y or N)'
            help = "N asks for another name. Main Menu 8 can undo a replacement."
            if not talk.ask(q.yes_no("store.replace", prompt, help, False)):
                raise Redo("store.name", f'"{name}" is kept; give another name')
        return name

    def conclude(self, talk: Talk, data: DataSet[Content], place: str = "") -> None:
        """The end of every flow that makes data: notes, the library, and the change itself.

        If the flow has made only the part `place`, that part's earlier sources are forgotten.
        """
        title = data.title or describe(data.content).brief[:TITLE_LENGTH]
        kept = (source for source in data.sources if not place or source.place != place)
        added = [source.replace(place=place) for source in flow_sources(talk)]
        sources = tuple(dict.fromkeys([*kept, *added]))
        content = data.content
        if isinstance(content, Qualified):
            content = cast(Content, content.with_caveats(talk.table_warnings))
        data = DataSet(title, content, ask_notes(talk, data.notes), sources=sources)
        help = "The data become the current data set either way. Y also puts them in the library."
        if talk.ask(q.yes_no("store", "Do you wish to store the new data?(Y or N)", help, False)):
            data = replace(data, name=self._ask_name(talk))
            talk.workspace.add(self.kind, data.name, data)
        stored = f" and stored as {data.name}" if data.name else ""
        self._load(talk, data, f"The data are loaded{stored}.")

    def conclude_edit(self, talk: Talk, old: DataSet[Content], content: Content) -> None:
        """`conclude` for data that were changed by hand, which their sources then say."""
        if old.sources and content != old.content:
            talk.sources.append(Source(choices=[("Afterwards", "edited by hand")]))
        self.conclude(talk, replace(old, content=content))

    def _load(self, talk: Talk, data: DataSet[Content], message: str) -> None:
        old = talk.workspace.current(self.kind)
        talk.workspace.set_current(self.kind, data)
        if data.name.casefold() in built_in(self.kind):  # its notes say how far to trust it
            talk.close_with(Report(data.title, describe(data.content).brief, list(data.notes)))
        talk.say(message)
        if old is not None and not old.name and old.title != data.title:
            talk.say(f'"{old.title}" was not stored. Main Menu 8, entry 3, puts it back.')

    # Flows

    def input_entry(self, key: int, label: str, make: Maker[Content]) -> Entry:
        """The menu entry that asks for a new data set."""

        def enter(talk: Talk) -> None:
            title = ask_title(talk)
            self.conclude(talk, DataSet(title, make(talk, None)))

        return Entry(key, label, enter, self.unreadable)

    def editing(self, makers: Mapping[type, Maker[Content]]) -> Flow:
        def edit(talk: Talk) -> None:
            old = self.loaded(talk)
            title = ask_title(talk, self.own_title(old))
            content = makers[type(old.content)](talk, old.content)
            if isinstance(content, Qualified) and isinstance(old.content, Qualified):
                content = cast(Content, content.with_caveats(old.content.caveats))
            for field in (*getattr(content, "unit_fields", ()), "measure"):
                before, now = getattr(old.content, field, ""), getattr(content, field, "")
                if before and now != before:
                    talk.warn(
                        f"The numbers were not converted from {before}; they now mean {now}. "
                        "Entry 6 converts units."
                    )
            self.conclude_edit(talk, replace(old, title=title), content)

        return edit

    def retrieve(self, talk: Talk) -> None:
        data = self.ask_stored(talk, "to retrieve")
        self._load(talk, data, f"{data.name} is loaded.")

    def store(self, talk: Talk) -> None:
        data, name = self.loaded(talk), self._ask_name(talk)
        talk.workspace.add(self.kind, name, data)
        talk.say(f"The data are stored as {name}.")

    def delete(self, talk: Talk) -> None:
        data = self.ask_stored(talk, "to delete", own_only=True)
        prompt = f'Delete {data.name}, "{data.title}"?(Y or N)'
        if talk.ask(q.yes_no("delete", prompt, "Main Menu 8 can undo a deletion.", False)):
            talk.workspace.delete(self.kind, data.name)
            talk.say(f"{data.name} is deleted. Main Menu 8 can undo that.")

    def annotate(self, talk: Talk) -> None:
        data = self.loaded(talk)
        title, notes = ask_title(talk, data.title), ask_notes(talk, data.notes)
        talk.workspace.set_current(self.kind, replace(data, title=title, notes=notes))
        talk.say("The title and notes of the current data are changed.")

    def view(self, talk: Talk) -> None:
        data = self.loaded(talk)
        brief, blocks = describe(data.content)
        blocks += [*(f"Note: {note}" for note in data.notes), *source_blocks(data.sources)]
        talk.present(Report(data.title, brief, blocks, data_caveats(data, talk.workspace)))

    def unload(self, talk: Talk) -> None:
        prompt = f'Leave "{self.loaded(talk).title}" out of further calculations?(Y or N)'
        help = "The library is not changed. Main Menu 8 can undo this."
        if talk.ask(q.yes_no("unload", prompt, help, False)):
            talk.workspace.set_current(self.kind, None)
            talk.say("Nothing is loaded now. Main Menu 8 can undo that.")

    def change_units(self, talk: Talk) -> None:
        data = self.loaded(talk)
        content: Any = data.content
        assert isinstance(content, Dimensioned)
        units, factors = {}, {}
        for field, quantity in content.unit_fields.items():
            old = getattr(content, field)
            help = "The numbers are converted. For a unit that is not known, a factor is asked for."
            prompt = f"Enter the new units of {quantity}."
            new = units[field] = talk.ask(q.text(f"change.{field}", prompt, help, UNIT_LENGTH, old))
            try:
                factors[field] = unit_factor(old, new)
            except InputError as error:
                prompt = f"Enter the factor that turns {old} into {new}."
                help = f"Every {quantity} is multiplied by it."
                question = q.number("change.factor", prompt, help, q.POSITIVE, intro=f"{error}.")
                factors[field] = talk.ask(question)
            if new != old:
                talk.say(f"From {old or 'no unit'} to {new}: × {factors[field]:.8g}")
        changed: Any = content.converted(factors, **units)
        self.conclude(talk, replace(data, title=self.own_title(data), content=changed))

    # The menu

    def status(self, workspace: Workspace) -> str:
        if self.nothing_loaded(workspace) or (data := workspace.current(self.kind)) is None:
            return "Current data: none"
        brief = describe(data.content).brief
        line = f"Current data: {data.title}"
        return line if brief == data.title else f"{line}\n{brief}"

    def menu(
        self, help: str, back: str, extra: Sequence[Entry], edit: Flow, units: str = "Change Units"
    ) -> Menu:
        """The pattern of the guide's Operational Stresses Menu; `extra` fills 2 to 5."""
        label, loaded = self.kind.label, self.nothing_loaded

        def cannot_retrieve(workspace: Workspace) -> str:
            return self.unreadable(workspace) or self.empty_library(workspace)

        shared = [
            Entry(1, f"Retrieve data from the {label} Library", self.retrieve, cannot_retrieve),
            Entry(6, units, self.change_units, loaded),
            Entry(7, f"Add a Data File to the {label} Library", self.store, loaded),
            Entry(8, f"Delete a Data File from the {label} Library", self.delete, self.none_stored),
            Entry(10, "Edit the Current Data", edit, loaded),
            Entry(11, "View the Current Data", self.view, loaded),
            Entry(12, "Change the Title and Notes", self.annotate, loaded),
            Entry(13, "Unload the Current Data", self.unload, loaded),
        ]
        entries = sorted([*extra, *shared], key=lambda entry: int(entry.key))
        return Menu(self.kind.id, f"{label} Menu", help, entries, back, self.status)
