"""The contents of the table editor: cells, a cursor and undo. It draws nothing."""

from life2_tui.base.errors import InputError
from life2_tui.dialogue.columns import TextRows
from life2_tui.dialogue.grids import to_text
from life2_tui.dialogue.imports import CORNER, MAX_TABLE_CELLS, used_width

_UNDO_DEPTH = 200


class Sheet:
    """With `columns` 0 it is a matrix: it can grow sideways, and its corner cannot be edited.

    There is always an empty row at the end to type in, and in a matrix an empty column too.
    """

    def __init__(self, cells: TextRows, columns: int) -> None:
        self._columns = columns
        self.cells: TextRows = []
        self.row = self.column = 0
        self._undo: list[tuple[TextRows, int, int]] = []
        self._redo: list[tuple[TextRows, int, int]] = []
        self._set(cells)

    @property
    def is_matrix(self) -> bool:
        return not self._columns

    @property
    def changed(self) -> bool:
        return bool(self._undo)

    @property
    def width(self) -> int:
        return len(self.cells[0])

    @property
    def cell(self) -> str:
        return self.cells[self.row][self.column]

    def _set(self, cells: TextRows) -> None:
        """Rows are never changed in place, so the undo stack can share them."""
        cells = list(cells) or [[]]
        if self.is_matrix:
            cells[0] = [CORNER, *cells[0][1:]]
        while len(cells) > 1 and not any(cells[-1]) and not any(cells[-2]):
            cells.pop()
        if any(cells[-1]):
            cells.append([])
        used = max(map(used_width, cells))
        width = used + 1 if self.is_matrix else max(used, self._columns)
        if width * len(cells) > 1.1 * MAX_TABLE_CELLS:
            raise InputError(f"a table has at most {MAX_TABLE_CELLS:,} cells")
        self.cells = [r if len(r) == width else [*r, *[""] * width][:width] for r in cells]
        self.go(self.row, self.column)

    def change(self, cells: TextRows) -> None:
        before = self.cells, self.row, self.column
        self._set(cells)
        if self.cells != before[0]:
            self._undo, self._redo = [*self._undo, before][-_UNDO_DEPTH:], []

    def go(self, row: int, column: int) -> None:
        self.row = min(max(row, 0), len(self.cells) - 1)
        self.column = min(max(column, int(self.is_matrix and not self.row)), self.width - 1)

    def put(self, block: TextRows) -> None:
        """Write a block with its first cell at the cursor."""
        cells = [*self.cells, *[[""] * self.width] * (self.row + len(block) - len(self.cells))]
        for index, new in enumerate(block, self.row):
            old = cells[index]
            cells[index] = [*old[: self.column], *new, *old[self.column + len(new) :]]
        self.change(cells)

    def insert_row(self) -> None:
        self.change([*self.cells[: self.row], [], *self.cells[self.row :]])

    def delete_row(self) -> None:
        self.change([*self.cells[: self.row], *self.cells[self.row + 1 :]])

    def insert_column(self) -> None:
        if self.is_matrix and self.column:
            self.change([[*row[: self.column], "", *row[self.column :]] for row in self.cells])

    def delete_column(self) -> None:
        if self.column >= (self._columns or 1):
            self.change([[*row[: self.column], *row[self.column + 1 :]] for row in self.cells])

    def undo(self) -> None:
        if self._undo:
            self._redo.append((self.cells, self.row, self.column))
            self.cells, self.row, self.column = self._undo.pop()

    def redo(self) -> None:
        if self._redo:
            self._undo.append((self.cells, self.row, self.column))
            self.cells, self.row, self.column = self._redo.pop()

    def filled_rows(self) -> TextRows:
        return [row for row in self.cells if any(row)]

    def text(self) -> str:
        """The answer. Empty rows go first, so that a fault's row number fits what is shown."""
        self.change(self.filled_rows())
        width = self.width - self.is_matrix
        return to_text(row[:width] for row in self.filled_rows()) or "\t"
