"""One data set as a file of its own, which any workspace can take."""

from pathlib import Path
from typing import Any

from pydantic import ValidationError

from life2_tui.base.errors import InputError, explain
from life2_tui.files.text import FileError, read_text
from life2_tui.workspace import documents
from life2_tui.workspace.kinds import KINDS, DataSet, Kind
from life2_tui.workspace.store import MAX_DOCUMENT_BYTES


def read_any_data_set(path: Path) -> tuple[Kind[Any], DataSet[Any]]:
    text = read_text(path, MAX_DOCUMENT_BYTES)
    try:
        fields = documents.from_text(text)
        for kind in KINDS:
            if kind.id == fields.get("kind"):
                return kind, kind.from_fields(fields)
    except (InputError, ValidationError) as error:
        raise FileError(path, explain(error)) from None
    raise FileError(path, "it holds no data set that this version knows")
