"""The browser of load files: its commands."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from life2_tui.analysis.browsing.runs import runs_within
from life2_tui.analysis.browsing.views import Window
from life2_tui.base.errors import InputError
from life2_tui.charts.model import Chart
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.arithmetic import typed_numbers
from life2_tui.dialogue.menu import Entry, Menu
from life2_tui.dialogue.places import join_names
from life2_tui.dialogue.talk import Talk
from life2_tui.files.options import NO_OPTIONS
from life2_tui.menus.browser.state import Browser, Pick, Seen
from life2_tui.menus.common.load_files import (
    FILES_HELP,
    NamedRuns,
    named_runs,
    settle_reading,
    settle_typical,
)
from life2_tui.menus.common.plotting import save_plot
from life2_tui.menus.common.series_questions import ask_channel_name
from life2_tui.reports.browsing import VIEWS

NewAnalysis = Callable[[Talk, str], Menu]  # it takes the files to offer
_ALL = "all"
_HELP = (
    "↑ and ↓ move in a list, and Tab goes to the other. Type a name, or / first, to narrow the "
    "list. A run with ! is odd. o holds this channel as an overlay while you move to another "
    "channel or run; o again drops it. + and - zoom in time, ← and → move the window, z takes its "
    "start and end, and 0 shows all. All four views keep to that window. a adds files, e writes "
    "the plot to a file, and n starts an analysis. No load file is ever changed."
)


def _seen(browser: Browser, talk: Talk) -> Seen:
    talk.run("Reading", "settled", browser.settle)
    browser.catch_up()
    return browser.seen


def _go_to_file(browser: Browser, talk: Talk) -> None:
    paths = {label: path for path, label in browser.labels.items()}

    def parse(text: str) -> Path:
        if text in paths:
            return paths[text]
        matches = [name for name, path in paths.items() if path.stem == text]
        matches = matches or [name for name in paths if text.lower() in name.lower()]
        if len(matches) != 1:
            raise InputError(f'{len(matches):,} of the runs have "{text}" in their name')
        return paths[matches[0]]

    options, help = [q.Option(label, "") for label in paths], "Part of its name is enough."
    prompt = "Enter the name of the run."
    path = talk.ask(q.Question("browser.file", prompt, parse, help, options=options, form="search"))
    browser.look(pick=Pick(path, browser.sight.pick.channel or browser.seen.channel))


def _go_to_channel(browser: Browser, talk: Talk) -> None:
    path, file = browser.sight.pick.path, browser.seen.file
    if file is None or file.path != path:
        file = _seen(browser, talk).file
    if file is None:
        raise InputError("this run cannot be read")
    name = ask_channel_name(talk, file, "browser.channel", "Enter the name of the channel.")
    browser.look(pick=Pick(path, name))


def _change_window(factor: float, shift: float, browser: Browser, talk: Talk) -> None:
    whole = _seen(browser, talk).whole
    if whole is not None:
        window = (browser.sight.window or whole).changed(factor, shift)
        browser.look(window=window.within(whole))


def _ask_window(browser: Browser, talk: Talk) -> None:
    def parse(text: str) -> Window | None:
        if text.lower() == _ALL:
            return None
        values = typed_numbers(text.replace(":", " "))
        if len(values) != 2 or values[0] >= values[1]:
            raise InputError("give the start and then a later end, as in 60 120")
        return Window(*values)

    window = browser.sight.window
    default = " ".join(str(q.as_answer(end)) for end in window) if window else _ALL
    prompt, help = "Enter the start and the end.", "In the file's own time, or else in samples."
    question = q.Question("browser.window", prompt, parse, help, default, "s", form="field")
    browser.look(window=talk.ask(question))


def _overlay(browser: Browser, talk: Talk) -> None:
    if browser.sight.pinned:
        browser.look(pinned=None)
        return
    _seen(browser, talk)
    browser.look(pinned=Pick(browser.sight.pick.path, browser.channel))
    talk.say(f"{browser.channel} is held. Move to another channel or run to see both.")


def _export(browser: Browser, talk: Talk) -> None:
    _seen(browser, talk)
    plot = talk.run("Reading", "plot", lambda _: browser.exhibit(browser.sight, browser.channel))
    if not isinstance(plot, Chart):
        raise InputError("the statistics are no plot; `life2 info` prints them")
    save_plot(talk, plot)


def _take(talk: Talk, browser: Browser, runs: NamedRuns) -> Path:
    """List `runs`, and give a typical one."""
    file, options = settle_typical(talk, runs)
    if first := file.usual_channels()[:1]:
        names = [file.unique_name(first[0])]
        options = settle_reading(talk, file.path, names, options, needs_times=False)
    talk.tell(runs.files.caveats)
    browser.names += runs.names
    browser.add(runs.files.paths, options)
    return file.path


def _add_files(browser: Browser, talk: Talk) -> None:
    def parse(text: str) -> NamedRuns:
        return named_runs(talk, text, NO_OPTIONS, runs_within, listed=False)

    prompt = "Enter more load files, or a folder."
    runs = talk.ask(q.Question("open.file", prompt, parse, FILES_HELP, form="input"))
    browser.look(pick=Pick(_take(talk, browser, runs), browser.seen.channel))


def _start_analysis(browser: Browser, new_analysis: NewAnalysis, talk: Talk) -> Menu:
    """Of a folder with others within it, only the folder of the run under the cursor."""
    folder, path, names = talk.context.places.folder, browser.sight.pick.path, browser.names
    has_folders = len({run.parent for run in browser.runs}) > 1
    if any(
        (folder / name).is_dir() and (has_folders or not (folder / name).samefile(path.parent))
        for name in names
    ):
        names = [path.parent.relative_to(folder) if path.is_relative_to(folder) else path.parent]
    offered = f"{join_names([name.as_posix() for name in names])} {browser.runs[path].flags}"
    return new_analysis(talk, offered.strip())


def browse(talk: Talk, sets: Sequence[NamedRuns], new_analysis: NewAnalysis | None = None) -> Menu:
    """The browser, opened on `sets` of runs. With `new_analysis` it can start one from them."""
    browser = Browser(talk.context)
    firsts = [_take(talk, browser, runs) for runs in sets]
    browser.look(pick=Pick(firsts[0]))

    def viewing(view: str, hotkey: str) -> Entry:
        return Entry(view, view.capitalize(), lambda _: browser.look(view=view), hotkey=hotkey)

    def moving(key: str, label: str, hotkey: str, factor: float, shift: float) -> Entry:
        flow = partial(_change_window, factor, shift, browser)
        return Entry(key, label, flow, hotkey=hotkey, spare=bool(shift))

    entries = [
        Entry("file", "Go to a Run", partial(_go_to_file, browser), moves=True),
        Entry("channel", "Go to a Channel", partial(_go_to_channel, browser), moves=True),
        *(viewing(view, str(number)) for number, view in enumerate(VIEWS, 1)),
        Entry("overlay", "Overlay", partial(_overlay, browser), hotkey="o"),
        moving("in", "Zoom", "+", 0.5, 0),
        moving("out", "Out", "-", 2, 0),
        moving("earlier", "Earlier", "left", 1, -0.5),
        moving("later", "Later", "right", 1, 0.5),
        Entry("all", "All", lambda _: browser.look(window=None), hotkey="0", spare=True),
        Entry("window", "Window", partial(_ask_window, browser), hotkey="z", spare=True),
        Entry("add", "Add files", partial(_add_files, browser), hotkey="a", spare=True),
        Entry("export", "Export", partial(_export, browser), hotkey="e", spare=True),
    ]
    if new_analysis is not None:
        start = partial(_start_analysis, browser, new_analysis)
        entries.insert(0, Entry("new", "New analysis", start, hotkey="n"))
    return Menu(
        "browser",
        "Load Files",
        _HELP,
        entries,
        "Close",
        'A name can follow a command, as in "channel RootMyc1" or "window 60 120".',
        prompt="Enter a command.",
        state=lambda _: browser,
    )
