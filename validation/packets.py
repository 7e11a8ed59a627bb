"""`risk` against packets in ns-3: UDP, TCP on one link and across several, and priorities."""
import hashlib
import math
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from validation.models import Model, Simulator

HEADINGS = ["Case", "Figure", "ns-3", "`risk`", "Ratio"]
SOURCE = Path(__file__).with_name("packets.cc")
LIBRARIES = ["core", "network", "internet", "point-to-point", "traffic-control"]
MEGA, BUFFER, SEED = 1e6, 0.075, 1
STUDENT = 2.09  # for the program's 20 batches


@dataclass(frozen=True)
class Sessions:
    name: str
    transport: str
    rate: float  # Mbit/s, like the load
    load: float
    duration: float = 2
    links: str = "a"
    preferred: bool = False
    beta: float = math.inf


@dataclass(frozen=True)
class Case:
    title: str
    seconds: float
    classes: list[Sessions]
    figures: list[str]  # "full LINK [1]", "lost LINK [1]" or "speed CLASS"; 1 is the first level
    capacities: tuple[float, ...] = (10.5,)
    rtt: float = 0.02  # of each link

    def description(self) -> str:
        """The input of packets.cc."""
        lines = [f"{SEED} {self.seconds} {len(self.capacities)} {len(self.classes)}"]
        lines += [f"{capacity * MEGA} {BUFFER} {self.rtt / 2}" for capacity in self.capacities]
        lines += [f"{place(one.links[0])} {place(one.links[-1])} {one.transport == 'tcp':d} "
                  f"{one.preferred:d} {one.rate * MEGA} {one.load * MEGA} {one.duration} "
                  f"{0 if math.isinf(one.beta) else one.beta}" for one in self.classes]
        return "\n".join([*lines, ""])

    def model(self) -> Model:
        rows = [f"{one.name},{'>'.join(one.links)},{one.rate * MEGA},{one.load * MEGA},{one.beta},"
                f"{one.duration},{one.transport},{self.rtt * len(one.links)},"
                f"{'1' if one.preferred else ''}" for one in self.classes]
        capacities = {link: capacity * MEGA for link, capacity in zip("abc", self.capacities)}
        return Model("packets", self.title, capacities, rows, 0,
                     "name,route,rate,load,beta,duration,transport,rtt,priority")


def place(link: str) -> int:
    return "abc".index(link)


def two_rates(transport: str, load: float) -> list[Sessions]:
    return [Sessions("1M", transport, 1, load / 2), Sessions("2M", transport, 2, load / 2)]


CASES = [
    Case("UDP, 65 % load", 800, two_rates("udp", 6.8), ["full a", "lost a"]),
    Case("UDP in two levels", 1000,
         [Sessions("first", "udp", 2, 3.6, preferred=True), Sessions("last", "udp", 1, 3.2)],
         ["lost a 1", "full a", "lost a"]),
    Case("TCP, 80 % load", 1000, two_rates("tcp", 8.4), ["full a", "speed 1M", "speed 2M"]),
    Case("TCP on two links", 1200,
         [Sessions("both", "tcp", 2, 4, links="ab"), Sessions("a", "tcp", 1, 2.8),
          Sessions("b", "tcp", 1, 2.5, links="b")],
         ["full a", "full b", "speed both"], (10.5, 10.5)),
    Case("TCP, 100 kB at 100 ms", 200, [Sessions("2M", "tcp", 2, 6.8, 0.4)], ["speed 2M"], rtt=0.1),
    Case("TCP behind UDP", 600,
         [Sessions("voice", "udp", 1, 3, preferred=True), Sessions("2M", "tcp", 2, 3.8)],
         ["full a", "speed 2M"]),
    Case("TCP faster than the link", 200, [Sessions("20M", "tcp", 20, 5.25, 1)],
         ["full a", "speed 20M"]),
]


def run_packets(case: Case, folder: Path) -> list[list[str]]:
    """The program's rows. They are kept, as they take minutes and do not depend on buftail."""
    key = hashlib.sha256(case.description().encode() + SOURCE.read_bytes()).hexdigest()[:12]
    kept, program = folder / f"packets-{key}.txt", folder / "packets"
    if not kept.exists():
        if not program.exists() or program.stat().st_mtime < SOURCE.stat().st_mtime:
            subprocess.run(["c++", "-std=c++17", "-O1", SOURCE, "-o", program,
                            *(f"-lns3-{name}" for name in LIBRARIES)], check=True)
        print(f"  ns-3: {case.title}", flush=True)
        kept.write_text(subprocess.run([program], input=case.description(), text=True, check=True,
                                       stdout=subprocess.PIPE).stdout)
    return [line.split() for line in kept.read_text().splitlines()]


def ratio_of_sums(rows: list[list[str]], above: int, below: int) -> tuple[float, float]:
    """The ratio of two columns' sums over the batches, and the half-width of its 95 % interval."""
    pairs = [(float(row[above]), float(row[below])) for row in rows]
    whole = sum(pair[1] for pair in pairs)
    ratio = sum(pair[0] for pair in pairs) / whole
    scatter = statistics.stdev(part - ratio * rest for part, rest in pairs)
    return ratio, STUDENT * scatter * math.sqrt(len(pairs)) / whole


def figure_row(case: Case, figure: str, rows: list[list[str]], result: Any) -> list[str]:
    kind, name, *first = figure.split()
    if kind == "speed":
        number = [one.name for one in case.classes].index(name)
        truth = ratio_of_sums([row for row in rows if row[:2] == ["class", str(number)]], 2, 3)
        found = next(one for one in result["classes"] if one["name"] == name)["throughput"]["rate"]
        return [f"Mbit/s of {name}", f"{truth[0] / MEGA:.3f} ± {truth[1] / MEGA:.3f}",
                f"{found / MEGA:.3f}", f"{found / truth[0]:.2f}"]
    own = [row for row in rows if row[:2] == ["link", str(place(name))]]
    queue = next(one for one in result["queues"] if one["name"] == name)
    level = queue["priorities"][0 if first else -1] if "priorities" in queue else queue
    band = 4 if first else 7
    if kind == "lost":
        truth, found = ratio_of_sums(own, band + 2, band + 1), level["loss"]["fraction"]
    else:
        truth = ratio_of_sums(own, 3 if queue.get("elastic") else band, 2)
        found = level["overflow"]["probability"]
    where = f" at {name}" if len(case.capacities) > 1 else ""
    which = ", first level" if first else ", last level" if "priorities" in queue else ""
    return [f"% {kind}{where}{which}", f"{100 * truth[0]:.2f} ± {100 * truth[1]:.2f}",
            f"{100 * found:.2f}", f"{found / truth[0]:.2f}"]


def table_rows(simulator: Simulator) -> list[list[str]]:
    table = []
    for case in CASES:
        rows = run_packets(case, simulator.folder)
        result = simulator.result("risk", case.model(), "--buffer", f"{BUFFER}s", "--windows",
                                  "none", "--precision", "0.03")
        table += [[case.title if number == 0 else "", *figure_row(case, figure, rows, result)]
                  for number, figure in enumerate(case.figures)]
    return table
