"""Lists of a result as rows and columns."""
from collections.abc import Iterable, Mapping
from typing import Any

from buftail._errors import optional_module

Row = dict[str, Any]


def flatten(item: Mapping[str, Any], prefix: str = "") -> Row:
    """{"overflow": {"low": 0}} becomes {"overflow_low": 0}."""
    row: Row = {}
    for name, value in item.items():
        if isinstance(value, dict):
            row |= flatten(value, f"{prefix}{name}_")
        else:
            row[prefix + name] = value
    return row


def _object_names(item: Mapping[str, Any], prefix: str = "") -> Iterable[str]:
    for name, value in item.items():
        if isinstance(value, dict):
            yield prefix + name
            yield from _object_names(value, f"{prefix}{name}_")


def frame_of(items: list[Any]) -> Any:
    """An object that is null in some rows leaves its columns empty there, and adds none."""
    pandas = optional_module("pandas", "A result's table")
    if not items:
        return pandas.DataFrame(columns=["name"])
    objects = {name for item in items for name in _object_names(item)}
    frame = pandas.DataFrame([flatten(item) for item in items])
    return frame.drop(columns=[name for name in objects.intersection(frame.columns)
                               if frame[name].isna().all()])


def nested_rows(items: list[Any], field: str) -> list[Row]:
    """The entries of each item's list `field`, each after the item's first field, its name."""
    rows = [flatten(item) for item in items]
    if rows and not any(field in row for row in rows):
        raise KeyError(field)
    return [{key if key not in entry else f"parent_{key}": row[key], **entry}
            for row in rows for key in list(row)[:1]
            for entry in (entry if isinstance(entry, dict) else {field: entry}
                          for entry in row.get(field) or [])]
