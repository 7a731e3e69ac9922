"""Dense matrices, DataFrames, rows and paths as arguments of `solve`; labels and masks."""

import subprocess
import sys
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rrgmatch as rm
from scipy import sparse
from scipy.optimize import linear_sum_assignment

ROWS = [("a", "b", 1), ("b", "c", 2), ("c", "d", 4), ("d", "a", 2)]
NUMBERED = [(0, 1, 1), (1, 2, 2), (2, 3, 4), (3, 0, 2)]
FRAME = pd.DataFrame(ROWS, columns=["u", "v", "w"])
INDICES = pd.DataFrame(NUMBERED, columns=["u", "v", "w"])
COSTS = [[40, 10, 30], [20, 15, 50], [35, 25, 22]]
PATH = nx.Graph([("a", "b", {"weight": 5}), ("b", "c", {"weight": 1})])
BIG = [2**53, 2**53 + 1, 0, 0]


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("shape", [(1, 1), (2, 2), (3, 3), (5, 2), (4, 9), (9, 4), (60, 60)])
def test_dense_matrix_equals_scipy(shape, maximize):
    rng = np.random.default_rng(1)
    costs = rng.normal(size=shape)
    costs[(rng.random(shape) < 0.2) & ~np.eye(*shape, dtype=bool)] = -np.inf if maximize else np.inf
    expected = list(zip(*linear_sum_assignment(costs, maximize), strict=True))
    masked = np.ma.masked_equal(np.nan_to_num(costs, posinf=7, neginf=7), 7)
    for matrix in costs, np.asfortranarray(costs), costs.tolist(), masked, list(masked):
        assert list(rm.solve(matrix, problem="ap", maximize=maximize).pairs) == expected


@pytest.mark.parametrize("options", [{"problem": "ap"}, {"problem": "ap", "maximize": True}, {}])
@pytest.mark.parametrize("shape", [(6, 6), (6, 9), (9, 6), (9, 5), (3, 9)])
@pytest.mark.parametrize("odd", [0, 1, np.inf, -np.inf, np.nan])
def test_an_array_raises_the_questions_of_its_list(odd, shape, options):
    """An array of doubles takes a shorter way through the readers."""

    def outcome(costs):
        with warnings.catch_warnings(record=True, action="always") as notes:
            try:
                result = rm.solve(costs, **options).pairs
            except ValueError as error:
                result = str(error)
        return result, [str(note.message) for note in notes]

    for place in np.s_[0, 0], np.s_[1, 2], np.s_[0], np.s_[:, 0], np.s_[1:, 0], np.s_[:, 1:3]:
        for step in 0, 1:
            costs = np.random.default_rng(2).random(shape)
            costs[place] = odd + step * np.arange(costs[place].size).reshape(costs[place].shape)
            assert outcome(costs) == outcome(costs.tolist())


def test_a_zero_is_a_cost():
    assert rm.solve(np.array([[0, 5], [5, 1]]), problem="ap").total == 1


def test_a_dense_adjacency_matrix():
    graph = nx.Graph([(u, v, {"weight": w}) for u, v, w in ROWS])
    assert rm.solve(nx.to_numpy_array(graph, nonedge=np.inf)).pairs == {(0, 3): 1, (1, 2): 1}
    named = nx.to_pandas_adjacency(graph, nonedge=np.nan)
    assert rm.solve(named[list("cadb")]).pairs == {("a", "d"): 1, ("b", "c"): 1}


def test_a_pivoted_frame_keeps_its_names():
    costs = pd.DataFrame({"x": [4, 2, None], "y": [1, 6, 5]}, index=["ann", "bob", "cy"])
    for frame in costs, costs.convert_dtypes():
        assert rm.solve(frame, problem="ap").pairs == {("ann", "y"): 1, ("bob", "x"): 1}
    table = pd.DataFrame([(1, 1, 1), (1, 2, 9), (2, 1, 9), (2, 2, 1), (3, 1, 5)])
    assert rm.solve(table.pivot(index=0, columns=1, values=2), problem="ap").total == 2
    assert rm.solve(costs.reset_index(), format="matrix").total == 3


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        ((ROWS,), {}),
        ((list(map(list, ROWS)),), {}),
        ((np.array(ROWS, dtype=object),), {}),
        ((FRAME.to_records(index=False),), {}),
        (([(u, v, {"weight": w}) for u, v, w in ROWS],), {}),
        (([row[:2] for row in ROWS], [1, 2, 4, 2]), {}),
        ((FRAME,), {}),
        ((FRAME.convert_dtypes(),), {}),
        ((FRAME.astype({"u": "category"}),), {}),
        ((FRAME.assign(id=3)[["w", "id", "v", "u"]],), {}),
        ((pd.DataFrame(ROWS),), {}),
        ((FRAME.assign(km=FRAME.w, w=0), "km"), {}),
        ((FRAME.set_axis(list("pqr"), axis=1)[list("rqp")],), {"columns": ("p", "q", "r")}),
        ((FRAME[["w", "u", "v"]],), {"columns": (2, 3, 1)}),
        ((FRAME[["u", "v"]], FRAME.w.sort_values()), {}),
    ],
)
def test_tables_with_labels(arguments, options):
    best = rm.solve(*arguments, **options)
    assert (best.total, best.pairs) == (4, {("b", "c"): 1, ("d", "a"): 1})


@pytest.mark.parametrize(
    "arguments",
    [
        (NUMBERED,),
        (np.array(NUMBERED, dtype=float),),
        (INDICES,),
        (INDICES.convert_dtypes(),),
        (INDICES.convert_dtypes()[["u", "v"]], INDICES.convert_dtypes().w),
        (np.ma.masked_equal([*NUMBERED, (0, 2, -999)], -999),),
    ],
)
def test_tables_with_numbers(arguments):
    assert rm.solve(*arguments).pairs == {(1, 2): 1, (3, 0): 1}


def test_rows_may_come_from_an_iterator_and_have_any_labels():
    assert rm.solve(zip("ab", [(0, 1), 7], [1.5, 2], strict=True)).pairs == {
        ("a", (0, 1)): 1,
        ("b", 7): 1,
    }


def test_a_path_is_read_and_its_notes_are_warnings(tmp_path):
    path = tmp_path / "graph.csv"
    FRAME.to_csv(path)
    assert rm.solve(path).total == rm.solve(str(path)).total == 4
    path.write_text("40,10,30\n20,15,50\n35,25,22\n")
    assert rm.solve(path, problem="ap", format="matrix").total == 52
    with pytest.warns(UserWarning, match='format="matrix"') as caught:
        rm.solve(path, problem="ap")
    assert caught[0].filename == __file__


def test_both_sides_numbered_from_one():
    rows = [(1, 2, 5), (2, 1, 7), (3, 4, 1), (4, 3, 2)]
    frame = pd.DataFrame(rows, columns=["worker", "job", "cost"])
    for table in rows, frame:
        assert rm.solve(table, problem="ap", two_sided=True).total == 15
        assert rm.solve(table, problem="ap", two_sided=False).total == 6
        with pytest.warns(UserWarning, match="two_sided=True"):
            rm.solve(table, problem="ap")
    assert rm.solve(np.array(rows)[:, :2], frame.cost, "ap", two_sided=True).total == 15


@pytest.mark.parametrize(
    "table", [COSTS, np.array(COSTS), pd.DataFrame(COSTS), [*map(tuple, COSTS)]]
)
def test_an_ambiguous_shape_is_refused_with_both_readings(table):
    with pytest.raises(ValueError, match=r'format="edges".*format="matrix"'):
        rm.solve(table, problem="ap")
    assert rm.solve(table, problem="ap", format="edges").total == 102
    assert rm.solve(table, problem="ap", format="matrix").total == 52
    assert rm.solve(table, biadjacency=True).total == 52


def test_vertex_weights_go_by_label(read):
    own = pd.Series({"c": 0, "b": 9, "a": 9})
    for graph in PATH, list(PATH.edges(data="weight")), read("a b 5\nb c 1"):
        for given in own, own.to_dict(), pd.Series([9, 9, 0]):
            assert rm.solve(graph, problem="lmp", vertex_weights=given).total == 5
    own = pd.Series({2: 0, 1: 9, 0: 9})
    assert rm.solve([(0, 1), (1, 2)], [5, 1], "lmp", vertex_weights=own).total == 5
    assert rm.solve_batch([(0, 1), (1, 2)], [[5, 1]], "lmp", own).tolist() == [5]
    assert rm.solve(read("1 2 1\n0 1 5"), problem="lmp", vertex_weights=own).total == 5
    assert rm.solve([(2, 1, 1.0), (1, 0, 5.0)], problem="lmp", vertex_weights=[9, 9, 0]).total == 5


def test_a_series_that_names_no_vertex_goes_by_position():
    own = pd.Series([9, 9, 0], index=list("xyz"))
    matrix = sparse.csr_array(nx.to_numpy_array(PATH))
    assert rm.solve(matrix, problem="lmp", vertex_weights=own).total == 5
    with pytest.warns(UserWarning, match="taken in order"):
        assert rm.solve(PATH, problem="lmp", vertex_weights=own).total == 5
    sides = sparse.csr_array([[5, 7]])
    assert rm.solve(sides, problem="lmp", vertex_weights=pd.Series([9, 9, 0])).total == 5


def test_what_is_masked_is_absent():
    best = rm.solve([[0, 1], [1, 2]], np.ma.masked_equal([3, -999], -999))
    assert (best.total, best.occupation.tolist()) == (3, [1, 0])
    assert rm.solve(np.ma.masked_equal([[1, -1], [0, 1]], -1), [1, 3]).occupation.tolist() == [0, 1]
    own = np.ma.masked_invalid([np.nan, 1, 1])
    assert rm.solve([[0, 1], [1, 2]], [7, -9], "lmp", vertex_weights=own).total == 8
    with pytest.raises(ValueError, match="masked"):
        rm.solve_batch([[0, 1]], [np.ma.masked_equal([3], 3)])


def test_rounded_whole_numbers_are_not_passed_over():
    with pytest.warns(UserWarning, match="2\\^53"):
        assert rm.solve([[0, 1], [1, 2]], [1, sys.maxsize]).total == 1
    assert rm.solve([[0, 1], [1, 2]], [2**60, 1e300]).total == 2**60


def test_a_solution_keeps_its_own_edges():
    for edges in np.array([[0, 1]], np.int32), np.array([[9, 9], [0, 1]], np.int32)[1:]:
        best = rm.solve(edges, [1])
        edges[:] = 5
        assert best.pairs == {(0, 1): 1}


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        ([[0, 1], [1, 2]], {}, "weights are missing"),
        ([[0, 1], [1, 2], [2, 3]], {"problem": "ap"}, 'weights are missing.*format="matrix"'),
        (FRAME[["u", "v"]], {}, "weight"),
        (INDICES[["u", "v"]][:2], {"problem": "ap"}, "weight"),
        (INDICES.rename(columns={"w": "id"}), {}, "columns="),
        (FRAME, {"weights": "km"}, "no column is named 'km'"),
        (FRAME.assign(w=[1, None, 2, 3]), {}, "'w' is missing in row 1"),
        (FRAME.assign(u=["a", None, "c", "d"]), {}, "edge 1 lacks a vertex"),
        (INDICES.assign(u=[0, None, 2, 3]).convert_dtypes(), {}, "edge 1 lacks a vertex"),
        ([("a", "b", 1), ("b", "c")], {}, "differ in length"),
        ([("a", "b", "x")], {}, "real numbers"),
        ([("a", ["b"], 1)], {}, "hashable"),
        (np.zeros((2, 2, 2)), {}, "shape"),
        (None, {}, "shape"),
        (INDICES.set_axis(["score", "p", "q"], axis=1), {}, 'columns=.*format="matrix"'),
        (np.arange(20).reshape(5, 4), {}, 'columns u, v, w.*format="matrix"'),
        (np.eye(4), {"weights": "ap"}, "as problem="),
        ([[4, 1, 3.5], [2, 0, 5.5]], {"problem": "ap"}, 'format="edges".*format="matrix"'),
        (FRAME, {"columns": 3}, "three different"),
        (np.ones((4, 4)) * 1j, {}, "real numbers"),
        (np.array([[1, np.nan], [2, 3]]), {"problem": "ap"}, r"entry \[0, 1\] is nan"),
        (np.array([[1, -np.inf], [2, 3]]), {"problem": "ap"}, r"entry \[0, 1\] is -inf"),
        (np.arange(16).reshape(4, 4), {}, "not symmetric.*biadjacency=True"),
        (ROWS, {"columns": "1,2,3"}, "file or a DataFrame"),
        (PATH, {"two_sided": True}, "table or matrix"),
        (PATH, {"problem": "lmp", "vertex_weights": pd.Series({"a": 1, "x": 2, "c": 3})}, "'b'"),
        (INDICES[["u", "v"]], {"weights": BIG}, "cannot be told apart"),
        (INDICES[["u", "v"]], {"weights": [*BIG[:3], 0.5]}, "cannot be told apart"),
        (INDICES.assign(w=BIG), {}, "cannot be told apart"),
        (np.array([BIG]), {}, "cannot be told apart"),
        (sparse.csr_array([BIG]), {}, "cannot be told apart"),
        (nx.Graph([(0, k + 1, {"weight": w}) for k, w in enumerate(BIG)]), {}, "told apart"),
    ],
)
def test_doubtful_input_is_refused(graph, options, cause):
    with pytest.raises(ValueError, match=cause):
        rm.solve(graph, **options)


def test_arrays_do_not_import_pandas_or_scipy():
    code = "import sys, rrgmatch as rm; rm.solve([[0, 1]], [2]); rm.solve([[0.5]], problem='ap'); "
    code += "print({'pandas', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
