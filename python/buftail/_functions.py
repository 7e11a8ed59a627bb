"""One function for each command. The build writes their type stubs beside this file."""
from buftail._signatures import FUNCTIONS

globals().update(FUNCTIONS)
__all__ = list(FUNCTIONS)
