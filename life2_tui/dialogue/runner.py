"""Walks the menus, runs their flows, and keeps the journal."""

from collections import deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any
from weakref import WeakSet

from life2_tui.base.errors import explain
from life2_tui.dialogue import resuming
from life2_tui.dialogue.board import Board, Exhibit, Live, MenuState
from life2_tui.dialogue.menu import BACK, Entry, Flow, Menu
from life2_tui.dialogue.operator import Answer, Back, Detach, Jump, Leave, Refresh, Route
from life2_tui.dialogue.other_programs import news
from life2_tui.dialogue.questions import Option, Question, pick, yes_no
from life2_tui.dialogue.readiness import readiness
from life2_tui.dialogue.talk import CANCEL_PATIENCE, AppContext, Redo, Talk
from life2_tui.jobs.task import Task
from life2_tui.reports.render.model import Note, Report

PICK_UP = "0"


@dataclass(frozen=True)
class _Open:
    """A menu on the stack, and the answer that opened it."""

    menu: Menu
    state: MenuState
    key: str = ""


class MenuRunner:
    """`main` is the menu that it starts from, and `start` the answers that it begins with."""

    def __init__(self, context: AppContext, main: Menu, start: Route = ()) -> None:
        self._context, self._journal = context, context.journal
        self._stack = [_Open(main, main.state(context))]
        self._notes: list[Exhibit] = []  # left by the last flow, shown above the next menu
        self._news: list[Note] = []  # of other programs, not yet above a menu or in a flow
        self._of_state: list[Note] = []  # the latest news of a menu's own state
        self._forced = deque(start)
        self._awaited: Talk | None = None  # goes on when the forced answers reach its flow
        self._parked = context.parked
        self._announced: WeakSet[Task[Any]] = WeakSet()
        self._journalled: list[Report] = []  # the latest results of a board

    def run(self) -> None:
        """Until the user leaves the Main Menu, or the operator raises Leave."""
        try:
            self._catch_up()
            for problem in self._context.workspace.problems():
                self._note(Note(problem, "warning"))
            with suppress(Back, Jump):
                offer = self._talk()
                self._go_on_with(resuming.offer(offer))
                self._notes += [item for item in offer.history if isinstance(item, Note)]
            while self._stack:
                try:
                    self._step()
                except Jump as jump:
                    self._head_for(jump.route)
        except Leave:
            pass
        finally:
            self._leave(len(self._stack))
            for talk in self._parked:
                if talk.running is not None:
                    talk.running.task.cancel(CANCEL_PATIENCE)
            self._flush()

    def _talk(self, label: str = "", key: str = "", script: Sequence[tuple[str, str]] = ()) -> Talk:
        route = tuple(filter(None, (*(level.key for level in self._stack), key)))
        trail = [*(level.menu.name for level in self._stack), *filter(None, [label])]
        # What the lettered entries lead to does not build on the four inputs.
        inputs = readiness(self._context.workspace) if not route or route[0].isdigit() else ()
        return Talk(self._context, route, trail, inputs, script)

    def _open(self, menu: Menu, key: str) -> None:
        self._stack.append(_Open(menu, menu.state(self._context), key))

    def _leave(self, menus: int) -> None:
        for _ in range(min(menus, len(self._stack))):
            self._stack.pop().state.close()

    def _note(self, note: Note) -> None:
        self._notes.append(note)
        self._context.operator.show(note)

    def _flush(self) -> None:
        self._context.recall.save()
        try:
            self._journal.flush()
        except OSError as error:
            self._note(Note(f"The session cannot be recorded: {explain(error)}", "warning"))

    def _head_for(self, route: Route) -> None:
        """Get there by ordinary answers, so that the journal can follow."""
        depth, self._forced = len(self._stack), deque(route)
        while depth > 1:
            depth -= self._stack[depth - 1].menu.leaves
            self._forced.appendleft(BACK)

    def _go_on_with(self, talk: Talk | None) -> None:
        if talk is not None:
            self._awaited = talk
            self._head_for(talk.route)

    def _catch_up(self) -> None:
        """Between flows, so that each flow sees one state of the workspace throughout."""
        workspace, notes = self._context.workspace, []
        for change in workspace.catch_up():
            self._journal.add_change(change)
            if text := news(change, workspace):
                notes.append(Note(text, "warning"))
        of_state = self._stack[-1].state.catch_up()
        if of_state:  # the latest outdates those before it
            self._notes = [note for note in self._notes if note not in self._of_state]
            self._of_state = of_state
        for note in (*notes, *of_state):
            self._news.append(note)
            self._context.operator.show(note)

    def _options(self, menu: Menu, shortcuts: Iterable[Option]) -> list[Option]:
        """Letters and words first, then the shortcuts, then the numbers."""
        workspace = self._context.workspace
        entries = [
            Option(str(e.key), e.label, e.blocked(workspace), e.hotkey, e.spare)
            for e in menu.entries
        ]
        entries.append(Option(BACK, menu.back))
        numbered = [option for option in entries if option.key.isdigit()]
        options = [*(option for option in entries if not option.key.isdigit()), *shortcuts]
        options += sorted(numbered, key=lambda option: int(option.key))
        if self._parked and (watch := self._parked[0].running):
            state = ", paused" if watch.task.control.paused else ""
            state = ", ended" if watch.task.future.done() else state
            options.append(Option(PICK_UP, f"Pick Up the Background Job: {watch.title}{state}"))
        return options

    def _menu_question(self, menu: Menu, state: MenuState) -> Question[list[str]]:
        """Its value is the key of an entry, and then the first answers of that entry's flow."""
        shortcuts = state.shortcuts()

        def parse(answer: str) -> list[str]:
            self._catch_up()  # the menu may have stood on the screen for hours
            options = self._options(menu, shortcuts)
            word, _, rest = answer.partition(" ")
            for entry in menu.entries:
                if isinstance(entry.key, str) and entry.is_called(word):
                    return [pick(entry.key, options).key, *filter(None, [rest.strip()])]
            if spelled := state.spelled_out(answer):
                return spelled
            option = pick(answer, options)
            return shortcuts.get(option, [option.key])

        intro = menu.intro if isinstance(menu.intro, str) else menu.intro(self._context.workspace)
        return Question(
            menu.id,
            menu.prompt,
            parse,
            menu.help,
            title=menu.title,
            intro=intro,
            options=self._options(menu, shortcuts),
            form="menu",
        )

    def _take_news(self) -> list[Note]:
        taken, self._news = self._news, []
        return taken

    def _journal_results(self, board: Board | None) -> None:
        if board is not None and board.results and board.results != self._journalled:
            self._journalled = board.results
            self._journal.add(board.results)

    def _step(self) -> None:
        self._catch_up()
        self._notes += self._take_news()
        menu, state = self._stack[-1].menu, self._stack[-1].state
        question = self._menu_question(menu, state)
        talk = self._talk(script=[(menu.id, self._forced.popleft())] if self._forced else [])
        talk.history += self._notes
        talk.board, talk.live = state.board(), Live(state.jobs(), state.has_news)
        self._journal_results(talk.board)
        try:
            key, *leads = talk.ask(question)
        except Refresh:
            return
        except Back:
            if len(self._stack) == 1:
                return
            key, leads = BACK, []
        if talk.asked_operator:
            self._notes, self._forced, self._awaited = [], deque(), None
        entry = next((e for e in menu.entries if str(e.key) == key), None)
        if key == PICK_UP:
            self._go_on_with(self._parked[0])
        elif entry is None:
            if len(self._stack) == 1 and not self._may_exit():
                return
            self._journal.add([Answer(question, key)])
            self._leave(menu.leaves)
        elif isinstance(entry.target, Menu):
            self._journal.add([Answer(question, key)])
            self._open(entry.target, key)
            self._forced.extendleft(leads)
        else:
            flow_talk = self._talk(entry.label, key)
            flow_talk.board, flow_talk.leads = talk.board, leads
            self._enter(entry, entry.target, Answer(question, key), flow_talk)

    def _may_exit(self) -> bool:
        if not self._parked:
            return True
        prompt = "The background job has not been picked up. Exit anyway?(Y or N)"
        help = f"It is stopped, and offered again at the next start. {PICK_UP} returns to it."
        question = replace(yes_no("exit", prompt, help, True), recorded=False, only="person")
        with suppress(Back):
            return self._talk().ask(question)
        return False

    def _enter(self, entry: Entry, flow: Flow, picked: Answer, talk: Talk) -> None:
        if self._awaited is not None and self._awaited.route == talk.route:
            fresh, talk, self._awaited = talk, self._awaited, None
            talk.trail, talk.readiness = fresh.trail, fresh.readiness
            if talk in self._parked:
                self._parked.remove(talk)
        talk.history += self._take_news()
        try:
            finished, follow_up = self._see_through(flow, talk)
        except Detach:
            self._park(talk)
            return
        except Jump:
            raise
        except BaseException as error:
            if talk.closed or not isinstance(error, Leave):
                self._journal.add([picked, *talk.history])
            raise
        if not finished:
            return
        self._journal.add([picked, *talk.history], entry if entry.moves else None)
        for step in talk.afterwards:
            step()
        for item in talk.history:
            self._notes = [*self._notes, item] if isinstance(item, Note) else []
        while self._stack[-1].menu.passing:
            self._leave(1)
        if follow_up is not None:
            self._open(follow_up, picked.text)
        if not entry.moves:
            self._flush()

    def _see_through(self, flow: Flow, talk: Talk) -> tuple[bool, Menu | None]:
        """Run a flow again and again, until it ends or the user backs out of its first question."""
        leads = len(talk.leads)  # they belong to the answer to the menu
        while True:
            try:
                return True, flow(talk)
            except Back:
                if len(talk.answers) <= leads:
                    return False, None
                talk.restart(len(talk.answers) - 1)
            except Exception as raised:
                error = self._context.problem(raised)
                # Return to the question that can mend it, with every other answer kept.
                wanted = error.question_id if isinstance(error, Redo) else None
                places = [
                    index
                    for index, answer in enumerate(talk.answers)
                    if answer.question.recorded and wanted in (None, answer.question.id)
                ]
                if not places:
                    self._note(Note(explain(error), "error"))
                    return False, None
                talk.restart(places[-1], error)

    def _park(self, talk: Talk) -> None:
        watch, operator = talk.running, self._context.operator
        assert watch is not None
        talk.restart(len(talk.answers))
        self._parked.append(talk)
        self._note(Note(f"{watch.title} is in the background. {PICK_UP} returns to it."))

        def tell(_: object) -> None:
            if talk in self._parked and not watch.task.control.cancel.is_set():
                operator.announce(f"{watch.title} has ended. Enter {PICK_UP} in any menu to go on.")

        if watch.task not in self._announced:
            self._announced.add(watch.task)
            watch.task.future.add_done_callback(tell)
