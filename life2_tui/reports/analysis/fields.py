"""The result of an analysis as JSON values."""

import json
import math
from collections.abc import Mapping
from typing import Any

from life2_tui import __version__
from life2_tui.analysis.results.history import UsedLife
from life2_tui.analysis.results.loads import Equivalent, Extreme, LoadResult
from life2_tui.analysis.results.parts import PartResult
from life2_tui.analysis.results.result import AnalysisResult
from life2_tui.base.caveats import has_bound, is_out_of_date
from life2_tui.engine.counting.matrix import CycleMatrix
from life2_tui.reports.analysis.campaigns import bin_fields, file_fields
from life2_tui.reports.analysis.history import history_fields
from life2_tui.reports.analysis.loads import duration_fields, measured_fields
from life2_tui.reports.render.caveats import caveat_fields


def _finite(value: float | None) -> float | None:
    """JSON has no infinity, so an unlimited life is null."""
    return value if value is not None and math.isfinite(value) else None


def _given(**figures: float | None) -> dict[str, float | None]:
    """Those that the analysis has."""
    return {key: _finite(value) for key, value in figures.items() if value is not None}


def _used(used: UsedLife | None, **more: float | None) -> dict[str, Any]:
    if used is None:
        return {}
    figures = _given(**more, used=used.used, years_left=used.years_left)
    return figures | {"reached_on": date.date().isoformat() if (date := used.date) else None}


def part_summary(part: PartResult) -> dict[str, Any]:
    return {
        "name": part.name,
        "years": _finite(part.years),
        "damage": part.damage,
        "allowed_damage": part.allowed_damage,
        "verdict": part.verdict,
        "worst_point": part.worst_point,
        **_given(across_files=part.across_files),
        **_used(part.history, damage_so_far=part.damage_so_far),
    }


def _part(part: PartResult) -> dict[str, Any]:
    points = part.damage_by_point.items()
    sources = {"damage_so_far_by_source": part.history.sources} if part.history else {}
    return part_summary(part) | {
        **sources,
        "points": [{"name": n, "damage": d, "years": _finite(part.years_at(d))} for n, d in points],
        "damage_by_case": part.damage_by_case,
        "damage_by_bin": part.damage_by_bin,
        "damage_by_file": part.damage_by_file,
    }


def _extreme(extreme: Extreme) -> dict[str, Any]:
    return extreme._asdict() | {"time": _finite(extreme.time)}


def _load(load: LoadResult, equivalent: Equivalent) -> dict[str, Any]:
    return {
        "name": load.name,
        "slope": equivalent.slope,
        "unit": load.unit,
        "equivalent_range": equivalent.range,
        "equivalent_cycles": load.cycles,
        "damage": equivalent.damage,
        "years": _finite(equivalent.years),
        **_given(across_files=equivalent.across_files),
        **_used(equivalent.history, relative_life=equivalent.relative_life),
        **duration_fields(load, equivalent.slope),
        "minimum": _extreme(load.minimum),
        "maximum": _extreme(load.maximum),
    }


def load_fields(result: AnalysisResult) -> list[dict[str, Any]]:
    """An entry for each load and slope."""
    entries = []
    for load in result.loads.values():
        entries += [_load(load, equivalent) for equivalent in load.equivalents.values()]
    return entries


def markov_fields(markov: Mapping[str, CycleMatrix]) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "mean_edges": matrix.mean_edges.tolist(),
            "range_edges": matrix.alternating_edges.tolist(),
            "cycles": matrix.counts.tolist(),
            "lower_bound": has_bound(matrix.caveats),
        }
        for name, matrix in markov.items()
    ]


def analysis_fields(result: AnalysisResult) -> dict[str, Any]:
    budget, files = result.time_budget, []
    for index, (run, repeats) in enumerate(zip(result.runs, result.year.repeats, strict=True)):
        files.append(file_fields(result, index) | {"case": run.role.case, "times_a_year": repeats})
    return {
        "title": result.title,
        "version": __version__,
        "design_life": result.analysis.design_life,
        "parts": [_part(part) for part in result.parts.values()],
        "loads": load_fields(result),
        "caveats": caveat_fields(result.caveats),
        "out_of_date": is_out_of_date(result.caveats),
        "time_budget": {
            "hours_with_files": budget.hours_with_files,
            **budget._asdict(),
            "cases": [case._asdict() for case in budget.cases],
        },
        **({"history": history_fields(result.history)} if result.history else {}),
        "bin_statistics": measured_fields(result),
        "wind_edges": result.year.usage.edges,
        "bins": bin_fields(result),
        "files": files,
        "skipped": result.count.failures,
        "checksums": {path.as_posix(): digest for path, digest in result.checksums.items()},
    }


def json_text(fields: Mapping[str, Any]) -> str:
    return json.dumps(fields, allow_nan=False)
