"""`risk` against `simulate` on random small networks, with elastic sessions and priorities."""
import math
import random
from dataclasses import dataclass, field
from typing import Any, Iterator

from validation.models import Model, Simulator

HEADINGS = ["Traffic", "Figure", "Count", "Ratio: least", "Median", "Most", "Close", "In range"]
HEADER = "name,route,rate,load,beta,duration,transport,priority"
FIRST_SEED, NETWORKS, LEAST_SHARE = 5000, 24, 1e-3

# The transports and priorities that classes take in turn.
KINDS = {"TCP": [("tcp", "")],
         "TCP and UDP": [("tcp", ""), ("udp", ""), ("tcp", "")],
         "TCP in two levels": [("tcp", ""), ("tcp", "1")],
         "UDP in two levels": [("udp", ""), ("udp", "1")]}


def random_network(seed: int, kind: str) -> Model:
    """Up to four links at 35 to 75 % load, and up to six classes of three rates."""
    draw = random.Random(seed)
    links = "abcd"[:draw.randint(1, 4)]
    loads = dict.fromkeys(links, 0.0)
    rows = []
    for number in range(draw.randint(max(2, len(links)), 6)):
        route = draw.sample(links, draw.randint(1, min(3, len(links))))
        load = round(draw.uniform(2, 6), 1)
        for link in route:
            loads[link] += load
        transport, priority = KINDS[kind][number % len(KINDS[kind])]
        rows.append(f"c{number},{'>'.join(route)},{draw.randint(1, 3)},{load},"
                    f"{draw.choice([1.5, 2.5, 'inf'])},1,{transport},{priority}")
    capacities = {link: int(max(load, 2) / draw.uniform(0.35, 0.75)) + 0.5
                  for link, load in loads.items()}
    return Model("sharing", "", capacities, rows, 4e4 if kind == "TCP" else 4e3, HEADER)


@dataclass
class Agreement:
    tolerance: float
    ratios: list[float] = field(default_factory=list)
    in_range: int = 0

    def add(self, key: str, found: Any, simulated: Any) -> None:
        self.ratios.append(found[key] / simulated[key] if simulated[key] else math.inf)
        self.in_range += found["low"] <= simulated["high"] and simulated["low"] <= found["high"]

    def cells(self) -> list[str]:
        ratios = sorted(self.ratios)
        close = sum(abs(ratio - 1) <= self.tolerance for ratio in ratios)
        return [str(len(ratios)), *(f"{ratios[i]:.3f}" for i in (0, len(ratios) // 2, -1)),
                str(close), str(self.in_range)]


def paired(found: list[Any], simulated: list[Any], key: str) -> Iterator[tuple[Any, Any]]:
    by_key = {one[key]: one for one in simulated}
    return ((one, by_key[one[key]]) for one in found if one[key] in by_key)


def compare(simulator: Simulator, model: Model, figures: dict[str, Agreement]) -> None:
    found = simulator.result("risk", model, "--buffer", "0.1s", "--windows", "none",
                             "--precision", "0.1", "--min-probability", "1e-5")
    simulated = simulator.result("simulate", model, "--buffer", "0.1s", "--time", str(model.time))
    for queues in paired(found["queues"], simulated["queues"], "name"):
        levels = [queue.get("priorities", [{**queue, "priority": None}]) for queue in queues]
        for level, truth in paired(levels[0], levels[1], "priority"):
            if max(one["overflow"]["probability"] for one in (level, truth)) < LEAST_SHARE:
                continue
            figures["Overflow"].add("probability", level["overflow"], truth["overflow"])
            if "classes" not in simulated:
                figures["Loss"].add("rate", level["loss"], truth["loss"])
    for one, truth in paired(found["classes"], simulated.get("classes", []), "name"):
        figures["Throughput"].add("rate", one["throughput"], truth["throughput"])


def table_rows(simulator: Simulator) -> list[list[str]]:
    rows = []
    for kind in KINDS:
        count = NETWORKS if kind == "TCP" else NETWORKS // 3
        print(f"  simulate {kind}, {count} times", flush=True)
        figures = {"Overflow": Agreement(0.25), "Loss": Agreement(0.25),
                   "Throughput": Agreement(0.03)}
        for seed in range(FIRST_SEED, FIRST_SEED + count):
            compare(simulator, random_network(seed, kind), figures)
        rows += [[kind, name, *figure.cells()] for name, figure in figures.items() if figure.ratios]
    return rows
