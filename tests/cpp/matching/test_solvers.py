import math

import numpy as np
import pytest
import rrgmatch as rm
from matching_oracles import WEIGHTS, brute_force, incidence, linear_program

both_engines = pytest.mark.parametrize("engine", ["auto", "lemon"])
TRIANGLE = [(0, 1), (1, 2), (2, 0)]


def multigraph(rng, bipartite=False):
    """Any parity, often disconnected, with parallel edges."""
    n = int(rng.integers(2, 13))
    m = int(rng.integers(1, 3 * n))
    if bipartite:
        cut = max(1, n // 2 - int(rng.random() < 0.2))
        ends = np.c_[rng.integers(0, cut, m), rng.integers(cut, n, m)]
        return n, rng.permutation(n)[ends]
    u = rng.integers(0, n, m)
    return n, np.c_[u, (u + rng.integers(1, n, m)) % n]


@both_engines
@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("problem", ["mp", "ap"])
def test_matching_equals_brute_force(problem, kind, engine):
    rng = np.random.default_rng(1)
    for _ in range(60):
        n, edges = multigraph(rng, problem == "ap")
        weights = WEIGHTS[kind](rng, len(edges))
        found = rm.solve(edges, weights, problem, n, engine=engine)
        size, total = brute_force(n, edges, weights)
        assert found.size == size == found.occupation.sum()
        assert found.total == pytest.approx(total, rel=1e-13, abs=1e-13)
        assert found.cost == found.total / size
        assert found.occupation @ weights == pytest.approx(total, abs=1e-9)
        assert set(found.occupation) <= {0, 1}
        assert (incidence(n, edges) @ found.occupation <= 1).all()


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("problem", ["fmp", "lmp"])
def test_fractional_equals_linear_program(problem, kind):
    rng = np.random.default_rng(2)
    for _ in range(40):
        n, edges = multigraph(rng)
        weights = WEIGHTS[kind](rng, len(edges))
        own = WEIGHTS[kind](rng, n) if problem == "lmp" else None
        total = linear_program(n, edges, weights, own)
        for engine in ("auto", "lemon"):
            if total is None:
                with pytest.raises(ValueError, match="infeasible"):
                    rm.solve(edges, weights, problem, n, engine=engine)
                continue
            found = rm.solve(edges, weights, problem, n, own, engine=engine)
            assert found.total == pytest.approx(total, rel=1e-9, abs=1e-9)
            assert found.size == n / 2
            assert (incidence(n, edges) @ found.occupation + found.vertex_occupation == 1).all()
            paid = found.occupation @ weights + (
                0 if own is None else found.vertex_occupation @ own
            )
            assert paid == pytest.approx(found.total, abs=1e-8)


@both_engines
@pytest.mark.parametrize("exponent", [-1070, -900, -60, 60, 900, 1015])
@pytest.mark.parametrize("problem", ["mp", "ap", "fmp", "lmp"])
def test_tiny_and_huge_weights_scale_the_total(problem, exponent, engine):
    rng = np.random.default_rng(3)
    edges = rm.random_regular_graph(3, 14, bipartite=problem == "ap")
    for _ in range(5):
        weights = rng.integers(-9, 30, len(edges)) * 1.0
        own = rng.integers(0, 20, 14) * 1.0 if problem == "lmp" else None
        fractional = problem in ("fmp", "lmp")
        total = linear_program(14, edges, weights, own) if fractional else None
        total = round(2 * total) / 2 if fractional else brute_force(14, edges, weights)[1]
        own = None if own is None else np.ldexp(own, exponent)
        found = rm.solve(edges, np.ldexp(weights, exponent), problem, 14, own, engine=engine)
        assert found.total == math.ldexp(total, exponent)


@both_engines
@pytest.mark.parametrize("decades", [12, 300])
def test_weights_of_mixed_magnitude(decades, engine):
    rng = np.random.default_rng(4)
    for _ in range(100):
        n, edges = multigraph(rng)
        m = len(edges)
        weights = rng.normal(0, 1, m) * 10.0 ** (decades * rng.choice([-1, -1, -1, 0, 1], m))
        found = rm.solve(edges, weights, n=n, engine=engine)
        size, total = brute_force(n, edges, weights)
        assert found.size == size
        assert abs(found.total - total) <= 1e-13 * (found.occupation @ abs(weights))


@both_engines
@pytest.mark.parametrize("problem", ["mp", "ap", "fmp"])
def test_an_unusable_bargain_does_not_drown_the_rest(problem, engine):
    edges = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 2)]  # vertex 0 forces (0, 1)
    for weights, total in ([1, -1e30, 1, 2, 4, 2], 5), ([1, -1e30, 1, 2, 2, 2], 4):
        assert rm.solve(edges, weights, problem, engine=engine).total == total


@both_engines
def test_cubic_graph_without_a_perfect_matching(engine):
    lobe = [(0, 1), (0, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)]
    edges = [(u + k, v + k) for k in (0, 5, 10) for u, v in lobe] + [(15, 0), (15, 5), (15, 10)]
    assert set(np.bincount(np.ravel(edges))) == {3}
    for weights in np.random.default_rng(5).exponential(1.5, (10, 24)):
        found = rm.solve(edges, weights, engine=engine)
        assert found.size == 7
        assert found.cost == pytest.approx(brute_force(16, edges, weights)[1] / 7, rel=1e-14)
        assert rm.solve(edges, weights, "fmp", engine=engine).size == 8


def test_deeply_nested_blossoms_do_not_exhaust_the_stack():
    """A strip of triangles with rising weights nests one blossom per pair of vertices."""
    n = 20_001
    odd = np.arange(1, n, 2)
    edges = np.vstack([np.c_[odd, odd + 1], np.c_[odd, odd - 1], np.c_[odd + 1, (odd - 2).clip(0)]])
    weights = np.concatenate([0 * odd, odd, odd, [10.0 * n]])
    edges = np.vstack([edges, [n - 1, n]])
    assert rm.solve(edges, weights, engine="lemon").total == rm.solve(edges, weights).total


def test_maximize_keeps_maximum_cardinality():
    found = rm.solve([(0, 1), (1, 2), (2, 3), (2, 3)], [1, 100, 2, 3], maximize=True)
    assert (found.total, found.occupation.tolist()) == (4, [1, 0, 0, 1])


@pytest.mark.parametrize("dtype", ["i1", "u2", "i4", ">i4", "i8", "u8", "f2", "f8"])
def test_edges_of_any_type_and_layout_are_copied(dtype):
    ends = np.array([[0, 1, 2], [1, 2, 3]], dtype)
    for edges in ends.T, ends.T.copy():
        found = rm.solve(edges, [1, 1, 2])
        assert not np.shares_memory(found.edges, edges)
        assert (found.total, found.pairs) == (3, {(0, 1): 1, (2, 3): 1})


def test_the_checks_reach_the_end_of_long_arrays():
    edges, weights = np.arange(140_002).reshape(-1, 2), np.ones(70_001)
    with pytest.raises(ValueError, match=r"weights\[70000\] is NaN"):
        rm.solve(edges, np.r_[weights[1:], -math.nan])
    for last, cause in ((5, 5), "edge 70000 is a self-loop"), ((5, -1), "index -1"):
        with pytest.raises(ValueError, match=cause):
            rm.solve(np.vstack([edges[1:], last]), weights)


def test_nothing_to_match():
    found = rm.solve([], [], n=3)
    assert (found.total, found.size, len(found.vertex_occupation)) == (0, 0, 3)
    assert math.isnan(found.cost)
    assert rm.solve([], [], "LMP", vertex_weights=[1, 2]).total == 3
    assert rm.solve_batch(TRIANGLE, np.empty((0, 3))).shape == (0,)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((TRIANGLE, [1, math.nan, 1]), r"weights\[1\] is NaN"),
        ((TRIANGLE, [1, 1, -math.inf]), "infinite"),
        ((TRIANGLE, [1, 1]), "one per edge"),
        ((TRIANGLE, ["a", "b", "c"]), "real numbers"),
        ((TRIANGLE, [1, 1, 1], "ap"), "bipartite"),
        ((TRIANGLE, [1, 1, 1], "tsp"), "problem must be"),
        ((TRIANGLE, [1, 1, 1], "mp", 2), "index 2 is out of range"),
        ((TRIANGLE, [1, 1, 1], "fmp", 4), "vertex 3 has no edge"),
        ((TRIANGLE, [1, 1, 1], "lmp"), "needs vertex_weights"),
        ((TRIANGLE, [1, 1, 1], "lmp", 3, [1, 1]), "one per vertex"),
        ((TRIANGLE, [1, 1, 1], "lmp", 3, [1, 1, math.nan]), "NaN"),
        ((TRIANGLE, [1, 1, 1], "mp", 3, [1, 1, 1]), "belong to the loopy"),
        (([(0, 1), (0, 2)], [1, 1], "fmp"), "infeasible"),
        (([(0, -1)], [1]), "index -1"),
        (([(0, 2**40)], [1]), "out of the range"),
        ((np.array([(0, 2**64 - 1)], np.uint64), [1]), "index 18446744073709551615 is out"),
        ((np.array([(0, 1), (-3, 1)], np.int32), [1, 1]), "index -3 is out"),
        (([(0, math.inf)], [1]), "index inf is out"),
        (([(0, 10**7)], [1]), "index 10000000 is out"),
        (([(0, 1), (2, 2), (3, 3)], [1, 1, 1]), "edge 1 is a self-loop"),
        (([(0, 1.5)], [1]), "integers"),
        (([(0, 1, 2)], [1]), "shape"),
        (([(0, 1), (2,)], [1, 1]), "shape"),
        (([(1, 1)], [1]), "self-loop"),
        (([(0, 1), (2, 3)], [1.7e308, 1.7e308]), "overflows"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        rm.solve(*arguments)
