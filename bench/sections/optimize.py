"""Route changes with the default limits, full analyses included."""
from typing import Any

from bench.harness import Bench, Table


def weakest(result: Any, side: str) -> str:
    """The weakest exponent, and how many queues have it."""
    count = sum(queue[side]["tail_exponent"] == result[side] for queue in result["queues"])
    return f"{result[side]} x {count}"


def run(bench: Bench) -> None:
    table = Table("Network", "Changes", "Weakest before", "Weakest after", "Wall s", "CPU s")
    for name in bench.chosen("abilene", "geant", "geant-distinct"):
        search = bench.on_network("optimize", name)
        result = search.json()
        table.row(name, len(result["changes"]), weakest(result, "before"), weakest(result, "after"),
                  f"{search.wall:.1f}", f"{search.cpu:.1f}")
