"""DIMACS and Matrix Market files, which announce their sizes and number their vertices from 1."""

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from rrgmatch.instances.edge_tables import table_sides
from rrgmatch.instances.files.cells import NO_EDGE, parse_weights, split_row
from rrgmatch.instances.files.layout import Layout, Rows
from rrgmatch.instances.files.text import COMMENTS, Lines, is_content, line_error, quote
from rrgmatch.instances.labels import LabelledGraph
from rrgmatch.instances.matrices import from_dense, from_sparse
from rrgmatch.instances.readings import Request
from rrgmatch.model.ensembles.ensemble import MAX_EDGES, MAX_VERTICES

_COMMENTS = ("c", "C", *COMMENTS)
_P_LINE = re.compile(r"p[\s,;]+[a-z]+[\s,;]+[-+]?\d[^\s,;]*[\s,;]+[-+]?\d", re.I)
_DECIMAL_COMMA_ROW = re.compile(r"p([\s;])\s*[a-z]+\1\s*[-+]?[\d.]+,[\d.,e+-]+[\s;]*", re.I)
_KINDS = r"matrix (coordinate|array) (real|double|\S*integer|pattern) (general|symmetric)"


def find_p_line(lines: Lines) -> int | None:
    """Return the number of DIMACS' ``p`` line. With its four fields, it cannot be a row u v w."""
    for number in islice(lines.content(comments=("c ", "c\t", *COMMENTS)), 1000):
        if _P_LINE.match(line := lines[number].strip()):
            return None if _DECIMAL_COMMA_ROW.fullmatch(line) else number
    return None


def find_banner(lines: Lines) -> str | None:
    """Return the words after %%MatrixMarket, if the file starts with that."""
    mark, *words = lines[next(lines.content(comments=()), 1)].lower().split() or [""]
    return " ".join(words) if mark.lstrip("%") == "matrixmarket" else None


def parse_dimacs(lines: Lines, request: Request) -> LabelledGraph:
    """Read ``c`` comments, one ``p edge n m`` or ``p asn n m``, and then m edges."""
    header = find_p_line(lines) or next(lines.content(comments=_COMMENTS), 1)
    marks = (name for name, x in (("semicolon", ";"), ("comma", ",")) if lines[header].count(x) > 2)
    layout = Layout(next(marks, "space"), header + 1, columns=(1, 2, 3), width=4)
    fields = split_row(lines[header], layout.mark)
    if len(fields) != 4 or fields[0] not in ("p", "P") or not all(map(str.isdecimal, fields[2:])):
        raise line_error(header, f"expected 'p edge n m', found {quote(lines[header])}")
    n, m = _sizes(fields[2:], ("vertices", "edges"), header)
    tag, sources = "a" if fields[1].lower() == "asn" else "e", list[str]()

    def read_row(line: str, number: int) -> list[str] | None:
        line = line.strip()
        kind, fields = line[:2].lower().rstrip(" \t,;"), split_row(line[1:], layout.mark)
        if (tag, kind, len(fields)) == ("a", "n", 1):  # a vertex of the first side
            sources.append(fields[0])
        elif is_content(line, _COMMENTS) and not (tag == "e" and kind in ("n", "d", "v", "x")):
            fields = fields if request.weighted else [*fields[:2], "1"]
            if kind not in (tag, "e") or len(fields) != 3:
                raise line_error(number, f"expected '{tag} u v w', found {quote(line)}")
            return fields
        return None

    edges = _edges(rows := layout.scan(lines, tag, read_row), (n, n), m, header)
    if sources:
        listed = np.isin(edges + 1, _vertices(sources))
        for number in rows.numbers[listed[:, 0] == listed[:, 1]][:1]:
            raise line_error(number, "exactly one end of an edge must have an 'n' line")
    for number in lines.content(stop=header, comments=_COMMENTS):
        request.skip(number, quote(lines[number]))
    weights = parse_weights(rows.weights, rows.numbers, request)
    sides = table_sides if request.two_sided else None
    return LabelledGraph(edges, weights, range(1, n + 1), choose_sides=sides)


def parse_matrix_market(lines: Lines, request: Request) -> LabelledGraph:
    """Read a file with or without its banner. scipy would take 1,5 for 1, and drop extra cells."""
    from scipy.sparse import coo_array

    banner = find_banner(lines) or "matrix coordinate real general"
    if not (kind := re.fullmatch(_KINDS, banner)) or (kind[2] == "pattern" and request.weighted):
        cause = "has no weights" if "pattern" in banner else "is not real, general or symmetric"
        raise ValueError(f"the Matrix Market {quote(banner)} {cause}")
    sparse, symmetric = kind[1] == "coordinate", kind[3] == "symmetric"
    header, names = next(lines.content(), lines.last), ("rows", "columns", "edges")
    height, width, *m = _sizes(split_row(lines[header], None), names[: 2 + sparse], header)
    if symmetric and height != width:
        raise line_error(header, "a symmetric matrix must be square")
    if sparse:
        layout = Layout("space", header + 1)
        layout = layout._replace(columns=(0, 1, 1), width=2) if kind[2] == "pattern" else layout
        entries = _edges(rows := layout.scan(lines), (height, width), m[0], header)
        values = parse_weights(rows.weights, rows.numbers, request)
        twins = symmetric & (entries[:, 0] != entries[:, 1])
        entries, values = np.r_[entries, entries[twins, ::-1]], np.r_[values, values[twins]]
        matrix = coo_array((values, (entries[:, 0], entries[:, 1])), (height, width))
        if matrix.tocsr().nnz < len(values):
            raise ValueError("an entry is given twice, or on both sides of a symmetric matrix")
        return from_sparse(matrix, request, first=1)
    numbers = np.fromiter(lines.content(header + 1), int)
    if len(numbers) != (size := height * (height + 1) // 2 if symmetric else height * width):
        raise line_error(header, f"{size:,} entries are announced, found {len(numbers):,}")
    column = "".join([f"{lines[n].strip()}\n" for n in numbers])
    values = parse_weights(column, numbers, request, blanks=NO_EDGE)
    costs = np.empty((height, width)) if symmetric else values.reshape(width, height).T
    if symmetric:  # the lower triangle, column by column
        costs[np.triu_indices(height)] = costs.T[np.triu_indices(height)] = values
    return from_dense(costs, range(1, height + 1), range(1, width + 1), request)


def _sizes(counts: list[str], names: Sequence[str], number: int) -> list[int]:
    if len(counts) != len(names) or not all(map(str.isdecimal, counts)):
        raise line_error(number, f"expected the numbers of {', '.join(names)}")
    for count, name in zip(counts, names, strict=True):
        if float(count) > (limit := MAX_EDGES if name == "edges" else MAX_VERTICES):
            raise line_error(number, f"{quote(count)} {name} are more than the limit of {limit:,}")
    return [int(float(count)) for count in counts]


def _edges(rows: Rows, most: tuple[int, int], m: int, header: int) -> NDArray[np.int64]:
    """Return the m edges announced on line `header`, with their vertices counted from 0."""
    edges = _vertices(rows.labels)[rows.edges]
    for row, end in np.argwhere((edges < 1) | (edges > most))[:1].tolist():
        cause = f"{quote(rows.labels[rows.edges[row, end]])} is not a number from 1 to {most[end]}"
        raise line_error(rows.numbers[row], f"the vertex {cause}")
    if len(edges) != m:
        raise line_error(header, f"{m:,} edges are announced, but the file has {len(edges):,}")
    return edges - 1


def _vertices(texts: list[str]) -> NDArray[np.int64]:
    """Convert vertex numbers from text, with 0 for a text that is no such number."""
    if not ("".join(texts).isdecimal() and max(map(len, texts)) < 19):
        texts = [text if text.isdecimal() and len(text) < 19 else "0" for text in texts]
    return np.fromiter(map(int, texts), np.int64, len(texts))
