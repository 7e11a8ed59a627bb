"""Checks the tables of fields in docs/outputs.md against the JSON that the program writes.

A section's title names its commands in backquotes, and one that names none covers them all. Every
name in the first column of its table must be a key in the JSON of one of those commands.
"""
import argparse
import json
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

PAGE = Path("docs/outputs.md")
BACKBONE = "examples/abilene.graphml --traffic examples/abilene.csv"
COUNTERS = "examples/month/network.csv --counters examples/month/counters.csv.gz --slot 1h"
FIRST_LEVEL = "route,rate,load,beta,duration,priority\na,1,1,inf,1,1\n"  # on standard input
RUNS = [
    "analyze examples/release.graphml",
    "explain examples/release.graphml --queue b",
    "risk examples/release.graphml --buffer 1",
    f"whatif {BACKBONE} --fail 'Denver>Kansas City'",
    f"optimize {BACKBONE} --measure utilisation --weights --under-failures --effort 0.01",
    f"failures {BACKBONE}",
    "size examples/two-in-a-row.graphml --buffer 1 --max-overflow 0.01 --ports 20=1 --growth 30%",
    "size examples/two-in-a-row.graphml --target 2 --ports 40=1 --growth 30% --horizon 1y",
    "availability examples/abilene.graphml --mtbf 1y --mttr 8h",
    f"risk {COUNTERS} --buffer 10ms",
    f"risk {BACKBONE} --transport tcp",
    f"demands {COUNTERS}",
    "risk examples/two-in-a-row.graphml --traffic - --buffer 1 --windows none",
    "simulate examples/release.graphml --time 2e5",
    "mux examples/mux-heavy.csv --capacity 1G --max-overflow 0.01 --no-estimate",
    "region examples/region.csv --capacity 95.105 --buffer 1000 --max-overflow 1e-6",
    "fit examples/flows.csv",
]


def keys(value: object) -> Iterator[str]:
    if isinstance(value, dict):
        yield from value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from keys(item)


def written_fields(program: Path) -> dict[str, set[str]]:
    fields: dict[str, set[str]] = {}
    for run in RUNS:
        arguments = shlex.split(run)
        process = subprocess.run([str(program), *arguments, "--format", "json"],
                                 input=FIRST_LEVEL, capture_output=True, encoding="utf-8")
        if process.returncode != 0:
            sys.exit(f"`buftail {run}` failed: {process.stderr}")
        fields.setdefault(arguments[0], set()).update(keys(json.loads(process.stdout)))
    return fields


def quoted(text: str) -> list[str]:
    return re.findall(r"`([^`]+)`", text)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    fields = written_fields(parser.parse_args().program)
    count, wrong = 0, []
    for section in PAGE.read_text("utf-8").split("\n## ")[1:]:
        title = section.splitlines()[0]
        written = {key for command in quoted(title) or fields for key in fields[command]}
        names = quoted(" ".join(re.findall(r"^\|([^|]*)", section, re.M)))
        count += len(names)
        wrong += [f'{PAGE}: "{title}" lists `{name}`, which is not in the JSON'
                  for name in names if name not in written]
    print(*wrong, f"{count} fields checked, {len(wrong)} wrong", sep="\n")
    return 1 if wrong or not count else 0


if __name__ == "__main__":
    sys.exit(main())
