"""The models that are simulated, and how to run the program on one."""
import json
import subprocess
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import Any

HEADER = "name,route,model,sources,rate,load,beta,duration,burst"


@dataclass(frozen=True)
class Model:
    name: str
    title: str
    capacities: dict[str, float]  # of the queues, which are nodes and all linked
    classes: list[str]  # rows under the header
    time: float
    header: str = HEADER

    def write(self, folder: Path) -> list[str]:
        """Writes the model's files, and returns the arguments that name them."""
        graphml, csv = folder / f"{self.name}.graphml", folder / f"{self.name}.csv"
        nodes = "".join(f'<node id="{name}"><data key="c">{capacity}</data></node>\n'
                        for name, capacity in self.capacities.items())
        link = "".join(f'<edge source="{one}" target="{other}"/>\n'
                       for one, other in combinations(self.capacities, 2))
        graphml.write_text('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
                           '<key id="c" for="node" attr.name="capacity" attr.type="double"/>\n'
                           f'<graph edgedefault="undirected">\n{nodes}{link}</graph>\n</graphml>\n')
        csv.write_text("\n".join([self.header, *self.classes, ""]))
        return [str(graphml), "--traffic", str(csv)]


@dataclass(frozen=True)
class Simulator:
    program: Path
    folder: Path

    def queues(self, model: Model, *options: str) -> list[Any]:
        return self.report("simulate", model, "--time", str(model.time), *options)

    def report(self, name: str, model: Model, *options: str) -> list[Any]:
        """The queues in a command's result, in the order of their names."""
        return sorted(self.result(name, model, *options)["queues"],
                      key=lambda queue: str(queue["name"]))

    def result(self, name: str, model: Model, *options: str) -> Any:
        command = [str(self.program), name, *model.write(self.folder), *options]
        process = subprocess.run([*command, "--format", "json"], capture_output=True, text=True)
        if process.returncode != 0:
            raise SystemExit(f"{' '.join(command)} failed:\n{process.stderr}")
        return json.loads(process.stdout)


def sessions(name: str, route: str, rate: float, load: float, beta: float,
             duration: float = 1) -> str:
    return f"{name},{route},sessions,,{rate},{load},{beta},{duration},"


PLOTTED = [
    Model("one-queue", "One queue", {"a": 10}, [sessions("web", "a", 5, 3, 0.5)], 4e7),
    Model("two-in-a-row", "Example 1: two queues in a row", {"a": 10, "b": 7.5},
          [sessions("one", "a", 1, 3, 1.5), sessions("two", "a>b", 4, 1, 0.3),
           sessions("three", "b", 0.5, 0.8, 1.5)], 3e7),
    Model("two-way", "Example 2: two queues that feed each other", {"a": 6, "b": 8},
          [sessions("one", "a>b", 7, 0.7, 0.5), sessions("two", "b>a", 9, 1, 0.8)], 3e7),
    Model("slight-overload", "Example 2 with a slight overload", {"a": 10, "b": 11.5},
          [sessions("one", "a>b", 3, 2, 0.4), sessions("two", "b>a", 1.3, 6.2, 0.9)], 3e7),
    Model("release", "Backlog release", {"a": 10, "b": 5},
          [sessions("backup", "a", 6, 1, 0.5, 3), sessions("web", "a>b", 0.4, 4, 1.5)], 6e7),
]
