"""The files of a campaign, and what each of them shows."""

from dataclasses import dataclass, field
from pathlib import Path

from life2_tui.engine.campaign import Role
from life2_tui.engine.caveats import Caveat, Caveats
from life2_tui.files.options import NO_OPTIONS, ReadOptions
from life2_tui.files.runs import FoundRuns, run_of


@dataclass
class CampaignFiles:
    roles: dict[Path, Role] = field(default_factory=dict)
    caveats: list[Caveat] = field(default_factory=list)
    reading: ReadOptions = NO_OPTIONS

    def add(self, found: FoundRuns, role: Role) -> Caveats:
        """Give the runs that were `found` their `role`, and return what there is to say of that.

        A run counts once. A later role takes the place of an earlier one, so that the parked
        files may lie in the folder of the production files.
        """
        taken, said = {run_of(path): path for path in self.roles}, list(found.caveats)
        for path in found.paths:
            if (earlier := taken.get(run_of(path))) is not None:
                before = self.roles[earlier]
                if earlier != path:
                    del self.roles[earlier]
                text = (
                    f"{path} is already among the files, as {before.event or before.state}. It "
                    f"counts only as {role.event or role.state}."
                )
                said.append(Caveat("note" if before == Role() else "warning", text, "two roles"))
            self.roles[path] = role
        self.caveats += said
        return tuple(said)
