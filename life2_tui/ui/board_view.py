"""A board as lines of text, with the cursors and filters that only the screen knows."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rich.text import Text

from life2_tui.base.text import one_line, shorten
from life2_tui.dialogue.board import Board, Exhibit, Listing, ListRow
from life2_tui.ui.columns import beside, exhibit_lines, fitted, rule
from life2_tui.ui.page import Look

_WIDE = 110  # columns from which the result stands beside a single list
_LEAST_RESULT = 6  # rows, where it stands below
_FORM_COLUMN = 38


@dataclass
class Position:
    """In one list. The cursor stays with its `answer`, or if that has gone, at its `index`.

    Outside a form it goes to a row that is new among the `known` ones.
    """

    answer: str = ""
    known: set[str] = field(default_factory=set)
    index: int = 0
    top: int = 0
    filter: str = ""


class Spot(NamedTuple):
    """Where a row is on the page."""

    line: int
    columns: range
    listing: int
    row: ListRow


def _abridged(text: str, width: int) -> str:
    """Names of runs and channels often differ only at their end."""
    if len(text) <= width:
        return text
    return shorten(text, width // 2 + 1) + text[len(text) - (width - 1) // 2 :]


def _filtered(rows: Sequence[ListRow], filter: str) -> list[ListRow]:
    """Headings stay above the rows that are left of theirs."""
    words = filter.casefold().split()
    if not words:
        return list(rows)
    kept: list[ListRow] = []
    heading: list[ListRow] = []
    for row in rows:
        if not row.answers:
            heading = [row]
        elif all(word in f"{row.label} {row.words}".casefold() for word in words):
            kept += [*heading, row]
            heading = []
    return kept


def _without_heads(lines: list[Text], look: Look) -> list[Text]:
    """Without the head of a table at their end, whose rows have found no room."""
    heads, kept = (look("heading"), look("dim")), list(lines)
    while kept and kept[-1].spans and all(span.style in heads for span in kept[-1].spans):
        kept.pop()
    return kept or lines


@dataclass
class BoardView:
    """It lasts as long as its menu is open. `focus` counts the lists, and then the result."""

    board: Board
    focus: int = 0
    typing: bool = False  # a filter
    scroll: int = 0  # of the result
    overflows: bool = False
    column_rows: int = 1
    spots: list[Spot] = field(default_factory=list)
    _positions: dict[int, Position] = field(default_factory=dict)

    @property
    def on_result(self) -> bool:
        return self.focus == len(self.board.listings)

    @property
    def active(self) -> int:
        """The list that the keys act on."""
        return min(self.focus, len(self.board.listings) - 1)

    def position(self, number: int) -> Position:
        return self._positions.setdefault(number, Position())

    def rows(self, number: int) -> list[ListRow]:
        return _filtered(self.board.listings[number].rows, self.position(number).filter)

    def follow_new_row(self) -> None:
        """For a board that has just been replaced."""
        for number, listing in enumerate(self.board.listings):
            if not listing.form and listing.current is None:
                position = self.position(number)
                answers = [row.answer for row in listing.rows]
                new = (answer for answer in answers if answer not in position.known)
                position.answer, position.known = next(new, position.answer), set(answers)

    def cursor(self, number: int) -> ListRow | None:
        position, current = self.position(number), self.board.listings[number].current
        rows = [row for row in self.rows(number) if row.answers]
        answers = [row.answer for row in rows]
        wanted = position.answer if current is None else current
        if wanted in answers:
            position.index = answers.index(wanted)
        elif current is not None or not rows:
            return None
        row = rows[min(position.index, len(rows) - 1)]
        position.answer = row.answer
        return row

    def neighbour(self, step: int) -> ListRow | None:
        """The row so many lines from the cursor, or the nearest that is no heading."""
        rows, cursor = self.rows(self.active), self.cursor(self.active)
        places = [place for place, row in enumerate(rows) if row.answers]
        if cursor is None:
            return rows[places[0]] if places else None
        wanted = rows.index(cursor) + step
        if step > 0:
            return rows[min((place for place in places if place >= wanted), default=places[-1])]
        return rows[max((place for place in places if place <= wanted), default=places[0])]

    def _row_line(self, row: ListRow, listing: Listing, room: int, width: int, look: Look) -> Text:
        label, value = one_line(row.label), one_line(row.value)
        if not row.answers:
            return Text.assemble((label, look("title")))
        if listing.form:
            text = f"{_abridged(label, room):<{room}}  {value}"
        else:
            room = max(width - len(value) - 3, 8)
            text = f"{_abridged(label, room):<{room}} {value}"
        style = look("warning" if row.marked else "plain")
        return Text.assemble((("!" if row.marked else " ") + text, style))

    def _window(self, number: int, rows: Sequence[ListRow], cells: int) -> range:
        """The rows in view. The last cell tells of those that are not."""
        position, cursor = self.position(number), self.cursor(number)
        if len(rows) <= cells:
            return range(len(rows))
        room, at = max(cells - 1, 1), rows.index(cursor) if cursor else 0
        if not -2 <= at - position.top <= room + 1:
            position.top = at - room // 2
        position.top = max(min(position.top, at - 1, len(rows) - room), at - room + 1, 0)
        return range(position.top, position.top + room)

    def _list_lines(
        self, number: int, first_line: int, size: tuple[int, int], columns: int, look: Look
    ) -> list[Text]:
        listing, rows, cursor = self.board.listings[number], self.rows(number), self.cursor(number)
        width, height = size[0] // columns, size[1]
        lines = []
        if listing.title:
            filter = self.position(number).filter
            title = f"{listing.title} /{filter}" if filter else listing.title
            lines = [rule(title, size[0], look, "title" if number == self.focus else "dim")]
        height = max(height - len(lines), 1)
        window = self._window(number, rows, height * columns)
        room = min(max((len(r.label) for r in rows if r.answers), default=0), width // 2 - 2)
        cells = []
        for place, row in enumerate(rows[window.start : window.stop]):
            cells.append(fitted(self._row_line(row, listing, room, width, look), width - 1))
            if row is cursor:
                cells[-1].stylize(look("cursor") if number == self.focus else "bold underline")
            column, line = divmod(place, height)
            across = range(column * width, (column + 1) * width)
            self.spots.append(Spot(first_line + len(lines) + line, across, number, row))
        if len(window) < len(rows):
            more = f" ↑ {window.start} ↓ {len(rows) - window.stop} more"
            cells.append(Text.assemble((more, look("dim"))))
        if number == self.active:
            self.column_rows = height
        cells += [Text()] * (height - len(cells))
        if columns > 1:
            cells = beside(cells[:height], width, cells[height:], Text())
        return lines + cells

    @property
    def exhibits(self) -> Sequence[Exhibit]:
        row = self.cursor(self.active)
        return row.exhibits if row and row.exhibits else self.board.exhibits

    def _result_lines(self, width: int, height: int, look: Look, progress: str) -> list[Text]:
        board = self.board
        lines = exhibit_lines(self.exhibits, width, height - 1, look, height > 2 * _LEAST_RESULT)
        style = "title" if self.on_result else "heading"
        if board.old:
            style = "warning"
            lines = [Text.assemble((line.plain, look("dim"))) for line in lines]
        self.overflows = len(lines) >= height
        self.scroll = max(min(self.scroll, len(lines) - height + 1), 0)
        rest, lines = len(lines) - self.scroll, lines[self.scroll : self.scroll + height - 1]
        if rest > len(lines) > 1:
            how = "↓" if self.on_result else "Tab"
            lines = lines[:-1] if board.old or self.on_result else _without_heads(lines[:-1], look)
            lines.append(Text.assemble((f"… {rest - len(lines)} more lines: {how}", look("dim"))))
        return [rule(f"{board.heading} {progress}".strip(), width, look, style), *lines]

    def _heights(self, height: int) -> list[int]:
        """The last list gets what the others leave."""
        *others, _ = self.board.listings
        heights = [min(len(listing.rows) + 1, max(height * 2 // 5, 3)) for listing in others]
        return [*heights, height - sum(heights)]

    def lines(self, width: int, height: int, look: Look, progress: str = "") -> list[Text]:
        """Exactly `height` of them. `progress` is that of the job which makes the result."""
        listings, self.spots = self.board.listings, []
        if width >= _WIDE or len(listings) > 1:
            left = max(width // 4, 30) if len(listings) > 1 else width * 2 // 5
            lines: list[Text] = []
            for number, list_height in enumerate(self._heights(height)):
                lines += self._list_lines(number, len(lines), (left, list_height), 1, look)
            result = self._result_lines(width - left - 1, height, look, progress)
            lines = beside(lines, left, result, Text(" "))
        elif self.on_result:
            lines = self._result_lines(width, height, look, progress)
        else:
            (listing,) = listings
            columns = 2 if listing.form and width >= 2 * _FORM_COLUMN else 1
            needed = -(-len(listing.rows) // columns) + bool(listing.title)
            list_height = max(min(needed, height - _LEAST_RESULT), 2)
            lines = self._list_lines(0, 0, (width, list_height), columns, look)
            lines += self._result_lines(width, max(height - len(lines), 2), look, progress)
        return [*lines, *[Text()] * height][:height]
