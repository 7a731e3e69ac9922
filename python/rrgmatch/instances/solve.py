"""Exact solution of single instances and of batches."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch import _core
from rrgmatch.instances.instance import make_instance
from rrgmatch.model.arguments import choice, thread_count
from rrgmatch.model.problems import Problem, get_problem

ENGINES = ("auto", "lemon")


@dataclass(frozen=True, eq=False)
class Matching:
    """An optimal solution."""

    total: float
    """Σ m_e w_e + Σ m_v w_v."""
    size: float
    """|M| = Σ m_e + ½ Σ m_v; an int whenever it is whole."""
    occupation: NDArray[np.float64]
    """m_e for each edge, in the order given: 0, ½ or 1."""
    vertex_occupation: NDArray[np.float64]
    """m_v for each vertex: 1 if it is matched to itself, else 0."""

    @property
    def cost(self) -> float:
        """The paper's cost, total/|M|; NaN if nothing is matched."""
        return self.total / self.size if self.size else math.nan


def solve(
    edges: ArrayLike,
    weights: ArrayLike | None = None,
    problem: str | Problem = "mp",
    n: int | None = None,
    vertex_weights: ArrayLike | None = None,
    *,
    engine: str = "auto",
    maximize: bool = False,
) -> Matching:
    """Solve one instance exactly.

    Parameters
    ----------
    edges : array of shape (m, 2)
        Vertex indices from 0. Parallel edges are allowed. A row (v, v) is a vertex weight of the
        loopy problem.
    weights : array of shape (m,)
        Finite, of either sign.
    problem : {"mp", "ap", "fmp", "lmp"}
        Without a perfect matching, "mp" and "ap" give the cheapest of maximum cardinality.
    n : int, optional
        The number of vertices; by default the least that holds every index.
    vertex_weights : array of shape (n,), optional
        The price of matching a vertex to itself, for "lmp".
    engine : {"auto", "lemon"}
        "auto" runs a fast search, checks its dual certificate, and calls LEMON if that fails.
    maximize : bool
        Find the heaviest solution, still among those of maximum cardinality.

    Raises
    ------
    ValueError
        On malformed input, an infeasible fractional problem or a non-bipartite assignment.

    Examples
    --------
    >>> best = solve([[0, 1], [1, 2], [2, 3], [3, 0]], [1.0, 5.0, 2.0, 5.0])
    >>> best.total, best.size, best.cost, best.occupation.tolist()
    (3.0, 2, 1.5, [1.0, 0.0, 1.0, 0.0])
    """
    kind, engine = get_problem(problem), choice("engine", engine, ENGINES)
    instance = make_instance(kind, edges, weights, n, vertex_weights, batch=False)
    sign = -1.0 if maximize else 1.0
    total, cover = _core.solve(
        kind.name, instance.n, instance.edges, sign * instance.weights, engine
    )
    _check_overflow(total)

    cover = cover[cover >= 0]
    is_loop = instance.edges[:, 0] == instance.edges[:, 1]
    occupation = np.bincount(cover, minlength=len(is_loop)) * np.where(is_loop, 1.0, 0.5)
    vertex_occupation = np.zeros(instance.given_vertices)
    vertex_occupation[instance.edges[is_loop & (occupation > 0), 0]] = 1
    size = len(cover) / 2 if len(cover) % 2 else len(cover) // 2
    return Matching(sign * total + 0.0, size, occupation[: instance.given_edges], vertex_occupation)


def solve_batch(
    edges: ArrayLike,
    weights: ArrayLike,
    problem: str | Problem = "mp",
    vertex_weights: ArrayLike | None = None,
    *,
    n: int | None = None,
    engine: str = "auto",
    threads: int = 1,
) -> NDArray[np.float64]:
    """Return the optimal total of each of k weight draws on one graph.

    This is several times faster than k calls of `solve`, since min-sum sweeps over 32 draws at a
    time start each search close to its optimum.

    Parameters
    ----------
    edges, problem, n, engine
        As for `solve`.
    weights : array of shape (k, m)
    vertex_weights : array of shape (k, n) or (n,), optional
    threads : int
        The totals do not depend on it.

    Examples
    --------
    >>> solve_batch([[0, 1], [1, 2], [2, 3], [3, 0]], [[1, 5, 2, 5], [9, 2, 9, 2]]).tolist()
    [3.0, 4.0]
    """
    kind, engine = get_problem(problem), choice("engine", engine, ENGINES)
    instance = make_instance(kind, edges, weights, n, vertex_weights, batch=True)
    totals, _ = _core.solve_batch(
        kind.name, instance.n, instance.edges, instance.weights, engine, thread_count(threads)
    )
    _check_overflow(totals)
    return totals


def _check_overflow(totals: ArrayLike) -> None:
    if not np.isfinite(totals).all():
        raise ValueError("the optimal total overflows double precision: scale the weights down")
