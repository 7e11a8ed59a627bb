"""The size of the HTML report, and what writing it adds to the analysis."""
from bench.harness import Bench, Table, timed


def run(bench: Bench) -> None:
    table = Table("Network", "File, MB", "CPU time as HTML / as JSON")
    for name in bench.chosen("abilene", "geant", "cogent", "kdl"):
        graphml, csv = bench.files(name)
        plain = bench.on_network("analyze", name)
        page = timed(bench.program, "analyze", graphml, "--traffic", csv, "--format", "html")
        table.row(name, f"{len(page.output.encode()) / 1e6:.2f}",
                  f"{page.cpu / max(plain.cpu, 1e-3):.1f}")
