"""Simulation on one core, against only drawing as many random variates with GSL."""
from pathlib import Path

from bench.harness import Bench, Run, Table, timed

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
REPEATS = 3
CASES = {
    "release": ["release.graphml", "--time", "2e6"],
    "abilene": ["abilene.graphml", "--gravity", "0.9", "--rate", "10M", "--beta", "0.5",
                "--duration", "1", "--time", "1000"],
}


def quickest(runs: list[Run]) -> Run:
    return min(runs, key=lambda one: one.cpu)


def run(bench: Bench) -> None:
    table = Table("Case", "Million draws", "CPU s", "Draws alone s", "Ratio", "Peak MB")
    for name, (network, *options) in CASES.items():
        simulated = quickest([bench.buftail("simulate", EXAMPLES / network, *options,
                                            "--threads", "1") for _ in range(REPEATS)])
        draws = simulated.json()["draws"]
        alone = quickest([timed(bench.program.with_name("variates"), str(draws))
                          for _ in range(REPEATS)])
        table.row(name, f"{draws / 1e6:.0f}", f"{simulated.cpu:.2f}", f"{alone.cpu:.2f}",
                  f"{simulated.cpu / alone.cpu:.1f}", f"{simulated.megabytes:.0f}")
