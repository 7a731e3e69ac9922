"""Half-occupied cycles and the variance of the cost."""

import networkx as nx
import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch.sampling.optima import sample_optima
from scipy import stats
from scipy.optimize import linprog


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
