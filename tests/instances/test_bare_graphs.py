"""`graph_edges`: anything that `solve` takes, with or without weights, gives the same graph."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from rrgmatch.instances.inputs import graph_edges
from rrgmatch.model.problems import get_problem
from scipy.io import mmwrite

LATTICE = nx.grid_2d_graph(3, 4)
GRAPH = nx.convert_node_labels_to_integers(LATTICE)
PAIRS = list(GRAPH.edges)


def text(head, form, start=0):
    return head + "".join(form.format(u + start, v + start) + "\n" for u, v in PAIRS)


def pattern():
    mmwrite(file := io.BytesIO(), nx.to_scipy_sparse_array(GRAPH), field="pattern")
    return file.getvalue().decode()


SOURCES = {
    "lattice": LATTICE,
    "labelled pairs": list(LATTICE.edges),
    "edge view": LATTICE.edges,
    "pairs": PAIRS,
    "array": np.array(PAIRS),
    "both ways, and a loop": [*PAIRS, *((v, u) for u, v in PAIRS), (3, 3)],
    "weighted": [(u, v, 0.5) for u, v in PAIRS],
    "dict of dicts": nx.to_dict_of_dicts(GRAPH),
    "sparse": nx.to_scipy_sparse_array(GRAPH),
    "dense": nx.to_numpy_array(GRAPH),
    "dense, boolean": nx.to_numpy_array(GRAPH) > 0,
    "named matrix": nx.to_pandas_adjacency(GRAPH),
    "frame": nx.to_pandas_edgelist(GRAPH),
    "unnamed frame": pd.DataFrame(PAIRS),
    "file": text("# a lattice\n", "{} {}"),
    "file, weighted": text("", "{} {} 0.5"),
    "file, header": nx.to_pandas_edgelist(GRAPH).to_csv(),
    "file, names": text("", "site {},site {}"),
    "file, networkx": text("", "{} {} {{}}"),
    "DIMACS": text("p edge 12 17\n", "e {} {}", 1),
    "KONECT": text("% sym unweighted\n% 17 12 12\n", "{}\t{}", 1),
    "Matrix Market": pattern(),
}


@pytest.mark.parametrize("problem", ["mp", "ap"])
@pytest.mark.parametrize("name", SOURCES)
def test_every_form_gives_the_lattice(name, problem, tmp_path):
    if isinstance(source := SOURCES[name], str):
        (source := tmp_path / "graph").write_text(SOURCES[name])
    n, edges = graph_edges(source, get_problem(problem))
    assert (n, edges.shape, edges.dtype) == (12, (17, 2), np.int32)
    assert nx.is_isomorphic(nx.Graph(edges.tolist()), LATTICE)


def test_isolated_vertices_count_and_parallel_edges_stay():
    graph = nx.MultiGraph([(0, 1), (0, 1)])
    graph.add_node("alone")
    n, edges = graph_edges(graph, get_problem("mp"))
    assert (n, edges.tolist()) == (3, [[0, 1], [0, 1]])


@pytest.mark.parametrize(
    ("source", "doubt"),
    [
        ([(1, 2), (2, 3)], "count from 1"),
        ([(0, 1), (1, 0), (1, 2)], "both directions"),
        (text("12 17\n", "{} {}", 1), "size line"),
        ("first,second\nann,bob\nbob,cy\n", "title"),
    ],
)
def test_a_doubt_is_named(source, doubt, tmp_path):
    if isinstance(source, str):
        (tmp_path / "graph").write_text(source)
        source = tmp_path / "graph"
    with pytest.warns(UserWarning, match=doubt):
        graph_edges(source, get_problem("mp"))
