"""Tables in memory: arrays, rows, records, mappings, and the frames of pandas, polars and Arrow."""

import numbers
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rrgmatch.instances.arrays import Mask, is_a, is_whole, real_array, split_mask
from rrgmatch.instances.edge_tables import WEIGHT_NAME, choose_columns, find_ends, from_edges
from rrgmatch.instances.labels import LabelledGraph, is_missing, number_labels, spelling
from rrgmatch.instances.matrices import Labels, from_dense, from_grid
from rrgmatch.instances.readings import As, Reading, Request

PAIRS = Reading("pairs, whose weights are missing", "pass weights")
TRIPLES = Reading("edges", "pass just the columns u, v, w")


class Table(NamedTuple):
    """An array for each column, the names of the columns and rows, and the kind of container."""

    columns: Any
    names: Labels
    rows: Labels
    kind: str = "array"  # or "tuples", "pandas", or "mapping" of pairs to weights
    masked: Mask = False


def from_table(source: Any, weight: str | None, request: Request) -> LabelledGraph:
    """Return the graph of a table of edges or of costs. `weight` may name a column."""
    # A shortcut: an array whose first entry is a fraction can hold neither edges nor ids.
    plain = type(source) is np.ndarray and source.ndim == 2 and min(source.shape) > 5
    plain = plain and source.dtype == float and source.item(0) % 1 > 0 and source.min() > -np.inf
    if plain and not (weight or request.columns or request.names or request.format == "edges"):
        return from_dense(source, range(len(source)), range(source.shape[1]), request)
    table = _as_table(source)
    named, width = not isinstance(table.names, range), len(table.columns)
    if (request.columns or weight) and not (named or table.kind == "pandas"):
        raise ValueError("columns are chosen in a file or a DataFrame; give a problem as problem=")
    if request.format == "matrix" or request.names:
        return _from_costs(table, request)
    if request.columns or weight or (named and _names_edges(table)):
        names, text = [*map(str, table.names)], [x.dtype.kind not in "biuf" for x in table.columns]
        if weight and not request.columns:  # hide any other column that is named like a weight
            if weight not in names:
                raise ValueError(f"no column is named {weight!r} among {names[:12]}")
            hidden = {name: f"_{name}" for name in names if WEIGHT_NAME.match(name)}
            names = ["weight" if name == weight else hidden.get(name, name) for name in names]
        return _from_rows(table, choose_columns(names, request, text=text), request)
    arrays = isinstance(source, tuple) and all(isinstance(x, np.ndarray) for x in source)
    told = request.format or table.kind == "mapping" or (width == 2 and not request.weighted)
    if not told and _read_as(table, request, arrays) is As.MATRIX:
        return _from_costs(table, request)
    if width != 3 and (request.weighted or width != 2):
        raise ValueError(f"weights are missing: rows (u, v, w) have 3 items, not {width}")
    return _from_rows(table, (0, 1, width - 1), request, bare=not told)


def from_pairs(pairs: Any, weights: Any, request: Request) -> LabelledGraph:
    """Return the graph of pairs of labels, whose weights are given apart."""
    table, (weights, masked) = _as_table(pairs), split_mask(weights)
    if table.masked is not False or masked is not False:
        raise ValueError("masked entries need vertex indices or rows (u, v, w), not labelled pairs")
    if (shape := (len(table.rows), len(table.columns))) != (*(column := _column(weights)).shape, 2):
        raise ValueError(f"edges must have shape (m, 2), with one weight per edge, not {shape}")
    return _from_rows(Table([*table.columns, column], "uvw", table.rows), (0, 1, 2), request)


def _as_table(source: Any) -> Table:
    """Return the columns and the names of any kind of table."""
    if is_a(source, "pandas", "DataFrame"):
        index = [str(name) for name in source.index.names]  # after groupby, it holds the edges
        if len(index) == 2 and (source.shape[1] == 1 or find_ends(index)):
            source = source.reset_index()
        alike = [isinstance(dtype, np.dtype) for dtype in set(source.dtypes)] == [True]
        columns = source.to_numpy().T if alike else [x.to_numpy() for _, x in source.items()]
        return Table(columns, _labels(source.columns), _labels(source.index), "pandas")
    if isinstance(source, Mapping) or is_a(source, "pandas", "Series"):
        return _from_mapping(source)
    sized = source if hasattr(source, "__len__") else None
    if names := getattr(sized, "column_names", None) or getattr(sized, "columns", None):
        return Table([_column(source[name]) for name in names], names, range(len(source)))
    if isinstance(source, np.ndarray) and source.dtype.names:
        names, source = source.dtype.names, source.tolist()
    elif not hasattr(source, "shape") and hasattr(source, "__iter__"):
        source = list(source)  # such as zip(u, v, w)
        names = getattr(source[0], "_fields", None) if source else None
        if source and all(isinstance(row, Mapping) for row in source):
            names, source = [*source[0]], [tuple(map(row.get, source[0])) for row in source]
    source, masked = split_mask(source)
    if isinstance(source, list) and all(hasattr(row, "__len__") for row in source):
        widths = set(map(len, source)) or {3}
        if len(widths) > 1 or any(isinstance(row, str | dict | set) for row in source):
            raise ValueError("the rows of the table differ in length, or are not lists")
        if (width := widths.pop()) <= 3 or names:
            columns = [_column([row[k] for row in source]) for k in range(width)]
            kind = "tuples" if all(isinstance(row, tuple) for row in source) else "array"
            return Table(columns, names or range(width), range(len(source)), kind)
    if (cells := _column(np.asarray(source))).ndim != 2:
        raise ValueError(f"edges must be a table, such as rows (u, v, w), not shape {cells.shape}")
    return Table(cells.T, range(cells.shape[1]), range(len(cells)), masked=masked)


def _from_mapping(source: Any) -> Table:
    """Read {(u, v): w}, a multigraph's {(u, v, key): w}, {u: {v: w}} or {name: column}."""
    keys, items = list(source.keys()), list(source.items())
    nested = all(isinstance(value, Mapping) for _, value in items)
    if all(isinstance(key, tuple) and len(key) in (2, 3) for key in keys):
        return _as_table([(*key[:2], w) for key, w in items])._replace(kind="mapping")
    names = [*map(str, keys)] if nested else []  # a DataFrame's to_dict() is nested too
    if nested and not (find_ends(names) and any(map(WEIGHT_NAME.match, names))):
        rows = [(u, v, w) for u, value in items for v, w in value.items()]
        return _as_table(rows)._replace(kind="mapping")
    columns = [_column(list(value.values()) if nested else value) for _, value in items]
    if {x.shape for x in columns} != {(columns[0].size,)} or set(map(type, keys)) != {str}:
        raise ValueError("a mapping must be {(u, v): w}, {u: {v: w}} or {name: column}")
    return Table(columns, keys, range(len(columns[0])))


def _names_edges(table: Table) -> bool:
    """Return whether the names of the fields, or text under them, show a table of edges."""
    ends = find_ends(names := [*map(str, table.names)])
    if not all(map(_is_real, table.columns)):
        return True
    if [spelling(x, True) for x in table.rows[:3]] == [spelling(x, True) for x in names[:3]]:
        return False
    if len(names) > 5 and max(map(len, names)) <= 2:  # the columns A, B, ... may reach U, V, W
        return bool(ends) and all(is_whole(table.columns[k].astype(float)) for k in ends)
    # Three fields that the user has named are edges, but a pandas frame may as well be a matrix.
    own = table.kind != "pandas" and not spelling(names[0], True).lstrip("f").isdecimal()
    fields = own and len(names) == 3 and len(_whole_columns(table.columns)) > 1
    return bool(ends) or any(map(WEIGHT_NAME.match, names)) or fields


def _read_as(table: Table, request: Request, arrays: bool) -> Reading:
    """Tell a cost matrix from a table of edges by its shape and by where it has whole numbers."""
    count, width, ap = len(table.rows), len(table.columns), request.assignment
    subject = f"this ({count}, {width}) table"
    if not isinstance(table.rows, range) and all(map(_is_real, table.columns[:2])):
        return As.MATRIX
    if width < 2 or 3 < width >= count:  # a matrix, unless its three rows are u, v and w
        whole = _whole_columns(np.array(table.columns).T) if count == 3 < width else []
        lying = whole[:2] == [0, 1] and (arrays or len(whole) == 2 or _index_rows(table))
        return request.decide(subject, {As.MATRIX: True, TRIPLES: lying}, As.MATRIX)
    if _is_typed(table) or not all(map(_is_real, table.columns[:2])):
        return As.EDGES
    # Edges need two columns of whole numbers: the first two, unless the columns have names.
    headed = table.kind == "pandas" and any(isinstance(name, str) for name in table.names)
    whole = _whole_columns(table.columns)
    ends = len(whole) > 1 and (headed or whole[1] == 1)
    if not ends or (ap and (count == width == 2 or (width > 3 and not headed))):
        mixed = 1 < len(whole) < width <= min(5, count - 1)  # two vertices, and a weight
        return request.decide(subject, {As.MATRIX: True, TRIPLES: mixed}, As.MATRIX)
    edges = PAIRS if width == 2 else As.COLUMNS if headed else As.EDGES if width == 3 else TRIPLES
    doubt = (ap and count == 3) if table.kind == "tuples" else (ap or count == 3)
    return request.decide(subject, {edges: True, As.MATRIX: doubt or edges is not As.EDGES})


def _from_rows(table: Table, places: Any, request: Request, bare: bool = False) -> LabelledGraph:
    kept = slice(None) if table.masked is False else ~table.masked.any(axis=1)
    first, second, weights = (table.columns[k][kept] for k in places)
    if not request.weighted:
        weights = np.ones(len(first))
    elif weights.dtype == object:  # networkx gives (u, v, {"weight": w})
        weights = _column([w.get("weight") if isinstance(w, dict) else w for w in weights])
    if (missing := _missing(weights)).any():
        if request.nonedge is None:
            place = f"{table.names[places[2]]!r} is missing in row {table.rows[missing.argmax()]!r}"
            raise ValueError(f"the weight {place}: give nonedge=math.nan if that means no edge")
        weights = np.where(missing, np.nan, weights)
    weights = real_array("weights", weights, finite=request.nonedge is None)
    edges, labels = number_labels(first, second)
    short = table.kind == "tuples" and len(weights) <= 16 and not _is_typed(table)
    return from_edges(LabelledGraph(edges, weights, labels), request, bare, short)


def _from_costs(table: Table, request: Request) -> LabelledGraph:
    """Return the graph of a cost matrix. Masked, infinite and empty cells are no edges."""
    cells, columns, rows, kind, absent = table
    if len(cells) and len(rows) and isinstance(cells[0][0], str):
        cells, columns, rows = cells[1:], list(columns[1:]), cells[0].tolist()
    cells = np.asarray(cells).reshape(len(columns), len(rows)).T
    if kind == "pandas" or not isinstance(columns, range) or request.nonedge is not None:
        absent = _missing(cells) | absent
    cells = cells if absent is False else np.where(absent, 0, cells)
    costs = real_array("a cost matrix", cells, finite=False)
    if not costs.min(initial=0) > -np.inf:
        allowed = request.maximize or request.nonedge == -np.inf
        for at in np.argwhere(np.isnan(costs) | ((costs == -np.inf) & (not allowed)))[:1].tolist():
            raise ValueError(f"entry {at} is {costs[*at]}: if no edge, give nonedge={costs[*at]}")
    costs = costs if absent is False else np.where(absent, np.inf, costs)
    return from_grid(costs, rows, columns, request)


def _column(values: Any) -> NDArray[Any]:
    """Return an array. Unless all values are numbers of one type, each stays as it is."""
    if isinstance(values, list | tuple) and set(map(type, values)) not in ({int}, {float}):
        return np.fromiter(values, object, len(values))
    return array.astype(object) if (array := np.asarray(values)).dtype.kind in "US" else array


def _labels(index: Any) -> Labels:
    """Return the labels of a pandas index, or a range if pandas has merely numbered it."""
    labels: list[Any] = index.tolist()
    return range(len(labels)) if index.name is None and labels == [*range(len(labels))] else labels


def _missing(cells: NDArray[Any]) -> Any:
    return np.vectorize(is_missing, "?")(cells) if cells.dtype == object else cells != cells


def _is_real(column: NDArray[Any]) -> bool:
    return column.dtype.kind in "biuf" or all(isinstance(x, numbers.Real) for x in column)


def _whole_columns(columns: Any) -> list[int]:
    return [k for k, x in enumerate(columns[:6]) if _is_real(x) and is_whole(x.astype(float))]


def _index_rows(table: Table) -> bool:
    """Return whether the first two rows pair different vertices, and skip no vertex's number."""
    used = np.unique(ends := np.array(table.columns)[:, :2].astype(float))
    return bool(used[0] in (0, 1) and np.ptp(used) < len(used) and np.diff(ends).all())


def _is_typed(table: Table) -> bool:
    """Return whether tuples set the weight apart by its type, as in (int, int, float)."""
    types = [set(map(type, x.tolist())) for x in table.columns if table.kind == "tuples"]
    return len(types) == 3 and types[2].isdisjoint(types[0] | types[1])
