"""What single optimal solutions look like. Each observable is one formula here."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core, progress
from rrgmatch.model import observables
from rrgmatch.model.arguments import shortest, thread_count, whole_number
from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.laws import LawLike
from rrgmatch.model.observables import COST_VARIANCE, Observable
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import Seed, stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.progress import shows_progress
from rrgmatch.sampling.cost import CostSampler
from rrgmatch.sampling.sampler import Forecast, Request, Sampler
from rrgmatch.sampling.task import checked_point, core_task, weights_at
from rrgmatch.sampling.weights import Weights

Floats = NDArray[np.float64]
Integers = NDArray[np.int32]

MIN_SAMPLES, MAX_SAMPLES = 32, 10**12
_BATCH = 2048
"""The instances that share the key of a random stream."""
_VERTICES_AT_ONCE = 2**20


class Optima(NamedTuple):
    """Some optima: a row for each, and a column for each vertex.

    A vertex takes one edge: its dimer, or the next edge round its half-occupied cycle.
    """

    weight: Floats
    """Of that edge, in the user's units; NaN if it takes none."""
    piece: Integers
    """The vertices on its dimer or cycle: 1 if it pays its own weight, and 0 if it is unmatched."""
    ranks: Integers
    """That edge's rank by weight at each of its two ends, in twice the columns; 0 for no edge."""


class Counts(NamedTuple):
    """An observable as a count on each optimum, and what one count adds to it."""

    counts: NDArray[np.float64 | np.int64]
    worth: float | Floats


def _histograms(values: Floats | Integers, edges: Floats) -> NDArray[np.int64]:
    """Count each row's values in the bins between `edges`."""
    rows, places = len(values), len(edges) + 1  # with one below all bins, and one above
    place = np.searchsorted(edges, values, side="right") + places * np.arange(rows)[:, None]
    return np.bincount(place.ravel(), minlength=rows * places).reshape(rows, places)[:, 1:-1]


def _half_cycles(optima: Optima, edges: Floats) -> Counts:
    """An even cycle is not counted. It is optimal only in a tie with dimers."""
    lengths = edges[1:] - 0.5
    odd = (lengths >= 3) & (lengths % 2 == 1)
    return Counts(_histograms(optima.piece, edges) * odd / np.maximum(lengths, 1), 1.0 * odd)


FORMULAS: dict[str, Callable[[Optima, Floats], Counts]] = {
    observables.HALF_CYCLES.name: _half_cycles,
    observables.RANK_PROBABILITY.name: lambda optima, edges: Counts(
        _histograms(optima.ranks, edges), 1 / optima.ranks.shape[1]
    ),
    observables.CHOSEN_WEIGHT_DENSITY.name: lambda optima, edges: Counts(
        _histograms(optima.weight, edges), 1 / optima.weight.shape[1] / np.diff(edges)
    ),
    observables.UNMATCHED_SHARE.name: lambda optima, _: Counts(
        (optima.piece == 0).sum(axis=1), 1 / optima.piece.shape[1]
    ),
}
"""Each takes the optima and, for a histogram, the edges of its bins."""

OBSERVABLES = (COST_VARIANCE, *map(observables.OBSERVABLES.__getitem__, FORMULAS))


@shows_progress
def sample_optima(
    problem: str | Problem,
    z: EnsembleLike,
    n: int,
    samples: int = 10_000,
    *,
    wanted: Iterable[Observable] | None = None,
    seed: Seed = 1,
    replica: int = 0,
    law: LawLike = "exponential",
    threads: int = 1,
) -> Tally:
    """Solve independent instances, each on a new graph, and measure their optima.

    Parameters
    ----------
    problem, z, n, samples, seed, law, threads
        As in `rrgmatch.cost_variance`. A `Problem` may carry a penalty.
    wanted : list of Observable, optional
        What to measure. By default, all that has a meaning here. The instances do not depend on it.
    replica : int
        Numbers the independent repeats of one call, whose tallies may be added.

    Returns
    -------
    Tally
        With a number for each observable, or an array for a histogram. A bin that never came up
        has the error of one count.

    Examples
    --------
    >>> counts = sample_optima("fmp", 3, 200, 2000).mean["half_cycles"]
    >>> bool(counts[3] > counts[5] > counts[4] == 0)
    True
    """
    point = checked_point(get_problem(problem), law, z, n)
    samples, threads = _checked_samples(point, samples), thread_count(threads)
    wanted = [one for one in OBSERVABLES if not one.refusal(point)] if wanted is None else [*wanted]
    if refusals := [why for one in wanted if (why := one.refusal(point))]:
        raise ValueError(refusals[0])
    task, weights = core_task(point), weights_at(point)
    edges = {one.name: one.axis.edges(point) if one.axis else np.empty(0) for one in wanted}
    names: dict[str, int | str] = {"problem": point.problem.name, "law": point.law.stream_name}
    names |= {"z": point.ensemble.in_streams, "n": point.n, "samples": samples}
    if point.problem.penalty is not None:
        names["penalty"] = shortest(point.problem.penalty)
    batches = math.ceil(samples / _BATCH)
    at_once = max(_VERTICES_AT_ONCE // point.n, threads)
    worth: dict[str, float | Floats] = {}

    def batch(index: int) -> Tally:
        size = (samples + index) // batches
        key = stream_key("instances", seed, replica, batch=index, **names)
        costs = np.empty(size)
        found: dict[str, list[Floats]] = {name: [] for name in edges if name in FORMULAS}
        for first in range(0, size, at_once):
            count = min(at_once, size - first)
            with progress.step(count / samples):
                solved = _core.sample_optima(task, first, count, key, threads)
            costs[first : first + count], optima = solved[0], _in_users_units(weights, *solved[1:])
            for name, rows in found.items():
                counts, worth[name] = FORMULAS[name](optima, edges[name])
                rows.append(np.multiply(counts, worth[name], dtype=np.float64))
        draws = {name: np.concatenate(rows) for name, rows in found.items()}
        deviations = weights.unit * (costs - costs.mean())
        draws[COST_VARIANCE.name] = point.n * deviations**2 * size / (size - 1)
        return Tally.of(size, **{name: _mean(draws[name]) for name in edges})

    tally = sum(map(batch, range(1, batches)), batch(0))
    for name, one_count in worth.items():
        np.maximum(tally.variance[name], (one_count / samples) ** 2, out=tally.variance[name])
    return tally.at(point)


def _checked_samples(point: Point, samples: object) -> int:
    CostSampler().check(Request(point, "plain", MIN_SAMPLES))
    return whole_number("samples", samples, MIN_SAMPLES, MAX_SAMPLES)


def _in_users_units(weights: Weights, weight: Floats, piece: Integers, *ranks: Integers) -> Optima:
    piece[(piece == 1) & (weight >= weights.penalty)] = 0  # the core's self-loop holds the penalty
    weight = np.where(piece > 1, 2 * weights.vertex + weights.unit * weight, math.nan)
    return Optima(weight, piece, np.hstack(ranks))


def _mean(draws: Floats) -> tuple[Floats, Floats]:
    """Return the mean over instances, and the variance of that mean."""
    return draws.mean(axis=0), draws.var(axis=0, ddof=1) / len(draws)


class OptimaSampler(Sampler):
    """`sample_optima`, for a study."""

    stream, estimator, least_effort = "instances", "plain", MIN_SAMPLES

    def observables(self, problem: Problem) -> tuple[Observable, ...]:
        return OBSERVABLES

    def check(self, request: Request) -> None:
        _checked_samples(request.point, request.effort)

    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        seconds, peak_bytes = CostSampler().forecast(request, threads)
        return Forecast(seconds + 1e-7 * request.effort * request.point.n, peak_bytes + 1e8)

    def run(self, request: Request, seed: int, replica: int, threads: int = 1) -> Tally:
        point = request.point
        task = (point.problem, point.ensemble, point.n, request.effort)
        return sample_optima(*task, seed=seed, replica=replica, law=point.law, threads=threads)
