"""NetworkX and igraph graphs as node-link JSON, whatever their nodes and attributes are."""
import json
import numbers
from collections.abc import Mapping
from typing import Any, NamedTuple

from buftail._text import route_text, seconds_of, text_of

Attributes = Mapping[Any, Any]

NOT_ATTRIBUTES = {"node_default", "edge_default", "_nx_name", "_nx_multiedge_key"}
MOST_NESTING = 3  # the library reads no deeper, and an attribute may hold itself


class Graph(NamedTuple):
    directed: bool
    attributes: Attributes
    nodes: list[tuple[str, Attributes]]
    edges: list[tuple[str, str, Attributes]]


def is_graph(value: object) -> bool:
    return hasattr(value, "is_directed") and (hasattr(value, "adj") or hasattr(value, "vs"))


def _from_networkx(graph: Any) -> Graph:
    """NetworkX keeps the defaults of a GraphML file apart from the nodes and edges."""
    node_default, edge_default = (graph.graph.get(f"{kind}_default", {})
                                  for kind in ("node", "edge"))
    return Graph(graph.is_directed(), graph.graph,
                 [(text_of(node), {**node_default, **data}) for node, data in graph.nodes.items()],
                 [(text_of(tail), text_of(head), {**edge_default, **data})
                  for tail, head, data in graph.edges(data=True)])


def _igraph_ids(graph: Any) -> list[str]:
    for name in ("_nx_name", "id", "name"):
        ids = list(map(text_of, graph.vs[name])) if name in graph.vs.attributes() else []
        if ids and all(ids) and len(set(ids)) == len(ids):
            return ids
    return list(map(str, range(graph.vcount())))


def _from_igraph(graph: Any) -> Graph:
    ids = _igraph_ids(graph)
    return Graph(graph.is_directed(), {name: graph[name] for name in graph.attributes()},
                 [(ids[vertex.index], vertex.attributes()) for vertex in graph.vs],
                 [(ids[edge.source], ids[edge.target], edge.attributes()) for edge in graph.es])


def _plain(value: Any, depth: int) -> object:
    if isinstance(value, (str, bool)):
        return value
    if seconds_of(value) is not None:
        return text_of(value)
    if isinstance(value, numbers.Integral) and abs(int(value)) < 2 ** 63:
        return int(value)
    if isinstance(value, numbers.Real):
        return float(value) if value == value else None
    if depth > MOST_NESTING:
        return None
    if isinstance(value, Mapping):
        return {text_of(key): _plain(item, depth + 1) for key, item in value.items()}
    if isinstance(value, (set, frozenset)):
        return sorted(map(text_of, value))
    if isinstance(value, (list, tuple)) or getattr(value, "ndim", 0) == 1:
        return [_plain(item, depth + 1) for item in value]
    return text_of(value)


def _line(attributes: Attributes, **ends: str) -> str:
    fields = {text_of(name): route_text(value) if name == "route" else _plain(value, 1)
              for name, value in attributes.items() if name not in NOT_ATTRIBUTES}
    return json.dumps(fields | ends, ensure_ascii=False)


def json_of(source: Any) -> bytes:
    """Each node and edge has a line of its own, so that an error's line names it."""
    graph = _from_networkx(source) if hasattr(source, "adj") else _from_igraph(source)
    nodes = ",\n".join(_line(data, id=node) for node, data in graph.nodes)
    links = ",\n".join(_line(data, source=tail, target=head) for tail, head, data in graph.edges)
    return (f'{{"directed": {json.dumps(graph.directed)}, "graph": {_line(graph.attributes)}, '
            f'"nodes": [\n{nodes}\n], "links": [\n{links}\n]}}').encode("utf-8", "replace")


def element_at(content: bytes, line: int) -> str | None:
    """Such as "edge ('a', 'b')"."""
    lines = content.split(b"\n")
    if not 1 < line <= len(lines) or not lines[line - 1].startswith(b"{"):
        return None
    item = json.loads(lines[line - 1].rstrip(b","))
    if line > lines.index(b'], "links": ['):
        return f"edge {(item['source'], item['target'])!r}"
    return f"node {item['id']!r}"
