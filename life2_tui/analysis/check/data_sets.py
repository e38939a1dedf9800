"""The governing point of a part as the ordinary data sets of the five modules."""

from typing import Any, NamedTuple

from life2_tui.analysis.campaign_stresses import stress_sets
from life2_tui.analysis.campaigns import Binning, group_matrices
from life2_tui.analysis.check.part_results import PartResult
from life2_tui.analysis.check.result import AnalysisResult
from life2_tui.engine.fatigue import FatigueLife, fatigue_life
from life2_tui.engine.matrix import suggested_step
from life2_tui.jobs.task import Control
from life2_tui.workspace import kinds
from life2_tui.workspace.kinds import STRESS_KINDS, DataSet, Kind
from life2_tui.workspace.sources import FileRecord, Source
from life2_tui.workspace.workspace import Workspace

_MEAN_BINS, _RANGE_BINS = 40, 250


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
    ready, largest = part.ready, part.largest_range
    binning = Binning(suggested_step(largest, _MEAN_BINS), suggested_step(largest, _RANGE_BINS))
    matrices = group_matrices(counted, ready.points.only(part.point), binning, control)
    # A life finds the doubts about the material again, from its own wind and factors.
    said = [caveat for caveat in part.own_caveats if caveat.topic in ("threshold", "thickness")]
    *states, operation = stress_sets(counted, matrices, ready.material.content.unit, None, said)
    operation = operation.replace(
        fatigue_scf=ready.part.scf, safety_factor=ready.part.safety_factor
    )
    title = part.name if len(ready.names) == 1 else f"{part.name} at {part.worst_point}"
    sources, wind = (_source(result, part, workspace),), counted.campaign.wind
    contents: list[Any] = states
    data: dict[Kind[Any], DataSet[Any] | None] = {
        kinds.WIND: DataSet(f"Wind of {result.title}", wind),
        kinds.FATIGUE: ready.material,
        **{
            kind: content and DataSet(title, content, sources=sources)
            for kind, content in zip(STRESS_KINDS, contents, strict=True)
        },
        kinds.OPERATION: DataSet(f"Operation of {part.name}", operation),
    }
    return PartData(data, fatigue_life(wind, ready.material.content, operation, *contents))
