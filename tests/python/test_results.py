"""Results as tables, graphs and pages, and errors and warnings."""
import html
import math
import pickle
import subprocess
import sys

import networkx
import pytest

import buftail
from buftail._frames import frame_of


def test_infinity_is_inf_in_a_frame_and_none_in_the_json(tandem, classes):
    tandem.nodes["b"]["capacity"] = 100
    result = buftail.analyze(tandem, traffic=classes[:2])
    assert list(result.queues.name) == ["a", "b"]
    assert list(result.queues.tail_exponent) == [0.6, math.inf]
    assert result.to_dict()["queues"][1]["tail_exponent"] is None
    assert result["queues"][1]["release"] is None


def test_objects_become_columns_and_nested_lists_rows(tandem, classes):
    frame = frame_of([{"name": "a", "loss": None}, {"name": "b", "loss": {"rate": 1.5}}])
    assert list(frame.columns) == ["name", "loss_rate"] and math.isnan(frame.loss_rate[0])
    sessions = buftail.analyze(tandem, traffic=classes).to_frame("queues", "sessions")
    assert sessions[["name", "class", "count"]].values.tolist() == [
        ["a", "two", 2], ["b", "two", 4], ["b", "three", 1]]


def test_figures_go_back_onto_the_right_nodes_and_edges():
    """One session of rate 2 costs 0.5, and n of them overload once 2 n + load > capacity."""
    graph = networkx.MultiGraph()
    graph.add_node(1, label="Oslo", capacity=50)
    graph.add_edge(1, 2, capacity=6)
    graph.add_edge(2, 1, capacity=10)
    traffic = [{"source": 2, "target": 1, "load": 6}, {"source": 1, "target": 2, "load": 2}]
    result = buftail.analyze(graph, traffic=traffic, rate=2, beta=0.5)
    for marked, (a, b) in ((result.to_networkx(graph), (1, 2)), (result.to_networkx(), "12")):
        first, second = marked[a][b].values()
        assert (first["queue_name"], first["tail_exponent"]) == ("2>Oslo", 1)
        assert (first["other_queue_name"], first["other_tail_exponent"]) == ("Oslo>2", 1.5)
        assert (second["queue_name"], second["tail_exponent"]) == ("2>Oslo#2", 2)
        assert first["capacity"] == 6 and marked.nodes[b]["tail_exponent"] == 1
        assert len(marked) == 2
    assert "tail_exponent" not in graph[1][2][0]
    assert result.to_networkx(networkx.relabel_nodes(graph, {1: "Oslo"}))["Oslo"][2][0] == (
        result.to_networkx(graph)[1][2][0])
    with pytest.raises(buftail.Error, match="none of the queues"):
        result.to_networkx(networkx.path_graph("xy"))


def test_a_notebook_gets_the_page_in_a_sandbox(tandem, classes):
    result = buftail.analyze(tandem, traffic=classes)
    shown = result._repr_html_()
    assert "sandbox=" in shown and shown.count("<") == 2
    assert html.unescape(shown.split('"')[1]) == result.to_text("html")


def test_a_plot_shows_the_figures(tandem, classes):
    ax = buftail.analyze(tandem, traffic=classes).plot()
    assert [bar.get_width() for bar in ax.patches] == [0.6, 1.9]
    assert [label.get_text() for label in ax.get_yticklabels()] == ["a", "b"]


def test_a_plot_shows_the_measure_that_was_asked_for(tandem, classes):
    result = buftail.whatif(tandem, traffic=classes, scale=1.2, measure="utilisation")
    widths = sorted(bar.get_width() for bar in result.plot().patches)
    assert widths == pytest.approx([4.5 / 12, 5.4 / 12, 5 / 10, 6 / 10])


def test_a_plot_of_risks_shows_curves_or_else_overflow(tandem, classes):
    model = buftail.read(tandem, traffic=classes, duration=1, buffer=100)
    result = buftail.risk(model, levels=[1, 10], windows="none")
    points = result.to_frame("queues", "tail").set_index("name")
    for line in result.plot().lines:
        assert list(line.get_xdata()) == [1, 10]
        assert list(line.get_ydata()) == list(points.probability[line.get_label()])
    result = buftail.risk(model, windows="none")
    assert [bar.get_width() for bar in result.plot().patches] == list(
        result.queues.overflow_probability)


def test_a_pickled_result_keeps_its_figures(tandem, classes, tmp_path):
    with pytest.warns(buftail.BuftailWarning, match="below 1"):
        result = buftail.analyze(tandem, traffic=classes, min_exponent=1)
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
    assert copy.to_dict() == result.to_dict() and copy.queues.equals(result.queues)
    assert str(copy) == str(result) and not copy.passes
    copy.save(tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text() == result.to_text("csv")
    with pytest.raises(buftail.Error, match="pickled"):
        copy.save(tmp_path / "out.html")
    with pytest.raises(buftail.Error, match="cannot write"):
        copy.save(tmp_path / "no" / "out.csv")


def test_saving_spares_inputs_and_old_files(tandem, classes, tmp_path):
    path, old = tmp_path / "classes.csv", tmp_path / "old"
    classes.to_csv(path, index=False)
    old.write_text("old")
    result = buftail.analyze(tandem, traffic=path)
    with pytest.raises(buftail.Error, match="is an input"):
        result.save(path)
    with pytest.raises(buftail.Error, match="no format 'pdf'"):
        result.save(old, "pdf")
    assert path.read_text().startswith("name,route") and old.read_text() == "old"


@pytest.mark.parametrize("keywords, message", [
    (dict(link_capacty=1), "did you mean 'link_capacity'"),
    (dict(target=1), r"belongs to size\(\)"),
    (dict(effort=0), "effort='0': must be above 0"),
    (dict(undirected="no"), "True or False"),
    (dict(queue=[]), "None to leave it out"),
    (dict(queue="a\0b"), "give QUEUE"),
    (dict(mix=3), "not int"),
    (dict(mix="a\0b"), "not a path"),
    (dict(progress="yes"), "True, False or a function")])
def test_bad_usage_is_named(tandem, classes, keywords, message):
    with pytest.raises(buftail.UsageError, match=message) as caught:
        buftail.analyze(tandem, traffic=classes, **keywords)
    assert pickle.loads(pickle.dumps(caught.value)).status == "bad_usage"


def test_bad_input_is_named_by_row_and_edge(tandem, classes):
    bad = classes.assign(name=["two\nlines", "b", "c"], load=[1, 1, "much"])
    with pytest.raises(buftail.Error, match="^<traffic> row 2: .*much") as caught:
        buftail.analyze(tandem, traffic=bad)
    assert caught.value.status == "bad_input"
    tandem.edges["a", "b"]["capacity"] = "fast"
    with pytest.raises(buftail.Error, match=r"^<network> edge \('a', 'b'\): .*fast"):
        buftail.info(tandem)
    with pytest.raises(buftail.Error, match="nowhere.graphml: cannot open") as caught:
        buftail.info("nowhere.graphml")
    assert caught.value.status == "io_error"
    with pytest.raises(buftail.Error, match="either classes or network="):
        buftail.mux(capacity=1)


def test_a_warning_points_at_the_caller(tandem, classes):
    with pytest.warns(buftail.BuftailWarning, match="unstable") as caught:
        buftail.analyze(tandem, traffic=classes.assign(load=6))
    assert caught[0].filename == __file__


def test_the_optional_packages_are_optional():
    script = """if True:
        import sys
        sys.modules.update(dict.fromkeys(["pandas", "networkx", "matplotlib", "numpy", "igraph"]))
        import buftail
        result = buftail.analyze("examples/two-in-a-row.graphml")
        print(result["queues"][1]["kappa"])
        result.queues"""
    process = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert process.stdout == "1.9\n" and "needs pandas" in process.stderr
