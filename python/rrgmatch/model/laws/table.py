"""A law's quantile function as polynomial pieces, from which the core draws weights."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.polynomial import legendre, polynomial

from rrgmatch.model.laws.inversion import RAREST, Floats, Formula

if TYPE_CHECKING:
    from rrgmatch.model.laws.law import Law

DEGREE = 7
"""``cpp/model/quantile_table.hpp`` has the same."""
TOLERANCE = 1e-11
"""The most that one piece may shift the mean of a matched weight, in the table's units."""
MOST_PIECES = 20_000
OCTAVES = 2.0 ** np.arange(math.log2(RAREST), 0)
"""Probabilities from `RAREST` to 1/2, each twice the last."""

_NODES = (1 - np.cos(np.linspace(0, np.pi, 2 * DEGREE + 1))) / 2
"""Points in a piece. The polynomial passes through every other one, and the rest test it."""
_POWERS = polynomial.polyvander(_NODES, DEGREE)


class TooManyPiecesError(ValueError):
    """Polynomials do not fit the law."""


@dataclass(frozen=True, eq=False)
class QuantileTable:
    """The variable (X − origin)/unit, as a function of the probability t of each of its tails.

    The origin and unit suit the least of z draws: they make it look as it does for a built-in law,
    seldom negative and about 1/2 on average. The core expects that when it rounds to 16 bits.
    """

    law: "Law"
    origin: float
    unit: float
    tails: tuple[Floats, Floats]
    """Lower and upper. A row holds a piece's first t, its width, and the coefficients of the
    powers of (t − first)/width. The pieces run from `RAREST` to 1/2."""

    @staticmethod
    @lru_cache(maxsize=64)
    def of(law: "Law", z: int) -> "QuantileTable":
        """Tabulate `law` for graphs of degree z."""
        origin, unit = _origin_and_unit(law, z)
        try:
            lower = _pieces(lambda t: (law.quantile(t) - origin) / unit, z, law.name)
            upper = _pieces(lambda t: (law.upper_quantile(t) - origin) / unit, z, law.name)
        except TooManyPiecesError:
            if (atoms := law.atoms()) is None:
                raise
            values = (atoms - origin) / unit
            lower = _steps(values, law.distribution(atoms[:-1]))
            upper = _steps(values[::-1], law.survival(atoms[-2::-1]))
        return QuantileTable(law, origin, unit, (lower, upper))

    @property
    def bias(self) -> float:
        """A bound on what the pieces together shift the mean of a matched weight by."""
        return TOLERANCE * sum(map(len, self.tails))

    def mean_minimum(
        self, count: int, offset: float = 0.0, loop: float | None = None, cap: float = math.inf
    ) -> float:
        """Return E min(`count` draws + `offset`, one more draw + `loop` if given, `cap`)."""
        marks = np.concatenate([[*tail[:, 2], tail[-1, 2:].sum()] for tail in self.tails])
        offsets = [offset] if loop is None else [offset, loop]
        end = min(cap, marks.max() + min(offsets))
        # The integrand is smooth between these.
        edges = np.unique(np.minimum(np.add.outer(offsets, marks), end))
        nodes, weights = legendre.leggauss(24)
        half = np.diff(edges)[:, None] / 2
        x = edges[:-1, None] + half * (1 + nodes)
        tail = self.law.survival(self.origin + self.unit * (x - offset)) ** count
        if loop is not None:
            tail = tail * self.law.survival(self.origin + self.unit * (x - loop))
        return float(edges[0] + np.sum(half * weights * tail))


def _origin_and_unit(law: "Law", z: int) -> tuple[float, float]:
    """Put the weights that may be matched between 0 and 8, which the core's 16 bits cover.

    One weight in 1000 z falls below 0. The samplers average that part of a cost separately.
    """
    origin = float(law.quantile(1e-3 / z))
    cheapest = law.upper_quantile(((np.arange(32) + 0.5) / 32) ** (1 / z)).mean()
    dearest = float(law.upper_quantile(math.exp(-11 / max(z - 1, 1))))
    unit = max(1.5 * (cheapest - origin), (dearest - origin) / 8)
    return origin, float(unit) if unit > 0 else 1.0


def _steps(values: Floats, changes: Floats) -> Floats:
    """Give each value of a discrete law a constant piece. `changes` holds the t between them."""
    edges = np.maximum.accumulate(np.clip(np.concatenate([[0], changes, [1]]), RAREST, 0.5))
    rows = np.column_stack([edges[:-1], np.diff(edges), values, np.zeros((values.size, DEGREE))])
    return rows[np.diff(edges) > 0]


def _pieces(quantile: Formula, z: int, name: str) -> Floats:
    """Start from one piece for each factor of 2 in t, and halve those that do not fit.

    A quantile function is monotonic, so no step can hide between the nodes.
    """
    first, width = OCTAVES[:-1], OCTAVES[:-1]
    pieces: list[Floats] = []
    while first.size:
        if first.size + sum(map(len, pieces)) > MOST_PIECES:
            raise TooManyPiecesError(
                f"the {name} law is too irregular to tabulate: its cdf is noisy, or has too many "
                "steps"
            )
        values = quantile(first[:, None] + width[:, None] * _NODES)
        rise = values - values[:, :1]
        series = np.linalg.solve(_POWERS[::2], rise[:, ::2].T).T
        miss = abs(series @ _POWERS.T - rise).max(axis=1) / (1 + abs(values).min(axis=1))
        fits = miss * width * np.minimum(z, 1 / first) <= TOLERANCE
        series[:, 0] = values[:, 0]
        pieces.append(np.column_stack([first, width, series])[fits])
        first, width = first[~fits], width[~fits] / 2
        first, width = np.concatenate([first, first + width]), np.tile(width, 2)
    table = np.concatenate(pieces)
    return table[np.argsort(table[:, 0])]
