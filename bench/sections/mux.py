"""One queue: the formulas of the reference cases against the program's start-up time."""
import csv
import json
from pathlib import Path
from typing import Any

from bench.harness import Bench, Table, timed

CASES = Path("tests/cases/single-queue.json")
FIELDS = ["model", "sources", "rate", "load", "beta", "duration", "burst"]
REPEATS = 5
MOST_START_UPS = 50


def case_arguments(case: dict[str, Any], folder: Path) -> list[str | Path]:
    """Writes the case's classes, and returns the arguments that solve it."""
    path = folder / f"{case['name']}.csv"
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, FIELDS)
        writer.writeheader()
        writer.writerows(case["classes"])
    queue: list[str | Path] = [path, "--capacity", str(case["capacity"]),
                               "--buffer", str(case["buffer"]), "--format", "json"]
    if "target" in case:
        return ["region", *queue, "--max-overflow", str(case["target"])]
    return ["mux", *queue, "--no-estimate"]


def least_cpu(bench: Bench, *arguments: str | Path) -> float:
    return min(timed(bench.program, *arguments).cpu for _ in range(REPEATS))


def run(bench: Bench) -> None:
    start_up = least_cpu(bench, "--version")
    times = {case["name"]: least_cpu(bench, *case_arguments(case, bench.folder))
             for case in json.loads(CASES.read_text())}
    table = Table("Case".ljust(max(map(len, times))), "CPU ms", "Start-ups")
    for name, cpu in {"--version": start_up, **times}.items():
        table.row(name, f"{cpu * 1e3:.1f}", f"{cpu / start_up:.1f}")
    if max(times.values()) > MOST_START_UPS * start_up:
        raise SystemExit(f"a case took more than {MOST_START_UPS} times the start-up time")
