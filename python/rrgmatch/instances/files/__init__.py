"""Reading a weighted graph from a file."""

import os
import re
from dataclasses import replace

from rrgmatch.instances.files import numbered
from rrgmatch.instances.files.edge_list import parse_edge_list
from rrgmatch.instances.files.matrix import parse_matrix
from rrgmatch.instances.files.text import read_lines
from rrgmatch.instances.labels import LabelledGraph
from rrgmatch.instances.readings import READING_OPTIONS, Columns, Request
from rrgmatch.model.arguments import choice
from rrgmatch.model.parameters import documented_with
from rrgmatch.progress import shows_progress

_READERS = {
    "edges": parse_edge_list,
    "matrix": parse_matrix,
    "dimacs": numbered.parse_dimacs,
    "mtx": numbered.parse_matrix_market,
}
_SYNONYMS = {"edgelist": "edges", "asn": "dimacs", "matrixmarket": "mtx"}
_OTHER_FORMATS = {
    "TSPLIB": r"(?m)^\W*(NODE_COORD|EDGE_WEIGHT|DISPLAY_DATA)_SECTION\b",
    "Pajek": r"(?im)^\*vertices .*\n *1 ",
    "GML": r"(?m)^graph\s*\[\s*$",
    "Graphviz DOT": r"(?m)^(strict )?(di)?graph\b.*\{$",
    "XML, such as GraphML or GEXF": r"\A\s*<(\?xml|graphml|gexf)\b",
    "JSON": r'\A\s*(\[\s*)?\{\s*"',
}


@documented_with(READING_OPTIONS)
@shows_progress
def read_graph(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    columns: Columns | None = None,
    two_sided: bool | None = None,
    names: str | None = None,
    nonedge: float | None = None,
    merge_labels: bool | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
) -> LabelledGraph:
    """Read an edge list, a matrix, or a DIMACS or Matrix Market file. `solve` takes the result.

    The layout is detected. An error or a note says when the file needs one of the options.

    Parameters
    ----------
    path : str or path
        The file, which may be compressed, or ``"-"`` for standard input.

    Returns
    -------
    LabelledGraph
        With ``edges``, ``weights``, ``labels``, and ``notes`` on what was skipped or assumed.

    Raises
    ------
    ValueError
        If the file cannot be read as a graph. The message names the line and the cause.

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
    options = format, columns, two_sided, names, nonedge, merge_labels, encoding, separator, decimal
    graph = read_file(path, request := Request(*options))
    return replace(graph, notes=tuple(request.notes))


def read_file(path: str | os.PathLike[str], request: Request) -> LabelledGraph:
    """Return the graph in a file, and leave any notes in the `request`."""
    if (form := request.format or (request.names and "matrix")) is not None:
        form = _SYNONYMS.get(re.sub("[-_ ]", "", str(form).lower()), form)
        form = request.format = choice("format", form, _READERS)
    try:
        lines = read_lines(path, request)
        start = "" if form else lines.data[:10_000].decode(errors="ignore")
        for name in (name for name, sign in _OTHER_FORMATS.items() if re.search(sign, start)):
            remedy = "write the graph as rows 'u v w', or load it with networkx"
            raise ValueError(f"the format is {name}, which is not read: {remedy}")
        if form in (None, "matrix") and numbered.find_banner(lines):
            form = "mtx"
        form = form or ("dimacs" if numbered.find_p_line(lines) else "edges")
        if request.columns and form != "edges":
            raise ValueError(f"--columns applies to an edge list, and the format here is {form}")
        graph = _READERS[form](lines, request)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    return graph.settled(request)
