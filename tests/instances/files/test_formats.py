"""Matrices, Matrix Market, DIMACS assignments and archives, as their usual writers make them."""

import bz2
import gzip
import io
import lzma
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rrgmatch as rm
from graph_rows import rows_of
from rrgmatch.instances.files import text
from scipy import sparse
from scipy.io import mmwrite
from scipy.optimize import linear_sum_assignment

SQUARE = np.array([[0, 1, 9, 5], [1, 0, 5, 9], [9, 5, 0, 2], [5, 9, 2, 0]])
BANNER = "%%MatrixMarket matrix coordinate real general\n"


def saved(write, *arguments, **options):
    write(file := io.BytesIO(), *arguments, **options)
    return file.getvalue()


def zipped(data, names=("graph.txt",)):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(zipfile.ZipInfo(name), data)
    return file.getvalue()


def frame(costs):
    rows, columns = costs.shape
    named = pd.DataFrame(costs, [f"r{k}" for k in range(rows)], [f"c{k}" for k in range(columns)])
    return named.replace(np.inf, np.nan)


WRITERS = {
    "numpy": lambda costs: saved(np.savetxt, costs, header="costs"),
    "numpy, commas": lambda costs: saved(np.savetxt, costs, "%g", ","),
    "bare": lambda costs: frame(costs).to_csv(header=False, index=False),
    "bare, tabs": lambda costs: frame(costs).to_csv(sep="\t", header=False, index=False),
    "names": lambda costs: frame(costs).to_csv(),
    "column names": lambda costs: frame(costs).to_csv(index=False),
    "row names": lambda costs: frame(costs).to_csv(header=False),
    "a word in the corner": lambda costs: frame(costs).to_csv(index_label="worker"),
    "numbers for names": lambda costs: pd.DataFrame(costs).to_csv(),
    "numbered rows": lambda costs: frame(costs).reset_index(drop=True).to_csv(index_label="id"),
    "R": lambda costs: frame(costs).to_csv(sep=" ", index_label=False, na_rep="NA", quoting=2),
    "Excel": lambda costs: (
        f"Costs{';' * (costs.shape[1] + 1)}\n\n"
        + frame(costs).to_csv(sep=";", decimal=",").replace("\n", ";\r\n")
    ),
    "Matrix Market": lambda costs: saved(mmwrite, costs),
}


@pytest.mark.parametrize("shape", [(3, 3), (3, 5), (5, 3)])
@pytest.mark.parametrize("writer", WRITERS)
def test_cost_matrix_equals_scipy(read, writer, shape):
    costs = np.random.default_rng(1).integers(0, 9, shape) / 2
    costs[0, 0] = costs[2, 1] = np.inf
    costs[1, 2] = 0
    graph = read(WRITERS[writer](costs), format="matrix")
    assert graph.weights.tolist() == costs[np.isfinite(costs)].tolist()
    assert rm.solve(graph, problem="ap").total == costs[linear_sum_assignment(costs)].sum()


def test_a_square_matrix_has_two_sides_only_for_an_assignment(read):
    graph = read(saved(np.savetxt, SQUARE), format="matrix")
    assert rm.solve(graph).pairs == {(1, 2): 1, (3, 4): 1}
    assert [rm.solve(graph, problem=name).size for name in ("ap", "lmp")] == [4, 2]
    triangle = read(",1,9,5\n,,5,9\n,,,2\n,,,\n", format="matrix")
    assert rm.solve(triangle).pairs == {(1, 2): 1, (3, 4): 1}
    with pytest.raises(ValueError, match=r"not symmetric at \[1, 2\].*--two-sided"):
        rm.solve(read("1 2\n3 4", format="matrix"))


def test_names_not_positions_pair_the_rows_with_the_columns(read):
    named = pd.DataFrame(SQUARE, list("abcd"), list("abcd"))[list("dbac")]
    for content in named.to_csv(), named[list("abcd")].to_csv(index=False):
        assert rm.solve(read(content, format="matrix")).pairs == {("a", "b"): 1, ("c", "d"): 1}
    costs = read("x,y\n4,1\n2,6", format="matrix")
    assert rm.solve(costs, problem="ap").pairs == {(1, "y"): 1, (2, "x"): 1}


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("kind", [np.array, sparse.coo_array])
def test_matrix_market_adjacency(read, kind, symmetry):
    graph = read(saved(mmwrite, kind(SQUARE), symmetry=symmetry))
    assert rm.solve(graph).pairs == {(1, 2): 1, (3, 4): 1}


@pytest.mark.parametrize("shape", [(4, 6), (5, 5)])
def test_matrix_market_assignment(read, shape):
    costs = np.random.default_rng(2).random(shape)
    graph = read(saved(mmwrite, sparse.csc_array(costs)), two_sided=True)
    expected = np.transpose(linear_sum_assignment(costs)) + 1
    assert list(rm.solve(graph, problem="ap").pairs) == list(map(tuple, expected))


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("x 2 3\n4 5 6", "read as names"),
        (",x,y\na,5,6\nb,1,2\nTotal,6,8", "line 4 is read as a row"),
        (",0,1\n0,5,6\n1,7,8", "read as names"),
        (",10,20\n30,5,6\n40,7,8", "write a word in the corner"),
        ("id,x,y\n30,5,6\n40,7,8", "empty the corner"),
        ("0,1,2\n4,5,6\n7,8,9", "if it names columns"),
    ],
)
def test_numbers_that_may_be_names_or_costs_are_noted(read, content, note):
    assert note in read(content, format="matrix").notes[0]


def test_a_flag_overrules_the_file(read):
    assert rows_of(read("2 2 1\n2 1 7", format="Matrix-Market")) == [(2, 1, 7)]
    assert rows_of(read("p edge 2 1", format="edges", columns="1,2,4")) == [("p", "edge", 1)]
    assert read("40,10,30\n20,15,50", format="edges").notes == ()


@pytest.mark.parametrize(
    ("content", "format", "cause"),
    [
        ("1 2 3\n4 5\n6 7 8", "matrix", "line 2: expected 3 cells"),
        ("1 2 3\n4 x 6", "matrix", "line 2: the weight 'x'"),
        ("1 x 3\n4 5 6", "matrix", "line 1: the weight 'x'"),
        ("1 2\n-inf 4", "matrix", "line 2: the weight '-inf'"),
        ("NaN,2\n3,4", "matrix", "line 1: the weight 'NaN'"),
        ("1,2\n#DIV/0!,4\n5,6", "matrix", "line 2: the weight '#DIV/0!'"),
        (",x,y\na,1,2\n#2,3,4\nb,5,6", "matrix", "line 3: .* a comment or a row"),
        ("1,5 200,5", "matrix", "--separator"),
        ("a,b,1\n#N/A,b,2", None, "line 2"),
        (",x,x\na,1,2", "matrix", "two columns are named 'x'"),
        ("", "matrix", "no edges"),
        ("a b 1", "dimacs", "line 1: expected 'p edge n m'"),
        ("a b 1", "xml", "format must be one of"),
        (BANNER + "2 2 1\n1 2 1 5", None, "line 3: expected the 3"),
        (BANNER + "2 2 2\n1 2 1", None, "line 2: 2 edges are announced"),
        (BANNER + "2 3 1\n3 1 1", None, "line 3: the vertex '3'"),
        (BANNER + "2 2 2\n1 2 1\n1 2 3", None, "given twice"),
        (BANNER + "99999999999 2 1\n1 2 1", None, "limit"),
        (BANNER.replace("real", "pattern") + "2 2 1\n1 2", None, "no weights"),
        (BANNER.replace("general", "skew-symmetric") + "2 2 1\n2 1 1", None, "skew"),
        (BANNER.replace("coordinate", "array") + "9999999 9999999\n1", None, "announced"),
        ("p asn 3 1\nn 1\nn 2\na 1 2 5", None, "line 4: exactly one end"),
        ("p sp 2 1\na 1 2 5", None, "line 2: expected 'e u v w'"),
        ("\n".join(nx.generate_gml(nx.path_graph(2))), None, "GML"),
        ("\n".join(nx.generate_pajek(nx.path_graph(2))), None, "Pajek"),
        ("\n".join(nx.generate_graphml(nx.path_graph(2))), None, "GraphML"),
        ('{"nodes": []}', None, "JSON"),
        (zipped(b"", ["[Content_Types].xml", "xl/workbook.xml"]), None, "save it as CSV"),
        (zipped(b"a b 1", ["one", "two"]), None, "holds 2 files"),
    ],
)
def test_damage_is_named(read, content, format, cause):
    with pytest.raises(ValueError, match=cause):
        read(content, format=format)


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zipped])
def test_compressed_files(read, pack, monkeypatch):
    packed = pack("a é 1\n".encode("utf-16"))
    assert rows_of(read(packed)) == [("a", "é", 1)]
    with pytest.raises(ValueError, match="cannot be unpacked"):
        read(packed[:-9])
    monkeypatch.setattr(text, "MAX_BYTES", 10**5)
    with pytest.raises(ValueError, match="larger than the limit"):
        read(pack(b"a b 1\n" * 10**5))
