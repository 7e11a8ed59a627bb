"""Runs the validation, and writes its plots and tables into the docs."""
import argparse
import re
from pathlib import Path
from typing import Any

from validation import exact, packets, sampled, sharing
from validation.models import PLOTTED, Model, Simulator
from validation.plot import save_plot

SLOPE_HEADINGS = ["Model", "Queue", "kappa", "Predicted", "Fitted", "95% interval", "Fit range",
                  "Simulated tail"]
VERDICTS = {"within": "agrees", "steeper": "**steeper**", "flatter": "**flatter**"}


def slope_row(model: Model, queue: Any) -> list[str]:
    row = [model.name, queue["name"], f"{queue['kappa']:g}", f"{queue['tail_exponent']:g}"]
    fit = queue["fit"]
    if not fit:
        return [*row, "-", "-", "-", "too few events"]
    return [*row, f"{-fit['slope']:.2f}", f"{abs(fit['high']):.2f} to {-fit['low']:.2f}",
            f"{fit['from']:g} to {fit['to']:g}", VERDICTS[fit["agreement"]]]


def with_table(page: str, name: str, headings: list[str], rows: list[list[str]]) -> str:
    """Replaces what stands between the comments <!-- NAME --> and <!-- end -->."""
    lines = ["| " + " | ".join(row) + " |" for row in [headings, ["---"] * len(headings), *rows]]
    table = "\n".join([f"<!-- {name} -->", "", *lines, "", "<!-- end -->"])
    page, found = re.subn(f"<!-- {name} -->.*?<!-- end -->", table, page, flags=re.DOTALL)
    if found != 1:
        raise SystemExit(f"the page needs exactly one pair of <!-- {name} --> and <!-- end -->")
    return page


def with_simulations(page: str, simulator: Simulator, plots: Path) -> str:
    slopes, coverage, fits = [], [], []
    for model in PLOTTED:
        print(f"  simulate {model.name}", flush=True)
        queues = simulator.queues(model)
        save_plot(model.title, queues, plots / f"{model.name}.svg")
        slopes += [slope_row(model, queue) for queue in queues]
    for known in exact.KNOWN:
        print(f"  simulate {known.model.name}, {exact.RUNS} times", flush=True)
        runs = exact.repeat(simulator, known)
        coverage += exact.coverage_rows(known, runs)
        fits += exact.fit_rows(known, runs)
    page = with_table(page, "slopes", SLOPE_HEADINGS, slopes)
    page = with_table(page, "coverage", exact.HEADINGS, coverage)
    return with_table(page, "fits", exact.FIT_HEADINGS, fits)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m validation", description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("build/buftail"))
    parser.add_argument("--folder", type=Path, default=Path("build/validation"),
                        help="where the models are written")
    parser.add_argument("--page", type=Path, default=Path("docs/validation.md"))
    parser.add_argument("--sampled-only", action="store_true", help="leave out the simulations")
    parser.add_argument("--tcp-only", action="store_true",
                        help="rebuild only the tables on TCP and priorities")
    arguments = parser.parse_args()
    plots = arguments.page.with_suffix("")
    for folder in arguments.folder, plots:
        folder.mkdir(parents=True, exist_ok=True)
    simulator = Simulator(arguments.program.resolve(), arguments.folder)
    page = arguments.page.read_text()
    if not arguments.tcp_only:
        rows = [row for tail in sampled.TAILS for row in sampled.slope_rows(simulator, tail)]
        page = with_table(page, "sampled", sampled.HEADINGS, rows)
    if not arguments.sampled_only and not arguments.tcp_only:
        page = with_simulations(page, simulator, plots)
    if not arguments.sampled_only:
        page = with_table(page, "sharing", sharing.HEADINGS, sharing.table_rows(simulator))
        page = with_table(page, "packets", packets.HEADINGS, packets.table_rows(simulator))
    arguments.page.write_text(page)


main()
