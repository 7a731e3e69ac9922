"""The multilevel estimator's predictions of the cost, fitted to its pilot run.

A prediction is a vector of coefficients, one for each number that the core measures on an instance.
These *features* are, in order: the controls, the Bethe energy at each depth, for matching two sums
over the half-occupied odd cycles and two excesses (or on small graphs the diagram's optimum), and
last the exact cost. An *excess* rises with the graph's number of triangles or of pentagons, and has
mean 0 exactly.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.sampling.shares import WorkShares
from rrgmatch.sampling.task import WIDE_LANE

Vector = NDArray[np.float64]

_CYCLES = slice(-5, -3)
"""The places, among the pilot's features, of the two sums of cpp/sampling/odd_cycles.hpp."""
_EXCESS = {3: -3, 5: -2}
"""The place of each excess, by the length of its cycles."""
_TRUSTED = 32
"""The samples that the guess for the odd cycles is worth. Large cycles would sway a free fit."""


Moments = tuple[int, Vector, Vector]
"""A number of samples, and the means and the scatter matrix of their features."""


@dataclass(frozen=True)
class Predictions:
    """P_0, P_1, ..., and the covariance of the features between draws."""

    each: list[Vector]
    known_mean: float
    """The exact mean of P_0."""
    quiet_last: Vector
    """P_last less multiples of the excesses: the same mean, and less noise."""
    covariance: Vector
    block_covariance: Vector | None
    """The same for the means on single graphs. Only random degrees and diagrams need it."""

    @classmethod
    def fit(
        cls,
        shares: WorkShares,
        solved: Moments,
        blocks: Moments | None,
        means: tuple[float, ...],
        samples: int,
    ) -> "Predictions":
        """Fit them to a pilot, for a run of `samples` exact solves. `means` are the controls'."""
        count, mean, scatter = solved
        guesses, cost = list(_guesses(shares, means, mean)), np.eye(len(scatter))[-1]
        trusted = _TRUSTED * shares.odd_cycles
        if blocks is None:
            last, block_covariance = (
                _prediction(scatter, count, guesses[-1], cost, 1, trusted),
                None,
            )
            each = [*(_prediction(scatter, count, g, cost) for g in guesses[:-1]), last]
        else:
            # A shallow level averages each graph over many draws, so what counts there is how well
            # its predictions follow P_last from graph to graph.
            rounds = 0 if shares.diagram else 3  # a diagram's optimum needs no fit
            last = _prediction(scatter, count, guesses[-1], cost, rounds, trusted)
            graphs, between = blocks[0], np.pad(blocks[2], (0, 1))
            each = [*(_prediction(between, graphs, g, last, rounds=3) for g in guesses[:-1]), last]
            block_covariance = between / graphs
        if shares.problem.difference and not shares.diagram:
            # A few large gaps raise a small sample's mean and its error together, so a fit that
            # weights by the errors would favour the low samples. If the prediction is a little
            # too large, (gap − prediction) has rare values of both signs, and that stops.
            each[-1] = _rounded(each[-1] * (1 + 0.18 * min(400 / samples, 1)))
        quiet, covariance = each[-1].copy(), scatter / count
        if shares.odd_cycles:
            for length, place in _EXCESS.items():
                quiet[place] = -_cost_of_a_cycle(shares, length, cycle_part(each[-1]), solved)
        known_mean = math.fsum(each[0][: len(means)] * np.nan_to_num(means))
        return cls(each, known_mean, quiet, covariance, block_covariance)


def quadratic(matrix: Vector, c: Vector) -> float:
    """Return c · matrix · c, summed without rounding."""
    return max(math.fsum((matrix * np.outer(c, c)).flat), 0.0)


def cycle_part(prediction: Vector) -> Vector:
    """Return the part of a prediction that comes from the odd cycles."""
    part = np.zeros(len(prediction))
    part[_CYCLES] = prediction[_CYCLES]
    return part


def _guesses(
    shares: WorkShares, means: tuple[float, ...], seen: Vector
) -> Iterator[dict[int, float]]:
    """Yield the features that each prediction may use, with a guess at their coefficients.

    P_0 may use only the controls whose mean is known. The others leave out the degree controls,
    since the Bethe energy already holds what they tell. `seen` holds the pilot's means.
    """
    wanted, cycles = not shares.problem.difference, shares.controls + len(shares.depths)
    if shares.diagram:  # its optimum follows the energies, and the gap is that less the last one
        yield dict.fromkeys(range(shares.controls), 0.0)
        yield {cycles: 1.0} if wanted else {cycles: 1.0, cycles - 1: -1.0}
        return
    guess = {i: 0.0 for i, mean in enumerate(means) if wanted and not math.isnan(mean)}
    yield guess
    unmatched, slope, place = {}, 1.0, _core.GRAPH_FEATURES - 1
    if shares.counts_unmatched:  # the sweeps charge each of them WIDE_LANE, in place of its price
        price = shares.penalty
        if shares.problem.penalty is None:  # the total is then divided by fewer than N/2 pairs
            price, slope = 0.0, 1 / max(1 - seen[place] / 2, 2 / shares.n)
        unmatched = {place: slope * (price - WIDE_LANE)}
    for energy in range(shares.controls, cycles):
        if wanted:
            others = dict.fromkeys(range(shares.controls - _core.CONTROLS, energy), 0.0)
            guess = unmatched | others | {energy: slope}
        yield guess
    if shares.odd_cycles:  # the cycles feel each other once news has crossed the graph
        reach = 0 if shares.penalty <= 3 or shares.random_degrees else shares.depths[-1] ** 4
        yield guess | {cycles: -reach / (reach + shares.n**2), cycles + 1: 1.0}


def _prediction(
    scatter: Vector,
    count: int,
    guess: dict[int, float],
    target: Vector,
    rounds: int = 1,
    trusted: int = 0,
) -> Vector:
    """Fit `target` · features as a linear function of the features in `guess`.

    The energies after many sweeps are nearly equal, which leaves their coefficients ill determined.
    So a ridge, in proportion to what the guess misses, pulls them towards the guess. Each further
    round starts from the last fit, and so pulls less. The guess for the odd cycles' sums counts
    as `trusted` more samples.
    """
    used, prediction = list(guess), np.zeros(len(scatter))
    prediction[used] = list(guess.values())
    trust = np.zeros(len(scatter))
    trust[_CYCLES] = trusted * np.diag(scatter)[_CYCLES].max() / count
    for _ in range(rounds):
        miss = target - prediction
        ridge = 4 * quadratic(scatter, miss) / count + 1e-12 * quadratic(scatter, target)
        ridge = ridge or 1.0  # under a discrete law, every cost of the pilot may be the same
        normal = scatter[np.ix_(used, used)] + np.diag(ridge + trust[used])
        prediction[used] += np.linalg.solve(normal, scatter[used] @ miss)
    return _rounded(prediction)


def _cost_of_a_cycle(shares: WorkShares, length: int, part: Vector, solved: Moments) -> float:
    """Return what one more cycle of this length in the graph adds to `part` of a prediction.

    Its excess has mean 0, so any multiple may be taken off, and this one removes most of the
    variance between graphs. The pilot sees few graphs, so its fit leans on a guess: the odd
    lengths ℓ share the mean of `part` in proportion to 1/ℓ².
    """
    (count, mean, scatter), place = solved, _EXCESS[length]
    if scatter[place, place] == 0:
        return 0.0
    share, cycles = 4.1 / length**2, max(shares.branching, 1) ** length / length / shares.n
    guess = share * math.fsum(part * mean) / max(cycles + share * mean[place], cycles / 2)
    doubt = 0.3 if shares.has_loops else 0.08  # a penalty favours the short cycles
    trust = quadratic(scatter, part) / count / (doubt * guess or 1.0) ** 2
    together = math.fsum(part * scatter[place]) + trust * guess
    return float(_rounded(together / (scatter[place, place] + trust)))


def _rounded(coefficients: Vector) -> Vector:
    """Drop the last bits, in which linear-algebra libraries differ."""
    return np.round(coefficients * 2**14) / 2**14
