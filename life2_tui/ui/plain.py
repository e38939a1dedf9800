"""The line-by-line front end, for pipes, screen readers and simple terminals."""

import io
import os
import re
import sys
from dataclasses import replace
from itertools import cycle
from typing import Any, TextIO

from life2_tui.base.errors import InputError, explain
from life2_tui.base.text import printable
from life2_tui.charts.terminal import draw
from life2_tui.dialogue.board import Board, Exhibit
from life2_tui.dialogue.grids import to_cells, to_text
from life2_tui.dialogue.menu import BACK
from life2_tui.dialogue.operator import Back, Leave, Turn, Watch, await_jobs
from life2_tui.dialogue.questions import Question
from life2_tui.files.text import decode_cell
from life2_tui.reports.render.model import Note, Report
from life2_tui.reports.render.text import Line, note_lines, printed_width, report_lines, wrapped
from life2_tui.ui.phrases import hint, listing_lines, option_text, progress_text

_BACK, _HELP, _RECALL = "<", "?", "!"
_SIGNS_HELP = f"{_BACK} goes back one question. At a terminal, {_RECALL} recalls earlier answers."
_ROW = re.compile(r"\s*(\d{1,7}):")
_REFRESH_SECONDS = 0.5
_LOG_EVERY = 4  # refreshes between two progress lines where these cannot overwrite each other


def _mended(table: str, corrections: str) -> str:
    """The table with the rows that lines like "2: 10 20" give anew."""
    try:
        rows = to_cells(table)
        for line in corrections.split("\n"):
            if (match := _ROW.match(line)) is None:
                return corrections
            index = max(int(match[1]) - 1, 0)
            rows[index : index + 1] = to_cells(line[match.end() :])
    except InputError:
        return corrections
    return to_text(rows)


class PlainOperator:
    """Questions and results go to `out`; progress, warnings and errors go to `err`."""

    def __init__(
        self, source: TextIO | None = None, out: TextIO | None = None, err: TextIO | None = None
    ) -> None:
        self._source = source or sys.stdin
        self._out = out or sys.stdout
        self._err = err or sys.stderr
        self.waiting_for = ""  # the question at which the input ran out, unless that was a menu
        self._board: Board | None = None

    @property
    def _width(self) -> int:
        return printed_width()

    def _print(self, lines: list[Line]) -> None:
        for text, style in lines:
            print(text, file=self._err if style in ("warning", "error") else self._out, flush=True)

    def _complain(self, note: Note) -> None:
        """On one line, so that a log can be searched for it."""
        self._print(note_lines(note, sys.maxsize))

    def _line(self, prompt: str) -> str:
        print(prompt, end="", file=self._out, flush=True)
        if isinstance(self._source, io.TextIOWrapper) and not self._source.isatty():
            line = decode_cell(self._source.buffer.readline())  # a pipe has no code page of its own
        else:
            line = self._source.readline()
        text = line.lstrip("\ufeff").rstrip("\r\n")
        if not line or not self._source.isatty():
            print(printable(text), file=self._out)
        if not line:
            raise Leave
        return text

    def _put_board(self, board: Board, question: Question[Any]) -> None:
        """Only what has changed since it was last printed."""
        before = self._board if self._board and self._board.owner is board.owner else None
        self._board = board
        printed = [(listing.title, listing.rows) for listing in before.listings] if before else []
        for listing in board.listings:
            if (listing.title, listing.rows) not in printed:
                self._print([Line(""), *listing_lines(listing, self._width)])
        if before is None or board.exhibits != before.exhibits:
            for exhibit in board.exhibits:
                if isinstance(exhibit, Note) or not board.old:
                    self.show(exhibit)
        if before is None:
            self._print(wrapped(question.intro, self._width))
        words = ", ".join(option.key for option in question.options if option.key != BACK)
        self._print(wrapped(f"Commands: {words}. {BACK} closes it.", self._width))

    def _put(self, turn: Turn) -> None:
        question, width = turn.question, self._width
        await_jobs(self, turn.scene)
        if turn.problem is not None:
            self._complain(Note(explain(turn.problem), "error"))
            if question.form == "table":
                self._print([Line('The table is kept. "2: 10 20" replaces its row 2.')])
            return
        if turn.scene.banner and question.form == "menu":
            self._print([Line(""), Line(turn.scene.banner)])
        if question.title:
            self._print([Line(""), Line(f">>> {question.title} <<<")])
        if turn.scene.board and question.form == "menu":
            self._put_board(turn.scene.board, question)
            return
        if question.intro:
            self._print(wrapped(question.intro, width))
        for option in question.options:
            self._print(wrapped(option_text(question, option), width, indent="       "))
        if question.form == "table":
            how = "Type one row a line and end with an empty line, or type @ and a file name."
            self._print(wrapped(f"{question.prompt} Columns: {question.hint}. {how}", width))
            if question.default:
                self._print(wrapped(f"An empty line keeps:\n{question.default}", width))

    def _prompt(self, question: Question[Any]) -> str:
        if question.form == "table":
            return "> "
        text = f"{question.prompt} {hint(question, '({})')}".rstrip()
        return "\n".join(line.text for line in wrapped(text, self._width - 3)) + "> "

    def ask(self, turn: Turn) -> str:
        if turn.typed and (turn.problem is None or turn.question.form == "table"):
            turn = replace(turn, question=replace(turn.question, default=turn.typed))
        question = turn.question
        self._put(turn)
        self.waiting_for = "" if question.form == "menu" else question.prompt
        # In a pipe the sign for recalling is an answer like any other, as it always was.
        signs = (_HELP, _RECALL) if self._source.isatty() else (_HELP,)
        earlier = cycle(turn.earlier)
        while (answer := self._line(self._prompt(question))).strip() in signs:
            if answer.strip() == _HELP:
                self._print(wrapped(f"{question.help}\n{_SIGNS_HELP}", self._width))
            elif recalled := next(earlier, ""):
                question = replace(question, default=recalled)
                self._print(wrapped(f"An empty line now takes: {recalled}", self._width))
            else:
                self._print([Line("This question has no earlier answer.")])
        if answer.strip() == _BACK:
            raise Back
        if question.form == "table" and answer.strip() and not answer.startswith("@"):
            while (row := self._line(self._prompt(question))).strip():
                answer += "\n" + row
        self.waiting_for = ""
        if question.form == "table" and _ROW.match(answer):
            return _mended(question.default or "", answer)
        return answer if answer.strip() else question.default or ""

    def skips(self, question: Question[Any]) -> bool:
        return question.only == ("pipe" if self._source.isatty() else "person")

    def show(self, exhibit: Exhibit) -> None:
        if isinstance(exhibit, Note) and exhibit.level != "plain":
            self._complain(exhibit)
        elif isinstance(exhibit, Note):
            self._print(note_lines(exhibit, self._width))
        elif isinstance(exhibit, Report):
            self._print([Line(""), *report_lines(exhibit, self._width), Line("")])
        else:
            colour = self._out.isatty() and not os.environ.get("NO_COLOR")
            self._print([Line(text.rstrip()) for text in draw(exhibit, self._width, 21, colour)])

    def watch(self, watch: Watch) -> None:
        live, refreshes, logged = self._err.isatty(), 0, set[object]()
        try:
            while not watch.task.wait(_REFRESH_SECONDS):
                text = printable(f"{watch.title}: {progress_text(watch.task.control)}")
                if live:
                    width = self._width
                    print(f"\r{text:<{width}.{width}}", end="", file=self._err, flush=True)
                elif refreshes % _LOG_EVERY == 0 and watch.task.control.progress[:2] not in logged:
                    logged.add(watch.task.control.progress[:2])
                    print(text, file=self._err, flush=True)
                refreshes += 1
        finally:
            if live and refreshes:
                print(file=self._err)

    def announce(self, text: str) -> None:
        print(text, file=self._err, flush=True)
