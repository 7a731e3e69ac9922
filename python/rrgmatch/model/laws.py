"""Laws of the link weights, in units of z/2.

In these units every law has density 1 at the origin, so all of them lead to the same
cost at infinite z. ``cpp/model/law.hpp`` draws from the same laws.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch.model.arguments import choice

Formula = Callable[[NDArray[np.float64]], NDArray[np.float64]]


@dataclass(frozen=True)
class Law:
    """A law of weights on ``[0, upper]``, smooth inside that interval.

    Parameters
    ----------
    name
        What the configuration calls it.
    upper
        End of the support, possibly infinite.
    cdf, pdf
        Formulas for the distribution function and the density on the support. They must
        continue smoothly past its ends, and ``cdf`` must keep its relative accuracy near 0.
    """

    name: str
    upper: float
    cdf: Formula = field(repr=False)
    pdf: Formula = field(repr=False)

    def distribution(self, x: ArrayLike) -> NDArray[np.float64]:
        """Return the probability that a weight is at most `x`."""
        return self.cdf(np.clip(np.asarray(x, dtype=float), 0.0, self.upper))

    def survival(self, x: ArrayLike) -> NDArray[np.float64]:
        """Return the probability that a weight exceeds `x`."""
        return 1.0 - self.distribution(x)

    def density(self, x: ArrayLike) -> NDArray[np.float64]:
        """Return the probability density at `x`, which is 0 outside the support."""
        x = np.asarray(x, dtype=float)
        inside = np.clip(x, 0.0, self.upper)
        return np.where(x == inside, self.pdf(inside), 0.0)

    def mean_minimum(self, count: int) -> float:
        """Return the mean of the least of `count` weights.

        Examples
        --------
        >>> round(get_law("uniform").mean_minimum(3), 12)
        0.25
        """
        edges = np.minimum(np.append(0.0, 2.0 ** np.arange(40) / count), self.upper)
        nodes, weights = np.polynomial.legendre.leggauss(24)
        half = np.diff(edges)[:, None] / 2
        x = edges[:-1, None] + half * (1 + nodes)
        return float(np.sum(half * weights * self.survival(x) ** count))


def _exponential_cdf(x: NDArray[np.float64]) -> NDArray[np.float64]:
    return -np.expm1(-x)


def _exponential_pdf(x: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.exp(-x)


LAWS: dict[str, Law] = {
    law.name: law
    for law in (
        Law("exponential", math.inf, _exponential_cdf, _exponential_pdf),
        Law("uniform", 1.0, np.positive, np.ones_like),
    )
}


def get_law(law: str | Law) -> Law:
    """Look up a law by name; a `Law` is returned as it is.

    Parameters
    ----------
    law
        ``"exponential"``, ``"uniform"`` or a `Law`.

    Returns
    -------
    Law

    Examples
    --------
    >>> float(get_law("uniform").survival(0.25))
    0.75
    """
    if isinstance(law, Law):
        return law
    return LAWS[choice("law", law, LAWS)]
