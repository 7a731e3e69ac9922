"""Draw a graph, export it as users do, and solve: the total is right, or the doubt is named."""

import io
import re
import warnings
from collections import namedtuple
from functools import cache

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rrgmatch as rm
from scipy import sparse
from scipy.io import mmwrite

CITIES = ["Rome", "New York", "Köln", "St. Ives", "Oslo", "Pisa", "Le Mans", "Bonn", "Graz", "Lyon"]
LABELS = {
    "from 0": lambda n, rng: range(n),
    "from 1": lambda n, rng: range(1, n + 1),
    "shuffled": lambda n, rng: rng.permutation(n).tolist(),
    "ids": lambda n, rng: range(99_997, 99_997 + n),
    "letters": lambda n, rng: "abcdefghkm"[:n],
    "cities": lambda n, rng: CITIES[:n],
}
Edge = namedtuple("Edge", "weight target source")


@cache
def draw(seed, bipartite):
    """Return a graph with no isolated vertex, and its least total by networkx."""
    rng = np.random.default_rng(seed)
    n, graph = int(rng.integers(6, 11)), nx.Graph()
    labels = list([*LABELS.values()][seed % len(LABELS)](n, rng))
    side, density = int(rng.integers(3, n - 2)), rng.choice([0.5, 0.8, 1])
    pairs = [(u, v) for v in range(n) for u in range(v) if not bipartite or u < side <= v]
    while len(graph) < n or nx.number_of_isolates(graph):
        graph = nx.empty_graph(labels)
        for u, v in (pair for pair in pairs if rng.random() < density):
            weight = int(rng.integers(1, 60)) if seed // 6 % 2 else round(rng.uniform(1, 9), 4)
            graph.add_edge(labels[u], labels[v], weight=weight)
    graph.graph["rows"] = labels[:side]
    return graph, sum(graph.edges[e]["weight"] for e in nx.min_weight_matching(graph))


def rows(g):
    return list(g.edges(data="weight"))


def edges(g):
    return nx.to_pandas_edgelist(g)


def adjacency(g, nonedge=np.nan):
    return nx.to_pandas_adjacency(g, nonedge=nonedge)


def distances(g):
    return adjacency(g).mask(np.eye(len(g), dtype=bool), 0)


def half(g):
    return adjacency(g).where(np.tri(len(g), k=-1, dtype=bool))


def pivot(g):
    return edges(g).pivot(index="source", columns="target", values="weight")


def costs(g):
    return adjacency(g).loc[g.graph["rows"]].drop(columns=g.graph["rows"])


def jobs(g):
    return costs(g).reset_index(drop=True).set_axis(range(costs(g).shape[1]), axis=1)


def saved(write, *arguments, **options):
    write(file := io.BytesIO(), *arguments, **options)
    return file.getvalue().decode()


def reread(frame, **options):
    return pd.read_csv(io.StringIO(frame.to_csv()), **options)


def polars(frame):
    return pytest.importorskip("polars").DataFrame(frame.rename(columns=str).to_dict("list"))


def by_r(frame, sep=",", **options):
    """Write as R does: quoted names, NA, rows counted from 1, and 1e+05."""
    frame = frame.set_axis(frame.index + 1) if isinstance(frame.index, pd.RangeIndex) else frame
    text = frame.rename(index=str, columns=str).to_csv(sep=sep, na_rep="NA", quoting=2, **options)
    return re.sub(f"(?<={sep})100000(?={sep})", "1e+05", text.replace('"NA"', "NA"), count=1)


def r_names(frame):
    return frame.rename(columns=lambda x: re.sub(r"\W", ".", re.sub(r"^(?=\d)", "X", str(x))))


def unnamed(frame, prefix="V", start=1):
    names = [f"{prefix}{k + start}" for k in range(frame.shape[1])]
    return frame.reset_index(drop=True).set_axis(names, axis=1)


def numbered(g, head, form, start=1):
    lines = rows(nx.convert_node_labels_to_integers(g, start))
    return head.format(n=len(g), m=len(lines)) + "".join(form.format(*row) for row in lines)


def konect_sides(g):
    cells = jobs(g).stack().dropna().items()
    return "% bip posweighted\n" + "".join(f"{u + 1}\t{v + 1} {w} \n" for (u, v), w in cells)


MATRIX, EDGES = {"format": "matrix"}, {"format": "edges"}
ZEROS, ONE_SET, IDS = {"nonedge": 0}, {"two_sided": False}, {"names": "rows"}

# Each export comes with the options that a user would give at first, and with those that settle
# all doubt. An export with none of the second kind is clean, and must draw no warning.
TABLES = {
    "networkx": (lambda g: g, {}, None),
    "edge view": (lambda g: g.edges, {}, None),
    "edges with data": (lambda g: g.edges(data=True), {}, None),
    "edge attributes": (lambda g: nx.get_edge_attributes(g, "weight"), {}, None),
    "multigraph": (lambda g: nx.get_edge_attributes(nx.MultiGraph(g), "weight"), {}, None),
    "dict of dicts": (nx.to_dict_of_dicts, {}, ONE_SET),
    "node-link": (lambda g: nx.node_link_data(g, edges="edges")["edges"], {}, None),
    "tuples": (rows, {}, EDGES),
    "named tuples": (lambda g: [Edge(*row[::-1]) for row in rows(g)], {}, None),
    "frame": (edges, {}, None),
    "frame, reread": (lambda g: reread(edges(g)), {}, None),
    "itertuples": (lambda g: edges(g).itertuples(), {}, None),
    "records": (lambda g: edges(g).iloc[:, ::-1].to_records(index=False), {}, None),
    "dict of lists": (lambda g: edges(g).to_dict("list"), {}, None),
    "dict of columns": (lambda g: edges(g).to_dict(), {}, None),
    "grouped": (lambda g: edges(g).groupby(["source", "target"]).min(), {}, None),
    "series": (lambda g: edges(g).set_index(["source", "target"]).weight, {}, None),
    "stacked zeros": (lambda g: adjacency(g, 0.0).stack(), {}, ZEROS | ONE_SET),
    "polars": (lambda g: polars(edges(g).iloc[:, ::-1]), {}, None),
    "text ids": (lambda g: edges(g).astype({"source": str}), {}, {"merge_labels": True} | ONE_SET),
    "array": (lambda g: np.loadtxt(io.StringIO(numbered(g, "", "{} {} {}\n"))), {}, EDGES),
    "csv": (lambda g: edges(g).to_csv(), {}, None),
    "csv, bare": (lambda g: edges(g).to_csv(header=False, index=False), {}, EDGES),
    "csv, polars": (lambda g: polars(edges(g)).write_csv(), {}, None),
    "csv, Excel": (lambda g: edges(g).to_csv(sep=";", decimal=",", index=False), {}, None),
    "csv, gaps": (
        lambda g: adjacency(g).stack().rename_axis(["from", "to"]).rename("cost").to_csv(),
        {},
        {"nonedge": np.nan} | ONE_SET,
    ),
    "write.csv": (lambda g: by_r(edges(g)), {}, {"merge_labels": True}),
    "write.table": (lambda g: by_r(edges(g), " ", index_label=False), {}, {"merge_labels": True}),
    "edgelist": (lambda g: saved(lambda f: nx.write_edgelist(g, f, delimiter="\t")), {}, None),
    "DIMACS": (lambda g: numbered(g, "p edge {n} {m}\nn 1 5\nx a 1\n", "e {} {} {}\n"), {}, None),
    "KONECT": (lambda g: numbered(g, "% sym posweighted\n% {m}\n", "{} {} {} 1100\n"), {}, None),
}
ADJACENCIES = {
    "numpy": (lambda g: nx.to_numpy_array(g, nonedge=np.inf), {}, None),
    "numpy, zeros": (nx.to_numpy_array, {}, ZEROS),
    "numpy, NaN": (lambda g: adjacency(g).to_numpy(), {}, {"nonedge": np.nan}),
    "numpy, triu": (lambda g: np.triu(nx.to_numpy_array(g)), {}, ZEROS),
    "sparse": (nx.to_scipy_sparse_array, {}, None),
    "pandas": (adjacency, {}, None),
    "pandas, zeros": (lambda g: adjacency(g, 0.0), {}, ZEROS),
    "reread": (lambda g: reread(distances(g), index_col=0), {}, None),
    "reread, no index": (lambda g: reread(distances(g)), MATRIX, None),
    "reread, no options": (lambda g: reread(distances(g)), {}, MATRIX),
    "polars": (lambda g: polars(unnamed(distances(g), "column_", 0)), {}, None),
    "half": (half, {}, None),
    "half, trimmed": (lambda g: half(g).iloc[1:, :-1], {}, ONE_SET),
    "pivot": (pivot, {}, ONE_SET),
    "pivot, zeros": (lambda g: pivot(g).fillna(0), {}, ZEROS | ONE_SET),
    "pivot, no values": (lambda g: edges(g).pivot(index="source", columns="target"), {}, ONE_SET),
    "savetxt": (lambda g: saved(np.savetxt, nx.to_numpy_array(g)), MATRIX, ZEROS),
    "mmwrite": (lambda g: saved(mmwrite, nx.to_scipy_sparse_array(g)), {}, None),
    "mmwrite, dense": (lambda g: saved(mmwrite, nx.to_numpy_array(g)), {}, ZEROS),
    "csv": (lambda g: distances(g).to_csv(), MATRIX, {"names": "both"}),
    "csv, no diagonal": (lambda g: adjacency(g).to_csv(), MATRIX, {"names": "both"}),
    "csv, no index": (lambda g: distances(g).to_csv(index=False), MATRIX, {"names": "columns"}),
    "csv, no header": (lambda g: distances(g).to_csv(header=False), MATRIX, IDS),
    "csv, pivot": (lambda g: pivot(g).to_csv(), MATRIX, {"names": "both"} | ONE_SET),
    "csv, half": (lambda g: half(g).iloc[1:, :-1].to_csv(), MATRIX, {"names": "both"} | ONE_SET),
    "R": (lambda g: by_r(unnamed(distances(g))), MATRIX, None),
    "R, half": (lambda g: by_r(unnamed(half(g))), MATRIX, None),
    "R, mended names": (lambda g: by_r(r_names(distances(g))), MATRIX, None),
    "R, rows counted": (
        lambda g: by_r(r_names(distances(g).reset_index(drop=True))),
        MATRIX,
        ONE_SET,
    ),
}
COST_MATRICES = {
    "numpy": (lambda g: costs(g).fillna(np.inf).to_numpy(), MATRIX, {"names": "none"}),
    "numpy, zeros": (lambda g: costs(g).fillna(0).to_numpy(), MATRIX, ZEROS | {"names": "none"}),
    "numpy, ids": (lambda g: jobs(g).fillna(np.inf).reset_index().to_numpy(), MATRIX, IDS),
    "sparse": (lambda g: sparse.csr_array(costs(g).fillna(0)), {}, {"two_sided": True}),
    "pandas": (lambda g: costs(g).rename(index="w{}".format), {}, None),
    "reread": (lambda g: reread(jobs(g)), MATRIX, None),
    "ids": (lambda g: unnamed(jobs(g), "job").rename_axis("worker").reset_index(), MATRIX, IDS),
    "polars": (lambda g: polars(unnamed(jobs(g)).reset_index()), MATRIX, None),
    "csv": (lambda g: costs(g).to_csv(), MATRIX, {"names": "both"}),
    "csv, no header": (lambda g: costs(g).to_csv(header=False), MATRIX, IDS),
    "csv, no index": (
        lambda g: costs(g).add_prefix("job ").to_csv(index=False),
        MATRIX,
        {"names": "columns"},
    ),
    "R": (lambda g: by_r(unnamed(jobs(g))), MATRIX, {"two_sided": True}),
    "KONECT": (konect_sides, {}, None),
}
SEEDS = range(12)


def outcome(export, problem, options, folder):
    """Return the total, or None if the input is refused, and all that was said."""
    if isinstance(export, str):
        (folder / "graph").write_text(export, encoding="utf-8")
        export = folder / "graph"
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            total, said = rm.solve(export, problem=problem, **options).total, []
        except ValueError as error:
            total, said = None, [str(error)]
    return total, said + [str(warning.message) for warning in caught]


def check(export, first, settling, problem, bipartite, folder):
    for seed in SEEDS:
        graph, total = draw(seed, bipartite)
        if settling is not None:
            found, said = outcome(export(graph), problem, first, folder)
            named = any(re.search(r"--\w+|\w+=", one) for one in said)
            assert found == pytest.approx(total) or named, (seed, said)
        found = outcome(export(graph), problem, first | (settling or {}), folder)
        assert found == (pytest.approx(total), []), seed


@pytest.mark.parametrize("problem", ["mp", "ap"])
@pytest.mark.parametrize("name", TABLES)
def test_tables_of_edges(name, problem, tmp_path):
    check(*TABLES[name], problem, problem == "ap", tmp_path)


@pytest.mark.parametrize("name", ADJACENCIES)
def test_adjacency_matrices(name, tmp_path):
    check(*ADJACENCIES[name], "mp", False, tmp_path)


@pytest.mark.parametrize("name", ADJACENCIES)
def test_adjacency_matrices_in_an_assignment(name, tmp_path):
    export, first, settling = ADJACENCIES[name]
    sides = {"two_sided": "pivot" in name}  # the pivot of a bipartite graph is its cost matrix
    check(export, first, (settling or {}) | sides, "ap", True, tmp_path)


@pytest.mark.parametrize("name", COST_MATRICES)
def test_cost_matrices(name, tmp_path):
    check(*COST_MATRICES[name], "ap", True, tmp_path)
