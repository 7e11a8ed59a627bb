"""Options that messages name exist, and options that are given have an effect or a warning."""
import re
import warnings
from pathlib import Path

import networkx
import pytest

import buftail
from buftail._tables import COMMANDS

ROOT = Path(__file__).parents[2]
OF_THE_PROGRAM = {"help", "version", "format", "output", "quiet"}
# The output of fit is for an analysis, and region shares the folder of mux.
ALSO_SPEAKS_FOR = {"fit": ["risk"], "mux": ["region"]}
MIX = [{"name": "web", "share": 1, "rate": 1e6, "beta": 0.5}]
BARE = [{"source": "a", "target": "b", "load": 1e9}]
COMPLETE = [{**BARE[0], "rate": 1e6, "beta": 0.5}]


def options_of(name):
    command = COMMANDS[name]
    return OF_THE_PROGRAM | {option.name for option in command.options.values()} | {
        side.name for side in command.side_outputs.values()}


def commands_of(path):
    """Those whose messages a source file holds: one by its name, or any."""
    words = re.split(r"[/_.]", str(path))
    own = [name for name in COMMANDS if name in words]
    own += [other for name in own for other in ALSO_SPEAKS_FOR.get(name, [])]
    return own if own and words[0] in ("studies", "reports", "api") else list(COMMANDS)


def test_each_option_in_a_message_exists_for_its_command():
    """A message may also send the reader to another command, which it then names."""
    seen, unknown = 0, []
    for folder in "support", "topology", "risk", "evaluate", "studies", "reports", "api":
        for path in (ROOT / folder).rglob("*.c"):
            code = path.read_text("utf-8")
            texts = [re.sub(r'"\s*"', "", literals)
                     for literals in re.findall(r'(?:"(?:[^"\\\n]|\\.)*"\s*)+', code)]
            texts = [text for text in texts if "rrdtool" not in text]  # it has options of its own
            owners = commands_of(path.relative_to(ROOT)) + re.findall(
                rf"\b({'|'.join(COMMANDS)}) (?:--|%s)", " ".join(texts))
            for option in re.findall(r"(?<![\w<!-])--([a-z]+(?:-[a-z0-9]+)*)", " ".join(texts)):
                seen += 1
                if not any(option in options_of(owner) for owner in owners):
                    unknown.append(f"{path.relative_to(ROOT)}: --{option}")
    assert seen > 100 and not unknown


def warnings_and_rates(**keywords):
    graph = networkx.Graph([("a", "b", {"capacity": 1e11})])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = buftail.whatif(graph, **keywords)
    saved = networkx.parse_graphml(result.to_text("graphml"))
    return (" ".join(str(warning.message) for warning in caught),
            sorted(float(data["rate"]) for data in saved.nodes.values() if "rate" in data))


@pytest.mark.parametrize("baseline", [dict(traffic=BARE, mix=MIX), dict(traffic=COMPLETE)])
def test_an_added_demand_takes_the_given_rate(baseline):
    assert warnings_and_rates(add_demand="a>b=16G", rate="8G", **baseline) == ("", [1e6, 8e9])


def test_a_mix_for_the_new_traffic_is_used():
    assert warnings_and_rates(traffic=COMPLETE, new_traffic=BARE, mix=MIX) == ("", [1e6])


@pytest.mark.parametrize("keywords, unused", [
    (dict(traffic=COMPLETE, new_traffic=COMPLETE, mix=MIX), "mix"),
    (dict(traffic=BARE, mix=MIX, rate="8G", scale=2), "rate"),
    (dict(traffic=COMPLETE, demands="both-ways", scale=2), "demands"),
    (dict(traffic=COMPLETE, graph="2", scale=2), "graph"),
    (dict(gravity=0.5, rate="1M", beta=0.5, combine="max", scale=2), "combine")])
def test_an_option_without_effect_is_named_once(keywords, unused):
    assert len(re.findall(rf"\b{unused}= ?is not used", warnings_and_rates(**keywords)[0])) == 1
