"""Monte Carlo of the average optimal cost on random regular graphs."""

from collections.abc import Callable
from functools import partial

from rrgmatch import _core, progress
from rrgmatch.instances.graphs import check_ensemble
from rrgmatch.instances.solve import ENGINES
from rrgmatch.model.arguments import choice, thread_count, whole_number
from rrgmatch.model.laws import LawLike, get_law
from rrgmatch.model.observables import COST, Observable
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import Seed, stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.progress import shows_progress
from rrgmatch.sampling import multilevel
from rrgmatch.sampling.controls import control_means
from rrgmatch.sampling.cost_forecast import forecast_cost
from rrgmatch.sampling.sampler import Forecast, Request, Sampler, require_even_size
from rrgmatch.sampling.shares import WorkShares
from rrgmatch.sampling.weights import weights_for

METHODS = ("multilevel", "paper", "plain")
MIN_SAMPLES, MAX_SAMPLES = 2, 10**12

_LEAST_TO_FIT = 40


def _checked_size(problem: Problem, z: object, n: object) -> tuple[int, int]:
    return check_ensemble(whole_number("z", z, 2), n, problem.bipartite)


def _checked_samples(samples: object) -> int:
    return whole_number("samples", samples, MIN_SAMPLES, MAX_SAMPLES)


class CostEstimator:
    """One method of estimating the cost at one point, with its arguments checked."""

    def __init__(
        self,
        problem: str | Problem,
        z: int,
        n: int,
        method: str,
        engine: str,
        law: LawLike,
        threads: int,
    ) -> None:
        problem, law = get_problem(problem, or_gap=True), get_law(law)
        z, n = _checked_size(problem, z, n)
        self.method, self.engine = (
            choice("method", method, METHODS),
            choice("engine", engine, ENGINES),
        )
        self.point, self.threads = Point.of(problem, law, z, n), thread_count(threads)
        self.shares = WorkShares(problem, z, n, law.built_in)
        self.weights = weights_for(law, z, problem.loopy)
        gap = problem.difference
        solved = gap[0] if gap else problem
        self.task = _core.CostTask(solved.name, bool(gap), z, n, self.weights.core, self.engine)
        if self.method == "multilevel":
            self.task.cheap_share = self.shares.cheap_share
        self.subtracts_cheapest = self.method == "paper" and not gap

    def on_size(self, n: int) -> "CostEstimator":
        """Return the same estimator for graphs of `n` vertices."""
        at = self.point
        return CostEstimator(
            at.problem, int(at.z), n, self.method, self.engine, at.law, self.threads
        )

    @property
    def mean_cheapest(self) -> float:
        """The exact mean of Σ_v (cheapest weight at v) over N/2, which "paper" subtracts."""
        return round(2 * self.weights.cheapest, 13)

    @property
    def control_means(self) -> tuple[float, ...]:
        """The exact means of the multilevel estimator's controls."""
        shares = self.shares
        return control_means(self.weights.core, shares.z, shares.problem.loopy, shares.cheap_share)

    def key(self, seed: Seed, replica: int, part: str, **amount: int | str) -> int:
        """Return the key of the random stream for one part of a run."""
        at = self.point
        task = f"{at.problem.name} {at.law.stream_name} {self.method} {part}"
        return stream_key("cost", seed, replica, task=task, z=int(at.z), n=at.n, **amount)

    def tally(self, samples: int, value: float, variance: float) -> Tally:
        """Return a result of the core in the user's units."""
        is_cost = not self.point.problem.difference
        if self.method == "multilevel":  # the core has left out the negative part of each weight
            edge, loop = self.weights.below_zero
            value += (self.weights.z * edge + 2 * loop) * is_cost
        in_core = Tally.of(samples, cost=(value, variance))
        return self.weights.restore(in_core, "cost", shifted=is_cost).at(self.point)


@shows_progress
def sample_cost(
    observable: str | Problem,
    z: int,
    n: int,
    samples: int,
    method: str = "multilevel",
    engine: str = "auto",
    *,
    seed: Seed = 1,
    replica: int = 0,
    law: LawLike = "exponential",
    threads: int = 1,
) -> Tally:
    """Sample the average optimal cost E_z(N).

    Parameters
    ----------
    observable : {"mp", "ap", "fmp", "lmp", "gap"}
        A problem, or "gap" for the matching less the fractional cost of one instance.
    z, n, samples, method, engine, seed, law, threads
        As in `rrgmatch.average_cost`.
    replica : int
        Numbers the independent repeats of one call, whose tallies may be added.

    Returns
    -------
    Tally
        With the one quantity "cost".

    Examples
    --------
    >>> gap = sample_cost("gap", 3, 32, 1000).estimate("cost")
    >>> gap.value > 5 * gap.error
    True
    """
    samples = _checked_samples(samples)
    estimator = CostEstimator(observable, z, n, method, engine, law, threads)
    task, threads = estimator.task, estimator.threads
    key = partial(estimator.key, seed, replica, samples=samples)
    if estimator.method == "multilevel":
        means = estimator.control_means
        cost = multilevel.multilevel_cost(task, estimator.shares, means, samples, key, threads)
    elif estimator.subtracts_cheapest:
        cost = _with_cheapest_edge(task, estimator.mean_cheapest, samples, key, threads)
    else:
        _, mean, scatter = task.plain(samples, key("all"), threads)
        cost = mean[1], scatter[1, 1] / (samples * (samples - 1))
    return estimator.tally(samples, *cost)


def _with_cheapest_edge(
    task: _core.CostTask, known: float, samples: int, key: Callable[[str], int], threads: int
) -> tuple[float, float]:
    """Average the cost less a multiple of Σ_v (cheapest weight at v), whose mean is `known`.

    Each half of the samples takes the multiple from the other half, since one fitted to the same
    samples would bias the mean by O(1/samples).
    """
    if samples < _LEAST_TO_FIT:
        runs, slopes = [task.plain(samples, key("all"), threads)], [1.0]
    else:
        runs = []
        for half, size in enumerate((samples // 2, samples - samples // 2)):
            with progress.step(0.5):
                runs.append(task.plain(size, key(f"half {half}"), threads))
        slopes = [scatter[0, 1] / (scatter[0, 0] or 1.0) for _, _, scatter in reversed(runs)]
    parts = []
    for (count, mean, scatter), slope in zip(runs, slopes, strict=True):
        residual = scatter[1, 1] - 2 * slope * scatter[0, 1] + slope * slope * scatter[0, 0]
        value = mean[1] - slope * (mean[0] - known)
        parts.append(Tally.of(count, cost=(value, max(residual, 0.0) / (count * (count - 1)))))
    both = sum(parts[1:], parts[0])
    return float(both.mean["cost"]), float(both.variance["cost"])


class CostSampler(Sampler):
    """`sample_cost`, for a study."""

    stream, estimator, takes_gap = "cost", METHODS[0], True

    def observables(self, problem: Problem) -> tuple[Observable, ...]:
        return (COST,)

    def check(self, request: Request) -> None:
        point = request.point
        _checked_size(point.problem, point.z, point.n)
        _checked_samples(request.effort)
        require_even_size(point.problem, point.n)
        weights_for(point.law, int(point.z), point.problem.loopy)

    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        point = request.point
        shares = WorkShares(point.problem, int(point.z), point.n, point.law.built_in)
        return forecast_cost(shares, request.effort, request.estimator, threads)

    def run(self, request: Request, seed: int, replica: int, threads: int = 1) -> Tally:
        point = request.point
        task = (point.problem, int(point.z), point.n, request.effort, request.estimator)
        return sample_cost(*task, seed=seed, replica=replica, law=point.law, threads=threads)
