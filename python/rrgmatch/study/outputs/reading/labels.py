"""What the problems, quantities and methods are called in a table for reading."""

from rrgmatch.model.problems import GAP, PROBLEMS
from rrgmatch.study.outputs.reading.display import Symbol

TITLES = {name: problem.title for name, problem in PROBLEMS.items()} | {GAP: "gap"}
SYMBOLS = {
    "cost": Symbol("E_z", "E_z"),
    "coefficient_1": Symbol("E_z^(1)", "E_z^{(1)}"),
    "coefficient_3/2": Symbol("E_z^(3/2)", "E_z^{(3/2)}"),
    "coefficient_2": Symbol("E_z^(2)", "E_z^{(2)}"),
    "self_loop_cost": Symbol("φ_1", r"\phi_1"),
    "self_loop_probability": Symbol("p_s", "p_s"),
}
METHODS = {
    "exact": "exact",
    "population": "population dynamics",
    "swaps": "edge swaps",
    "simulation": "simulation",
    "free": "fit, limit free",
    "cavity": "fit, limit fixed",
    "cycles": "fit, 1/N term fixed at the cycle sum",
    "half_power": "fit, limit fixed",
    "half_power_cycles": "fit, 1/N term fixed at the cycle sum",
    "gap_plus_fmp": "gap + fractional",
    "gap_plus_fmp_cycles": "gap, 1/N term fixed at the cycle sum",
}
TWO_ERRORS = "A fitted number is value(statistical error)(fit-range error)."
GAP_MEANING = "The gap is the matching cost less the fractional cost of the same instance."
