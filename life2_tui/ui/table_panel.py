"""The table editor. A cell is typed in the answer line, as in a spreadsheet's formula bar."""

import asyncio
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import cycle
from typing import Any

from rich.style import Style
from rich.text import Text

from life2_tui.base.errors import InputError, RowError, explain
from life2_tui.base.text import one_line, shorten
from life2_tui.dialogue.arithmetic import is_arithmetic, typed_number
from life2_tui.dialogue.grids import TableQuestion, to_cells, understood
from life2_tui.dialogue.imports import import_cells, with_corner
from life2_tui.dialogue.operator import Back, Turn
from life2_tui.dialogue.questions import as_answer
from life2_tui.files.exports import TABLE_SUFFIXES, write_table
from life2_tui.files.numbers import Mark, decimal_mark, is_number, to_number
from life2_tui.files.options import NO_OPTIONS
from life2_tui.reports.render.text import wrapped
from life2_tui.ui.completion import completed, path_candidates
from life2_tui.ui.page import Look, PageLayout
from life2_tui.ui.panel import Panel, Stage, Stroke
from life2_tui.ui.sheet import Sheet
from life2_tui.ui.transcript import styled

_GUTTER = 5
_MOVES = {"up": (-1, 0), "down": (1, 0), "left": (0, -1), "right": (0, 1), "shift+tab": (0, -1)}
_MOVES |= {"pageup": (-10, 0), "pagedown": (10, 0), "home": (0, -(10**9)), "end": (0, 10**9)}
_COMMANDS: dict[str, Callable[[Sheet], None]] = {
    "ctrl+n": Sheet.insert_row,
    "ctrl+d": Sheet.delete_row,
    "f3": Sheet.insert_column,
    "f4": Sheet.delete_column,
    "ctrl+z": Sheet.undo,
    "ctrl+y": Sheet.redo,
    "delete": lambda sheet: sheet.put([[""]]),
    "backspace": lambda sheet: sheet.put([[""]]),
}
_KEYS_HELP = (
    "Type over a cell, or edit it with F2. Tab and Enter move on; Enter on the empty last row, or "
    "Ctrl+S, ends the table. Ctrl+N and Ctrl+D insert and delete a row, F3 and F4 a column of a "
    "matrix. Ctrl+Z undoes and Ctrl+Y redoes. Paste a block from a spreadsheet. Ctrl+O loads and "
    "Ctrl+E exports CSV or xlsx. Ctrl+R recalls an earlier table."
)
_FILE_PROMPTS = {
    "ctrl+o": "Load the table from this file:",
    "ctrl+e": "Export the table to this file:",
}


class TablePanel(Panel):
    roomy = True

    def __init__(self, stage: Stage, turn: Turn, sheet: Sheet | None) -> None:
        """`sheet` is the one whose answer was just refused, which keeps its undo steps."""
        super().__init__(stage)
        assert isinstance(turn.question, TableQuestion)
        question: TableQuestion[Any] = turn.question
        self._question, self.help = question, f"{question.help}\n{_KEYS_HELP}"
        try:
            cells = understood(turn.typed or question.default or "", question)[0]
        except InputError:
            cells = []
        self.sheet = sheet or Sheet(cells, len(question.columns))
        self._editing, self._earlier = False, cycle(turn.earlier)
        self._file_command = self._confirmed = ""
        self._tab_start: int | None = None
        self._top = self._left = 0
        self._grid = 0, 1, 1  # the first line of the cells, their width, and how many are fixed
        self._bad: tuple[int, int] | None = None
        self.problem = explain(turn.problem) if turn.problem else ""
        if isinstance(turn.problem, RowError):
            self.sheet.go(turn.problem.row, turn.problem.column)
            self._bad = self.sheet.row, self.sheet.column
        if turn.scene.banner and turn.typed and not turn.problem:
            self.sheet.go(len(self.sheet.cells), 0)  # where Enter ends the table, as in a replay
        self._settle()

    @property
    def keys(self) -> Sequence[tuple[str, str]]:
        if self._file_command:
            return ("tab", "Complete"), ("enter", "Accept"), ("escape", "Cancel")
        return ("ctrl+s", "Done"), ("ctrl+o", "Load"), ("ctrl+z", "Undo"), ("escape", "Back")

    def _settle(self) -> None:
        """Show the cell under the cursor in the answer line."""
        sheet, question = self.sheet, self._question
        self._editing, self._file_command = False, ""
        if not sheet.is_matrix:
            name = "Extra column (F4 deletes it)"
            if sheet.column < len(question.columns):
                name = question.columns[sheet.column].name
        elif sheet.row and sheet.column:
            down, across = sheet.cells[sheet.row][0], sheet.cells[0][sheet.column]
            name = f"At {down or '?'} and {across or '?'}"
        else:
            name = f"Level of {question.axes[not sheet.row]}"
        self.prompt = f"{name}, row {sheet.row + 1}"
        self.stage.line.offer(sheet.cell, selected=True)

    def lay_out(self, width: int, height: int, look: Look) -> PageLayout:
        sheet, question = self.sheet, self._question
        lines = styled(wrapped(question.prompt, width, "title"), look)
        names = [column.name for column in question.columns]
        if sheet.is_matrix:
            axes = f"Down: {question.axes[0]}. Across: {question.axes[1]}."
            lines += styled(wrapped(axes, width, "dim"), look)
            size = 11
        else:
            size = min(max(*map(len, names), 12) + 2, max((width - _GUTTER) // len(names), 11))
        fixed = int(sheet.is_matrix)  # the levels stay in view
        across = max((width - _GUTTER) // size - fixed, 1)
        self._left = max(min(self._left, sheet.column), sheet.column - across + 1, fixed)
        columns = [*range(fixed), *range(self._left, min(self._left + across, sheet.width))]
        if names:
            lines += _heading_lines(names, columns, size, look)
        down = max(height - len(lines) - fixed, 1)
        self._top = max(min(self._top, sheet.row), sheet.row - down + 1, fixed)
        self._grid = len(lines), size, fixed
        for i in [*range(fixed), *range(self._top, min(self._top + down, len(sheet.cells)))]:
            line = Text.assemble((f"{i + 1:>{_GUTTER - 1}} ", look("dim")))
            for j in columns:
                line.append(" ").append(*self._shown_cell(i, j, size - 1, look))
            lines.append(line)
        return PageLayout(lines)

    def _shown_cell(self, row: int, column: int, width: int, look: Look) -> tuple[str, Style]:
        sheet = self.sheet
        here = (row, column) == (sheet.row, sheet.column)
        text = self.stage.line.value if here and self._editing else sheet.cells[row][column]
        if (row, column) == self._bad:
            text, style = "!" + _fitted(text, width - 1), look("error")
        else:
            is_level = sheet.is_matrix and not (row and column)
            text, style = _fitted(text, width) or "·", look("heading" if is_level else "plain")
        return text.rjust(width), look("cursor") + style if here else style

    def click(self, line: int, column: int) -> None:
        first, size, fixed = self._grid
        i, j = line - first, (column - _GUTTER) // size
        if i >= 0 and j >= 0 and not self._file_command:
            self._commit()
            row = i if i < fixed else self._top + i - fixed
            self.sheet.go(row, j if j < fixed else self._left + j - fixed)
            self._tab_start = None
            self._settle()
            self.stage.redraw()

    @property
    def _in_number_column(self) -> bool:
        columns = self._question.columns
        return self.sheet.column >= len(columns) or columns[self.sheet.column].bounds is not None

    def _commit(self) -> None:
        """A whole row may be typed into its first cell, as at the plain prompt."""
        text = self.stage.line.value.strip()
        if not self._editing:
            return
        if self._in_number_column and is_arithmetic(text) and not re.search("[ ,]", text):
            with suppress(InputError):  # it stays as typed, and is marked when the table is done
                text = str(as_answer(typed_number(text)))
        row = to_cells(text) if not is_number(text) and text else []
        whole_row = row and len(row[0]) > 1 and all(map(is_number, filter(None, row[0][1:])))
        named = self._question.columns and self._question.columns[0].bounds is None
        self.sheet.put(row if whole_row and not (named and "," not in text) else [[text]])
        self._editing, self._bad = False, None

    async def press(self, stroke: Stroke) -> None:
        handle = self._press_in_file_name if self._file_command else self._press_in_cells
        try:
            await handle(stroke)
        except Exception as error:
            self.problem = self.stage.explained(error)
        self.stage.redraw()

    async def _press_in_cells(self, stroke: Stroke) -> None:
        key, sheet = stroke.key, self.sheet
        in_text = key in ("left", "right", "home", "end", "backspace", "delete", "ctrl+u", "ctrl+w")
        if stroke.text or (self._editing and in_text):
            self._editing = True
            await self.stage.line.take(stroke)
            return
        if key == "f2":
            self._editing = True
            self.stage.line.offer(sheet.cell)
            return
        if key == "escape" and self._editing:
            self._settle()
            return
        if key == "enter" and self._editing and self.stage.line.value.startswith("@"):
            await self._load(self.stage.line.value[1:].strip())  # a fault is shown here
            self.stage.reply(self.stage.line.value)
            return
        self._commit()
        tab_start, self._tab_start = self._tab_start, None
        if key == "escape":
            self.stage.reply(Back(sheet.text()))
        elif key == "ctrl+s" or (key == "enter" and sheet.row == len(sheet.cells) - 1):
            self.stage.reply(sheet.text())
        elif key == "enter" and sheet.is_matrix and not sheet.row:
            sheet.go(1, 0)
        elif key == "enter":
            sheet.go(sheet.row + 1, sheet.column if tab_start is None else tab_start)
        elif key == "tab" and sheet.column + 1 < sheet.width:
            self._tab_start = sheet.column if tab_start is None else tab_start
            sheet.go(sheet.row, sheet.column + 1)
        elif key == "tab":
            sheet.go(sheet.row + 1, 0)
        elif key in _MOVES:
            sheet.go(sheet.row + _MOVES[key][0], sheet.column + _MOVES[key][1])
        elif key == "ctrl+r" and (earlier := next(self._earlier, "")):
            sheet.change(understood(earlier, self._question)[0])
        elif key in _COMMANDS:
            _COMMANDS[key](sheet)
            self._bad = None
        self._settle()
        if key in _FILE_PROMPTS:
            self._file_command, self.prompt = key, _FILE_PROMPTS[key]
            self.stage.line.offer("")

    async def _press_in_file_name(self, stroke: Stroke) -> None:
        line = self.stage.line
        if stroke.key == "tab":
            candidates = path_candidates(line.value, self.stage.places.folder, with_examples=False)
            line.offer(completed(line.value, candidates))
            self.hint = "  ".join(candidates[:8]) if len(candidates) > 1 else ""
        elif stroke.key == "enter":
            command = self._load if self._file_command == "ctrl+o" else self._export
            await command(line.value.strip())
            self._settle()
        elif stroke.key == "escape":
            self.problem = self.hint = ""
            self._settle()
        else:
            await line.take(stroke)

    async def _load(self, name: str) -> None:
        name, flags = self.stage.places.split(name)
        path, options = self.stage.places.find(name), NO_OPTIONS.adding_flags(flags)
        cells, notes = await asyncio.to_thread(import_cells, path, self._question.columns, options)
        self.sheet.change(cells)
        self.sheet.go(0, 0)
        self.problem, self.hint, self._bad = "", " ".join(map(str, notes)), None

    async def _export(self, name: str) -> None:
        path = self.stage.places.target(TABLE_SUFFIXES, name)
        if path.exists() and self._confirmed != name:
            self._confirmed = name
            raise InputError(f"{path.name} exists; Enter again replaces it")
        heading = [column.name for column in self._question.columns]
        body = [row[: len(row) - self.sheet.is_matrix] for row in self.sheet.filled_rows()]
        mark = decimal_mark(cell for row in body for cell in row) or "."
        rows = [[_exported(cell, mark) for cell in row] for row in body]
        await asyncio.to_thread(write_table, path, [heading, *rows] if heading else rows)
        self.problem, self.hint, self._confirmed = "", f"Written: {path.name}", ""

    async def paste(self, text: str) -> str:
        """A block goes in at the cursor. An empty line with more after it ends the table."""
        if self._file_command or text.startswith("@") or not ("\n" in text or "\t" in text):
            return await super().paste(text)
        block, _, rest = ("\n" + text).partition("\n\n")
        # Blank lines below a title or between rows of numbers are part of the table.
        is_title = block.strip() and not _has_numbers(block, 1)
        rows_follow = _has_numbers(rest.lstrip().partition("\n")[0], 2)
        if is_title or rows_follow or not rest.strip():
            block, rest = text, ""
        try:
            sheet = self.sheet
            cells, notes = understood(block.strip("\n"), self._question)
            if notes and rest:  # the flow tells how it was understood
                self.stage.reply(block.strip("\n"))
                return rest
            at_start = (sheet.row, sheet.column) == (0, int(sheet.is_matrix))
            if cells and at_start and sheet.is_matrix and len(cells) > 1:
                sheet.change(with_corner(cells))
            elif cells and rest:
                sheet.change(cells)
            elif cells:
                sheet.put(cells)
            self._bad = None
            self._settle()
            if notes:
                self.hint = " ".join(map(str, notes))
        except Exception as error:
            self.problem = self.stage.explained(error)
        self.stage.redraw()
        if rest:
            self.stage.reply(self.sheet.text())
        return rest


def _heading_lines(names: list[str], columns: list[int], size: int, look: Look) -> list[Text]:
    """The names of the `columns` in view, wrapped so that all end on the last line."""
    heads = [wrapped(name, size - 1) for name in names]
    lines = []
    for up in range(max(map(len, heads)), 0, -1):
        text = " " * _GUTTER
        for column in columns:
            head = heads[column] if column < len(heads) else []
            text += head[-up].text.rjust(size) if up <= len(head) else " " * size
        lines.append(Text.assemble((text, look("heading"))))
    return lines


def _exported(cell: str, mark: Mark) -> str | float:
    number = to_number(cell, mark)
    return cell if number is None else number


def _has_numbers(text: str, least: int) -> bool:
    return sum(map(is_number, re.split(r"[\s,;]+", text))) >= least


def _fitted(text: str, width: int) -> str:
    """A long number loses digits, never its exponent."""
    text = one_line(text)
    if len(text) > width and "," not in text and (value := to_number(text, ".")) is not None:
        return f"{value:.{max(width - 6, 1)}g}"
    return shorten(text, width)
