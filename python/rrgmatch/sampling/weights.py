"""The weights as the core draws them, and the way back to the user's units.

The core holds weights in 16 or 32 bits, and expects them to be of order one. So any law but the
built-in ones is shifted and scaled first. That changes no optimum.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from rrgmatch import _core
from rrgmatch.model.laws import Law
from rrgmatch.model.laws.gauge import Gauge
from rrgmatch.model.laws.law import built_in_minimum
from rrgmatch.model.laws.table import QuantileTable
from rrgmatch.model.point import Point
from rrgmatch.model.tally import Tally

LEAST_TAIL_INDEX = 2.01
WIDEST_SCALE = 1e140
"""A tally holds variances, which must stay within the range of floats."""
_NO_SHIFT = Gauge(0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Weights:
    """A law and a penalty, made ready for one mean degree.

    A field, a self-loop's weight or a penalty x in the core is `vertex` + `unit` x for the user,
    and an edge's weight or a cost is 2 `vertex` + `unit` x.
    """

    law: Law
    z: float
    loopy: bool
    core: _core.Law
    penalty: float
    """What an unmatched vertex pays, in the core; infinite if there is no penalty."""
    gauge: Gauge = _NO_SHIFT
    unit: float = 1.0
    bias: float = 0.0
    """The most that drawing from a table may shift a mean, in the core. It joins the error."""

    @property
    def vertex(self) -> float:
        """The shift that was taken off each vertex, in the user's units."""
        return self.unit * self.gauge.vertex

    def mean_cheapest(self, degree: int) -> float:
        """Return the mean, in the core, of the cheapest way to cover a vertex of that degree.

        That is one of its edges, its own weight or the penalty. With none of them it counts as 0.
        """
        return self._mean_minimum(degree, self.loopy, self.penalty)

    @cached_property
    def below_zero(self) -> tuple[float, float]:
        """The mean of min(w, 0) in the core, on an edge and on a self-loop.

        The sweeps cannot hold negative weights, so that part of a cost is averaged apart.
        """
        if self.law.built_in:
            return 0.0, 0.0
        edge = self._mean_minimum(1, False, 0.0)
        return edge, self._mean_minimum(0, self.loopy, min(self.penalty, 0.0))

    def _mean_minimum(self, edges: int, loop: bool, cap: float) -> float:
        """The mean of the least of so many edges' weights, a self-loop's if `loop`, and `cap`."""
        if not (edges or loop):
            return cap if cap < math.inf else 0.0
        if self.law.built_in:
            return self.z / 2 * built_in_minimum(self.law, edges + loop, cap / (self.z / 2))
        table = QuantileTable.of(self.law.standard[0], math.ceil(self.z))
        offsets = (self.gauge.edge, self.gauge.loop if loop else None)
        count, offset, other = (edges, *offsets) if edges else (1, self.gauge.loop, None)
        return table.mean_minimum(count, offset, other, cap)

    def restore(self, tally: Tally, name: str, shifted: bool = False) -> Tally:
        """Put one quantity in the user's units: a cost if `shifted`, else a difference of costs."""
        offset = 2 * self.vertex * shifted
        mean = offset + self.unit * tally.mean[name]
        variance = self.unit**2 * (tally.variance[name] + self.bias**2) + math.ulp(offset) ** 2
        return replace(
            tally, mean={**tally.mean, name: mean}, variance={**tally.variance, name: variance}
        )


def weights_at(point: Point) -> Weights:
    """Return the point's law and penalty as the core holds them."""
    return weights_for(point.law, point.z, point.problem.loopy, point.problem.penalty)


@lru_cache(maxsize=256)
def weights_for(law: Law, z: float, loopy: bool, penalty: float | None = None) -> Weights:
    """Prepare `law` for the core, or raise a ValueError if no sampler can use it."""
    if penalty is not None and not abs(penalty) < WIDEST_SCALE:
        raise ValueError(f"penalty {penalty:g} is too large to square")
    penalty = math.inf if penalty is None else penalty
    if law.built_in:
        return Weights(law, z, loopy, _core.Law(law.name), penalty)
    if law.tail_index < LEAST_TAIL_INDEX:
        raise ValueError(
            f"law {law.name} has infinite variance, as far as its tail can be sampled (P(|w| > x) "
            f"falls as x^-{law.tail_index:.2g}), so a sampler's error bar would mean nothing"
        )
    standard, loc, scale = law.standard
    table = QuantileTable.of(standard, math.ceil(z))
    unit = z / 2 * scale * table.unit
    gauge = Gauge.removing((loc / scale + table.origin) / table.unit, loopy)
    if not 1 / WIDEST_SCALE < unit < WIDEST_SCALE / (1 + abs(gauge.vertex)):
        raise ValueError(f"law {law.name} has weights too large or too small to square")
    core = _core.Law(*table.tails, gauge.edge, gauge.loop)
    return Weights(law, z, loopy, core, penalty / unit - gauge.vertex, gauge, unit, table.bias)
