"""The error of `expansion` at finite N, against its true miss.

"covered" is the greatest miss, less three of its standard errors, over the printed error: it must
stay below 1. "loose" is the printed error over the miss, at the size where the miss is largest.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import rrgmatch as rm
from clock import Row
from rrgmatch import theory
from rrgmatch.analysis import keys
from rrgmatch.analysis.results import Results
from rrgmatch.model.ensembles import get_ensemble
from rrgmatch.model.laws import Law, LawLike
from scipy.stats import norm

Case = tuple[str, int | str, LawLike, float | None]
"""A problem, z, a law and a penalty."""
Costs = dict[int, rm.Estimate]

EDGES = 400_000
"""Each simulated size solves this many edges in all."""
SIZES = (10, 11, 16, 17, 32, 33, 64)


def two_peaks(share: float, distance: float) -> Law:
    """Return a mixture of two normal laws of width 1, with this share in the cheaper."""
    return Law(
        f"two_peaks({share},{distance})",
        math.inf,
        lambda x: share * norm.cdf(x) + (1 - share) * norm.cdf(x - distance),
        lambda x: share * norm.pdf(x) + (1 - share) * norm.pdf(x - distance),
        lower=-math.inf,
    )


REGULAR = (
    (3, "gamma(0.7)"),
    (3, "pareto(2.2)"),
    (3, two_peaks(0.8, 25)),
    (4, "beta(2,1)"),
    (4, "laplace"),
    (4, "uniform(10,0.1)"),
    (4, two_peaks(0.4, 14)),
    (5, "lognorm(1.5)"),
    (6, "weibull_min(4,loc=0.3)"),
    (6, two_peaks(0.6, 50)),
    (14, "gamma(3)"),
    (30, "halfnorm"),
)
PENALISED = (
    (2, "uniform", 2),
    (3, "gamma(2)", 4),
    (6, "uniform", 3),
    ("gnp(2)", "exponential", 2),
    ("gnp(4)", "norm", 1),
    ("gnm(6)", "uniform", 4),
    ("degrees(2: 0.5, 4: 0.5)", "uniform", 6),
    ("degrees(1: 0.5, 2: 0.3, 8: 0.2)", "exponential", 1),
)
CASES: list[Case] = [
    *((p, z, law, None) for z, law in REGULAR for p in ("mp", "ap", "fmp", "lmp", "gap")),
    *((p, z, law, penalty) for z, law, penalty in PENALISED for p in ("mp", "fmp", "lmp")),
]


def published() -> dict[Case, Costs]:
    """Return the stored costs of long runs. Of two at one size, the more precise is kept."""
    folders = (Path(__file__).parents[1] / "published").iterdir()
    table = pd.concat(Results(folder).table("estimates") for folder in folders)
    found: dict[Case, Costs] = defaultdict(dict)
    for line in keys.rows(table.query("part == 'finite_size'").sort_values("error")[::-1]):
        point = keys.point_of(line)
        case = line.problem, point.ensemble.label, line.law, point.problem.penalty
        found[case][line.n] = rm.Estimate(line.value, line.error)
    return dict(sorted(found.items(), key=str))


def complete() -> Iterator[tuple[Case, Costs]]:
    """Yield the exact costs of complete graphs."""
    for n in (10, 16, 17, 32, 33, 128, 1024, 1025):
        for problem, z in [("lmp", n - 1)] + [("ap", n // 2)] * (n % 2 == 0):
            yield (problem, z, "exponential", None), {n: theory.complete_graph_cost(problem, n)}


def simulated(case: Case) -> Costs:
    """Simulate the sizes at which the prediction has an error bar."""
    problem, z, law, penalty = case
    remainder = rm.expansion(problem, z, law, penalty=penalty).remainder
    assert remainder is not None
    edges = get_ensemble(z).z / 2
    return {
        n: rm.average_cost(problem, z, n, int(EDGES / edges / n), law=law, penalty=penalty)
        for n in SIZES
        if not remainder.doubt(n)
    }


def row(case: Case, costs: Costs, source: str) -> Row:
    """Compare the prediction with costs at several sizes."""
    problem, z, law, penalty = case
    series = rm.expansion(problem, z, law, penalty=penalty)
    assert series.remainder is not None
    costs = {n: cost for n, cost in costs.items() if not series.remainder.doubt(n)}
    predicted = series(list(costs))
    miss = abs(predicted.value - [cost.value for cost in costs.values()])
    noise = np.array([cost.error for cost in costs.values()])
    largest = np.argmax(miss - 3 * noise)
    seen = miss[largest] > 3 * noise[largest]
    return {
        "source": source,
        "problem": problem,
        "z": z,
        "law": getattr(law, "name", law),
        "penalty": penalty,
        "N": f"{min(costs)} to {max(costs)}",
        "covered": max(0.0, ((miss - 3 * noise) / predicted.error).max()),
        "loose": predicted.error[largest] / miss[largest] if seen else "miss not resolved",
    }


def rows() -> list[Row]:
    """Return one row per series."""
    return [
        *(row(*pair, "published") for pair in published().items()),
        *(row(*pair, "exact") for pair in complete()),
        *(row(case, simulated(case), "simulated") for case in CASES),
    ]
