"""Graphs, tables and models in place of files."""
import datetime
import gzip
import io
import pathlib
import pickle
import random
import warnings

import igraph
import networkx
import numpy
import pandas
import pytest

import buftail

ABILENE = "examples/abilene.graphml"
TRAFFIC = "examples/abilene.csv"
SESSIONS = dict(rate=1, beta=0.5)


def exponents(result):
    return {queue["name"]: queue["tail_exponent"] for queue in result["queues"]}


def loads(result):
    return {queue["name"]: queue["load"] for queue in result["queue_list"] if queue["load"]}


def test_a_graph_and_a_frame_give_the_known_exponents(tandem, classes):
    assert exponents(buftail.analyze(tandem, traffic=classes)) == {"a": 0.6, "b": 1.9}
    records = classes.assign(route=[["a"], ["a", "b"], ["b"]]).to_dict("records")
    assert exponents(buftail.analyze(tandem, traffic=records)) == {"a": 0.6, "b": 1.9}


@pytest.mark.parametrize("load", [
    networkx.read_graphml, pathlib.Path,
    lambda path: igraph.Graph.from_networkx(networkx.read_graphml(path)),
    lambda path: gzip.compress(pathlib.Path(path).read_bytes()),
    lambda path: io.StringIO(pathlib.Path(path).read_text())])
def test_any_form_of_a_backbone_gives_the_files_result(load):
    found = buftail.analyze(load(ABILENE), traffic=pandas.read_csv(TRAFFIC))
    assert exponents(found) == exponents(buftail.analyze(ABILENE, traffic=TRAFFIC))


def test_python_igraph_keeps_its_attributes_and_its_random_numbers():
    """Debian's python-igraph shares libigraph's globals with us."""
    graph = igraph.Graph.Ring(5)
    graph.es["capacity"] = 10
    random.seed(1)
    before = random.getstate()
    page = buftail.analyze(graph, gravity=0.5, **SESSIONS).to_text("html")
    assert page and random.getstate() == before
    assert graph.copy().es["capacity"] == [10] * 5
    igraph.Graph.Erdos_Renyi(10, 0.5)
    assert random.getstate() != before


def test_any_node_and_attribute_will_do():
    odd = '<"&\n é'
    graph = networkx.MultiGraph(name=odd, edge_default={"capacity": "1k"})
    graph.add_edge((0, 1), 7, capacity=numpy.float32(40), srlg=["x", "y"], style={"a": 1}, no=None)
    graph.add_edge((0, 1), 7, capacity=numpy.int64(50), note="\x01")
    graph.add_edge(7, "R&D", weight=float("nan"))
    graph.nodes[7]["pos"] = numpy.array([1.0, 2.0])
    traffic = pandas.DataFrame({"source": [(0, 1)], "target": [7.0], "load": [8],
                                "duration": [pandas.Timedelta("1min")], "name": ["# 1"]})
    result = buftail.info(graph, traffic=traffic, **SESSIONS)
    assert loads(result) == {"(0, 1)>7": 4, "(0, 1)>7#2": 4}
    assert sorted(result.queue_list.capacity) == [40, 40, 50, 50, 1000, 1000]
    assert result["model"]["title"].startswith('<"&')


def test_a_graph_may_carry_its_own_traffic():
    graph = networkx.DiGraph([(0, 1), (1, 2)], demands={0: {2: numpy.int64(3)}})
    assert loads(buftail.info(graph, link_capacity=10)) == {"0>1": 3, "1>2": 3}
    graph = networkx.DiGraph([(0, 1)])
    graph.add_node("web", route=[0, 1], load=2, **SESSIONS)
    assert loads(buftail.info(graph, link_capacity=10)) == {"0>1": 2}


@pytest.mark.parametrize("nodes", [["a", "b", "c"], [0, 1, 2]])
def test_matrices_and_indexed_frames_keep_their_labels(nodes):
    a, b, c = nodes
    graph = networkx.path_graph(nodes)
    rows = pandas.DataFrame({"source": [a, b, c], "target": [b, c, a], "load": [1, 2, 4]},
                            index=[9, 5, 7])
    matrix = rows.pivot(index="source", columns="target", values="load")
    expected = {f"{a}>{b}": 1, f"{b}>{c}": 2, f"{c}>{b}": 4, f"{b}>{a}": 4}
    for frame in (rows, rows.set_index("source"), rows.groupby(["source", "target"]).sum(),
                  rows.set_index("source", drop=False), matrix,
                  matrix.rename_axis(index=None, columns=None).iloc[::-1]):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found = buftail.info(graph, traffic=frame, link_capacity=10, **SESSIONS)
        assert loads(found) == expected
        assert all("skipped" in str(warning.message) for warning in caught)


def test_a_frame_ignores_the_options_for_reading_text(tandem, classes):
    result = buftail.analyze(tandem, traffic=classes.assign(name=["ł", "ř", "ő"]),
                             encoding="cp1250", decimal_mark="comma")
    assert exponents(result) == {"a": 0.6, "b": 1.9}
    assert result["queues"][0]["sessions"][0]["class"] == "ř"


def test_a_model_is_read_once_and_outlives_its_inputs(tandem, classes, tmp_path):
    classes.to_csv(tmp_path / "classes.csv", index=False)
    model = buftail.read(tandem, traffic=tmp_path / "classes.csv")
    (tmp_path / "classes.csv").unlink()
    tandem.clear()
    assert exponents(buftail.analyze(model, queue="b")) == {"b": 1.9}
    result = buftail.analyze(model)
    del model
    assert "The weakest queue, a," in str(result)


def test_a_keyword_of_reading_changes_the_model_for_one_call(tandem, classes):
    model = buftail.read(tandem, traffic=classes.assign(beta=None), beta=0.5)
    assert exponents(buftail.analyze(model, beta=1, queue="a")) == {"a": 2}
    assert exponents(buftail.analyze(model, queue="a")) == {"a": 1}
    assert exponents(buftail.analyze(pickle.loads(pickle.dumps(model)), queue="a")) == {"a": 1}


def test_every_file_option_takes_an_object(tandem, classes):
    changes = [pandas.DataFrame({"change": ["set-capacity"], "subject": [node], "value": [value]})
               for node, value in (("a", 14), ("b", 100))]
    result = buftail.whatif(tandem, traffic=classes, scenario=changes,
                            new_traffic=classes[classes.name == "two"])
    after = result.queues.set_index("name").after_tail_exponent
    assert after["a"] == 1.2 and after["b"] == numpy.inf  # 4 x 4 > 14 - 2, and 14 < 100


@pytest.mark.filterwarnings("ignore::buftail.BuftailWarning")
def test_one_queue_comes_from_a_frame_or_a_model(tandem, classes):
    model = buftail.read(tandem, traffic=classes, duration=datetime.timedelta(seconds=1))
    of_model = buftail.mux(network=model, queue="a", buffer=1000)
    of_frame = buftail.mux(classes[:2], capacity=10, duration=1, buffer=1000)
    assert of_model.exponent == of_frame.exponent == 0.6
    assert of_model.overflow_probability == of_frame.overflow_probability > 0
