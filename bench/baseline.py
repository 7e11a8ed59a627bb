"""What a planner would script instead of buftail: baseline.py NETWORK.graphml TRAFFIC.csv

One HiGHS integer programme for each queue, over the distinct (rate, beta) pairs that cross it. It
ignores upstream throttling, so it yields only a lower bound. Prints "QUEUE BOUND" lines.
"""
import csv
import sys
from collections import defaultdict

import networkx
from scipy.optimize import LinearConstraint, milp


def read_capacities(path: str) -> dict[str, float]:
    graph = networkx.read_graphml(path).to_directed()
    capacities = {node: c for node, c in graph.nodes(data="capacity") if c}
    return capacities | {f"{a}>{b}": c for a, b, c in graph.edges(data="capacity") if c}


def cheapest_cover(profiles: set[tuple[float, float]], headroom: float) -> float:
    rates, betas = zip(*profiles)
    solution = milp(betas, constraints=LinearConstraint([rates], lb=headroom + 1e-5),
                    integrality=[1] * len(rates), options={"mip_rel_gap": 0})
    return float(solution.fun)


def main(network_path: str, traffic_path: str) -> None:
    capacities = read_capacities(network_path)
    loads: dict[str, float] = defaultdict(float)
    profiles = defaultdict(set)
    with open(traffic_path) as traffic:
        for row in csv.DictReader(traffic):
            route, load = row["route"].split(">"), float(row["load"])
            profile = float(row["rate"]), float(row["beta"])
            for queue in route + [f"{a}>{b}" for a, b in zip(route, route[1:])]:
                if queue in capacities:
                    loads[queue] += load
                    profiles[queue].add(profile)
    for queue, pairs in profiles.items():
        print(queue, cheapest_cover(pairs, capacities[queue] - loads[queue]))


if __name__ == "__main__":
    main(*sys.argv[1:])
