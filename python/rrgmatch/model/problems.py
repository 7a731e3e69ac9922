"""The four problems, and the gap between two of them, as values."""

from dataclasses import dataclass, replace

from rrgmatch.model.arguments import choice, real_number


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
    difference: "tuple[Problem, Problem] | None" = None
    """The cost is that of the first problem less that of the second, on the same instance."""
    penalty: float | None = None
    """What a vertex pays to stay unmatched, in the units of the weights. None forbids that."""

    @property
    def frustrated(self) -> bool:
        """Whether odd cycles occur and cannot be half occupied."""
        return not (self.bipartite or self.fractional)

    @property
    def half_powers(self) -> bool:
        """Whether long odd cycles give the cost a term N^(−3/2). A penalty makes them too rare."""
        return self.frustrated and self.penalty is None

    def with_penalty(self, penalty: float | None) -> "Problem":
        """Return the same problem with another penalty, or with none."""
        if self.difference is None:
            return replace(self, penalty=penalty)
        first, second = (one.with_penalty(penalty) for one in self.difference)
        return replace(self, penalty=penalty, difference=(first, second))

    def complete_degree(self, n: int) -> int:
        """Return z on the complete graph of `n` vertices, or on the complete bipartite one."""
        return n // 2 if self.bipartite else n - 1


MATCHING = Problem("mp", "matching")
ASSIGNMENT = Problem("ap", "assignment", bipartite=True)
FRACTIONAL = Problem("fmp", "fractional", fractional=True)
LOOPY = Problem("lmp", "loopy", fractional=True, loopy=True)
GAP = Problem("gap", "gap", difference=(MATCHING, FRACTIONAL))

PROBLEMS = {problem.name: problem for problem in (MATCHING, ASSIGNMENT, FRACTIONAL, LOOPY)}
PROBLEMS_AND_GAP = PROBLEMS | {GAP.name: GAP}


def get_problem(
    problem: str | Problem, *, or_gap: bool = False, penalty: float | None = None
) -> Problem:
    """Return the problem of that name, in any case. The gap counts as one only if `or_gap`.

    A `Problem` keeps its own penalty unless another is given.
    """
    known = PROBLEMS_AND_GAP if or_gap else PROBLEMS
    if isinstance(problem, Problem):
        penalty = problem.penalty if penalty is None else penalty
        problem = problem.name
    plain = known[choice("problem", problem, known)]
    return plain if penalty is None else plain.with_penalty(real_number("penalty", penalty))
