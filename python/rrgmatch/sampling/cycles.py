"""Cycle terms by population dynamics.

The term compares the cost of a cycle with that of a stretch of an endless chain, when the vertices
of both feel the same fields from the rest of the tree.
"""

from rrgmatch import _core
from rrgmatch.model.arguments import whole_number
from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.laws import LawLike
from rrgmatch.model.observables import CYCLE_TERM
from rrgmatch.model.parameters import documented_with
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem
from rrgmatch.model.streams import Seed, stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.progress import shows_progress
from rrgmatch.sampling import dynamics
from rrgmatch.sampling.sampler import Floats, Request, stream_names
from rrgmatch.sampling.task import named_point
from rrgmatch.sampling.weights import weights_at

MAX_LENGTH = 40


@shows_progress
@documented_with(dynamics.POPULATION_PARAMETERS)
def sample_cycle(
    problem: str | Problem,
    z: EnsembleLike,
    length: int,
    size: int = 200_000,
    sweeps: int = 500,
    *,
    seed: Seed = 1,
    replica: int = 0,
    law: LawLike = "exponential",
    penalty: float | None = None,
    threads: int = 1,
) -> Tally:
    """Sample what the cycles of one length add to a in E_z(N) = E_z + a/N + ….

    The cycle's vertices take their outside fields from a population, as in `sample_population`.
    Each sweep samples `size` cycles. The mean degree may be up to 30, and the length up to 40.

    Returns
    -------
    Tally
        With the one quantity "cycle_term". An assignment's odd terms are exactly 0.

    Examples
    --------
    >>> term = sample_cycle("mp", 3, 3, size=50_000, sweeps=100).estimate("cycle_term")
    >>> round(term.value, 1), term.error < 2e-3
    (0.4, True)
    """
    point = named_point(problem, z, law, penalty, size, length)
    return CycleSampler().run(Request(point, "population", sweeps), seed, replica, threads)


class CycleSampler(dynamics.DynamicsSampler):
    """The sampler behind `sample_cycle`."""

    stream, measures, most_degree = "cycle", (CYCLE_TERM,), 30

    def accept(self, point: Point) -> Point:
        return super().accept(point).at(length=whole_number("length", point.length, 3, MAX_LENGTH))

    def run(self, request: Request, seed: Seed, replica: int, threads: int = 1) -> Tally:
        point, sweeps = self.check(request)
        problem, length = point.problem, point.length
        names = stream_names(point) | {"length": length}
        key = stream_key(self.stream, seed, replica, size=point.n, sweeps=sweeps, **names)
        if problem.bipartite and length % 2:
            return Tally.of(point.n * sweeps, cycle_term=(0.0, 0.0)).at(point.at(n=0))
        abundance = 2 if problem.bipartite else 1  # a graph with two sides has twice the even ones

        def measure(population: _core.Dynamics) -> tuple[Floats, dict[str, Floats]]:
            paths, terms = _core.measure_cycles(population, length, problem.fractional)
            return paths, {"cycle_term": abundance * terms}

        tally = dynamics.run_populations(measure, point, sweeps, key, threads)
        return weights_at(point).restore(tally, "cycle_term")
