"""Runs the benchmark sections."""
import argparse
import importlib
import os
import pkgutil
from pathlib import Path

from bench import sections
from bench.harness import Bench
from bench.networks import RECIPES
from bench.shapes import SIZES


def parse_arguments() -> argparse.Namespace:
    section_names = sorted(module.name for module in pkgutil.iter_modules(sections.__path__))
    usual = [name for name in section_names if name not in sections.ON_REQUEST]
    parser = argparse.ArgumentParser(prog="python3 -m bench", description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("build/buftail"))
    parser.add_argument("--folder", type=Path, default=Path("build/bench"),
                        help="where the networks are written")
    parser.add_argument("--zoo", type=Path, help="a folder of Internet Topology Zoo files")
    parser.add_argument("--seed", default="1")
    parser.add_argument("--networks", nargs="+", choices=list(RECIPES), default=list(RECIPES))
    parser.add_argument("--sections", nargs="+", choices=section_names, default=usual)
    parser.add_argument("--baseline", choices=["yes", "no"], default="yes")
    arguments = parser.parse_args()
    for shape in SIZES:
        if arguments.zoo and not (arguments.zoo / f"{shape}.graphml").is_file():
            parser.error(f"{arguments.zoo} has no {shape}.graphml")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    bench = Bench(arguments.program.resolve(), arguments.folder, arguments.zoo, arguments.seed,
                  arguments.networks, arguments.baseline == "yes")
    shapes = "Internet Topology Zoo" if bench.zoo else "invented"
    print(f"Seed {bench.seed}, {shapes} shapes, {os.cpu_count()} processors")
    for name in arguments.sections:
        section = importlib.import_module(f"{sections.__name__}.{name}")
        print(f"\n## {(section.__doc__ or name).splitlines()[0].rstrip('.')}", flush=True)
        section.run(bench)


main()
