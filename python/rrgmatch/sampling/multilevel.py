"""The multilevel estimator of the average cost. docs/sampling.md explains the method.

An exact solve is slow, but an instance's cost can be predicted quickly. P_0 predicts it from the
*controls*, which are sums with known means. P_1, P_2, ... use the Bethe energy after more and more
*sweeps*, each of which applies the cavity equation once to every field of the instance. On small
graphs a *diagram* of all the perfect matchings gives the optimum itself, for rounded weights. Then

    E cost = E P_0 + E (P_1 − P_0) + ... + E (cost − P_last).

Each difference is a *level*, and is sampled on its own: the cheap, noisy, *shallow* ones often, and
the last, *exact* one `samples` times. A short *pilot* run fixes the predictions and the numbers of
draws, and is then thrown away, so no choice depends on the data that it weights.

A *draw* is one set of weights for a graph. The core sweeps a *block* of 32 draws at once, each in
its own *lane* of the processor's vector registers. The numbers that it measures on a draw (the
controls, the energies, the cost) are the *features*.
"""

import math
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from rrgmatch import _core, progress
from rrgmatch.model.tally import Tally
from rrgmatch.sampling.controls import control_means
from rrgmatch.sampling.estimator import CostEstimator, Key
from rrgmatch.sampling.predictions import Predictions, cycle_part, fit_predictions, quadratic
from rrgmatch.sampling.rounds import Term, trial_size
from rrgmatch.sampling.sampler import Floats
from rrgmatch.sampling.shares import SHALLOW_SHARE, WorkShares, pilot_size

_AMPLE_GRAPHS = 64
"""The graphs that are enough to measure the variance of a level that only sweeps."""
_LONG_RUN = 10**8
"""So many samples that no level is held at its least number of graphs."""


@dataclass(frozen=True)
class Level:
    """One term of the sum: the mean of `coefficients` · features."""

    depths: tuple[int, ...]
    """The numbers of sweeps after which the Bethe energy is measured."""
    odd_cycles: bool
    """Whether the cost of the half-occupied odd cycles is predicted."""
    exact: bool
    """Whether each draw is solved too."""
    graphs: int
    draws: int
    """The draws on each graph. Their mean counts as one sample, since they share the graph."""
    coefficients: Floats

    def seconds(self, shares: WorkShares) -> float:
        """Return the nominal time of one graph, with all its draws."""
        blocks = math.ceil(self.draws / _core.LANES)
        draw = shares.lane(self.depths, self.odd_cycles)
        solves = self.exact * self.draws * shares.solve()
        return 1e-9 * shares.n * (shares.graph() + blocks * _core.LANES * draw + solves)


class MultilevelEstimator(CostEstimator):
    """The sum of the levels' means."""

    def _run(self, samples: int, key: Key) -> tuple[float, float]:
        shares, means, variances = self.shares, [], []
        with progress.step(first := shares.pilot_share(samples)):
            predictions = self._pilot(pilot_size(samples), samples, key("pilot"))
        levels = design(shares, predictions, samples, shares.least_graphs)
        parts = progress.shares_of(level.graphs * level.seconds(shares) for level in levels)
        for index, (level, part) in enumerate(zip(levels, parts, strict=True)):
            with progress.step((1 - first) * part):
                mean, squares = self._sample(level, level.graphs, key(f"level {index}"))
            means.append(mean)
            variances.append(squares / (level.graphs * (level.graphs - 1)))
        return predictions.known_mean + math.fsum(means), math.fsum(variances)

    def _noise_and_time(self, stream: int) -> tuple[float, float]:
        shares, predictions = self.shares, self._pilot(pilot_size(0), _LONG_RUN, stream)
        levels = design(shares, predictions, _LONG_RUN, shares.least_graphs)
        variance = math.fsum(
            quadratic(predictions.covariance, level.coefficients) / (level.graphs * level.draws)
            for level in levels
        )
        seconds = sum(level.graphs * level.seconds(shares) for level in levels)
        return _LONG_RUN * variance, seconds / _LONG_RUN

    def _terms(self, samples: int, key: Key) -> tuple[float, list[Term], float]:
        shares = self.shares
        with progress.step(pilot_share := shares.pilot_share(samples)):
            predictions = self._pilot(pilot_size(samples), samples, key("pilot"))

        def term(index: int, level: Level) -> Term:
            def sample(graphs: int, part: str) -> tuple[float, float]:
                return self._sample(level, graphs, key(f"level {index} {part}"))

            seconds, least = level.seconds(shares), shares.least_graphs
            trial = trial_size(seconds, least)
            # Only a true optimum has outliers: it is large on the rare graphs with a bridge.
            trial = trial if level.exact or shares.diagram else min(trial, _AMPLE_GRAPHS)
            return Term(sample, level.graphs, seconds, least, trial)

        *swept, exact = design(shares, predictions, samples, _AMPLE_GRAPHS)
        # Spread the solves over as many graphs as a trial would have, so that outliers show early.
        graphs = trial_size(replace(exact, draws=1).seconds(shares), _AMPLE_GRAPHS)
        solves = min(max(samples // graphs, 1), exact.draws)
        exact = replace(exact, graphs=max(math.ceil(samples / solves), _AMPLE_GRAPHS), draws=solves)
        terms = [term(index, level) for index, level in enumerate([*swept, exact])]
        return predictions.known_mean, terms, pilot_share

    def _tally(self, samples: int, value: float, variance: float) -> Tally:
        if not self.point.problem.difference:  # the core leaves out the weights' negative parts
            edge, loop = self.weights.below_zero
            value += self.weights.z * edge + 2 * loop
        return super()._tally(samples, value, variance)

    def _pilot(self, size: int, samples: int, key: int) -> Predictions:
        """Fit the predictions to `size` exact solves, for a run that will have `samples`."""
        shares, graph_means = self.shares, None
        measure = partial(self.task.level, shares.depths, shares.odd_cycles)
        a_graph = 4 if shares.random_degrees else _core.LANES
        solved = measure(True, math.ceil(size / a_graph), a_graph, True, key, self.threads)
        if graphs := shares.pilot_graphs(size):
            graph_means = measure(False, graphs, shares.pilot_draws, False, key ^ 1, self.threads)
        known = control_means(self.point, shares.cheap_share)
        return fit_predictions(shares, solved, graph_means, known, samples)

    def _sample(self, level: Level, graphs: int, key: int) -> tuple[float, float]:
        """Return a level's mean over so many graphs, and the sum of their squared deviations."""
        features = (level.depths, level.odd_cycles, level.exact)
        _, mean, scatter = self.task.level(*features, graphs, level.draws, False, key, self.threads)
        coefficients = level.coefficients[: mean.size]
        return math.fsum(coefficients * mean), quadratic(scatter, coefficients)


class _Step(NamedTuple):
    """A level that the estimator could use, and what sampling it would take."""

    level: Level
    time: float
    """The nominal time of one draw, with its share of making the graph."""
    root: float
    """√(variance × time) of one draw."""


def _step(shares: WorkShares, difference: Floats, stop: int, predictions: Predictions) -> _Step:
    """Plan the level that ends at prediction number `stop`, and choose its draws on each graph.

    More draws spread the time of making a graph, but do not average away how graphs differ from
    each other. With random degrees or a diagram the pilot measures that variance, `shared`. Else it
    is about 40/N³ of the one between draws, plus a thousandth of that from the odd cycles.
    """
    depths, odd_cycles = shares.depths[:stop], shares.odd_cycles and stop > len(shares.depths)
    graph, draw = shares.graph(), shares.lane(depths, odd_cycles)
    covariance, of_graphs = predictions.covariance, predictions.graph_covariance
    variance = quadratic(covariance, difference)
    shared = 40 / shares.n**3 * variance
    if shares.cheap_share < 1:  # each block sweeps other edges
        variance *= 2
    elif odd_cycles:
        shared += quadratic(covariance, cycle_part(difference)) / 1000
    if of_graphs is not None:
        noise = variance / shares.pilot_draws  # an eighth of this is the least that a pilot can see
        shared = max(quadratic(of_graphs, difference) - noise, noise / 8)
    elif shares.given:
        shared = 0.0
    draws = min(7 * graph / draw, math.sqrt(graph / draw * variance / max(shared, 1e-300)))
    draws = _core.LANES * max(round(draws / _core.LANES), 1)
    variance += shared * draws
    level, time = Level(depths, odd_cycles, False, 1, draws, difference), draw + graph / draws
    return _Step(level, time, math.sqrt(variance * time))


def design(
    shares: WorkShares, predictions: Predictions, samples: int, least_graphs: int
) -> list[Level]:
    """Choose the predictions to pass through, and the graphs and draws of each level.

    A *ladder* leads from P_0 to P_last, and may skip those between. The best has the least
    Σ √(variance × time) over its steps, and each step then gets draws ∝ √(variance/time).
    """
    starts, covariance = predictions.each, predictions.covariance
    last, ends = len(starts) - 1, [*starts[:-1], predictions.quiet_last]
    steps = {
        (i, j): _step(shares, ends[j] - starts[i], j, predictions)
        for i, j in combinations(range(last + 1), 2)
    }
    ladders = (
        [steps[pair] for pair in zip((0, *stops), (*stops, last), strict=True)]
        for size in range(last)
        for stops in combinations(range(1, last), size)
    )
    ladder = min(ladders, key=lambda ladder: sum(step.root for step in ladder))
    shallow = max(sum(step.root for step in ladder), 1e-300)

    miss = np.eye(len(covariance))[-1] - starts[last]
    exact = max(math.sqrt(quadratic(covariance, miss) * shares.exact_level()), 1e-300)
    share = min(max(shallow / exact, SHALLOW_SHARE[0]), SHALLOW_SHARE[1])
    if shares.diagram or not (shares.point.classic or shares.given):
        share = shares.likely_shallow_share()  # a study must be able to foresee the time
    levels = []
    for step in ladder:
        draws = samples * shares.exact_level() * share * step.root / shallow / step.time
        blocks = max(round(min(step.level.draws, draws / least_graphs) / _core.LANES), 1)
        graphs = max(round(draws / step.level.draws), least_graphs)
        levels.append(replace(step.level, graphs=graphs, draws=blocks * _core.LANES))
    solves = min(max(samples // least_graphs, 1), shares.solves_a_graph)
    graphs = math.ceil(samples / solves)
    return [*levels, Level(shares.depths, shares.odd_cycles, True, graphs, solves, miss)]
