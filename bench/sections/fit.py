"""Fitting five million simulated flow records."""
import random

from bench.harness import Bench, Table

RECORDS = 5_000_000
BETAS = {"bulk": 0.3, "video": 0.6, "web": 0.9}


def run(bench: Bench) -> None:
    path = bench.folder / "flows.csv"
    draw = random.Random(bench.seed)
    names = list(BETAS)
    with path.open("w") as flows:
        flows.write("start,duration,class,bytes\n")
        for index in range(RECORDS):
            name = names[index % len(names)]
            duration = draw.paretovariate(1 + BETAS[name])
            flows.write(f"{1.7e9 + index / 1000:.3f},{duration:.3f},{name},{duration * 1e5:.0f}\n")
    fitted = bench.buftail("fit", path)
    path.unlink()
    table = Table("Class", "True beta", "Estimate", "95 % interval")
    for row in fitted.json()["classes"]:
        table.row(row["name"], BETAS[row["name"]], f"{row['beta']:.3f}",
                  f"{row['beta_low']:.3f} - {row['beta_high']:.3f}")
    print(f"\n{fitted.cpu:.2f} CPU s, {fitted.megabytes:.0f} MB at the peak")
