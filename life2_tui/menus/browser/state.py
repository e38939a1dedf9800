"""What a browser is looking at. All reading is done in the background, and nothing is written."""

import os
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from life2_tui.analysis.browsing.known_channels import likely_loads, likely_wind, meaning
from life2_tui.analysis.browsing.runs import RunSurvey, oddities, survey_run
from life2_tui.analysis.browsing.views import Excerpt, Window
from life2_tui.base.errors import InputError, explain, passing_over_bad_input
from life2_tui.charts.channels import for_a_screen
from life2_tui.charts.model import Chart
from life2_tui.dialogue.board import Board, Exhibit, Job, Listing, ListRow, MenuState
from life2_tui.dialogue.talk import AppContext
from life2_tui.files.channel import Channel
from life2_tui.files.checksums import file_stamp
from life2_tui.files.load_file import LoadFile
from life2_tui.files.loads import open_file
from life2_tui.files.options import ReadOptions
from life2_tui.jobs.task import Control, Task
from life2_tui.reports.browsing import VIEWS
from life2_tui.reports.render.model import Note, Report

_QUICK = 0.04  # seconds; a view that is ready so soon is shown at once
_SURVEY_PAUSE = 0.5  # seconds between two showings of a survey that is still running


class Pick(NamedTuple):
    """A channel of a run. Without a name it is the first of the likely loads."""

    path: Path
    channel: str | None = None


@dataclass(frozen=True)
class Sight:
    """`pinned` is drawn over whatever the cursor is on."""

    pick: Pick
    view: str = "series"
    window: Window | None = None
    pinned: Pick | None = None


class Seen(NamedTuple):
    """What a sight has given, as far as it could be read. `whole` is the extent of its channel.

    `notes` say which part of that the exhibit keeps to.
    """

    file: LoadFile | None = None
    channel: str | None = None
    whole: Window | None = None
    exhibit: Exhibit = Note("")
    notes: Sequence[Note] = ()


@lru_cache(maxsize=4)
def _opened(path: Path, stamp: str, options: ReadOptions) -> LoadFile:
    return open_file(path, options)


def _window_notes(window: Window | None, channel: Channel) -> list[Note]:
    if window is None:
        return []
    part = f"samples {window}" if channel.time is None else f"{window} s"
    return [Note(f"Only {part}. ← → move, 0 shows all.")]


class Browser(MenuState):
    """`runs` has the reading options of each. `names` are those by which they were opened."""

    def __init__(self, context: AppContext) -> None:
        self._context = context
        self.names: list[Path] = []
        self.runs: dict[Path, ReadOptions] = {}
        self.labels: dict[Path, str] = {}
        self.sight, self.seen = Sight(Pick(Path())), Seen()
        self._surveyed: dict[Path, RunSurvey] = {}
        self._odd: dict[Path, list[str]] = {}
        self._file_rows: list[ListRow] = []
        self._surveying: Task[None] | None = None
        self._looking: Task[Seen] | None = None
        self._reading = threading.Lock()  # a held key must not start many reads at once
        self._channel = lru_cache(maxsize=2)(self._read)
        self._listed_at = 0.0

    def add(self, paths: Sequence[Path], options: ReadOptions) -> None:
        """List more runs."""
        self.runs = self.runs | dict.fromkeys(paths, options)
        top = os.path.commonpath([os.path.abspath(path.parent) for path in self.runs])  # noqa: PTH100
        self.labels = {path: Path(os.path.relpath(path, top)).as_posix() for path in self.runs}
        self.close()
        self._surveying = Task(self._survey)
        self._list_files()

    def look(self, **changes: object) -> None:
        """Change fields of the `Sight`, and start on its view."""
        self.sight = sight = replace(self.sight, **changes)  # type: ignore[arg-type]
        if self._looking is not None:
            self._looking.cancel()
        self._looking = Task(lambda control: self._see(sight, control))
        self._looking.wait(_QUICK)

    # In the background

    def _survey(self, control: Control) -> None:
        runs = self.runs
        for done, (path, options) in enumerate(runs.items()):
            control.step(done / len(runs))
            run = RunSurvey(faults=("It cannot be read.",))
            with passing_over_bad_input():
                self._context.note_files([path])
                run = survey_run(path, options)
            self._surveyed[path] = run

    def open(self, path: Path) -> LoadFile:
        self._context.note_files([path])
        return _opened(path, file_stamp(path), self.runs[path])

    @staticmethod
    def _read(file: LoadFile, name: str) -> Channel:
        return file.read([name], skip_gaps=True)[0]

    def exhibit(self, sight: Sight, name: str) -> Chart | Report:
        """With all its points. `name` is that of the channel under the cursor."""
        picks = list(dict.fromkeys(filter(None, (Pick(sight.pick.path, name), sight.pinned))))
        excerpts = {}
        for path, channel in picks:
            label = (
                f"{channel}, {self.labels[path]}" if picks[0].path != picks[-1].path else channel
            )
            excerpts[str(label)] = Excerpt.of(self._channel(self.open(path), channel), sight.window)
        title = f"{name}, {self.labels[sight.pick.path]}"
        if sight.window:
            title += f", {sight.window}"
        return VIEWS[sight.view](title, excerpts, self._context.workspace.settings.residue)

    def _see(self, sight: Sight, control: Control) -> Seen:
        seen = Seen()
        with self._reading:
            control.check()
            try:
                file = self.open(sight.pick.path)
                seen = Seen(file)
                name = sight.pick.channel or next(iter(likely_loads(file, likely_wind(file))), None)
                name = file.unique_name(file.find(name))
                seen = Seen(file, name)
                channel = self._channel(file, name)
                seen = seen._replace(whole=Excerpt.of(channel, None).whole)
                exhibit = self.exhibit(sight, name)
            except Exception as error:
                return seen._replace(exhibit=Note(explain(self._context.problem(error)), "error"))
        if isinstance(exhibit, Chart):
            exhibit = for_a_screen(exhibit)
        return seen._replace(exhibit=exhibit, notes=_window_notes(sight.window, channel))

    # As the state of a menu

    def settle(self, control: Control) -> None:
        """Wait for the view, for a command that builds on it."""
        while self._looking is not None and not self._looking.wait(_QUICK):
            control.check()

    def _list_files(self) -> None:
        surveyed = dict(self._surveyed)
        self._odd, self._file_rows, self._listed_at = oddities(surveyed), [], time.monotonic()
        for path, label in self.labels.items():
            run, odd = surveyed.get(path), self._odd.get(path, [])
            wind, seconds = "", "…"
            if run is not None:
                wind = "" if run.wind is None else f"{run.wind:.1f}"
                seconds = "?" if run.duration is None else f"{run.duration:.0f}"
            value, about = f"{wind:>4} {seconds:>4}", " ".join(odd)
            words = f"odd {about}" if odd else ""
            if not odd and wind and seconds.isdigit():
                about = f"Its mean wind is {wind} m/s, and it lasts {seconds} s."
            self._file_rows.append(ListRow(label, value, {"file": label}, words, about, bool(odd)))

    def catch_up(self) -> list[Note]:
        if self._looking is not None and self._looking.future.done():
            self.seen, self._looking = self._looking.future.result(), None
        if self._surveying is not None and self._surveying.future.done():
            self._surveying.future.result()
            self._surveying = None
            self._list_files()
        elif self.has_news():
            self._list_files()
        return []

    def jobs(self) -> list[Job]:
        tasks = {"Reading": self._looking, "Looking through the files": self._surveying}
        return [Job(title, task) for title, task in tasks.items() if task is not None]

    def has_news(self) -> bool:
        return self._surveying is not None and time.monotonic() > self._listed_at + _SURVEY_PAUSE

    def _channel_list(self) -> Listing:
        file, rows = self.seen.file, []
        if file:
            for channel in file.usual_channels():
                name, unit, about = file.unique_name(channel), channel.unit, meaning(channel)
                rows.append(ListRow(name, unit, {"channel": name}, f"{unit} {about}", about))
        current = self.sight.pick.channel or self.seen.channel
        return Listing(f"Channels ({len(rows):,})", rows, f"channel {current}", name="Channels")

    def board(self) -> Board:
        sight, label = self.sight, self.labels[self.sight.pick.path]
        odd = sum(row.marked for row in self._file_rows)
        of_odd = f", {odd:,} odd" if odd else ""
        title = f"Runs ({len(self.runs):,}{of_odd}): m/s, s"
        files = Listing(title, self._file_rows, f"file {label}", name="Runs")
        notes = [Note(text, "warning") for text in self._odd.get(sight.pick.path, [])[:2]]
        heading = sight.view.capitalize()
        if sight.pinned:
            heading += f", overlay {sight.pinned.channel}"
        exhibits = [self.seen.exhibit, *self.seen.notes, *notes]
        if isinstance(self.seen.exhibit, Report):  # a long table must not push the window away
            exhibits = [*self.seen.notes, self.seen.exhibit, *notes]
        old = self._looking is not None
        return Board(self, [files, self._channel_list()], heading, exhibits, old)

    def close(self) -> None:
        for job in self.jobs():
            job.task.cancel()

    @property
    def channel(self) -> str:
        """The name of the one under the cursor."""
        if self.seen.channel is None:
            raise InputError("no channel is shown")
        return self.seen.channel
