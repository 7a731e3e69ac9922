"""The cost, the unmatched vertices and the fields of the infinite tree, by population dynamics."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from rrgmatch import _core
from rrgmatch.model import observables
from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.laws import LawLike
from rrgmatch.model.laws.gauge import Gauge
from rrgmatch.model.observables import Observable
from rrgmatch.model.parameters import documented, documented_with
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem
from rrgmatch.model.streams import Seed, stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.progress import shows_progress
from rrgmatch.sampling import dynamics
from rrgmatch.sampling.sampler import Floats, Request, stream_names
from rrgmatch.sampling.task import named_point
from rrgmatch.sampling.weights import weights_at

FIELD_EDGES = np.linspace(-8.0, 8.0, 129)
"""`field_edges` for the built-in laws, with no penalty."""
FIELD_EDGES.setflags(write=False)


@documented
def field_edges(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Floats:
    """Return the edges of the bins of "field_density". Fields outside them count in no bin.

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
    point = named_point(problem, z, law, penalty)
    edges, centre, penalty = FIELD_EDGES, 0.0, point.problem.penalty
    if not point.law.built_in:
        middle, spread = dynamics.typical_cheapest(point.law, point.z)
        centre = Gauge.removing(middle, point.problem.loopy).vertex
        edges = point.z / 2 * (centre + 5 * spread * FIELD_EDGES / 8)
    if penalty is None or (point.ensemble.regular and point.z >= 3 and penalty > edges[-1]):
        return edges
    # No field is above the penalty, nor below the least weight less the penalty.
    lowest = point.z / 2 * point.law.lower - penalty
    usual = min(edges[0], point.z * centre - penalty) - np.ptp(edges) / 2
    low = max(lowest, usual) if not point.problem.loopy or point.law.lower >= 0 else usual
    return np.linspace(low if low < penalty else penalty - np.ptp(edges), penalty, len(edges))


@shows_progress
@documented_with(dynamics.POPULATION_PARAMETERS)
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
    The mean degree may be up to 1000. On a tree, "mp", "ap" and "fmp" are the same problem.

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
    point = named_point(problem, z, law, penalty, size)
    return PopulationSampler().run(Request(point, "population", sweeps), seed, replica, threads)


class PopulationSampler(dynamics.DynamicsSampler):
    """The sampler behind `sample_population`."""

    stream, measures = "population", (observables.COST,)

    def observables(self, problem: Problem) -> tuple[Observable, ...]:
        loops = (observables.SELF_LOOP_COST, observables.SELF_LOOP_PROBABILITY) * problem.loopy
        unmatched = (observables.UNMATCHED_SHARE,) * (problem.penalty is not None)
        return self.measures + loops + unmatched

    def run(self, request: Request, seed: Seed, replica: int, threads: int = 1) -> Tally:
        point, sweeps = self.check(request)
        problem, weights, names = point.problem, weights_at(point), stream_names(point)
        key = stream_key(self.stream, seed, replica, size=point.n, sweeps=sweeps, **names)
        edges, cheapest = field_edges(problem, point.ensemble, point.law), _cheapest(point.at(n=0))
        low, high = (edges[[0, -1]] - weights.vertex) / weights.unit

        def measure(population: _core.Dynamics) -> tuple[Floats, dict[str, Floats]]:
            # A star is a vertex with its edges. Its excess is its cost less its cheapest weight.
            found = _core.measure_tree(population, low, high, len(edges) - 1)
            stars, excess, loop_cost, loops, unmatched, histogram = found
            fields = histogram.reshape(len(stars), -1)
            density = fields[:, :-1] / np.diff(edges)
            sums = {"cost": excess + cheapest * stars, "field_density": density}
            if problem.loopy:
                loop_cost = weights.unit * loop_cost + weights.vertex * loops
                sums |= {"self_loop_cost": loop_cost, "self_loop_probability": loops}
            if problem.penalty is not None:
                sums |= {"unmatched_share": unmatched, "field_atom": fields[:, -1]}
            return stars, sums

        tally = dynamics.run_populations(measure, point, sweeps, key, threads)
        if problem.penalty is not None:
            # The scatter shows neither the rounding of the penalty, nor events too rare to be seen.
            unseen = {"unmatched_share": 1 / tally.samples, "field_atom": 16 / tally.samples}
            unseen["cost"] = 1e-6 * weights.penalty * float(tally.mean["unmatched_share"])
            wider = {name: old + unseen.get(name, 0) ** 2 for name, old in tally.variance.items()}
            tally = replace(tally, variance=wider)
        return weights.restore(tally, "cost", shifted=True)


@lru_cache(maxsize=64)
def _cheapest(point: Point) -> float:
    """The mean over all vertices of `Weights.mean_cheapest`."""
    weights, chances = weights_at(point), enumerate(point.ensemble.chances.tolist())
    return math.fsum(p * weights.mean_cheapest(degree) for degree, p in chances if p > 1e-15)
