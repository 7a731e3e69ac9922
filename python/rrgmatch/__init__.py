"""Random-link matching problems on random regular graphs.

The public names load on first use, so that the command line and the Snakefile start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rrgmatch.fitting.user_series import fit_sizes
    from rrgmatch.instances.files import read_graph
    from rrgmatch.instances.graphs import random_graph, random_regular_graph
    from rrgmatch.instances.solve import Matching, solve, solve_batch
    from rrgmatch.methods.average import average_cost
    from rrgmatch.methods.limits import cavity_cost, cycle_sum, cycle_term
    from rrgmatch.methods.optima import cost_variance, half_cycle_count
    from rrgmatch.model.estimate import Estimate
    from rrgmatch.outputs.study import open_study
    from rrgmatch.theory.finite_size import expansion

__all__ = [
    "Estimate",
    "Matching",
    "average_cost",
    "cavity_cost",
    "cost_variance",
    "cycle_sum",
    "cycle_term",
    "expansion",
    "fit_sizes",
    "half_cycle_count",
    "open_study",
    "random_graph",
    "random_regular_graph",
    "read_graph",
    "solve",
    "solve_batch",
]

_HOMES = {
    "Estimate": "model.estimate",
    "Matching": "instances.solve",
    "average_cost": "methods.average",
    "cavity_cost": "methods.limits",
    "cost_variance": "methods.optima",
    "cycle_sum": "methods.limits",
    "cycle_term": "methods.limits",
    "half_cycle_count": "methods.optima",
    "expansion": "theory.finite_size",
    "fit_sizes": "fitting.user_series",
    "open_study": "outputs.study",
    "random_graph": "instances.graphs",
    "random_regular_graph": "instances.graphs",
    "read_graph": "instances.files",
    "solve": "instances.solve",
    "solve_batch": "instances.solve",
}


def __getattr__(name: str) -> object:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
