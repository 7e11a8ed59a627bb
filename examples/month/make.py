#!/usr/bin/env python3
"""Makes counters.csv.gz: March 2026 on the made-up network of network.csv, every 5 minutes.

Each pair's load follows the day and the week. It is the sum of the profiles of mix.csv, and the
fastest of them is simulated session by session. The others have so many sessions that they are
taken as smooth. The script prints how long each link's sessions wanted more than its capacity.
"""
import csv
import gzip
import math
import random
from collections import defaultdict
from datetime import datetime, timedelta
from pathlib import Path

HERE = Path(__file__).parent
START = datetime(2026, 3, 1)
STEP, SLOTS = 300, 31 * 288
SHARE, RATE, BETA, DURATION = 0.2, 2e9, 0.6, 20.0  # the profile "bulk"

# Each shortest path, with its load on a weekday evening in Gbit/s. The way back has 40 % of that.
ROUTES = {
    "Core East": 20, "Core West": 26, "Core North": 24, "Core East Coast": 9,
    "East Coast": 3, "North East": 5, "West Core East": 4, "West Coast": 3,
    "North Core West": 3, "North East Coast": 1.5,
}


def level(time: float) -> float:
    """The share of the weekday evening's load."""
    moment = START + timedelta(seconds=time)
    hour = moment.hour + moment.minute / 60
    evening = math.exp(2.5 * (math.cos((hour - 20.5) * math.pi / 12) - 1))
    daytime = math.exp(2.0 * (math.cos((hour - 13) * math.pi / 12) - 1))
    return 0.2 + 0.25 * daytime + (0.73 if moment.weekday() < 5 else 0.45) * evening


LEVELS = [level((slot + 0.5) * STEP) for slot in range(SLOTS)]


def bulk_sessions(dice: random.Random, load: float) -> list[tuple[float, int]]:
    """Each start as (time, 1) and each end as (time, -1)."""
    events, time = [], 0.0
    while (time := time + dice.expovariate(SHARE * load / RATE / DURATION)) < SLOTS * STEP:
        if dice.random() < LEVELS[int(time / STEP)]:
            length = DURATION * BETA / (1 + BETA) * dice.paretovariate(1 + BETA)
            events += [(time, 1), (time + length, -1)]
    return events


def read_link(events: list[tuple[float, int]], load: float,
              capacity: float) -> tuple[list[float], float]:
    """The link's readings, and its seconds above capacity."""
    readings, above, last, active = [0.0] * SLOTS, 0.0, 0.0, 0
    for time, change in sorted(events + [(STEP * (slot + 1.0), 0) for slot in range(SLOTS)]):
        if time > SLOTS * STEP:
            break
        slot = min(int(last / STEP), SLOTS - 1)
        rate = (1 - SHARE) * load * LEVELS[slot] + active * RATE
        readings[slot] += min(rate, capacity) * (time - last) / STEP
        above += (time - last) * (rate > capacity)
        last, active = time, active + change
    return readings, above


def main() -> None:
    dice = random.Random(2026)
    events: dict[tuple[str, str], list[tuple[float, int]]] = defaultdict(list)
    loads: dict[tuple[str, str], float] = defaultdict(float)
    for route, peak in ROUTES.items():
        for nodes, load in (route.split(), peak * 1e9), (route.split()[::-1], 0.4e9 * peak):
            sessions = bulk_sessions(dice, load)
            for link in zip(nodes, nodes[1:]):
                events[link] += sessions
                loads[link] += load
    columns = {}
    for row in csv.DictReader((HERE / "network.csv").read_text().splitlines()):
        for link in (row["source"], row["target"]), (row["target"], row["source"]):
            capacity = float(row["capacity"].removesuffix("G")) * 1e9
            readings, above = read_link(events[link], loads[link], capacity)
            columns[">".join(link) + " (Gbit/s)"] = readings
            print(f"{'>'.join(link)}: highest reading {max(readings) / 1e9:.1f}G of "
                  f"{row['capacity']}, above capacity for {above / 60:.1f} minutes")
    lines = [",".join(["time", *columns])]
    for slot in range(SLOTS):
        time = f"{START + timedelta(seconds=slot * STEP):%Y-%m-%d %H:%M}"
        lines.append(",".join([time, *(f"{rates[slot] / 1e9:.1f}" for rates in columns.values())]))
    (HERE / "counters.csv.gz").write_bytes(gzip.compress("\n".join(lines + [""]).encode(), mtime=0))


if __name__ == "__main__":
    main()
