"""Random-link matching problems on sparse graphs.

The public names load on first use, so that the command line and the Snakefile start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rrgmatch import theory as theory
    from rrgmatch.fitting.user_series import fit_sizes
    from rrgmatch.instances.files import read_graph
    from rrgmatch.instances.graphs import random_graph, random_regular_graph
    from rrgmatch.instances.solve import Matching, solve, solve_batch
    from rrgmatch.methods.average import average_cost
    from rrgmatch.methods.limits import cavity_cost, cycle_sum, cycle_term
    from rrgmatch.methods.optima import (
        chosen_weight_density,
        cost_variance,
        half_cycle_count,
        rank_probability,
        unmatched_share,
    )
    from rrgmatch.model.estimate import Estimate
    from rrgmatch.model.laws import Law
    from rrgmatch.outputs.study import open_study
    from rrgmatch.theory.finite_size import expansion

_HOMES = {
    "Estimate": "model.estimate",
    "Law": "model.laws",
    "Matching": "instances.solve",
    "average_cost": "methods.average",
    "cavity_cost": "methods.limits",
    "chosen_weight_density": "methods.optima",
    "cost_variance": "methods.optima",
    "cycle_sum": "methods.limits",
    "cycle_term": "methods.limits",
    "expansion": "theory.finite_size",
    "fit_sizes": "fitting.user_series",
    "half_cycle_count": "methods.optima",
    "open_study": "outputs.study",
    "random_graph": "instances.graphs",
    "random_regular_graph": "instances.graphs",
    "rank_probability": "methods.optima",
    "read_graph": "instances.files",
    "solve": "instances.solve",
    "solve_batch": "instances.solve",
    "unmatched_share": "methods.optima",
}

__all__ = [
    "Estimate",
    "Law",
    "Matching",
    "average_cost",
    "cavity_cost",
    "chosen_weight_density",
    "cost_variance",
    "cycle_sum",
    "cycle_term",
    "expansion",
    "fit_sizes",
    "half_cycle_count",
    "open_study",
    "random_graph",
    "random_regular_graph",
    "rank_probability",
    "read_graph",
    "solve",
    "solve_batch",
    "unmatched_share",
]


def __getattr__(name: str) -> object:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    if name == "theory":
        return import_module(f"{__name__}.theory")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "theory", "__version__"]
