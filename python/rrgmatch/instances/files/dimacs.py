"""DIMACS files: ``c`` comments, one ``p edge n m`` or ``p asn n m``, then m edges."""

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from rrgmatch.instances.files.heading import title_note
from rrgmatch.instances.files.rows import Rows, scan_rows, split_row
from rrgmatch.instances.files.text import (
    COMMENT_MARKS,
    content_lines,
    is_content,
    line_error,
    quote,
)
from rrgmatch.instances.files.weights import parse_weights
from rrgmatch.instances.labelled import LabelledGraph
from rrgmatch.model.ensembles.ensemble import MAX_EDGES, MAX_VERTICES

LATEST_HEADER = 1000
"""The ``p`` line is sought among this many lines, comments aside."""

_COMMENTS = ("c", "C", *COMMENT_MARKS)
_HEADER = re.compile(r"p[\s,;]+[a-z]+[\s,;]+[-+]?\d[^\s,;]*[\s,;]+[-+]?\d", re.IGNORECASE)
_DECIMAL_COMMA_ROW = re.compile(
    r"p([\s;])\s*[a-z]+\1\s*[-+]?[\d.]+,[\d.,e+-]+[\s;]*", re.IGNORECASE
)


def is_dimacs(lines: Sequence[str]) -> bool:
    """Return whether there is a ``p`` line. With its four fields, it cannot be a row u v w."""
    return _header_line(lines) is not None


def parse_dimacs(lines: Sequence[str], decimal: str | None) -> LabelledGraph:
    """Return the graph, with the vertices 1 to n."""
    header = _header_line(lines) or next(content_lines(lines, _COMMENTS), 1)
    mark = next((mark for mark in ";," if lines[header - 1].count(mark) >= 3), None)
    fields = split_row(lines[header - 1], mark)
    if len(fields) != 4 or fields[0] not in ("p", "P") or not all(map(str.isdecimal, fields[2:])):
        raise line_error(header, f"expected 'p edge n m', found {quote(lines[header - 1])}")
    n, m = read_sizes(fields[2:], ("vertices", "edges"), header)
    tag = "a" if fields[1].lower() == "asn" else "e"
    sources: list[str] = []

    def read_row(line: str, number: int) -> list[str] | None:
        if not is_content(line, _COMMENTS):
            return None
        line = line.strip()
        kind, fields = line[0].lower(), split_row(line[1:], mark)
        if line[1:2] in " \t,;" and (tag, kind, len(fields)) == ("a", "n", 1):
            sources.append(fields[0])
            return None
        if line[1:2] not in " \t,;" or kind not in (tag, "e") or len(fields) != 3:
            raise line_error(number, f"expected '{tag} u v w', found {quote(line)}")
        return fields

    rows = scan_rows(lines, header + 1, mark, read_row, (1, 2, 3), 4, tag)
    edges = numbered_edges(rows, (n, n), m, header)
    if sources:  # the `n` lines of an assignment list the vertices of one side
        listed = np.isin(edges + 1, _vertices(sources))
        for number in rows.numbers[listed[:, 0] == listed[:, 1]][:1]:
            raise line_error(number, "exactly one end of an edge must have an 'n' line")
    weights, notes = parse_weights(rows.weights, rows.numbers, decimal)
    titles = content_lines(lines, _COMMENTS, range(1, header))
    notes += [title_note(number, lines[number - 1]) for number in titles]
    return LabelledGraph(edges, weights, range(1, n + 1), tuple(notes))


def read_sizes(counts: list[str], names: Sequence[str], number: int) -> list[int]:
    """Convert the counts of edges, vertices and the like, if they are within the limits."""
    if len(counts) != len(names) or not all(map(str.isdecimal, counts)):
        raise line_error(number, f"expected the numbers of {', '.join(names)}")
    for count, name in zip(counts, names, strict=True):
        if float(count) > (limit := MAX_EDGES if name == "edges" else MAX_VERTICES):
            raise line_error(number, f"{quote(count)} {name} are more than the limit of {limit:,}")
    return [int(float(count)) for count in counts]


def numbered_edges(rows: Rows, most: tuple[int, int], m: int, header: int) -> NDArray[np.int64]:
    """Return the m edges announced on line `header`, with their vertices counted from 0."""
    edges = _vertices(rows.labels)[rows.edges]
    for row, end in np.argwhere((edges < 1) | (edges > most))[:1].tolist():
        vertex = quote(rows.labels[rows.edges[row, end]])
        cause = f"the vertex {vertex} is not a number from 1 to {most[end]}"
        raise line_error(rows.numbers[row], cause)
    if len(edges) != m:
        raise line_error(header, f"{m:,} edges are announced, but the file has {len(edges):,}")
    return edges - 1


def _header_line(lines: Sequence[str]) -> int | None:
    for number in islice(content_lines(lines, ("c ", "c\t", *COMMENT_MARKS)), LATEST_HEADER):
        if _HEADER.match(line := lines[number - 1].strip()):
            return None if _DECIMAL_COMMA_ROW.fullmatch(line) else number
    return None


def _vertices(texts: list[str]) -> NDArray[np.int64]:
    """Convert vertex numbers from text, with 0 for a text that is no such number."""
    if "".join(texts).isdecimal() and max(map(len, texts)) < 19:  # the usual case: all valid
        return np.fromiter(map(int, texts), np.int64, len(texts))
    numbers = [int(text) if text.isdecimal() and len(text) < 19 else 0 for text in texts]
    return np.array(numbers, dtype=np.int64)
