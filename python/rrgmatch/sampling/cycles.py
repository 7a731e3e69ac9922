"""Cycle terms by population dynamics.

The term compares the cost of a cycle with that of a stretch of an endless chain, when the vertices
of both feel the same fields from the rest of the tree.
"""

from rrgmatch import _core
from rrgmatch.model.arguments import whole_number
from rrgmatch.model.laws import LawLike, get_law
from rrgmatch.model.observables import CYCLE_TERM, Observable
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import Seed, stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.progress import shows_progress
from rrgmatch.sampling.dynamics import (
    MIN_SWEEPS,
    check_population,
    forecast_populations,
    population_weights,
    run_populations,
)
from rrgmatch.sampling.sampler import Forecast, Request, Sampler
from rrgmatch.sampling.series import Floats

MAX_DEGREE = 30
MAX_LENGTH = 40


def _checked(z: int, length: int, size: int, sweeps: int) -> tuple[int, int, int, int]:
    z, size, sweeps = check_population(whole_number("z", z, 3, MAX_DEGREE), size, sweeps)
    return z, whole_number("length", length, 3, MAX_LENGTH), size, sweeps


@shows_progress
def sample_cycle(
    problem: str | Problem,
    z: int,
    length: int,
    size: int = 200_000,
    sweeps: int = 500,
    *,
    seed: Seed = 1,
    replica: int = 0,
    law: LawLike = "exponential",
    threads: int = 1,
) -> Tally:
    """Sample what the cycles of one length add to a in E_z(N) = E_z + a/N + ….

    The cycle's vertices take their outside fields from a population, as in `sample_population`.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching. An assignment's odd
        terms are exactly 0.
    z : int
        The degree, or number of edges at each vertex: 3 to 30.
    length : int
        The number of vertices on the cycle: 3 to 40.
    size : int
        The number of cavity fields in the population: 10,000 to 2e9, at 4 bytes each.
    sweeps : int
        How often each field is renewed: 100 or more. Each sweep samples `size` cycles.
    seed : int, numpy Generator or None
        A whole number gives the same result every time, and None a new one.
    replica : int
        Numbers the independent repeats of one call, whose tallies may be added.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    threads : int
        The threads to use. The result does not depend on them.

    Returns
    -------
    Tally
        With the one quantity "cycle_term".

    Examples
    --------
    >>> term = sample_cycle("mp", 3, 3, size=50_000, sweeps=100).estimate("cycle_term")
    >>> round(term.value, 1), term.error < 2e-3
    (0.4, True)
    """
    problem, law = get_problem(problem), get_law(law)
    z, length, size, sweeps = _checked(z, length, size, sweeps)
    task = {"z": z, "length": length, "size": size, "sweeps": sweeps}
    key = stream_key("cycle", seed, replica, problem=problem.name, law=law.stream_name, **task)
    point, weights = (
        Point.of(problem, law, z, length=length),
        population_weights(law, z, problem.loopy),
    )
    if problem.bipartite and length % 2:
        return Tally.of(size * sweeps, cycle_term=(0.0, 0.0)).at(point)
    abundance, fractional = 2 if problem.bipartite else 1, problem.fractional

    def measure(dynamics: _core.Dynamics) -> tuple[Floats, dict[str, Floats]]:
        paths, terms = _core.measure_cycles(dynamics, length, fractional)
        return paths, {"cycle_term": abundance * terms}

    tally = run_populations(measure, z, problem.loopy, law, size, sweeps, key, threads)
    return weights.restore(tally, "cycle_term").at(point)


class CycleSampler(Sampler):
    """`sample_cycle`, for a study."""

    stream, estimator, least_effort, effort_key = "cycle", "population", MIN_SWEEPS, "sweeps"

    def observables(self, problem: Problem) -> tuple[Observable, ...]:
        return (CYCLE_TERM,)

    def check(self, request: Request) -> None:
        point = request.point
        _checked(int(point.z), point.length, point.n, request.effort)
        population_weights(point.law, int(point.z), point.problem.loopy)

    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        point = request.point
        return forecast_populations(request, point.length * (point.z + 1 + point.problem.loopy))

    def run(self, request: Request, seed: int, replica: int, threads: int = 1) -> Tally:
        point = request.point
        task = (point.problem, int(point.z), point.length, point.n, request.effort)
        return sample_cycle(*task, seed=seed, replica=replica, law=point.law, threads=threads)
