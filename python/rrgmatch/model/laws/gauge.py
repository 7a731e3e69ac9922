"""How a common shift of all weights is taken out of a problem."""

from typing import NamedTuple


class Gauge(NamedTuple):
    """A change of the weights that keeps the optimum: `vertex` comes off for each vertex covered.

    An edge so loses 2 `vertex` and a self-loop `vertex`. Every field falls by `vertex`, and the
    cost by twice that. `edge` and `loop` are what is left of the shift on each kind of weight.
    """

    vertex: float
    edge: float
    loop: float

    @classmethod
    def removing(cls, shift: float, loopy: bool) -> "Gauge":
        """Take out a `shift` that edges and self-loops share, as far as it can be done.

        With self-loops, one kind of weight is left with no shift, and the other is raised.

        Examples
        --------
        >>> Gauge.removing(6.0, loopy=True), Gauge.removing(-6.0, loopy=True)
        (Gauge(vertex=3.0, edge=0.0, loop=3.0), Gauge(vertex=-6.0, edge=6.0, loop=0.0))
        """
        if not loopy:
            return cls(shift / 2, 0.0, 0.0)
        return cls(shift / 2, 0.0, shift / 2) if shift >= 0 else cls(shift, -shift, 0.0)
