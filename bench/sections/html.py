"""The size of the HTML report, and what writing it adds to the analysis."""
from bench.harness import Bench, Table, timed


def run(bench: Bench) -> None:
    table = Table("Network", "Queues", "HTML MB", "CPU s, as JSON", "CPU s, as HTML")
    for name in bench.chosen("abilene", "geant", "cogent", "kdl"):
        graphml, csv = bench.files(name)
        plain = bench.on_network("analyze", name)
        page = timed(bench.program, "analyze", graphml, "--traffic", csv, "--format", "html")
        table.row(name, len(plain.json()["queues"]), f"{len(page.output.encode()) / 1e6:.2f}",
                  f"{plain.cpu:.2f}", f"{page.cpu:.2f}")
