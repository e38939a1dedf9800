"""An open analysis as a form, with its result beside it."""

from collections.abc import Callable
from functools import partial
from itertools import chain
from pathlib import Path

from life2_tui.analysis import AnalysisResult
from life2_tui.analysis.plan.cases import case_files
from life2_tui.analysis.plan.library import Library
from life2_tui.analysis.results.standing import listed
from life2_tui.base.errors import passing_over_bad_input
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.board import Board, Exhibit, Job, Listing, ListRow, MenuState
from life2_tui.dialogue.menu import BACK, Entry, Flow, Menu
from life2_tui.dialogue.talk import Talk
from life2_tui.files.runs import FoundRuns
from life2_tui.menus.analyses import edits
from life2_tui.menus.analyses.editing import OpenAnalysis
from life2_tui.menus.analyses.fields import FieldGroup, Units, field_groups
from life2_tui.menus.analyses.files import compare_with_known
from life2_tui.menus.browser.menu import browse
from life2_tui.menus.common import analyses as results
from life2_tui.menus.common.load_files import NamedRuns
from life2_tui.reports.analysis.known import life_text
from life2_tui.reports.render.model import Note

_HELP = (
    "Move with the arrows. Enter edits a field, and so does typing a number on it; / finds one by "
    "its name, folded ones too. Every change is saved to the file and calculated at once. u undoes "
    "it and y redoes it. s finds the wall, factor or wind that just lasts the design life, and v "
    "tries several values; both start from the field that you are on. p plots, t lists the damage, "
    "r writes the report, c compares with another analysis, and l loads a part into Main Menu 1 to "
    "5. a adds a case, a load, a part or a history, and x removes one. m unfolds the rare inputs. "
    "b browses its load files, g runs it again, and Tab shows the whole result."
)


def _result_heading(result: AnalysisResult, before: str) -> str:
    """`before` is the life that the last change has replaced, if there is one."""
    now = life_text(result)
    heading = "Result" if before in ("", now) else f"Result: {now}, was {before}"
    doubts = sum(caveat.level != "note" for caveat in result.caveats)
    return f"{heading} ({doubts:,} warning(s))" if doubts else heading


class Form(MenuState):
    def __init__(self, opened: OpenAnalysis) -> None:
        self.opened, self.unfolded = opened, False

    def _units(self) -> Units:
        opened, wind = self.opened, self.opened.analysis.wind.unit or "m/s"
        with passing_over_bad_input():
            library = Library(opened.context.workspace, opened.analysis.folder)
            wind = library.wind_unit(opened.analysis.wind)
        if opened.last is None:
            return Units(wind, (), {}, {})
        result = opened.last.result
        parts = {name: part.check.material.unit for name, part in result.parts.items()}
        edges = result.year.usage.edges if opened.is_current else ()
        return Units(wind, edges, parts, dict(result.plan.channels.units))

    def field_groups(self) -> list[FieldGroup]:
        return field_groups(self.opened.analysis, self._units())

    def _studied(self) -> dict[str, str]:
        """For the name of each field that can be solved for, its number among those."""
        if self.opened.last is None or not self.opened.is_current:
            return {}
        known = enumerate(results.offered_variables(self.opened.last.result), 1)
        return {v.name.replace("wind.mean", "wind.climate"): str(n) for n, v in known}

    def _rows(self) -> list[ListRow]:
        rows, studied, folded = [], self._studied(), 0
        for group in self.field_groups():
            shown = [field for field in group.fields if self.unfolded or not field.folded]
            folded += len(group.fields) - len(shown)
            if shown and group.heading:
                rows.append(ListRow(group.heading))
            for field in shown:
                answers = {"edit": field.name, "remove": group.name}
                answers |= dict.fromkeys(("solve", "vary"), studied.get(field.name, ""))
                rows.append(ListRow(field.label, field.shown, answers, field.name, field.help))
        if folded:
            return [
                *rows,
                ListRow("More…", f"{folded} rare inputs", {"more": ""}, about="Unfolds them."),
            ]
        return [*rows, ListRow("Fewer…", "", {"more": ""}, about="Folds the rare inputs away.")]

    def board(self) -> Board:
        opened, last = self.opened, self.opened.last
        exhibits: list[Exhibit] = [*last.exhibits] if last else []
        heading = "Result"
        if opened.failure:
            exhibits.insert(0, Note(opened.failure, "error"))
            heading = "OUT OF DATE: the result before this fault" if last else "No result"
        elif not opened.is_current:
            heading = "OUT OF DATE: calculating anew" if last else "Calculating"
        elif last:
            heading = _result_heading(last.result, opened.before)
        listing = Listing("", self._rows(), form=True)
        return Board(self, [listing], heading, exhibits, not opened.is_current)

    def spelled_out(self, answer: str) -> list[str] | None:
        """Whatever is no command names a field, and may go on with = and its value."""
        name, _, value = (word.strip() for word in answer.partition("="))
        is_key = answer in ("", BACK, "0")
        return None if is_key else ["edit", name, *filter(None, [value])]

    def catch_up(self) -> list[Note]:
        return self.opened.catch_up()

    def jobs(self) -> list[Job]:
        return self.opened.jobs

    def has_news(self) -> bool:
        return self.opened.has_news()

    def close(self) -> None:
        self.opened.stop()


def _solve(opened: OpenAnalysis, talk: Talk) -> None:
    solution = results.solve(talk, opened.current(talk))
    help = "Y writes it into the analysis, where u undoes it."
    if talk.ask(q.yes_no("form.take", "Take this value?(Y or N)", help)):
        opened.save(solution.result.analysis.text)


def _browse(opened: OpenAnalysis, talk: Talk) -> Menu:
    analysis = opened.analysis
    cases = talk.run("Finding the files", "files", lambda _: case_files(analysis, skip_bad=True))
    paths: dict[str, list[Path]] = {}
    for path, role in cases.files.items():
        paths.setdefault(role.case, []).append(analysis.folder / path)
    sets = [NamedRuns([], FoundRuns(of, ()), cases.choices[c].reading) for c, of in paths.items()]
    return browse(talk, sets)


def _step(form: Form, done: str, step: Callable[[], None], talk: Talk) -> None:
    """Undo or redo, and say what that has changed."""

    def values() -> dict[str, str]:
        fields = chain(*(group.fields for group in form.field_groups()))
        return {field.name: field.text for field in fields}

    before = values()
    step()
    after, what = values(), "a change that was made in an editor"
    if before.keys() != after.keys():
        what = "a part, a case, a load or the history"
    elif changed := [name for name, text in after.items() if text != before[name]]:
        what = listed([f"{name} is {after[name] or 'not given'}" for name in changed])
    talk.say(f"{done}: {what}. u undoes, and y redoes.")


def form_menu(opened: OpenAnalysis) -> Menu:
    form = Form(opened)
    opened.start()

    def on_result(flow: Callable[[Talk, AnalysisResult], None]) -> Flow:
        return lambda talk: flow(talk, opened.current(talk))

    def unfold(talk: Talk) -> None:
        form.unfolded = not form.unfolded

    def again(talk: Talk) -> None:
        opened.require_sound()
        opened.recalculate()

    entries = [
        Entry("edit", "Edit", lambda t: edits.edit(opened, form.field_groups(), t), hotkey="enter"),
        Entry("solve", "Solve", partial(_solve, opened), hotkey="s"),
        Entry("vary", "Vary", on_result(results.vary), hotkey="v"),
        Entry("plot", "Plot", on_result(results.plot), hotkey="p"),
        Entry("report", "Report", on_result(results.export), hotkey="r"),
        Entry("tables", "Tables", on_result(results.list_table), hotkey="t"),
        Entry("load", "Load part", on_result(results.load_part), hotkey="l"),
        Entry("undo", "Undo", partial(_step, form, "Undone", opened.undo), hotkey="u"),
        Entry("add", "Add", partial(edits.add, opened), hotkey="a"),
        Entry(
            "remove", "Remove", lambda t: edits.remove(opened, form.field_groups(), t), hotkey="x"
        ),
        Entry("browse", "Runs", partial(_browse, opened), hotkey="b"),
        Entry("more", "More", unfold, hotkey="m", spare=True),
        Entry("compare", "Compare", on_result(compare_with_known), hotkey="c", spare=True),
        Entry("redo", "Redo", partial(_step, form, "Redone", opened.redo), hotkey="y", spare=True),
        Entry("again", "Again", again, hotkey="g", spare=True),
    ]
    return Menu(
        "form",
        opened.path.name,
        _HELP,
        entries,
        "Close",
        'Type a field and its value, as in "wall = 35", or a command, as in "solve wall".',
        prompt="Enter a field or a command.",
        state=lambda _: form,
    )
