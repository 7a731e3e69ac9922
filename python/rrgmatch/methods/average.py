"""The average cost at finite N, by simulation."""

from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.problems import Problem
from rrgmatch.model.streams import Seed
from rrgmatch.progress import shows_progress
from rrgmatch.sampling.cost import CostEstimator, sample_cost
from rrgmatch.sampling.cost_to_error import cost_to_error


@shows_progress
def average_cost(
    problem: str | Problem,
    z: int,
    n: int,
    samples: int | None = None,
    seed: Seed = 1,
    method: str = "multilevel",
    *,
    error: float | None = None,
    law: LawLike = "exponential",
    engine: str = "auto",
    threads: int = 1,
) -> Estimate:
    """Estimate E_z(N), the optimal cost averaged over graphs and weights.

    The cost of one instance is the least total weight of a matching, over its number of pairs.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp", "gap"}
        Matching, assignment, fractional matching, or loopy fractional matching. "gap" is the
        matching less the fractional cost of the same instance.
    z : int
        The degree, or number of edges at each vertex: 2 or more. The graph is complete at z = n −
        1, or at z = n/2 in an assignment.
    n : int
        N, the number of vertices, on both sides together in an assignment.
    samples : int, optional
        The number of instances to solve exactly: 10,000 unless `error` is given.
    seed : int, numpy Generator or None
        A whole number gives the same result every time, and None a new one.
    method : {"multilevel", "paper", "plain"}
        All are unbiased. "plain" averages the costs. "paper" first subtracts the cheapest weight at
        each vertex, whose mean is known. "multilevel" subtracts a cheap cavity estimate of each
        cost and samples that far more often; it is by far the most precise for its time.
    error : float, optional
        The standard error to reach, in place of `samples`. It is met within 20%, unless the
        shortest possible run is more precise already.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable: "exponential", "uniform", "gamma(2)", ...
    engine : {"auto", "lemon"}
        The exact solver, as in `solve`. The result does not depend on it.
    threads : int
        The threads to use. The result does not depend on them.

    Returns
    -------
    Estimate
        E_z(N), with its standard error.

    Raises
    ------
    ValueError
        If there is no such graph, if both `samples` and `error` are given, or if the error would
        take more than a year of CPU time.

    Examples
    --------
    >>> cost = average_cost("ap", 3, 6, samples=2000)
    >>> abs(cost.value - (1 + 1 / 4 + 1 / 9) / 2) < 4 * cost.error < 0.01
    True
    >>> round(average_cost("mp", 3, 32, error=1e-3).error, 3)
    0.001
    """
    if error is not None:
        if samples is not None:
            raise ValueError("give samples or error, not both: error sets the number of samples")
        return cost_to_error(
            CostEstimator(problem, z, n, method, engine, law, threads), error, seed
        )
    samples = 10_000 if samples is None else samples
    tally = sample_cost(problem, z, n, samples, method, engine, seed=seed, law=law, threads=threads)
    return tally.estimate("cost")
