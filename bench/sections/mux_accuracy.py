"""One queue: simulation divided by formula, with its 95 % interval."""
import json
from typing import Any

from bench.harness import Bench, Table, timed
from bench.sections.mux import CASES, case_arguments

# A label, the reference case, what differs from it, and the time to simulate.
TRIALS: list[tuple[str, str, dict[str, float], float]] = [
    ("One source", "single-source", {"buffer": 30}, 2e7),
    ("2 of 10 sources", "jm-example-1-corrected", {"buffer": 400}, 2e8),
    ("3 of 3 sources", "three-flows-all-needed", {"buffer": 4}, 1e7),
    ("2 of 5, drift 0.2", "homogeneous-two-long", {"buffer": 10}, 1e7),
    ("2 of 5, drift 0.02", "homogeneous-two-long", {"buffer": 10, "capacity": 2.58}, 1e7),
    ("45 of 1000 sources", "homogeneous-1000-sources", {"buffer": 7}, 2e5),
    ("Three classes", "three-classes-knapsack", {}, 5e6),
    ("Light background", "light-background", {"buffer": 30}, 5e6),
    ("Pareto bursts", "pareto-bursts", {"buffer": 30}, 1e7),
    ("One session", "sessions-one-long", {"buffer": 30}, 2e7),
    ("Two sessions", "sessions-two-long", {}, 2e7),
    ("Light, one class", "ams-ten-sources", {}, 2e6),
    ("Light, three classes", "light-mixed", {"buffer": 5}, 1e6),
    ("Reduced peak", "reduced-peak-ams", {"buffer": 4}, 4e6),
    ("Regulated, 100", "regulated-100-sources", {}, 2e6),
    ("Regulated, 30 + 40", "regulated-two-classes", {}, 2e6),
]
TAILS = ["tail_all_sets", "tail_probability", "many_sources"]


def ratio(simulated: dict[str, Any], formula: float | None) -> str:
    if not formula:
        return "-"
    low, high = (float(f"{end / formula:.2g}") for end in simulated["interval"])
    return f"{simulated['value'] / formula:.3g} ({low:g} to {high:g})"


def run(bench: Bench) -> None:
    cases = {case["name"]: case for case in json.loads(CASES.read_text())}
    table = Table("Queue".ljust(20), "Buffer", "Tail".rjust(22), "Loss rate".rjust(22), "Cautions")
    for label, name, changes, time in TRIALS:
        case = {**cases[name], **changes}
        found = timed(bench.program, *case_arguments(case, bench.folder), "--check",
                      "--time", str(time), "--seed", bench.seed).json()
        tail = next(found[field] for field in TAILS if field in found)
        simulated = found["simulated"]
        table.row(label, case["buffer"], ratio(simulated["tail_probability"], tail),
                  ratio(simulated["loss_rate"], found.get("loss_rate")),
                  ", ".join(found["cautions"]))
