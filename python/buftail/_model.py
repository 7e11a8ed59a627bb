"""A network with its traffic, read once."""
import os
from typing import Any

from buftail import _native
from buftail._call import call
from buftail._inputs import Input
from buftail._settings import Settings


class Model:
    """A network with its traffic, made by `buftail.read`.

    It never changes, so threads may share it. A keyword of `read` in a later call, such as
    `buffer=`, reads the input again for that call, and so does unpickling.
    """

    __module__ = "buftail"

    def __init__(self, source: Input, settings: Settings, handle: object = None) -> None:
        self._source = source
        self._settings = settings
        self._handle = handle  # None until it is read

    def __reduce__(self) -> tuple[Any, ...]:
        return _read_again, (self._source, self._settings)

    def __repr__(self) -> str:
        return f"<buftail.Model of {os.fsdecode(self._source.name)}>"


def _read_again(source: Input, settings: Settings) -> Model:
    return Model(source, settings, call(_native.read, settings, file=source, quiet=True))
