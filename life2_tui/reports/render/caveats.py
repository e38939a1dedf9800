"""Caveats in words: grouped for a screen, and listed in full for a file."""

from collections.abc import Iterable
from dataclasses import replace

from life2_tui.base.caveats import Caveat, Level, merged
from life2_tui.reports.render.model import Note

LABELS: dict[Level, str] = {"bound": "Warning (bound)", "warning": "Warning", "note": "Note"}
ON_SCREEN = 2  # caveats of one topic


def by_weight(caveats: Iterable[Caveat]) -> list[Caveat]:
    """Bounds, then warnings, then notes."""
    return sorted(merged(caveats), key=lambda caveat: list(LABELS).index(caveat.level))


def grouped(caveats: Iterable[Caveat], most: int = ON_SCREEN) -> list[Caveat]:
    """By weight, with `most` of each topic. The last of those says how many more there are."""
    groups: dict[object, list[Caveat]] = {}
    for caveat in by_weight(caveats):
        groups.setdefault((caveat.level, caveat.topic or caveat), []).append(caveat)
    shown = []
    for group in groups.values():
        shown += group[:most]
        if len(group) > most:
            text = f"{shown[-1].text} ({len(group) - most:,} more like this.)"
            shown[-1] = replace(shown[-1], text=text)
    return shown


def labelled(caveat: Caveat) -> str:
    return f"{LABELS[caveat.level]}: {caveat}"


def caveat_rows(caveats: Iterable[Caveat]) -> list[list[str]]:
    """All of them, for a spreadsheet."""
    return [[LABELS[caveat.level], str(caveat)] for caveat in by_weight(caveats)]


def caveat_fields(caveats: Iterable[Caveat]) -> list[dict[str, str]]:
    """All of them, for JSON."""
    return [{"level": caveat.level, "text": str(caveat)} for caveat in by_weight(caveats)]


def caveat_notes(caveats: Iterable[Caveat]) -> list[Note]:
    """For a flow to show as they arise."""
    return [
        Note(str(caveat), "plain" if caveat.level == "note" else caveat.level)
        for caveat in grouped(caveats)
    ]
