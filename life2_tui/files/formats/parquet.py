"""Apache Parquet, through pyarrow, which is an extra."""

from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from life2_tui.files import archives
from life2_tui.files.formats import binary
from life2_tui.files.formats.columns import SAMPLE_ROWS, ColumnFile, StoredColumn
from life2_tui.files.libraries import library_errors
from life2_tui.files.options import ReadOptions
from life2_tui.files.table.headings import name_and_unit
from life2_tui.files.text import opened


def _kind(arrow_type: Any) -> str:
    """That of the numpy type which an Arrow type is read as."""
    from pyarrow import types

    arrow_type = arrow_type.value_type if types.is_dictionary(arrow_type) else arrow_type
    kinds = {
        "f": (types.is_integer, types.is_floating, types.is_decimal, types.is_boolean),
        "M": (types.is_timestamp, types.is_date),
        "m": (types.is_duration,),
        "O": (types.is_string, types.is_large_string, types.is_time),
    }
    for kind, tests in kinds.items():
        if any(test(arrow_type) for test in tests):
            return kind
    return "V"


def _array(values: Any) -> NDArray[Any]:
    """A null becomes NaN, NaT or None."""
    import pyarrow as pa

    if pa.types.is_dictionary(values.type):
        values = values.cast(values.type.value_type)
    if pa.types.is_decimal(values.type) or pa.types.is_boolean(values.type):
        values = values.cast(pa.float64())
    elif pa.types.is_time(values.type):
        values = values.cast(pa.string())
    array: NDArray[Any] = values.to_numpy(zero_copy_only=False)
    return array


def _with_index(columns: list[StoredColumn], schema: Any, rows: int) -> list[StoredColumn]:
    """pandas stores an even index as a range among its notes, and a nameless one under a code."""
    for index in (schema.pandas_metadata or {}).get("index_columns", ()):
        if isinstance(index, dict) and (index["name"] or index["step"] != 1):
            values = index["start"] + index["step"] * np.arange(rows)
            name, unit = name_and_unit(str(index["name"] or "index"))
            columns = [StoredColumn.of(values, name, unit), *columns]
        elif index == "__index_level_0__":
            nameless = columns.pop(schema.names.index(index))
            columns = [replace(nameless, name="index"), *columns]
    return columns


class ParquetFile(ColumnFile):
    format = "Parquet"

    def __init__(self, path: Path, *, options: ReadOptions) -> None:
        with library_errors(path, "Parquet file"), opened(path) as stream:
            from pyarrow import parquet

            file = parquet.ParquetFile(stream)
            schema, about = file.schema_arrow, file.metadata
            groups = [about.row_group(index) for index in range(about.num_row_groups)]
            binary.require_few_samples(path, max(about.num_rows, sum(g.num_rows for g in groups)))
            for column in range(about.num_columns):
                size = sum(group.column(column).total_uncompressed_size for group in groups)
                archives.require_within_limit(path, size)

        @cache
        def first_rows() -> Any:
            with opened(path) as stream:
                batches = parquet.ParquetFile(stream).iter_batches(SAMPLE_ROWS)
                return next(batches, schema.empty_table())

        def load(index: int, rows: int | None) -> NDArray[Any]:
            if rows is not None:
                return _array(first_rows().column(index))
            with opened(path) as stream:
                return _array(parquet.ParquetFile(stream).read([schema.names[index]]).column(0))

        columns = [
            StoredColumn(
                *name_and_unit(field.name),
                about.num_rows,
                _kind(field.type),
                partial(load, index),
                zoned=bool(getattr(field.type, "tz", None)),
            )
            for index, field in enumerate(schema)
        ]
        with library_errors(path, "Parquet file"):
            columns = _with_index(columns, schema, about.num_rows)
        super().__init__(path, columns, options)
