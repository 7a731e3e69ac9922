"""Where the edges of a file start, which columns hold them, and reading them from there."""

import re
from collections.abc import Callable
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.instances import edge_tables
from rrgmatch.instances.edge_tables import HINT, WEIGHT_NAME, choose_columns, find_ends
from rrgmatch.instances.files import cells
from rrgmatch.instances.files.cells import SEPARATORS, is_edge, is_number, split_cells
from rrgmatch.instances.files.text import Lines, is_content, line_error, quote
from rrgmatch.instances.readings import As, Reading, Request

RowReader = Callable[[str, int], list[str] | None]

ROW_NUMBERS = Reading("row numbers, since the header is one name short")

_HEADING = 30  # the header and the first edge are sought among this many lines, comments aside
_SAMPLE = 1000  # the separator is judged on this many first lines, and as many spread over the rest


class Rows(NamedTuple):
    """The edges of a file: the line number of each, its ends, and its weight as a line of text."""

    numbers: NDArray[np.int32]
    edges: NDArray[np.int64]
    labels: list[str]
    weights: str


class Layout(NamedTuple):
    """From line `first` on, each row has `width` cells, with u, v and w at `columns`.

    A file with no weights gives w the column of v. `header` is the line that names the columns,
    and `sure` says that this line cannot be a title or a mistyped edge.
    """

    separator: str
    first: int
    columns: tuple[int, ...] = (0, 1, 2)
    width: int = 3
    header: int | None = None
    sure: bool = False

    @property
    def mark(self) -> str | None:
        """The separator as `str.split` takes it."""
        return SEPARATORS[self.separator]

    def scan(self, lines: Lines, tag: str = "", read_row: RowReader | None = None) -> Rows:
        """Read the edges. The core takes the simple rows, with any `tag`; `read_row` the others."""
        form = self.first, self.mark or " ", self.width, self.columns, tag
        numbers, ends, labels, text = _core.scan_rows(lines.data, *form, read_row or self.read_row)
        weights = "1\n" * len(numbers) if self.columns[2] == self.columns[1] else text
        return Rows(numbers, ends.reshape(-1, 2), labels, weights)

    def fields(self, line: str) -> list[str]:
        """Return u, v and w if the line fits the layout, and otherwise more fields or fewer."""
        if (self.columns, self.width) == ((0, 1, 2), 3):
            return cells.split_row(line, self.mark)
        row = split_cells(line, self.mark)
        # With spaces as the separator an empty cell cannot be seen, so a row must be complete.
        least = max(self.columns) + 1 if self.mark else self.width
        row = cells.without_comment(row, least - 1) if self.columns[2] == least - 1 else row
        fits = len(row) >= least and not any(row[self.width :])
        return [row[column] for column in self.columns] if fits else []

    def read_row(self, line: str, number: int) -> list[str] | None:
        """Return u, v and w, or None for an empty row or a comment."""
        if not is_content(line):
            return None
        if len(fields := self.fields(line)) == 3 and all(fields):
            return fields
        if len(row := split_cells(line, self.mark)) == self.width and self.header:
            u, v, w = (row[column] for column in self.columns)
            if u and v and not w:  # as pandas and spreadsheets write a missing weight
                return [u, v, "NA"]
        found = f"no {'uvw'[fields.index('')]}" if len(fields) == 3 else len(fields or row)
        cause = f"{self.width} {self.separator}-separated fields, found {found} in {quote(line)}"
        if fields[:1] == ["e"] and len(fields) == 4:
            cause += " (a DIMACS file needs its 'p edge n m' line)"
        elif len(fields) > 3 and number <= self.first + 1:
            cause += f": {HINT}"
        raise line_error(number, f"expected the {cause}")


def find_layout(lines: Lines, request: Request) -> Layout:
    """Return the layout that the header, the user's options and the first rows agree on."""
    if not (top := list(islice(lines.content(), _HEADING))):
        raise ValueError("the file has no edges")
    layout = Layout(request.separator or _find_separator(lines, request), top[0])
    rows = [split_cells(lines[number], layout.mark) for number in top]
    if not request.weighted and (ends := find_ends(rows[0])) and len(rows[0]) == len(rows[-1]):
        return Layout(layout.separator, top[0] + 1, (*ends, ends[1]), len(rows[0]), top[0], True)
    if not request.weighted and len(rows[-1]) == 2:
        return layout._replace(columns=(0, 1, 1), width=2)
    wanted = edge_tables.split_columns(request.columns) if request.columns else []
    named = {column.lower() for column in wanted if isinstance(column, str)}
    if headed := _from_header(lines, top, layout, named, request):
        return headed
    # numpy writes a header as a comment just above the rows.
    names = re.split(r"[\s,;]+", lines[top[0] - 1].strip("#%/ \t") if top[0] > 1 else "")
    places, sure = edge_tables.place_columns(names)
    needed = named if wanted else sure and places != (0, 1, 2)
    if needed and len(names) == len(rows[0]) and any(map(is_number, rows[0])):
        return layout._replace(columns=choose_columns(names, request), width=len(names))
    if wanted:  # by position; if by name, then no header has the names, and this raises
        names = rows[0 if named else -1]
        layout = layout._replace(columns=choose_columns(names, request), width=len(names))
    # If no line reads as an edge, start at the second, so that the error is not about a header.
    edges = (number for number in top if is_edge(layout.fields(lines[number])))
    return layout._replace(first=next(edges, top[:2][-1]))


def _find_separator(lines: Lines, request: Request) -> str:
    """Return the separator that shows a header, or else the most edges, or else enough cells."""
    sample = list(islice(lines.content(), _SAMPLE))
    spread = lines.content(sample[-1] + 1, step=max(1, lines.last // _SAMPLE))
    texts = {number: lines[number] for number in (*sample, *spread)}
    edges, widths = {}, {}
    for name, mark in SEPARATORS.items():
        rows = [split_cells(texts[number], mark) for number in sample[:_HEADING]]
        if not request.weighted and mark and len(rows[-1]) == 2 and not is_number(rows[-1][1]):
            return name  # two labels, which may hold spaces
        for names, below in pairwise(rows if mark else ()):
            wide = 3 <= len(names) == len(below) == len(rows[-1]) and any(map(is_number, below))
            header = len(cells.without_empty_end(names)) > 3 or find_ends(names)
            if wide and header and not any(map(is_number, names)):
                return name
        split = {n: cells.split_row(x, mark) for n, x in texts.items() if (mark or "") in x}
        edges[name] = {n: x for n, x in split.items() if is_edge(x) and cells.is_clean(x, mark)}
        widths[name] = cells.is_clean(rows[-1], mark) and min(2 + request.weighted, len(rows[-1]))
    best = max(edges, key=lambda name: (len(edges[name]), 0 if edges[name] else widths[name]))
    # Another separator may find edges in the same lines, but other edges, as in "0,0 1 3,5".
    for name in (name for name in edges if edges[name].keys() == edges[best].keys()):
        for number in (n for n, fields in edges[name].items() if fields != edges[best][n]):
            request.decide(lines.cite(number), {As.SPLIT[best]: True, As.SPLIT[name]: True})
    return best


def _from_header(
    lines: Lines, top: list[int], plain: Layout, named: set[str], request: Request
) -> Layout | None:
    """Seek a header on the `top` lines. One with the columns that the user has `named` is sure."""
    rows = [split_cells(lines[number], plain.mark) for number in top]
    for k, (number, first) in enumerate(pairwise(top)):
        line, names, below = lines[number], cells.without_empty_end(rows[k]), rows[k + 1]
        fields, edge = plain.fields(line), plain.fields(lines[first])
        if short := len(edge) > len(fields) and _has_row_names(line, names, rows[k + 1 :]):
            names = ["", *names]
        elif not request.columns and is_edge(edge):
            if is_edge(fields) or (len(fields) > 3 and not plain.mark):
                continue
            # Above a row u v w, any further names must be those of empty columns.
            places = edge_tables.place_columns(fields)[0]
            margin = (not below[0] or len(below) < len(names)) and places in ((), (0, 1, 2))
            spare = len(fields) > 3 and not places and _is_header(names, below, plain.mark)
            if spare or (len(fields) == 3 and margin):
                names, below = fields[:3], edge
        if not (sure := bool(named) and named <= {name.lower() for name in names}):
            if not _is_header(names, below, plain.mark):
                continue
            sure = not names[0] or any(map(WEIGHT_NAME.match, names))
            if sum(len(row) == len(below) and any(map(is_number, row)) for row in rows[:k]) > sure:
                return None  # there are edges above, so this is a mistyped edge and no header
        doubt = short and '"' not in line
        request.decide("column 1", {ROW_NUMBERS: True, As.COLUMNS: doubt}, ROW_NUMBERS)
        try:  # with spaces, a title such as "Cost of roads" has the form of a header
            columns = choose_columns(names, request, strict=not plain.mark)
        except ValueError as error:
            raise line_error(number, str(error)) from None
        return Layout(plain.separator, first, columns, len(names), number, sure)
    return None


def _is_header(names: list[str], below: list[str], mark: str | None) -> bool:
    if len(names) < max(3, filled := len(cells.without_empty_end(below))):
        return False
    if len(names) == 3 and WEIGHT_NAME.match(names[2]):
        return True
    if any(map(is_number, names)):  # pandas writes ",0,1,2" above unnamed columns
        return not names[0] and bool(below[0]) and filled == len(names)
    if mark and find_ends(names):
        return bool(names[0]) or len(below) >= len(names)
    return len(below) >= len(names) and any(map(is_number, below))


def _has_row_names(line: str, names: list[str], rows: list[list[str]]) -> bool:
    """R's write.table numbers the rows and leaves the header one name short, as pandas may."""
    if len(cells.without_empty_end(rows[0])) != len(names) + 1 or any(map(is_number, names)):
        return False
    quoted, counted = line.startswith('"'), cells.counts_up([row[0] for row in rows])
    if len(names) == 2:
        return quoted and counted and len(rows) > 1
    return len(names) > 2 and (counted or (quoted and rows[0][0].isdecimal()))
