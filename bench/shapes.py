"""The links of the backbones: read from the Internet Topology Zoo, or made up to the same size."""
import math
import random
import xml.etree.ElementTree as ElementTree
from pathlib import Path

Link = tuple[str, str]
Point = tuple[float, float]

GRAPHML = "http://graphml.graphdrawing.org/xmlns"

# The nodes and distinct links of each Zoo file.
SIZES = {
    "Abilene": (11, 14),
    "Geant2012": (40, 61),
    "Uninett2011": (69, 96),
    "Cogentco": (197, 243),
    "Kdl": (754, 895),
}


def distinct_links(ends: list[Link]) -> list[Link]:
    return sorted({(min(a, b), max(a, b)) for a, b in ends if a != b})


def zoo_links(path: Path) -> list[Link]:
    edges = ElementTree.parse(path).getroot().iter(f"{{{GRAPHML}}}edge")
    return distinct_links([("n" + e.attrib["source"], "n" + e.attrib["target"]) for e in edges])


def spanning_tree(points: list[Point]) -> set[tuple[int, int]]:
    """The shortest tree that joins the points (Prim)."""
    nearest = {i: (math.dist(points[0], points[i]), 0) for i in range(1, len(points))}
    tree = set()
    while nearest:
        joined = min(nearest, key=nearest.__getitem__)
        parent = nearest.pop(joined)[1]
        tree.add((min(joined, parent), max(joined, parent)))
        for i in nearest:
            nearest[i] = min(nearest[i], (math.dist(points[joined], points[i]), joined))
    return tree


def invented_links(rng: random.Random, node_count: int, link_count: int) -> list[Link]:
    """Towns scattered on a map, joined by the shortest tree and by links between near towns."""
    points = [(2 * rng.random(), rng.random()) for _ in range(node_count)]
    links = spanning_tree(points)
    while len(links) < link_count:
        a = rng.randrange(node_count)
        by_distance = sorted(range(node_count), key=lambda b: math.dist(points[a], points[b]))
        b = rng.choice(by_distance[3:12])
        links.add((min(a, b), max(a, b)))
    return distinct_links([(f"n{a}", f"n{b}") for a, b in links])


def backbone_links(shape: str, zoo: Path | None, seed: str) -> list[Link]:
    if zoo:
        return zoo_links(zoo / f"{shape}.graphml")
    return invented_links(random.Random(f"{shape}/{seed}"), *SIZES[shape])
