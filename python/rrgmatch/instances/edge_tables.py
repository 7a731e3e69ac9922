"""Tables of edges, from a file or from memory: which columns are u, v and w, and what they mean."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from rrgmatch.instances.arrays import is_whole
from rrgmatch.instances.labels import LabelledGraph, compare_labels
from rrgmatch.instances.readings import As, Columns, Reading, Request

ONE_SET = Reading("edges within one set of vertices", "two_sided", False)
TWO_SIDES = Reading("two sides with separate labels", "two_sided", True)
HINT = f"{As.COLUMNS.remedy} to name them, or {As.MATRIX.remedy} for a cost matrix"

WEIGHT_NAME = re.compile(r"(edge.?)?(w|wt|weights?|costs?|length|dist(ance)?|value)\b", re.I)
ID_NAME = re.compile(r"(.*[\W_])?(id|no|nr|number|name|label)|row", re.I)
SAVED_INDEX = re.compile(r"|index|unnamed:? ?0(\.?[0-9])?|level_?0|\.\.\.1", re.I)
"""What pandas, polars and R call the row labels that they have saved as a column."""

_ROW_NUMBER = re.compile(rf"(edge|row)?(id|index)|{SAVED_INDEX.pattern}")
_NO_WEIGHT = re.compile(r"id|index|key|type|label|timestamp|date")
_ENDS = ("source target", "from to", "src dst", "src dest", "origin destination", "tail head")
_SHORT_ENDS = ("u v", "i j", "row col", "row column", "start end", "left right")
_DOUBTFUL_ENDS = ("a b", "1 2", "x y", "lat lon", "lon lat", "latitude longitude")


def find_ends(names: Sequence[str], pairs: Sequence[str] = _ENDS + _SHORT_ENDS) -> tuple[int, ...]:
    """Return where the first of `pairs` names two columns, if any. "from_node" is "from"."""
    keys = [re.sub(r"node|vertex|(?<=.)id$", "", _key(name)) for name in names]
    found = (pair for pair in map(str.split, pairs) if [*map(keys.count, pair)] == [1, 1])
    return tuple(map(keys.index, next(found, ())))


def place_columns(names: Sequence[str]) -> tuple[tuple[int, ...], bool]:
    """Return the positions of u, v and w that the names suggest, and whether they are sure."""
    named = [k for k, name in enumerate(names) if name]
    if len(named) > 3:
        named = [k for k in named if not _ROW_NUMBER.fullmatch(_key(names[k]))]
    weights = [k for k in named if WEIGHT_NAME.match(names[k])]
    if len(named) == 3 and named[2] in weights:
        sure = len(names) - names.count("") == 3 or bool(find_ends([names[k] for k in named]))
        return tuple(named), sure and len(weights) == 1
    if len(weights) > 1:
        weights = [k for k in weights if _key(names[k]) == "weight"]
    # Among more than five columns, short names such as u and v may mean something else.
    known = find_ends(names, _ENDS + _SHORT_ENDS if len(named) <= 5 else _ENDS)
    ends = known or find_ends(names, _SHORT_ENDS + _DOUBTFUL_ENDS)
    if len(weights) == 1 and ends and weights[0] not in ends:
        return (*ends, *weights), bool(known)
    if len(named) == 3 and weights and WEIGHT_NAME.fullmatch(names[weights[0]]):
        return (*(k for k in named if k not in weights), *weights), False
    # No column is named like a weight. Take the third, unless its name suggests something else.
    third = len(named) == 3 and not weights and (known or len(names) == 3) and named[2] not in ends
    return tuple(named) if third and not _NO_WEIGHT.fullmatch(_key(names[named[2]])) else (), False


def choose_columns(
    names: list[str], request: Request, strict: bool = False, text: Sequence[bool] = ()
) -> tuple[int, ...]:
    """Return the positions of u, v and w under a header, or of u, v and v if no w is needed.

    If `strict`, doubtful names are refused unless the weight comes last. A table in memory says
    which of its columns hold `text`, since text under u and v removes the doubt.
    """
    if request.columns:
        wanted = split_columns(request.columns)
        by_name = text and all(str(column) in names for column in wanted)
        places = tuple(_find(names, str(column) if by_name else column) for column in wanted)
        if len(set(places)) != 3:
            raise ValueError(f"the columns {wanted} are not three different ones")
        return places
    (places, sure), ends = place_columns(names), find_ends(names)
    if not (request.weighted or sure) and (ends := ends or (0, 1) * (len(names) == 2)):
        return (*ends, ends[1])
    if not places or (strict and not sure and places[2] < len(names) - 1):
        named = any(map(WEIGHT_NAME.match, names))
        lack = "do not say which are the vertices and the weight" if named else "name no weights"
        raise ValueError(f"the columns {names[:12]!r:.200} {lack}: {HINT}")
    sure |= bool(text and ((text[places[0]] and text[places[1]]) or (ends and len(text) < 6)))
    u, v, w = (f"{names[k]!r:.40}" for k in places)
    found = Reading(f"{u}, {v} for the vertices and {w} for the weight")
    request.decide("the header", {found: True, As.COLUMNS: not sure, As.MATRIX: not sure}, found)
    return places


def split_columns(columns: Columns) -> list[str | int]:
    """Return the user's three columns, with digits as numbers."""
    listed = isinstance(columns, Iterable) and not isinstance(columns, str)
    given = list(columns) if listed else str(columns).split(",")
    given = [c.strip() if isinstance(c, str) else c for c in given]
    if len(given) != 3 or len(set(given)) != 3 or "" in given:
        raise ValueError(f"columns must be three different names or positions, not {columns!r}")
    return [int(c) if isinstance(c, str) and re.fullmatch("[0-9]{1,9}", c) else c for c in given]


def _find(names: list[str], column: str | int) -> int:
    """Return the position, from 0, of a column given by name or by position from 1."""
    if not isinstance(column, str):
        if not 1 <= column <= len(names):
            raise ValueError(f"there is no column {column}: they count from 1 to {len(names)}")
        return int(column) - 1
    places = [k for k, name in enumerate(names) if name == column]
    places = places or [k for k, name in enumerate(names) if name.lower() == column.lower()]
    if len(places) != 1:
        raise ValueError(f"{len(places) or 'no'} columns are named {column!r} among {names[:12]}")
    return places[0]


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def from_edges(
    graph: LabelledGraph, request: Request, bare: bool, short: bool = False, lines: Any = None
) -> LabelledGraph:
    """Ask what the rows of a table mean. In a file they stand on these `lines`.

    A table is `bare` if no header says that its rows are edges, so that it may be a cost matrix.
    In an assignment that is suspected of any bare table of numbers too `short` to show a pattern.
    """
    n, m = len(graph.labels), len(graph.edges)
    graph = replace(graph, choose_sides=table_sides, filled=n > 2 and m in (n * n, n * (n - 1)))
    bare = bare and request.format is None and request.two_sided is None
    costs = _resembles_costs(graph) if bare else None
    request.decide("the table", {As.EDGES: True, As.MATRIX: costs}, As.EDGES)
    if request.problem or request.two_sided is not None:
        graph = table_sides(graph, request, costs is False, short)
    return compare_labels(graph, request, lines)


def table_sides(
    graph: LabelledGraph, request: Request, numeric: bool = False, short: bool = False
) -> LabelledGraph:
    """Ask whether the columns are one set of vertices or two or, if bare and `numeric`, costs."""
    graph, (u, v) = replace(graph, choose_sides=None), graph.edges.T
    asked = request.assignment and request.weighted
    shared = v[np.isin(v, u)][:1] if asked else []
    both = "".join(f", with {graph.labels[x]!r} in both columns," for x in shared)
    fits = {ONE_SET: True, TWO_SIDES: both, As.MATRIX: asked and numeric and (both or short)}
    if request.decide("the table" + both, fits, ONE_SET) is ONE_SET:
        return graph
    (first, u), (second, v) = (np.unique(ends, return_inverse=True) for ends in (u, v))
    labels = [graph.labels[x] for x in np.concatenate([first, second]).tolist()]
    return replace(graph, edges=np.c_[u, v + len(first)], labels=labels, first_side=len(first))


def _resembles_costs(graph: LabelledGraph) -> bool | None:
    """Return whether rows u v w look like a cost matrix, or None if the labels are not numbers.

    They do if the supposed vertices are not whole numbers, or if the table is symmetric, or if all
    is whole but half the vertex numbers are unused.
    """
    try:
        numbers = np.array([float(str(label).replace(",", ".")) for label in graph.labels[:1000]])
    except ValueError:
        return None
    if not (is_whole(numbers) and 1 < len(graph.edges) <= 500):
        return not is_whole(numbers)
    table = np.column_stack([numbers[graph.edges], graph.weights])
    spread = numbers.max() / 2 - numbers.min() / 2 >= len(numbers)
    return np.array_equal(table, table.T) or bool(spread and is_whole(table))
