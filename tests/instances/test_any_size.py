"""Matchings of any size, against networkx, brute force and a linear program."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
import rrgmatch as rm
from matching_oracles import WEIGHTS, incidence
from scipy.optimize import linprog


def small_graph(rng, bipartite):
    n, m = int(rng.integers(2, 8)), int(rng.integers(1, 10))
    u = rng.integers(0, n // 2 if bipartite else n, m)
    return n, np.c_[u, rng.integers(n // 2, n, m) if bipartite else (u + rng.integers(1, n, m)) % n]


@pytest.mark.parametrize("engine", ["auto", "lemon"])
@pytest.mark.parametrize("problem", ["mp", "ap"])
def test_equals_brute_force(problem, engine):
    rng = np.random.default_rng(1)
    for kind in [*WEIGHTS] * 6:
        n, edges = small_graph(rng, problem == "ap")
        weights = WEIGHTS[kind](rng, len(edges))
        subsets = (list(s) for k in range(4) for s in combinations(range(len(edges)), k))
        totals = [weights[s].sum() for s in subsets if len(set(edges[s].flat)) == 2 * len(s)]
        for maximize, total in (False, min(totals)), (True, max(totals)):
            found = rm.solve(
                edges, weights, problem, n, engine=engine, maximize=maximize, any_size=True
            )
            assert found.total == pytest.approx(total) == found.occupation @ weights
            assert set(found.occupation) <= {0, 1} and found.size == found.occupation.sum()
            assert (incidence(n, edges) @ found.occupation <= 1).all()
            assert weights[found.occupation > 0].all()


@pytest.mark.parametrize("problem", ["fmp", "lmp"])
def test_equals_linear_program(problem):
    rng = np.random.default_rng(2)
    for kind in [*WEIGHTS] * 4:
        n, edges = small_graph(rng, False)
        weights, matrix = WEIGHTS[kind](rng, len(edges) + n), incidence(n, edges)
        own = weights[len(edges) :] if problem == "lmp" else None
        matrix = np.hstack([matrix, np.eye(n)])
        bounds = [(0, 1)] * len(edges) + [(0, int(problem == "lmp"))] * n
        total = -linprog(-weights, A_ub=matrix, b_ub=np.ones(n), bounds=bounds).fun
        found = rm.solve(
            edges, weights[: len(edges)], problem, n, own, maximize=True, any_size=True
        )
        shares = np.concatenate([found.occupation, found.vertex_occupation])
        assert found.total == pytest.approx(total) == shares @ weights
        assert set(matrix @ shares) <= {0, 1} and found.size == (matrix @ shares).sum() / 2


@pytest.mark.parametrize("seed", range(5))
def test_equals_networkx(seed):
    graph, rng = nx.gnm_random_graph(61, 150, seed=seed), np.random.default_rng(seed)
    nx.set_edge_attributes(graph, {edge: rng.normal(1) for edge in graph.edges}, "weight")
    found = rm.solve(graph, maximize=True, any_size=True)
    assert set(map(frozenset, found.pairs)) == set(map(frozenset, nx.max_weight_matching(graph)))


@pytest.mark.parametrize("any_size", [False, True])
@pytest.mark.parametrize("problem", ["mp", "ap", "fmp", "lmp"])
def test_a_batch_equals_single_solves(problem, any_size):
    edges = rm.random_regular_graph(3, 30, bipartite=problem == "ap")
    weights = np.random.default_rng(3).normal(size=(8, 45))
    options = {"maximize": True, "any_size": any_size}
    options["vertex_weights"] = np.linspace(-1, 1, 30) if problem == "lmp" else None
    singles = [rm.solve(edges, row, problem, **options).total for row in weights]
    assert rm.solve_batch(edges, weights, problem, **options) == pytest.approx(singles)


def test_an_assignment_must_still_be_bipartite():
    with pytest.raises(ValueError, match="bipartite"):
        rm.solve([(0, 1), (1, 2), (2, 0)], [1, 1, 1], "ap", any_size=True)
