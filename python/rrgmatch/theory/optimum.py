"""What a single optimum looks like as N → ∞: the variance of its cost, and its chosen edges.

A vertex takes the edge that makes the least offer w − h. An edge counts with its occupation, and a
self-loop is not an edge. The formulas are those of regular graphs with no penalty.
"""

import math
from functools import cache, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from rrgmatch.model.arguments import whole_number
from rrgmatch.model.ensembles import EnsembleLike, get_ensemble
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import LawLike, get_law
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.theory.fields import Fields, solve_fields
from rrgmatch.theory.grid import Grid, closed_rule
from rrgmatch.theory.lattice import Array, Lattice, posed
from rrgmatch.theory.public import REGULAR, public, without_nan
from rrgmatch.theory.resolution import FINE, MOST_PANELS, SAFETY, converged

ORDER = 10
"""Gauss nodes in a panel of the grid of weights."""
TOLERANCE = 1e-9
"""The error allowed in one such panel, as a probability."""
MOST_HALVINGS = 40
CELLS = (4, 8, 16)
"""The ranks use a midpoint rule with this many cells in a panel, and extrapolate in the number."""
ENTRIES = """
problem
    The first three share one value.
w : array_like
    Weights.
penalty : None
    A penalty for unmatched vertices is refused.
"""


@public(REGULAR, ENTRIES)
def scaled_cost_variance(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Estimate:
    """Return the limit of N times the variance of the optimal cost, over graphs and weights.

    It is 4 [Var(the best offer to a vertex) − (z/2) Var((h + h′ − w)⁺)], by a heuristic argument.
    The weights need a finite variance.

    Examples
    --------
    >>> round(scaled_cost_variance("mp", 3).value, 6)
    0.932829
    """
    lattice = _regular_lattice("the cost's variance", problem, z, law, penalty)
    tail_index = math.inf if lattice.dense else get_law(law).tail_index
    if tail_index <= 2.001:
        raise ValueError(
            f"the cost's variance is not predicted for the {lattice.name} law, whose own variance "
            "is infinite: a rare graph that needs one dear edge may make the cost's infinite too"
        )
    fields = solve_fields(lattice, FINE)
    grid = fields.grid
    # An error in a tail counts in proportion to the field. Beyond the grid, each octave adds
    # 2^(2 − tail_index) times as much as the one before, at most.
    inside = SAFETY * fields.errors @ (1 + abs(grid.points(np.ones(1))).ravel() + grid.widths)
    last = abs(_second_moments(fields)).reshape(-1, grid.order)[[0, -1]].sum()
    floor = 8 * float(inside + last / (1 - 2 ** (2 - tail_index))) + 1e-11
    variance = converged(lambda resolution: _variance(solve_fields(lattice, resolution)), 0.0)
    return lattice.scaled(Estimate(variance.value, variance.error + floor), power=2)


@public(REGULAR, ENTRIES)
def rank_probability(
    problem: str | Problem,
    z: EnsembleLike,
    k: int,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Estimate:
    """Return the chance that a vertex takes the k-th cheapest of its z edges, as N → ∞.

    The chances sum to 1, or in the loopy problem to 1 less `self_loop_probability`.

    Parameters
    ----------
    k : int
        The rank: 1 for the cheapest edge. Above z the chance is 0.

    Examples
    --------
    >>> [round(rank_probability("mp", 3, k).value, 3) for k in (1, 2, 3)]
    [0.549, 0.322, 0.129]
    """
    lattice = _regular_lattice("the chance of a rank", problem, z, law, penalty)
    k = whole_number("k", k, 1, 10**6)
    if k > lattice.z:
        return Estimate(0.0, 0.0)
    sums = np.array([_rank_sum(lattice, k, cells) for cells in CELLS])
    rough, value = sums[1:] + np.diff(sums) / 3  # a midpoint rule's error falls as cells^(−2)
    return Estimate(max(value, 0.0), abs(value - rough) + 1e-7)


@public(REGULAR, ENTRIES)
def chosen_weight_density(
    problem: str | Problem,
    z: EnsembleLike,
    w: ArrayLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Array:
    """Return the density of the weight of the edge that a vertex takes, z ρ(w) P(h + h′ > w).

    This is its limit as N → ∞. It integrates to 1, or in the loopy problem to 1 less
    `self_loop_probability`.

    Returns
    -------
    ndarray
        The density, in the shape of `w`, to 1e-7 of a typical value.

    Examples
    --------
    >>> chosen_weight_density("mp", float("inf"), [-1, 0, 100]).round(7).tolist()
    [0.0, 1.0, 0.0]
    """
    lattice = _regular_lattice("the law of the chosen weights", problem, z, law, penalty)
    grid, taken = _taken(lattice)
    weight = _own_weight(lattice, w)
    inside = np.clip(weight, grid.edges[0], grid.edges[-1])
    density = lattice.law.density(lattice.origin + lattice.step * (inside - lattice.gauge.edge))
    chance = np.clip(grid.interpolate(taken, inside), 0, 1)
    density = np.where((weight == inside) & (chance > 0), density, 0.0)
    return np.asarray(lattice.z * lattice.step / lattice.unit * density * chance)


@public(REGULAR, ENTRIES)
def chosen_weight_distribution(
    problem: str | Problem,
    z: EnsembleLike,
    w: ArrayLike,
    law: LawLike = "exponential",
    *,
    penalty: float | None = None,
) -> Array:
    """Return the chance that a vertex takes an edge of weight `w` or less, as N → ∞.

    It is the integral of `chosen_weight_density`, so its differences predict a histogram.

    Returns
    -------
    ndarray
        The chances, in the shape of `w`, to an absolute 1e-7.

    Examples
    --------
    >>> chosen_weight_distribution("lmp", 3, [0, float("inf")]).round(6).tolist()
    [0.0, 0.832052]
    """
    lattice = _regular_lattice("the law of the chosen weights", problem, z, law, penalty)
    grid, taken = _taken(lattice)
    weight = np.clip(_own_weight(lattice, w), grid.edges[0], grid.edges[-1])
    # By parts, since the density may jump or diverge.
    slope = grid.interpolate(taken, grid.nodes, derivative=1)
    rest = grid.integral(lattice.edge_distribution(grid.nodes) * slope, weight)
    return np.clip(lattice.edge_distribution(weight) * grid.interpolate(taken, weight) - rest, 0, 1)


def _regular_lattice(
    what: str, problem: str | Problem, z: EnsembleLike, law: LawLike, penalty: float | None
) -> Lattice:
    """Return the lattice, or say why the formula for `what` does not apply."""
    problem, ensemble = get_problem(problem, penalty=penalty), get_ensemble(z)
    if not ensemble.regular:
        raise ValueError(f"{what} is predicted for regular graphs only, not for {ensemble.name}")
    if problem.penalty is not None:
        raise ValueError(f"{what} is not predicted with a penalty for unmatched vertices")
    return posed(problem, ensemble, law)[1]


def _own_weight(lattice: Lattice, w: ArrayLike) -> Array:
    """Return an edge's weight in the lattice's units."""
    return without_nan("w", w) / lattice.unit - 2 * lattice.gauge.vertex


def _second_moments(fields: Fields) -> Array:
    """Return what each node adds to E[best offer²] − (z/2) E[((h + h′ − w)⁺)²]."""
    grid, x = fields.grid, fields.grid.nodes
    vertex = 2 * x * fields.lattice.tail_less_step(x, fields.g, 0)
    return grid.weights * (vertex - fields.tail(x) * grid.integral(fields.g, x))


def _variance(fields: Fields) -> float:
    weights, x = fields.grid.weights, fields.grid.nodes
    vertex = weights @ fields.lattice.tail_less_step(x, fields.g, 0)
    edges = weights @ (fields.tail(x) * fields.g)
    return 4 * float(_second_moments(fields).sum() - vertex**2 + edges**2 / 2 / fields.lattice.z)


@lru_cache(maxsize=64)
def _taken(lattice: Lattice) -> tuple[Grid, Array]:
    """Return a grid of weights, and on it P(h + h′ > w): the chance that such an edge is taken."""
    fields = solve_fields(lattice, FINE)
    ends = fields.grid.edges

    @cache
    def chance(w: float) -> float:
        both = Grid(np.union1d(ends, w - ends), ORDER)  # each factor is smooth on these panels
        falling = both.slope_weights(fields.tail(both.nodes), fields.tail(both.edges))
        return -float(falling @ fields.tail(w - both.nodes))

    grid, (t, to_series) = Grid(2 * ends, ORDER), closed_rule(ORDER + 2)
    for _ in range(MOST_HALVINGS):
        taken, w = np.array([chance(w) for w in grid.nodes]), grid.points(t * (1 - 1e-12))
        lighter = lattice.edge_distribution(w)
        integrand = lighter * grid.interpolate(taken, w, derivative=1) * grid.widths[:, None]
        highest = grid.series(taken)[-2:].T * (1 + lighter[:, -1:])
        rough = (abs(highest) + abs(integrand @ to_series[-2:].T)).max(axis=1) > TOLERANCE
        if not rough.any():
            return grid, taken
        if rough.sum() > MOST_PANELS:
            break
        grid = grid.halved(rough)
    raise ValueError(f"the grid did not converge: the {lattice.name} law is too rough or too wide")


def _rank_sum(lattice: Lattice, k: int, cells: int) -> float:
    """Sum over the edges that have k − 1 cheaper ones beside them, and make the least offer."""
    z = lattice.z
    edges, log_cheaper, log_dearer = _rivals(lattice, cells)
    orderings = np.log((z - np.arange(1, k)) / z / np.arange(1, k)).sum()
    return float((edges * np.exp(orderings + (k - 1) * log_cheaper + (z - k) * log_dearer)).sum())


@lru_cache(maxsize=len(CELLS))
def _rivals(lattice: Lattice, cells: int) -> tuple[Array, Array, Array]:
    """Tabulate an edge against another at its vertex, over cells of its weight w and its offer x.

    Returns the mean number of a vertex's edges that are in the cell and beat its self-loop,
    ln z P(the other is cheaper yet offers more), and ln P(it is dearer and offers more).
    """
    fields, cuts = solve_fields(lattice, FINE), np.arange(cells) / cells
    w, x = (np.append(g.points(cuts), g.edges[-1]) for g in (_taken(lattice)[0], fields.grid))
    lighter = lattice.edge_distribution(w)[:, None]
    both = np.cumsum(np.diff(lighter, axis=0) * fields.tail(_middles(w)[:, None] - x), axis=0)
    both = np.pad(both, ((1, 0), (0, 0)))  # z P(weight < w and offer < x), at the cells' corners
    edges = np.diff(np.diff(both, axis=0), axis=1) * (1 - lattice.loop_distribution(_middles(x)))
    cheaper = np.maximum(_middles(_middles(lighter - both).T).T, 1e-300)
    not_dearer = np.clip((cheaper + _middles(both[-1])) / lattice.z, 0, 1 - 1e-16)
    return edges, np.log(cheaper), np.log1p(-not_dearer)


def _middles(ends: Array) -> Array:
    return (ends[1:] + ends[:-1]) / 2
