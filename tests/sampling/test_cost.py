import numpy as np
import pytest
import rrgmatch as rm
from matching_oracles import brute_force
from rrgmatch.model.point import Point
from rrgmatch.sampling.controls import control_means
from rrgmatch.sampling.cost import METHODS
from rrgmatch.sampling.task import core_task
from scipy import stats


def complete(problem, n):
    """(z, exact cost) on the complete or complete bipartite graph, for exponential weights."""
    if problem == "ap":
        return n // 2, sum(1 / i**2 for i in range(1, n // 2 + 1)) / 2
    return n - 1, (1 - 1 / n) * sum((-1) ** (k - 1) / k**2 for k in range(1, n + 1))


def assert_agree(a, b):
    assert abs(a.value - b.value) < 4 * np.hypot(a.error, b.error), f"{a} against {b}"


@pytest.mark.parametrize(
    ("problem", "n", "method"),
    [
        *((problem, n, method) for problem, n in (("ap", 8), ("lmp", 7)) for method in METHODS),
        ("ap", 60, "multilevel"),  # these two are dense enough to sweep only their cheap edges
        ("lmp", 28, "multilevel"),
    ],
)
@pytest.mark.statistics
def test_errors_are_honest(problem, n, method):
    z, truth = complete(problem, n)
    runs = [
        rm.average_cost(problem, z, n, 400 if n < 10 else 100, seed, method) for seed in range(200)
    ]
    pulls = [(run.value - truth) / run.error for run in runs]
    assert abs(np.mean(pulls)) < 0.27
    assert 0.82 < np.std(pulls) < 1.18


@pytest.mark.parametrize(("problem", "n"), [("ap", 6), ("ap", 24), ("lmp", 4), ("lmp", 16)])
def test_multilevel_meets_the_exact_formulas(problem, n):
    z, truth = complete(problem, n)
    found = rm.average_cost(problem, z, n, 20_000)
    assert found.error < 3e-4
    assert_agree(found, rm.Estimate(truth, 0))


@pytest.mark.parametrize("law", ["exponential", "uniform"])
@pytest.mark.parametrize("problem", ["mp", "ap", "fmp", "lmp"])
@pytest.mark.statistics
def test_methods_agree_where_a_bias_would_show(problem, law):
    plain = rm.average_cost(problem, 3, 10, 100_000, method="plain", law=law)
    paper = rm.average_cost(problem, 3, 10, 100_000, method="paper", law=law)
    assert paper.error < 0.8 * plain.error
    assert_agree(plain, paper)
    assert_agree(paper, rm.average_cost(problem, 3, 10, 20_000, law=law))


@pytest.mark.parametrize("problem", ["mp", "fmp"])
@pytest.mark.statistics
def test_multilevel_errors_match_the_scatter_between_seeds(problem):
    """On sparse graphs, draws that share a graph are correlated."""
    runs = [rm.average_cost(problem, 3, 16, 600, seed) for seed in range(200)]
    scatter = np.std([run.value for run in runs], ddof=1)
    assert scatter / np.sqrt(np.mean([run.error**2 for run in runs])) == pytest.approx(1, abs=0.18)


@pytest.mark.parametrize("law", ["exponential", "uniform"])
def test_odd_sizes_against_brute_force(law):
    """On 5 vertices the cost is the total of two edges, over 2 and not over N/2."""
    rng, edges = np.random.default_rng(9), rm.random_regular_graph(4, 5)
    draws = (
        rng.exponential(2, (3000, 10)) if law == "exponential" else rng.uniform(0, 2, (3000, 10))
    )
    costs = [brute_force(5, edges, weights)[1] / 2 for weights in draws]
    expected = rm.Estimate(np.mean(costs), stats.sem(costs))
    assert_agree(rm.average_cost("mp", 4, 5, 2000, law=law), expected)


@pytest.mark.parametrize("method", ["plain", "multilevel"])
@pytest.mark.statistics
def test_the_gap_is_the_difference_of_two_costs(method):
    matching, fractional = (rm.average_cost(p, 3, 24, 20_000) for p in ("mp", "fmp"))
    apart = rm.Estimate(
        matching.value - fractional.value, np.hypot(matching.error, fractional.error)
    )
    assert_agree(rm.average_cost("gap", 3, 24, 20_000, method=method), apart)


@pytest.mark.parametrize(
    ("problem", "z", "n", "law", "graphs"),
    [
        ("mp", 3, 4, "exponential", 2000),
        ("lmp", 7, 12, "uniform", 500),
        ("lmp", 4, 30, "exponential", 200),
        ("fmp", 3, 100_000, "exponential", 3),
    ],
)
@pytest.mark.statistics
def test_controls_have_their_stated_means(problem, z, n, law, graphs):
    """At N = 1e5, rounding or overflow in the lanes' sums would show."""
    task = core_task(point := Point.of(problem, law, z, n))
    count, mean, scatter = task.level([], 0, False, graphs, 1024, True, 10, 1)
    error = np.sqrt(np.diag(scatter)) / count
    assert (abs(mean - control_means(point)) < 4 * error).all()


@pytest.mark.parametrize("method", METHODS)
def test_threads_and_engine_leave_the_result_alone(method):
    first = rm.average_cost("MP", 3, 40, 1500, method=method)
    assert first == rm.average_cost("mp", 3, 40, 1500, method=method, threads=3)
    assert first == rm.average_cost("mp", 3, 40, 1500, method=method, engine="lemon")
    assert first != rm.average_cost("mp", 3, 40, 1500, seed=2, method=method)


@pytest.mark.parametrize("method", METHODS)
def test_the_least_sample_still_has_an_error(method):
    assert 0 < rm.average_cost("fmp", 3, 50, 2, method=method).error < 1


@pytest.mark.parametrize(
    "change",
    [
        {"samples": 1},
        {"seed": -1},
        {"method": "best"},
        {"threads": 0},
        {"law": "x"},
        {"engine": "x"},
    ],
)
def test_bad_arguments_are_named(change):
    with pytest.raises(ValueError, match=next(iter(change))):
        rm.average_cost("mp", 3, 10, **change)


def test_the_gap_is_positive():
    assert rm.average_cost("gap", 3, 24, 200).value > 0
