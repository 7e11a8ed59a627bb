"""Growth with total route length, with the searches cut to their least."""
from bench.harness import Bench, Table


def run(bench: Bench) -> None:
    table = Table("Network", "Classes", "Route hops", "CPU s", "Peak MB", "CPU ns a hop",
                  "Bytes a hop")
    for name in bench.chosen("cogent", "kdl"):
        traffic = bench.files(name)[1].read_bytes()
        classes, hops = traffic.count(b"\n") - 1, traffic.count(b">")
        least = bench.on_network("analyze", name, "--effort", "1e-9", "--threads", "1")
        table.row(name, classes, hops, f"{least.cpu:.2f}", f"{least.megabytes:.0f}",
                  f"{least.cpu * 1e9 / hops:.0f}", f"{least.megabytes * 1e6 / hops:.0f}")
