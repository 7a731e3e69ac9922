"""A cost matrix as a grid of numbers, with or without names for its rows and columns."""

from collections import Counter
from itertools import takewhile

import numpy as np

from rrgmatch.instances.edge_tables import ID_NAME
from rrgmatch.instances.files import cells
from rrgmatch.instances.files.cells import SEPARATORS, counts_up, is_clean, is_cost, split_cells
from rrgmatch.instances.files.text import Lines, is_content, line_error, quote
from rrgmatch.instances.labels import LabelledGraph
from rrgmatch.instances.matrices import COSTS, ROW, from_grid
from rrgmatch.instances.readings import As, Reading, Request

NAMES = Reading("names (for these, write a word in the corner)", "names", "both", rare=True)
ZERO = Reading("an accountant's zero", "write 0 for that")


def parse_matrix(lines: Lines, request: Request) -> LabelledGraph:
    """Return the graph. Rows and columns that have no names are counted from 1."""
    if not (filled := list(lines.content())):
        raise ValueError("the file has no edges")
    request.separator = request.separator or _find_separator(lines[filled[-1]], request)
    numbers, grid = _read_grid(lines, filled, SEPARATORS[request.separator], request)
    top, left = _find_names(grid, request)
    height, width = len(grid) - top, len(grid[0]) - left
    if not (height and width):
        raise ValueError("the matrix has names, but no costs")
    entries = [cell for row in grid[top:] for cell in row[left:]]
    column, places = "\n".join([*entries, ""]), np.repeat(numbers[top:], width)
    costs = cells.parse_weights(column, places, request, cells.NO_EDGE)
    rows = [row[0] for row in grid[top:]] if left else range(1, height + 1)
    columns = grid[0][left:] if top else range(1, width + 1)
    for what, labels in ("row", rows), ("column", columns):
        for name in (name for name, count in Counter(labels).items() if count > 1):
            raise ValueError(f"two {what}s are named {quote(str(name))}")
    del entries[:: width + 1]  # the diagonal
    dashed = request.nonedge is None and not cells.DASHES.isdisjoint(entries)
    request.decide("a dash off the diagonal", {As.GAP: True, ZERO: dashed}, As.GAP)
    return from_grid(costs.reshape(height, width), rows, columns, request, last_line=numbers[-1])


def _find_separator(last: str, request: Request) -> str:
    """Return the first separator that leaves only costs in the last row, after its name."""
    splits = {name: split_cells(last, mark) for name, mark in SEPARATORS.items()}
    cut = [name for name, row in splits.items() if len(row) > 1]
    fitting, spaced = [name for name in cut if all(map(is_cost, splits[name][1:]))], splits["space"]
    if fitting == ["comma", "space"] and is_cost(spaced[0]) and is_clean(spaced, None):
        request.decide(quote(last), {As.SPLIT[name]: True for name in fitting})
    return [*fitting, *cut, "space"][0]


def _read_grid(
    lines: Lines, filled: list[int], mark: str | None, request: Request
) -> tuple[list[int], list[list[str]]]:
    """Return the line numbers and the cells of a rectangle. The `filled` lines have content."""
    width = len(split_cells(lines[filled[-1]], mark))
    titles = [*takewhile(lambda n: _is_title(split_cells(lines[n], mark), width), filled[:-1])]
    for number in titles:
        request.skip(number, quote(lines[number]))
    numbers, grid = [], []
    for number in range(filled[len(titles)] if titles else 1, lines.last + 1):
        row = split_cells(line := lines[number], mark)
        full = len(row) == width > 1  # if its cells are empty, this is a vertex with no edge
        if is_content(line) or (full and not any(row)):
            numbers.append(number)
            grid.append(row)
        elif full and row[0].strip("#%/") and any(row[1:]) and all(map(is_cost, row[1:])):
            request.decide(f"line {number}: this", {As.COMMENT: True, ROW: True})
    words = lines[numbers[0]].startswith('"') or not all(map(is_cost, grid[0]))
    if len(grid[0]) == width - 1 and grid[-1][-1] and words:
        grid[0].insert(0, "")  # R leaves out the corner above the row names
    for k in (k for k, row in enumerate(grid) if len(row) != len(grid[0])):
        cause = f"expected {len(grid[0])} cells as on line {numbers[0]}, found {len(grid[k])}"
        raise line_error(numbers[k], cause)
    if len(grid) != width:  # drop the empty last rows and columns that a spreadsheet adds
        height, width = np.argwhere(np.array(grid, object) != "").max(axis=0, initial=0) + 1
        grid = [row[:width] for row in grid[:height]]
    return numbers[: len(grid)], grid


def _is_title(row: list[str], width: int) -> bool:
    """A title has no number in it, and either fills only one cell or has the wrong width."""
    words = [cell for cell in row if cell]
    misfit = len(words) == 1 < width or len(row) not in (width, width - 1)
    return misfit and bool(row[0]) and not any(map(is_cost, words))


def _find_names(grid: list[list[str]], request: Request) -> tuple[bool, bool]:
    """Return whether the first row and column hold names. `from_grid` looks again at numbers."""
    if request.names:
        return request.names in ("columns", "both"), request.names in ("rows", "both")
    corner, top, left = grid[0][0], grid[0][1:], [row[0] for row in grid[1:]]
    header, names = (bool(side) and not any(map(is_cost, side)) for side in (top, left))
    full = bool(top and left) and not corner and all([*top, *left])
    filled, mixed = full and grid[1][1], full and top == left and not all(map(is_cost, top))
    if (header and names) or (not corner and (header or names or mixed)):
        return True, True
    if cells.is_number(corner):  # then a word beside or below it is a mistyped cost
        return False, False
    counted = all(x or (len(y) > 1 and counts_up(y)) for x, y in ((header, top), (names, left)))
    if not (top and left) or ((header or names) and not counted):
        return header, names
    # Numbers head the rows or the columns. A bare matrix with an empty corner has no diagonal.
    word = not (is_cost(corner) or cells.DAMAGED_WEIGHT.fullmatch(corner))
    sure = len(top) > 2 and (ID_NAME.fullmatch(corner) or (filled and (counted or top == left)))
    usual = NAMES if sure or word or (counted and not corner) else COSTS
    doubt = filled or (full and all(map(str.isdecimal, top + left)))
    fits = {NAMES: usual is NAMES or doubt, COSTS: not sure}
    both = request.decide("the first row and the first column", fits, usual) is NAMES
    return both, both
