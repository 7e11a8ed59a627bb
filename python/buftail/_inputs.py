"""Whatever stands for a file: a path, a graph, a table, bytes or an open file."""
import os
import sys
from typing import Any, Literal, NamedTuple

from buftail import _csv, _node_link
from buftail._errors import UsageError

Path = str | os.PathLike[str]


class Input(NamedTuple):
    name: bytes  # a path, or such as b"<traffic>"
    content: bytes | None = None  # None for a path
    kind: Literal["file", "graph", "table"] = "file"
    prefix: bytes = b""  # of the option's value, such as b"A>B="

    def place(self, line: int) -> str | None:
        """A line of the text made from a graph or a table, in that object's own terms."""
        if self.content is None or self.kind == "file":
            return None
        if self.kind == "graph":
            return _node_link.element_at(self.content, line)
        row = _csv.row_at(self.content, line)
        return None if row is None else "headings" if row < 0 else f"row {row}"


def path_of(label: str, path: object) -> bytes:
    if not isinstance(path, (str, os.PathLike)):
        raise UsageError(f"{label} takes a path, not {type(path).__name__}")
    encoded: bytes = os.fsencode(os.path.expanduser(path))
    if not encoded or b"\0" in encoded:
        raise UsageError(f"{label}={path!r} is not a path")
    return encoded


def input_of(label: str, value: Any) -> Input:
    """Objects are copied, so that later changes to them do not reach the model."""
    name = f"<{label}>".encode()
    if isinstance(value, str) and value == "-":
        value = sys.stdin.buffer
    if isinstance(value, (str, os.PathLike)):
        return Input(path_of(label, value))
    if _csv.is_time_series(value):
        value = value.to_frame("rate" if value.name is None else value.name)
    if _csv.is_frame(value):
        return Input(name, _csv.csv_of_frame(value), "table")
    if _csv.is_series(value):
        return Input(name, _csv.csv_of_series(value), "table")
    if hasattr(type(value), "_as_input"):
        return Input(name, value._as_input(label))
    if _csv.is_records(value):
        return Input(name, _csv.csv_of_records(value), "table")
    if _node_link.is_graph(value):
        return Input(name, _node_link.json_of(value), "graph")
    content = value.read() if hasattr(value, "read") else value
    if isinstance(content, str):
        return Input(name, content.removeprefix("\ufeff").encode("utf-8-sig", "replace"))
    if isinstance(content, (bytes, bytearray, memoryview)):
        return Input(name, bytes(content))
    raise UsageError(f"{label} takes a path, a NetworkX or igraph graph, a DataFrame, a list of "
                     f"dicts, bytes or an open file, not {type(value).__name__}")
