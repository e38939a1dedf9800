"""Lives and stored results side by side."""

import math
from collections.abc import Sequence
from typing import Any

from life2_tui.analysis.case import SIDES, Case
from life2_tui.analysis.comparison import LifeComparison
from life2_tui.base.caveats import by_place, has_bound
from life2_tui.base.text import shorten
from life2_tui.reports.describe import describe
from life2_tui.reports.lives import SIDE_HELP, bounded
from life2_tui.reports.model import Block, Facts, Grid, Report
from life2_tui.reports.stored import Review
from life2_tui.workspace.kinds import DataSet
from life2_tui.workspace.results import StoredResult


def comparison_key(comparison: LifeComparison) -> str:
    titles = comparison.spectra | comparison.materials
    return "\n".join(f"{mark}: {title}" for mark, title in titles.items())


def comparison_report(comparison: LifeComparison) -> Report:
    found = comparison.lives
    rows: list[list[str | float]] = [
        [SIDES[side], *(life.years for life in own.values())] for side, own in found.items()
    ]
    everything = {(side, name): life for side, own in found.items() for name, life in own.items()}
    side, name = comparison.shortest
    shortest = found[side][name]
    names = [f"{n}, at most" if has_bound(life.caveats) else n for n, life in found[side].items()]
    grid = Grid("Service life in years", ["Side", *names], rows)
    return Report(
        "Comparison of lives",
        bounded(f"Shortest life, {name} in {SIDES[side]}", shortest.years, shortest.year),
        [grid, comparison_key(comparison), SIDE_HELP],
        comparison.caveats,
        {f"compare.{n}.{SIDES[s]}": life.years for (s, n), life in everything.items()},
    )


def _figure_rows(results: Sequence[StoredResult]) -> list[list[str | float]]:
    rows = []
    for key in dict.fromkeys(key for result in results for key in result.figures):
        calculation, _, name = key.partition(".")
        row: list[str | float] = [f"{name.replace('_', ' ').capitalize()} ({calculation})"]
        for result in results:
            value = result.figures.get(key, "")
            row.append(math.inf if value is None else value)
        rows.append(row)
    return rows


def stored_results_report(reviews: Sequence[Review]) -> Report:
    results = [review.data for review in reviews]
    names = [f"{n}: {data.name or 'current'}" for n, data in enumerate(results, 1)]
    cases = [Case.of(data.content) for data in results]
    changed: list[list[str | float]] = []
    for kind in dict.fromkeys(kind for case in cases for kind in case.data):
        changed += differences(kind.label, [case.data.get(kind) for case in cases])
    headlines = [f"{review.data.title}. {review.headline}" for review in reviews]
    # Stored results are compared for their different inputs, so only each headline says that.
    caveats = by_place({n: d.content.caveats or () for n, d in zip(names, results, strict=True)})
    blocks: list[Block] = [
        Grid("", ["Result", *names], _figure_rows([data.content for data in results])),
        Grid("Inputs that differ", ["Input", *names], changed)
        if changed
        else "Their data sets are the same.",
        Facts("", list(zip(names, headlines, strict=True))),
    ]
    return Report("Results side by side", "", blocks, caveats)


def differences(label: str, data: Sequence[DataSet[Any] | None]) -> list[list[str | float]]:
    """Rows that show where several data sets of one kind differ; none if they are the same."""
    contents = [own and own.content for own in data]
    if all(content == contents[0] for content in contents):
        return []
    facts = [describe(content).facts if content else {} for content in contents]
    names = dict.fromkeys(name for own in facts for name in own)
    rows = [[name, *(own.get(name, "") for own in facts)] for name in names]
    rows = [row for row in rows if len(set(row[1:])) > 1]
    titles = [label, *(own.title if own else "none" for own in data)]
    shown = (
        [titles, *rows]
        if not rows or len({type(c) for c in contents}) > 1 or len(set(titles[1:])) > 1
        else rows
    )
    return [[shorten(cell, 26) for cell in row] for row in shown]
