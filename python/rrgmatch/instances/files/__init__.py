"""Reading a weighted graph from a DIMACS file or an edge list."""

from pathlib import Path

from rrgmatch.instances.files.dimacs import is_dimacs, parse_dimacs
from rrgmatch.instances.files.edge_list import parse_edge_list
from rrgmatch.instances.files.text import read_lines
from rrgmatch.instances.labelled import LabelledGraph

__all__ = ["read_graph"]


def read_graph(
    path: str | Path,
    *,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
) -> LabelledGraph:
    """Read a DIMACS edge file or a list of ``u v w`` rows. `solve` takes the result.

    Parameters
    ----------
    path
        The file, or ``"-"`` for standard input.
    encoding, separator, decimal
        Needed only where the file is ambiguous, and the error then says so: a Python codec name;
        ``"tab"``, ``"semicolon"``, ``"comma"`` or ``"space"``; ``"point"`` or ``"comma"``.

    Raises
    ------
    ValueError
        With the line and the cause.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "roads.csv")
    ...     _ = path.write_text("from;to;km\\nRome;Pisa;3,5\\n")
    ...     graph = read_graph(path)
    >>> graph.labels, graph.weights.tolist()
    (['Rome', 'Pisa'], [3.5])
    """
    try:
        lines = read_lines(path, encoding)
        if is_dimacs(lines):
            return parse_dimacs(lines, decimal)
        return parse_edge_list(lines, separator, decimal)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
