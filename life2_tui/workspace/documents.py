"""The JSON text of everything that is stored, with its format version and its migrations."""

import json
import re
from typing import Any

from life2_tui.base.errors import InputError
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
        content["inputs"] = {kind: from_format_1(data) for kind, data in content["inputs"].items()}
    return {**fields, "content": content}


FORMAT = 2


def _readable(value: Any, indent: str = "") -> str:
    """JSON with one key or one table row a line, where the standard has one number a line."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        keys = (json.dumps(key, ensure_ascii=False) for key in value)
        lines = [f"{k}: {_readable(v, inner)}" for k, v in zip(keys, value.values(), strict=True)]
    elif isinstance(value, list) and value and isinstance(value[0], dict | list | str):
        lines = [_readable(item, inner) for item in value]
    else:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    opening, closing = "{}" if isinstance(value, dict) else "[]"
    return f"{opening}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{closing}"


def to_text(fields: dict[str, Any]) -> str:
    return _readable({"format": FORMAT, **fields}) + "\n"


def from_text(text: str) -> dict[str, Any]:
    """The fields of a document, as today's format has them."""
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is damaged ({error})") from None
    if not isinstance(fields, dict) or type(fields.get("format")) is not int:
        raise InputError("it is damaged (it has no format version)")
    version = fields.pop("format")
    if version > FORMAT:
        raise InputError(
            f"a newer life2 wrote it in format {version}; this one reads up to format {FORMAT}"
        )
    return dict(from_format_1(fields)) if version < 2 else fields
