"""Everything that can be computed without sampling; docs/theory.md has the derivations.

An `Estimate` from here carries a bound on its numerical error. Solutions are cached.
"""

from rrgmatch.theory.cavity import (
    cavity_cost,
    field_density,
    field_tail,
    self_loop_cost,
    self_loop_probability,
)
from rrgmatch.theory.complete import complete_graph_correction, complete_graph_cost
from rrgmatch.theory.cycles import cycle_sum, cycle_term, decay_rate, odd_tail_amplitude
from rrgmatch.theory.integrals import cycle_integral
from rrgmatch.theory.large_z import density_correction, large_z_expansion

__all__ = [
    "cavity_cost",
    "complete_graph_correction",
    "complete_graph_cost",
    "cycle_integral",
    "cycle_sum",
    "cycle_term",
    "decay_rate",
    "density_correction",
    "field_density",
    "field_tail",
    "large_z_expansion",
    "odd_tail_amplitude",
    "self_loop_cost",
    "self_loop_probability",
]
