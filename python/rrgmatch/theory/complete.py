"""The complete graph: the degree z is N − 1, or N/2 in an assignment."""

import math

from rrgmatch.model.arguments import whole_number
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.progress import shows_progress
from rrgmatch.theory.cycles import cycle_sum
from rrgmatch.theory.large_z import large_z_expansion
from rrgmatch.theory.ties import upsilon


def complete_graph_cost(problem: str | Problem, n: int) -> Estimate:
    """Return the exact average cost on the complete graph, with exponential weights.

    Parameters
    ----------
    problem : {"ap", "lmp"}
        Assignment, at z = n/2 (Parisi's formula), or loopy fractional matching, at z = n − 1
        (Wästlund's).
    n : int
        N, the number of vertices, on both sides together in an assignment.

    Returns
    -------
    Estimate
        The cost, with a bound on its numerical error.

    Examples
    --------
    >>> round(complete_graph_cost("ap", 4).value, 12)
    0.625
    """
    problem = get_problem(problem)
    n = whole_number("n", n, 2)
    if problem.penalty is not None:
        raise ValueError("a finite-N formula exists only with no penalty")
    if problem.loopy:  # Σ (−1)^(k−1)/k² is the sum over all k less twice that over even k
        value = (1 - 1 / n) * (_inverse_squares(n) - _inverse_squares(n // 2) / 2)
    elif not problem.bipartite:
        raise ValueError(f"a finite-N formula exists for ap and lmp only, not for {problem.name}")
    elif n % 2:
        raise ValueError(f"n must be even in the assignment problem, not {n}")
    else:
        value = _inverse_squares(n // 2) / 2
    return Estimate(value, 1e-15)


@shows_progress
def complete_graph_correction(
    problem: str | Problem, law: LawLike = "exponential", *, penalty: float | None = None
) -> Estimate:
    """Return the predicted coefficient of 1/N at z = N − 1, or at z = N/2 in an assignment.

    It is the 1/z term of the cavity cost plus the cycle sum at infinite z. The assignment problem
    has in addition the constant `upsilon`, which is the −1 of Parisi's formula if the weights
    have density 2/z at 0.

    Parameters
    ----------
    problem : {"mp", "ap", "fmp", "lmp"}
        Matching, assignment, fractional matching, or loopy fractional matching.
    law : str, Law or frozen scipy.stats distribution
        A weight is z/2 times this variable. It must start at 0, with a smooth density that is not
        0.
    penalty : float, optional
        What a vertex pays to stay unmatched, in the units of the weights.

    Returns
    -------
    Estimate
        The coefficient, with a bound on its numerical error.

    Examples
    --------
    >>> round(complete_graph_correction("mp").value, 6)
    0.310695
    """
    problem = get_problem(problem, penalty=penalty)
    sparse = large_z_expansion("cost", problem, law)[1]
    if problem.bipartite:  # 1/z is 2/N
        return 2 * sparse + upsilon(problem, math.inf, law)
    return sparse + cycle_sum(problem, math.inf, law)


def _inverse_squares(count: int) -> float:
    """Return the sum of 1/k² for k up to `count`."""
    from scipy.special import polygamma

    return math.pi**2 / 6 - float(polygamma(1, count + 1.0))
