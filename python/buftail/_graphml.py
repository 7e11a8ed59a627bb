"""NetworkX and igraph graphs as GraphML. Their own writers refuse None, lists and NumPy's types,
and igraph's needs a file."""
import html
import numbers
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from buftail._text import text_of

Attributes = Mapping[Any, Any]

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_PLAIN = re.compile(r"[^\w .,:+-]")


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


def _escape(text: str) -> str:
    if not _NOT_PLAIN.search(text):
        return text
    return re.sub("[\t\n\r]", lambda space: f"&#{ord(space[0])};",
                  html.escape(_NOT_IN_XML.sub("\ufffd", text)))


def _plain_values(attributes: Attributes) -> Iterator[tuple[str, object]]:
    for name, value in attributes.items():
        if name == "pos" and not isinstance(value, str) and hasattr(value, "__iter__"):
            yield from ((axis, at) for axis, at in zip("xy", value) if axis not in attributes)
        elif isinstance(value, (list, tuple, set, frozenset)):
            items = list(map(text_of, value))
            separator = ">" if name == "route" else ","
            yield name, separator.join(items if isinstance(value, (list, tuple)) else sorted(items))
        elif not isinstance(value, Mapping):
            yield name, value


class _Keys:
    """Numbers each attribute as it first occurs, and notes whether it ever holds text."""

    def __init__(self) -> None:
        self.numbers: dict[tuple[str, str], int] = {}
        self.textual: set[int] = set()

    def data(self, domain: str, attributes: Attributes) -> str:
        elements = []
        for name, value in _plain_values(attributes):
            if text := text_of(value):
                number = self.numbers.setdefault((domain, text_of(name)), len(self.numbers))
                if isinstance(value, (str, bool)) or not isinstance(value, numbers.Real):
                    self.textual.add(number)
                elements.append(f'<data key="d{number}">{_escape(text)}</data>')
        return "".join(elements)

    def declarations(self) -> str:
        return "".join(f'<key id="d{number}" for="{domain}" attr.name="{_escape(name)}" '
                       f'attr.type="{"string" if number in self.textual else "double"}"/>'
                       for (domain, name), number in self.numbers.items())


def graphml_of(source: Any) -> bytes:
    """Each node and edge has a line of its own, so that an error's line names it."""
    graph = _from_networkx(source) if hasattr(source, "adj") else _from_igraph(source)
    keys = _Keys()
    direction = "directed" if graph.directed else "undirected"
    lines = [f'<graph edgedefault="{direction}">{keys.data("graph", graph.attributes)}']
    lines += (f'<node id="{_escape(node)}">{keys.data("node", data)}</node>'
              for node, data in graph.nodes)
    lines += (f'<edge source="{_escape(tail)}" target="{_escape(head)}">'
              f'{keys.data("edge", data)}</edge>' for tail, head, data in graph.edges)
    return "\n".join([f"<graphml>{keys.declarations()}", *lines, "</graph></graphml>"]).encode()


def element_at(content: bytes, line: int) -> str | None:
    """Such as "edge ('a', 'b')"."""
    lines = content.split(b"\n")
    tag = re.match("<(node|edge) [^>]*", lines[line - 1].decode()) if line <= len(lines) else None
    if not tag:
        return None
    ids = tuple(html.unescape(quoted) for quoted in re.findall('"([^"]*)"', tag[0]))
    return f"{tag[1]} {ids if len(ids) > 1 else ids[0]!r}"
