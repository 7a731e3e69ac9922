"""What single optima look like: exact at N = ∞, and sampled at finite N."""

import math

from rrgmatch import theory
from rrgmatch.model.arguments import whole_number
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.observables import COST_VARIANCE, HALF_CYCLES
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import Seed
from rrgmatch.progress import shows_progress
from rrgmatch.sampling.optima import sample_optima


@shows_progress
def half_cycle_count(
    z: float,
    length: int,
    n: float = math.inf,
    *,
    problem: str | Problem = "fmp",
    samples: int = 10_000,
    seed: Seed = 1,
    law: LawLike = "exponential",
    threads: int = 1,
) -> Estimate:
    """Return the mean number of half-occupied cycles of one length in a fractional optimum.

    Each edge of such a cycle is used with the share ½. Only odd cycles can be.

    Parameters
    ----------
    z : int or math.inf
        The degree, or number of edges at each vertex: 3 or more. Only the exact method takes
        ``math.inf``.
    length : int
        The number of vertices on the cycle: 3 or more.
    n : int or math.inf
        N, the number of vertices. The result is exact at ``math.inf``, and sampled otherwise.
    problem : {"fmp", "lmp"}
        Fractional matching, or loopy fractional matching.
    samples : int
        At finite N: the number of instances to solve, from 32 on.
    seed : int, numpy Generator or None
        A whole number gives the same result every time, and None a new one.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    threads : int
        The threads to use. The result does not depend on them.

    Returns
    -------
    Estimate
        The mean number. Its error is a numerical bound if it is exact, and one standard deviation
        if sampled.

    Examples
    --------
    >>> round(half_cycle_count(3, 3).value, 3), half_cycle_count(3, 41, n=100).value < 0.001
    (0.246, True)
    """
    if n == math.inf:
        return theory.half_cycle_count(z, length, law, problem=problem)
    if not (problem := get_problem(problem)).fractional:
        raise ValueError(f"only fmp and lmp have half-occupied cycles, not {problem.name}")
    z, n, length = (
        whole_number("z", z, 3),
        whole_number("n", n, 3),
        whole_number("length", length, 3),
    )
    if length > n:
        return Estimate(0, 0)
    tally = sample_optima(
        problem, z, n, samples, longest=length, seed=seed, law=law, threads=threads
    )
    return tally.estimate(HALF_CYCLES.name, length)


@shows_progress
def cost_variance(
    problem: str | Problem,
    z: int,
    n: int,
    samples: int = 10_000,
    seed: Seed = 1,
    *,
    law: LawLike = "exponential",
    threads: int = 1,
) -> Estimate:
    """Estimate the variance of the optimal cost over graphs and weights. It falls as 1/N.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching.
    z : int
        The degree, or number of edges at each vertex: 3 or more.
    n : int
        N, the number of vertices, on both sides together in an assignment. It must be even unless
        the problem is fractional.
    samples : int
        The number of instances to solve, from 32 on.
    seed : int, numpy Generator or None
        A whole number gives the same result every time, and None a new one.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    threads : int
        The threads to use. The result does not depend on them.

    Returns
    -------
    Estimate
        The variance, with its standard error.

    Examples
    --------
    >>> 0.3 < 100 * cost_variance("fmp", 3, 100, samples=1000).value < 3
    True
    """
    tally = sample_optima(problem, z, n, samples, seed=seed, law=law, threads=threads)
    scaled = tally.estimate(COST_VARIANCE.name)
    return Estimate(scaled.value / n, scaled.error / n)
