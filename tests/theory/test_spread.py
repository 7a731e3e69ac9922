"""The 1/N term where degrees vary, against exact counting and against simulation."""

import math

import numpy as np
import pytest
import rrgmatch as rm
from rrgmatch import theory
from scipy.special import binom
from scipy.stats import binom as binomial
from scipy.stats import poisson

LONGEST = 60


def path_costs(penalty, mean, cells=4000):
    """Mean optimum of a path of 0, 1, 2, ... vertices with exponential weights.

    One more vertex adds h = min(penalty, w − h′), whose tail is followed on a fine even grid.
    """
    x = np.linspace(-penalty, penalty, cells + 1)

    def integral(f):
        return np.append(0, np.cumsum(f[1:] + f[:-1])) * penalty / cells

    tail, added = np.ones_like(x), [0.0]
    for _ in range(LONGEST + 2):
        added.append(integral(tail)[-1] - penalty)
        tail = 1 - np.exp(-x / mean) / mean * integral((np.exp(-x / mean) * tail)[::-1])
    return np.cumsum(added)


def closing_gains(penalty, mean, rng, samples=1_000_000):
    """What a path of 0, 1, 2, ... vertices gains in matching from an edge between its ends."""

    def extend(costs, w):
        return costs[1], np.minimum(costs[1] + penalty, costs[0] + w)

    closing = rng.exponential(mean, samples)
    whole, inner = extend((0, penalty), rng.exponential(mean, samples)), (np.inf, 0)
    gains, last = [0.0] * 3, 0
    for _ in range(3, 16):
        w = rng.exponential(mean, samples)
        whole, inner, last = extend(whole, w), extend(inner, last), w
        gains.append(np.maximum(whole[1] - closing - inner[1], 0).mean())
    return np.pad(gains, (0, LONGEST), "edge")


def exact_cost(n, two, paths, cycles):
    """The mean cost at N = n of a simple graph whose degrees are 2 with chance `two`, or else 1.

    With m paths, the ways to place the vertices of degree 2 are counted by the coefficients of
    (1 − x)^(−m), times exp(−x/2 − x²/4)/√(1 − x) for the cycles.
    """
    k = np.arange(n + 1)
    short = np.polynomial.Polynomial([0, -1 / 2, -1 / 4])
    banned = sum(short**j / math.factorial(j) for j in range(25)).coef
    total = chance = 0.0
    for inner in range(0, n - 2, 2):
        if (weight := binomial.pmf(inner, n, two)) < 1e-14:
            continue
        m = (n - inner) // 2
        ways, fewer = (
            np.convolve(binom(count - 0.5 + k[: inner + 1], k[: inner + 1]), banned)[inner::-1]
            for count in (m, m - 1)
        )
        size = k[: min(inner + 1, LONGEST)]
        cost = m * fewer[size] @ paths[size + 2] + ways[size[3:]] @ (cycles[size] / 2)[3:]
        total, chance = total + weight * cost / ways[0], chance + weight
    return 2 * total / chance / n


def test_paths_and_cycles_counted_exactly():
    two, penalty = 0.6, 2.0
    z, mean = {1: 1 - two, 2: two}, (1 + two) / 2
    paths = path_costs(penalty, mean)
    cycles = paths - closing_gains(penalty, mean, np.random.default_rng(1))[: paths.size]
    cycles[1:] /= np.arange(1, paths.size)
    sizes = np.array([200, 300, 400, 600])
    costs = [exact_cost(n, two, paths, cycles) for n in sizes]
    limit, a, *_ = np.polynomial.polynomial.polyfit(1 / sizes, costs, 3)
    series = theory.expansion("mp", z, penalty=penalty)
    assert series[0].value == pytest.approx(limit, abs=1e-6)
    assert series[1].value == pytest.approx(a, abs=2e-3)  # four errors of `closing_gains`


@pytest.mark.parametrize(
    ("problem", "law", "penalty"), [("fmp", "norm", 0.5), ("lmp", "uniform", 1)]
)
def test_fixing_the_number_of_edges_takes_off_the_curvature_in_z(problem, law, penalty):
    """E″ is at fixed weights, so the law is scaled against z."""
    z, step = 2.0, 0.01
    down, middle, up = (
        theory.cavity_cost(problem, f"gnp({x})", f"{law}(scale={z / x})", penalty=penalty).value
        for x in (z - step, z, z + step)
    )
    free, fixed = (theory.upsilon(problem, f"{g}(2)", law, penalty=penalty) for g in ("gnp", "gnm"))
    assert (free - fixed).value == pytest.approx(z * (up - 2 * middle + down) / step**2, rel=1e-4)


def test_independent_poisson_degrees_differ_from_erdos_renyi_by_their_variance():
    """Against independent degrees, gnp and gnm on average lack z (1 + z) ∫ Φ (1 − u)² dx."""
    z, penalty = 3, 1
    chances = dict(enumerate(poisson.pmf(range(40), z)))
    x, weights = np.polynomial.legendre.leggauss(40)
    tail = theory.field_tail("mp", "gnp(3)", x, penalty=penalty)
    lack = z * (1 + z) * weights @ (tail * (np.log(tail) / z) ** 2)
    free, fixed, independent = (
        theory.upsilon("mp", graphs, penalty=penalty) for graphs in ("gnp(3)", "gnm(3)", chances)
    )
    assert (independent - (free + fixed) / 2).value == pytest.approx(lack, abs=1e-9)


@pytest.mark.parametrize(
    ("problem", "z", "law", "penalty"),
    [
        ("fmp", "gnp(3)", "exponential", 1),
        ("lmp", "gnp(2)", "uniform", None),
        ("mp", "gnm(3)", "norm", 0),
    ],
)
def test_against_simulation(problem, z, law, penalty):
    n, series = 64, theory.expansion(problem, z, law, penalty=penalty)
    found = n * (rm.average_cost(problem, z, n, 2000, law=law, penalty=penalty) - series[0])
    allowed = 4 * found.error + 1 / n  # the second is for the term in 1/N²
    assert abs(found.value - series[1].value) < allowed < abs(series[1].value) / 4
