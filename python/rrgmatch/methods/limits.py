"""Quantities at N = ∞, exact or sampled."""

from rrgmatch import theory
from rrgmatch.methods import EXACT_OR_SAMPLED
from rrgmatch.model.arguments import choice
from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.parameters import documented_with
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import Seed
from rrgmatch.progress import shows_progress
from rrgmatch.sampling.cycles import sample_cycle
from rrgmatch.sampling.dynamics import POPULATION_PARAMETERS
from rrgmatch.sampling.population import sample_population
from rrgmatch.sampling.swaps import SwapSampler
from rrgmatch.sampling.task import named_point
from rrgmatch.theory import cycle_sum as cycle_sum

_INFINITE_Z = "z\n    The exact method takes ``math.inf`` too."
documented = documented_with(POPULATION_PARAMETERS, _INFINITE_Z, returns=EXACT_OR_SAMPLED)


@shows_progress
@documented
def cavity_cost(
    problem: str | Problem,
    z: EnsembleLike,
    method: str = "exact",
    *,
    seed: Seed = 1,
    size: int = 1_000_000,
    sweeps: int = 500,
    law: LawLike = "exponential",
    penalty: float | None = None,
    threads: int = 1,
) -> Estimate:
    """Return E_z, the average optimal cost as N → ∞. It is the same for "mp", "ap" and "fmp".

    Parameters
    ----------
    method : {"exact", "population"}
        Solve the cavity equation on a grid, or sample it by population dynamics.

    Examples
    --------
    >>> round(cavity_cost("mp", 3).value, 9)
    0.837902861
    """
    problem = get_problem(problem, penalty=penalty)
    if choice("method", method, ("exact", "population")) == "exact":
        return theory.cavity_cost(problem, z, law)
    tally = sample_population(problem, z, size, sweeps, seed=seed, law=law, threads=threads)
    return tally.estimate("cost")


@shows_progress
@documented
def cycle_term(
    problem: str | Problem,
    z: EnsembleLike,
    length: int,
    method: str = "exact",
    *,
    seed: Seed = 1,
    size: int = 200_000,
    sweeps: int = 500,
    samples: int = 500_000,
    law: LawLike = "exponential",
    penalty: float | None = None,
    threads: int = 1,
) -> Estimate:
    """Return what the cycles of one length add to a in E_z(N) = E_z + a/N + ….

    Parameters
    ----------
    method : {"exact", "population", "swaps"}
        A transfer-operator formula; population dynamics, for z ≤ 30 and lengths up to 40; or edge
        swaps that make such a cycle in a real graph, for z ≤ 8 and lengths up to 6.
    samples : int
        For swaps: the instances to solve at each of the three N from which N = ∞ is extrapolated.

    Examples
    --------
    >>> round(cycle_term("mp", 3, 3).value, 5)
    0.40661
    >>> term = cycle_term("mp", 3, 3, "swaps", samples=5000)
    >>> abs(term.value - 0.4) < 4 * term.error < 0.4
    True
    """
    method = choice("method", method, ("exact", "population", "swaps"))
    problem = get_problem(problem, or_gap=True, penalty=penalty)
    if method == "exact":
        return theory.cycle_term(problem, z, length, law)
    if method == "swaps":
        point = named_point(problem, z, law, penalty, length=length)
        return SwapSampler().limit(point, samples, seed, threads)
    tally = sample_cycle(problem, z, length, size, sweeps, seed=seed, law=law, threads=threads)
    return tally.estimate("cycle_term")
