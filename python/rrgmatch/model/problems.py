"""The four problems, as values."""

from dataclasses import dataclass

from rrgmatch.model.arguments import choice


@dataclass(frozen=True)
class Problem:
    """What sets one matching problem apart from the others."""

    name: str
    title: str
    bipartite: bool = False
    """The graph has two sides, hence no odd cycle."""
    fractional: bool = False
    """An odd cycle may be half occupied."""
    loopy: bool = False
    """A vertex may be matched to itself."""


PROBLEMS = {
    problem.name: problem
    for problem in (
        Problem("mp", "matching"),
        Problem("ap", "assignment", bipartite=True),
        Problem("fmp", "fractional", fractional=True),
        Problem("lmp", "loopy", fractional=True, loopy=True),
    )
}

GAP = "gap"
"""The observable "matching minus fractional cost on the same instance"."""

ANOMALOUS = ("mp", GAP)
"""The observables that must break odd cycles: they need an even N, and have half-integer powers."""


def get_problem(problem: str | Problem) -> Problem:
    """Return the problem of that name, in any case."""
    if isinstance(problem, Problem):
        return problem
    return PROBLEMS[choice("problem", problem, PROBLEMS)]
