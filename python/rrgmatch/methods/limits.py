"""Quantities at N = ∞, exact or sampled."""

from rrgmatch import theory
from rrgmatch.model.arguments import choice
from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import Seed
from rrgmatch.progress import shows_progress
from rrgmatch.sampling.cycles import sample_cycle
from rrgmatch.sampling.population import sample_population
from rrgmatch.sampling.swaps import swaps_cycle_term


@shows_progress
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
    """Return E_z, the average optimal cost as N → ∞.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching. The first three
        share one value.
    z : int, math.inf or str
        The degree of a regular graph, from 3 on, or another ensemble such as "gnp(3)": see
        `random_graph`. Only the exact method takes ``math.inf``.
    method : {"exact", "population"}
        Solve the cavity equation on a grid, or sample it by population dynamics.
    seed : int, numpy Generator or None
        A whole number gives the same result every time, and None a new one.
    size : int
        For the population: its number of cavity fields, from 10,000 on.
    sweeps : int
        For the population: how often each field is renewed and measured, from 100 on.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    penalty : float, optional
        What a vertex pays to stay unmatched. On graphs that are not regular only "lmp" needs none.
    threads : int
        The threads to use. The result does not depend on them.

    Returns
    -------
    Estimate
        E_z. Its error is a numerical bound if it is exact, and one standard deviation if sampled.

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
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching.
    z : int, math.inf or str
        The degree of a regular graph, from 3 on, or another ensemble such as "gnp(3)": see
        `random_graph`. Only the exact method takes ``math.inf``.
    length : int
        The number of vertices on the cycle: 3 or more.
    method : {"exact", "population", "swaps"}
        A transfer-operator formula; population dynamics, for z ≤ 30 and lengths up to 40; or edge
        swaps that make such a cycle in a real graph, for z ≤ 8 and lengths up to 6.
    seed : int, numpy Generator or None
        A whole number gives the same result every time, and None a new one.
    size : int
        For the population: its number of cavity fields, from 10,000 on.
    sweeps : int
        For the population: how often each field is renewed and measured, from 100 on.
    samples : int
        For swaps: the instances to solve at each of the three N from which N = ∞ is extrapolated.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    penalty : float, optional
        What a vertex pays to stay unmatched. On graphs that are not regular only "lmp" needs none.
    threads : int
        The threads to use. The result does not depend on them.

    Returns
    -------
    Estimate
        The cycle term. Its error is a numerical bound if it is exact, and one standard deviation if
        sampled.

    Examples
    --------
    >>> round(cycle_term("mp", 3, 3).value, 5)
    0.40661
    """
    method = choice("method", method, ("exact", "population", "swaps"))
    problem = get_problem(problem, or_gap=True, penalty=penalty)
    if method == "exact":
        return theory.cycle_term(problem, z, length, law)
    if method == "swaps":
        return swaps_cycle_term(
            problem, z, length, samples=samples, seed=seed, law=law, threads=threads
        )
    tally = sample_cycle(problem, z, length, size, sweeps, seed=seed, law=law, threads=threads)
    return tally.estimate("cycle_term")


@shows_progress
def cycle_sum(
    problem: str | Problem,
    z: EnsembleLike,
    *,
    law: LawLike = "exponential",
    penalty: float | None = None,
) -> Estimate:
    """Return the exact sum of `cycle_term` over all lengths.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching.
    z : int, math.inf or str
        The degree of a regular graph, from 3 on, or another ensemble such as "gnp(3)".
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    penalty : float, optional
        What a vertex pays to stay unmatched. On graphs that are not regular only "lmp" needs none.

    Returns
    -------
    Estimate
        The part of a in E_z(N) = E_z + a/N + … that is due to cycles, with a bound on its numerical
        error.

    Examples
    --------
    >>> round(cycle_sum("fmp", 3).value, 6)
    -0.030965
    """
    return theory.cycle_sum(problem, z, law, penalty=penalty)
