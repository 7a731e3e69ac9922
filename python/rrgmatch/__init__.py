"""Random-link matching problems on sparse graphs.

The public names load on first use, so that the command line and the Snakefile start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_PUBLIC = {
    "fitting.user_series": ["fit_sizes"],
    "instances.files": ["read_graph"],
    "instances.graphs": ["random_graph", "random_regular_graph"],
    "instances.solve": ["Matching", "solve", "solve_batch"],
    "methods.costs": ["average_cost", "cavity_cost", "cycle_term"],
    "methods.optima": [
        "chosen_weight_density",
        "cost_variance",
        "half_cycle_count",
        "rank_probability",
        "unmatched_share",
    ],
    "model.estimate": ["Estimate"],
    "model.laws": ["Law"],
    "outputs.study": ["open_study"],
    "theory.cycles": ["cycle_sum"],
    "theory.finite_size": ["expansion"],
}
_HOMES = {name: module for module, names in _PUBLIC.items() for name in names}

if TYPE_CHECKING:
    from rrgmatch import theory as theory
    from rrgmatch.fitting.user_series import fit_sizes as fit_sizes
    from rrgmatch.instances.files import read_graph as read_graph
    from rrgmatch.instances.graphs import random_graph as random_graph
    from rrgmatch.instances.graphs import random_regular_graph as random_regular_graph
    from rrgmatch.instances.solve import Matching as Matching
    from rrgmatch.instances.solve import solve as solve
    from rrgmatch.instances.solve import solve_batch as solve_batch
    from rrgmatch.methods.costs import average_cost as average_cost
    from rrgmatch.methods.costs import cavity_cost as cavity_cost
    from rrgmatch.methods.costs import cycle_term as cycle_term
    from rrgmatch.methods.optima import chosen_weight_density as chosen_weight_density
    from rrgmatch.methods.optima import cost_variance as cost_variance
    from rrgmatch.methods.optima import half_cycle_count as half_cycle_count
    from rrgmatch.methods.optima import rank_probability as rank_probability
    from rrgmatch.methods.optima import unmatched_share as unmatched_share
    from rrgmatch.model.estimate import Estimate as Estimate
    from rrgmatch.model.laws import Law as Law
    from rrgmatch.outputs.study import open_study as open_study
    from rrgmatch.theory.cycles import cycle_sum as cycle_sum
    from rrgmatch.theory.finite_size import expansion as expansion
else:  # a type checker cannot read a computed list
    __all__ = sorted(_HOMES)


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
    return [*_HOMES, "theory", "__version__"]
