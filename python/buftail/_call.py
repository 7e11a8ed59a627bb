"""One call of the library, with its progress, warnings and error."""
import os
import re
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from buftail._errors import UsageError, error_of, warn
from buftail._inputs import Input
from buftail._settings import Settings, inputs_of
from buftail._tables import with_keywords

Progress = bool | Callable[[str, int, int], object] | None

# Seconds. Quick calls show no progress at all.
FIRST_PROGRESS = 0.5
BETWEEN_PROGRESS = 0.2
FIRST_ESTIMATE = 1


def time_left(seconds: float, steps: int, steps_left: int) -> str:
    """Supposes that the remaining steps take as long as those so far."""
    if seconds < FIRST_ESTIMATE or steps <= 0 or steps_left <= 0:
        return ""
    left = max(1, seconds * steps_left / steps)
    return f", about {left:.0f} s left" if left < 100 else f", about {left / 60:.0f} min left"


class ProgressLine:
    """One line on standard error, which a terminal and a notebook both rewrite."""

    def __init__(self, forced: bool) -> None:
        self.forced = forced
        self.due = time.monotonic() + FIRST_PROGRESS
        self.width = 0
        self.task, self.done = "", 0
        self.start = (0.0, 0)  # the time and the count when this task first reported

    def __call__(self, task: str, done: int, total: int) -> None:
        now = time.monotonic()
        if task != self.task or done < self.done:
            self.start = now, done
        elif done == self.done and self.width:
            return
        self.task, self.done = task, done
        if now < self.due or sys.stderr is None:
            return
        self.due = now + BETWEEN_PROGRESS
        if self.forced or (threading.current_thread() is threading.main_thread()
                           and ("ipykernel" in sys.modules or sys.stderr.isatty())):
            line = f"{task}: {done} of {total} ({100 * done // total}%)"
            line += time_left(now - self.start[0], done - self.start[1], total - done)
            print("\r" + line.ljust(self.width), end="", file=sys.stderr, flush=True)
            self.width = len(line)

    def clear(self) -> None:
        if self.width:
            print("\r" + " " * self.width, end="\r", file=sys.stderr, flush=True)


def _reworded(message: bytes, inputs: list[Input]) -> str:
    """Names keywords rather than options, and rows and edges rather than lines."""
    by_name = {os.fsdecode(given.name): given for given in inputs}

    def replace(match: re.Match[str]) -> str:
        place = by_name[match[1]].place(int(match[2])) if match[1] in by_name else None
        return f"{match[1]} {place}" if place else match[0]

    return re.sub(r"(<[\w\[\]]+>):(\d+)", replace, with_keywords(message.decode(errors="replace")))


def call(function: Callable[..., tuple[int, bytes, list[bytes], Any]], settings: Settings, *,
         subject: object = None, name: str | None = None, file: Input | None = None,
         progress: Progress = None, quiet: bool = False) -> Any:
    """`function` is a Call of _native."""
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise UsageError(f"progress is True, False or a function, not {progress!r}")
    inputs = inputs_of(settings) + ([file] if file else [])
    options = tuple((option, value.prefix + value.name if isinstance(value, Input) else value)
                    for option, values in settings.items() for value in values)
    files = tuple((given.name, given.content) for given in inputs if given.content is not None)
    line = ProgressLine(forced=progress is True)
    watch = progress if callable(progress) else None if progress is False else line
    try:
        status, message, warnings, value = function(options, files, watch, subject, name,
                                                    file.name if file else None)
    finally:
        line.clear()
    for warning in [] if quiet else warnings:
        warn(_reworded(warning, inputs))
    if status:
        raise error_of(status, _reworded(message, inputs))
    return value
