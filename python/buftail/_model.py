"""A network with its traffic, read once."""
import os
from typing import Any

from buftail import _native
from buftail._call import Progress, call
from buftail._inputs import Input
from buftail._settings import Settings


class Model:
    """A network with its traffic, made by `buftail.read`.

    It never changes, so threads may share it. A keyword of `read` in a later call, such as
    `buffer=`, reads the input again for that call, and so does unpickling.
    """

    __module__ = "buftail"

    def __init__(self, source: Input, settings: Settings, progress: Progress = None,
                 quiet: bool = False) -> None:
        self._source = source
        self._settings = settings
        self._handle: object = call(_native.read, settings, file=source, progress=progress,
                                    quiet=quiet)

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self._source, self._settings, False, True)

    def __repr__(self) -> str:
        return f"<buftail.Model of {os.fsdecode(self._source.name)}>"
