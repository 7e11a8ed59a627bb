"""Simulated tails on log-log axes, with the predicted slopes."""
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure

SIMULATED, PREDICTED, THEOREM = "#1f5fa8", "#c2410c", "#6b7280"


def draw_points(axes: Any, points: list[Any], label: str, fill: str) -> None:
    if points:
        axes.errorbar([point["level"] for point in points],
                      [point["probability"] for point in points],
                      [[point["probability"] - point["low"] for point in points],
                       [point["high"] - point["probability"] for point in points]],
                      fmt="o", color=SIMULATED, markerfacecolor=fill, markersize=4.5,
                      elinewidth=1, label=label)


def draw_slope(axes: Any, fit: Any, exponent: float, label: str, colour: str, style: str) -> None:
    """Only the slope is predicted, so the line is laid through the start of the fit's range."""
    levels = [fit["from"] / 10, fit["to"] * 100]
    axes.plot(levels, [fit["probability"] * (z / fit["from"]) ** -exponent for z in levels],
              style, color=colour, linewidth=1.3,
              label=f"{label}: slope \N{MINUS SIGN}{exponent:g}")


def draw_queue(axes: Any, queue: Any) -> None:
    seen = [point for point in queue["tail"] if point["events"] > 0]
    axes.set(xscale="log", yscale="log", xlabel="backlog z", ylabel="P(backlog > z)",
             title=f"Queue {queue['name']}", xlim=(seen[0]["level"] / 2, seen[-1]["level"] * 2),
             ylim=(seen[-1]["probability"] / 10, 1))
    axes.grid(color="#e5e7eb", linewidth=0.6)
    draw_points(axes, [point for point in seen if not point["few_events"]],
                "simulated, with 95% interval", SIMULATED)
    draw_points(axes, [point for point in seen if point["few_events"]], "too few events", "white")
    if fit := queue["fit"]:
        axes.axvspan(fit["from"], fit["to"], color=SIMULATED, alpha=0.08, linewidth=0,
                     label=f"fitted here: slope \N{MINUS SIGN}{-fit['slope']:.2f}")
        draw_slope(axes, fit, queue["tail_exponent"], "predicted", PREDICTED, "-")
        if queue["kappa"] not in (None, queue["tail_exponent"]):
            draw_slope(axes, fit, queue["kappa"], "theorem alone", THEOREM, "--")
    axes.legend(loc="lower left", fontsize=8)


def save_plot(title: str, queues: list[Any], path: Path) -> None:
    # With fixed ids and no date, the same results give the same file.
    with matplotlib.rc_context({"svg.hashsalt": "buftail", "svg.fonttype": "none", "font.size": 9}):
        figure = Figure(figsize=(4.6 * len(queues), 3.8), layout="constrained")
        figure.suptitle(title)
        for axes, queue in zip(figure.subplots(1, len(queues), squeeze=False)[0], queues):
            draw_queue(axes, queue)
        figure.savefig(path, metadata={"Date": None, "Creator": None})
