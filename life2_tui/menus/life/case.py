"""The data sets of one calculation, which a stored result keeps so that it can be done again."""

import math
import time
from dataclasses import dataclass, replace
from pathlib import Path
from threading import Event
from typing import Any, Self

from life2_tui import __version__
from life2_tui.atomic import write_atomically
from life2_tui.dialogue.places import shown
from life2_tui.dialogue.talk import FAULTS, Talk
from life2_tui.engine.annual import Year, annual_cycles
from life2_tui.engine.crack import CrackLife, ShapeFactor, crack_life
from life2_tui.engine.errors import InputError, explain
from life2_tui.engine.fatigue import FatigueLife, fatigue_life
from life2_tui.recording.journal import answer_lines
from life2_tui.recording.session_file import expect_line
from life2_tui.reports.describe import describe
from life2_tui.reports.layout import report_lines
from life2_tui.reports.model import Block, Facts, Report
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, Content, DataSet, Kind
from life2_tui.workspace.results import StoredResult
from life2_tui.workspace.workspace import Workspace

SUMMARY_WIDTH = 100


@dataclass(frozen=True)
class Case:
    """`options` are the calculation's own answers and settings, as JSON values."""

    data: dict[Kind[Any], DataSet[Any]]
    options: dict[str, Any]

    @classmethod
    def loaded(cls, workspace: Workspace, *materials: Kind[Any]) -> Self:
        """The current data sets. Those that do not fit together are refused before any question."""
        wanted = (kinds.WIND, *materials, *STRESS_KINDS, kinds.OPERATION)
        data = {kind: found for kind in wanted if (found := workspace.current(kind))}
        case = cls(data, {"peak_period": workspace.settings.peak_period})
        case.year()
        return case

    @classmethod
    def of(cls, result: StoredResult) -> Self:
        data = {k: k.from_fields(result.inputs[k.id]) for k in kinds.KINDS if k.id in result.inputs}
        return cls(data, dict(result.options))

    def __getitem__(self, kind: Kind[Content]) -> Content:
        if kind not in self.data:
            raise InputError(f"the {kind.label} are missing")
        content: Content = self.data[kind].content
        return content

    @property
    def states(self) -> list[Any]:
        """With their means reversed if the option `side` is −1."""
        states = [self[kind] if kind in self.data else None for kind in STRESS_KINDS]
        return [s and s.scaled(-1) for s in states] if self.options.get("side") == -1 else states

    def with_options(self, **options: Any) -> Self:
        return type(self)(self.data, self.options | options)

    def with_content(self, kind: Kind[Content], content: Content) -> Self:
        return type(self)(
            self.data | {kind: replace(self.data[kind], content=content)}, self.options
        )

    def year(self) -> Year:
        unit = next((self[kind].unit for kind in kinds.MATERIALS if kind in self.data), "")
        return annual_cycles(self[kinds.WIND], self[kinds.OPERATION], unit, *self.states)

    @property
    def title(self) -> str:
        return next(self.data[kind].title for kind in STRESS_KINDS if kind in self.data)

    def fatigue(self) -> FatigueLife:
        inputs = self[kinds.WIND], self[kinds.FATIGUE], self[kinds.OPERATION]
        return fatigue_life(*inputs, *self.states, peak_period=self.options["peak_period"])

    def crack(self, cancel: Event | None = None) -> CrackLife:
        inputs = self[kinds.WIND], self[kinds.FRACTURE], self[kinds.OPERATION]
        options = {**self.options, "shape": (s := self.options["shape"]) and ShapeFactor(**s)}
        return crack_life(*inputs, *self.states, **options, cancel=cancel)

    def input_blocks(self) -> list[Block]:
        blocks: list[Block] = []
        for kind, data in self.data.items():
            brief, details = describe(data.content)
            pairs = [
                ("Title", data.title),
                ("Data", brief),
                *(("Note", note) for note in data.notes),
            ]
            blocks += [Facts(f"Input: {kind.label}", pairs), *details]
        return blocks

    def _steps(self, talk: Talk, report: Report) -> list[str]:
        # Without an S-n material among the inputs, a replay is not asked about initiation.
        asked = [
            a
            for a in talk.answers
            if a.question.id != "crack.initiation" or kinds.FATIGUE in self.data
        ]
        return [
            *(f"{menu} = {key}" for menu, key in zip(("main", "life"), talk.route, strict=True)),
            *(line for answer in asked for line in answer_lines(answer, Path())),
            *(expect_line(name, value) for name, value in report.figures.items()),
        ]

    def record(self, talk: Talk, calculation: str, report: Report) -> None:
        """Make it the current result and write its summary. It is shown even if that fails."""
        stamp = time.strftime("%Y-%m-%d %H:%M:%S")
        blocks = [*report.blocks, *self.input_blocks(), f"life2 {__version__}, {stamp}"]
        whole = Report(report.title, report.headline, blocks, report.warnings)
        summary = [line.text for line in report_lines(whole, SUMMARY_WIDTH)]
        result = StoredResult(
            calculation=calculation,
            version=__version__,
            headline=report.headline,
            figures={name: None if math.isinf(v) else v for name, v in report.figures.items()},
            options=self.options,
            inputs={kind.id: kind.to_fields(data) for kind, data in self.data.items()},
            summary=summary,
            steps=self._steps(talk, report),
        )
        folder = talk.workspace.root / "summaries"
        stem = time.strftime(f"%Y%m%d-%H%M%S-{calculation}")
        try:
            with talk.workspace.store.locked():
                folder.mkdir(exist_ok=True)
                number = len(list(folder.glob(f"{stem}*")))
                path = folder / f"{stem}{f'-{number + 1}' * bool(number)}.txt"
                write_atomically(path, "".join(f"{line}\n" for line in summary).encode())
                talk.workspace.set_current(kinds.RESULT, DataSet(report.title, result))
        except FAULTS as error:
            talk.close_with(report)
            talk.warn(f"The result could not be saved. {explain(error)}.")
        else:
            talk.close_with(report)
            talk.say(f"The summary is in {shown(path)}")
