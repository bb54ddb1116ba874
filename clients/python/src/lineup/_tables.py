"""Writes Python's tables and values as the command reads them, and gives its tables back as data frames."""

import csv
import datetime
import io
import math
import numbers
import sys
from collections.abc import Iterable, Mapping
from typing import Any

from ._errors import refusal


def is_frame(value: object) -> bool:
    # Whoever has a frame has imported pandas.
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping) and not is_frame(value)


def plain(value: Any) -> str | int | float | bool | None:
    """A cell in one of JSON's types. NaN and its like are blank, and 7.0 is 7, as pandas keeps whole numbers beside blanks."""
    pandas = sys.modules.get("pandas")
    if value is None or (pandas is not None and (value is pandas.NA or value is pandas.NaT)):
        return None
    if isinstance(value, str | bool):
        return value
    if type(value).__name__ in ("bool", "bool_"):
        return bool(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        number = float(value)
        return None if math.isnan(number) else int(number) if number.is_integer() and abs(number) < 1e15 else number
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def text(value: object) -> str:
    cell = plain(value)
    return "" if cell is None else str(cell).lower() if isinstance(cell, bool) else str(cell)


def to_csv(name: str, table: Any) -> bytes:
    """A frame or a list of dicts as a CSV file. All text is quoted, so that none is taken for a separator."""
    header, rows = _of_frame(name, table) if is_frame(table) else _of_dicts(name, table)
    if header.count("attributes") == 1:
        header, rows = _with_attributes(header, rows)
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(map(_field, header))
    writer.writerows((_field(_flat(cell, name, column)) for column, cell in zip(header, row, strict=True)) for row in rows)
    return file.getvalue().encode("utf-8-sig")


def to_table(rows: list[dict[str, Any]]) -> Any:
    """The rows as a data frame, or as they are where pandas is not installed."""
    try:
        import pandas
    except ImportError:
        return rows
    return pandas.DataFrame(rows)


def joined(items: Iterable[object], table: str, column: str) -> str:
    """A list as the command reads it from one cell or setting."""
    texts = [text(item) for item in items]
    if any("," in item for item in texts):
        raise refusal("An item of a list cannot hold a comma. Rename it.", table, column)
    return ",".join(texts)


def _flat(cell: Any, table: str, column: object) -> object:
    if isinstance(cell, dict):
        raise refusal("A cell cannot hold a dict. Give each of its keys a column.", table, str(column))
    return joined(cell, table, str(column)) if isinstance(cell, list | tuple) else cell


def _field(value: object) -> str | float:
    cell = plain(value)
    if isinstance(cell, str):
        # The command takes one apostrophe off text that a spreadsheet would run as a formula.
        return f"'{cell}" if cell.startswith("'") and cell.lstrip("'").lstrip().startswith(("=", "+", "-", "@")) else cell
    return text(cell) if cell is None or isinstance(cell, bool) else cell


def _of_frame(name: str, frame: Any) -> tuple[list[Any], Iterable[Iterable[Any]]]:
    """The index is a column too if it has a name or holds ids, and it is the side of a matrix such as ``routes.cost``."""
    if frame.columns.nlevels > 1:
        raise refusal("The frame's columns have several levels. Give each column one name.", name)
    names = [level for level in frame.index.names if level is not None and level not in frame.columns]
    if "." in name:
        header, side = [""], [frame.index]
    elif names:
        header, side = names, [frame.index.get_level_values(level) for level in names]
    elif frame.index.names == [None] and frame.index.inferred_type == "string" and "id" not in map(str.lower, map(str, frame.columns)):
        header, side = ["id"], [frame.index]
    else:
        header, side = [], []
    columns = [*side, *(column for _, column in frame.items())]
    return [*header, *frame.columns], zip(*(column.tolist() for column in columns), strict=True)


def _of_dicts(name: str, rows: list[Any]) -> tuple[list[Any], Iterable[Iterable[Any]]]:
    if not all(isinstance(row, Mapping) for row in rows):
        raise refusal("Each row must be a dict, such as {'id': 'A'}.", name)
    header = list(dict.fromkeys(column for row in rows for column in row))
    return header, ([row.get(column) for column in header] for row in rows)


def _with_attributes(header: list[Any], rows: Iterable[Iterable[Any]]) -> tuple[list[Any], Iterable[Iterable[Any]]]:
    """JSON may keep a row's own columns in a dict under ``attributes``. Each becomes a column."""
    place = header.index("attributes")
    cells = [list(row) for row in rows]
    if not all(isinstance(row[place], dict) or plain(row[place]) is None for row in cells):
        return header, cells
    own = [cell if isinstance(cell := row.pop(place), dict) else {} for row in cells]
    names = list(dict.fromkeys(name for row in own for name in row))
    return [*header[:place], *header[place + 1 :], *names], [[*row, *map(more.get, names)] for row, more in zip(cells, own, strict=True)]
