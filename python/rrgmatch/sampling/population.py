"""The cost, self-loops and cavity fields of the infinite tree, by population dynamics."""

import numpy as np

from rrgmatch import _core
from rrgmatch.model.laws import Law, get_law
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.sampling.dynamics import check_population, dynamics_resources, run_populations
from rrgmatch.sampling.series import Floats

FIELD_EDGES = np.linspace(-8.0, 8.0, 129)
"""The edges of the bins of "field_density". Fields outside them count in no bin."""
FIELD_EDGES.setflags(write=False)


def sample_population(
    problem: str | Problem,
    z: int,
    size: int = 1_000_000,
    sweeps: int = 1000,
    *,
    seed: int = 1,
    replica: int = 0,
    law: str | Law = "exponential",
    threads: int = 1,
) -> Tally:
    """Sample the cavity equation with a population of fields.

    Parameters
    ----------
    problem
        Only whether it is loopy matters on a tree; the others differ in their streams alone.
    z
        The degree.
    size
        Fields in the population, at 4 bytes each.
    sweeps
        Measured updates of each field, after a burn-in.
    seed, replica
        Name the random stream.
    law
        The law of the weights.
    threads
        Does not affect the result.

    Returns
    -------
    Tally
        "cost", "field_density" over the bins `FIELD_EDGES`, and for the loopy problem
        "self_loop_cost" and "self_loop_probability". The bias of a finite population is
        extrapolated away, and the errors cover autocorrelation.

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
        law=law.name,
        z=z,
        size=size,
        sweeps=sweeps,
    )
    loopy, bins = problem.loopy, len(FIELD_EDGES) - 1
    cheapest = z / 2 * law.mean_minimum(z + loopy)

    def measure(dynamics: _core.Dynamics) -> tuple[Floats, dict[str, Floats]]:
        stars, excess, loop_cost, loops, histogram = _core.measure_tree(
            dynamics, FIELD_EDGES[0], FIELD_EDGES[-1], bins
        )
        sums = {
            "cost": excess + cheapest * stars,
            "field_density": histogram.reshape(-1, bins) / np.diff(FIELD_EDGES),
        }
        if loopy:
            sums |= {"self_loop_cost": loop_cost, "self_loop_probability": loops}
        return stars, sums

    return run_populations(measure, z, loopy, law, size, sweeps, key, threads)


def population_resources(
    problem: str | Problem, z: int, size: int = 1_000_000, sweeps: int = 1000
) -> tuple[float, int]:
    """Return the CPU seconds and peak bytes that `sample_population` is expected to take.

    Examples
    --------
    >>> population_resources("mp", 3, 10**8, 100)[1] < 10**9
    True
    """
    return dynamics_resources(*check_population(z, size, sweeps), get_problem(problem).loopy)
