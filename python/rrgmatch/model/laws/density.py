"""A distribution function from a density, integrated once on polynomial pieces.

Where scipy has no formula for a cdf, it integrates the density anew for each value. That is slow,
and far out in a tail it misses the peak altogether.
"""

import numpy as np
from numpy.polynomial import chebyshev

from rrgmatch.model.laws.inversion import Floats, Formula

TOLERANCE = 1e-14
"""The error allowed in a piece's probability, relative to that of the tail that starts there."""
NEGLIGIBLE = 1e-30
MOST_PIECES, MOST_HALVINGS = 20_000, 300

_NODES = chebyshev.chebpts2(15) * (1 - 1e-12)
"""Points in a piece. They all but reach its ends, so that no jump of the density goes unseen."""
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _NODES.size - 1))


def integrate(pdf: Formula, lower: float, upper: float) -> tuple[Formula, Formula] | None:
    """Return the cdf and 1 − cdf, or None if the integral of `pdf` does not come to 1."""
    steps = 2.0 ** np.arange(-20, 80)
    marks = np.add.outer([0.0, lower, upper], np.concatenate([[0.0], steps, -steps]))
    edges = np.unique(np.clip(marks[np.isfinite(marks)], lower, upper))
    series = _fit(pdf, edges[:-1], edges[1:])
    for _ in range(MOST_HALVINGS):
        widths = np.diff(edges)
        masses = abs(chebyshev.chebint(series, lbnd=-1).sum(axis=0)) * widths / 2
        tails = np.minimum(np.cumsum(masses), np.cumsum(masses[::-1])[::-1])
        errors = abs(series[-2:]).max(axis=0) * widths
        middles = edges[:-1] + widths / 2
        halvable = (edges[:-1] < middles) & (middles < edges[1:])
        rounding = 8 * np.spacing(abs(middles)) * abs(series[1])  # what the rounding of x leaves
        unfit = errors > TOLERANCE * tails + rounding + NEGLIGIBLE
        outweighs = masses > 0.9 * tails + NEGLIGIBLE  # the tail beyond would lose its digits
        rough = np.flatnonzero(halvable & (unfit | outweighs))
        if not rough.size or widths.size > MOST_PIECES:
            break
        right = _fit(pdf, middles[rough], edges[rough + 1])
        series[:, rough] = _fit(pdf, edges[rough], middles[rough])
        series = np.insert(series, rough + 1, right, axis=1)
        edges = np.insert(edges, rough + 1, middles[rough])
    if not abs(masses.sum() - 1) + errors.max() < 1e-12:
        return None
    mirrored = series[:, ::-1] * (-1.0) ** np.arange(_NODES.size)[:, None]
    cdf_of_minus_x = _accumulate(-edges[::-1], mirrored)
    return _accumulate(edges, series), lambda x: cdf_of_minus_x(-x)


def _fit(pdf: Formula, starts: Floats, ends: Floats) -> Floats:
    """Return the density's Chebyshev series, a column for each piece."""
    with np.errstate(all="ignore"):
        values = pdf(starts + (ends - starts) * (1 + _NODES[:, None]) / 2)
    return np.asarray(_TO_SERIES @ np.where(np.isfinite(values), values, 0.0))


def _accumulate(edges: Floats, density: Floats) -> Formula:
    """Return the cdf: the probability below the piece that holds x, plus a Chebyshev series."""
    series = chebyshev.chebint(density, lbnd=-1) * np.diff(edges) / 2
    below = np.append(0.0, np.cumsum(series.sum(axis=0)))
    below, series = below / below[-1], series / below[-1]

    def cdf(x: Floats) -> Floats:
        x = np.clip(x, edges[0], edges[-1])
        piece = np.searchsorted(edges[1:-1], x, side="right")
        t = 2 * (x - edges[piece]) / (edges[piece + 1] - edges[piece]) - 1
        inside = chebyshev.chebval(t, series[:, piece], tensor=False)
        return np.asarray(np.clip(below[piece] + inside * (t > -1), 0, 1))

    return cdf
