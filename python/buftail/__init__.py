"""Finds the buffers of a network that suffer from heavy-tailed traffic, and what would fix them.

There is one function for each command of the program, and its keywords are the command's options.

    result = buftail.analyze(graph, traffic=frame, link_capacity="10G")
    result.queues       # a pandas DataFrame
    result.to_dict()    # the JSON
"""
try:
    from buftail import _native
except ImportError as error:
    raise ImportError(
        f"buftail's compiled part does not load: {error}. It needs the shared libraries of igraph, "
        "GSL, libxml2, Jansson, libcsv, utf8proc and zlib, in the versions that it was built "
        "with. Install "
        "the one named, or build buftail on this machine with `pip install .`") from error

from buftail import _functions
from buftail._errors import BuftailWarning, Error, UsageError
from buftail._functions import *  # noqa: F401, F403
from buftail._model import Model
from buftail._result import Result

__version__ = _native.version
__all__ = ["BuftailWarning", "Error", "Model", "Result", "UsageError"]
__all__ += _functions.__all__
