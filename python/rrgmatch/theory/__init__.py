"""Everything that can be computed without sampling; docs/theory.md has the derivations.

E_z is the average optimal cost as the number of vertices N → ∞, on graphs with z edges at each
vertex. An `Estimate` from here carries a bound on its numerical error. Solutions are cached.
"""

from rrgmatch.theory.beyond_cycles import upsilon as upsilon
from rrgmatch.theory.cavity import cavity_cost as cavity_cost
from rrgmatch.theory.cavity import field_density as field_density
from rrgmatch.theory.cavity import field_tail as field_tail
from rrgmatch.theory.cavity import self_loop_cost as self_loop_cost
from rrgmatch.theory.cavity import self_loop_probability as self_loop_probability
from rrgmatch.theory.cavity import unmatched_share as unmatched_share
from rrgmatch.theory.cycles import cycle_sum as cycle_sum
from rrgmatch.theory.cycles import cycle_term as cycle_term
from rrgmatch.theory.cycles import decay_rate as decay_rate
from rrgmatch.theory.cycles import half_cycle_count as half_cycle_count
from rrgmatch.theory.finite_size import Expansion as Expansion
from rrgmatch.theory.finite_size import cutoff_constant as cutoff_constant
from rrgmatch.theory.finite_size import expansion as expansion
from rrgmatch.theory.integrals import cycle_integral as cycle_integral
from rrgmatch.theory.large_z import complete_graph_correction as complete_graph_correction
from rrgmatch.theory.large_z import complete_graph_cost as complete_graph_cost
from rrgmatch.theory.large_z import density_correction as density_correction
from rrgmatch.theory.large_z import large_z_expansion as large_z_expansion
from rrgmatch.theory.optimum import chosen_weight_density as chosen_weight_density
from rrgmatch.theory.optimum import chosen_weight_distribution as chosen_weight_distribution
from rrgmatch.theory.optimum import rank_probability as rank_probability
from rrgmatch.theory.optimum import scaled_cost_variance as scaled_cost_variance
from rrgmatch.theory.ties import odd_tail_amplitude as odd_tail_amplitude
from rrgmatch.theory.ties import three_way_ties as three_way_ties
from rrgmatch.theory.ties import two_way_ties as two_way_ties

__all__ = sorted(name for name, value in vars().items() if callable(value))
