"""Cycle terms on real graphs: the change of the optimal cost when an edge swap makes a cycle."""

from collections.abc import Sequence

import numpy as np

from rrgmatch import _core, progress
from rrgmatch.fitting.least_squares import Series
from rrgmatch.fitting.rule import fit_few_sizes
from rrgmatch.model.arguments import thread_count, whole_number
from rrgmatch.model.ensembles import EnsembleLike, get_ensemble
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.observables import CYCLE_TERM, Observable
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import Seed
from rrgmatch.model.tally import Tally
from rrgmatch.progress import shows_progress
from rrgmatch.sampling.dynamics import key_at
from rrgmatch.sampling.sampler import Forecast, Request, Sampler, require_even_size
from rrgmatch.sampling.task import checked_point, weights_at

MAX_DEGREE = 8
MAX_LENGTH = 6
MAX_VERTICES = 50_000
MIN_SAMPLES = 2
MAX_SAMPLES = 10**12

_LEAST_SOLVED = 1024
_DRAWS_PER_EVENT = 32
_PILOT_EVENTS = 400
"""As in cpp/sampling/swaps.cpp. An event is a swap that adds or removes a cycle."""


def smallest_size(z: EnsembleLike, length: int) -> int:
    """Return the least N for swaps. Below it, nearly every swap changes many cycles at once.

    Parameters
    ----------
    z : int
        The degree, or number of edges at each vertex: 3 to 8.
    length : int
        The number of vertices on the cycle: 3 to 6.

    Returns
    -------
    int
        The number of vertices.

    Examples
    --------
    >>> smallest_size(3, 5), smallest_size(5, 5)
    (16, 64)
    """
    if not (ensemble := get_ensemble(z, least=3)).regular:
        raise ValueError(
            f"z must be a whole number for swaps, not {ensemble.label}: where degrees differ, the "
            "cost of one more cycle is not the cycle term; use population dynamics instead"
        )
    z = whole_number("z", ensemble.z, 3, MAX_DEGREE)
    length = whole_number("length", length, 3, MAX_LENGTH)
    paths: int = (z - 1) ** (length - 1)
    return max(16, 4 * z, 2 * (paths // 8))


def _checked(
    problem: Problem, law: LawLike, z: EnsembleLike, n: int, length: int, samples: int
) -> tuple[Point, int]:
    n = whole_number("N", n, smallest_size(z, length), MAX_VERTICES)
    point = checked_point(problem, law, z, n).at(length=int(length))
    point.require_theory()
    require_even_size(problem, n)
    return point, whole_number("samples", samples, MIN_SAMPLES, MAX_SAMPLES)


@shows_progress
def sample_swaps(
    problem: str | Problem,
    z: EnsembleLike,
    n: int,
    length: int,
    samples: int = 100_000,
    *,
    seed: Seed = 1,
    replica: int = 0,
    law: LawLike = "exponential",
    penalty: float | None = None,
    threads: int = 1,
) -> Tally:
    """Sample the cycle term of one length on graphs of `n` vertices.

    A swap replaces the edges (a, b) and (c, d) by (a, d) and (c, b). Where that makes one more
    cycle of this length, the optimal costs before and after it are compared.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching. An assignment's odd
        terms are exactly 0.
    z : int
        The degree, or number of edges at each vertex: 3 to 8.
    n : int
        N, the number of vertices: from `smallest_size` to 50,000, and even unless the problem is
        fractional or has a penalty.
    length : int
        The number of vertices on the cycle: 3 to 6.
    samples : int
        About this many instances, and 1024 at least, are solved before and after a swap.
    seed : int, numpy Generator or None
        A whole number gives the same result every time, and None a new one.
    replica : int
        Numbers the independent repeats of one call, whose tallies may be added.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    penalty : float, optional
        What a vertex pays to stay unmatched. Not for "ap".
    threads : int
        The threads to use. The result does not depend on them.

    Returns
    -------
    Tally
        With the one quantity "cycle_term", which still depends on `n`: see `extrapolate`.

    Examples
    --------
    >>> term = sample_swaps("mp", 3, 32, 3, samples=20_000).estimate("cycle_term")
    >>> round(term.value, 1), term.error < 0.02
    (0.4, True)
    """
    problem, threads = get_problem(problem, penalty=penalty), thread_count(threads)
    point, samples = _checked(problem, law, z, n, length, samples)
    z, n, length, weights = int(point.z), point.n, point.length, weights_at(point)
    key = key_at(point, "swaps", seed, replica, n=n, length=length, samples=samples)
    if problem.bipartite and length % 2:
        return Tally.of(samples, cycle_term=(0.0, 0.0)).at(point)
    events, change = _core.sample_swaps(
        problem.name, z, n, length, weights.core, weights.penalty, samples, key, threads
    )
    shift = change.sum() / events.sum()
    variance = len(events) * np.var(change - shift * events, ddof=1) / events.sum() ** 2
    abundance = (1 + problem.bipartite) * (z - 1) ** length / length
    tally = Tally.of(samples, cycle_term=(abundance * shift, abundance**2 * variance))
    return weights.restore(tally, "cycle_term").at(point)


class SwapSampler(Sampler):
    """`sample_swaps`, for a study."""

    stream, estimator = "swaps", "swaps"

    def observables(self, problem: Problem) -> tuple[Observable, ...]:
        return (CYCLE_TERM,)

    def check(self, request: Request) -> None:
        point = request.point
        _checked(point.problem, point.law, point.ensemble, point.n, point.length, request.effort)

    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        point, samples = request.point, max(request.effort, _LEAST_SOLVED)
        solve = (0.6e-6 if point.problem.frustrated else 0.42e-6) * point.n * (point.z + 2) / 5
        paths = (point.z - 1) ** (point.length - 1)
        search_per_event = 5e-7 * max(paths**2 / point.n, point.n / 4)
        seconds = samples * solve + (_PILOT_EVENTS + samples / _DRAWS_PER_EVENT) * search_per_event
        return Forecast(seconds, threads * (2_000_000 + 400 * point.z * point.n))

    def run(self, request: Request, seed: int, replica: int, threads: int = 1) -> Tally:
        point = request.point
        task = (point.problem, point.ensemble, point.n, point.length, request.effort)
        return sample_swaps(*task, seed=seed, replica=replica, law=point.law, threads=threads)


def extrapolate(sizes: Sequence[int], estimates: Sequence[Estimate]) -> Estimate:
    """Return the limit N → ∞ of independent estimates, by a weighted fit of a + b/N + c/N².

    Two sizes allow only a line, which misses the limit by c/(N₁N₂). Widely spread sizes, such as
    1 : 2 : 8, keep the error small.

    Parameters
    ----------
    sizes : sequence of int
        The numbers of vertices, two or more of them different.
    estimates : sequence of Estimate
        The result at each size.

    Returns
    -------
    Estimate
        The limit a. From four sizes on, its error includes how it moves with the range of the fit.

    Examples
    --------
    >>> print(extrapolate([32, 64], [Estimate(0.30, 0.01), Estimate(0.35, 0.01)]))
    0.40(2)
    """
    if len(sizes) != len(estimates):
        raise ValueError(f"there are {len(sizes)} sizes but {len(estimates)} estimates")
    if len({whole_number("N", n, 1) for n in sizes}) < 2:
        raise ValueError("the extrapolation in N needs at least 2 different sizes")
    values, errors = np.array([(point.value, point.error) for point in estimates]).T
    if not errors.any() and np.ptp(values) == 0:
        return estimates[0]
    limit = fit_few_sizes(Series.of(sizes, values, errors)).coefficient(0)
    return Estimate(limit.value, limit.error)


@shows_progress
def swaps_cycle_term(
    problem: str | Problem,
    z: EnsembleLike,
    length: int,
    *,
    sizes: Sequence[int] | None = None,
    samples: int = 500_000,
    seed: Seed = 1,
    law: LawLike = "exponential",
    penalty: float | None = None,
    threads: int = 1,
) -> Estimate:
    """Sample a cycle term by edge swaps at several sizes, and extrapolate to N → ∞.

    Parameters
    ----------
    problem, z, length, seed, law, penalty, threads
        As in `sample_swaps`.
    sizes : sequence of int, optional
        The numbers of vertices. By default 1, 2 and 8 times `smallest_size`: 16, 32 and 128 at z =
        3.
    samples : int
        The instances to solve at each size.

    Returns
    -------
    Estimate
        The cycle term, with its standard error.

    Examples
    --------
    >>> term = swaps_cycle_term("mp", 3, 3, samples=5000)
    >>> abs(term.value - 0.4) < 4 * term.error < 0.4
    True
    """
    if sizes is None:
        sizes = [factor * smallest_size(z, length) for factor in (1, 2, 8)]
    problem = get_problem(problem, penalty=penalty)
    points = [_checked(problem, law, z, n, length, samples)[0] for n in sizes]
    if len(set(sizes)) < max(2, len(sizes)):
        raise ValueError(f"sizes must be 2 or more numbers, all different, not {list(sizes)}")
    times = [SwapSampler().forecast(Request(at, "swaps", samples)).cpu_seconds for at in points]
    terms = []
    for n, share in zip(sizes, progress.shares_of(times), strict=True):
        with progress.step(share):
            tally = sample_swaps(
                problem, z, n, length, samples, seed=seed, law=law, threads=threads
            )
        terms.append(tally.estimate("cycle_term"))
    return extrapolate(sizes, terms)
