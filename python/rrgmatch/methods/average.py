"""The average cost at finite N, by simulation."""

from typing import Any

from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.parameters import documented
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import Seed
from rrgmatch.progress import shows_progress
from rrgmatch.sampling.cost import cost_estimator
from rrgmatch.sampling.task import checked_point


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
