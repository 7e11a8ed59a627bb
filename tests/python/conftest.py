import json
import os
import subprocess
from pathlib import Path

import matplotlib
import networkx
import pandas
import pytest

matplotlib.use("Agg")

ROOT = Path(__file__).parents[2]
PROGRAM = os.path.abspath(os.environ.get("BUFTAIL_PROGRAM", "build/buftail"))


@pytest.fixture(autouse=True)
def in_the_checkout(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.fixture
def program():
    """Runs the command line, and gives its output, parsed if it is JSON, and its warnings."""
    def run(*arguments, format="json"):
        process = subprocess.run([PROGRAM, *map(str, arguments), "--format", format],
                                 capture_output=True, text=True, check=True)
        return (json.loads(process.stdout) if format == "json" else process.stdout,
                process.stderr.count("buftail: warning:"))

    return run


# Node a (capacity 10) feeds node b (12). 2 x two overload a, at cost 0.6. With 4 x two, a passes on
# 10 x 18/21, and 1 x three then overloads b, at cost 1.9.

@pytest.fixture
def tandem():
    graph = networkx.DiGraph([("a", "b")])
    networkx.set_node_attributes(graph, {"a": 10, "b": 12}, "capacity")
    return graph


@pytest.fixture
def classes():
    return pandas.DataFrame({"name": ["one", "two", "three"], "route": ["a", "a>b", "b"],
                             "rate": [3, 4, 1], "load": [3, 2, 2.5], "beta": [0.6, 0.3, 0.7]})
