"""CSV in which no cell is a formula to a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_FORMULA_MARKS = ("=", "+", "-", "@")


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return csv_line(header) + "".join(map(csv_line, rows))


def csv_line(cells: Iterable[object]) -> str:
    file = io.StringIO()
    csv.writer(file).writerow(map(_plain_cell, cells))
    return file.getvalue()


def original_cell(cell: str) -> str:
    """The text that a cell of `csv_line` was made from."""
    return cell[1:] if _plain_cell(cell[1:]) == cell and cell else cell


def _plain_cell(cell: object) -> object:
    if not isinstance(cell, str) or re.fullmatch(r"[-+]?\d+(\.\d+)?", cell):
        return cell
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_MARKS) else cell
