"""Every command, beside the command line."""
import inspect
import io
import keyword
import re
import shlex
import subprocess
import warnings

import matplotlib.pyplot
import pytest

import buftail
from buftail._tables import COMMANDS
from conftest import PROGRAM

ABILENE = "examples/abilene.graphml"
MONTH = "examples/month/counters.csv.gz"
TANDEM = "examples/two-in-a-row.graphml"
TRAFFIC = {"traffic": "examples/abilene.csv"}
WITH_TRAFFIC = "--traffic examples/abilene.csv "

CASES = [
    ("info", ABILENE, dict(gravity=0.6, mix="examples/mix.csv", undirected=True),
     "--gravity 0.6 --mix examples/mix.csv --undirected"),
    ("analyze", ABILENE, dict(TRAFFIC, min_exponent=0.1), WITH_TRAFFIC + "--min-exponent 0.1"),
    ("risk", ABILENE, dict(TRAFFIC, buffer="50ms", queue="Denver>Seattle", windows=["5min"]),
     WITH_TRAFFIC + "--buffer 50ms --queue 'Denver>Seattle' --windows 5min"),
    ("explain", TANDEM, dict(sessions={"two": 4, "three": 1}),
     "--sessions two=4 --sessions three=1"),
    ("whatif", ABILENE, dict(TRAFFIC, scale=1.1, set_capacity={"Denver>Seattle": "400G"}),
     WITH_TRAFFIC + "--scale 1.1 --set-capacity 'Denver>Seattle=400G'"),
    ("failures", ABILENE, dict(TRAFFIC, shard="1/5"), WITH_TRAFFIC + "--shard 1/5"),
    ("availability", ABILENE, dict(mttr="8h", cuts_per_1000km=2, min_availability="99.9%"),
     "--mttr 8h --cuts-per-1000km 2 --min-availability 99.9%"),
    ("size", TANDEM, dict(target=2, ports=[20, 40]), "--target 2 --ports 20,40"),
    ("optimize", ABILENE, dict(TRAFFIC, max_changes=1, paths=2),
     WITH_TRAFFIC + "--max-changes 1 --paths 2"),
    ("simulate", TANDEM, dict(time=2000, duration=1, levels=[1, 2], seed=7),
     "--time 2000 --duration 1 --levels 1 --levels 2 --seed 7"),
    ("mux", "examples/mux-heavy.csv", dict(capacity="1G", buffer=["1GB", "2GB"]),
     "--capacity 1G --buffer 1GB,2GB"),
    ("region", "examples/region.csv", dict(capacity=40, buffer=1000, max_overflow=0.001),
     "--capacity 40 --buffer 1000 --max-overflow 0.001"),
    ("demands", "examples/month/network.csv", dict(counters=MONTH, until="2026-03-03"),
     f"--counters {MONTH} --until 2026-03-03"),
    ("fit", "examples/flows.csv", {}, ""),
]


def test_every_command_has_a_case():
    assert {case[0] for case in CASES} == set(COMMANDS)


@pytest.mark.parametrize("command, file, keywords, options", CASES, ids=[c[0] for c in CASES])
def test_a_command_gives_what_the_program_gives(program, command, file, keywords, options):
    expected, warning_count = program(command, file, *shlex.split(options))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = getattr(buftail, command)(file, **keywords)
    assert repr(result.to_dict()) == repr(expected)  # repr also compares the order and the types
    assert len(caught) == warning_count
    for field, value in expected.items():
        if isinstance(value, list):
            assert len(getattr(result, field)) == len(value)
    ax = result.plot()
    ax.figure.canvas.draw()
    assert ax.get_xlabel() and ax.has_data()
    matplotlib.pyplot.close(ax.figure)


@pytest.mark.parametrize("command", COMMANDS)
def test_keywords_and_docstrings_are_those_of_the_help(command):
    text = subprocess.run([PROGRAM, command, "--help"], capture_output=True, text=True).stdout
    options = {name.replace("-", "_") for name in re.findall(r"^  --([a-z0-9-]+)", text, re.M)}
    function = getattr(buftail, command)
    keywords = {name for name, parameter in inspect.signature(function).parameters.items()
                if parameter.kind == parameter.KEYWORD_ONLY}
    options = {name + "_" * keyword.iskeyword(name) for name in options}
    assert keywords - {"progress"} == options - {"format"}
    assert all(f"\n{name} : " in inspect.getdoc(function) for name in options - {"format"})


@pytest.mark.parametrize("format", ["table", "json", "csv", "graphml", "html"])
def test_every_format_is_the_programs(program, tmp_path, format):
    result = buftail.analyze(TANDEM)
    expected = subprocess.run([PROGRAM, "analyze", TANDEM, "--format", format],
                              capture_output=True, text=True).stdout
    result.save(tmp_path / f"out.{format}")
    assert (tmp_path / f"out.{format}").read_text() == result.to_text(format) == expected


def test_a_side_output_is_a_keyword_and_a_format(tmp_path):
    result = buftail.size(TANDEM, target=2, write_network=tmp_path / "sized.graphml")
    assert buftail.analyze(tmp_path / "sized.graphml", min_exponent=2).passes
    assert result.to_text("graphml") == (tmp_path / "sized.graphml").read_text()


def test_a_plan_of_orders_is_a_table_with_a_title():
    network = "source,target,capacity\nA,B,10\n"
    traffic = [dict(name="web", source="A", target="B", rate=1, load=4.5, beta=1)]
    options = dict(traffic=traffic, measure="utilisation", target=0.5, growth="100%",
                   horizon="2y", start="2027-01", ports={10: 2, 40: 5}, yearly_budget=[5, 0])
    plan = buftail.size(io.StringIO(network), **options)
    assert [(order["month"], order["capacity"]) for order in plan["orders"]] == [(1, 40)]
    assert list(plan.orders["order_by"]) == ["2027-02-01"] and plan.total_price == 5
    assert "<title>Capacity plan</title>" in plan.to_text("html")
    titled = buftail.size(io.StringIO(network), title="Core", **options)
    assert "<title>Core</title>" in titled.to_text("html")
