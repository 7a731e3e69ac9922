"""The cost, the unmatched vertices and the fields of the infinite tree, by population dynamics."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from rrgmatch import _core
from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.laws import LawLike
from rrgmatch.model.laws.gauge import Gauge
from rrgmatch.model.observables import (
    COST,
    SELF_LOOP_COST,
    SELF_LOOP_PROBABILITY,
    UNMATCHED_SHARE,
    Observable,
)
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem
from rrgmatch.model.streams import Seed
from rrgmatch.model.tally import Tally
from rrgmatch.progress import shows_progress
from rrgmatch.sampling.dynamics import (
    MIN_SWEEPS,
    check_population,
    forecast_populations,
    key_at,
    population_point,
    run_populations,
    typical_cheapest,
)
from rrgmatch.sampling.sampler import Forecast, Request, Sampler
from rrgmatch.sampling.series import Floats
from rrgmatch.sampling.task import weights_at

FIELD_EDGES = np.linspace(-8.0, 8.0, 129)
"""`field_edges` for the built-in laws, with no penalty."""
FIELD_EDGES.setflags(write=False)


def field_edges(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Floats:
    """Return the edges of the bins of "field_density". Fields outside them count in no bin.

    Parameters
    ----------
    problem, z, law, penalty
        As in `sample_population`.

    Returns
    -------
    ndarray
        129 equally spaced fields. For the built-in laws they run from −8 to 8. Otherwise they are
        centred on a typical field, and reach five times the spread of the cheapest weight at a
        vertex to each side. A penalty ends them, if the fields can reach it.

    Examples
    --------
    >>> field_edges("mp", 3)[[0, -1]].tolist()
    [-8.0, 8.0]
    """
    point = population_point(problem, z, law, penalty)
    edges, centre, penalty = FIELD_EDGES, 0.0, point.problem.penalty
    if not point.law.built_in:
        middle, spread = typical_cheapest(point.law, point.z)
        centre = Gauge.removing(middle, point.problem.loopy).vertex
        edges = point.z / 2 * (centre + 5 * spread * FIELD_EDGES / 8)
    if penalty is None or (point.ensemble.regular and point.z >= 3 and penalty > edges[-1]):
        return edges
    # No field is above the penalty, nor below the least weight less the penalty.
    lowest = point.z / 2 * point.law.lower - penalty
    usual = min(edges[0], point.z * centre - penalty) - np.ptp(edges) / 2
    low = max(lowest, usual) if not point.problem.loopy or point.law.lower >= 0 else usual
    return np.linspace(low if low < penalty else penalty - np.ptp(edges), penalty, len(edges))


@lru_cache(maxsize=64)
def _mean_cheapest(point: Point) -> float:
    """The mean over all vertices of `Weights.mean_cheapest`."""
    weights, chances = weights_at(point), enumerate(point.ensemble.chances.tolist())
    return math.fsum(p * weights.mean_cheapest(degree) for degree, p in chances if p > 1e-15)


@shows_progress
def sample_population(
    problem: str | Problem,
    z: EnsembleLike,
    size: int = 1_000_000,
    sweeps: int = 1000,
    *,
    seed: Seed = 1,
    replica: int = 0,
    law: LawLike = "exponential",
    penalty: float | None = None,
    threads: int = 1,
) -> Tally:
    """Sample the cavity equation h = min(w − h′) by population dynamics.

    The bias of a finite population is extrapolated away, and the errors cover autocorrelation.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching. On a tree the first
        three are the same problem.
    z : int, str, dict or discrete scipy.stats distribution
        The degree, 3 to 1000, or other graphs as in `random_graph`. These need a penalty, or "lmp".
    size : int
        The number of cavity fields in the population: 10,000 to 2e9, at 4 bytes each.
    sweeps : int
        How often each field is renewed and measured, after a burn-in: 100 or more. On other
        than regular graphs, a large penalty multiplies it.
    seed : int, numpy Generator or None
        A whole number gives the same result every time, and None a new one.
    replica : int
        Numbers the independent repeats of one call, whose tallies may be added.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    penalty : float, optional
        What a vertex pays to stay unmatched. With one, a degree may be below 3.
    threads : int
        The threads to use. The result does not depend on them.

    Returns
    -------
    Tally
        "cost" is E_z, and "field_density" a histogram over the bins `field_edges`. The loopy
        problem also has "self_loop_cost" and "self_loop_probability". A penalty adds
        "unmatched_share", and "field_atom": the share of the fields that equal the penalty, which
        the histogram leaves out.

    Examples
    --------
    >>> cost = sample_population("mp", 3, size=100_000, sweeps=200).estimate("cost")
    >>> round(cost.value, 2), cost.error < 3e-4
    (0.84, True)
    """
    point = population_point(problem, z, law, penalty)
    size, sweeps = check_population(point, size, sweeps)
    key = key_at(point, "population", seed, replica, size=size, sweeps=sweeps)
    problem, weights = point.problem, weights_at(point)
    edges = field_edges(problem, point.ensemble, point.law)
    low, high = (edges[[0, -1]] - weights.vertex) / weights.unit
    cheapest = _mean_cheapest(point)

    def measure(dynamics: _core.Dynamics) -> tuple[Floats, dict[str, Floats]]:
        # A star is a vertex with its edges. Its excess is its cost less its cheapest weight.
        found = _core.measure_tree(dynamics, low, high, len(edges) - 1)
        stars, excess, loop_cost, loops, unmatched, histogram = found
        fields = histogram.reshape(len(stars), -1)
        sums = {"cost": excess + cheapest * stars, "field_density": fields[:, :-1] / np.diff(edges)}
        if problem.loopy:
            loop_cost = weights.unit * loop_cost + weights.vertex * loops
            sums |= {"self_loop_cost": loop_cost, "self_loop_probability": loops}
        if problem.penalty is not None:
            sums |= {"unmatched_share": unmatched, "field_atom": fields[:, -1]}
        return stars, sums

    tally = run_populations(measure, point, size, sweeps, key, threads)
    if problem.penalty is not None:
        # The scatter shows neither the rounding of the penalty, nor events too rare to be seen.
        rounding = 1e-6 * weights.penalty * float(tally.mean["unmatched_share"])
        unseen = {
            "cost": rounding,
            "unmatched_share": 1 / tally.samples,
            "field_atom": 16 / tally.samples,
        }
        variance = {name: old + unseen.get(name, 0) ** 2 for name, old in tally.variance.items()}
        tally = replace(tally, variance=variance)
    return weights.restore(tally, "cost", shifted=True).at(point)


class PopulationSampler(Sampler):
    """`sample_population`, for a study."""

    stream, estimator, least_effort, effort_key = "population", "population", MIN_SWEEPS, "sweeps"

    def observables(self, problem: Problem) -> tuple[Observable, ...]:
        loops = (SELF_LOOP_COST, SELF_LOOP_PROBABILITY) * problem.loopy
        return (COST, *loops, *(UNMATCHED_SHARE,) * (problem.penalty is not None))

    def check(self, request: Request) -> None:
        check_population(request.point, request.point.n, request.effort)

    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        return forecast_populations(request, request.point.problem.loopy)

    def run(self, request: Request, seed: int, replica: int, threads: int = 1) -> Tally:
        point = request.point
        task = (point.problem, point.ensemble, point.n, request.effort)
        return sample_population(*task, seed=seed, replica=replica, law=point.law, threads=threads)
