"""Slopes of sampled tails, far beyond what a simulation reaches."""
import math
from dataclasses import dataclass
from typing import Any

from validation.models import PLOTTED, Model, Simulator, sessions

HEADINGS = ["Model", "Queue", "Predicted", "Levels", "P at the last", "Slope", "95% interval"]
MODELS = {model.name: model for model in PLOTTED}


@dataclass(frozen=True)
class Tail:
    model: Model
    queue: str
    decades: list[int]  # a slope is taken between each of these powers of ten and the next


def one_queue(count: int, beta: float) -> Model:
    """A queue that `count` long sessions overload by half of one."""
    return Model(f"{count}-sessions", "", {"a": count + 0.5}, [sessions("web", "a", 1, 1, beta)], 0)


THROTTLED = Model("throttled", "", {"a": 4.5, "b": 9},
                  [sessions("one", "a>b", 2, 1, 0.5), sessions("two", "b", 2, 1, 1.1)], 0)
TAILS = [
    Tail(one_queue(1, 0.5), "a", [4, 8]),
    Tail(one_queue(2, 0.6), "a", [4, 8]),
    Tail(one_queue(3, 0.7), "a", [4, 8]),
    Tail(THROTTLED, "b", [4, 8]),
    Tail(one_queue(5, 0.8), "a", [4, 8]),
    Tail(one_queue(4, 1.25), "a", [4, 8]),
    Tail(MODELS["release"], "b", [4, 8]),
    Tail(MODELS["two-way"], "a", [2, 3, 5, 9]),
    Tail(MODELS["slight-overload"], "b", [1, 2, 4, 6, 10]),
]


def log_error(point: Any) -> float:
    return math.log(point["high"] / point["low"]) / 2


def slope_rows(simulator: Simulator, tail: Tail) -> list[list[str]]:
    queue = simulator.report(
        "risk", tail.model, "--queue", tail.queue, "--windows", "none", "--precision", "0.1",
        "--min-probability", "1e-100", "--levels", ",".join(f"1e{d}" for d in tail.decades))[0]
    rows = []
    for near, far in zip(queue["tail"], queue["tail"][1:]):
        span = math.log(far["level"] / near["level"])
        slope = math.log(near["probability"] / far["probability"]) / span
        error = math.hypot(log_error(near), log_error(far)) / span
        rows.append([tail.model.name, tail.queue, f"{queue['tail_exponent']:g}",
                     f"{near['level']:.0e} to {far['level']:.0e}".replace("e+0", "e")
                     .replace("e+", "e"), f"{far['probability']:.1e}",
                     f"{slope:.2f}" + ("*" if near["doubts"] or far["doubts"] else ""),
                     f"{slope - error:.2f} to {slope + error:.2f}"])
    return rows
