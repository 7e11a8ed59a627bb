"""Python values as the text that the library reads."""
import datetime
import numbers


def text_of(value: object) -> str:
    """A whole number has no point, so that 7.0 names node 7. A missing value is blank."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return float.__repr__(value).removesuffix(".0") if value == value else ""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, datetime.timedelta):
        return text_of(value.total_seconds())
    if isinstance(value, datetime.datetime):
        return value.isoformat()
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return text_of(float(value))
    return str(value)


def route_text(value: object) -> str:
    """A list is a route. A tuple is not, since it may name a node, as in NetworkX's grids."""
    return ">".join(map(text_of, value)) if isinstance(value, list) else text_of(value)
