"""Failure sweeps on incremental routing, and by overflow, against single runs."""
from pathlib import Path

from bench.harness import Bench, Table

MIX = "name,share,rate,beta,duration\nweb,0.7,10M,0.4,5s\nvideo,0.2,100M,0.6,60s\n" \
      "bulk,0.1,1G,0.8,60s\n"


def zoo_model(zoo: Path, shape: str) -> list[str | Path]:
    return [zoo / f"{shape}.graphml", "--gravity", "0.6", "--link-capacity", "10G"]


def ranking(bench: Bench, table: Table, zoo: Path, shape: str) -> None:
    """Failures differ little in what `analyze` takes, so it runs on the intact network."""
    model = [*zoo_model(zoo, shape), "--rate", "10M", "--beta", "0.3"]
    sweep = bench.buftail("failures", *model, "--scenarios-only", "--threads", "1")
    threaded = bench.buftail("failures", *model, "--scenarios-only", "--threads", "8")
    single = bench.buftail("analyze", *model, "--threads", "1").cpu
    count = len(sweep.json()["scenarios"])
    table.row(shape, count, f"{sweep.cpu:.2f}", f"{single:.2f}",
              f"{count * single / sweep.cpu:.0f}", f"{sweep.megabytes:.0f}",
              f"{threaded.megabytes:.0f}", "yes" if threaded.output == sweep.output else "NO")


def overflow(bench: Bench, zoo: Path) -> None:
    table = Table("By overflow", "Failures", "Sweep CPU s", "risk CPU s", "Runs of risk")
    mix = bench.folder / "sweeps-mix.csv"
    mix.write_text(MIX)
    model = [*zoo_model(zoo, "Geant2012"), "--mix", mix, "--buffer", "50ms", "--threads", "1"]
    sweep, risk = bench.buftail("failures", *model), bench.buftail("risk", *model)
    table.row("Geant2012", len(sweep.json()["scenarios"]), f"{sweep.cpu:.2f}", f"{risk.cpu:.2f}",
              f"{sweep.cpu / risk.cpu:.1f}")


def run(bench: Bench) -> None:
    if bench.zoo is None:
        print("\nSkipped: it needs ZOO.")
        return
    table = Table("Network", "Failures", "Sweep CPU s", "analyze CPU s", "Speed-up", "MB",
                  "MB, 8 threads", "Same output")
    for shape in ["Cogentco"] + ["Kdl"] * len(bench.chosen("kdl")):
        ranking(bench, table, bench.zoo, shape)
    overflow(bench, bench.zoo)
