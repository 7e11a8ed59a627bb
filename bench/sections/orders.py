"""A three-year plan of orders on Abilene's own traffic, and its replay through risk."""
import csv
from pathlib import Path
from typing import Any

from bench.harness import Bench, Table
from bench.sections.period import SESSIONS, hour_as_demands

SCALE, GROWTH, LIMIT, MONTHS = 14, 0.3, 1e-3, 36


def write_links(bench: Bench, source: Path, orders: list[dict[str, Any]]) -> Path:
    """Every link starts as four members of 10G, and then takes these orders."""
    latest = {frozenset((order["source"], order["target"])): order for order in orders}
    path = bench.folder / "bundles.csv"
    with source.open() as given, path.open("w") as file:
        print("source,target,weight,capacity,members", file=file)
        for link in csv.DictReader(given):
            ends = link["source"], link["target"]
            now = latest.get(frozenset(ends), {"capacity": 4e10, "members": 4})
            print(*ends, link["weight"], now["capacity"], now["members"], sep=",", file=file)
    return path


def run(bench: Bench) -> None:
    if not bench.zoo or not (bench.zoo.parent / "series").is_dir():
        print("\nSkipped: Abilene's matrices need a folder 'series' beside ZOO.")
        return
    source = bench.zoo.parent / "series" / "abilene-2004-links.csv"
    series = source.with_name("abilene-2004-matrices.csv.gz")
    links = write_links(bench, source, [])
    hour = bench.buftail("analyze", links, "--series", series, *SESSIONS).json()["period"]
    steady = bench.folder / "busiest-hour.csv"
    steady.write_text(hour_as_demands(series, hour["busiest_hour"][:13]))
    options: list[str | Path] = [*SESSIONS, "--scale", str(SCALE), "--seed", bench.seed]
    unit = bench.buftail("risk", links, "--traffic", steady, *options)
    plan = bench.buftail("size", links, "--series", series, *options, "--max-overflow", str(LIMIT),
                         "--growth", str(GROWTH), "--horizon", f"{MONTHS}mo", "--start", "2027-01",
                         "--ports", "10G=1000,100G=6000")
    result = plan.json()
    Table("Orders", "Price", "Bound", "CPU s", "Steady runs of risk").row(
        str(len(result["orders"])), f"{result['total_price']:,.0f}",
        f"{result['least_price']:,.0f}", f"{plan.cpu:.1f}", f"{plan.cpu / unit.cpu:.1f}")
    table = Table("Month", "Worst overflow over the target", "Its upper end")
    for month in sorted({order["month"] for order in result["orders"]} | {MONTHS}):
        links = write_links(bench, source, [o for o in result["orders"] if o["month"] <= month])
        replay = bench.buftail("risk", links, "--series", series, *SESSIONS, "--windows", "none",
                               "--scale", str(SCALE * (1 + GROWTH) ** (month / 12)),
                               "--min-probability", str(LIMIT / 100),
                               "--seed", str(int(bench.seed) + 1))
        figures = [queue["overflow"] for queue in replay.json()["queues"]]
        table.row(str(month), *(f"{max(figure[end] for figure in figures) / LIMIT:.2f}"
                                for end in ("probability", "high")))
