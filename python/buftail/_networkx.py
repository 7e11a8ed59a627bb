"""A result's figures as attributes of a NetworkX graph."""
from collections import Counter
from collections.abc import Mapping
from typing import Any

from buftail._frames import Row, flatten
from buftail._text import text_of

# The names that GraphML output also gives. A graph's own `capacity` and `buffer` stay as they are.
PREFIXED = {"name", "capacity", "buffer", "load", "status", "floor", "critical", "cause", "weight"}


def _attributes(queue: Row, prefix: str) -> Row:
    return {prefix + ("queue_" if name in PREFIXED else "") + name: value
            for name, value in flatten(queue).items()
            if value is not None and not isinstance(value, list)}


def annotate(graph: Any, tree: Mapping[str, Any], node_list: list[Row], both_ways: bool) -> int:
    """Returns how many queues found their node or edge."""
    queues = tree["queues"]
    rank = {queue["name"]: place for place, queue in enumerate(queues)}
    by_id = {node["id"]: node["name"] for node in node_list}
    # A graph that was relabelled goes by names, some of which may be other nodes' ids.
    by_name = set(by_id.values())
    ids = {node: text_of(node) for node in graph}
    if sum(text in by_name for text in ids.values()) > sum(text in by_id for text in ids.values()):
        by_id = {}
    names = {node: by_id.get(text, text) for node, text in ids.items()}
    weakest = {node["name"]: node.get("weakest") for node in tree.get("nodes", [])}
    placed = set()

    def put(data: Row, candidates: list[Any]) -> None:
        found = sorted({name for name in candidates if name in rank}, key=rank.__getitem__)
        for name, prefix in zip(found, ("", "other_")):
            data.update(_attributes(queues[rank[name]], prefix))
        placed.update(found)

    for node, data in graph.nodes.items():
        put(data, [names[node], weakest.get(names[node])])
    parallels: Counter[str] = Counter()
    for tail, head, data in graph.edges(data=True):
        ways = [f"{names[tail]}>{names[head]}", f"{names[head]}>{names[tail]}"][:1 + both_ways]
        parallels.update(ways)
        numbers = [int(data.get("buftail_parallel") or parallels[way]) for way in ways]
        put(data, [way if number == 1 else f"{way}#{number}" for way, number in zip(ways, numbers)])
    return len(placed)
