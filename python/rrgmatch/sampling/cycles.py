"""Cycle terms by population dynamics.

The term compares the cost of a cycle with that of a stretch of an endless chain, when the vertices
of both feel the same fields from the rest of the tree.
"""

from rrgmatch import _core
from rrgmatch.model.arguments import whole_number
from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.laws import LawLike
from rrgmatch.model.observables import CYCLE_TERM, Observable
from rrgmatch.model.problems import Problem
from rrgmatch.model.streams import Seed
from rrgmatch.model.tally import Tally
from rrgmatch.progress import shows_progress
from rrgmatch.sampling.dynamics import (
    MIN_SWEEPS,
    check_population,
    forecast_populations,
    key_at,
    onward_edges,
    population_point,
    run_populations,
)
from rrgmatch.sampling.sampler import Forecast, Request, Sampler
from rrgmatch.sampling.series import Floats
from rrgmatch.sampling.task import weights_at

MAX_DEGREE = 30
MAX_LENGTH = 40


@shows_progress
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

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching. An assignment's odd
        terms are exactly 0.
    z : int, str, dict or discrete scipy.stats distribution
        The degree, 3 to 30, or other graphs as in `random_graph`. These need a penalty, or "lmp".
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
    penalty : float, optional
        What a vertex pays to stay unmatched. With one, a degree may be below 3.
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
    point = population_point(problem, z, law, penalty)
    size, sweeps = check_population(point, size, sweeps, MAX_DEGREE)
    problem, length = point.problem, whole_number("length", length, 3, MAX_LENGTH)
    key = key_at(point, "cycle", seed, replica, length=length, size=size, sweeps=sweeps)
    point = point.at(length=length)
    if problem.bipartite and length % 2:
        return Tally.of(size * sweeps, cycle_term=(0.0, 0.0)).at(point)
    abundance, fractional = 2 if problem.bipartite else 1, problem.fractional

    def measure(dynamics: _core.Dynamics) -> tuple[Floats, dict[str, Floats]]:
        paths, terms = _core.measure_cycles(dynamics, length, fractional)
        return paths, {"cycle_term": abundance * terms}

    tally = run_populations(measure, point, size, sweeps, key, threads)
    return weights_at(point).restore(tally, "cycle_term").at(point)


class CycleSampler(Sampler):
    """`sample_cycle`, for a study."""

    stream, estimator, least_effort, effort_key = "cycle", "population", MIN_SWEEPS, "sweeps"

    def observables(self, problem: Problem) -> tuple[Observable, ...]:
        return (CYCLE_TERM,)

    def check(self, request: Request) -> None:
        point = request.point
        check_population(point, point.n, request.effort, MAX_DEGREE)
        whole_number("length", point.length, 3, MAX_LENGTH)

    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        point = request.point
        return forecast_populations(
            request, point.length * (onward_edges(point) + 2 + point.problem.loopy)
        )

    def run(self, request: Request, seed: int, replica: int, threads: int = 1) -> Tally:
        point = request.point
        task = (point.problem, point.ensemble, point.length, point.n, request.effort)
        return sample_cycle(*task, seed=seed, replica=replica, law=point.law, threads=threads)
