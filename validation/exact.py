"""Many short runs of queues whose tail is known, to measure bias and the intervals' coverage."""
import math
from dataclasses import dataclass
from statistics import mean, median
from typing import Any, Callable

import numpy

from validation.models import Model, Simulator

RUNS = 200
HEADINGS = ["Queue", "z", "Exact P", "Mean / exact", "Median / exact", "Intervals that cover",
            "Marked as few events"]
FIT_HEADINGS = ["Queue", "Exact exponent", "Runs with a fit", "Median fit", "Intervals that cover",
                "Median chord"]


def pareto_source_tail(level: float) -> float:
    """P(backlog > level) for peak 2, capacity 1, mean Off 3, and Pareto On of mean 1, beta 0.5.

    It is G / 2, where G is the tail of a sum of residual On periods that has one term, and each
    further one with probability 1/3. So G = R + (G * dF) / 3, here by the trapezoid rule.
    """
    step, least = 0.05, 1 / 3
    z = numpy.arange(round(level / step) + 1) * step
    residual = numpy.where(z < least, 1 - z, (numpy.maximum(z, least) / least) ** -0.5 / 1.5)
    weight = -numpy.diff(residual) / 3 / 2
    tail = residual.copy()
    for i in range(1, len(z)):
        known = weight[:i] @ tail[i - 1::-1] + weight[1:i] @ tail[i - 1:0:-1]
        tail[i] = (residual[i] + known) / (1 - weight[0])
    return float(tail[-1]) / 2


@dataclass(frozen=True)
class Known:
    model: Model
    levels: list[float]
    tail: Callable[[float], float]


KNOWN = [
    Known(Model("exponential", "Exponential On-Off", {"a": 1}, ["s,a,onoff,1,2,0.5,inf,1,"], 4e4),
          [1, 5, 10], lambda z: math.exp(-z * 2 / 3) / 2),
    Known(Model("mm1", "M/M/1", {"a": 1}, ["s,a,bursts,,,0.5,inf,,1"], 4e4),
          [1, 5, 10], lambda z: math.exp(-z / 2) / 2),
    Known(Model("pareto", "Pareto On-Off", {"a": 1}, ["s,a,onoff,1,2,0.5,0.5,1,"], 2e5),
          [1, 10, 30, 100, 1000], pareto_source_tail),
]


def repeat(simulator: Simulator, known: Known) -> list[Any]:
    levels = ",".join(map(str, known.levels))
    return [simulator.queues(known.model, "--levels", levels, "--seed", str(seed))[0]
            for seed in range(1, RUNS + 1)]


def coverage_rows(known: Known, runs: list[Any]) -> list[list[str]]:
    rows = []
    for level, points in zip(known.levels, zip(*(run["tail"] for run in runs))):
        exact = known.tail(level)
        ratios = [point["probability"] / exact for point in points]
        covered = sum(point["low"] <= exact <= point["high"] for point in points)
        marked = sum(point["few_events"] for point in points)
        rows.append([known.model.title, f"{level:g}", f"{exact:.3g}", f"{mean(ratios):.3f}",
                     f"{median(ratios):.3f}", f"{covered / RUNS:.1%}", f"{marked / RUNS:.1%}"])
    return rows


def fit_rows(known: Known, runs: list[Any]) -> list[list[str]]:
    """One row if the tail is a power law."""
    exponent, fits = runs[0]["tail_exponent"], [run["fit"] for run in runs if run["fit"]]
    if exponent is None:
        return []
    covered = sum(fit["agreement"] == "within" for fit in fits)
    return [[known.model.title, f"{exponent:g}", str(len(fits)),
             f"{-median(fit['slope'] for fit in fits):.2f}", f"{covered / len(fits):.1%}",
             f"{-median(fit['chord'] for fit in fits):.2f}"]]
