"""The link sweep of a shortest-path model, against analyze once for each failure."""
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.harness import Bench, Run, Table, total

# Rounding in JSON, and nothing else.
TOLERANCE = 1e-9


def exponent(value: float | None) -> float:
    return math.inf if value is None else value


@dataclass
class Bounds:
    lower: float = math.inf
    upper: float = math.inf

    def include(self, queue: dict[str, Any]) -> None:
        self.upper = min(self.upper, exponent(queue["tail_exponent"]))
        self.lower = min(self.lower, self.upper, exponent(queue["kappa_lower"]))


def shortest_path_traffic(bench: Bench, name: str) -> Path:
    """The network's classes, with each route reduced to its ends."""
    rows = ["name,source,target,rate,beta,load"]
    for line in bench.files(name)[1].read_text().splitlines()[1:]:
        label, route, *numbers = line.split(",")
        nodes = route.split(">")
        rows.append(",".join([label, nodes[0], nodes[-1], *numbers]))
    path = bench.folder / f"{name}-shortest.csv"
    path.write_text("\n".join(rows) + "\n")
    return path


def analyze_without(bench: Bench, model: list[str | Path], link: str) -> Run:
    """Only the analysis is timed, and not the preparation of its file."""
    edited = bench.folder / "without-link.graphml"
    bench.buftail("whatif", *model, "--fail", link, "--effort", "1e-9", "--write-network", edited)
    return bench.buftail("analyze", edited, "--threads", "1")


def run(bench: Bench) -> None:
    table = Table("Network", "Failures", "Sweep CPU s", "analyze CPU s", "Speed-up", "Queues",
                  "Same worst", "Within bounds", "Different")
    for name in bench.chosen("geant"):
        model: list[str | Path] = [bench.files(name)[0], "--traffic",
                                   shortest_path_traffic(bench, name)]
        sweep = bench.buftail("failures", *model, "--threads", "1")
        found = sweep.json()
        runs = [analyze_without(bench, model, each["failed"]) for each in found["scenarios"]]
        worst = {queue["name"]: Bounds() for queue in found["queues"]}
        for analysis in runs:
            for queue in analysis.json()["queues"]:
                worst[queue["name"]].include(queue)
        same = within = 0
        for queue in found["queues"]:
            bounds, upper = worst[queue["name"]], exponent(queue["tail_exponent"])
            if math.isclose(upper, bounds.upper, rel_tol=TOLERANCE):
                same += 1
            elif exponent(queue["tail_exponent_lower"]) <= bounds.upper and bounds.lower <= upper:
                within += 1
        one_by_one = total(runs).cpu
        table.row(name, len(runs), f"{sweep.cpu:.2f}", f"{one_by_one:.1f}",
                  f"{one_by_one / sweep.cpu:.1f}", len(worst), same, within,
                  len(worst) - same - within)
