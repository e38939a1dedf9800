"""The governing point of a part as the ordinary data sets of the five modules."""

import math
from typing import Any, NamedTuple

from life2_tui.analysis.campaign_stresses import stress_sets
from life2_tui.analysis.campaigns import Binning, group_matrices
from life2_tui.analysis.check.part_results import PartResult
from life2_tui.analysis.check.result import AnalysisResult
from life2_tui.base.caveats import Caveat
from life2_tui.engine.counting.matrix import MAX_CELLS, suggested_step
from life2_tui.engine.life.fatigue import FatigueLife, fatigue_life
from life2_tui.engine.life.operation import Operation
from life2_tui.jobs.task import Control
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, DataSet, Kind
from life2_tui.workspace.sources import FileRecord, Source
from life2_tui.workspace.workspace import Workspace

_BINS = 40, 250  # of the mean and of the range, over the largest range
# If the binned life is not this close, there are up to so many times as many bins.
_CLOSE, _FINEST = 0.95, 5.0
_CELL_MARGIN = 4  # since steps are rounded down
# A life finds these again, from the material and the factors that are loaded then.
_FOUND_BY_A_LIFE = (
    "peak above strength",
    "mean above strength",
    "extrapolated",
    "one side",
    "unusual factor",
)


class PartData(NamedTuple):
    """The data sets by kind, with None for a stress state that has no files, and their `life`."""

    data: dict[Kind[Any], DataSet[Any] | None]
    life: FatigueLife

    def load_into(self, workspace: Workspace) -> None:
        """Make them the current data sets. Those that they replace can be put back."""
        with workspace.store.locked():
            for kind, data in self.data.items():
                workspace.set_current(kind, data)


def _source(result: AnalysisResult, part: PartResult, workspace: Workspace) -> Source:
    return Source(
        files=[
            FileRecord.of(path, digest, workspace.folder) for path, digest in result.inputs.items()
        ],
        choices=[("Analysis", result.title), ("Part", part.name), ("Point", part.worst_point)],
    )


def _binned(part: PartResult, fineness: float, control: Control) -> tuple[list[Any], Operation]:
    """The three stress states in `fineness` times the usual bins, and the operation."""
    ready, counted = part.ready, part.campaign_result
    mean_step, range_step = (suggested_step(part.largest_range, round(fineness * n)) for n in _BINS)
    binning = Binning(mean_step, range_step)
    matrices = group_matrices(counted, ready.points.only(part.point), binning, control)
    of_material = [caveat.at(part.name) for caveat in ready.material.caveats]
    said = [c for c in part.own_caveats if c.topic not in _FOUND_BY_A_LIFE and c not in of_material]
    if part.allowed_damage != 1:
        text = (
            f"Its analysis allows a damage of {part.allowed_damage:g} in {counted.years:g} years."
        )
        said.append(Caveat.warning(text, "allowed damage"))
    *states, operation = stress_sets(counted, matrices, ready.material.content.unit, None, said)
    factors = {"fatigue_scf": ready.part.scf, "safety_factor": ready.part.safety_factor}
    return states, operation.replace(**factors)


def part_data(
    result: AnalysisResult, name: str, workspace: Workspace, control: Control
) -> PartData:
    """The wind, the material, the three stress states and the operation of one part.

    The stresses are the nominal ones of its worst point, and its factors are in the operation.

    Parameters
    ----------
    result : of the analysis.
    name : of the part.
    workspace : where they are to go, from which their files are named.
    control : takes the progress, and can cancel.
    """
    part, counted = result.parts[name], result.campaign_result
    ready, wind = part.ready, counted.campaign.wind
    contents, operation = _binned(part, 1.0, control)
    life = fatigue_life(wind, ready.material.content, operation, *contents)
    if life.years < _CLOSE * part.years:
        cells = sum(entry.matrix.counts.size for own in contents if own for entry in own.intervals)
        fineness = min(_FINEST, math.sqrt(MAX_CELLS / _CELL_MARGIN / max(cells, 1)))
        if fineness > 1:
            contents, operation = _binned(part, fineness, control)
            life = fatigue_life(wind, ready.material.content, operation, *contents)
    title = part.name if len(ready.names) == 1 else f"{part.name} at {part.worst_point}"
    sources = (_source(result, part, workspace),)
    data: dict[Kind[Any], DataSet[Any] | None] = {
        kinds.WIND: DataSet(f"Wind of {result.title}", wind),
        kinds.FATIGUE: ready.material,
        **{
            kind: content and DataSet(title, content, sources=sources)
            for kind, content in zip(STRESS_KINDS, contents, strict=True)
        },
        kinds.OPERATION: DataSet(f"Operation of {part.name}", operation),
    }
    return PartData(data, life)
