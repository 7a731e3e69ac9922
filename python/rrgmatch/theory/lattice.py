"""The Bethe lattice: the infinite tree with its degrees, weights and penalty.

G(u) = Σ p_d u^d generates the degrees. A vertex reached along k of its edges has its other edges
counted by the k-th derivative of G. The cavity equation needs that at u = 1 − g/z, where g/z may be
far below the rounding of 1.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rrgmatch.model.ensembles import Ensemble, EnsembleLike, get_ensemble
from rrgmatch.model.estimate import Estimate
from rrgmatch.model.laws import Law, LawLike, get_law
from rrgmatch.model.laws.gauge import Gauge
from rrgmatch.model.laws.law import EXPONENTIAL
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.theory.grid import Array as Array
from rrgmatch.theory.grid import Grid

DENSE = 1e30
"""Stands for infinite z. Every formula is scaled to stay accurate there, and 1/z rounds away."""
TABLE = Grid(np.arange(-52, 4.5, 0.5), order=14)
"""The values of ln(−ln u) at which G is tabulated, since a law may have thousands of degrees."""


@dataclass(frozen=True)
class Lattice:
    """All that determines the cavity fields, in units that make them of order one.

    Write the variable of `law` as origin + step × v. In the lattice's units an edge then weighs
    v + gauge.edge, and a self-loop v + gauge.loop. A field x in these units is
    (x + gauge.vertex) × unit in the user's. The methods take g(x) = z P(w − h < x).
    """

    ensemble: Ensemble
    z: float
    """The mean degree, or `DENSE`."""
    loopy: bool
    penalty: float
    """No field is above it. It is never negative in these units, and infinite if there is none."""
    law: Law
    origin: float
    step: float
    unit: float
    gauge: Gauge
    name: str

    @property
    def pinned(self) -> bool:
        """Whether a vertex may stay alone. If not, fields can rise and fall by turns at no cost."""
        return self.loopy or self.penalty < math.inf

    @property
    def edge_range(self) -> Array:
        """The least and the greatest weight of an edge, possibly infinite."""
        return np.array([self.own_weight(self.law.lower), self.own_weight(self.law.upper)])

    @property
    def dense(self) -> bool:
        """Whether z is infinite."""
        return self.z == DENSE

    def edge_distribution(self, x: Array) -> Array:
        """Return z P(an edge weighs x or less)."""
        return self.z * self.law.distribution(self.origin + self.step * (x - self.gauge.edge))

    def loop_distribution(self, x: Array) -> Array:
        """Return the probability that a vertex has a self-loop of weight x or less."""
        return self.law.distribution(self._loop(x)) if self.loopy else np.zeros_like(x)

    def loop_density(self, x: Array) -> Array:
        """Return the slope of `loop_distribution`."""
        return self.step * self.law.density(self._loop(x)) if self.loopy else np.zeros_like(x)

    def orderings(self, removed: int) -> float:
        """Return G^(k)(1)/z^k: the mean number of ways to pick k edges of a vertex, over z^k."""
        if self.ensemble.regular:
            return math.prod(1 - k / self.z for k in range(removed))
        if self.ensemble.edge_noise is not None:
            return 1.0
        return float(self.ensemble.generating(1.0, removed)) / self.z**removed

    def log_tail(self, g: Array, removed: int) -> Array:
        """Return ln[G^(k)(u)/G^(k)(1)]: the log of the chance that no other offer is below x."""
        shortfall = np.clip(g / self.z, 0, 1 - 1e-16)
        if self.ensemble.regular:
            return max(self.z - removed, 0) * np.log1p(-shortfall)
        if self.ensemble.edge_noise is not None:  # independent edges, so G(u) = exp(z (u − 1))
            return -self.z * shortfall
        rate = np.maximum(-np.log1p(-shortfall), 1e-300)
        lost = rate * TABLE.interpolate(_table(self.ensemble, removed), np.log(rate))
        return np.log1p(-np.clip(lost, 0, 1 - 1e-16))

    def tail(self, x: Array, g: Array, removed: int) -> Array:
        """Return P(h > x) below the penalty, at a vertex that has lost `removed` of its edges."""
        return np.exp(self.log_tail(g, removed)) * (1 - self.loop_distribution(x))

    def tail_less_step(self, x: Array, g: Array, removed: int) -> Array:
        """Return `tail` − θ(−x), which keeps its relative accuracy far out on both sides."""
        log, loop = self.log_tail(g, removed), self.loop_distribution(x)
        return np.where(x < 0, np.expm1(log) * (1 - loop) - loop, np.exp(log) * (1 - loop))

    def own_weight(self, value: float) -> float:
        """Return the weight of an edge whose variable, that of `law`, has this value."""
        return (value - self.origin) / self.step + self.gauge.edge

    def own_field(self, x: Array) -> Array:
        """Return a field of the user's in the lattice's units."""
        return x / self.unit - self.gauge.vertex

    def scaled(self, estimate: Estimate, power: int = 1) -> Estimate:
        """Return, in the user's units, a quantity with the dimension of weight^power."""
        try:
            factor = self.unit**power
        except OverflowError:
            factor = math.inf
        if not 0 < factor < math.inf:
            raise ValueError(f"the result is beyond the range of floats for the {self.name} law")
        return Estimate(factor * estimate.value, factor * estimate.error)

    def _loop(self, x: Array) -> Array:
        return self.origin + self.step * (x - self.gauge.loop)


def posed(
    problem: str | Problem,
    z: EnsembleLike,
    law: LawLike,
    penalty: float | None = None,
    *,
    or_gap: bool = False,
) -> tuple[Problem, Lattice]:
    """Return the problem with its penalty, and its lattice. Refuse a case that has no theory."""
    problem = get_problem(problem, or_gap=or_gap, penalty=penalty)
    if problem.bipartite and not (get_ensemble(z).regular and problem.penalty is None):
        raise ValueError(
            "the assignment problem has a theory only on regular graphs with no penalty: otherwise "
            "the balance of its two sides matters, which is not derived; average_cost can sample it"
        )
    pinned = problem.loopy or problem.penalty is not None
    ensemble = get_ensemble(z, least=1 if pinned else 3)
    if not (pinned or ensemble.regular):
        raise ValueError(
            f"with no penalty there is no theory for {ensemble.label}: its graphs may have no "
            "perfect matching, and the cavity fields are then infinite. Give a penalty, take lmp, "
            "or sample it with average_cost"
        )
    loopy = problem.loopy and ensemble.z < DENSE  # at infinite z self-loops drop out
    return problem, _lattice(ensemble, get_law(law), loopy, problem.penalty)


@lru_cache(maxsize=256)
def _lattice(ensemble: Ensemble, law: Law, loopy: bool, penalty: float | None) -> Lattice:
    z = float(min(ensemble.z, DENSE))
    if law.has_atom:
        raise ValueError(
            f"the exact methods need a density, but the {law.name} law has an atom (one value "
            "with a finite probability); average_cost can sample it"
        )
    standard, loc, scale = law.standard
    if z == DENSE:  # only the density at 0 matters, so any law may stand in
        standard, loc, scale = EXPONENTIAL, 0.0, 1 / _density_at_zero(law)
    standard = standard.quick
    degree_at_edge = z if ensemble.regular else 1 + float(ensemble.generating(1.0, 2)) / z
    origin, step = _origin_and_step(standard, degree_at_edge)
    unit = z / 2 * scale * step
    gauge = Gauge.removing((loc / scale + origin) / step, loopy)
    own = math.inf if penalty is None else penalty / unit - gauge.vertex
    if penalty is not None and own < 1e-100:  # take the whole penalty off every vertex
        gauge, own = Gauge(penalty / unit, gauge.edge - 2 * own, gauge.loop - own), 0.0
    return Lattice(ensemble, z, loopy, own, standard, origin, step, unit, gauge, law.name)


def _origin_and_step(law: Law, z: float) -> tuple[float, float]:
    """Put the origin near the cheapest of z weights, and make the step about its spread.

    The density may jump where its support ends. If that is nearby, it is made to fall on an end of
    one of the grid's intervals.
    """
    low, middle, high = map(float, law.quantile(-np.expm1(np.log([0.9, 0.5, 0.1]) / z)))
    step = high - low
    if not 1e-9 * abs(middle) < step < math.inf:
        raise ValueError(
            f"at z = {z:g} the cheapest weights of the {law.name} law are too close together to "
            "tell apart in double precision"
        )
    width = law.upper - law.lower
    if math.isfinite(width):
        step = width * 2.0 ** round(math.log2(step / width))
    ends = [end for end in (law.lower, law.upper) if abs(end - middle) < 2 * step]
    return (ends[0] if ends else middle), step


def _density_at_zero(law: Law) -> float:
    """Return the density at 0, or refuse a law whose cost has no limit as z → ∞."""
    refusal = f"z = inf needs weights that start at 0 with a finite density, but {law.name}"
    if law.lower != 0:
        raise ValueError(f"{refusal} starts at {law.lower:g}, so the cost diverges")
    standard, _, scale = law.standard
    gap = max(1e-100, 4 * math.ulp(standard.lower))
    near, far = map(float, standard.density(standard.lower + gap * np.array([1, 16])))
    if 0 < near < math.inf and abs(far / near - 1) < 1e-9:
        return near / scale
    if near > far:
        raise ValueError(
            f"{refusal} has an infinite one, so the cost tends to 0 and J2 and J3 diverge"
        )
    raise ValueError(f"{refusal} has density 0 there, so the cost diverges")


@lru_cache(maxsize=64)
def _table(ensemble: Ensemble, removed: int) -> Array:
    """Return [1 − G^(k)(u)/G^(k)(1)]/(−ln u) at the nodes of `TABLE`."""
    series = np.polynomial.polynomial.polyder(ensemble.chances, removed)
    others = np.flatnonzero(series)
    shares = series[others] / series[others].sum()
    return np.array([shares @ -np.expm1(-others * rate) / rate for rate in np.exp(TABLE.nodes)])
