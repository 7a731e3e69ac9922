"""What is measured on single optima."""

import networkx as nx
import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch.model.point import Point
from rrgmatch.sampling.optima import OptimaSampler
from rrgmatch.sampling.sampler import Request
from scipy import stats
from scipy.optimize import linprog


def sample_optima(problem, z, n, samples, law="exponential", threads=1):
    return OptimaSampler().run(
        Request(Point.of(problem, law, z, n), "plain", samples), 1, 0, threads
    )


def assert_agree(found, value, error=0.0):
    assert abs(found.value - value) < 4 * np.hypot(found.error, error), f"{found} against {value}"


@pytest.mark.statistics
def test_the_variance_follows_wastlunds_formula_with_honest_errors():
    """For Exp(1) weights on K_(k,k), the total's variance is known; our cost is half that total."""
    k = 4
    two, three, four = (sum(i**-power for i in range(1, k + 1)) for power in (2, 3, 4))
    exact = (5 * four - 2 * two**2 - 4 * three / (k + 1)) / 4
    runs = [rm.cost_variance("ap", k, 2 * k, samples=2100, seed=seed) for seed in range(100)]
    values, errors = np.transpose([(run.value, run.error) for run in runs])
    assert abs(values.mean() - exact) < 4 * stats.sem(values) < 0.02 * exact
    assert values.std(ddof=1) / errors.mean() == pytest.approx(1, abs=0.25)


def test_the_variance_ignores_a_shift_and_goes_as_the_square_of_a_scale():
    plain = rm.cost_variance("mp", 3, 20, samples=4000, law="uniform")
    moved = rm.cost_variance("mp", 3, 20, samples=4000, law="uniform(loc=1000, scale=3)")
    assert_agree(moved, 9 * plain.value, 9 * plain.error)


@pytest.mark.statistics
def test_half_cycles_on_small_graphs_against_a_linear_program():
    rng, counts = np.random.default_rng(1), np.zeros((600, 11))
    for row in counts:
        edges = rm.random_regular_graph(3, 10, seed=rng)
        incidence = (edges.T[:, None] == np.arange(10)[:, None]).sum(axis=0)
        best = linprog(rng.exponential(1, 15), A_eq=incidence, b_eq=np.ones(10), method="highs-ds")
        for cycle in nx.connected_components(nx.Graph(edges[abs(best.x - 0.5) < 0.1].tolist())):
            row[len(cycle)] += 1
    for length in (3, 5, 7):
        found = rm.half_cycle_count(3, length, n=10, samples=20_000)
        assert_agree(found, counts[:, length].mean(), stats.sem(counts[:, length]))


@pytest.mark.parametrize(("problem", "law"), [("fmp", "gamma(2)"), ("lmp", "exponential")])
@pytest.mark.statistics
def test_short_half_cycles_tend_to_their_exact_numbers(problem, law):
    tally = sample_optima(problem, 3, 600, 4000, law=law, threads=2)
    for length in (3, 5):
        exact = rm.half_cycle_count(3, length, problem=problem, law=law)
        assert_agree(tally.estimate("half_cycles", length), exact.value)
        assert tally.estimate("half_cycles", length).error < 0.3 * exact.value


def test_a_length_never_seen_still_has_an_error_and_an_impossible_one_has_none():
    assert rm.half_cycle_count(3, 199, n=200, samples=50) == rm.Estimate(0, 1 / 50)
    for length in (4, 201):
        assert rm.half_cycle_count(3, length, n=200, samples=50) == rm.Estimate(0, 0)
    with pytest.raises(ValueError, match="only fmp and lmp"):
        rm.half_cycle_count(3, 3, n=20, problem="mp")


def test_threads_change_nothing():
    one, three = (sample_optima("fmp", 3, 30, 2500, threads=k) for k in (1, 3))
    assert (one.samples, repr(one.mean), repr(one.variance)) == (
        2500,
        repr(three.mean),
        repr(three.variance),
    )


def solved_by_a_linear_program(z, n, law, penalty, rng):
    """Return one fractional optimum's shares: by rank, by weight, and of unmatched vertices."""
    edges = rm.random_graph(z, n, seed=rng)
    weights = 1.5 * law.rvs(len(edges), random_state=rng)
    incidence = (edges.T[:, None] == np.arange(n)[:, None]).sum(axis=0)
    prices = np.append(weights, np.full(n, 1e3 if penalty is None else penalty))
    best = linprog(prices, A_eq=np.hstack([incidence, np.eye(n)]), b_eq=np.ones(n)).x
    used, ranks = best[: len(edges)], np.zeros(n)
    for own in incidence.astype(bool):
        ranks[: own.sum()] += used[own][np.argsort(weights[own])] / n
    by_weight = np.histogram(weights, BINS, weights=2 * used / n)[0] / np.diff(BINS)
    return *ranks[:3], *by_weight, best[len(edges) :].mean()


BINS = [-1.0, 1.0, 2.0, 4.0]


@pytest.mark.statistics
@pytest.mark.parametrize(("z", "penalty"), [(3, None), ("gnp(3)", 1.5)])
def test_ranks_weights_and_the_unmatched_share_against_a_linear_program(z, penalty):
    rng, law = np.random.default_rng(1), stats.norm(1, 1)
    rows = np.array([solved_by_a_linear_program(z, 8, law, penalty, rng) for _ in range(500)])
    how = {"n": 8, "law": law, "penalty": penalty}
    found = [rm.rank_probability("fmp", z, k, **how) for k in (1, 2, 3)]
    found += map(rm.Estimate, *rm.chosen_weight_density("fmp", z, BINS, **how)[1:])
    found += [] if penalty is None else [rm.unmatched_share("fmp", z, **how)]
    for one, column in zip(found, rows.T, strict=False):
        assert_agree(one, column.mean(), stats.sem(column))
        assert stats.sem(column) < 0.15 * one.value


@pytest.mark.statistics
@pytest.mark.parametrize(("problem", "law"), [("ap", "gamma(2)"), ("lmp", "uniform")])
def test_ranks_and_weights_tend_to_their_exact_laws(problem, law):
    how = {"n": 1000, "samples": 200, "law": law}
    for k in (1, 4):
        exact = rm.rank_probability(problem, 4, k, law=law)
        assert_agree(rm.rank_probability(problem, 4, k, **how), exact.value)
    sampled = rm.chosen_weight_density(problem, 4, **how)
    exact = rm.chosen_weight_density(problem, 4, law=law)
    assert stats.chi2.sf(np.sum(((sampled.value - exact.value) / sampled.error) ** 2), 20) > 1e-3
    alone = rm.theory.self_loop_probability(4, law).value * (problem == "lmp")
    assert exact.value @ np.diff(exact.edges) == pytest.approx(1 - alone, abs=0.01)


def test_the_instances_do_not_depend_on_how_many_are_held_at_once(monkeypatch):
    whole = sample_optima("fmp", 3, 30, 100)
    monkeypatch.setattr("rrgmatch.sampling.optima._VERTICES_AT_ONCE", 30 * 7)
    assert repr(sample_optima("fmp", 3, 30, 100)) == repr(whole)


def test_what_has_no_meaning_is_refused_with_the_cause():
    assert rm.rank_probability("mp", 3, 4, n=20, samples=32) == rm.Estimate(0, 0)
    with pytest.raises(ValueError, match="atom"):
        rm.rank_probability("mp", 3, 1, n=20, law="poisson(2)")
    with pytest.raises(ValueError, match="regular graphs only"):
        rm.rank_probability("lmp", "gnp(3)", 1)
    with pytest.raises(ValueError, match="only with a penalty"):
        rm.unmatched_share("fmp", 3, 20)
    for bins in (10, [1], [2, 1], [0, np.inf]):
        with pytest.raises(ValueError, match="bins must be"):
            rm.chosen_weight_density("mp", 3, bins)
