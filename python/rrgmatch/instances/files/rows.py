"""From lines to cells. One separator holds for a whole file.

The cells of a line are all its parts between separators. Its fields are the cells that are left
once empty outer columns and a comment are dropped: for an edge, u, v and w.
"""

import csv
import re
from collections.abc import Callable, Sequence
from itertools import dropwhile
from operator import not_
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.instances.files.text import COMMENTS, Lines
from rrgmatch.instances.files.weights import is_number

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "space": None}

_TRAILING_COMMENT = re.compile(r"\s(?:#|%\s|//).*")


class Rows(NamedTuple):
    """The edges of a file: the line of each from 1, its ends, and its weight as a line of text."""

    numbers: NDArray[np.int32]
    edges: NDArray[np.int64]
    labels: list[str]
    weights: str


def scan_rows(
    lines: Sequence[str],
    first: int,
    mark: str | None,
    read_row: Callable[[str, int], Sequence[str] | None],
    columns: Sequence[int] = (0, 1, 2),
    width: int = 3,
    tag: str = "",
) -> Rows:
    """Read the edges from line `first` on. If `columns` has v's place for w too, each weighs 1.

    The core reads the simple rows: `width` cells that start with `tag`, with u, v, w at `columns`.
    Any other line goes with its number to `read_row`, which returns (u, v, w), or None to skip it.
    """
    text = lines.data if isinstance(lines, Lines) else "\n".join(lines).encode()
    rows = Rows(*_core.scan_rows(text, first, mark or " ", width, columns, tag, read_row))
    weights = "1\n" * len(rows.numbers) if columns[2] == columns[1] else rows.weights
    return rows._replace(edges=rows.edges.reshape(-1, 2), weights=weights)


def split_cells(line: str, mark: str | None) -> list[str]:
    """Return the cells without their outer spaces, empty ones too."""
    line = line if mark == "\t" else line.strip()
    if '"' not in line:
        return list(map(str.strip, line.split(mark)))
    try:
        text = line if mark else line.replace("\t", " ")
        cells = next(csv.reader([text], delimiter=mark or " ", skipinitialspace=True))
    except csv.Error:  # a cell beyond the reader's size limit
        return [line]
    return list(map(str.strip, cells))


def without_empty_end(cells: list[str]) -> list[str]:
    """Return the cells up to the last that is not empty."""
    return list(dropwhile(not_, reversed(cells)))[::-1]


def without_comment(cells: list[str], last: int) -> list[str]:
    """Drop a comment that follows the number at position `last`."""
    number = [_TRAILING_COMMENT.sub("", cell).rstrip() for cell in cells[last : last + 1]]
    commented = number != cells[last : last + 1] or "".join(cells[last + 1 :]).startswith(COMMENTS)
    return cells[:last] + number if commented else cells


def split_row(line: str, mark: str | None) -> list[str]:
    """Return the fields of a row u v w, without empty columns at either side or a comment."""
    cells = without_empty_end(split_cells(line.strip(), mark))
    return without_comment(list(dropwhile(not_, cells)), 2)


def is_edge(fields: list[str]) -> bool:
    """Return whether the fields are two labels and a number."""
    return len(fields) == 3 and all(fields) and is_number(fields[2])


def is_clean(fields: list[str], mark: str | None) -> bool:
    """Return False if a split at spaces or tabs has left commas at the ends, as in "a, b, 1"."""
    return mark not in (None, "\t") or all(field == field.strip(",;") for field in fields)


def counts_up(cells: Sequence[str]) -> bool:
    """Return whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(all(cell == str(k) for k, cell in enumerate(cells, start)) for start in (0, 1))
