"""What a large terminal shows beside a question: its help, and what it builds on."""

from typing import Any

from rich.text import Text

from life2_tui.charts.inputs import sn_chart, wind_chart
from life2_tui.dialogue.board import Exhibit
from life2_tui.dialogue.operator import Scene
from life2_tui.reports.describe import describe
from life2_tui.reports.render.model import Facts, Grid, Report
from life2_tui.reports.render.text import report_lines, wrapped
from life2_tui.ui.columns import exhibit_lines, rule
from life2_tui.ui.page import Look, PageLayout
from life2_tui.ui.transcript import styled
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import DataSet, Kind

_PAGE, _NARROWEST, _WIDEST = 88, 40, 100  # columns
_TYPING = Facts(
    "",
    [
        ("A choice", "its number or its name, such as wind or D"),
        ("A number", "may be arithmetic, such as 0.001/0.8356"),
        ("A list", "may hold ranges, such as 3:25:2"),
        ("↑ or Ctrl+R", "recalls an earlier answer"),
        ("Ctrl+P", "finds any entry, and your analyses"),
    ],
)


def aside_width(scene: Scene, width: int) -> int:
    """0 where there is no room, or where a table needs it."""
    reports = (item for item in scene.history if isinstance(item, Report))
    grids = [block for report in reports for block in report.blocks if isinstance(block, Grid)]
    if width - _PAGE < _NARROWEST:
        return 0
    widest = max(len(line.text) for line in report_lines(Report("", blocks=grids), width))
    room = min(width - max(_PAGE, widest + 3), _WIDEST)
    return room if room >= _NARROWEST else 0


def _about(kind: Kind[Any], data: DataSet[Any]) -> list[Exhibit]:
    description = describe(data.content)
    pairs = list(description.facts.items()) if kind is kinds.OPERATION else []
    heading = f"{kind.label}: {data.title}"
    brief = [] if pairs or description.brief == data.title else [description.brief]
    exhibits: list[Exhibit] = [Report("", blocks=[Facts(heading, pairs), *brief])]
    if kind is kinds.WIND:
        exhibits.append(wind_chart("Wind distribution", data.content, "density"))
    elif kind is kinds.FATIGUE:
        exhibits.append(sn_chart("S-n curve at zero mean", data.content, [0], True))
    return exhibits


class Aside:
    """It keeps what it has made of each data set, so that a plot is drawn only once."""

    def __init__(self) -> None:
        self._made: dict[Kind[Any], tuple[DataSet[Any], list[Exhibit]]] = {}

    def _loaded(self, scene: Scene) -> list[Exhibit]:
        exhibits = []
        for part in scene.readiness:
            for kind, data in part.loaded.items():
                if kind not in self._made or self._made[kind][0] is not data:
                    self._made[kind] = data, _about(kind, data)
                exhibits += self._made[kind][1]
        return exhibits

    def lay_out(self, scene: Scene, help: str, width: int, height: int, look: Look) -> PageLayout:
        lines: list[Text] = []
        if help:
            lines += [rule("Help", width, look), *styled(wrapped(help, width), look), Text()]
        if scene.board and scene.board.exhibits and not scene.board.old:
            title, exhibits = scene.board.heading, list(scene.board.exhibits)
        elif loaded := self._loaded(scene):
            title, exhibits = "Loaded", loaded
        else:
            title, exhibits = "Typing", [Report("", blocks=[_TYPING])]
        body = exhibit_lines(exhibits, width, height - len(lines) - 1, look, spaced=False)
        return PageLayout([*lines, rule(title, width, look), *body][:height])
