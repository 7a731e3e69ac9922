"""networkx graphs and sparse matrices, against those libraries' own solvers."""

import subprocess
import sys
from contextlib import nullcontext

import networkx as nx
import numpy as np
import pytest
import rrgmatch as rm
from scipy import sparse
from scipy.optimize import linear_sum_assignment

SQUARE = np.array([[0, 1, 0, 5], [1, 0, 5, 0], [0, 5, 0, 2], [5, 0, 2, 0]])


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_networkx_pairs_carry_the_labels(seed, maximize):
    rng = np.random.default_rng(seed)
    graph = nx.gnm_random_graph(15, 22, seed=seed)
    graph = nx.relabel_nodes(graph, lambda v: [f"v{v}", (v, 0), 20 - v][v % 3])
    for _, _, data in graph.edges(data=True):
        data["km"] = rng.normal()
        data["gain"] = data["km"] if maximize else -data["km"]
    expected = nx.max_weight_matching(graph, maxcardinality=True, weight="gain")
    best = rm.solve(graph, "km", maximize=maximize)
    assert set(map(frozenset, best.pairs)) == set(map(frozenset, expected))
    assert best.occupation @ [km for *_, km in graph.edges(data="km")] == pytest.approx(best.total)


def test_multigraph_with_a_self_loop_serves_every_problem():
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from([("a", "a", -9), ("a", "b", 4), ("a", "b", 3), ("b", "b", 1)])
    for problem in ("mp", "ap", "fmp"):
        assert rm.solve(graph, problem=problem).occupation.tolist() == [0, 0, 1, 0]
    assert rm.solve(graph, problem="lmp").pairs == {("a", "a"): 1, ("b", "b"): 1}


@pytest.mark.parametrize("own", ["price", {"c": 0.5, "b": 9, "a": 9}, [9, 9, 0.5]])
def test_vertex_weights_of_a_networkx_graph(own):
    graph = nx.cycle_graph("abc")
    nx.set_edge_attributes(graph, 2, "weight")
    nx.set_node_attributes(graph, {"a": 9, "b": 9, "c": 0.5}, "price")
    best = rm.solve(graph, problem="lmp", vertex_weights=own)
    assert (best.total, best.pairs) == (2.5, {("a", "b"): 1, ("c", "c"): 1})


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("part", [np.array, np.triu, np.tril])
def test_symmetric_and_triangular_matrices_agree(form, part):
    matrix = sparse.csr_matrix(part(SQUARE))
    matrix = matrix.tobsr((2, 2)) if form == "bsr" else matrix.asformat(form)
    for problem in ("mp", "ap", "fmp"):
        doubt = problem == "ap" and part is np.array  # scipy would match rows to columns
        with pytest.warns(UserWarning, match="two_sided=True") if doubt else nullcontext():
            best = rm.solve(matrix, problem=problem)
        assert (best.total, sorted(map(sorted, best.pairs))) == (3, [[0, 1], [2, 3]])
        assert len(best.occupation) == 4


def test_stored_zero_is_an_edge_and_duplicates_add_up_in_a_copy():
    matrix = sparse.coo_array(([0.0, 1.0, 2.0], ([0, 3, 3], [1, 2, 2])), shape=(5, 5))
    best = rm.solve(matrix)
    assert (best.total, best.size, len(best.vertex_occupation), matrix.nnz) == (3, 2, 5, 3)


def test_diagonal_holds_the_vertex_weights():
    matrix = sparse.csr_array(SQUARE + np.diag([0.25, 0.5, 9, 9]))
    assert (rm.solve(matrix).total, rm.solve(matrix, problem="lmp").total) == (3, 2.75)


@pytest.mark.parametrize("shape", [(4, 7), (7, 4), (5, 5)])
def test_biadjacency_pairs_are_row_and_column(shape):
    costs = np.random.default_rng(1).random(shape)
    explicit = True if shape[0] == shape[1] else None
    best = rm.solve(sparse.csr_array(costs), problem="ap", biadjacency=explicit)
    assert list(best.pairs) == list(zip(*linear_sum_assignment(costs), strict=True))


def test_empty_graphs():
    assert rm.solve(nx.Graph()).pairs == rm.solve(sparse.csr_array((3, 3))).pairs == {}


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        (nx.path_graph("ab"), {}, r"edge \('a', 'b'\) has no 'weight'"),
        (nx.Graph([(0, 1, {"weight": "3"})]), {}, "finite real"),
        (nx.Graph([(0, 1, {"weight": np.nan})]), {}, "finite real"),
        (nx.DiGraph([(0, 1, {"weight": 1})]), {}, "directed"),
        (nx.path_graph(2), {"weights": [1.0]}, "edge attribute"),
        (nx.empty_graph(["x"]), {"problem": "fmp"}, "vertex 'x' has no edge"),
        (nx.empty_graph(["x"]), {"problem": "lmp", "vertex_weights": {}}, "node 'x' has no"),
        (nx.empty_graph(2), {"n": 3}, "2 vertices"),
        (sparse.csr_array([[0, 1], [2, 0]]), {}, r"not symmetric at \[0, 1\]"),
        (sparse.csr_array([[0, 1, 1], [1, 0, 0], [0, 0, 0]]), {}, r"not symmetric at \[0, 2\]"),
        (sparse.csr_array([[1, 2], [2, 1]]), {"problem": "ap"}, "biadjacency=True"),
        (sparse.csr_array([[0, np.inf], [0, 0]]), {}, r"entry \[0, 1\]"),
        (sparse.csr_array([[0, 1j], [0, 0]]), {}, "real"),
        (sparse.csr_array((2, 3)), {"biadjacency": False}, "square"),
        (sparse.coo_array((10**10, 10**10)), {}, "limit"),
        (sparse.csr_array(SQUARE), {"weights": "fmp"}, "its own weights"),
        ([[0, 1]], {"weights": [1], "biadjacency": True}, "sparse matrix only"),
    ],
)
def test_doubtful_input_is_refused(graph, options, cause):
    with pytest.raises(ValueError, match=cause):
        rm.solve(graph, **options)


def test_networkx_is_not_needed():
    code = "import sys, rrgmatch; sys.modules['networkx'] = None; "
    code += "print(rrgmatch.solve([[0, 1]], [2]).total)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "2.0\n"


def test_a_graph_is_drawn_from_a_generator_or_afresh():
    def draw(seed):
        return rm.random_regular_graph(3, 50, seed).tolist()

    rng = np.random.default_rng(1)
    assert draw(rng) == draw(np.random.default_rng(1)) != draw(rng)
    assert draw(None) != draw(None)
