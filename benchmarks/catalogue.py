"""Every law of scipy.stats, with scipy's example parameters, against its own draws.

`distance` tests the sampler's weights against ``rvs``: it is the p-value of Kolmogorov's test.
`pull` is the difference between `average_cost` on four vertices and the same from ``rvs``, over its
error. `cavity_cost` has only to answer or refuse. Times are CPU seconds.
"""

import math
import signal
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np
import rrgmatch as rm
from rrgmatch.model.laws import get_law
from rrgmatch.sampling.weights import weights_for
from scipy import stats

TIME_LIMIT = 120
MOST_DRAWS = 150_000
LEAST_P, MOST_PULL = 1e-4, 4


def examples() -> list[tuple[str, tuple[Any, ...]]]:
    """Return each family's name, with the parameters that scipy tests it with."""
    listed = import_module("scipy.stats._distr_params")
    return [(name, tuple(shapes)) for name, shapes in listed.distdiscrete + listed.distcont]


def compare(law: Any, draws: Any) -> tuple[float, float]:
    """Return `distance` and `pull` for draws from `law`, whose number is a multiple of 6."""
    weights = weights_for(get_law(law), 3, False)
    in_core = weights.core.weights(3, (np.arange(2**18) + 0.5) / 2**18)
    ours = (2 * weights.vertex + weights.unit * in_core) / 1.5
    p = stats.ks_2samp(ours.round(9), np.round(draws, 9), method="asymp").pvalue
    costs = 0.75 * np.reshape(draws, (-1, 3, 2)).sum(axis=2).min(axis=1)  # three perfect matchings
    cost = rm.average_cost("mp", 3, 4, 20_000, law=law)
    error = math.hypot(cost.error, costs.std() / math.sqrt(costs.size))
    return float(p), float((cost.value - costs.mean()) / error)


def sweep(names: list[str], seconds_to_draw: float = 1) -> Iterator[dict[str, object]]:
    """Yield a row for each example of the named families, or of all."""
    for seed, (name, shapes) in enumerate(examples()):
        if names and name not in names:
            continue
        law = getattr(stats, name)(*shapes)
        row: dict[str, object] = {"law": name}
        refusal, row["preparation"] = _attempt(partial(_prepare, law))
        if refusal is None:
            draws = _draws(law, np.random.default_rng(seed), seconds_to_draw)
            p, pull = compare(law, draws)
            row |= {"draws": draws.size, "distance": p, "pull": pull}
        row["sampler"] = refusal or ("agrees" if p > LEAST_P and abs(pull) < MOST_PULL else "WRONG")
        refusal, row["theory"] = _attempt(partial(rm.cavity_cost, "mp", 3, law=law))
        yield row | {"cavity_cost": refusal or "answers"}


def rows() -> list[dict[str, object]]:
    """Return one row per example."""
    return list(sweep([]))


def _prepare(law: Any) -> None:
    rm.average_cost("mp", 3, 4, 100, law=law)


def _draws(law: Any, rng: np.random.Generator, seconds: float) -> Any:
    """Draw as many as the time allows. Some laws solve an equation for each."""
    start, draws = time.process_time(), law.rvs(size=600, random_state=rng)
    while draws.size < MOST_DRAWS and time.process_time() - start < seconds:
        draws = np.append(draws, law.rvs(size=draws.size, random_state=rng))
    return draws


def _attempt(work: Callable[[], object]) -> tuple[str | None, float]:
    """Return why `work` gave no result, if it did not, and the time that it took."""

    def stop(*_: object) -> None:
        raise TimeoutError("HANGS")

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, TIME_LIMIT)
    start = time.process_time()
    try:
        work()
    except (ValueError, TimeoutError) as error:
        return str(error), time.process_time() - start
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return None, time.process_time() - start


if __name__ == "__main__":
    for found in sweep(sys.argv[1:]):
        cells = (f"{k} {v:.3g}" if isinstance(v, float) else f"{k} {v}" for k, v in found.items())
        print(*cells, sep=" | ", flush=True)
