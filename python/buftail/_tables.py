"""The library's own description of its commands and options."""
import keyword
import re
from typing import NamedTuple

from buftail import _native


def keyword_of(name: str) -> str:
    return name.replace("-", "_") + ("_" if keyword.iskeyword(name) else "")


class Option(NamedTuple):
    name: str
    group: str
    help: str
    placeholder: str | None  # None for a flag
    default: str | None
    repeats: bool

    @property
    def names_file(self) -> bool:
        return self.placeholder is not None and self.placeholder.startswith("FILE")


class SideOutput(NamedTuple):
    name: str
    format: str
    help: str


class Command(NamedTuple):
    name: str
    argument: str
    summary: str
    description: str
    formats: str  # separated by "|"
    network_option: str | None
    takes_model: bool
    options: dict[str, Option]  # by keyword, as are the side outputs
    side_outputs: dict[str, SideOutput]

    @property
    def parameter(self) -> str:
        """The first parameter's name: "flows" for FLOWS.csv."""
        return self.argument.partition(".")[0].lower()


def _read_commands() -> dict[str, Command]:
    commands = [Command._make([*fields, {keyword_of(row[0]): Option(*row) for row in options},
                               {keyword_of(row[0]): SideOutput(*row) for row in side_outputs}])
                for *fields, options, side_outputs in _native.commands()]
    return {command.name: command for command in commands}


COMMANDS = _read_commands()

# `info` does nothing but read a model and show it, so its other options are those of reading.
READING = COMMANDS["info"]._replace(
    name="read", side_outputs={},
    summary="Read a network with its traffic once, to study it many times",
    description="Every function that takes a network takes the model in its place.",
    options={word: option for word, option in COMMANDS["info"].options.items()
             if option.group != "Output"})

_KEYWORDS = {word for command in COMMANDS.values()
             for word in (*command.options, *command.side_outputs)}


def with_keywords(text: str) -> str:
    """Turns "--link-capacity 10G" into "link_capacity=10G"."""
    def replace(match: re.Match[str]) -> str:
        word = keyword_of(match[1])
        return f"{word}=" if word in _KEYWORDS else match[0]

    return re.sub(r"(?<![\w-])--([a-z]+(?:-[a-z0-9]+)*)(?: (?=['0-9A-Z]))?", replace, text)
