"""Everything that can be computed without sampling; docs/theory.md has the derivations.

E_z is the average optimal cost as the number of vertices N → ∞, on graphs with z edges at each
vertex. An `Estimate` from here carries a bound on its numerical error. Solutions are cached.
"""

from rrgmatch.theory.cavity import (
    cavity_cost,
    field_density,
    field_tail,
    self_loop_cost,
    self_loop_probability,
    unmatched_share,
)
from rrgmatch.theory.complete import complete_graph_correction, complete_graph_cost
from rrgmatch.theory.cycles import (
    cycle_sum,
    cycle_term,
    decay_rate,
    half_cycle_count,
    odd_tail_amplitude,
)
from rrgmatch.theory.finite_size import Expansion, cutoff_constant, expansion
from rrgmatch.theory.integrals import cycle_integral
from rrgmatch.theory.large_z import density_correction, large_z_expansion
from rrgmatch.theory.optimum import (
    chosen_weight_density,
    chosen_weight_distribution,
    rank_probability,
    scaled_cost_variance,
)
from rrgmatch.theory.ties import three_way_ties, two_way_ties, upsilon

__all__ = [
    "Expansion",
    "cavity_cost",
    "chosen_weight_density",
    "chosen_weight_distribution",
    "complete_graph_correction",
    "complete_graph_cost",
    "cutoff_constant",
    "cycle_integral",
    "cycle_sum",
    "cycle_term",
    "decay_rate",
    "density_correction",
    "expansion",
    "field_density",
    "field_tail",
    "half_cycle_count",
    "large_z_expansion",
    "odd_tail_amplitude",
    "rank_probability",
    "scaled_cost_variance",
    "self_loop_cost",
    "self_loop_probability",
    "three_way_ties",
    "two_way_ties",
    "unmatched_share",
    "upsilon",
]
