"""Matchings that may leave vertices out, against networkx, brute force and a linear program."""

from itertools import combinations, product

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


PENALTIES = [0, 0.3, 1, 2.5, -0.25, 1000]


@pytest.mark.parametrize("engine", ["auto", "lemon"])
@pytest.mark.parametrize("problem", ["mp", "ap"])
def test_a_penalty_equals_brute_force(problem, engine):
    rng = np.random.default_rng(4)
    for kind, penalty in product(WEIGHTS, PENALTIES):
        n, edges = small_graph(rng, problem == "ap")
        weights = WEIGHTS[kind](rng, len(edges))
        subsets = (list(s) for k in range(4) for s in combinations(range(len(edges)), k))
        matchings = [s for s in subsets if len(set(edges[s].flat)) == 2 * len(s)]
        for sign in 1, -1:
            least = min(sign * weights[s].sum() + penalty * (n - 2 * len(s)) for s in matchings)
            options = {"engine": engine, "maximize": sign < 0, "penalty": penalty}
            found = rm.solve(edges, weights, problem, n, **options)
            paid = sign * penalty * (n - 2 * found.size)
            assert found.total == pytest.approx(sign * least) == found.occupation @ weights + paid
            assert found.cost == found.total / (n / 2)
            assert (incidence(n, edges) @ found.occupation <= 1).all()
            batch = rm.solve_batch(edges, [weights], problem, n=n, **options)
            assert batch == pytest.approx([sign * least])


@pytest.mark.parametrize("problem", ["fmp", "lmp"])
def test_a_penalty_equals_linear_program(problem):
    rng = np.random.default_rng(5)
    for kind, penalty, sign in product(WEIGHTS, PENALTIES, (1, -1)):
        n, edges = small_graph(rng, False)
        m, weights = len(edges), WEIGHTS[kind](rng, len(edges) + n)
        own = weights[m:] if problem == "lmp" else None
        matrix = np.hstack([incidence(n, edges), np.eye(n), np.eye(n)])
        bounds = [(0, 1)] * m + [(0, int(problem == "lmp"))] * n + [(0, 1)] * n
        costs = np.r_[sign * weights, np.full(n, penalty)]
        total = sign * linprog(costs, A_eq=matrix, b_eq=np.ones(n), bounds=bounds).fun
        options = {"maximize": sign < 0, "penalty": penalty}
        found = rm.solve(edges, weights[:m], problem, n, own, **options)
        shares = np.concatenate([found.occupation, found.vertex_occupation])
        paid = sign * penalty * (n - 2 * found.size)
        assert found.total == pytest.approx(total) == shares @ weights + paid
        batch = rm.solve_batch(edges, [weights[:m]], problem, own, n=n, **options)
        assert batch == pytest.approx([total])


@pytest.mark.parametrize("problem", ["mp", "ap", "fmp"])
def test_a_huge_penalty_does_not_drown_the_weights(problem):
    edges = rm.random_regular_graph(3, 40, bipartite=True)
    weights = np.random.default_rng(6).random(60)
    found = rm.solve(edges, weights, problem, n=41, penalty=1e30)
    assert found.total == 1e30 and found.pairs == rm.solve(edges, weights, problem).pairs


def test_the_spare_columns_of_a_matrix_pay_too():
    found = rm.solve([[1.5, 7, 7], [7.5, 9, 9]], problem="ap", format="matrix", penalty=2)
    assert (found.total, found.cost, found.pairs) == (7.5, 3, {(0, 0): 1})


def test_any_size_is_a_penalty_of_zero_but_keeps_its_cost_per_pair():
    path = [(0, 1, -3.0), (1, 2, 1.0), (2, 3, 1.0)]
    free, zero = rm.solve(path, any_size=True), rm.solve(path, penalty=0)
    assert (free.total, free.cost, zero.total, zero.cost) == (-3, -3, -3, -1.5)
    with pytest.raises(ValueError, match="one or the other"):
        rm.solve(path, any_size=True, penalty=1)


@pytest.mark.parametrize("penalty", [np.nan, np.inf, -np.inf, "1", True, [1, 2]])
def test_a_penalty_is_one_finite_number(penalty):
    with pytest.raises(ValueError, match="penalty must be a finite number"):
        rm.solve([[0, 1]], [1], penalty=penalty)


@pytest.mark.parametrize("problem", ["mp", "ap"])
def test_a_large_graph_with_a_penalty_equals_networkx(problem):
    edges = rm.random_regular_graph(3, 120, bipartite=problem == "ap")
    weights = np.random.default_rng(7).exponential(1.5, (3, len(edges)))
    totals = []
    for row in weights:  # an edge gains the two penalties that it saves, less its weight
        graph = nx.Graph((*pair, {"weight": 1.6 - w}) for pair, w in zip(edges, row, strict=True))
        gain = sum(graph.edges[pair]["weight"] for pair in nx.max_weight_matching(graph))
        totals.append(0.8 * 120 - gain)
    assert rm.solve_batch(edges, weights, problem, penalty=0.8) == pytest.approx(totals)
    assert rm.solve(edges, weights[0], problem, penalty=0.8).total == pytest.approx(totals[0])
