"""Traffic over time: a month of counters, and two weeks of matrices."""
import gzip
import math
import random
from pathlib import Path

from bench.harness import Bench, Table

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
SESSIONS: list[str | Path] = ["--mix", EXAMPLES / "mix.csv", "--buffer", "50ms"]
SLOTS_A_DAY = 288


def write_counters(bench: Bench, links: int, days: int) -> list[str | Path]:
    """A ring of 10G, 40G and 100G links, whose evening peaks are 15 to 80 % with 5 % of noise."""
    chance = random.Random(bench.seed)
    network, counters = bench.folder / "ring.csv", bench.folder / "counters.csv"
    ring = [(f"n{i}", f"n{(i + 1) % links}", chance.choice([1e10, 4e10, 1e11]))
            for i in range(links)]
    network.write_text("source,target,capacity\n" + "".join(f"{a},{b},{c}\n" for a, b, c in ring))
    peaks = [capacity * chance.uniform(0.15, 0.8) for _, _, capacity in ring for _ in range(2)]
    with counters.open("w") as file:
        print("time", *(f"{a}>{b},{b}>{a}" for a, b, _ in ring), sep=",", file=file)
        for slot in range(days * SLOTS_A_DAY):
            level = 0.7 + 0.3 * math.cos(2 * math.pi * (slot / SLOTS_A_DAY - 20 / 24))
            rates = (int(peak * level * (0.95 + 0.1 * chance.random())) for peak in peaks)
            print(1772409600 + 300 * slot, *rates, sep=",", file=file)
    return [network, "--counters", counters]


def counters(bench: Bench) -> None:
    table = Table("Directions", "Days", "info s", "risk s", "Of info", "Without a mix", "Peak MB")
    for links, days in (500, 30), (50, 30), (50, 300):
        model = write_counters(bench, links, days)
        read = bench.buftail("info", *model)
        mixed = bench.buftail("risk", *model, *SESSIONS, "--seed", bench.seed)
        bare = bench.buftail("risk", *model, "--buffer", "50ms")
        table.row(f"{2 * links:,}", days, f"{read.cpu:.2f}", f"{mixed.cpu:.2f}",
                  f"{mixed.cpu / read.cpu:.1f}", f"{bare.cpu / read.cpu:.1f}",
                  f"{max(mixed.megabytes, bare.megabytes):.0f}")


def matrices(bench: Bench, folder: Path) -> None:
    """Abilene's own traffic, doubled; the steady load is that of the busiest hour."""
    links, series = folder / "abilene-2004-links.csv", folder / "abilene-2004-matrices.csv.gz"
    model: list[str | Path] = [links, "--series", series, *SESSIONS,
                               "--seed", bench.seed]
    busiest = bench.buftail("analyze", *model[:-2]).json()["period"]["busiest_hour"][:13]
    steady = bench.folder / "busiest-hour.csv"
    steady.write_text(hour_as_demands(series, busiest))
    unit = bench.buftail("risk", links, "--traffic", steady, *SESSIONS, "--scale", "2",
                         "--seed", bench.seed)
    table = Table("Two weeks", "CPU s", "Steady runs of risk")
    table.row("steady risk", f"{unit.cpu:.2f}", "1.0")
    runs = {"risk": ["risk"], "best window": ["whatif", "--fail", "DNVRng>KSCYng",
                                              "--best-window", "4h"]}
    for label, (command, *options) in runs.items():
        result = bench.buftail(command, *model, "--scale", "2", *options)
        table.row(label, f"{result.cpu:.2f}", f"{result.cpu / unit.cpu:.1f}")


def hour_as_demands(series: Path, hour: str) -> str:
    with gzip.open(series, "rt") as file:
        header, *rows = (line.strip().split(",") for line in file)
    chosen = [row for row in rows if row[0].startswith(hour)]
    loads = (sum(float(row[i]) for row in chosen) / len(chosen) for i in range(1, len(header)))
    return "source,target,load\n" + "".join(f"{pair.replace('>', ',')},{load}\n"
                                            for pair, load in zip(header[1:], loads))


def run(bench: Bench) -> None:
    counters(bench)
    if bench.zoo and (bench.zoo.parent / "series").is_dir():
        matrices(bench, bench.zoo.parent / "series")
    else:
        print("\nAbilene's matrices need a folder 'series' beside ZOO.")
