"""The cost, self-loops and cavity fields of the infinite tree, by population dynamics."""

import numpy as np

from rrgmatch import _core
from rrgmatch.model.arguments import whole_number
from rrgmatch.model.laws import LawLike, get_law
from rrgmatch.model.laws.gauge import Gauge
from rrgmatch.model.observables import COST, SELF_LOOP_COST, SELF_LOOP_PROBABILITY, Observable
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

FIELD_EDGES = np.linspace(-8.0, 8.0, 129)
"""`field_edges` for the built-in laws."""
FIELD_EDGES.setflags(write=False)


def field_edges(problem: str | Problem, z: int, law: LawLike = "exponential") -> Floats:
    """Return the edges of the bins of "field_density". Fields outside them count in no bin.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching.
    z : int
        The degree, or number of edges at each vertex: 3 or more.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...

    Returns
    -------
    ndarray
        129 equally spaced fields. For the built-in laws they run from −8 to 8. Otherwise they are
        centred on a typical field, and reach five times the spread of the cheapest weight at a
        vertex to each side.

    Examples
    --------
    >>> field_edges("mp", 3)[[0, -1]].tolist()
    [-8.0, 8.0]
    """
    law, z = get_law(law), whole_number("z", z, 3)
    if law.built_in:
        return FIELD_EDGES
    standard, loc, scale = law.standard
    low, middle, high = standard.upper_quantile(np.array([0.9, 0.5, 0.1]) ** (1 / (z - 1)))
    centre = Gauge.removing(loc + scale * middle, get_problem(problem).loopy).vertex
    return np.asarray(z / 2 * (centre + 5 * scale * (high - low) * FIELD_EDGES / 8))


@shows_progress
def sample_population(
    problem: str | Problem,
    z: int,
    size: int = 1_000_000,
    sweeps: int = 1000,
    *,
    seed: Seed = 1,
    replica: int = 0,
    law: LawLike = "exponential",
    threads: int = 1,
) -> Tally:
    """Sample the cavity equation h = min(w − h′) by population dynamics.

    The bias of a finite population is extrapolated away, and the errors cover autocorrelation.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching. On a tree the first
        three are the same problem.
    z : int
        The degree, or number of edges at each vertex: 3 to 1000.
    size : int
        The number of cavity fields in the population: 10,000 to 2e9, at 4 bytes each.
    sweeps : int
        How often each field is renewed and measured, after a burn-in: 100 or more.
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
        "cost" is E_z, and "field_density" a histogram over the bins `field_edges`. The loopy
        problem also has "self_loop_cost" and "self_loop_probability".

    Examples
    --------
    >>> cost = sample_population("mp", 3, size=100_000, sweeps=200).estimate("cost")
    >>> round(cost.value, 2), cost.error < 3e-4
    (0.84, True)
    """
    problem, law = get_problem(problem), get_law(law)
    z, size, sweeps = check_population(z, size, sweeps)
    key = stream_key(
        "population",
        seed,
        replica,
        problem=problem.name,
        law=law.stream_name,
        z=z,
        size=size,
        sweeps=sweeps,
    )
    loopy, weights = problem.loopy, population_weights(law, z, problem.loopy)
    edges = field_edges(problem, z, law)
    low, high = (edges[[0, -1]] - weights.vertex) / weights.unit
    bins = len(edges) - 1

    def measure(dynamics: _core.Dynamics) -> tuple[Floats, dict[str, Floats]]:
        # A star is a vertex with its z edges. Its excess is its cost less its cheapest weight.
        stars, excess, loop_cost, loops, histogram = _core.measure_tree(dynamics, low, high, bins)
        sums = {
            "cost": excess + weights.cheapest * stars,
            "field_density": histogram.reshape(-1, bins) / np.diff(edges),
        }
        if loopy:
            loop_cost = weights.unit * loop_cost + weights.vertex * loops
            sums |= {"self_loop_cost": loop_cost, "self_loop_probability": loops}
        return stars, sums

    tally = run_populations(measure, z, loopy, law, size, sweeps, key, threads)
    return weights.restore(tally, "cost", shifted=True).at(Point.of(problem, law, z))


class PopulationSampler(Sampler):
    """`sample_population`, for a study."""

    stream, estimator, least_effort, effort_key = "population", "population", MIN_SWEEPS, "sweeps"

    def observables(self, problem: Problem) -> tuple[Observable, ...]:
        return (COST, SELF_LOOP_COST, SELF_LOOP_PROBABILITY) if problem.loopy else (COST,)

    def check(self, request: Request) -> None:
        point = request.point
        check_population(int(point.z), point.n, request.effort)
        population_weights(point.law, int(point.z), point.problem.loopy)

    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        return forecast_populations(request, request.point.problem.loopy)

    def run(self, request: Request, seed: int, replica: int, threads: int = 1) -> Tally:
        point = request.point
        task = (point.problem, int(point.z), point.n, request.effort)
        return sample_population(*task, seed=seed, replica=replica, law=point.law, threads=threads)
