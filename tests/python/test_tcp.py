"""Transports and priorities from a DataFrame."""
import pandas
import pytest

import buftail

LINK = [{"source": "A", "target": "B", "capacity": 2}]


def test_throughput_and_levels_come_from_columns():
    """The first level by itself is M/M/2 at half load. Blanks make the priorities floats."""
    traffic = pandas.DataFrame({"name": ["web", "backup"], "route": "A>B", "rate": 1,
                                "load": [1, 0.2], "beta": 1, "duration": 1, "priority": [1, None]})
    result = buftail.risk(LINK, traffic=traffic, transport="tcp", min_throughput="70%", priority=1)
    web = next(one for one in result["classes"] if one["name"] == "web")
    assert web["throughput"]["rate"] == pytest.approx(0.75)
    first, last = result["queues"][0]["priorities"]
    assert first["overflow"]["probability"] == pytest.approx(1 / 6)
    assert last["priority"] is None
    assert result["gate"]["passes"]


def test_a_gate_names_a_class():
    traffic = [{"name": "web", "route": "A>B", "rate": 1, "load": 1, "beta": 1, "duration": 1}]
    with pytest.warns(buftail.BuftailWarning, match="0.75, is below 0.8"):
        result = buftail.risk(LINK, traffic=traffic, transport="tcp", min_throughput=0.8,
                              class_="web")
    assert result["gate"]["outcome"] == "below"
