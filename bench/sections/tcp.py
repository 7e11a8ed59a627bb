"""TCP and priorities: the cost of `risk`, beside that for fixed rates in FIFO queues."""
import csv
from pathlib import Path

from bench.harness import Bench, Table
from bench.sections.risk import BACKBONE, EXAMPLES, MAPS


def changed_mix(bench: Bench, thinner: float, priorities: tuple[str, ...] = ()) -> Path:
    """The example mix, whose rates are in Mbit/s, with thinner sessions or with priorities."""
    with open(EXAMPLES / "mix.csv", newline="") as source:
        profiles = list(csv.DictReader(source))
    for number, profile in enumerate(profiles):
        profile["rate"] = f"{float(profile['rate'].removesuffix('M')) / thinner}M"
        profile["priority"] = priorities[number] if priorities else ""
    path = bench.folder / f"mix-{thinner:g}-{len(priorities)}.csv"
    with open(path, "w", newline="") as target:
        writer = csv.DictWriter(target, list(profiles[0]))
        writer.writeheader()
        writer.writerows(profiles)
    return path


def run(bench: Bench) -> None:
    if not bench.zoo:
        print("\nThe backbones need ZOO=FOLDER.")
        return
    tcp = ["--transport", "tcp"]
    runs: dict[str, tuple[Path, list[str]]]
    runs = {"fixed rates": (changed_mix(bench, 1), []),
            "TCP": (changed_mix(bench, 1), tcp),
            "TCP, 100 times thinner": (changed_mix(bench, 100), tcp),
            "TCP, thinner, 98 % load": (changed_mix(bench, 100), [*tcp, "--gravity", "0.98"]),
            "three levels": (changed_mix(bench, 1, ("2", "1", "")), [])}
    table = Table("Network", "Traffic", "CPU s", "Of fixed rates", "Peak MB")
    for name in bench.chosen("geant", "cogent"):
        usual = 0.0
        for label, (mix, options) in runs.items():
            model = [mix if part == EXAMPLES / "mix.csv" else part for part in BACKBONE]
            result = bench.buftail("risk", bench.zoo / f"{MAPS[name]}.graphml", *model, *options,
                                   "--seed", bench.seed)
            usual = usual or result.cpu
            table.row(MAPS[name], label, f"{result.cpu:.2f}", f"{result.cpu / usual:.2f}",
                      f"{result.megabytes:.0f}")
