"""Reading a million links and five million flow records, beside a tenth as many."""
import random
from pathlib import Path
from typing import Callable, Iterator

from bench.harness import Bench, Table, timed

LINKS = 1_000_000
RECORDS = 5_000_000
Lines = Callable[[int], Iterator[str]]


def ends(links: int) -> Iterator[tuple[int, int]]:
    """A ring with chords, which has a node for every ten links."""
    nodes = links // 10
    return ((link % nodes, (link + 1 + link // nodes * 97) % nodes) for link in range(links))


def graphml(links: int) -> Iterator[str]:
    yield "<graphml><key id='c' attr.name='capacity'/><graph>"
    yield from (f"<node id='{node}'/>" for node in range(links // 10))
    for a, b in ends(links):
        yield f"<edge source='{a}' target='{b}'><data key='c'>1e10</data></edge>"
    yield "</graph></graphml>"


def gml(links: int) -> Iterator[str]:
    yield "graph ["
    yield from (f"node [ id {node} ]" for node in range(links // 10))
    yield from (f"edge [ source {a} target {b} capacity 1e10 ]" for a, b in ends(links))
    yield "]"


def node_link(links: int) -> Iterator[str]:
    yield '{"nodes": [' + ",".join(f'{{"id": {node}}}' for node in range(links // 10))
    yield '], "links": ['
    yield ",".join(f'{{"source": {a}, "target": {b}, "capacity": 1e10}}' for a, b in ends(links))
    yield "]}"


def link_table(links: int) -> Iterator[str]:
    yield "source,target,capacity"
    yield from (f"{a},{b},10G" for a, b in ends(links))


def repetita(links: int) -> Iterator[str]:
    yield f"NODES {links // 10}\nlabel x y"
    yield from (f"n{node} 0 0" for node in range(links // 10))
    yield f"EDGES {links}\nlabel src dest weight bw delay"
    yield from (f"e {a} {b} 1 10000000 1" for a, b in ends(links))


def sndlib(links: int) -> Iterator[str]:
    yield "?SNDlib native format\nNODES ("
    yield from (f"n{node}" for node in range(links // 10))
    yield ")\nLINKS ("
    yield from (f"l ( n{a} n{b} ) 10000 0 0 0 ( )" for a, b in ends(links))
    yield ")"


def flows(records: int) -> Iterator[tuple[int, int, int, int]]:
    """The start and end in milliseconds, a port, and the bytes."""
    draw = random.Random(1)
    for index in range(records):
        start, duration = 1_700_000_000_000 + index, int(1000 * draw.paretovariate(1.4))
        yield start, start + duration, index % 60_000, 100 * duration


def nfdump(records: int) -> Iterator[str]:
    yield "cnt,af,firstSeen,lastSeen,srcAddr,srcPort,dstAddr,dstPort,bytes"
    for start, end, port, size in flows(records):
        yield f"1,2,{start},{end},10.0.0.1,{port},10.0.0.2,443,{size}"


def goflow2(records: int) -> Iterator[str]:
    for start, end, _, size in flows(records):
        yield (f'{{"time_flow_start_ns":{start}000000,"time_flow_end_ns":{end}000000,'
               f'"bytes":{size}}}')


def measure(bench: Bench, path: Path, command: str, lines: Iterator[str]) -> list[str]:
    with path.open("w") as file:
        file.writelines(line + "\n" for line in lines)
    done = timed(bench.program, command, path, "--format", "csv")
    path.unlink()
    return [f"{done.cpu:.2f}", f"{done.megabytes:.0f}"]


def run(bench: Bench) -> None:
    table = Table("Format", "Items", "CPU s", "MB", "A tenth: CPU s", "MB")
    networks: list[Lines] = [graphml, gml, node_link, link_table, repetita, sndlib]
    for lines in networks + [nfdump, goflow2]:
        command, count = ("info", LINKS) if lines in networks else ("fit", RECORDS)
        figures = [measure(bench, bench.folder / "input", command, lines(size))
                   for size in (count, count // 10)]
        table.row(lines.__name__, count, *figures[0], *figures[1])
