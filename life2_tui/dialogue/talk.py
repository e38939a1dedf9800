"""The conversation as a flow sees it.

A flow is a plain function that reads top to bottom and changes nothing until its last step. To
go back, it is run again with its answers so far, less one. Its jobs are cached by their inputs.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, Protocol, TypeVar, cast

from life2_tui.base.caveats import Caveat
from life2_tui.base.errors import Cancelled, InputError, is_defect
from life2_tui.base.text import one_line
from life2_tui.charts.model import Plot
from life2_tui.dialogue import questions
from life2_tui.dialogue.board import Board, Exhibit, Live
from life2_tui.dialogue.edited_files import EditedFiles
from life2_tui.dialogue.grids import TableQuestion, to_text, understood
from life2_tui.dialogue.imports import import_cells
from life2_tui.dialogue.operator import (
    Answer,
    Back,
    Detach,
    Jump,
    Leave,
    Operator,
    Readiness,
    Route,
    Scene,
    Turn,
    Watch,
)
from life2_tui.dialogue.places import Places
from life2_tui.dialogue.questions import PRESS_RETURN, Question
from life2_tui.dialogue.recall import Recall
from life2_tui.files.checksums import checksum
from life2_tui.files.loads import file_parts
from life2_tui.files.options import NO_OPTIONS
from life2_tui.jobs.task import Control, Task
from life2_tui.reports.render.caveats import caveat_notes
from life2_tui.reports.render.model import Note, Report
from life2_tui.workspace.sources import Source
from life2_tui.workspace.store import Changed
from life2_tui.workspace.workspace import Workspace

T = TypeVar("T")

_STEERING = (Back, Detach, Jump, Leave)  # these end a question or a flow, and are no errors
CANCEL_PATIENCE = 3.0  # seconds for a cancelled job to save its checkpoint
_QUICK = 0.02  # seconds; a job that ends this soon is not shown


def _present_parts(paths: Iterable[Path]) -> list[Path]:
    return [part for path in paths for part in file_parts(path) if part.is_file()]


class Redo(InputError):
    """A fault that is found late and is mended at an earlier question."""

    def __init__(self, question_id: str, cause: str) -> None:
        super().__init__(cause)
        self.question_id = question_id


class Recorder(Protocol):
    """What keeps the record of a run."""

    def add(self, history: Iterable[Answer | Exhibit], move: Hashable = None) -> None:
        """Note answers, and the results that they gave. A `move` replaces a like one before it."""

    def add_files(self, checksums: Mapping[Path, str]) -> None:
        """Note input files that a job has read. Any thread may call this."""

    def add_text(self, path: Path, text: str) -> None:
        """Note what a file that the menus edit holds now."""

    def add_change(self, change: Changed) -> None:
        """Note what another program has done to the workspace."""

    def save(self, path: Path) -> None:
        """Write the run so far as a session file."""

    def flush(self) -> None:
        """Bring the copies that are kept without asking up to date."""


@dataclass
class AppContext:
    """What all flows of one run of the program share. `memory` lasts for that run.

    `report_defect` keeps the details of a defect and says where. Without it a defect ends the
    run, as it must where nobody is there to read of it and the next answers would go astray.
    """

    operator: Operator
    workspace: Workspace
    journal: Recorder
    places: Places = field(default_factory=Places)
    memory: dict[str, Any] = field(default_factory=dict)
    report_defect: Callable[[Exception], str] | None = None

    def __post_init__(self) -> None:
        self.recall = Recall(self.workspace)
        self.parked: list[Talk] = []  # flows whose job runs in the background
        self.edited = EditedFiles(self.workspace.scratch, self.journal.add_text, self._note_input)

    def _note_input(self, path: Path, digest: str) -> None:
        self.places.note_input(path, digest)

    def note_files(self, paths: Iterable[Path]) -> dict[Path, str]:
        """The checksums of the files of runs that a job reads, as inputs of the session."""
        checksums = {part: checksum(part) for part in _present_parts(paths)}
        for path, digest in checksums.items():
            self._note_input(path, digest)
        self.journal.add_files(checksums)
        return checksums

    def problem(self, error: Exception) -> Exception:
        """What to show at a question for `error`. It is raised again if the run cannot go on."""
        if isinstance(error, _STEERING):
            raise error
        if not is_defect(error):
            return error
        if self.report_defect is None:
            raise error
        return RuntimeError(self.report_defect(error))


class Talk:
    """One flow's questions and answers. `script` holds (id, text) pairs to answer by itself.

    `leads` are the answers to its first questions that came with the answer to the menu.
    """

    def __init__(
        self,
        context: AppContext,
        route: Route = (),
        trail: Sequence[str] = (),
        readiness: Sequence[Readiness] = (),
        script: Sequence[tuple[str, str]] = (),
    ) -> None:
        self.context, self.workspace, self.route = context, context.workspace, route
        self.trail, self.readiness = trail, readiness
        self.history: list[Answer | Exhibit] = []
        self.sources: list[Source] = []  # what the flow builds on, besides its own answers
        self.settings_used: dict[str, str | float] = {}
        self.afterwards: list[Callable[[], None]] = []  # done only if the flow runs to its end
        self.running: Watch | None = None
        self.asked_operator = False
        self.closed = False
        self.board: Board | None = None
        self.live: Live | None = None
        self.leads: list[str] = []
        self._script = list(script)
        self._problem: Exception | None = None
        self._asked: Counter[str] = Counter()
        self._earlier: dict[tuple[str, int], str] = {}
        self._tasks: dict[Hashable, Task[Any]] = {}
        self._table_caveats: dict[str, list[Caveat]] = {}  # by the text that they became
        self._named: list[Path] = []
        self._files: list[tuple[Path, str]] = []

    @property
    def answers(self) -> list[Answer]:
        return [item for item in self.history if isinstance(item, Answer)]

    @property
    def inputs(self) -> tuple[tuple[Path, str], ...]:
        """The input files of the answers so far, with their checksums."""
        return tuple(file for answer in self.answers for file in answer.files)

    @property
    def table_warnings(self) -> list[Caveat]:
        """What was doubtful in reading the tables among the answers."""
        caveats = []
        for answer in self.answers:
            caveats += self._table_caveats.get(answer.text, [])
        return [caveat for caveat in caveats if caveat.level != "note"]

    @property
    def scene(self) -> Scene:
        return Scene(
            self.trail,
            self.readiness,
            tuple(self.history),
            background=[talk.running for talk in self.context.parked if talk.running],
            closed=self.closed,
            board=self.board,
            live=self.live,
        )

    def restart(self, keep: int, problem: Exception | None = None) -> None:
        """Prepare to run the flow again with its first `keep` answers."""
        self._script = [(answer.question.id, answer.text) for answer in self.answers[:keep]]
        self.history, self._asked, self._problem, self.leads = [], Counter(), problem, []
        self.sources, self.settings_used, self.afterwards = [], {}, []

    def _skips(self, question: Question[Any]) -> bool:
        if self._script:
            return self._script[0][0] != question.id
        return self.context.operator.skips(question)

    def ask(self, question: Question[T]) -> T:
        if question.only and self._skips(question):
            return question.parse(question.default or "")
        self._asked[question.id] += 1
        slot = question.id, self._asked[question.id]
        if self.leads:
            self._script.append((question.id, self.leads.pop(0)))
        problem = None
        while True:
            typed = not self._script or self._script[0][0] != question.id
            if not typed:
                text = self._script.pop(0)[1]
            else:
                self._script.clear()
                self.leads.clear()
                self.asked_operator = True
                problem, self._problem = problem or self._problem, None
                earlier = self.context.recall.of(question)
                turn = Turn(self.scene, question, self._earlier.get(slot, ""), problem, earlier)
                try:
                    text = self.context.operator.ask(turn)
                except Back as back:
                    self._earlier[slot] = back.typed or turn.typed
                    raise
            if not isinstance(question, TableQuestion):
                text = one_line(text).strip()
            text = text if text.strip() else question.default or ""
            self._earlier[slot] = text if question.recorded else ""
            self._named, self._files = [], []
            try:
                if isinstance(question, TableQuestion):
                    text = self._earlier[slot] = self._understood(question, text)
                value = question.parse(text)
            except Back:  # out of a job that read the answer's file
                self._script.clear()
            except Exception as error:
                problem = self.context.problem(error)
                self._script.clear()
            else:
                self._accept(question, text, value, typed)
                return value

    def _accept(self, question: Question[T], text: str, value: T, typed: bool) -> None:
        if question.form == "line" and question.options:  # labels may change, but keys never do
            text = questions.pick(text, question.options).key
        if typed:
            self.context.recall.add(question, text)
        worked_out = questions.worked_out(question, text, value)
        if worked_out and typed:
            self.context.operator.show(Note(f"= {worked_out} {question.unit}".rstrip()))
        named, files = tuple(self._named), tuple(self._files)
        self.history.append(Answer(question, text, named, files, worked_out))

    def _understood(self, question: TableQuestion[Any], text: str) -> str:
        """The table of a file that is given as @NAME, or of text below headings, as plain rows."""
        if text.startswith("@"):
            name, flags = self.context.places.split(text[1:].strip())
            path = self.context.places.find(name)
            self.context.places.note_input(path, checksum(path))
            cells, caveats = import_cells(path, question.columns, NO_OPTIONS.adding_flags(flags))
        else:
            cells, caveats = understood(text, question)
        if caveats or text.startswith("@"):
            text = to_text(cells)
            self._table_caveats[text] = caveats
        self.tell(self._table_caveats.get(text, []))
        return text

    def counting_setting(self, name: str) -> Any:
        """One of the workspace's counting settings, noted as an input of what the flow makes."""
        self.settings_used[name] = self.workspace.settings.counting[name]
        return self.settings_used[name]

    def amend(self, question_id: str, text: str) -> None:
        """Correct the latest answer to a question, so that a replay does what really happened."""
        for index, item in reversed(list(enumerate(self.history))):
            if isinstance(item, Answer) and item.question.id == question_id:
                self.history[index] = replace(item, text=text)
                return

    def list_inputs(self, named: Sequence[Path], paths: Sequence[Path]) -> None:
        """Note what the answer being parsed names, and the checksums of the files behind that."""
        present = _present_parts(paths)
        key = tuple((path, path.stat().st_mtime_ns, path.stat().st_size) for path in present)
        self._files = self.run("Reading", key, lambda _: [(p, checksum(p)) for p in present])
        self._named = list(named)
        for path, digest in self._files:
            self.context.places.note_input(path, digest)

    def read_input(self, name: str, purpose: Hashable, reader: Callable[[Path], T]) -> T:
        """Find and read the file that the answer being parsed names, once for each `purpose`."""
        path = self.context.places.find(name)
        self.list_inputs([path], [path])
        key = purpose, tuple(answer.text for answer in self.answers), tuple(self._files)
        return self.run(f"Reading {path.name}", key, lambda _: reader(path))

    def ask_input(self, id: str, prompt: str, help: str, reader: Callable[[Path], T]) -> T:
        """Ask for a file and read it, so that a fault in it is explained at this question."""

        def parse(name: str) -> T:
            return self.read_input(name, id, reader)

        return self.ask(Question(id, prompt, parse, help, form="input"))

    def ask_output(
        self, id: str, prompt: str, help: str, suffixes: Sequence[str], default: str
    ) -> Path:
        """Ask where to write. An existing file is replaced only after asking."""
        parse, hint = partial(self.context.places.target, suffixes), ", ".join(suffixes)
        path = self.ask(Question(id, prompt, parse, help, default, hint, form="output"))
        exists = f"{path.name} exists. Replace it?(Y or N)"
        confirm = questions.yes_no("replace", exists, "N asks for another name.", False)
        if path.exists() and not self.ask(replace(confirm, recorded=False)):
            raise Redo(id, f"{path.name} is kept; give another name")
        return path

    def show(self, exhibit: Exhibit) -> None:
        self.history.append(exhibit)
        if not self._script and self._problem is None:
            self.context.operator.show(exhibit)

    def say(self, *texts: str) -> None:
        for text in texts:
            self.show(Note(text))

    def warn(self, *texts: str) -> None:
        for text in texts:
            self.show(Note(text, "warning"))

    def tell(self, caveats: Iterable[Caveat]) -> None:
        """Show caveats as they arise. That does not store them with any data."""
        for note in caveat_notes(caveats):
            self.show(note)

    def present(self, *exhibits: Report | Plot) -> None:
        """Show results and wait until they have been read."""
        for exhibit in exhibits:
            self.show(exhibit)
        self.ask(PRESS_RETURN)

    def close_with(self, *exhibits: Report | Plot) -> None:
        """`present` after a flow's changes are made, when going back is no longer possible."""
        self.closed = True
        with suppress(Back, Jump):
            self.present(*exhibits)

    def run(
        self,
        title: str,
        key: Hashable,
        work: Callable[[Control], T],
        steerable: bool = False,
        preview: Callable[[Any], Plot] | None = None,
    ) -> T:
        """The result of `work`, done on its own thread, once for each `key`."""
        task = self._tasks.get(key) or Task(work)
        self._tasks[key] = task
        try:
            if not task.wait(_QUICK):
                self.running = Watch(self.scene, title, task, steerable, preview)
                self.context.operator.watch(self.running)
            result = task.future.result()
        except Detach:
            raise
        except BaseException as error:
            task.cancel(CANCEL_PATIENCE if steerable else 0.0)
            del self._tasks[key]
            if isinstance(error, Cancelled):
                raise Back from None
            raise
        self.warn(*task.control.warnings)
        return cast(T, result)

    def remember(self, key: Hashable, result: object) -> None:
        """Give `run` a result for another key, which it then need not work out again."""
        self._tasks[key] = Task(lambda _: result)
