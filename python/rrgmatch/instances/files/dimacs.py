"""DIMACS edge files: ``c`` comments, one ``p edge n m``, then m lines ``e u v w``."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from rrgmatch.instances.files.heading import title_note
from rrgmatch.instances.files.rows import blocks, split_block, split_row
from rrgmatch.instances.files.text import COMMENT_MARKS, content_lines, line_error, quote
from rrgmatch.instances.files.weights import parse_weights
from rrgmatch.instances.graphs import MAX_EDGES, MAX_VERTICES
from rrgmatch.instances.labelled import LabelledGraph

LATEST_HEADER = 1000
"""The ``p`` line is sought among this many lines, comments aside."""

_HEADER = re.compile(r"p[\s,;]+[a-z]+[\s,;]+[-+]?\d[^\s,;]*[\s,;]+[-+]?\d", re.IGNORECASE)
_DECIMAL_COMMA_ROW = re.compile(
    r"p([\s;])\s*[a-z]+\1\s*[-+]?[\d.]+,[\d.,e+-]+[\s;]*", re.IGNORECASE
)


def is_dimacs(lines: list[str]) -> bool:
    """Return whether there is a ``p`` line, which has one field more than a row of an edge list."""
    return _header_line(lines) is not None


def parse_dimacs(lines: list[str], decimal: str | None) -> LabelledGraph:
    """Return the graph, with the vertices 1 to n."""
    header = _header_line(lines) or 1
    mark = next((mark for mark in ";," if lines[header - 1].count(mark) >= 3), None)
    n, m = _sizes(split_row(lines[header - 1], mark), header)
    numbers = list(_content(lines))
    titles, numbers = [k for k in numbers if k < header], [k for k in numbers if k > header]
    edges, texts = [np.empty((0, 2), dtype=np.int64)], []
    for block in blocks(numbers):
        cells = split_block([lines[number - 1] for number in block], mark, 4)
        if cells is None or set(cells[::4]) != {"e"}:
            cells = [cell for number in block for cell in _row(lines[number - 1], number, mark)]
        edges.append(np.column_stack([_vertices(cells[end::4], block, n) for end in (1, 2)]))
        texts += cells[3::4]
    if len(texts) != m:
        raise line_error(header, f"{m:,} edges are announced, but the file has {len(texts):,}")
    weights = parse_weights(texts, numbers, decimal)
    notes = tuple(title_note(number, lines[number - 1]) for number in titles)
    return LabelledGraph(np.concatenate(edges) - 1, weights, range(1, n + 1), notes)


def _content(lines: list[str]) -> Iterator[int]:
    return content_lines(lines, ("c", "C", *COMMENT_MARKS))


def _header_line(lines: list[str]) -> int | None:
    for number in islice(content_lines(lines, ("c ", "c\t", *COMMENT_MARKS)), LATEST_HEADER):
        if _HEADER.match(line := lines[number - 1]):
            return None if _DECIMAL_COMMA_ROW.fullmatch(line) else number
    return None


def _row(line: str, number: int, mark: str | None) -> list[str]:
    fields = split_row(line[1:].strip(), mark)
    if line[0] not in "eE" or len(fields) != 3 or line[1] not in " \t,;":
        raise line_error(number, f"expected 'e u v w', found {quote(line)}")
    return ["e", *fields]


def _sizes(fields: list[str], number: int) -> tuple[int, int]:
    counts = fields[2:]
    if len(counts) != 2 or not all(count.isdecimal() for count in counts):
        raise line_error(number, f"expected 'p edge n m', found {quote(' '.join(fields))}")
    for count, limit, name in zip(
        counts, (MAX_VERTICES, MAX_EDGES), ("vertices", "edges"), strict=True
    ):
        if float(count) > limit:
            raise line_error(number, f"{quote(count)} {name} are more than the limit of {limit:,}")
    return int(counts[0]), int(counts[1])


def _vertices(texts: list[str], numbers: list[int], n: int) -> NDArray[np.int64]:
    vertices = np.array([int(text) if text.isdecimal() and len(text) < 19 else 0 for text in texts])
    for bad in np.flatnonzero((vertices < 1) | (vertices > n))[:1].tolist():
        raise line_error(
            numbers[bad], f"the vertex {quote(texts[bad])} is not a number from 1 to {n}"
        )
    return vertices
