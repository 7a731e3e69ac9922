"""Monte Carlo of the average optimal cost on random regular graphs."""

from collections.abc import Callable

import numpy as np

from rrgmatch import _core
from rrgmatch.instances.graphs import check_ensemble
from rrgmatch.instances.solve import ENGINES
from rrgmatch.model.arguments import choice, thread_count, whole_number
from rrgmatch.model.laws import Law, get_law
from rrgmatch.model.problems import ANOMALOUS, GAP, PROBLEMS, Problem
from rrgmatch.model.streams import stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.sampling import multilevel
from rrgmatch.sampling.controls import control_means
from rrgmatch.sampling.effort import Effort

METHODS = ("multilevel", "paper", "plain")
MIN_SAMPLES, MAX_SAMPLES = 2, 10**12

_LEAST_TO_FIT = 40
_BLOSSOM_SLOWDOWN = 1.4
"""Measured over modelled time. Correcting `Effort` itself would change the streams."""


def check_cost(observable: str | Problem, z: int, n: int, samples: int) -> tuple[str, Effort, int]:
    """Return the observable's name, its cost model and `samples`, or raise a ValueError."""
    name = observable.name if isinstance(observable, Problem) else observable
    name = choice("problem", name, (*PROBLEMS, GAP))
    problem = PROBLEMS["mp" if name == GAP else name]
    z, n = check_ensemble(whole_number("z", z, 2), n, problem.bipartite)
    return name, Effort(problem, z, n), whole_number("samples", samples, MIN_SAMPLES, MAX_SAMPLES)


def sample_cost(
    observable: str | Problem,
    z: int,
    n: int,
    samples: int,
    method: str = "multilevel",
    engine: str = "auto",
    *,
    seed: int = 1,
    replica: int = 0,
    law: str | Law = "exponential",
    threads: int = 1,
) -> Tally:
    """Sample the average optimal cost E_z(N), as the quantity "cost".

    `observable` is a problem, or "gap" for the matching less the fractional cost of one instance.
    See `rrgmatch.average_cost` for the other arguments.

    Examples
    --------
    >>> gap = sample_cost("gap", 3, 32, 1000).estimate("cost")
    >>> gap.value > 5 * gap.error
    True
    """
    name, effort, samples = check_cost(observable, z, n, samples)
    method, law, threads = choice("method", method, METHODS), get_law(law), thread_count(threads)
    problem, z, n = effort.problem, effort.z, effort.n
    task = _core.CostTask(
        problem.name, name == GAP, z, n, law.name, choice("engine", engine, ENGINES)
    )

    def key(part: str) -> int:
        named = f"{name} {law.name} {method} {part}"
        return stream_key("cost", seed, replica, task=named, z=z, n=n, samples=samples)

    if method == "multilevel" and name == GAP:
        features = _core.CONTROLS + len(effort.depths) + 1
        only_cost = np.eye(features)[-1]  # no control predicts the gap
        level = multilevel.exact_level(effort, samples, only_cost)
        cost = multilevel.sample_level(task, level, key("all"), threads)
    elif method == "multilevel":
        means = control_means(law.name, z, problem.loopy)
        cost = multilevel.multilevel_cost(task, effort, means, samples, key, threads)
    elif method == "paper" and name != GAP:
        cheapest = z * law.mean_minimum(z + problem.loopy)
        return _with_cheapest_edge(task, round(cheapest, 13), samples, key, threads)
    else:
        _, mean, scatter = task.plain(samples, key("all"), threads)
        cost = mean[1], scatter[1, 1] / (samples * (samples - 1))
    return Tally.of(samples, cost=cost)


def _with_cheapest_edge(
    task: _core.CostTask, known: float, samples: int, key: Callable[[str], int], threads: int
) -> Tally:
    """Subtract the paper's control. Each half takes its coefficient from the other half, since
    one fitted to the same samples would bias the mean by O(1/samples)."""
    if samples < _LEAST_TO_FIT:
        runs, slopes = [task.plain(samples, key("all"), threads)], [1.0]
    else:
        sizes = (samples // 2, samples - samples // 2)
        runs = [task.plain(size, key(f"half {i}"), threads) for i, size in enumerate(sizes)]
        slopes = [scatter[0, 1] / scatter[0, 0] for _, _, scatter in reversed(runs)]
    parts = []
    for (count, mean, scatter), slope in zip(runs, slopes, strict=True):
        residual = scatter[1, 1] - 2 * slope * scatter[0, 1] + slope * slope * scatter[0, 0]
        value = mean[1] - slope * (mean[0] - known)
        parts.append(Tally.of(count, cost=(value, residual / (count * (count - 1)))))
    return sum(parts[1:], parts[0])


def cost_resources(
    observable: str | Problem,
    z: int,
    n: int,
    samples: int,
    method: str = "multilevel",
    engine: str = "auto",
) -> tuple[float, int]:
    """Return the CPU seconds that `sample_cost` is expected to take, and its bytes per thread."""
    name, effort, samples = check_cost(observable, z, n, samples)
    warm = choice("method", method, METHODS) == "multilevel"
    solve = effort.solve(warm=warm, engine=engine) * (1.6 if name == GAP else 1)
    if warm:
        block = effort.graph() + _core.LANES * effort.lane(effort.depths[-1])
        time = samples * solve + max(samples / effort.exact_draws, multilevel.LEAST_GRAPHS) * block
        if name != GAP:
            least = len(effort.depths) * multilevel.LEAST_GRAPHS * block
            time += max(samples * effort.exact_level() * _shallow_share(effort), least)
            time += multilevel.pilot_size(samples) * (solve + block / _core.LANES)
    else:
        time = samples * (effort.graph() + solve)
    if name in ANOMALOUS:
        time *= _BLOSSOM_SLOWDOWN
    per_vertex = (1000 if engine == "lemon" else 700) + 400 * effort.edges
    return 1e-9 * time * effort.n, int(per_vertex * effort.n)


def _shallow_share(effort: Effort) -> float:
    """The share that a pilot will choose. Odd cycles keep the exact level noisy on small graphs."""
    least, most = multilevel.SHALLOW_SHARE
    if effort.problem.name not in ANOMALOUS:
        return most
    return min(max(min(effort.z - 2, 4) * (effort.n / 500) ** 0.5, least), most)
