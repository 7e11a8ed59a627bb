from collections.abc import Callable
from typing import Any

# The arguments of a call: options as (name, value), files in memory as (name, content), a function
# to tell of progress, the model or result to work on, a command's or format's name, and a path.
# It returns the library's status, its message, the warnings and a value.
Call = Callable[[tuple[tuple[str, bytes | None], ...], tuple[tuple[bytes, bytes], ...],
                 Callable[[str, int, int], object] | None, object, str | None, bytes | None],
                tuple[int, bytes, list[bytes], Any]]

read: Call  # gives a model
run: Call  # gives a result, which also serves as its model; without one, reads the path
write: Call  # saves a result at the path, or without one gives its bytes
build_tree: Call  # must come before tree(), and not in two threads at once
version: str


def tree(result: object, keep_infinity: bool, /) -> dict[str, Any]: ...
def passes(result: object, /) -> bool: ...
def commands() -> list[Any]: ...
def closer_name(typed: str, best: str | None, candidate: str, /) -> str | None: ...
def format_of_path(path: bytes, /) -> str: ...
