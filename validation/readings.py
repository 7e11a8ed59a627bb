"""Predicts fine readings from coarse ones on real traffic, without a mix.

Run it as: python3 -m validation.readings FOLDER, where the folder has Abilene's and ESnet's series.
"""
import argparse
import csv
import gzip
import heapq
import json
import math
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

PERCENTILES = (0.99, 0.998)
Series = list[float]


@dataclass(frozen=True)
class Group:
    name: str
    series: list[Series]
    fine_step: int  # seconds
    joined: int  # fine readings in a coarse one


def read_columns(path: Path) -> dict[str, Series]:
    with gzip.open(path, "rt") as file:
        header, *rows = csv.reader(file)
    return {name: [float(row[i] or "nan") for row in rows] for i, name in enumerate(header) if i}


def shortest_path(weights: dict[str, dict[str, float]], source: str, target: str) -> list[str]:
    paths, seen = [(0.0, [source])], set()
    while True:
        length, path = heapq.heappop(paths)
        if path[-1] == target:
            return path
        if path[-1] not in seen:
            seen.add(path[-1])
            for node, weight in weights[path[-1]].items():
                heapq.heappush(paths, (length + weight, [*path, node]))


def abilene_links(folder: Path) -> list[Series]:
    weights: dict[str, dict[str, float]] = {}
    for link in csv.DictReader((folder / "abilene-2004-links.csv").read_text().splitlines()):
        for near, far in (link["source"], link["target"]), (link["target"], link["source"]):
            weights.setdefault(near, {})[far] = float(link["weight"])
    carried: dict[tuple[str, str], list[Series]] = {}
    for pair, rates in read_columns(folder / "abilene-2004-matrices.csv.gz").items():
        source, target = pair.split(">")
        path = shortest_path(weights, source, target)
        for hop in zip(path, path[1:]):
            carried.setdefault(hop, []).append(rates)
    return [[sum(slot) for slot in zip(*demands)] for demands in carried.values()]


def esnet_interfaces(folder: Path) -> list[Series]:
    """Those with a mean above 1 Mbit/s, and readings for four slots in five."""
    found = [rates for name in ("backbone", "site")
             for rates in read_columns(folder / f"esnet-{name}-30s.csv.gz").values()]
    known = [[rate for rate in rates if not math.isnan(rate)] for rates in found]
    return [rates for rates, read in zip(found, known)
            if len(read) > 0.8 * len(rates) and statistics.mean(read) > 1e6]


def compare(program: Path, group: Group, fine: Series, percentile: float) -> tuple[float, bool]:
    """The estimate over the truth, and whether its interval holds the truth."""
    fine = fine[:len(fine) // group.joined * group.joined]
    known = sorted(rate for rate in fine if not math.isnan(rate))
    level = known[int(percentile * (len(known) - 1))]
    truth = sum(rate > level for rate in known) / len(known)
    rows = [f"{1772409600 + first * group.fine_step},"
            f"{sum(fine[first:first + group.joined]) / group.joined}\n".replace("nan", "")
            for first in range(0, len(fine), group.joined)]
    with tempfile.TemporaryDirectory() as folder:
        network, series = Path(folder, "link.csv"), Path(folder, "series.csv")
        network.write_text(f"source,target,capacity\nA,B,{level}\n")
        series.write_text("time,A>B\n" + "".join(rows))
        output = subprocess.run([program, "risk", network, "--series", series, "--queue", "A>B",
                                 "--windows", f"{group.fine_step}s", "--format", "json"],
                                capture_output=True, check=True).stdout
    window = json.loads(output)["queues"][0]["windows"][0]
    return window["probability"] / truth, window["low"] <= truth <= window["high"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m validation.readings", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--program", type=Path, default=Path("build/buftail"))
    arguments = parser.parse_args()
    abilene, esnet = abilene_links(arguments.folder), esnet_interfaces(arguments.folder)
    week = 7 * 288
    print("| Data | Cases | Within 3 times | Interval holds | Estimate / truth |")
    print("|---|--:|--:|--:|--:|")
    for group in [Group("Abilene, first week (fitted)", [x[:week] for x in abilene], 300, 12),
                  Group("Abilene, second week", [x[week:] for x in abilene], 300, 12),
                  Group("Abilene, both weeks", abilene, 300, 12),
                  Group("ESnet, every other interface (fitted)", esnet[::2], 30, 10),
                  Group("ESnet, the others", esnet[1::2], 30, 10)]:
        ratios, holds = zip(*(compare(arguments.program, group, series, percentile)
                              for series in group.series for percentile in PERCENTILES))
        close = sum(1 / 3 <= ratio <= 3 for ratio in ratios)
        print(f"| {group.name} | {len(ratios)} | {close} | {sum(holds)} |",
              f"{min(ratios):.2g} to {max(ratios):.2g} |")


if __name__ == "__main__":
    main()
