"""Overflow probabilities: by rarity and thinness, against simulation, and on large maps."""
from pathlib import Path

from bench.harness import Bench, Run, Table

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
BACKBONE: list[str | Path] = ["--gravity", "0.6", "--mix", EXAMPLES / "mix.csv",
                              "--link-capacity", "10G", "--buffer", "50ms"]
MAPS = {"geant": "Geant2012", "cogent": "Cogentco", "kdl": "Kdl"}


def figures(result: Run) -> str:
    """How many were sampled, and how many of those are in doubt."""
    found = [figure for queue in result.json()["queues"]
             for figure in [queue["overflow"], *queue["windows"]]]
    sampled = [figure for figure in found if figure["method"] in ("sampled", "quick")]
    return f"{len(sampled)} ({sum(bool(figure['doubts']) for figure in sampled)})"


def backbones(bench: Bench, zoo: Path) -> None:
    table = Table("Network", "Run", "Figures (in doubt)", "CPU s", "Of simulate", "Peak MB")
    for name in bench.chosen(*MAPS):
        model = [zoo / f"{MAPS[name]}.graphml", *BACKBONE]
        simulated = bench.buftail("simulate", *model, "--time", "24h") if name == "geant" else None
        if simulated:
            table.row(MAPS[name], "simulate", "", f"{simulated.cpu:.2f}", "",
                      f"{simulated.megabytes:.0f}")
        runs: dict[str, list[str]] = {"risk": [], "no windows": ["--windows", "none"]}
        for label, options in runs.items():
            result = bench.buftail("risk", *model, "--seed", bench.seed, *options)
            table.row(MAPS[name], label, figures(result), f"{result.cpu:.2f}",
                      f"{result.cpu / simulated.cpu:.2f}" if simulated else "",
                      f"{result.megabytes:.0f}")


def one_link(bench: Bench) -> None:
    """A 10G link with a 50 ms buffer, and sessions of 3 minutes with beta 0.5."""
    graphml = bench.folder / "link.graphml"
    graphml.write_text('<graphml><graph><node id="a"/></graph></graphml>')
    table = Table("Sessions", "Rate", "Overflow", "Samples", "CPU s")
    for rate, load in [(100e6, 7e9), (100e6, 4e9), (100e6, 0.5e9), (10e6, 8.5e9), (1e6, 9.5e9),
                       (1e4, 9.95e9)]:
        csv = bench.folder / "link.csv"
        csv.write_text(f"route,rate,load,beta,duration\na,{rate},{load},0.5,180\n")
        result = bench.buftail("risk", graphml, "--traffic", csv, "--node-capacity", "10G",
                               "--buffer", "50ms", "--windows", "none", "--seed", bench.seed,
                               "--min-probability", "1e-200")
        overflow = result.json()["queues"][0]["overflow"]
        table.row(f"{load / rate:,.0f}", f"{rate / 1e6:g}M", f"{overflow['probability']:.1e}",
                  overflow["samples"], f"{result.cpu:.2f}")


def run(bench: Bench) -> None:
    one_link(bench)
    if bench.zoo:
        backbones(bench, bench.zoo)
    else:
        print("\nThe backbones need ZOO=FOLDER.")
