"""What single optimal solutions look like. Each observable is one formula here."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core, progress
from rrgmatch.model import observables
from rrgmatch.model.arguments import shortest, thread_count
from rrgmatch.model.observables import COST_VARIANCE, Observable
from rrgmatch.model.streams import Seed, stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.sampling.cost import CostSampler
from rrgmatch.sampling.sampler import Floats, Forecast, Request, stream_names
from rrgmatch.sampling.task import core_task
from rrgmatch.sampling.weights import Weights, weights_at

Integers = NDArray[np.int32]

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

OBSERVABLES = (COST_VARIANCE, *(observables.OBSERVABLES[name] for name in FORMULAS))


class OptimaSampler(CostSampler):
    """Solves independent instances, each on a new graph, and measures their optima.

    Of `measures`, it takes those that have a meaning at the point. The instances do not depend on
    that choice. A histogram's bin that never came up has the error of one count.

    Examples
    --------
    >>> from rrgmatch.model.point import Point
    >>> request = Request(Point.of("fmp", "exponential", 3, 200), "plain", 2000)
    >>> counts = OptimaSampler().run(request, seed=1, replica=0).mean["half_cycles"]
    >>> bool(counts[3] > counts[5] > counts[4] == 0)
    True
    """

    stream, estimator, least_effort, takes_gap = "instances", "plain", 32, False

    def __init__(self, measures: tuple[Observable, ...] = OBSERVABLES) -> None:
        self.measures = measures

    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        seconds, peak_bytes = super().forecast(request, threads)
        return Forecast(seconds + 1e-7 * request.effort * request.point.n, peak_bytes + 1e8)

    def run(self, request: Request, seed: Seed, replica: int, threads: int = 1) -> Tally:
        (point, samples), threads = self.check(request), thread_count(threads)
        if not (wanted := [one for one in self.measures if not one.refusal(point)]):
            raise ValueError(self.measures[0].refusal(point))
        task, weights = core_task(point), weights_at(point)
        edges = {one.name: one.axis.edges(point) if one.axis else np.empty(0) for one in wanted}
        names = stream_names(point, shortest) | {"n": point.n, "samples": samples}
        batches, at_once = math.ceil(samples / _BATCH), max(_VERTICES_AT_ONCE // point.n, threads)
        worth: dict[str, float | Floats] = {}

        def batch(index: int) -> Tally:
            size = (samples + index) // batches
            key = stream_key(self.stream, seed, replica, batch=index, **names)
            costs = np.empty(size)
            found: dict[str, list[Floats]] = {name: [] for name in edges if name in FORMULAS}
            for first in range(0, size, at_once):
                count = min(at_once, size - first)
                with progress.step(count / samples):
                    solved = _core.sample_optima(task, first, count, key, threads)
                costs[first : first + count] = solved[0]
                optima = _in_users_units(weights, *solved[1:])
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


def _in_users_units(weights: Weights, weight: Floats, piece: Integers, *ranks: Integers) -> Optima:
    piece[(piece == 1) & (weight >= weights.penalty)] = 0  # the core's self-loop holds the penalty
    weight = np.where(piece > 1, 2 * weights.vertex + weights.unit * weight, math.nan)
    return Optima(weight, piece, np.hstack(ranks))


def _mean(draws: Floats) -> tuple[Floats, Floats]:
    """Return the mean over instances, and the variance of that mean."""
    return draws.mean(axis=0), draws.var(axis=0, ddof=1) / len(draws)
