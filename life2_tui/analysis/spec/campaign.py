"""A campaign as an analysis. Unlike an analysis, it may name a file in two roles."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from life2_tui.analysis.spec.model import LoadCase, Role, Site
from life2_tui.base.caveats import Caveat, Caveats
from life2_tui.engine.climate.wind import Wind
from life2_tui.files.options import NO_OPTIONS, ReadOptions
from life2_tui.files.runs import FoundRuns, run_of

Window = tuple[float | None, float | None]


@dataclass
class CampaignFiles:
    """`caveats` tell of the files that were given twice."""

    roles: dict[Path, Role] = field(default_factory=dict)
    caveats: list[Caveat] = field(default_factory=list)
    reading: ReadOptions = NO_OPTIONS
    _names: dict[Role, list[str]] = field(default_factory=dict)
    _excluded: dict[Role, dict[str, None]] = field(default_factory=dict)

    def add(self, names: Sequence[str], runs: FoundRuns, role: Role) -> Caveats:
        """Give the `runs` that were found by `names` their `role`, and return what there is to say.

        A run counts once. A later role takes the place of an earlier one, so that the parked
        files may lie in the folder of the production files.
        """
        taken, caveats = {run_of(path): path for path in self.roles}, []
        self._names[role] = list(names)
        for path in runs.paths:
            if (earlier := taken.get(run_of(path))) is not None:
                before = self.roles.pop(earlier)
                self._excluded.setdefault(before, {}).update(dict.fromkeys(names))
                text = (
                    f"{path} is already among the files, as {before.event or before.state}. It "
                    f"counts only as {role.event or role.state}."
                )
                caveats.append(Caveat("note" if before == Role() else "warning", text, "two roles"))
            self.roles[path] = role
        self.caveats += caveats
        return (*runs.caveats, *caveats)

    def cases(
        self, rates: dict[str, float], window: Window, event_window: Window
    ) -> list[LoadCase]:
        """A case for each role. Events have `rates` a year by name, and their own start and end."""
        cases, used = [], set(self.roles.values())
        for role in (role for role in self._names if role in used):
            name: str = role.state
            while name in rates:  # a class of events may be called "parked"
                name += " files"
            weight: dict[str, Any] = {"name": name, "state": role.state}
            if role.event:
                weight = {"name": role.event, "events_per_year": rates[role.event]}
            start, end = event_window if role.event else window
            files, excluded = self._names[role], list(self._excluded.get(role, ()))
            cases.append(LoadCase(files=files, exclude=excluded, start=start, end=end, **weight))
        return cases


def site_of(wind: Wind, channel: str, edges: Sequence[float]) -> Site:
    """The table [wind] that holds a distribution whole."""
    return Site(**wind.model_dump(exclude={"type"}), channel=channel, edges=edges)
