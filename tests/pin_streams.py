"""What each sampler returns for a few seeds. Run this file to pin a new stream version."""

import json
import sys
from functools import partial
from pathlib import Path

import numpy as np
import rrgmatch as rm
from rrgmatch.model.observables import COST_VARIANCE, HALF_CYCLES
from rrgmatch.model.point import Point
from rrgmatch.model.problems import get_problem
from rrgmatch.model.streams import STREAM_VERSIONS
from rrgmatch.sampling.cost import cost_estimator
from rrgmatch.sampling.cycles import sample_cycle
from rrgmatch.sampling.optima import OBSERVABLES, OptimaSampler
from rrgmatch.sampling.population import sample_population
from rrgmatch.sampling.sampler import Request
from rrgmatch.sampling.swaps import sample_swaps
from rrgmatch.sampling.task import checked_point


def sample_cost(
    name, z, n, samples, method="multilevel", *, seed, replica=0, law="exponential", penalty=None
):
    point = checked_point(get_problem(name, or_gap=True, penalty=penalty), law, z, n)
    return cost_estimator(point, method).sample(samples, seed, replica)


def sample_optima(name, z, n, samples, *, seed, replica=0, law="exponential", wanted=OBSERVABLES):
    request = Request(Point.of(name, law, z, n), "plain", samples)
    return OptimaSampler(wanted).run(request, seed, replica)


PINS = Path(__file__).parent / "released" / "streams.json"
SEEDS = (1, 2, 3)
NARROW, WIDE = {1: 0.25, 3: 0.5, 4: 0.25}, {0: 0.1, 2: 0.8, 15: 0.1}
# A key starts with the name of a sampler. Calls that came later have a key of their own.
CALLS = {
    "graph": [
        partial(rm.random_regular_graph, 3, 100),
        partial(rm.random_regular_graph, 4, 100, bipartite=True),
        partial(rm.random_regular_graph, 7, 40),
        partial(rm.random_regular_graph, 7, 40, bipartite=True),
        partial(rm.random_regular_graph, 9, 12),
    ],
    "graph of any ensemble": [
        partial(rm.random_graph, z, n, bipartite=bipartite)
        for z, n in [
            ("gnp(2.5)", 100),
            ("gnm(3)", 100),
            ("gnp(4.5)", 10),
            (NARROW, 100),
            (WIDE, 100),
        ]
        for bipartite in (False, True)
    ],
    "cost": [
        *(partial(sample_cost, name, 3, 64, 2000) for name in ("mp", "ap", "fmp", "lmp", "gap")),
        partial(sample_cost, "mp", 4, 512, 300, law="uniform"),
        partial(sample_cost, "fmp", 3, 4096, 20),
        partial(sample_cost, "ap", 7, 64, 500, replica=5),
        partial(sample_cost, "lmp", 23, 24, 500),
        partial(sample_cost, "mp", 32, 40, 100),
        partial(sample_cost, "gap", 4, 24, 200, law="gamma(2)"),
        partial(sample_cost, "mp", 3, 16, 2000),
        partial(sample_cost, "mp", 3, 32, 100, "paper"),
        partial(sample_cost, "lmp", 3, 32, 100, "plain", law="uniform"),
    ],
    "cost on any graph": [
        partial(sample_cost, "mp", 4, 25, 200, penalty=1.5),
        partial(sample_cost, "mp", "gnp(3)", 64, 200, penalty=1),
        partial(sample_cost, "mp", "gnp(2.5)", 50, 200),
        partial(sample_cost, "lmp", "gnm(3)", 40, 200, law="norm"),
        partial(sample_cost, "gap", NARROW, 40, 200, penalty=2),
        partial(sample_cost, "ap", NARROW, 40, 200, penalty=1, replica=5),
        partial(sample_cost, "fmp", "gnp(3)", 32, 100, "paper", penalty=1),
        partial(sample_cost, "mp", [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4)], None, 200),
    ],
    "instances": [
        partial(sample_optima, "fmp", 3, 40, 100, wanted=[COST_VARIANCE, HALF_CYCLES]),
        partial(sample_optima, "mp", 4, 20, 100, law="uniform", replica=5, wanted=[COST_VARIANCE]),
    ],
    "instances with all observables": [
        partial(sample_optima, "lmp", 3, 20, 100, law="gamma(2)"),
        partial(sample_optima, get_problem("mp", penalty=1), "gnp(3)", 20, 100),
    ],
    "population": [
        partial(sample_population, "mp", 3, 10_000, 100),
        partial(sample_population, "lmp", 5, 10_000, 100, law="uniform", replica=5),
    ],
    "cycle": [
        partial(sample_cycle, "mp", 3, 5, 10_000, 100),
        partial(sample_cycle, "ap", 4, 4, 10_000, 100, replica=5),
        partial(sample_cycle, "lmp", 3, 3, 10_000, 100, law="uniform"),
    ],
    "population with a penalty": [
        partial(sample_population, "mp", "gnp(3)", 10_000, 100, penalty=1),
        partial(sample_population, "lmp", WIDE, 10_000, 100, law="uniform", penalty=0.5),
    ],
    "cycle with a penalty": [partial(sample_cycle, "mp", NARROW, 3, 10_000, 100, penalty=1.5)],
    "swaps with a penalty": [partial(sample_swaps, "mp", 3, 20, 3, 1000, penalty=1)],
    "swaps": [
        partial(sample_swaps, "mp", 3, 20, 3, 1000),
        partial(sample_swaps, "ap", 3, 20, 4, 1000, replica=5),
        partial(sample_swaps, "lmp", 4, 20, 3, 1000, law="uniform"),
    ],
}


def fingerprint(result):
    """A few numbers that any change of the result would move."""
    arrays = [result]
    if not isinstance(result, np.ndarray):
        arrays = [
            part[name] for name in sorted(result.mean) for part in (result.mean, result.variance)
        ]
    return [float(np.ravel(array) @ np.arange(1, np.size(array) + 1)) for array in arrays]


def numbers(sampler):
    return [x for call in CALLS[sampler] for seed in SEEDS for x in fingerprint(call(seed=seed))]


def label(sampler):
    return f"{sampler}, version {STREAM_VERSIONS[sampler.split()[0]]}"


if __name__ == "__main__":
    # A version that is pinned stays as it is: its shards are on users' disks.
    old = json.loads(PINS.read_text()) if PINS.exists() else {}
    new = {label(name): old.get(label(name)) or numbers(name) for name in CALLS}
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in new.items())
    PINS.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    print("Pinned:", "; ".join(new.keys() - old.keys()) or "nothing new", file=sys.stderr)
