"""The main area: lines of text that are laid out again for every size and theme."""

from collections.abc import Callable
from typing import ClassVar, Literal, NamedTuple

from rich.style import Style
from rich.text import Text
from textual import events
from textual.geometry import Size
from textual.scroll_view import ScrollView
from textual.strip import Strip

Look = Callable[[str], Style]


class PageLayout(NamedTuple):
    """`reveal` is the line that must be in view, or the end to scroll to."""

    lines: list[Text]
    reveal: int | Literal["top", "end"] = "top"


class Page(ScrollView, can_focus=False):
    COMPONENT_CLASSES: ClassVar[set[str]] = {
        f"page--{name}"
        for name in ("plain", "title", "headline", "heading", "dim", "warning", "error", "cursor")
    }
    DEFAULT_CSS = """
    Page {
        height: 1fr; padding: 0 0 0 1; overflow-x: hidden;
        scrollbar-size-vertical: 1; scrollbar-gutter: stable;
        & > .page--title { color: $text-primary; text-style: bold; }
        & > .page--headline { color: $text-primary; text-style: bold; }
        & > .page--heading { text-style: bold; }
        & > .page--dim { color: $foreground 65%; }
        & > .page--warning { color: $text-warning; }
        & > .page--error { color: $text-error; text-style: bold; }
        & > .page--cursor { color: $text-primary; text-style: reverse; }
    }
    """

    def __init__(self) -> None:
        super().__init__()
        self.lay_out: Callable[[int, int, Look], PageLayout] = lambda *_: PageLayout([])
        self.clicked: Callable[[int, int], None] = lambda line, column: None
        self.lines: list[Text] = []

    def look(self, name: str) -> Style:
        full = self.get_component_rich_style(f"page--{name}")
        return Style(color=full.color, bold=full.bold, reverse=full.reverse)

    def redraw(self) -> None:
        width, height = self.scrollable_content_region.size
        if width < 10 or height < 1:
            return
        self.lines, reveal = self.lay_out(width, height, self.look)
        self.virtual_size = Size(width, len(self.lines))
        top = end = max(len(self.lines) - height, 0)
        if reveal == "top":
            top = 0
        elif isinstance(reveal, int):
            top = min(max(self.scroll_offset.y, reveal - height + 1), reveal, end)
        self.scroll_target_y = top
        self.set_scroll(None, top)
        self.vertical_scrollbar.position = top
        self.refresh()

    def on_resize(self) -> None:
        self.redraw()

    def on_click(self, event: events.Click) -> None:
        if (place := event.get_content_offset(self)) is not None:
            self.clicked(place.y + self.scroll_offset.y, place.x)

    def render_line(self, y: int) -> Strip:
        index, width, style = y + self.scroll_offset.y, self.size.width, self.rich_style
        if index >= len(self.lines):
            return Strip.blank(width, style)
        segments = self.lines[index].render(self.app.console)
        return Strip(segments).apply_style(style).adjust_cell_length(width, style)
