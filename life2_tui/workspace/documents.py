"""The JSON text of everything that is stored, with its format version."""

import json
from typing import Any

from life2_tui.base.errors import InputError
from life2_tui.workspace.migrations import from_format_1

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
