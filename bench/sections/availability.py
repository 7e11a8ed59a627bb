"""Availability with every link down 0.1 % of the time, against one run of risk."""
from pathlib import Path

from bench.harness import Bench, Table
from bench.sections.risk import BACKBONE, MAPS

RATES = ["--mtbf", "999h", "--mttr", "1h"]


def measure(bench: Bench, table: Table, name: str, zoo: Path) -> None:
    network = zoo / f"{MAPS[name]}.graphml"
    model: list[str | Path] = [network, *BACKBONE, "--seed", bench.seed]
    risk = bench.buftail("risk", *model)
    runs: dict[str, list[str | Path]] = {"with traffic": model, "connectivity": [network]}
    runs["fewer states"] = [*model, "--unexplored", "1e-4" if name == "geant" else "0.03"]
    for label, arguments in runs.items():
        run = bench.buftail("availability", *arguments, *RATES)
        found = run.json()
        doubtful = sum(bool(pair["unavailable"]["doubts"]) for pair in found["pairs"])
        table.row(MAPS[name], label, found["explored"], f"{found['unexplored']:.2e}",
                  f"{len(found['pairs'])} ({doubtful})", f"{run.cpu:.1f}",
                  f"{run.cpu / risk.cpu:.2f}", f"{run.megabytes:.0f}")


def run(bench: Bench) -> None:
    if not bench.zoo:
        print("\nThe backbones need ZOO=FOLDER.")
        return
    table = Table("Network", "Run", "States", "Unexplored", "Pairs (in doubt)", "CPU s", "Of risk",
                  "Peak MB")
    for name in bench.chosen("geant", "cogent"):
        measure(bench, table, name, bench.zoo)
