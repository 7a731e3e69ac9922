"""The multilevel estimator of the average cost.

An exact solve is slow, but an instance's cost can be predicted quickly. P_0 predicts it from the
*controls*: sums of cheap weights and of powers of the degrees, whose means are known. P_1, P_2, ...
use the Bethe energy after more and more *sweeps*, each of which applies the cavity equation once to
every field of the instance. For matching, the last one adds what the odd cycles cost; for the
gap, that is the only one. On small graphs a *diagram* of all the perfect matchings gives matching's
optimum itself, for rounded weights. Whatever the predictions are,

    E cost = E P_0 + E (P_1 − P_0) + ... + E (cost − P_last).

Each difference is a *level*, and is sampled on its own: the cheap, noisy ones often, and the last,
*exact* one `samples` times. A short *pilot* run fixes the predictions and the numbers of draws, and
is then thrown away, so no choice depends on the data that it weights.

A *draw* is one set of weights for a graph. The core sweeps a *block* of 32 draws at once, each in
its own *lane* of the processor's vector registers. The numbers that it measures on a draw (the
controls, the energies, the cost) are the *features*.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

import numpy as np

from rrgmatch import _core, progress
from rrgmatch.sampling.predictions import Moments, Predictions, Vector, cycle_part, quadratic
from rrgmatch.sampling.shares import WorkShares

SHALLOW_SHARE = (0.5, 6.0)
"""Bounds on the time of the *shallow* levels, which only sweep, over that of the exact one.

They keep a run's length predictable, at a small loss of efficiency.
"""
_PILOT_SOLVES = 4
"""The pilot's solves on each graph, if the degrees are random."""


@dataclass(frozen=True)
class Level:
    """One term of the sum: the mean of `coefficients` · features."""

    depths: tuple[int, ...]
    """The numbers of sweeps after which the Bethe energy is measured."""
    odd_cycles: bool
    """Whether their cost is predicted."""
    exact: bool
    """Whether each draw is solved too."""
    graphs: int
    draws: int
    """The draws on each graph. Their mean counts as one sample, since they share the graph."""
    coefficients: Vector

    def sample(
        self, task: _core.CostTask, graphs: int, key: int, threads: int
    ) -> tuple[float, float]:
        """Return the mean over so many graphs, and the sum of their squared deviations from it."""
        _, mean, scatter = task.level(
            self.depths, self.odd_cycles, self.exact, graphs, self.draws, False, key, threads
        )
        c = self.coefficients[: mean.size]
        return math.fsum(c * mean), quadratic(scatter, c)

    def seconds(self, shares: WorkShares) -> float:
        """Return the nominal time of one graph, with all its draws."""
        blocks = math.ceil(self.draws / _core.LANES)
        draw = shares.lane(self.depths, self.odd_cycles)
        solves = self.exact * self.draws * shares.solve()
        return 1e-9 * shares.n * (shares.graph() + blocks * _core.LANES * draw + solves)


def multilevel_cost(
    task: _core.CostTask,
    shares: WorkShares,
    known_means: tuple[float, ...],
    samples: int,
    key: Callable[[str], int],
    threads: int,
) -> tuple[float, float]:
    """Return the estimate and its variance. `key` names the stream of each part."""
    with progress.step(first := pilot_share(shares, samples)):
        pilot = run_pilot(task, shares, samples, key("pilot"), threads)
    predictions = Predictions.fit(shares, *pilot, known_means, samples)
    levels = design(shares, predictions, samples, shares.least_graphs)
    parts = progress.shares_of(level.graphs * level.seconds(shares) for level in levels)
    means, variances = [], []
    for index, (level, part) in enumerate(zip(levels, parts, strict=True)):
        with progress.step((1 - first) * part):
            mean, squares = level.sample(task, level.graphs, key(f"level {index}"), threads)
        means.append(mean)
        variances.append(squares / (level.graphs * (level.graphs - 1)))
    return predictions.known_mean + math.fsum(means), math.fsum(variances)


def pilot_size(samples: int) -> int:
    """Return the exact solves of the pilot, which come on top of `samples`."""
    return min(max(samples // 8, 64), 4096)


def pilot_graphs(shares: WorkShares, samples: int) -> int:
    """Return the further graphs on which the pilot measures how graphs differ, if it does."""
    graphs = max(pilot_size(samples) * _core.LANES // shares.pilot_draws // 2, 100)
    return graphs if shares.random_degrees or shares.diagram else 0


def run_pilot(
    task: _core.CostTask, shares: WorkShares, samples: int, key: int, threads: int
) -> tuple[Moments, Moments | None]:
    """Measure single draws with their exact costs and, if graphs differ much, their means too."""
    level, size = partial(task.level, shares.depths, shares.odd_cycles), pilot_size(samples)
    solves = _PILOT_SOLVES if shares.random_degrees else _core.LANES
    solved = level(True, math.ceil(size / solves), solves, True, key, threads)
    if not (graphs := pilot_graphs(shares, samples)):
        return solved, None
    return solved, level(False, graphs, shares.pilot_draws, False, key ^ 1, threads)


def pilot_share(shares: WorkShares, samples: int) -> float:
    """Return roughly the pilot's share of the time, for the progress bar."""
    rest = max(samples, _core.LANES * shares.least_graphs // 2) * (1 + likely_shallow_share(shares))
    return pilot_size(samples) / (pilot_size(samples) + rest)


def likely_shallow_share(shares: WorkShares) -> float:
    """Guess the time of the other levels over that of the exact one, before any pilot has run.

    Odd cycles keep the exact level noisy on regular graphs, unless a low penalty makes them rare.
    With random degrees, a penalty or a diagram, `design` holds to this guess.
    """
    most = SHALLOW_SHARE[1]
    if shares.problem.difference and shares.odd_cycles:
        return 1.5 if shares.point.classic else 3.0
    if shares.random_degrees or not shares.odd_cycles or shares.penalty < 2:
        return most
    return min(1.2 * math.sqrt(math.sqrt(shares.n)), most)


@dataclass(frozen=True)
class _Step:
    """A difference of two predictions, and what sampling it would take."""

    level: Level
    time: float
    """The nominal time of one draw, with its share of making the graph."""
    root: float
    """√(variance × time) of one draw."""


def _step(shares: WorkShares, difference: Vector, stop: int, predictions: Predictions) -> _Step:
    """Plan the level that ends at prediction number `stop`, and choose its draws on each graph.

    More draws spread the time of making a graph, but do not average away how graphs differ from
    each other. With random degrees or a diagram the pilot measures that variance, `shared`. Else it
    is about 40/N³ of the one between draws, plus a thousandth of that from the odd cycles.
    """
    depths, odd_cycles = shares.depths[:stop], shares.odd_cycles and stop > len(shares.depths)
    graph, draw = shares.graph(), shares.lane(depths, odd_cycles)
    covariance, of_blocks = predictions.covariance, predictions.block_covariance
    variance = quadratic(covariance, difference)
    shared = 40 / shares.n**3 * variance
    if shares.cheap_share < 1:  # each block sweeps other edges
        variance *= 2
    elif odd_cycles:
        shared += quadratic(covariance, cycle_part(difference)) / 1000
    if of_blocks is not None:
        noise = variance / shares.pilot_draws  # an eighth of this is the least that a pilot can see
        shared = max(quadratic(of_blocks, difference) - noise, noise / 8)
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
        share = likely_shallow_share(shares)  # a study must be able to foresee the time
    levels = []
    for step in ladder:
        draws = samples * shares.exact_level() * share * step.root / shallow / step.time
        blocks = max(round(min(step.level.draws, draws / least_graphs) / _core.LANES), 1)
        graphs = max(round(draws / step.level.draws), least_graphs)
        levels.append(replace(step.level, graphs=graphs, draws=blocks * _core.LANES))
    solves = min(max(samples // least_graphs, 1), shares.solves_a_graph)
    graphs = math.ceil(samples / solves)
    return [*levels, Level(shares.depths, shares.odd_cycles, True, graphs, solves, miss)]
