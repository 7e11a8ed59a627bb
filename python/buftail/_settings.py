"""Keyword arguments as the library's options."""
import datetime
import functools
from collections.abc import Iterable, Mapping
from typing import Any

from buftail import _csv, _native
from buftail._errors import UsageError
from buftail._inputs import Input, input_of
from buftail._tables import COMMANDS, Command, Option
from buftail._text import route_text, text_of

Scalar = str | float | datetime.timedelta
Value = Scalar | Iterable[Scalar] | Mapping[Any, Any]

# By option name. None is the value of a flag that is set.
Settings = dict[str, list[Input | bytes | None]]


def refuse_keyword(command: Command, typed: str) -> UsageError:
    names = [*command.options, *command.side_outputs, "progress"]
    best: str | None = None
    best = functools.reduce(functools.partial(_native.closer_name, typed), names, best)
    owners = [other.name for other in COMMANDS.values() if typed in other.options]
    return UsageError(f"{command.name}() has no keyword '{typed}'"
                      + (f"; it belongs to {owners[0]}()" if owners else "")
                      + (f"; did you mean '{best}'?" if best else ""))


def _items(value: Any, option: Option) -> list[str]:
    """A dict or a pandas Series gives KEY=VALUE, and a list as its value is a route."""
    if _has_labels(value, option) and value.index.nlevels > 1:
        return [f"{route_text(list(key))}={route_text(item)}" for key, item in value.items()]
    if isinstance(value, Mapping) or _has_labels(value, option):
        return [f"{text_of(key)}={route_text(item)}" for key, item in value.items()]
    if isinstance(value, (set, frozenset)):
        return sorted(map(text_of, value))
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes)):
        return list(map(text_of, value))
    return [text_of(value)]


def _has_labels(value: Any, option: Option) -> bool:
    """Integers are labels where the option takes some and the values have none of their own. Row
    numbers are not, where the option can do without."""
    placeholder = option.placeholder or ""
    if not hasattr(value, "iloc") or "=" not in placeholder:
        return False
    if value.index.dtype.kind == "O":
        return True
    is_optional = placeholder.startswith("[") and type(value.index).__name__ == "RangeIndex"
    return not is_optional and not any(isinstance(item, str) and "=" in item for item in value)


def _texts(word: str, option: Option, value: object) -> list[bytes]:
    items = _items(value, option)
    if not items or any("\0" in item for item in items):
        raise UsageError(f"{word}={value!r}: give {option.placeholder}, or None to leave it out")
    return [item.encode("utf-8", "replace")
            for item in (items if option.repeats else [",".join(items)])]


def _files(word: str, option: Option, value: Any) -> list[Input]:
    if option.name == "counters" and isinstance(value, Mapping):
        return [input_of(f"{word}[{place}]", item)._replace(prefix=f"{route_text(link)}=".encode())
                for place, (link, item) in enumerate(value.items())]
    if option.repeats and isinstance(value, (list, tuple)) and not _csv.is_records(value):
        return [input_of(f"{word}[{place}]", item) for place, item in enumerate(value)]
    return [input_of(word, value)]


def _is_set(word: str, value: object) -> bool:
    if text_of(value) not in ("True", "False", "1", "0") or isinstance(value, str):
        raise UsageError(f"{word} is True or False, not {value!r}")
    return bool(value)


def settings_of(command: Command, keywords: Mapping[str, object]) -> Settings:
    settings: Settings = {}
    for word, value in keywords.items():
        option = command.options.get(word)
        if option is None:
            raise refuse_keyword(command, word)
        if value is None:
            continue
        if option.placeholder is None:
            settings[option.name] = [None] if _is_set(word, value) else []
        elif option.names_file:
            settings[option.name] = [*_files(word, option, value)]
        else:
            settings[option.name] = [*_texts(word, option, value)]
    return settings


def inputs_of(settings: Settings) -> list[Input]:
    return [value for values in settings.values() for value in values if isinstance(value, Input)]
