"""The commands as functions, with keywords and docstrings from the library's tables."""
import textwrap
from collections.abc import Callable
from inspect import Parameter, Signature
from typing import Any

from buftail import _run
from buftail._call import Progress
from buftail._errors import UsageError
from buftail._tables import COMMANDS, READING, Command, Option, with_keywords

NETWORK_HELP = "A path, a NetworkX or igraph graph, or a Model"
TABLE_HELP = "A path, a DataFrame or a list of dicts"
PROGRESS_HELP = ("True, False, or a function of (task, done, total). By default a long call shows "
                 "a line in a terminal or a notebook")


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(with_keywords(text), 92, initial_indent=indent, subsequent_indent=indent,
                         break_on_hyphens=False)


def _kind(option: Option) -> str:
    return (("path or object" if option.names_file else option.placeholder or "bool")
            + (", or a list" if option.repeats else "")
            + (f", default {option.default}" if option.default else ""))


def _docstring(command: Command) -> str:
    entries = [(command.parameter, NETWORK_HELP if command.takes_model else TABLE_HELP),
               *((f"{word} : {_kind(option)}", option.help)
                 for word, option in command.options.items()),
               *((f"{word} : path", side.help) for word, side in command.side_outputs.items()),
               ("progress", PROGRESS_HELP)]
    paragraphs = [command.summary + ".", *command.description.split("\n")]
    return "\n\n".join(map(_wrapped, paragraphs)) + "\n\nParameters\n----------\n" + "\n".join(
        f"{heading}\n{_wrapped(help + '.', '    ')}" for heading, help in entries)


def _signature(command: Command) -> Signature:
    first = Parameter(command.parameter, Parameter.POSITIONAL_OR_KEYWORD,
                      default=None if command.network_option else Parameter.empty)
    return Signature([first, *(Parameter(word, Parameter.KEYWORD_ONLY, default=None)
                               for word in (*command.options, *command.side_outputs, "progress"))])


def _function(command: Command) -> Callable[..., Any]:
    """The keywords keep the caller's order, in which `whatif` lists its changes."""
    first = command.parameter

    def function(*given: object, progress: Progress = None, **keywords: object) -> Any:
        if first in keywords:
            given += (keywords.pop(first),)
        if len(given) > 1 or not (given or command.network_option):
            raise UsageError(f"{command.name}() takes `{first}` once, and then only keywords")
        if command is READING:
            return _run.read(given[0], progress, keywords)
        return _run.run(command, given[0] if given else None, progress, keywords)

    function.__name__ = function.__qualname__ = command.name
    function.__module__ = "buftail"
    function.__doc__ = _docstring(command)
    setattr(function, "__signature__", _signature(command))
    return function


FUNCTIONS = {command.name: _function(command) for command in (READING, *COMMANDS.values())}
