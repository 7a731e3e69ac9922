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
from rrgmatch.model.ensembles import EnsembleLike, get_ensemble
from rrgmatch.model.laws import Law, LawLike
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import Seed, stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.sampling.sampler import Forecast, Request
from rrgmatch.sampling.series import BATCHES_PER_MODE, Floats, series_mean
from rrgmatch.sampling.task import weights_at

MAX_DEGREE = 1000
MIN_SIZE = 10_000
MAX_SIZE = 2_000_000_000
MIN_SWEEPS = 100
"""Fewer sweeps cannot measure their own autocorrelation."""
MAX_SWEEPS = 1_000_000_000

BURN_IN, TABLED_BURN_IN = 40, 100
"""Sweeps before the first measurement. A law that is not built in may settle more slowly."""
COMPANION_RATIO = 16
MAX_BATCHES = 640
MAX_SLOWNESS = 100
SECONDS_PER_DRAW, SECONDS_PER_TABLED_DRAW = 2e-9, 7e-9

Measure = Callable[[_core.Dynamics], tuple[Floats, dict[str, Floats]]]
"""Runs a population. Returns each batch's number of measurements, and each quantity's sums."""


def population_point(
    problem: str | Problem, z: EnsembleLike, law: LawLike, penalty: float | None
) -> Point:
    """Return the point that a call names. A regular tree needs z ≥ 3, or else a penalty."""
    problem = get_problem(problem, penalty=penalty)
    return Point.of(problem, law, get_ensemble(z, least=3 if problem.penalty is None else 1))


def check_population(
    point: Point, size: int, sweeps: int, most: int = MAX_DEGREE
) -> tuple[int, int]:
    """Return `size` and `sweeps` as integers, or raise a ValueError that says what cannot be run.

    `most` limits the mean degree.
    """
    population_point(point.problem, point.ensemble, point.law, None).require_theory()
    if point.z > most:
        raise ValueError(f"z must be at most {most:,}, not {point.ensemble.label}")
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
    return (
        whole_number("size", size, MIN_SIZE, MAX_SIZE),
        whole_number("sweeps", sweeps, MIN_SWEEPS, MAX_SWEEPS),
    )


def key_at(point: Point, sampler: str, seed: Seed, replica: int, **task: int) -> int:
    """Return the key of a run's random stream, from the point's problem, law and ensemble."""
    problem = point.problem
    names = {"problem": problem.name, "law": point.law.stream_name, "z": point.ensemble.in_streams}
    names |= {} if problem.penalty is None else {"penalty": repr(problem.penalty)}
    return stream_key(sampler, seed, replica, **names, **task)


def typical_cheapest(law: Law, z: float) -> tuple[float, float]:
    """Return the median of the least of z − 1 of the law's variables, and its 10% to 90% range."""
    standard, loc, scale = law.standard
    low, middle, high = standard.upper_quantile(np.array([0.9, 0.5, 0.1]) ** (1 / max(z - 1, 1)))
    return loc + scale * middle, scale * (high - low)


def run_populations(
    measure: Measure, point: Point, size: int, sweeps: int, key: int, threads: int
) -> Tally:
    """Measure a population and its companion, and extrapolate to an infinite one.

    The measurements are in the core's units: see `Weights`.
    """
    threads, batches = thread_count(threads), min(sweeps, MAX_BATCHES)
    weights, chances = weights_at(point), point.ensemble.chances.tolist()
    tree, slowness = (point.z, weights.loopy, weights.core), _slowness(point)
    lengths = (slowness * _burn_in(point.law), slowness * sweeps, batches)
    many, few = _rounded_up(size), _rounded_up(size // COMPANION_RATIO)

    def run(fields: int, key: int) -> dict[str, tuple[Floats, Floats]]:
        with progress.step(fields / (many + few)):
            counts, sums = measure(
                _core.Dynamics(*tree, fields, *lengths, key, threads, chances, weights.penalty)
            )
        return {name: series_mean(series, counts) for name, series in sums.items()}

    main, companion = run(many, key), run(few, key ^ 1)
    lever = few / (many - few)
    limits = {
        name: (
            mean + lever * (mean - companion[name][0]),
            (1 + lever) ** 2 * variance + lever**2 * companion[name][1],
        )
        for name, (mean, variance) in main.items()
    }
    return Tally.of(size * sweeps, **limits)


def error_dof(sweeps: int) -> int:
    """Return the degrees of freedom of one run's error: the modes that `series_mean` uses."""
    return min(sweeps, MAX_BATCHES) // BATCHES_PER_MODE


def forecast_populations(request: Request, extra_draws: float) -> Forecast:
    """Return the time and memory of `run_populations`, whose threads share the fields.

    `extra_draws` is the time to measure one field, where 1 is the time to draw one w − h.
    """
    point, size, sweeps, law = request.point, request.point.n, request.effort, request.point.law
    per_field = point.z if point.ensemble.regular else 2 * (point.z + onward_edges(point) + 1)
    draws = _slowness(point) * (per_field * (_burn_in(law) + sweeps) + extra_draws * sweeps)
    per_draw = SECONDS_PER_DRAW if law.built_in else SECONDS_PER_TABLED_DRAW
    seconds = 0.01 + per_draw * draws * size * (1 + 1 / COMPANION_RATIO)
    return Forecast(seconds, 8_000_000 + 4 * size)


def onward_edges(point: Point) -> float:
    """Return the mean number of other edges at the end of an edge: z − 1 on a regular graph."""
    return float(point.ensemble.generating(1.0, 2)) / point.z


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
