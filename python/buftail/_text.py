"""Python values as the text that the library reads."""
import datetime
import numbers
from typing import Any


def seconds_of(value: Any) -> float | None:
    """None unless it is a length of time. NumPy's passes for an integer."""
    if isinstance(value, datetime.timedelta):
        return value.total_seconds()
    return float(value / type(value)(1, "s")) if type(value).__name__ == "timedelta64" else None


def text_of(value: object) -> str:
    """A whole number has no point, so that 7.0 names node 7. A missing value is blank. A time
    keeps its unit, since a plain buffer is in bits."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return float.__repr__(value).removesuffix(".0") if value == value else ""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if (seconds := seconds_of(value)) is not None:
        return f"{text_of(seconds)} s" if seconds == seconds else ""
    if isinstance(value, datetime.datetime):
        return value.isoformat()
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return text_of(float(value))
    return str(value)


def route_text(value: object) -> str:
    """A list is a route. A tuple is not, since it may name a node, as in NetworkX's grids."""
    return ">".join(map(text_of, value)) if isinstance(value, list) else text_of(value)
