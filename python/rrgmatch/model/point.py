"""Where a number belongs: a problem, a weight law, an ensemble, a size and a cycle's length."""

import math
from dataclasses import dataclass, replace
from typing import Any

from rrgmatch.model.arguments import shortest
from rrgmatch.model.ensembles import INFINITE_DEGREE, Ensemble, EnsembleLike, get_ensemble
from rrgmatch.model.laws import Law, LawLike, get_law
from rrgmatch.model.problems import PROBLEMS_AND_GAP, Problem, get_problem


@dataclass(frozen=True)
class Point:
    """The parameters of one number, from the config to the figures.

    Examples
    --------
    >>> Point.of("mp", "uniform", z=3, n=64).name, Point.of("mp", "norm", "gnp(3)", penalty=1).name
    ('mp-uniform-z3-n64', 'mp-norm-gnp(3)-penalty1')
    """

    problem: Problem
    law: Law
    ensemble: Ensemble = INFINITE_DEGREE
    n: int = 0
    """The number of vertices, or of fields in a population; 0 stands for the limit N → ∞."""
    length: int = 0
    """The length of a cycle; 0 if the number is not about cycles of one length."""
    argument: float = 0.0
    """The centre of its bin, for a number from any other histogram, such as that of the ranks."""

    @classmethod
    def of(
        cls,
        problem: str | Problem,
        law: LawLike,
        z: EnsembleLike = math.inf,
        n: float = 0,
        length: float = 0,
        penalty: float | None = None,
    ) -> "Point":
        """Build a point from names and numbers, as a call, a table or a path holds them."""
        problem = get_problem(problem, or_gap=True, penalty=penalty)
        return cls(problem, get_law(law), get_ensemble(z), int(n), int(length))

    def at(self, **changes: Any) -> "Point":
        """Return a point with some fields changed.

        A `z` names an ensemble, as in a call. Another `problem` takes over this one's penalty.
        """
        if "z" in changes:
            changes["ensemble"] = get_ensemble(changes.pop("z"))
        if "problem" in changes:
            changes["problem"] = changes["problem"].with_penalty(self.problem.penalty)
        if "length" in changes:
            changes["length"] = int(changes["length"])
        return replace(self, **changes)

    @property
    def z(self) -> float:
        """The mean degree."""
        return self.ensemble.z

    @property
    def classic(self) -> bool:
        """Whether this is the paper's setting: regular graphs and no penalty."""
        return self.ensemble.regular and self.problem.penalty is None

    @property
    def name(self) -> str:
        """The point as part of a file name."""
        penalty = self.problem.penalty
        words = [self.problem.name, self.law.name, self.ensemble.name]
        words += [] if penalty is None else [f"penalty{shortest(penalty)}"]
        words += [f"{key}{size}" for key, size in (("n", self.n), ("length", self.length)) if size]
        return "-".join(words)

    def columns(self) -> dict[str, Any]:
        """Return the point as a row of a table."""
        names = {"problem": self.problem.name, "law": self.law.name}
        numbers = {"z": self.z, "n": self.n, "length": self.length, "argument": self.argument}
        return names | numbers | {"ensemble": self.ensemble.name, "penalty": self.problem.penalty}

    @property
    def setting(self) -> str:
        """The graphs and any penalty, as a message names them."""
        penalty = self.problem.penalty
        return f"z = {self.ensemble.label}" + ("" if penalty is None else f", penalty {penalty:g}")

    def require_theory(self) -> None:
        """Raise a ValueError that says why the cavity method does not cover this point, if so."""
        problem = self.problem
        if problem.bipartite and not self.classic:
            raise ValueError(
                "problem ap has a theory only on regular graphs with no penalty; none is derived "
                "for other bipartite cases, which can only be simulated"
            )
        if not (self.ensemble.regular or problem.loopy or problem.penalty is not None):
            raise ValueError(
                f"problem {problem.name} on {self.ensemble.name} needs a penalty: such graphs need "
                "not have a perfect matching, so the cavity fields can be infinite without one"
            )

    def __lt__(self, other: "Point") -> bool:
        return self._order() < other._order()

    def _order(self) -> tuple[str, bool, float, str, float, int, int, float, int]:
        ensemble, penalty = self.ensemble, self.problem.penalty
        graphs = (not ensemble.regular, ensemble.z, ensemble.name)
        rank = list(PROBLEMS_AND_GAP).index(self.problem.name)
        problem = (-math.inf if penalty is None else penalty, rank)
        return self.law.name, *graphs, *problem, self.length, self.argument, self.n
