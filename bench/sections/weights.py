"""Link weights on the REPETITA networks: by utilisation, and by overflow where links differ."""
from pathlib import Path
from typing import Any

from bench.harness import Bench, Table

# The peaks that a plain annealing search reached. No routing beats 0.9.
TO_BEAT = {"Abilene": 0.901, "AttMpls": 1.015, "Bics": 0.900, "Geant2012": 0.905,
           "Janetbackbone": 1.048, "Renater2010": 0.902, "Sprint": 0.959, "SwitchL3": 0.939}
UNEQUAL = ["Geant2012", "SwitchL3", "Garr201201", "Uninett2011"]
MIX = "name,share,rate,beta,duration\nweb,0.7,10M,0.4,5s\nbulk,0.3,100M,0.6,60s\n"


def model(folder: Path, name: str) -> list[str | Path]:
    return [folder / f"{name}.graph", "--traffic", folder / f"{name}.0000.demands",
            "--threads", "1"]


def by_utilisation(bench: Bench, folder: Path) -> None:
    table = Table("Network", "Before", "After", "To beat", "Bound", "Changes", "CPU s")
    for name, to_beat in TO_BEAT.items():
        search = bench.buftail("optimize", *model(folder, name), "--rate", "1M", "--beta", "inf",
                               "--weights", "--measure", "utilisation", "--max-changes", "all")
        peak = search.json()["peak_utilisation"]
        table.row(name, *(f"{value:.3f}" for value in (peak["before"], peak["after"], to_beat,
                                                       peak["bound"])),
                  len(search.json()["weights"]), f"{search.cpu:.1f}")


def worst_overflow(result: Any) -> str:
    worst = max((queue["after"]["overflow"] for queue in result["queues"]),
                key=lambda figure: float(figure["probability"]))
    return f"{worst['probability']:.1e}"


def by_overflow(bench: Bench, folder: Path) -> None:
    """Demand is scaled so that the best possible peak is 0.6."""
    table = Table("Network", "Peak, by utilisation", "Overflow", "Peak, by overflow", "Overflow")
    mix, scaled = bench.folder / "weights-mix.csv", bench.folder / "weights-scaled.graphml"
    mix.write_text(MIX)
    for name in UNEQUAL:
        bench.buftail("whatif", *model(folder, name), "--mix", mix, "--scale", "0.667",
                      "--effort", "1e-9", "--write-network", scaled)
        cells = []
        for measure in "utilisation", "overflow":
            # The loose gate has both searches sample their overflow.
            result = bench.buftail("optimize", scaled, "--buffer", "50ms", "--weights", "--measure",
                                   measure, "--max-changes", "all", "--max-overflow", "0.99").json()
            cells += [f"{result['peak_utilisation']['after']:.3f}", worst_overflow(result)]
        table.row(name, *cells)


def run(bench: Bench) -> None:
    folder = bench.zoo.parent / "repetita" if bench.zoo else None
    if folder is None or not folder.is_dir():
        print("\nSkipped: it needs a folder 'repetita' beside the one that ZOO names.")
        return
    by_utilisation(bench, folder)
    by_overflow(bench, folder)
