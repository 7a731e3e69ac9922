"""Inputs that are easily misread: each gives its right total, or names the option that does."""

import io
import string

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rrgmatch as rm
from rrgmatch.instances.readings import As, Reading, Request
from scipy import sparse
from scipy.optimize import linear_sum_assignment

R_MATRIX = '"","V1","V2","V3","V4"\n"1",0,3,8,9\n"2",3,0,7,6\n"3",8,7,0,4\n"4",9,6,4,0\n'
LOWER_TRIANGLE = ",a,b,c\nb,3,,\nc,8,7,\nd,9,6,4\n"
DISTANCES = ",1,2,3,4\n1,0,3,8,9\n2,3,0,7,6\n3,8,7,0,4\n4,9,6,4,0\n"
COSTS = (
    ",0,1,2,3\n0,19.5,12.5,17.5,18.5\n1,16.5,14.5,13.5,17.5\n"
    "2,15.5,18.5,11.5,18.5\n3,17.5,16.5,19.5,14.5\n"
)
MIXED_LABELS = "source,target,weight\n1,2,1\n2,3,1\n3,x,5\n1,3,9\n"
ZEROS = "0 3 0 9\n3 0 7 0\n0 7 0 4\n9 0 4 0\n"
R_1E05 = '"","from","to","weight"\n"1",99999,1e+05,3\n"2",100000,100001,1\n"3",100001,100002,4\n'
FORTRAN = (
    "  %%MatrixMarket matrix coordinate real symmetric\n  % c\n\n  4 4 3\n\n"
    " 2 1 3.0D+00\n3 2 1.0D+00\n\n4 3 4.0D+00\n"
)
TIMESTAMPS = "% sym posweighted\n% 3 4 4\n1 2 1 1100000000\n2 3 5 1100000500\n3 4 2 1100000900\n"
DASHES = ",a,b,c,d\na,-,3,8,9\nb,3,-,7,6\nc,8,7,-,4\nd,9,6,4,-\n"
CYCLE = nx.from_numpy_array(np.loadtxt(io.StringIO(ZEROS)))
EDGES = nx.to_pandas_edgelist(CYCLE)
TALL = [(1, 4, 3), (2, 5, 9), (3, 6, 1), (1, 5, 2)]
MATRIX, AP = {"format": "matrix"}, {"problem": "ap"}


def frame(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


@pytest.fixture
def solve(tmp_path):
    """Solve an object, or text as a file."""

    def solve_either(source, **options):
        if isinstance(source, str):
            (tmp_path / "graph").write_text(source)
            source = tmp_path / "graph"
        return rm.solve(source, **options)

    return solve_either


@pytest.mark.parametrize(
    ("source", "options", "total"),
    [
        (R_MATRIX, MATRIX, 7),
        (R_MATRIX, MATRIX | {"two_sided": False}, 7),
        (DISTANCES, MATRIX, 7),
        (DISTANCES.replace("4\n1", "x\n1").replace("\n4", "\nx"), MATRIX, 7),
        (frame(DISTANCES, index_col=0), {}, 7),
        (frame(COSTS), AP, 55),
        (EDGES[["weight", "source", "target"]].to_records(index=False), {}, 7),
        (nx.get_edge_attributes(CYCLE, "weight"), {}, 7),
        ("% bip posweighted\n% 3 3 3\n1 2 1\n2 3 2\n3 1 4\n", {}, 7),
        ("# 2024\n% BIP posweighted\n1 2 1\n2 3 2\n3 1 4\n", {}, 7),
        ('"1" "2"\n"1" 0 3\n"2" 3 0\n', {"names": "both"}, 3),
        (FORTRAN, {}, 7),
        (DASHES, MATRIX, 7),
        (TIMESTAMPS, {}, 3),
        ("p edge 4 3\nd 2 L2\nn 1 9\nv 0.5 1\nx SEED 3\ne 1 2 3\ne 2 3 1\ne 3 4 4\n", {}, 7),
        (ZEROS, MATRIX | {"maximize": True}, 16),
        ([[4, 1, 3], [2, 0, 5], [3, 2, 2]], AP | MATRIX, 5),
        ("x,y,z\n4,1,3\n2,0,5\n", AP | MATRIX, 3),
        (frame(",1,2\n1,4,1\n2,2,6\n", index_col=0), {}, 3),
    ],
)
def test_right_with_no_warning(solve, source, options, total):
    assert solve(source, **options).total == total


def test_the_fields_of_a_polars_frame_go_by_name():
    polars = pytest.importorskip("polars")
    table = polars.DataFrame(EDGES[["weight", "source", "target"]].to_dict("list"))
    assert rm.solve(table).total == rm.solve(table.rename({"weight": "km"}), "km").total == 7


def test_columns_named_by_letters_are_a_matrix():
    costs = np.random.default_rng(1).random((24, 24))
    table = pd.DataFrame(costs, columns=list(string.ascii_uppercase[:24]))
    assert rm.solve(table, **AP).total == pytest.approx(costs[linear_sum_assignment(costs)].sum())
    whole = (100 * table).astype(int) + 1
    with pytest.warns(UserWarning, match='format="matrix"'):
        rm.solve(whole)


@pytest.mark.parametrize(
    ("source", "options", "usual", "remedy", "total"),
    [
        (LOWER_TRIANGLE, MATRIX, 14, {"two_sided": False}, 7),
        (
            EDGES.pivot(index="source", columns="target", values="weight"),
            {},
            14,
            {"two_sided": False},
            7,
        ),
        (frame(COSTS).rename(columns={"Unnamed: 0": "worker"}), AP, 39.5, {"names": "rows"}, 55),
        (frame(COSTS).to_numpy(), AP, 39.5, {"names": "rows"}, 55),
        (frame(COSTS).iloc[:, 1:].assign(id=range(4)), AP, 39.5, {"names": "rows"}, 55),
        (frame(MIXED_LABELS), {}, 7, {"merge_labels": True}, 6),
        (
            nx.from_pandas_edgelist(frame(MIXED_LABELS), edge_attr=True),
            {},
            7,
            {"merge_labels": True},
            6,
        ),
        ([("a", "Rome", 1), ("rome ", "b", 2)], {}, 3, {"merge_labels": True}, 1),
        (ZEROS, MATRIX, 0, {"nonedge": 0}, 7),
        (nx.to_numpy_array(CYCLE), {}, 0, {"nonedge": 0}, 7),
        (nx.to_numpy_array(CYCLE, nonedge=np.inf), AP, 14, {"two_sided": False}, 7),
        (TALL, AP, 13, {"format": "matrix"}, 6),
        (sparse.csr_array(nx.to_numpy_array(CYCLE)), AP, 7, {"two_sided": True}, 14),
    ],
)
def test_the_warning_names_the_option_that_gives_the_other_reading(
    solve, source, options, usual, remedy, total
):
    ((name, value),) = remedy.items()
    with pytest.warns(UserWarning, match=f"{name}={value!r}".replace("'", '"')):
        assert solve(source, **options).total == usual
    assert solve(source, **options, **remedy).total == total


def test_a_slip_in_a_matrix_that_r_wrote_does_not_silently_give_it_two_sides(solve):
    with pytest.warns(UserWarning, match="two_sided=False"):
        solve(R_MATRIX.replace(",0", ",NA").replace("3,8", "2,8"), **MATRIX)


def test_a_number_spelt_two_ways_in_a_file_is_refused(solve):
    with pytest.raises(ValueError, match=r"line 3: '100000' and '1e\+05' .*--merge-labels"):
        solve(R_1E05)
    assert [solve(R_1E05, merge_labels=merge).total for merge in (True, False)] == [7, 4]


@pytest.mark.parametrize("missing", ["NA", "", "nan", "#N/A"])
def test_a_missing_weight_under_a_header_is_no_edge(solve, missing):
    text = f"source,target,weight\na,b,3\nb,c,{missing}\nc,d,4\n"
    with pytest.warns(UserWarning, match="line 3: a missing weight"):
        assert solve(text).total == 7
    assert solve(text, nonedge=np.nan).total == solve(frame(text), nonedge=np.nan).total == 7


def test_a_first_line_n_m_counts_the_vertices_with_no_edge(solve):
    with pytest.warns(UserWarning, match="numbers of vertices and edges"):
        best = solve("6 3\n0 1 3\n1 2 1\n2 3 4\n")
    assert (best.total, best.labels) == (7, list("012345"))


def test_zeros_on_the_diagonal_do_not_silently_undercut_vertex_weights():
    complete = frame(DISTANCES, index_col=0).to_numpy()
    with pytest.warns(UserWarning, match="nonedge=0"):
        rm.solve(complete, problem="lmp", vertex_weights=[9] * 4)
    assert rm.solve(complete, problem="lmp", vertex_weights=[9] * 4, nonedge=0).total == 7


def test_edges_that_lie_on_their_side_or_start_with_the_weight_are_named():
    rows = np.array([(0, 1, 0.5), (1, 2, 1.5), (2, 3, 2.5), (3, 0, 3.5)])
    for table in rows.T, rows[:, ::-1]:
        with pytest.warns(UserWarning) as caught:
            rm.solve(table)
        assert "just the columns u, v, w" in str(caught[0].message)


@pytest.mark.parametrize(
    ("source", "options", "doubt"),
    [
        ("3,,\n8,7,\n9,6,4\n", MATRIX, "diagonal was cut off"),
        (frame(COSTS, header=None), AP, 'names="columns"'),
        (frame(COSTS, index_col=0).assign(Total=70), AP, "sums"),
        (sparse.find(sparse.triu(nx.to_scipy_sparse_array(CYCLE))), {}, "just the columns"),
        (np.rec.fromrecords(TALL, names="p,q,r"), {}, "columns="),
    ],
)
def test_a_likely_slip_is_named(solve, source, options, doubt):
    with pytest.warns(UserWarning) as caught:
        solve(source, **options)
    assert doubt in str(caught[0].message)


def test_what_was_read_can_still_be_settled(read):
    graph = read(LOWER_TRIANGLE, format="matrix")
    assert [rm.solve(graph, two_sided=two).total for two in (False, True)] == [7, 14]
    assert rm.solve(read(ZEROS, format="matrix"), nonedge=0).total == 7
    assert rm.solve(read(ZEROS, format="matrix", nonedge=np.inf)).total == 0


def test_indices_from_one_are_named_where_vertex_zero_would_pay():
    with pytest.warns(UserWarning, match="count from 1"):
        assert rm.solve([[1, 2]], [1], penalty=5).total == 6
    assert rm.solve([[1, 2]], [1], n=3, penalty=5).total == 6


def test_the_rule_that_decides():
    other, request = Reading("something else", "mend it"), Request()
    assert request.decide("this", {As.EDGES: False, As.MATRIX: True}, As.EDGES) is As.MATRIX
    assert Request("edges").decide("this", {As.EDGES: False, As.MATRIX: True}) is As.EDGES
    assert request.notes == []
    assert request.decide("this", {As.MATRIX: True, other: True}, other) is other
    remedy = 'give --format matrix (format="matrix")'
    assert request.notes == [f"this is read as something else, not as a cost matrix: {remedy}"]
    with pytest.raises(ValueError, match=r"this may be a cost matrix or something else: .*mend it"):
        request.decide("this", {As.MATRIX: True, other: True})


@pytest.mark.parametrize("saved", [{"index": False}, {"header": False}])
def test_a_doubt_of_read_graph_is_repeated_when_its_graph_is_solved(tmp_path, saved):
    pd.DataFrame(np.random.default_rng(1).uniform(1, 9, (6, 6))).to_csv(tmp_path / "k", **saved)
    graph = rm.read_graph(tmp_path / "k", format="matrix")
    with pytest.warns(UserWarning, match="the first .* is read as costs.*names="):
        rm.solve(graph, problem="ap")


def test_whole_numbered_edges_that_lie_in_three_rows_are_named():
    edges = rm.random_graph(3, 8)
    with pytest.warns(UserWarning, match="read as a cost matrix, not as edges"):
        rm.solve(np.vstack([edges.T, np.arange(20, 32)]))
    assert rm.solve(np.arange(20, 56).reshape(3, 12) ** 2 % 97, problem="ap").size == 3
