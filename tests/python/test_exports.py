"""Values as pandas and NumPy hold them, and results as inputs."""
import datetime
import gc
import weakref

import networkx
import numpy
import pandas
import pytest

import buftail

SESSIONS = dict(rate=1e9, beta=0.5, duration=1)
DEMAND = [{"source": 1, "target": 2, "load": 4e9}]


def line(**attributes):
    graph = networkx.Graph()
    graph.add_edges_from([(1, 2), (2, 3)], capacity=1e10, **attributes)
    return graph


@pytest.mark.parametrize("time", [datetime.timedelta(milliseconds=50), pandas.Timedelta("50ms"),
                                  numpy.timedelta64(50, "ms"), numpy.timedelta64(50_000_000, "ns")])
def test_a_time_is_a_buffer_of_that_long(time):
    table = pandas.DataFrame({"source": [1, 2], "target": [2, 3], "capacity": 1e10, "buffer": time})
    for network, keywords in [(line(), {"buffer": time}), (line(buffer=time), {}), (table, {})]:
        queue = buftail.risk(network, traffic=DEMAND, **SESSIONS, **keywords)["queues"][0]
        assert queue["buffer"] == pytest.approx(0.05 * 1e10)


def test_a_series_may_have_integer_labels():
    graph = line()
    networkx.set_node_attributes(graph, 1e10, "capacity")
    for capacities in pandas.Series({1: 2e10}), pandas.Series({(1, 2): 2e10}):
        changed = buftail.whatif(graph, traffic=DEMAND, set_capacity=capacities, **SESSIONS)
        assert sum(queue["capacity"] == 2e10 for queue in buftail.analyze(changed)["queues"]) >= 1


@pytest.mark.filterwarnings("ignore:.*zero demand")
@pytest.mark.parametrize("names", [(1, 2, 3), ("a", "b", "c")])
def test_each_shape_of_a_matrix_gives_the_same_loads(names):
    a, b, c = names
    graph = networkx.relabel_nodes(line(), dict(zip((1, 2, 3), names)))
    rows = pandas.DataFrame({"source": [a, b], "target": [c, a], "load": [4e9, 1e9]})
    matrix = rows.pivot(index="source", columns="target", values="load")
    for traffic in matrix.reset_index(), rows.groupby(["source", "target"])["load"].sum():
        loads = {queue["name"]: queue["load"]
                 for queue in buftail.analyze(graph, traffic=traffic, **SESSIONS)["queues"]}
        assert loads == {f"{a}>{b}": 4e9, f"{b}>{c}": 4e9, f"{b}>{a}": 1e9, f"{c}>{b}": 0}


def test_a_result_goes_into_the_next_command(tmp_path):
    model = buftail.read(line(), traffic=DEMAND, buffer="50ms", **SESSIONS)
    for result in buftail.size(model, target=6), buftail.optimize(model, measure="exponent"):
        result.save(tmp_path / "saved.graphml")
        assert buftail.risk(result)["queues"] == buftail.risk(tmp_path / "saved.graphml")["queues"]


def test_a_progress_method_does_not_keep_its_object():
    class Job:
        def note(self, task, done, total):
            pass

    job = Job()
    job.result = buftail.analyze(line(), traffic=DEMAND, progress=job.note, **SESSIONS)
    watcher = weakref.ref(job)
    del job
    gc.collect()
    assert watcher() is None
