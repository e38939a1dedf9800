"""The strips around the page: the breadcrumb, the four data sets, and the footer's keys."""

from collections.abc import Sequence

from rich.style import Style
from rich.text import Text
from textual.widget import Widget

from life2_tui.dialogue.operator import Readiness
from life2_tui.text import one_line

_KEY_NAMES = {"escape": "Esc", "enter": "Enter", "tab": "Tab"}
_ALWAYS = (("f1", "Help"), ("ctrl+p", "Go to"), ("ctrl+q", "Quit"))


class Breadcrumb(Widget):
    DEFAULT_CSS = "Breadcrumb { height: 1; padding: 0 1; background: $panel; }"
    trail: Sequence[str] = ()

    def render(self) -> Text:
        names = list(self.trail)
        while len(names) > 1 and len(" › ".join(names)) + 9 > self.size.width:
            names = ["…", *names[2:]] if names[0] == "…" and len(names) > 2 else ["…", *names[1:]]
            if len(names) == 2:
                break
        return Text.assemble(
            ("LIFE2", "bold"), "  ", " › ".join(names), no_wrap=True, overflow="ellipsis"
        )


class DataPanel(Widget):
    DEFAULT_CSS = "DataPanel { height: 2; padding: 0 1; background: $panel; }"
    readiness: Sequence[Readiness] = ()

    def render(self) -> Text:
        cells, room = [], self.size.width // 2
        for number, (name, loaded) in enumerate(self.readiness, 1):
            mark = ("✓ ", "green") if loaded else ("✗ ", "red")
            title = (one_line(loaded), "") if loaded else (f"missing: Main Menu {number}", "italic")
            cells.append(Text.assemble(mark, (f"{name:<10}", "bold"), title))
            cells[-1].truncate(max(room - 1, 1), overflow="ellipsis", pad=True)
        return Text("\n", no_wrap=True).join(Text(" ").join(cells[i : i + 2]) for i in (0, 2))


class KeyFooter(Widget):
    DEFAULT_CSS = (
        "KeyFooter { height: 1; padding: 0 1; link-style: none; link-background-hover: $panel; }"
    )
    keys: Sequence[tuple[str, str]] = ()

    def render(self) -> Text:
        footer = Text(no_wrap=True)
        for key, label in (*self.keys, *_ALWAYS):
            name = _KEY_NAMES.get(key, key.replace("ctrl+", "^").upper())
            if len(footer) + len(name) + len(label) < self.size.width:
                click = Style(meta={"@click": f"app.simulate_key('{key}')"})
                footer.append(name, click + Style(bold=True)).append(f" {label}", click).append(
                    "  "
                )
        return footer
