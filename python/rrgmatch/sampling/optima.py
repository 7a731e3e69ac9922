"""What single optimal solutions look like: their half-occupied cycles and the spread of costs."""

import math

import numpy as np
from numpy.typing import NDArray

from rrgmatch import progress
from rrgmatch.instances.graphs import check_ensemble
from rrgmatch.model.arguments import thread_count, whole_number
from rrgmatch.model.laws import LawLike, get_law
from rrgmatch.model.observables import COST_VARIANCE, HALF_CYCLES, Observable
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import Seed, stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.progress import shows_progress
from rrgmatch.sampling.cost_forecast import forecast_cost
from rrgmatch.sampling.sampler import Forecast, Request, Sampler, require_even_size
from rrgmatch.sampling.shares import WorkShares
from rrgmatch.sampling.task import core_task
from rrgmatch.sampling.weights import weights_for

MIN_SAMPLES, MAX_SAMPLES = 32, 10**12
_BATCH = 2048


def _checked(problem: Problem, z: int, n: int, samples: int) -> tuple[int, int, int]:
    z, n = check_ensemble(whole_number("z", z, 3), n, problem.bipartite)
    require_even_size(problem, n)
    return z, n, whole_number("samples", samples, MIN_SAMPLES, MAX_SAMPLES)


@shows_progress
def sample_optima(
    problem: str | Problem,
    z: int,
    n: int,
    samples: int = 10_000,
    *,
    longest: int = 0,
    seed: Seed = 1,
    replica: int = 0,
    law: LawLike = "exponential",
    threads: int = 1,
) -> Tally:
    """Solve independent instances, each on a new graph, and measure their optima.

    Parameters
    ----------
    problem, z, n, samples, seed, law, threads
        As in `rrgmatch.cost_variance`.
    longest : int
        The longest cycle to count, if that is more than 8 √N.
    replica : int
        Numbers the independent repeats of one call, whose tallies may be added.

    Returns
    -------
    Tally
        "scaled_cost_variance" is N times the variance of the cost. For a fractional problem,
        "half_cycles" is an array: the mean number of half-occupied cycles, indexed by length.

    Examples
    --------
    >>> counts = sample_optima("fmp", 3, 200, 2000).mean["half_cycles"]
    >>> bool(counts[3] > counts[5] > counts[4] == 0)
    True
    """
    problem, law, threads = get_problem(problem), get_law(law), thread_count(threads)
    z, n, samples = _checked(problem, z, n, samples)
    longest = max(longest, min(n, math.isqrt(64 * n)))
    weights = weights_for(law, z, problem.loopy)
    task = core_task(Point.of(problem, law, z, n))
    name: dict[str, int | str] = {
        "problem": problem.name,
        "law": law.stream_name,
        "z": z,
        "n": n,
        "samples": samples,
    }
    batches = math.ceil(samples / _BATCH)

    def batch(index: int) -> Tally:
        size = (samples + index) // batches
        key = stream_key("instances", seed, replica, batch=index, **name)
        with progress.step(1 / batches):
            costs, cycles = task.optima(size, longest, key, threads)
        squares = n * (weights.unit * (costs - costs.mean())) ** 2 * size / (size - 1)
        measured = {COST_VARIANCE.name: _mean(squares), HALF_CYCLES.name: _mean(cycles)}
        return Tally.of(size, **{one.name: measured[one.name] for one in _observables(problem)})

    tally = sum(map(batch, range(1, batches)), batch(0))
    if problem.fractional:  # a length that never came up gets the error of one count, not 0
        odd = tally.variance[HALF_CYCLES.name][3 : n + 1 : 2]
        np.maximum(odd, samples**-2.0, out=odd)
    return tally.at(Point.of(problem, law, z, n))


def _mean(draws: NDArray[np.float64 | np.int32]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return the mean over instances, and the variance of that mean."""
    return draws.mean(axis=0), draws.var(axis=0, ddof=1) / len(draws)


def _observables(problem: Problem) -> tuple[Observable, ...]:
    return (COST_VARIANCE, HALF_CYCLES) if problem.fractional else (COST_VARIANCE,)


class OptimaSampler(Sampler):
    """`sample_optima`, for a study."""

    stream, estimator, least_effort = "instances", "plain", MIN_SAMPLES

    def observables(self, problem: Problem) -> tuple[Observable, ...]:
        return _observables(problem)

    def check(self, request: Request) -> None:
        point = request.point
        _checked(point.problem, int(point.z), point.n, request.effort)
        weights_for(point.law, int(point.z), point.problem.loopy)

    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        shares = WorkShares(request.point)
        return forecast_cost(shares, request.effort, "plain", threads)

    def run(self, request: Request, seed: int, replica: int, threads: int = 1) -> Tally:
        point = request.point
        task = (point.problem, int(point.z), point.n, request.effort)
        return sample_optima(*task, seed=seed, replica=replica, law=point.law, threads=threads)
