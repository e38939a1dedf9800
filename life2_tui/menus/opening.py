"""Opening whatever is named: load files in the browser, and an analysis as its form."""

from life2_tui.analysis.browsing.runs import runs_within
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.menu import Menu
from life2_tui.dialogue.places import as_path
from life2_tui.dialogue.talk import Talk
from life2_tui.files.options import NO_OPTIONS
from life2_tui.menus.analyses.editing import OpenAnalysis
from life2_tui.menus.analyses.files import SUFFIX, named_path
from life2_tui.menus.analyses.form import form_menu
from life2_tui.menus.analyses.new import new_analysis
from life2_tui.menus.browser.menu import browse
from life2_tui.menus.common.load_files import FILES_HELP, NamedRuns, named_runs
from life2_tui.workspace.analyses import KnownAnalyses


def open_files(talk: Talk) -> Menu:
    def parse(text: str) -> OpenAnalysis | NamedRuns:
        if as_path(text).suffix.lower() == SUFFIX:
            return OpenAnalysis(talk.context, named_path(talk, text))
        return named_runs(talk, text, NO_OPTIONS, runs_within, listed=False)

    prompt = "Enter a load file, a folder of runs, or an analysis."
    help = f"An analysis ends in {SUFFIX}. Load files are only looked at. {FILES_HELP}"
    opened = talk.ask(q.Question("open.file", prompt, parse, help, form="input"))
    if isinstance(opened, OpenAnalysis):
        return form_menu(opened)
    browser = browse(talk, [opened], new_analysis)
    if known := KnownAnalyses(talk.workspace).using(opened.files.paths[0]):
        talk.say(f"{known.path.name} is an analysis of these runs. Esc shows it in the Main Menu.")
    return browser
