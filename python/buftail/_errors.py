"""Errors and warnings."""
import importlib
import sys
import warnings
from types import FrameType
from typing import Any

# By the numbers of buftail_status.
STATUSES = {1: "bad_input", 2: "bad_usage", 3: "no_memory", 4: "io_error", 5: "cancelled",
            6: "numerical_error"}


class Error(Exception):
    """A call failed. `status` is "bad_input", "bad_usage", "no_memory", "io_error" or
    "numerical_error"."""

    __module__ = "buftail"
    status = "bad_input"


class UsageError(Error, TypeError):
    """An argument is unknown, missing or out of range."""

    __module__ = "buftail"
    status = "bad_usage"


class BuftailWarning(UserWarning):
    """Something in the input or the result deserves a look."""

    __module__ = "buftail"


def error_of(code: int, message: str) -> Error:
    status = STATUSES.get(code, "failure")
    error = UsageError(message) if status == UsageError.status else Error(message)
    error.status = status
    return error


def warn(message: str) -> None:
    """Warns at the first line outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, BuftailWarning, stacklevel=level)


def optional_module(name: str, purpose: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        package = name.partition(".")[0]
        raise ImportError(f"{purpose} needs {package}: install it, or take plain lists and dicts "
                          "from to_dict()", name=package) from error
