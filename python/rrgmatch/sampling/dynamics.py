"""Runs of population dynamics, and their limit of infinite population.

A *sweep* renews each field of the population once, by the cavity equation. The measurements of
successive sweeps are summed in *batches*, whose scatter gives the error.

A population of M fields is biased by O(1/M). So each run has a *companion* with a sixteenth of
the fields, and the two are extrapolated in 1/M.
"""

import math
from collections.abc import Callable

import numpy as np

from rrgmatch import _core, progress
from rrgmatch.model.arguments import thread_count, whole_number
from rrgmatch.model.laws import Law
from rrgmatch.model.point import Point
from rrgmatch.model.tally import Tally
from rrgmatch.sampling.sampler import Floats, Forecast, Request, Sampler
from rrgmatch.sampling.series import BATCHES_PER_MODE, series_mean
from rrgmatch.sampling.task import named_point, onward_edges
from rrgmatch.sampling.weights import weights_at

MIN_SIZE, MAX_SIZE = 10_000, 2_000_000_000
MIN_SWEEPS = 100
"""Fewer sweeps cannot measure their own autocorrelation."""
BURN_IN, TABLED_BURN_IN = 40, 100
"""Sweeps before the first measurement. A law that is not built in may settle more slowly."""
COMPANION_RATIO = 16
MAX_BATCHES = 640
MAX_SLOWNESS = 100
SECONDS_PER_DRAW, SECONDS_PER_TABLED_DRAW = 2e-9, 7e-9

POPULATION_PARAMETERS = """
size : int
    The number of cavity fields in the population: 10,000 to 2e9, at 4 bytes each.
sweeps : int
    How often each of those fields is renewed and measured, after a burn-in: 100 or more. On other
    than regular graphs, a large penalty multiplies it.
penalty
    All but "lmp" need one on graphs that are not regular. With one, a degree may be below 3.
"""

Measure = Callable[[_core.Dynamics], tuple[Floats, dict[str, Floats]]]
"""Runs a population. Returns each batch's number of measurements, and each quantity's sums."""


class DynamicsSampler(Sampler):
    """A sampler that measures a population. Its point's `n` is the number of fields."""

    estimator, effort_key, least_effort, most_effort = "population", "sweeps", MIN_SWEEPS, 10**9
    most_degree = 1000

    def accept(self, point: Point) -> Point:
        named_point(point.problem, point.ensemble, point.law, None).require_theory()
        if point.z > self.most_degree:
            raise ValueError(f"z must be at most {self.most_degree:,}, not {point.ensemble.label}")
        if not point.law.built_in and point.law.has_atom:
            raise ValueError(
                f"law {point.law.name} has an atom (one value with a finite probability), so edges "
                "tie and the cavity fields cannot tell which is matched; use average_cost or swaps "
                "instead"
            )
        penalty = weights_at(point).penalty
        if 1e6 < abs(penalty) < math.inf or _slowness(point) > MAX_SLOWNESS:
            price = "law gives self-loops a weight" if penalty == math.inf else "penalty is"
            raise ValueError(
                f"{price} so large, against the spread of the weights, that a population may not "
                "settle; use the exact theory instead"
            )
        return point.at(n=whole_number("size", point.n, MIN_SIZE, MAX_SIZE))

    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        point, sweeps, law = request.point, request.effort, request.point.law
        per_field = point.z if point.ensemble.regular else 2 * (point.z + onward_edges(point) + 1)
        measuring: float = point.problem.loopy  # like `per_field`, in the time to draw one w − h
        if point.length:
            measuring = point.length * (onward_edges(point) + 2 + measuring)
        draws = per_field * (_burn_in(law) + sweeps) + measuring * sweeps
        per_draw = SECONDS_PER_DRAW if law.built_in else SECONDS_PER_TABLED_DRAW
        seconds = per_draw * (_slowness(point) * draws) * point.n * (1 + 1 / COMPANION_RATIO)
        return Forecast(0.01 + seconds, 8_000_000 + 4 * point.n)  # the threads share the fields


def typical_cheapest(law: Law, z: float) -> tuple[float, float]:
    """Return the median of the least of z − 1 of the law's variables, and its 10% to 90% range."""
    standard, loc, scale = law.standard
    low, middle, high = standard.upper_quantile(np.array([0.9, 0.5, 0.1]) ** (1 / max(z - 1, 1)))
    return loc + scale * middle, scale * (high - low)


def run_populations(measure: Measure, point: Point, sweeps: int, key: int, threads: int) -> Tally:
    """Measure a population of `point.n` fields and its companion, and extrapolate to infinity.

    The measurements are in the core's units: see `Weights`.
    """
    threads, batches = thread_count(threads), min(sweeps, MAX_BATCHES)
    weights, chances = weights_at(point), point.ensemble.chances.tolist()
    tree, slowness = (point.z, weights.loopy, weights.core), _slowness(point)
    lengths = (slowness * _burn_in(point.law), slowness * sweeps, batches)
    many, few = _rounded_up(point.n), _rounded_up(point.n // COMPANION_RATIO)

    def run(fields: int, key: int) -> dict[str, tuple[Floats, Floats]]:
        with progress.step(fields / (many + few)):
            counts, sums = measure(
                _core.Dynamics(*tree, fields, *lengths, key, threads, chances, weights.penalty)
            )
        return {name: series_mean(series, counts) for name, series in sums.items()}

    main, companion = run(many, key), run(few, key ^ 1)
    lever, limits = few / (many - few), {}
    for name, (mean, variance) in main.items():
        limit = mean + lever * (mean - companion[name][0])
        limits[name] = limit, (1 + lever) ** 2 * variance + lever**2 * companion[name][1]
    return Tally.of(point.n * sweeps, **limits).at(point.at(n=0))


def error_dof(sweeps: int) -> int:
    """Return the degrees of freedom of one run's error: the modes that `series_mean` uses."""
    return min(sweeps, MAX_BATCHES) // BATCHES_PER_MODE


def _slowness(point: Point) -> int:
    """Return how many sweeps must stand for one, since a population may settle that much slower.

    Unless the tree is regular and branches, fields can wander as far as the price of staying
    unmatched. At worst they do so by a random walk, whose time grows as the distance squared.
    """
    if point.ensemble.regular and point.z >= 3:
        return 1
    weight, step = typical_cheapest(point.law, point.z)
    price = math.inf if point.problem.penalty is None else point.problem.penalty / (point.z / 2)
    distance = min(price, weight if point.problem.loopy else math.inf) - weight / 2
    return 1 + int(max(distance / step, 0) ** 2 / 3)


def _burn_in(law: Law) -> int:
    return BURN_IN if law.built_in else TABLED_BURN_IN


def _rounded_up(size: int) -> int:
    return -(-size // _core.POPULATION_GRAIN) * _core.POPULATION_GRAIN
