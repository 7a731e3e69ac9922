"""What single optima look like: exact at N = ∞, and sampled at finite N."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rrgmatch import theory
from rrgmatch.methods import EXACT_OR_SAMPLED
from rrgmatch.model import observables
from rrgmatch.model.arguments import whole_number
from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.observables import Observable, whole_numbers
from rrgmatch.model.parameters import documented_with
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import Seed
from rrgmatch.model.tally import Tally
from rrgmatch.progress import shows_progress
from rrgmatch.sampling.optima import OptimaSampler
from rrgmatch.sampling.sampler import Floats, Request

_PARAMETERS = """
n : int or math.inf
    N, the number of vertices. The result is exact at ``math.inf``, and sampled otherwise.
samples : int
    The number of instances to solve, from 32 on.
"""
documented = documented_with(_PARAMETERS, returns=EXACT_OR_SAMPLED)


class Histogram(NamedTuple):
    """A density, averaged over each of some bins. ``plt.stairs(h.value, h.edges)`` draws it.

    Attributes
    ----------
    edges : ndarray
        The edges of the bins, one more than there are bins.
    value, error : ndarray
        The mean density in each bin, and its error.
    """

    edges: Floats
    value: Floats
    error: Floats


def _sampled(
    what: Observable, at: Point, n: float, samples: int, seed: Seed, threads: int
) -> Tally:
    request = Request(at.at(n=whole_number("N", n, 2)), "plain", samples)
    return OptimaSampler((what,)).run(request, seed, 0, threads)


@shows_progress
@documented
def half_cycle_count(
    z: EnsembleLike,
    length: int,
    n: float = math.inf,
    *,
    problem: str | Problem = "fmp",
    samples: int = 10_000,
    seed: Seed = 1,
    law: LawLike = "exponential",
    penalty: float | None = None,
    threads: int = 1,
) -> Estimate:
    """Return the mean number of half-occupied cycles of one length in a fractional optimum.

    Each edge of such a cycle is used with the share ½. Only odd cycles can be.

    Parameters
    ----------
    problem : {"fmp", "lmp"}
        Fractional matching, or loopy fractional matching.

    Examples
    --------
    >>> round(half_cycle_count(3, 3).value, 3), half_cycle_count(3, 41, n=100).value < 0.001
    (0.246, True)
    """
    at = Point.of(get_problem(problem, penalty=penalty), law, z)
    if n == math.inf:
        return theory.half_cycle_count(at.ensemble, length, law, problem=at.problem)
    length = whole_number("length", length, 3)
    if length > whole_number("N", n, 3) and at.problem.fractional:
        return Estimate(0, 0)
    what = observables.HALF_CYCLES.with_edges(whole_numbers(length, length))
    return _sampled(what, at, n, samples, seed, threads).estimate(what.name, 0)


@shows_progress
@documented
def cost_variance(
    problem: str | Problem,
    z: EnsembleLike,
    n: int,
    samples: int = 10_000,
    seed: Seed = 1,
    *,
    law: LawLike = "exponential",
    penalty: float | None = None,
    threads: int = 1,
) -> Estimate:
    """Estimate the variance of the optimal cost over graphs and weights.

    It falls as 1/N, and `rrgmatch.theory.scaled_cost_variance` gives the coefficient.

    Parameters
    ----------
    n : int
        N, the number of vertices, on both sides together in an assignment.

    Returns
    -------
    Estimate
        The variance, with its standard error.

    Examples
    --------
    >>> 0.3 < 100 * cost_variance("fmp", 3, 100, samples=1000).value < 3
    True
    """
    what, at = observables.COST_VARIANCE, Point.of(get_problem(problem, penalty=penalty), law, z)
    return _sampled(what, at, n, samples, seed, threads).estimate(what.name) / n


@shows_progress
@documented
def unmatched_share(
    problem: str | Problem,
    z: EnsembleLike,
    n: float = math.inf,
    *,
    samples: int = 10_000,
    seed: Seed = 1,
    law: LawLike = "exponential",
    penalty: float | None = None,
    threads: int = 1,
) -> Estimate:
    """Return the share of the vertices that stay unmatched, and pay the penalty if there is one.

    In the loopy problem a vertex that pays its own weight is not among them.

    Examples
    --------
    >>> round(unmatched_share("mp", "gnp(3)", penalty=1).value, 4)
    0.2308
    """
    what, at = observables.UNMATCHED_SHARE, Point.of(get_problem(problem, penalty=penalty), law, z)
    if n == math.inf:
        return theory.unmatched_share(at.problem, at.ensemble, law)
    return _sampled(what, at, n, samples, seed, threads).estimate(what.name)


@shows_progress
@documented
def rank_probability(
    problem: str | Problem,
    z: EnsembleLike,
    k: int,
    n: float = math.inf,
    *,
    samples: int = 10_000,
    seed: Seed = 1,
    law: LawLike = "exponential",
    penalty: float | None = None,
    threads: int = 1,
) -> Estimate:
    """Return the chance that a vertex takes the k-th cheapest of its edges.

    A half-occupied edge counts as half. A vertex that stays alone takes no edge. The exact value
    is known on regular graphs with no penalty, and tends to 2^(−k) as z grows.

    Parameters
    ----------
    k : int
        The rank: 1 for the cheapest edge.

    Examples
    --------
    >>> [round(rank_probability("mp", 3, 2, n).value, 2) for n in (64, math.inf)]
    [0.32, 0.32]
    """
    at = Point.of(get_problem(problem, penalty=penalty), law, z)
    if n == math.inf:
        return theory.rank_probability(at.problem, at.ensemble, k, law)
    k = whole_number("k", k, 1)
    what = observables.RANK_PROBABILITY.with_edges(whole_numbers(k, k))
    found = _sampled(what, at, n, samples, seed, threads).estimate(what.name, 0)
    return Estimate(0, 0) if at.ensemble.regular and k > at.z else found


@shows_progress
@documented
def chosen_weight_density(
    problem: str | Problem,
    z: EnsembleLike,
    bins: ArrayLike | None = None,
    n: float = math.inf,
    *,
    samples: int = 10_000,
    seed: Seed = 1,
    law: LawLike = "exponential",
    penalty: float | None = None,
    threads: int = 1,
) -> Histogram:
    """Return the density of the weight of the edge that a vertex takes, as a histogram.

    The exact one is known on regular graphs with no penalty. The call of the same name in
    `rrgmatch.theory` gives it point by point.

    Parameters
    ----------
    bins : array_like, optional
        The rising edges of the bins. By default twenty bins hold nearly all the chosen weights.

    Returns
    -------
    Histogram
        With `.edges`, `.value` and `.error`. Its area is the share of vertices with a partner.

    Examples
    --------
    >>> chosen_weight_density("mp", 3, [0, 1.5], law="uniform").value.round(4).tolist()
    [0.6667]
    """
    what = observables.CHOSEN_WEIGHT_DENSITY
    at = Point.of(get_problem(problem, penalty=penalty), law, z)
    if refusal := what.refusal(at):
        raise ValueError(refusal)
    edges = observables.weight_bins(at) if bins is None else np.asarray(bins, dtype=float)
    is_row = edges.ndim == 1 and edges.size >= 2
    if not (is_row and np.isfinite(edges).all() and min(np.diff(edges)) > 0):
        raise ValueError(f"bins must be two or more finite edges in rising order, not {bins!r}")
    if n == math.inf:
        below = theory.chosen_weight_distribution(at.problem, at.ensemble, edges, law)
        return Histogram(edges, np.diff(below) / np.diff(edges), 2e-7 / np.diff(edges))
    tally = _sampled(what.with_edges(edges), at, n, samples, seed, threads)
    return Histogram(edges, tally.mean[what.name], np.sqrt(tally.variance[what.name]))
