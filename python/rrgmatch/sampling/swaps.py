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
from rrgmatch.model.observables import CYCLE_TERM
from rrgmatch.model.parameters import documented
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem
from rrgmatch.model.streams import Seed, stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.sampling.sampler import Forecast, Request, Sampler, stream_names
from rrgmatch.sampling.task import checked_point, named_point, require_even_size
from rrgmatch.sampling.weights import weights_at

MAX_DEGREE, MAX_LENGTH, MAX_VERTICES = 8, 6, 50_000

_LEAST_SOLVED, _DRAWS_PER_EVENT, _PILOT_EVENTS = 1024, 32, 400
"""As in cpp/sampling/swaps.cpp. An event is a swap that adds or removes a cycle."""


def smallest_size(z: EnsembleLike, length: int) -> int:
    """Return the least N for swaps. Below it, nearly every swap changes many cycles at once.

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
    paths: int = (z - 1) ** (whole_number("length", length, 3, MAX_LENGTH) - 1)
    return max(16, 4 * z, 2 * (paths // 8))


@progress.shows_progress
@documented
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
    """Sample the cycle term of one length, up to 6, on regular graphs of `n` vertices.

    A swap replaces the edges (a, b) and (c, d) by (a, d) and (c, b). Where that makes one more
    cycle of this length, the optimal costs before and after it are compared.

    Parameters
    ----------
    z : int
        The degree, or number of edges at each vertex: 3 to 8.
    n
        From the largest of 16, 4z and (z − 1)^(length − 1)/4 up to 50,000. It must be even, unless
        the problem is fractional or has a penalty.
    samples : int
        About this many instances, and 1024 at least, are solved before and after a swap.
    penalty
        Not for "ap".

    Returns
    -------
    Tally
        With the one quantity "cycle_term", which still depends on `n`: see `extrapolate`. An
        assignment's odd terms are exactly 0.

    Examples
    --------
    >>> term = sample_swaps("mp", 3, 32, 3, samples=20_000).estimate("cycle_term")
    >>> round(term.value, 1), term.error < 0.02
    (0.4, True)
    """
    point = named_point(problem, z, law, penalty, n, length)
    return SwapSampler().run(Request(point, "swaps", samples), seed, replica, threads)


class SwapSampler(Sampler):
    """The sampler behind `sample_swaps`."""

    stream, estimator, measures = "swaps", "swaps", (CYCLE_TERM,)

    def accept(self, point: Point) -> Point:
        n = whole_number("N", point.n, smallest_size(point.ensemble, point.length), MAX_VERTICES)
        point = checked_point(point.problem, point.law, point.ensemble, n).at(length=point.length)
        point.require_theory()
        return require_even_size(point)

    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        point, samples = request.point, max(request.effort, _LEAST_SOLVED)
        solve = (0.6e-6 if point.problem.frustrated else 0.42e-6) * point.n * (point.z + 2) / 5
        paths = (point.z - 1) ** (point.length - 1)
        search_per_event = 5e-7 * max(paths**2 / point.n, point.n / 4)
        seconds = samples * solve + (_PILOT_EVENTS + samples / _DRAWS_PER_EVENT) * search_per_event
        return Forecast(seconds, threads * (2_000_000 + 400 * point.z * point.n))

    def run(self, request: Request, seed: Seed, replica: int, threads: int = 1) -> Tally:
        (point, samples), threads = self.check(request), thread_count(threads)
        problem, z, n, length = point.problem, int(point.z), point.n, point.length
        weights, names = weights_at(point), stream_names(point)
        key = stream_key(self.stream, seed, replica, n=n, length=length, samples=samples, **names)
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

    def limit(self, point: Point, samples: int, seed: Seed, threads: int) -> Estimate:
        """Sample at 1, 2 and 8 times the smallest size, and extrapolate to N → ∞."""
        sizes = [factor * smallest_size(point.ensemble, point.length) for factor in (1, 2, 8)]
        point, samples = self.check(Request(point.at(n=sizes[0]), "swaps", samples))
        requests, terms = [Request(point.at(n=n), "swaps", samples) for n in sizes], []
        shares = progress.shares_of(self.forecast(request).cpu_seconds for request in requests)
        for request, share in zip(requests, shares, strict=True):
            with progress.step(share):
                terms.append(self.run(request, seed, 0, threads).estimate("cycle_term"))
        return extrapolate(sizes, terms)


def extrapolate(sizes: Sequence[int], estimates: Sequence[Estimate]) -> Estimate:
    """Return the limit N → ∞ of independent estimates, by a weighted fit of a + b/N + c/N².

    Two sizes allow only a line, which misses the limit by c/(N₁N₂). Spread the sizes widely:
    1 : 2 : 8 gives half the error of 1 : 2 : 4 for the same samples.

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
