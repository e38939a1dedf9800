"""Brings the documents of earlier formats to today's. They are not rewritten on disk.

A damaged document passes through unchanged, so that its model names the fault.
"""

import re
from typing import Any

from life2_tui.engine.materials.sn import ALL_LIVES

# Format 1 had no levels, so the sentences by which it told of missing damage are known here.
_BOUNDS_OF_FORMAT_1 = re.compile(
    r"^Left out: |outside the wind edges; it is left out\.$|^The event class .* has no file"
    r"|of the operating time has no stress data\.$"
)
_BLADE_PLACE = re.compile(r"((?:Flap|Lead-lag) at \S+): (.*)", re.DOTALL)


def _caveat(sentence: str, placed: bool) -> dict[str, str]:
    place = ""
    if placed and (match := _BLADE_PLACE.fullmatch(sentence)):
        place, sentence = match.groups()
    level = "bound" if _BOUNDS_OF_FORMAT_1.search(sentence) else "warning"
    return {"level": level, "text": sentence, "place": place}


def _is_texts(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)


def _formula_fields(content: dict[str, Any], notes: list[str]) -> dict[str, Any]:
    """Format 1 kept standard materials and power laws as tables, known by notes and points."""
    kind, source, stress = content.get("type"), " ".join(notes), content.get("stress")
    if kind == "growth table" and "Source: JCSS" in source:
        return {"whole_range": True, "formula": True}
    match stress:
        case [float(first), float(second)]:
            halved = first == 2 * second
        case _:
            halved = False
    if kind == "s-n curve" and (halved or re.search("Source: (DNV-RP-C203|EN 1993)", source)):
        return {"data_span": ALL_LIVES}
    return {}


def from_format_1(fields: Any) -> Any:
    """The fields of a document of format 1 as format 2 has them."""
    if not isinstance(fields, dict) or not isinstance(fields.get("content"), dict):
        return fields
    content = dict(fields["content"])
    if _is_texts(content.get("warnings")):
        placed = content.get("type") == "blade spectrum"
        content["caveats"] = [_caveat(sentence, placed) for sentence in content.pop("warnings")]
    notes = fields.get("notes", [])
    content = _formula_fields(content, notes if _is_texts(notes) else []) | content
    if isinstance(content.get("inputs"), dict):
        content["inputs"] = {kind: from_format_1(own) for kind, own in content["inputs"].items()}
    return {**fields, "content": content}
