"""The link sweep of a shortest-path model, against analyze once for each failure."""
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.harness import Bench, Run, Table, total

# Rounding in JSON, and nothing else.
TOLERANCE = 1e-9

MIX = "name,share,rate,beta\nweb,0.5,0.1,0.2\nvideo,0.3,1,0.5\nbulk,0.2,2.5,0.9\n"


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


def measure(bench: Bench, table: Table, label: str, model: list[str | Path]) -> None:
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
    table.row(label, len(runs), f"{sweep.cpu:.2f}", f"{one_by_one:.1f}",
              f"{one_by_one / sweep.cpu:.1f}", same, within, len(worst) - same - within)


def run(bench: Bench) -> None:
    table = Table("Model", "Failures", "Sweep CPU s", "analyze CPU s", "Speed-up", "Same worst",
                  "Within bounds", "Different")
    for name in bench.chosen("geant"):
        graphml = bench.files(name)[0]
        mix = bench.folder / "mix.csv"
        mix.write_text(MIX)
        measure(bench, table, name, [graphml, "--traffic", shortest_path_traffic(bench, name)])
        measure(bench, table, f"{name} gravity", [graphml, "--gravity", "0.5", "--mix", mix])
