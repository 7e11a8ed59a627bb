"""The nine benchmark networks, each written as NAME.graphml and NAME.csv.

The traffic is made up. Routes are explicit, so results do not depend on routing rules. Rates are
plain numbers; read them as Gbit/s.
"""
import heapq
import random
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from bench.shapes import GRAPHML, Link, backbone_links

Route = tuple[str, ...]
Neighbours = dict[str, list[tuple[str, float]]]

PORTS = [10, 40, 100, 400, 800, 1600]


class Profile(NamedTuple):
    rate: float
    beta: float


class TrafficClass(NamedTuple):
    route: Route
    profile: Profile
    load: float


@dataclass
class Network:
    """A capacity of None does not queue."""
    nodes: dict[str, float | None]
    links: dict[Link, float | None]
    classes: list[TrafficClass]


def four_profiles(rng: random.Random) -> Profile:
    profiles = [Profile(0.1, 0.2), Profile(1, 0.5), Profile(2.5, 0.9), Profile(10, 1.4)]
    return rng.choices(profiles, weights=[8, 6, 3, 1])[0]


def all_different(rng: random.Random) -> Profile:
    return Profile(round(10 ** rng.uniform(-1, 1), 3), round(rng.uniform(0.2, 1.5), 3))


def thin_sessions(rng: random.Random) -> Profile:
    return rng.choice([Profile(0.005, 0.2), Profile(0.025, 0.45), Profile(0.1, 0.8)])


def shortest_routes(neighbours: Neighbours, source: str) -> Iterator[Route]:
    """The shortest route to every other node, nearest first."""
    reached = set()
    heap: list[tuple[float, Route]] = [(0.0, (source,))]
    while heap:
        length, route = heapq.heappop(heap)
        if route[-1] in reached:
            continue
        reached.add(route[-1])
        if len(route) > 1:
            yield route
        for node, weight in neighbours[route[-1]]:
            if node not in reached:
                heapq.heappush(heap, (length + weight, route + (node,)))


def gravity_demands(rng: random.Random, links: list[Link], share: float) -> dict[Route, float]:
    neighbours: Neighbours = defaultdict(list)
    for a, b in links:
        weight = rng.uniform(1, 2)
        neighbours[a].append((b, weight))
        neighbours[b].append((a, weight))
    mass = {node: rng.lognormvariate(0, 1) for node in sorted(neighbours)}
    return {route: mass[source] * mass[route[-1]] for source in mass
            for route in shortest_routes(neighbours, source) if rng.random() < share}


class Backbone(NamedTuple):
    """Gravity traffic between a share of the pairs, on the smallest ports that stay under 70 %."""
    shape: str
    share: float
    draw_profile: Callable[[random.Random], Profile]
    node_queues: bool = False

    def build(self, rng: random.Random, links: list[Link]) -> Network:
        demands = gravity_demands(rng, links, self.share)
        loads: dict[Sequence[str], float] = defaultdict(float)
        for route, load in demands.items():
            for queue in route if self.node_queues else zip(route, route[1:]):
                loads[queue] += load
        scale = 250 / max(loads.values())

        def port(*queues: str | Link) -> float:
            load = max(loads[queue] for queue in queues) * scale
            return next(capacity for capacity in PORTS if load < 0.7 * capacity)

        nodes = sorted({node for link in links for node in link})
        return Network(
            {node: port(node) if self.node_queues else None for node in nodes},
            {(a, b): None if self.node_queues else port((a, b), (b, a)) for a, b in links},
            [TrafficClass(route, self.draw_profile(rng), load * scale)
             for route, load in demands.items()])


def access(rng: random.Random) -> Network:
    """An oversubscribed three-tier tree: sessions must get past thin links and cross traffic."""
    links: dict[Link, float | None] = {("core", "peering"): 100}
    hosts = []
    for a in range(6):
        links[f"agg{a}", "core"] = 40
        for e in range(8):
            hosts.append((f"edge{a}.{e}", f"agg{a}"))
            links[hosts[-1]] = 10
    classes = []
    for edge, agg in hosts:
        classes += [TrafficClass((edge, agg, "core", "peering"), four_profiles(rng),
                                 rng.uniform(0.2, 0.8)) for _ in range(2)]
        for other, other_agg in rng.sample([host for host in hosts if host[0] != edge], 4):
            across = () if agg == other_agg else ("core", other_agg)
            classes.append(TrafficClass((edge, agg, *across, other), four_profiles(rng),
                                        rng.uniform(0.1, 0.6)))
    return Network({node: None for link in links for node in link}, links, classes)


def ring(rng: random.Random) -> Network:
    """Node queues on a one-way ring: every queue depends on every other."""
    names = [f"n{i}" for i in range(24)]
    lap = tuple(names + names)
    classes = [TrafficClass(lap[start:start + rng.randint(3, 10)], all_different(rng),
                            rng.uniform(0.5, 2))
               for start in range(len(names)) for _ in range(2)]
    loads = {node: sum(c.load for c in classes if node in c.route) for node in names}
    return Network({node: round(load / rng.uniform(0.4, 0.85), 2) for node, load in loads.items()},
                   {link: None for link in zip(names, lap[1:])}, classes)


RECIPES: dict[str, Backbone | Callable[[random.Random], Network]] = {
    "abilene": Backbone("Abilene", 1, four_profiles),
    "geant": Backbone("Geant2012", 1, four_profiles),
    "geant-thin": Backbone("Geant2012", 1, thin_sessions),
    "geant-distinct": Backbone("Geant2012", 0.3, all_different),
    "uninett-nodes": Backbone("Uninett2011", 0.1, all_different, node_queues=True),
    "access": access,
    "ring": ring,
    "cogent": Backbone("Cogentco", 1, four_profiles),
    "kdl": Backbone("Kdl", 0.7, four_profiles),
}


def generate(name: str, zoo: Path | None, seed: str) -> Network:
    recipe, rng = RECIPES[name], random.Random(f"{name}/{seed}")
    if isinstance(recipe, Backbone):
        return recipe.build(rng, backbone_links(recipe.shape, zoo, seed))
    return recipe(rng)


def write(network: Network, graphml: Path, csv: Path) -> None:
    def data(capacity: float | None) -> str:
        return "" if capacity is None else f'<data key="c">{capacity}</data>'

    with open(graphml, "w") as out:
        out.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="{GRAPHML}">\n'
                  '<key id="c" for="all" attr.name="capacity" attr.type="double"/>\n'
                  '<graph edgedefault="undirected">\n')
        out.writelines(f'<node id="{node}">{data(capacity)}</node>\n'
                       for node, capacity in network.nodes.items())
        out.writelines(f'<edge source="{a}" target="{b}">{data(capacity)}</edge>\n'
                       for (a, b), capacity in network.links.items())
        out.write("</graph>\n</graphml>\n")
    with open(csv, "w") as out:
        out.write("name,route,rate,beta,load\n")
        out.writelines(f"c{i},{'>'.join(route)},{rate},{beta},{load:.6g}\n"
                       for i, (route, (rate, beta), load) in enumerate(network.classes))
