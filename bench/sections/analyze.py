"""Every queue's exponent, beside one integer programme for each queue."""
import csv
import math
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bench.harness import Bench, Run, Table, percent, timed, total

HERE = Path(__file__).parent.parent
LARGE = ("cogent", "kdl")
BEST_KNOWN_SEED = "1"
RATE_STEP = 0.001  # divides every session rate
BASELINE_MARGIN = 1.1e-5  # it asks for 1e-5 above the capacity, and has a tolerance of 1e-6


@dataclass
class Queue:
    proved: bool
    lower: float
    kappa: float
    has_release: bool
    headroom: float
    exponent: float
    bracketed: bool
    baseline: float | None = None
    best_known: float | None = None
    known_lower: float = 0

    def gap(self) -> float:
        return 0 if self.proved else 1 - self.lower / self.kappa

    def contradicts_known_bounds(self) -> bool:
        baseline_holds = -self.headroom % RATE_STEP > BASELINE_MARGIN
        return (less(self.kappa, self.known_lower)
                or (baseline_holds and less(self.kappa, self.baseline or 0))
                or less(self.best_known or math.inf, self.lower))


@dataclass
class Outcome:
    queues: dict[str, Queue]  # those that carry traffic
    run: Run
    baseline: Run | None = None


def less(cost: float, other: float) -> bool:
    return cost < other * (1 - 1e-6)


def read_queue(fields: dict[str, Any]) -> Queue:
    lower, kappa, exponent = (math.inf if fields[key] is None else fields[key]
                              for key in ("kappa_lower", "kappa", "tail_exponent"))
    return Queue(fields["status"] != "bounded", lower, kappa, bool(fields.get("release")),
                 fields["capacity"] - fields["load"], exponent, fields["bracketed"])


def add_best_known(name: str, queues: dict[str, Queue]) -> None:
    with open(HERE / "best-known.tsv") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            if row["network"] == name:
                queues[row["queue"]].best_known = float(row["best_known"])
                queues[row["queue"]].known_lower = float(row["proved_lower"])


def measure(bench: Bench, name: str) -> Outcome:
    run = bench.on_network("analyze", name)
    outcome = Outcome({q["name"]: read_queue(q) for q in run.json()["queues"] if q["load"]}, run)
    if bench.zoo and bench.seed == BEST_KNOWN_SEED:
        add_best_known(name, outcome.queues)
    if bench.with_baseline:
        outcome.baseline = timed(sys.executable, HERE / "baseline.py", *bench.files(name))
        for line in outcome.baseline.output.splitlines():
            queue, _, bound = line.partition(" ")
            if queue in outcome.queues:  # HiGHS prints remarks of its own
                outcome.queues[queue].baseline = float(bound)
    return outcome


def add_times(table: Table, label: str, outcomes: list[Outcome]) -> None:
    ours = total([outcome.run for outcome in outcomes])
    compared = ["-"] * 4
    if baselines := [outcome.baseline for outcome in outcomes if outcome.baseline]:
        theirs = total(baselines)
        compared = [f"{theirs.wall:.2f}", f"{theirs.cpu:.2f}",
                    f"{theirs.wall / ours.wall:.1f}", f"{theirs.cpu / ours.cpu:.1f}"]
    table.row(label, f"{ours.wall:.3f}", f"{ours.cpu:.3f}", f"{ours.megabytes:.0f}", *compared)


def add_quality(table: Table, label: str, outcomes: list[Outcome]) -> None:
    queues = [queue for outcome in outcomes for queue in outcome.queues.values()]
    worse = [less(q.best_known, q.kappa) for q in queues if q.best_known is not None]
    too_low = [less(q.baseline, q.lower) for q in queues if q.baseline is not None]
    met = [not q.bracketed for q in queues if q.exponent <= 10]
    table.row(label, len(queues), percent(sum(q.proved for q in queues), len(queues)),
              sum(not q.proved and q.kappa <= 10 for q in queues),
              percent(max(q.gap() for q in queues), 1), sum(worse) if worse else "-",
              sum(q.has_release for q in queues), percent(sum(met), len(met)),
              percent(sum(too_low), len(too_low)))


def run(bench: Bench) -> None:
    times = Table("Network", "Wall s", "CPU s", "Peak MB", "Baseline wall s", "Baseline CPU s",
                  "Wall ratio", "CPU ratio")
    outcomes = {}
    for name in bench.names:
        outcomes[name] = measure(bench, name)
        add_times(times, name, [outcomes[name]])
    add_times(times, "all", list(outcomes.values()))

    quality = Table("Network", "Queues", "Kappa proved", "Unproved, kappa <= 10", "Widest gap",
                    "Worse than known", "Releases", "Floor met, exponent <= 10", "Baseline too low")
    for name, outcome in outcomes.items():
        add_quality(quality, name, [outcome])
    for label, large in (("all small", False), ("all large", True)):
        if group := [outcome for name, outcome in outcomes.items() if (name in LARGE) == large]:
            add_quality(quality, label, group)
    add_quality(quality, "all", list(outcomes.values()))

    if wrong := [f"{name} {queue_name}" for name, outcome in outcomes.items()
                 for queue_name, q in outcome.queues.items() if q.contradicts_known_bounds()]:
        raise SystemExit("These queues contradict a known bound: " + ", ".join(wrong))
