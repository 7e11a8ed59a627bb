"""How well demands from counters predict the busiest load after each link failure.

    python3 validation/demands.py PROGRAM LINKS.csv MATRICES.csv.gz [SEED]

LINKS has source,target,capacity,weight, and MATRICES is a wide table for --series. The counters are
made from those matrices with 0.5 % noise, by routing that shares no code with buftail's.
"""
import csv
import gzip
import heapq
import io
import subprocess
import sys

import numpy as np

NOISE = 0.005
Arc = tuple[str, str]


def path(weights: dict[Arc, float], source: str, target: str) -> list[Arc]:
    """The shortest path, which must be the only one; empty if there is none."""
    heap: list[tuple[float, str, list[Arc]]] = [(0.0, source, [])]
    settled = set()
    while heap:
        distance, node, arcs = heapq.heappop(heap)
        if node == target:
            return arcs
        if node not in settled:
            settled.add(node)
            for arc in (arc for arc in weights if arc[0] == node):
                heapq.heappush(heap, (distance + weights[arc], arc[1], arcs + [arc]))
    return []


def routing(weights: dict[Arc, float], pairs: list[list[str]]) -> list[list[bool]]:
    paths = [path(weights, *pair) for pair in pairs]
    return [[arc in arcs for arc in weights] for arcs in paths]


def main(program: str, links: str, matrices: str, seed: str = "1") -> None:
    with open(links) as file:
        weights = {arc: float(row["weight"]) for row in csv.DictReader(file)
                   for arc in [(row["source"], row["target"]), (row["target"], row["source"])]}
    with gzip.open(matrices, "rt") as file:
        header, *rows = csv.reader(file)
    pairs = [name.split(">") for name in header[1:]]
    true = np.array([row[1:] for row in rows], dtype=float)
    nodes = sorted({pair[0] for pair in pairs})
    names = [*map(">".join, weights), *(f"{node}:{way}" for way in ("in", "out") for node in nodes)]
    totals = [[pair[end] == node for end in (0, 1) for node in nodes] for pair in pairs]
    read = true @ np.hstack([routing(weights, pairs), totals])
    read *= np.random.default_rng(int(seed)).normal(1, NOISE, read.shape)
    print("| Counters | Error of single demands | Of the load: 90th percentile | Worst |")
    for title, count in ("Links and nodes' totals", len(names)), ("Links alone", len(weights)):
        lines = [["time", *names[:count]]]
        lines += [[row[0], *map(str, rates[:count])] for row, rates in zip(rows, read)]
        output = subprocess.run([program, "demands", links, "--counters", "-", "--format", "csv"],
                                input="\n".join(map(",".join, lines)), stdout=subprocess.PIPE,
                                text=True, check=True).stdout
        found = np.array([[row[name] for name in header[1:]]
                          for row in csv.DictReader(io.StringIO(output))], dtype=float)
        errors = []
        for failed in list(weights)[::2]:
            routes = routing({a: w for a, w in weights.items() if set(a) != set(failed)}, pairs)
            errors.append(abs((found @ routes).max(axis=1) / (true @ routes).max(axis=1) - 1))
        print(f"| {title} | {abs(found - true).sum() / true.sum():.0%} | "
              f"{np.quantile(errors, 0.9):.1%} | {np.max(errors):.0%} |")


if __name__ == "__main__":
    main(*sys.argv[1:])
