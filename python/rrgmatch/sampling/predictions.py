"""The multilevel estimator's predictions of the cost, fitted to its pilot run.

A prediction is a vector of coefficients, one for each number that the core measures on an instance.
These *features* are, in order: the controls, the Bethe energy at each depth, for matching two sums
over the half-occupied odd cycles and two excesses (or on small graphs the diagram's optimum), and
last the exact cost. An *excess* rises with the graph's number of triangles or of pentagons, and has
mean 0 exactly.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rrgmatch import _core
from rrgmatch.sampling.sampler import Floats
from rrgmatch.sampling.shares import WorkShares
from rrgmatch.sampling.task import WIDE_LANE

_CYCLES = slice(-5, -3)
"""The places, among the pilot's features, of the two sums of cpp/sampling/odd_cycles.hpp."""
_EXCESS = {3: -3, 5: -2}
"""The place of each excess, by the length of its cycles."""
_TRUSTED = 32
"""The guess for the odd cycles counts as so many samples: rare long ones would sway a free fit."""

Moments = tuple[int, Floats, Floats]
"""A number of samples, and the means and the scatter matrix of their features."""


class Predictions(NamedTuple):
    """P_0, P_1, ..., and the covariance of the features between draws."""

    each: list[Floats]
    known_mean: float
    """The exact mean of P_0."""
    quiet_last: Floats
    """P_last less multiples of the excesses: the same mean, and less noise."""
    covariance: Floats
    graph_covariance: Floats | None
    """The same for the means on single graphs. Only random degrees and diagrams need it."""


def fit_predictions(
    shares: WorkShares,
    solved: Moments,
    graphs: Moments | None,
    means: Sequence[float],
    samples: int,
) -> Predictions:
    """Fit them to a pilot, for a run of `samples` exact solves. `means` are the controls'.

    The pilot measures single draws with their costs, `solved`, and may measure means on `graphs`.
    """
    count, mean, scatter = solved
    *guesses, last_guess = _guesses(shares, means, mean)
    cost, trusted = np.eye(len(scatter))[-1], _TRUSTED * shares.odd_cycles
    rounds = 1 if graphs is None else 0 if shares.diagram else 3  # a diagram's optimum needs no fit
    last = _prediction(scatter, count, last_guess, cost, rounds, trusted)
    if graphs is None:
        each, of_graphs = [_prediction(scatter, count, guess, cost) for guess in guesses], None
    else:
        # A shallow level averages each graph over many draws, so what counts there is how well
        # its predictions follow P_last from graph to graph.
        between = np.pad(graphs[2], (0, 1))
        each = [_prediction(between, graphs[0], guess, last, rounds=3) for guess in guesses]
        of_graphs = between / graphs[0]
    if shares.problem.difference and not shares.diagram:
        # A few large gaps raise a small sample's mean and its error together, so a fit that
        # weights by the errors would favour the low samples. If the prediction is a little
        # too large, (gap − prediction) has rare values of both signs, and that stops.
        last = _rounded(last * (1 + 0.18 * min(400 / samples, 1)))
    quiet = last.copy()
    if shares.odd_cycles:
        for length, place in _EXCESS.items():
            quiet[place] = -_cost_of_a_cycle(shares, length, cycle_part(last), solved)
    known_mean = math.fsum(each[0][: len(means)] * np.nan_to_num(means))
    return Predictions([*each, last], known_mean, quiet, scatter / count, of_graphs)


def quadratic(matrix: Floats, c: Floats) -> float:
    """Return c · matrix · c, summed without rounding."""
    return max(math.fsum((matrix * np.outer(c, c)).flat), 0.0)


def cycle_part(prediction: Floats) -> Floats:
    """Return the part of a prediction that comes from the odd cycles."""
    part = np.zeros(len(prediction))
    part[_CYCLES] = prediction[_CYCLES]
    return part


def _guesses(
    shares: WorkShares, means: Sequence[float], seen: Floats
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
    scatter: Floats,
    count: int,
    guess: dict[int, float],
    target: Floats,
    rounds: int = 1,
    trusted: int = 0,
) -> Floats:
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


def _cost_of_a_cycle(shares: WorkShares, length: int, part: Floats, solved: Moments) -> float:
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


def _rounded(coefficients: Floats) -> Floats:
    """Drop the last bits, in which linear-algebra libraries differ."""
    return np.round(coefficients * 2**14) / 2**14
