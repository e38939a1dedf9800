"""The strips around the page: the breadcrumb, the four data sets, and the footer's keys."""

from collections.abc import Sequence

from rich.style import Style
from rich.text import Text
from textual.widget import Widget

from life2_tui.base.text import one_line
from life2_tui.dialogue.operator import Readiness, Scene, Watch
from life2_tui.ui.panel import Panel
from life2_tui.ui.phrases import progress_text
from life2_tui.workspace import kinds

_KEY_NAMES = {"escape": "Esc", "enter": "Enter", "tab": "Tab", "left": "←", "right": "→"}
_NONE_LOADED = "Entries 1 to 5 use data of their own, not an analysis. None is loaded."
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
        trail = " › ".join(names)
        return Text.assemble(("LIFE2", "bold"), "  ", trail, no_wrap=True, overflow="ellipsis")


def _factors_text(readiness: Sequence[Readiness]) -> str:
    """The factors on stress that are not 1, since every life that is calculated inherits them."""
    for part in readiness:
        if kinds.OPERATION not in part.loaded:
            continue
        operation = part.loaded[kinds.OPERATION].content
        factors = {
            "concentration": operation.total_scf,
            "safety": operation.safety_factor,
            "fracture": operation.fracture_factor or 1,
        }
        if named := [f"{name} {value:.4g}" for name, value in factors.items() if value != 1]:
            return f"Stress factors: {', '.join(named)}"
    return ""


def _job_text(watch: Watch) -> str:
    state = "ended" if watch.task.future.done() else progress_text(watch.task.control)
    return one_line(f"{watch.title}: {state}")


class DataPanel(Widget):
    """The four inputs. Below them stand the stress factors and the jobs in the background."""

    DEFAULT_CSS = "DataPanel { height: 2; padding: 0 1; background: $panel; }"
    _readiness: Sequence[Readiness] = ()
    _remarks: Sequence[str] = ()

    beside_analyses = False  # there, four missing inputs would seem to be those of an analysis

    def show(self, scene: Scene) -> None:
        remarks = [_factors_text(scene.readiness), *map(_job_text, scene.background[:1])]
        self._readiness, self._remarks = scene.readiness, [text for text in remarks if text]
        if self.beside_analyses and not any(part.loaded for part in scene.readiness):
            self._readiness, self._remarks = (), [_NONE_LOADED, *self._remarks]
        self.styles.height = len(self._readiness) // 2 + len(self._remarks)
        self.refresh()

    def render(self) -> Text:
        cells, room = [], self.size.width // 2
        for number, part in enumerate(self._readiness, 1):
            mark, title = ("✓ ", "green"), (one_line(part.titles), "")
            if not part.loaded:
                mark, title = ("✗ ", "red"), (f"missing: Main Menu {number}", "italic")
            cells.append(Text.assemble(mark, (f"{part.name:<10}", "bold"), title))
            cells[-1].truncate(max(room - 1, 1), overflow="ellipsis", pad=True)
        lines = [Text(" ").join(cells[i : i + 2]) for i in range(0, len(cells), 2)]
        lines += [Text(f"  {text}", "bold") for text in self._remarks]
        return Text("\n", no_wrap=True, overflow="ellipsis").join(lines)


class KeyFooter(Widget):
    DEFAULT_CSS = (
        "KeyFooter { height: 1; padding: 0 1; link-style: none; link-background-hover: $panel; }"
    )
    _keys: Sequence[tuple[str, str]] = ()
    _rows = 1

    def show(self, panel: Panel, width: int) -> None:
        """A board has many keys, so it gets a second line if a screen of this `width` needs one."""
        self._keys = [*panel.keys, *_ALWAYS, *panel.spare_keys]
        self._rows = 2 if panel.full else 1
        self.styles.height = len(self._lines(width - 2))
        self.refresh()

    def _lines(self, width: int) -> list[Text]:
        lines = [Text()]
        for key, label in self._keys:
            name = _KEY_NAMES.get(key, key if len(key) == 1 else key.replace("ctrl+", "^").upper())
            if len(lines[-1]) + len(name) + len(label) >= width:
                if len(lines) == self._rows:
                    continue
                lines.append(Text())
            click = Style(meta={"@click": f"app.simulate_key('{key}')"})
            lines[-1].append(name, click + Style(bold=True)).append(f" {label}", click).append("  ")
        return lines

    def render(self) -> Text:
        return Text("\n", no_wrap=True).join(self._lines(self.size.width))
