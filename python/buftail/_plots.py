"""Results drawn with matplotlib."""
import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from buftail._errors import UsageError, optional_module
from buftail._frames import Row, flatten

Tree = Mapping[str, Any]

MOST_CURVES = 6
MOST_BARS = 15
WIDEST_LINEAR_RATIO = 50


def _literal(name: object) -> str:
    """matplotlib reads $...$ as a formula, and keeps a leading _ out of the legend."""
    return str(name).replace("$", r"\$").replace("_", "\u200b_", str(name).startswith("_"))


def _is_drawable(value: object) -> bool:
    return isinstance(value, (int, float)) and math.isfinite(value)


def _engineering(axis: Any) -> None:
    axis.set_major_formatter(optional_module("matplotlib.ticker", "plot()").EngFormatter(sep=""))


def _bars(ax: Any, rows: Sequence[Row], label: str, series: Mapping[str, str], title: str,
          log: bool = False) -> None:
    """One group of bars for each row. A figure that no bar can show is written in its place."""
    height = 0.8 / len(series)
    for number, (column, legend) in enumerate(series.items()):
        places = [place - 0.4 + (number + 0.5) * height for place in range(len(rows))]
        values = [row.get(column) for row in rows]
        widths = [value if _is_drawable(value) and value else math.nan for value in values]
        ax.barh(places, widths, height, label=legend)
        for place, value in zip(places, values):
            if value is not None and not (_is_drawable(value) and value):
                ax.text(0.01, place, f"{value:g}", va="center", fontsize="small",
                        transform=ax.get_yaxis_transform())
    ax.set_yticks(range(len(rows)), [_literal(row[label]) for row in rows])
    ax.set(xlabel=title, ylim=(len(rows) - 0.5, -0.5))
    drawn = [row[column] for row in rows for column in series
             if _is_drawable(row.get(column)) and row[column] > 0]
    if drawn and (log or max(drawn) > WIDEST_LINEAR_RATIO * min(drawn)):
        ax.set_xscale("log")
    if len(series) > 1:
        ax.legend()


def _rows(tree: Tree, field: str, most: int | None) -> list[Row]:
    if not tree[field]:
        raise UsageError(f"this result of {tree['command']} has no {field} to plot")
    return [flatten(item) for item in tree[field][:most or MOST_BARS]]


def _exponents(ax: Any, tree: Tree, most: int | None) -> None:
    rows = _rows(tree, "queues", most)
    for row in rows:
        row["name"] += " (not proved)" if row["status"] == "bounded" else ""
    _bars(ax, rows, "name", {"tail_exponent": ""}, "Tail exponent")


def _tails(ax: Any, tree: Tree, most: int | None) -> None:
    """P(backlog > level) with its interval, or else the chance of overflow."""
    curves = {queue["name"]: [point for point in queue.get("tail") or []
                              if point["level"] > 0 and point["probability"]]
              for queue in tree["queues"]}
    drawn = [(name, points) for name, points in curves.items() if len(points) > 1]
    if not drawn:
        _overflows(ax, tree, most)
        return
    for name, points in drawn[:most or MOST_CURVES]:
        levels = [point["level"] for point in points]
        line, = ax.loglog(levels, [point["probability"] for point in points], marker=".",
                          label=_literal(name))
        low, high = ([point[end] if point[end] is not None else math.nan for point in points]
                     for end in ("low", "high"))
        ax.fill_between(levels, low, high, color=line.get_color(), alpha=0.2, linewidth=0)
    bottom, top = ax.get_ylim()  # within two decades, sampling noise would pass for a slope
    ax.set(xlabel="Level (bits)", ylabel="P(backlog > level)", ylim=(min(bottom, top / 100), top))
    _engineering(ax.xaxis)
    ax.legend()


def _overflows(ax: Any, tree: Tree, most: int | None) -> None:
    rows = _rows(tree, "queues", most)
    if not any("overflow_probability" in row for row in rows):
        raise UsageError("there is nothing to plot; give buffer=, or several levels=")
    _bars(ax, rows, "name", {"overflow_probability": ""}, "Overflow probability", log=True)
    for place, row in enumerate(rows):
        if row.get("overflow_probability") and row.get("overflow_high"):
            ax.plot([row["overflow_low"], row["overflow_high"]], [place, place], color="black")


def _comparison(ax: Any, tree: Tree, most: int | None) -> None:
    rows = _rows(tree, "queues", most)
    by_overflow = any("after_overflow_probability" in row for row in rows)
    field = "overflow_probability" if by_overflow else "tail_exponent"
    if tree.get("measure") == "utilisation":
        field = "utilisation"
        for row, side in itertools.product(rows, ("before", "after")):
            if row.get(f"{side}_capacity"):
                row[f"{side}_utilisation"] = row[f"{side}_load"] / row[f"{side}_capacity"]
    _bars(ax, rows, "name", {f"before_{field}": "Before", f"after_{field}": "After"},
          field.replace("_", " ").capitalize(), log=by_overflow)


def _scenarios(ax: Any, tree: Tree, most: int | None) -> None:
    rows = _rows(tree, "scenarios", most)
    for column in ("overflow", "overflow_probability"):
        if any(row.get(column) is not None for row in rows):
            _bars(ax, rows, "failed", {column: ""}, "Worst overflow probability", log=True)
            return
    if tree.get("measure") != "utilisation":
        _bars(ax, rows, "failed", {"tail_exponent": ""}, "Weakest tail exponent")
    else:
        _bars(ax, rows, "failed", {"utilisation": ""}, "Peak utilisation")


def _downtimes(ax: Any, tree: Tree, most: int | None) -> None:
    rows = [dict(row, pair=f"{row['source']} to {row['target']}")
            for row in _rows(tree, "pairs", most)]
    series = {"unavailable_minutes_a_year": "Cut off or congested"} if tree["with_traffic"] else {}
    _bars(ax, rows, "pair", series | {"cut_off_minutes_a_year": "Cut off"}, "Minutes a year")


def _rates(field: str, column: str, legend: str) -> Callable[[Any, Tree, int | None], None]:
    """A rate beside the capacity, at the queues where it is largest by comparison."""
    def draw(ax: Any, tree: Tree, most: int | None) -> None:
        rows = _rows(tree, field, len(tree[field]))
        rows.sort(key=lambda row: -(row[column] or 0) / (row["capacity"] or math.inf))
        _bars(ax, rows[:most or MOST_BARS], "name", {"capacity": "Capacity", column: legend},
              "Rate (bit/s)")
        _engineering(ax.xaxis)

    return draw


def _buffer_curve(ax: Any, tree: Tree, most: int | None) -> None:
    points = [flatten(point) for point in tree.get("curve") or [tree]]
    for column, legend in (("estimate_overflow_probability", "Overflow, estimated"),
                           ("overflow_probability", "Overflow, by formula"),
                           ("tail_probability", "Backlog above the size, by formula"),
                           ("loss_fraction", "Share of traffic lost, by formula")):
        shown = [point for point in points if point.get(column) and _is_drawable(point["buffer"])]
        if shown:
            sizes = [point["buffer"] for point in shown]
            line, = ax.loglog(sizes, [point[column] for point in shown], marker=".", label=legend,
                              linestyle="-" if column.startswith("estimate") else "--")
            if column.startswith("estimate"):
                ax.fill_between(sizes, [point["estimate_overflow_low"] for point in shown],
                                [point["estimate_overflow_high"] for point in shown],
                                color=line.get_color(), alpha=0.2, linewidth=0)
    if not ax.lines:
        raise UsageError("there is nothing to plot, since no probability is above 0")
    ax.set(xlabel="Buffer (bits)", ylabel="Probability")
    _engineering(ax.xaxis)
    ax.legend()


def _region(ax: Any, tree: Tree, most: int | None) -> None:
    names = [_literal(axis["class"]) for axis in tree["axes"]]
    if len(names) != 2:
        raise UsageError("plot() draws a region of two classes; choose them with vary=")
    for field, legend in (("boundary", "Meets the target"), ("stability", "Stable")):
        ax.step([row[0] for row in tree[field]], [row[1] for row in tree[field]], where="pre",
                label=legend)
    ax.set(xlabel=names[0], ylabel=names[1])
    ax.legend()


def _betas(ax: Any, tree: Tree, most: int | None) -> None:
    rows = _rows(tree, "classes", most)
    _bars(ax, rows, "name", {"beta": ""}, "Beta, with its 95 % interval")
    for place, row in enumerate(rows):
        if _is_drawable(row["beta_low"]) and _is_drawable(row["beta_high"]):
            ax.plot([row["beta_low"], row["beta_high"]], [place, place], color="black")


def _demands(ax: Any, tree: Tree, most: int | None) -> None:
    rows = [{**row, "pair": f"{row['source']}>{row['target']}"}
            for row in _rows(tree, "pairs", most)]
    _bars(ax, rows, "pair", {"mean": "Mean", "max": "Highest"}, "Estimated demand (bit/s)")
    _engineering(ax.xaxis)


PLOTS: dict[str, Callable[[Any, Tree, int | None], None]] = {
    "info": _rates("queue_list", "load", "Mean load"),
    "analyze": _exponents,
    "explain": _rates("queues", "input", "Input"),
    "risk": _tails,
    "simulate": _tails,
    "whatif": _comparison,
    "optimize": _comparison,
    "failures": _scenarios,
    "availability": _downtimes,
    "size": _rates("queues", "needed", "Needed"),
    "mux": _buffer_curve,
    "region": _region,
    "fit": _betas,
    "demands": _demands,
}


def plot(tree: Tree, ax: Any, most: int | None) -> Any:
    if ax is None:
        _, ax = optional_module("matplotlib.pyplot", "plot()").subplots(constrained_layout=True)
    PLOTS[tree["command"]](ax, tree, most)
    return ax
