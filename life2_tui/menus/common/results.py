"""The current result, which is never shown without what has changed since."""

from pydantic import ValidationError

from life2_tui.analysis.five_modules.changes import DataChange, SettingChange, result_changes
from life2_tui.analysis.five_modules.lives import Case
from life2_tui.base.caveats import is_out_of_date
from life2_tui.base.errors import InputError, explain
from life2_tui.dialogue import questions as q
from life2_tui.dialogue.talk import Talk
from life2_tui.menus.common.data_set_menu import DataSetMenu
from life2_tui.reports.five_modules.stored import Review
from life2_tui.workspace import kinds
from life2_tui.workspace.results import StoredResult
from life2_tui.workspace.workspace import Workspace


class ResultMenu(DataSetMenu[StoredResult]):
    def review(self, talk: Talk) -> Review:
        return Review.of(self.loaded(talk), talk.workspace)

    def status(self, workspace: Workspace) -> str:
        if self.nothing_loaded(workspace) or (data := workspace.current(self.kind)) is None:
            return "Current result: none"
        try:
            review = Review.of(data, workspace)
        except (InputError, ValidationError) as error:
            return f"Current result: {data.title}\nIts inputs are damaged: {explain(error)}"
        # What has changed takes the place of the old life, so that the menu still fits 24 rows.
        sentences = [*map(str, review.outdated)]
        if not is_out_of_date(review.outdated):
            sentences.insert(0, review.headline)
        return f"Current result: {data.title}\n{' '.join(sentences)}"

    def retrieve(self, talk: Talk) -> None:
        data = self.ask_stored(talk, "to retrieve")
        message = (
            f"{data.name} is the current result. Its plots, report and studies use its own inputs."
        )
        self._load(talk, data, message)
        changes = result_changes(data.content, talk.workspace)
        if any(isinstance(change, DataChange | SettingChange) for change in changes):
            talk.warn(
                "A new calculation uses the loaded data sets and settings, which differ. "
                "Entry 14 loads those of the result."
            )

    def load_inputs(self, talk: Talk) -> None:
        data, workspace = self.loaded(talk), talk.workspace
        case = Case.of(data.content)
        prompt = f'Replace the loaded data sets with those of "{data.title}"?(Y or N)'
        help = "Stress states that it did not use are unloaded. Main Menu 8 can undo this."
        if not talk.ask(q.yes_no("result.load_inputs", prompt, help, True)):
            return
        with workspace.store.locked():
            for kind in case.decisive_kinds:
                workspace.set_current(kind, case.data.get(kind))
            workspace.change_settings(peak_period=case.options["peak_period"])
        talk.say("The inputs of the result are loaded. A new calculation starts from them.")


RESULTS = ResultMenu(kinds.RESULT)
