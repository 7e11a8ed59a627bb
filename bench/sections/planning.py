"""whatif and size by overflow on Geant2012, against one run of risk, on one thread."""
from pathlib import Path

from bench.harness import Bench, Table

MIX = Path(__file__).parents[2] / "examples" / "mix.csv"
TARGET = ("--max-overflow", "1e-4")
STUDIES = [
    ("whatif", "--scale", "1.3"),
    ("whatif", "--fail", "DE>NL"),
    ("size", *TARGET),
    ("size", *TARGET, "--ports", "10G=1,100G=4", "--budget", "3"),
    ("size", *TARGET, "--growth", "30%"),
    ("size", *TARGET, "--under-failures"),
]


def run(bench: Bench) -> None:
    if bench.zoo is None:
        print("\nSkipped: Geant2012 needs ZOO=FOLDER.")
        return
    model: list[str | Path] = [bench.zoo / "Geant2012.graphml", "--gravity", "0.6", "--mix", MIX,
                               "--link-capacity", "10G", "--buffer", "50ms", "--threads", "1"]
    table = Table("Command".ljust(64), "CPU s", "Runs of risk")
    risk = bench.buftail("risk", *model)
    table.row("risk", f"{risk.cpu:.2f}", 1)
    for command, *options in STUDIES:
        study = bench.buftail(command, *model, *options)
        table.row(" ".join([command, *options]), f"{study.cpu:.2f}", f"{study.cpu / risk.cpu:.1f}")
