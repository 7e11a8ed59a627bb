"""What a command returns."""
import copy
import html
import json
import os
import threading
from collections.abc import Mapping
from typing import Any

from buftail import _frames, _native, _networkx, _plots
from buftail._call import call
from buftail._errors import Error, UsageError, optional_module
from buftail._inputs import Input, Path, path_of
from buftail._model import Model
from buftail._outputs import replace_file, spare_inputs
from buftail._settings import Settings, settings_of
from buftail._tables import COMMANDS

# A result keeps these when it is pickled. The others need the library's own data.
PORTABLE_FORMATS = ("table", "json", "csv")

# Laying out a map holds the library's lock on igraph, and needs the interpreter's to notice Ctrl-C.
# A fork takes them in the other order, so it first waits here, where it holds neither.
_WRITING_HTML = threading.RLock()
os.register_at_fork(before=_WRITING_HTML.acquire, after_in_parent=_WRITING_HTML.release,
                    after_in_child=_WRITING_HTML.release)


class Result:
    """The outcome of a command. `print(result)` shows its report, and so does a notebook.

    Each field of the JSON is an attribute. A list of objects, such as `result.queues`, is a pandas
    DataFrame, and `result["queues"]` is the plain list. An infinite number is `inf` in both.
    """

    __module__ = "buftail"

    def __init__(self, command: str, handle: object, settings: Settings, model: Model | None,
                 input_paths: list[bytes]) -> None:
        self._command = command
        self._handle = handle  # None once pickled
        self._settings = settings
        self._model = model
        self._input_paths = input_paths
        self._lock = threading.Lock()
        self._tree_is_built = False
        self._fields: dict[str, Any] | None = None
        self._texts: dict[str, bytes] = {}
        self._passes = _native.passes(handle)

    @property
    def passes(self) -> bool:
        """False if a gate such as `min_exponent=` was set and is not met."""
        return self._passes

    @property
    def formats(self) -> list[str]:
        """What `save` and `to_text` can write."""
        if self._handle is None:
            return list(self._texts)
        command = COMMANDS[self._command]
        return list(dict.fromkeys([*command.formats.split("|"),
                                   *(side.format for side in command.side_outputs.values())]))

    def to_dict(self) -> dict[str, Any]:
        """The JSON that the program writes, in which infinity is None."""
        if self._handle is None:
            return dict(json.loads(self._texts["json"]))
        return self._tree(keep_infinity=False)

    def to_frame(self, field: str = "queues", nested: str | None = None) -> Any:
        """A list as a DataFrame. An object's fields become columns such as `overflow_low`.

        With `nested`, there is a row for each entry of that list within the items:
        `to_frame("queues", "tail")` has one for each queue and level.
        """
        items = self[field]
        if not isinstance(items, list):
            raise UsageError(f"'{field}' is not a list in the result of {self._command}")
        if field in ("boundary", "stability") and self._command == "region":
            items = [dict(zip((axis["class"] for axis in self["axes"]), row)) for row in items]
        items = [item if isinstance(item, dict) else {field: item} for item in items]
        return _frames.frame_of(_frames.nested_rows(items, nested) if nested else items)

    def to_text(self, format: str = "table", **options: object) -> str:
        """The result in one of its `formats`. The keywords are output options, such as `all`."""
        return self._write(format, None, options).decode(errors="replace")

    def save(self, path: Path, format: str | None = None, **options: object) -> None:
        """Replaces the file in one step. Without a format, the file's extension decides."""
        target = path_of("save()", path)
        spare_inputs(target, self._input_paths)
        self._write(format or _native.format_of_path(target), Input(target), options)

    def plot(self, ax: Any = None, *, most: int | None = None) -> Any:
        """Draws the result's curves, or else its ranking, and returns the matplotlib Axes.

        `most` limits the number of queues, classes or scenarios.
        """
        return _plots.plot(self._all_fields(), ax, most)

    def to_networkx(self, graph: Any = None) -> Any:
        """A copy of `graph`, or else of the model's topology, with each queue's figures on its node
        or edge.

        Of the two queues of an undirected edge, the one that the result lists first has the plain
        names, and the other the prefix `other_`.
        """
        if self._model is None or not isinstance(self._all_fields().get("queues"), list):
            raise UsageError(f"this result of {self._command} has no queues of a network to put on "
                             "a graph" + (", since it was pickled" if self._handle is None else ""))
        handle = call(_native.run, {}, subject=self._model._handle, name="info", quiet=True)
        info = Result("info", handle, {"no-class-nodes": [None]}, None, [])
        if graph is None:
            graph = optional_module("networkx", "to_networkx()").parse_graphml(
                info.to_text("graphml"))
        elif hasattr(graph, "adj"):
            graph = graph.copy()
        else:
            raise UsageError(f"to_networkx() takes a NetworkX graph, not {type(graph).__name__}")
        both_ways = not graph.is_directed() or bool(self._settings.get("undirected"))
        placed = _networkx.annotate(graph, self._all_fields(), info["node_list"], both_ways)
        if self["queues"] and not placed:
            raise Error(f"the graph has none of the queues, such as '{self['queues'][0]['name']}'; "
                        "its nodes must be the model's ids or names")
        return graph

    def __getitem__(self, field: str) -> Any:
        return copy.deepcopy(self._all_fields()[field])

    def __contains__(self, field: str) -> bool:
        return field in self._all_fields()

    def __getattr__(self, field: str) -> Any:
        if field.startswith("_"):
            raise AttributeError(field)
        fields = self._all_fields()
        if field not in fields:
            raise AttributeError(f"the result of {self._command} has no field '{field}', but has "
                                 + ", ".join(fields))
        value = fields[field]
        is_table = isinstance(value, list) and all(isinstance(row, (dict, list)) for row in value)
        self.__dict__[field] = self.to_frame(field) if is_table else self[field]
        return self.__dict__[field]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._all_fields()})

    def __repr__(self) -> str:
        return self.to_text().rstrip("\n")

    def _repr_html_(self) -> str:
        """The page runs in a sandbox, apart from the notebook's own scripts and styles."""
        if "html" not in self.formats:
            return f"<pre>{html.escape(self.to_text())}</pre>"
        return (f'<iframe srcdoc="{html.escape(self.to_text("html"))}" title="buftail report" '
                'sandbox="allow-scripts allow-downloads" '
                'style="width: 100%; height: 720px; border: 0"></iframe>')

    def __getstate__(self) -> dict[str, Any]:
        return {"_command": self._command, "_passes": self._passes, "_fields": self._all_fields(),
                "_input_paths": self._input_paths, "_handle": None, "_model": None,
                "_texts": {format: self._write(format, None, {}) for format in PORTABLE_FORMATS}}

    def _as_input(self, label: str) -> bytes:
        """The model as the command leaves it, or the table of classes that `fit` makes."""
        format = "csv" if self._command == "fit" else "graphml"
        if format not in self.formats:
            raise UsageError(f"{label}: this result of {self._command} holds no network"
                             + (", since it was pickled" if self._handle is None else ""))
        return self._write(format, None, {})

    def _tree(self, keep_infinity: bool) -> dict[str, Any]:
        with self._lock:
            if not self._tree_is_built:
                call(_native.build_tree, {}, subject=self._handle)
                self._tree_is_built = True
        return _native.tree(self._handle, keep_infinity)

    def _all_fields(self) -> dict[str, Any]:
        if self._fields is None:
            self._fields = self._tree(keep_infinity=True)
        return self._fields

    def _write(self, format: str, file: Input | None, options: Mapping[str, object]) -> bytes:
        command = COMMANDS[self._command]
        given = settings_of(command, options)
        for word in options:
            if command.options[word].group != "Output":
                raise UsageError(f"{word}= is a keyword of {command.name}(), and not of the output")
        if self._handle is None:
            return self._write_kept(format, file, bool(given))
        with _WRITING_HTML if format == "html" else threading.RLock():
            text: bytes = call(_native.write, self._settings | given, subject=self._handle,
                               name=format, file=file, progress=False)
        return text

    def _write_kept(self, format: str, file: Input | None, has_options: bool) -> bytes:
        if format not in self._texts or has_options:
            raise UsageError(f"a pickled result keeps only {', '.join(self._texts)}, as they were; "
                             "write anything else before pickling")
        if file:
            replace_file(file.name, self._texts[format])
        return self._texts[format]
