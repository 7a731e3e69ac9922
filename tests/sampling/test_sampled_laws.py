"""Other laws in the samplers: the table against scipy, and simulation against theory."""

import math
import runpy
from pathlib import Path

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch import theory
from rrgmatch.model.laws import Law, get_law
from rrgmatch.model.point import Point
from rrgmatch.sampling.cost import METHODS, CostSampler
from rrgmatch.sampling.cycles import CycleSampler, sample_cycle
from rrgmatch.sampling.population import PopulationSampler, field_edges, sample_population
from rrgmatch.sampling.sampler import Request
from rrgmatch.sampling.swaps import SwapSampler, sample_swaps
from rrgmatch.sampling.weights import weights_for
from scipy import stats

WIDE = Law("uniform", 2.0, lambda x: x / 2, lambda x: np.full_like(x, 0.5))


def agree(found, expected, precision):
    """Whether they agree, and the error is small enough for that to mean something."""
    error = math.hypot(found.error, getattr(expected, "error", 0))
    return abs(found.value - float(expected)) < 4 * error < precision


@pytest.mark.parametrize("z", [3, 1000])
@pytest.mark.parametrize(
    "variable",
    [
        stats.gamma(0.3),
        stats.t(3, 5, 1e-6),
        stats.triang(0.3),
        stats.dgamma(3),
        stats.bernoulli(0.3),
    ],
    ids=lambda variable: variable.dist.name,
)
def test_the_core_inverts_the_law(variable, z):
    rng = np.random.default_rng(1)
    rare = 10 ** rng.uniform(-9, 0, 1000)
    u = np.concatenate([rng.random(1000), rare, 1 - rare])
    weights = weights_for(get_law(variable), z, False)
    exact = (
        z / 2 * np.where(u < 0.5, variable.isf(u), variable.ppf(1 - u)) - 2 * weights.vertex
    ) / weights.unit
    miss = abs(weights.core.weights(z, u) - exact) / (1 + abs(exact))
    assert miss[:1000].mean() < 1e-8 and (miss * np.minimum(u, 1 - u)).max() < 1e-7


@pytest.mark.parametrize(
    ("law", "count", "mean"),
    [
        ("norm(3, 2)", 2, 3 - 2 / math.sqrt(math.pi)),
        ("weibull_min(0.5)", 1000, 2e-6),
        ("pareto(2.5)", 1, 5 / 3),
        ("bernoulli(0.7)", 3, 0.7**3),
        (WIDE, 3, 0.5),
    ],
)
def test_mean_of_the_cheapest(law, count, mean):
    assert get_law(law).mean_minimum(count) == pytest.approx(mean, rel=1e-8)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("loc", "scale"), [(-1e7, 1), (0, 1e-30), (3e40, 1e40)])
def test_parisis_formula_at_any_offset_and_scale(method, loc, scale):
    cost = rm.average_cost("ap", 3, 6, 4000, method=method, law=stats.expon(loc, scale))
    assert agree(cost, 1.5 * loc + scale * 49 / 72, 0.03 * scale)


@pytest.mark.parametrize(
    ("problem", "law"),
    [
        ("mp", stats.t(5)),
        ("gap", stats.t(5)),
        ("lmp", stats.t(5, -0.2)),
        ("lmp", stats.gamma(0.5, 0.2)),
        ("lmp", stats.bernoulli(0.7)),
    ],
)
def test_estimators_against_weights_from_scipy(problem, law):
    rng, edges = np.random.default_rng(1), np.array(np.triu_indices(4, 1)).T
    w = 1.5 * law.rvs((100_000, 10), random_state=rng).T  # K4: six edges, then four loops
    pairs = [w[i] + w[5 - i] for i in range(3)]
    covers = list(pairs)
    if problem == "lmp":  # K4 has no fractional optimum without a loop
        covers += [w[6:].sum(axis=0)]
        covers += [w[i] + w[6 + edges[5 - i]].sum(axis=0) for i in range(6)]
        covers += [w[6 + v] + w[:6][(edges != v).all(axis=1)].sum(axis=0) / 2 for v in range(4)]
    costs = np.min(covers, axis=0) / 2 * (problem != "gap")
    expected = rm.Estimate(costs.mean(), costs.std() / math.sqrt(costs.size) + 1e-12)
    for method in METHODS:
        assert agree(rm.average_cost(problem, 3, 4, 4000, method=method, law=law), expected, 0.1)


@pytest.mark.parametrize(
    ("problem", "law"), [("fmp", WIDE), ("ap", "t(4)"), ("lmp", "gamma(2, 0.2)")]
)
def test_multilevel_against_theory_keeps_its_precision(problem, law):
    def gain(law):
        fast, slow = (
            rm.average_cost(problem, 3, 256, 1000, method=m, law=law) for m in METHODS[:2]
        )
        return fast, (slow.error / fast.error) ** 2

    cost, own = gain(law)
    unknown = 10 / 256**2  # the next term
    assert (
        abs(cost.value - rm.expansion(problem, 3, law)(256).value) < 4 * cost.error + unknown < 2e-3
    )
    assert own > gain("exponential")[1] / 2


@pytest.mark.parametrize(
    ("problem", "law"),
    [("mp", WIDE), ("mp", "gamma(2, 1e6, 0.01)"), ("lmp", "norm(-1, 5)"), ("lmp", "expon(0.5)")],
)
def test_population_against_theory(problem, law):
    tally, edges = sample_population(problem, 3, 20_000, 200, law=law), field_edges(problem, 3, law)
    precision = 1e-3 * np.ptp(edges)
    assert agree(tally.estimate("cost"), theory.cavity_cost(problem, 3, law), precision)
    mass = -np.diff(theory.field_tail(problem, 3, edges, law))
    assert mass.sum() > 0.99 and mass.max() < 0.2
    assert tally.mean["field_density"] * np.diff(edges) == pytest.approx(mass, abs=2e-3)
    if problem == "lmp":
        for name in ("self_loop_cost", "self_loop_probability"):
            assert agree(tally.estimate(name), getattr(theory, name)(3, law), precision)


@pytest.mark.parametrize(("problem", "law"), [("mp", "gamma(2, -50, 10)"), ("lmp", "norm(1, 10)")])
def test_cycle_terms_against_theory(problem, law):
    exact = theory.cycle_term(problem, 3, 3, law)
    fields = sample_cycle(problem, 3, 3, 20_000, 100, law=law).estimate("cycle_term")
    assert agree(fields, exact, 0.2 * exact.value)
    if problem == "mp":
        swapped = sample_swaps(problem, 3, 64, 3, 6000, law=law).estimate("cycle_term")
        assert agree(swapped, exact, 0.4 * exact.value)


@pytest.mark.parametrize(
    ("name", "sampler", "theory"),
    [
        ("yulesimon", "agrees", "atom"),
        ("logser", "agrees", "atom"),
        ("norminvgauss", "agrees", "answers"),
        ("pareto", "agrees", "answers"),
        ("halfcauchy", "infinite variance", "answers"),
        ("studentized_range", "too slow", "too slow"),
    ],
)
def test_a_sample_of_scipys_catalogue(name, sampler, theory):
    script = runpy.run_path(Path(__file__).parents[2] / "benchmarks" / "catalogue.py")
    [row] = script["sweep"]([name], seconds_to_draw=math.inf)
    assert sampler in row["sampler"] and theory in row["cavity_cost"]


def test_threads_do_not_matter():
    for call in (
        lambda threads: rm.average_cost("lmp", 3, 16, 300, law="norm", threads=threads),
        lambda threads: rm.cavity_cost(
            "mp", 3, "population", size=40_000, sweeps=100, law="norm", threads=threads
        ),
    ):
        assert call(1) == call(2)


def test_a_law_that_all_but_always_has_one_value():
    for method in METHODS:
        assert agree(
            rm.average_cost("mp", 3, 8, 100, method=method, law="bernoulli(1e-12, 2)"), 3, 0.02
        )


@pytest.mark.parametrize("sampler", [CostSampler, PopulationSampler, CycleSampler, SwapSampler])
def test_checks_refuse_what_cannot_be_sampled(sampler):
    def check(law):
        sampler().check(Request(Point.of("mp", law, 3, 10_000, 3), sampler.estimator, 1000))

    check("pareto(2.5)")
    for law in ("pareto(2)", "t(2)", "cauchy", Law("own", math.inf, lambda x: x / (1 + x), abs)):
        with pytest.raises(ValueError, match="infinite variance"):
            check(law)
    with pytest.raises(ValueError, match="too large or too small"):
        check("norm(scale=1e200)")
    with pytest.raises(ValueError, match="must rise from 0 to 1"):
        check(Law("twice", 2.0, np.positive, np.ones_like))
    if sampler in (PopulationSampler, CycleSampler):
        with pytest.raises(ValueError, match="atom"):
            check("poisson(2)")
