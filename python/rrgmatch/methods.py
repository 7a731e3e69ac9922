"""One call per physical quantity, with a choice of method."""

from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import Law
from rrgmatch.model.problems import Problem
from rrgmatch.sampling.cost import sample_cost


def average_cost(
    problem: str | Problem,
    z: int,
    n: int,
    samples: int = 10_000,
    seed: int = 1,
    method: str = "multilevel",
    *,
    law: str | Law = "exponential",
    engine: str = "auto",
    threads: int = 1,
) -> Estimate:
    """Estimate E_z(N), the optimal cost averaged over graphs and weights.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp", "gap"}
        "gap" is the matching less the fractional cost of the same instance.
    z, n : int
        The degree, and the number of all vertices.
    samples : int
        The number of exact solves.
    seed : int
        Equal arguments give the same result on every machine, for any `threads` or `engine`.
    method : {"multilevel", "paper", "plain"}
        All are unbiased. "paper" subtracts the cheapest edge at each vertex; "multilevel" adds
        many cheap min-sum draws, and is by far the most precise for its time.
    law : {"exponential", "uniform"}
    engine : {"auto", "lemon"}
    threads : int

    Examples
    --------
    >>> cost = average_cost("ap", 3, 6, samples=2000)
    >>> abs(cost.value - (1 + 1 / 4 + 1 / 9) / 2) < 4 * cost.error < 0.01
    True
    """
    tally = sample_cost(problem, z, n, samples, method, engine, seed=seed, law=law, threads=threads)
    return tally.estimate("cost")
