"""The average optimal cost: simulated at finite N, and exact or sampled at N = ∞."""

from typing import Any

from rrgmatch import theory
from rrgmatch.methods import EXACT_OR_SAMPLED
from rrgmatch.model.arguments import choice
from rrgmatch.model.ensembles import EnsembleLike
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.parameters import documented, documented_with
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import Seed
from rrgmatch.progress import shows_progress
from rrgmatch.sampling.cost import cost_estimator
from rrgmatch.sampling.cycles import sample_cycle
from rrgmatch.sampling.dynamics import POPULATION_PARAMETERS
from rrgmatch.sampling.population import sample_population
from rrgmatch.sampling.swaps import SwapSampler
from rrgmatch.sampling.task import checked_point, named_point

_INFINITE_Z = "z\n    The exact method takes ``math.inf`` too."
_of_limit = documented_with(POPULATION_PARAMETERS, _INFINITE_Z, returns=EXACT_OR_SAMPLED)


@shows_progress
@documented
def average_cost(
    problem: str | Problem,
    z: Any,
    n: int | None = None,
    samples: int | None = None,
    seed: Seed = 1,
    method: str = "multilevel",
    *,
    error: float | None = None,
    law: LawLike = "exponential",
    penalty: float | None = None,
    engine: str = "auto",
    threads: int = 1,
) -> Estimate:
    """Estimate E_z(N), the optimal cost averaged over graphs and weights.

    The cost of one instance is the least total weight of a matching, over its number of pairs.
    Where no matching covers every vertex, that is the cheapest of the largest ones, and a graph
    with no edge costs 0. With a penalty, the cost is the total, penalties included, over N/2.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp", "gap"}
        Matching, assignment, fractional matching, or loopy fractional matching. "gap" is the
        matching less the fractional cost of the same instance. Where the degrees are random, "fmp"
        and "gap" need a penalty.
    z : int, str, dict or graph
        A whole number, 2 or more, gives regular graphs of that degree. They are complete at z =
        n − 1, or at z = n/2 in an assignment. "gnp(3)", "gnm(3)" and "degrees(1: 0.25, 3: 0.75)"
        give the other ensembles of `random_graph`, and z then stands for the mean degree. Or give
        one graph, in any form that `solve` takes; its own weights and self-loops are ignored.
    n
        Leave it out with a graph of your own.
    samples : int, optional
        The number of instances to solve exactly: 10,000 unless `error` is given.
    method : {"multilevel", "paper", "plain"}
        All are unbiased. "plain" averages the costs. "paper" first subtracts the cheapest weight at
        each vertex, whose mean is known. "multilevel" subtracts a cheap cavity estimate of each
        cost and samples that far more often; it is by far the most precise for its time.
    error : float, optional
        The standard error to reach, in place of `samples`. It is met within 20%, unless the
        shortest possible run is more precise already.
    penalty
        In "lmp" a vertex pays the lesser of this and its own weight.
    engine : {"auto", "lemon"}
        The exact solver, as in `solve`. The result does not depend on it.

    Returns
    -------
    Estimate
        E_z(N), with its standard error.

    Raises
    ------
    ValueError
        If there is no such graph, if a graph may have no solution, if both `samples` and `error`
        are given, or if the error would take more than a year of CPU time.

    Examples
    --------
    >>> cost = average_cost("ap", 3, 6, samples=2000)
    >>> abs(cost.value - (1 + 1 / 4 + 1 / 9) / 2) < 4 * cost.error < 0.01
    True
    >>> round(average_cost("mp", 3, 32, error=1e-3).error, 3)
    0.001
    >>> round(average_cost("mp", "gnp(3)", 200, samples=500, penalty=1).value, 2)
    0.85
    >>> path = [("a", "b"), ("b", "c")]  # the cheaper of two weights of mean 2/3
    >>> round(average_cost("mp", path).value, 2)
    0.33
    """
    if error is not None and samples is not None:
        raise ValueError("give samples or error, not both: error sets the number of samples")
    point = checked_point(get_problem(problem, or_gap=True, penalty=penalty), law, z, n)
    estimator = cost_estimator(point, method, engine, threads)
    if error is not None:
        return estimator.to_error(error, seed)
    return estimator.sample(10_000 if samples is None else samples, seed).estimate("cost")


@shows_progress
@_of_limit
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
@_of_limit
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
