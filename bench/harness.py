"""What the sections share: the networks' files, timed runs and tables."""
import json
import resource
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bench import networks


@dataclass(frozen=True)
class Run:
    output: str
    wall: float  # seconds
    cpu: float  # seconds of user and system time, over all threads
    megabytes: float  # peak resident memory

    def json(self) -> Any:
        return json.loads(self.output)


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(*command: str | Path) -> Run:
    """Times a whole process. GNU time starts it, as a child of ours inherits our peak memory."""
    with tempfile.TemporaryFile("w+") as output, tempfile.NamedTemporaryFile("r") as kibibytes:
        cpu, start = children_cpu(), time.perf_counter()
        process = subprocess.run(["time", "-f", "%M", "-o", kibibytes.name, *command],
                                 stdout=output, stderr=subprocess.PIPE, text=True)
        wall, cpu = time.perf_counter() - start, children_cpu() - cpu
        if process.returncode != 0:
            raise SystemExit(f"{' '.join(map(str, command))} failed:\n{process.stderr}")
        output.seek(0)
        return Run(output.read(), wall, cpu, int(kibibytes.read()) * 1024 / 1e6)


@dataclass
class Bench:
    program: Path
    folder: Path  # for the networks, and for any other file that a section makes
    zoo: Path | None
    seed: str
    names: list[str]  # the networks that were asked for
    with_baseline: bool
    written: set[str] = field(default_factory=set)

    def chosen(self, *names: str) -> list[str]:
        """Those of a section's networks that were asked for."""
        return [name for name in names if name in self.names]

    def files(self, name: str) -> tuple[Path, Path]:
        """A network's GraphML and traffic files, written afresh once in each run."""
        graphml, csv = self.folder / f"{name}.graphml", self.folder / f"{name}.csv"
        if name not in self.written:
            networks.write(networks.generate(name, self.zoo, self.seed), graphml, csv)
            self.written.add(name)
        return graphml, csv

    def buftail(self, *arguments: str | Path) -> Run:
        return timed(self.program, *arguments, "--format", "json")

    def on_network(self, command: str, name: str, *options: str | Path) -> Run:
        graphml, csv = self.files(name)
        return self.buftail(command, graphml, "--traffic", csv, *options)


class Table:
    """A Markdown table, printed row by row as the figures come in."""

    def __init__(self, *headings: str) -> None:
        self.widths = [max(len(heading), 7) for heading in headings]
        self.widths[0] = max(self.widths[0], 14)
        print()
        self.row(*headings)
        rules = ["-" * (width - 1) + ":" for width in self.widths[1:]]
        self.row("-" * self.widths[0], *rules)

    def row(self, label: str, *cells: object) -> None:
        padded = [str(cell).rjust(width) for cell, width in zip(cells, self.widths[1:])]
        print("|", " | ".join([label.ljust(self.widths[0]), *padded]), "|", flush=True)


def percent(part: float, whole: float) -> str:
    return f"{100 * part / whole:.1f} %" if whole else "-"


def total(runs: list[Run]) -> Run:
    """The time of the runs one after another, and the largest peak memory."""
    return Run("", sum(run.wall for run in runs), sum(run.cpu for run in runs),
               max(run.megabytes for run in runs))
