"""DataFrames and lists of dicts as CSV."""
import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from buftail._text import route_text, text_of

Column = tuple[object, Iterable[object]]


def is_frame(value: object) -> bool:
    return hasattr(value, "iloc") and hasattr(value, "columns")


def is_records(value: object) -> bool:
    return isinstance(value, (list, tuple)) and all(isinstance(row, Mapping) for row in value)


def _write(columns: Sequence[Column]) -> bytes:
    """Quotes keep a name from passing for a comment, and the byte-order mark fixes the encoding."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerow(text_of(heading) for heading, _ in columns)
    writer.writerows(zip(*(map(route_text, cells) for _, cells in columns)))
    return text.getvalue().encode("utf-8-sig", "replace")


def _index_columns(frame: Any) -> list[Column]:
    """The index counts if it labels the rows of a matrix or has a name, but not as row numbers."""
    index = frame.index
    is_matrix = (frame.columns.dtype.kind in "iu" or frame.columns.name is not None
                 or frame.columns.isin(index).any())
    has_label_column = (index.name is None and index.dtype.kind in "iu"
                        and any(isinstance(name, str) for name in frame.columns[:1]))
    if index.nlevels == 1 and is_matrix and not has_label_column:
        return [(None, index.tolist())]
    return [(name, index.get_level_values(level).tolist())
            for level, name in enumerate(index.names)
            if name not in frame.columns and (name is not None or index.dtype.kind not in "iu")]


def _has_time_index(table: Any) -> bool:
    return hasattr(table.index, "to_timestamp") or table.index.dtype.kind == "M"


def is_time_series(value: object) -> bool:
    return hasattr(value, "to_frame") and hasattr(value, "iloc") and _has_time_index(value)


def _csv_over_time(frame: Any) -> bytes:
    """A column that a tuple names is a pair or a link."""
    index = frame.index.to_timestamp() if hasattr(frame.index, "to_timestamp") else frame.index
    return _write([("time", index.tolist())]
                  + [(route_text(list(name)) if isinstance(name, tuple) else name, cells.tolist())
                     for name, cells in frame.items()])


def csv_of_frame(frame: Any) -> bytes:
    if _has_time_index(frame) and not any(str(name).lower() == "time" for name in frame.columns):
        return _csv_over_time(frame)
    return _write(_index_columns(frame) + [(name, cells.tolist()) for name, cells in frame.items()])


def is_series(value: object) -> bool:
    return hasattr(value, "iloc") and hasattr(value, "to_frame") and not is_frame(value)


def csv_of_series(series: Any) -> bytes:
    """Loads by source and target, as groupby() and stack() give them, or by route."""
    usual = ["route"] if series.index.nlevels == 1 else ["source", "target"]
    headings = [usual[level] if name is None and level < len(usual) else name
                for level, name in enumerate(series.index.names)]
    return _write([*((heading, series.index.get_level_values(level).tolist())
                     for level, heading in enumerate(headings)),
                   (series.name if isinstance(series.name, str) else "load", series.tolist())])


def csv_of_records(rows: Sequence[Mapping[str, object]]) -> bytes:
    names = dict.fromkeys(name for row in rows for name in row)
    return _write([(name, [row.get(name) for row in rows]) for name in names])


def row_at(content: bytes, line: int) -> int | None:
    """The position of the row that a line belongs to. A cell may hold line breaks."""
    reader = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    try:
        return next((row for row, _ in enumerate(reader, -1) if reader.line_num >= line), None)
    except csv.Error:
        return None
