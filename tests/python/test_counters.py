"""Counters from pandas and from the real rrdtool and Prometheus, and the demands that they give."""
import io
import socket
import subprocess
import time
import urllib.error
import urllib.parse
import urllib.request

import numpy
import pandas
import pytest

import buftail

pytestmark = pytest.mark.filterwarnings("ignore")

START = 1772323200  # 2026-03-01 in UTC
LINK = [{"source": "A", "target": "B", "capacity": "10G"}]
RATES = [1e9, 3e9, 2e9, 5e9, 4e9, 1e9]
OCTETS = numpy.cumsum([0] + [int(rate * 300 / 8) for rate in RATES])


def slots(network=LINK, **keywords):
    """On a single link, the demands are the readings."""
    text = buftail.demands(network, **keywords).to_text("csv")
    return pandas.read_csv(io.StringIO(text), index_col="time")


def assert_readings(table, column="A>B"):
    assert table.index[0] == "2026-03-01T00:00:00Z"
    assert list(table[column]) == pytest.approx(RATES, rel=0.005)


def test_frames_with_a_time_index():
    index = pandas.date_range("2026-03-01", periods=6, freq="5min", tz="UTC")
    wide = pandas.DataFrame({("A", "B"): RATES}, index=index)
    assert_readings(slots(counters=wide))
    assert_readings(slots(counters=[wide[:2], wide[2:]]))
    assert_readings(slots(counters={"B>A": pandas.Series(RATES, index)}), "B>A")
    long = pandas.DataFrame({"device": "r1", "interface": "e0", "in": RATES}, index=index)
    ports = pandas.DataFrame([{"device": "r1", "interface": "e0", "link": "B>A"}])
    assert_readings(slots(counters=long, interfaces=ports))
    period = buftail.info(LINK, series=wide.tz_convert("Asia/Tokyo")).to_dict()["period"]
    assert period["start"] == "2026-03-01T09:00:00+09:00"


@pytest.mark.parametrize("export", ["fetch", "xport", "xport --json", "xport --showtime --enumds",
                                    "xport --json --showtime"])
def test_the_real_rrdtool(tmp_path, export):
    def rrdtool(words):
        return subprocess.run(["rrdtool", *words.split()], cwd=tmp_path, check=True,
                              stdout=subprocess.PIPE).stdout

    rrdtool(f"create a.rrd --start {START - 300} DS:INOCTETS:DERIVE:600:0:U "
            "DS:OUTOCTETS:DERIVE:600:0:U RRA:AVERAGE:0.5:1:100")
    rrdtool("update a.rrd " + " ".join(f"{START + 300 * i}:0:{n}" for i, n in enumerate(OCTETS)))
    what = ("a.rrd AVERAGE" if export == "fetch"
            else "DEF:o=a.rrd:OUTOCTETS:AVERAGE CDEF:b=o,8,* XPORT:b:bits_out")
    output = rrdtool(f"{export} -s {START} -e {START + 1800} {what}")
    assert_readings(slots(counters={"A>B": output}))


@pytest.fixture
def prometheus(tmp_path):
    """A server on loopback that scrapes nothing, with a reading every minute."""
    lines = [f'ifHCOutOctets{{instance="r1:161",ifName="e0"}} '
             f"{numpy.interp(minute / 5, range(len(OCTETS)), OCTETS):.0f} {START + 60 * minute}"
             for minute in range(31)]
    (tmp_path / "readings").write_text("\n".join([*lines, "# EOF\n"]))
    (tmp_path / "prometheus.yml").touch()
    subprocess.run("promtool tsdb create-blocks-from openmetrics readings data".split(),
                   cwd=tmp_path, check=True, stdout=subprocess.DEVNULL)
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def ask(query, start):
        form = urllib.parse.urlencode(dict(query=query, start=start, end=START + 1800, step=300))
        for _ in range(300):
            assert server.poll() is None
            try:
                with opener.open(f"http://{address}/api/v1/query_range?{form}") as answer:
                    return answer.read()
            except urllib.error.URLError:
                time.sleep(0.1)
        pytest.fail("Prometheus did not start")

    with subprocess.Popen(["prometheus", "--config.file=prometheus.yml", "--storage.tsdb.path=data",
                           "--storage.tsdb.retention.time=100y", f"--web.listen-address={address}"],
                          cwd=tmp_path, stderr=subprocess.DEVNULL) as server:
        yield ask
        server.terminate()


def test_the_real_prometheus(prometheus):
    ports = [{"device": "r1", "interface": "e0", "link": "A>B"}]
    assert_readings(slots(counters=prometheus("ifHCOutOctets", START), interfaces=ports))
    assert_readings(slots(counters=prometheus("irate(ifHCOutOctets[5m])", START + 300),
                          interfaces=ports, counter_unit="B/s"))


@pytest.mark.parametrize("members", [1, 2])
def test_links_name_their_interfaces_and_members_add_up(members):
    network = [dict(LINK[0], target_interface=f"e{n}", lag="ae0") for n in range(members)]
    rows = [{"time": START + 300 * slot, "device": "B", "interface": f"e{n}", "in": rate / members}
            for slot, rate in enumerate(RATES) for n in range(members)]
    assert_readings(slots(network, counters=rows))


def test_a_file_for_each_slot(tmp_path):
    (tmp_path / "tm-20260301-0000.csv").write_text(",A,B\nA,0,1G\nB,2G,0\n")
    (tmp_path / "tm-20260301-0015.csv").write_text("source,target,load\nA,B,1G\nA,B,2G\n")
    result = buftail.info(LINK, series=tmp_path)
    expected = dict(start="2026-03-01T00:00:00", end="2026-03-01T00:30:00", step=900, slots=2)
    assert expected.items() <= result.to_dict()["period"].items()
    assert "2 pairs, with 0 gaps" in str(result)
    with pytest.raises(buftail.Error, match="found no times"):
        buftail.info(LINK, series=b"source,target,load\nA,B,1G\n")


# On a square, opposite corners have two equal paths, and each carries half.
SQUARE = [{"source": a, "target": b, "capacity": "100G"} for a, b in ("AB", "BC", "CD", "DA")]


def square_counters():
    """Counters of demands that follow gravity, and those demands."""
    index = pandas.date_range("2026-03-01", periods=200, freq="h")
    level = pandas.Series(2 + numpy.sin(numpy.arange(200) / 4), index)
    mass = dict(zip("ABCD", (1, 2, 3, 5)))
    demands = {a + b: level * mass[a] * mass[b] * 1e8 for a in mass for b in mass if a != b}
    counters = {}
    for ring in "ABCD", "DCBA":
        for place in range(4):
            before, a, b, after = (ring[(place + step) % 4] for step in range(4))
            counters[f"{a}>{b}"] = demands[a + b] + (demands[before + b] + demands[a + after]) / 2
    for node in mass:
        counters[f"{node}:in"] = sum(demands[node + other] for other in mass if other != node)
        counters[f"{node}:out"] = sum(demands[other + node] for other in mass if other != node)
    return pandas.DataFrame(counters), demands


def test_demands_that_follow_gravity_are_found_despite_gaps():
    counters, demands = square_counters()
    counters.iloc[10:20, 0] = counters.iloc[50, 3:] = numpy.nan
    found = slots(SQUARE, counters=counters, threads=3)
    assert found.equals(slots(SQUARE, counters=counters, threads=1))
    assert found.iloc[50].isna().all()
    for (a, b), true in demands.items():
        assert list(found[f"{a}>{b}"].dropna()) == pytest.approx(
            list(true.drop(true.index[50])), rel=0.05)
    fit = buftail.demands(SQUARE, counters=counters).to_dict()
    assert fit["skipped_slots"] == 1 and fit["error"] < 0.002
    assert not any(counter["contradicts"] for counter in fit["counters"])


@pytest.mark.parametrize("factor", [0, 1 / 8, 1.3, 8])
def test_a_wrong_counter_is_named_and_left_out(factor):
    counters, _ = square_counters()
    true = counters["B>C"].mean()
    counters["B>C"] *= factor
    wrong = [counter for counter in buftail.demands(SQUARE, counters=counters).to_dict()["counters"]
             if counter["contradicts"]]
    assert [counter["name"] for counter in wrong] == ["B>C"]
    assert wrong[0]["fitted"] == pytest.approx(true, rel=0.02)


@pytest.mark.parametrize("nodes, last, message", [(301, 600, "at most 300 nodes"),
                                                  (100, 3000000, "9900 pairs"),
                                                  (250, 210000, "passages")])
def test_demands_have_limits(nodes, last, message):
    chain = [{"source": n, "target": n + 1, "capacity": 10} for n in range(nodes - 1)]
    rows = [{"time": t, **{f"{n}>{n + 1}": 1 for n in range(nodes - 1)}} for t in (0, 300, last)]
    with pytest.raises(buftail.Error, match=message):
        buftail.demands(chain, counters=rows)
