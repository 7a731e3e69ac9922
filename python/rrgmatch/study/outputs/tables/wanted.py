"""Which exact values a study's tables and figures need."""

import math
from collections.abc import Iterator

from rrgmatch.model.problems import GAP, PROBLEMS
from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.published import published_numbers
from rrgmatch.study.outputs.values import EXACT, PAPER_LAW, Key, rows

PAPER_DEGREES = (3, 4)
SCANNED_DEGREES = (*range(3, 16), 20, 30, 50, 100, math.inf)
MATCHING_CYCLE_DEGREES = (3, 4, 5, 7, 10, 15, 100, math.inf)  # fewer: these are the costly ones
CYCLE_PROBLEMS = ("mp", "fmp", "lmp")
LENGTHS = range(3, 32)
LONG_ODD_LENGTHS = (41, 51, 71, 101, 201)
INTEGRAL_LENGTHS = (3, 5, 7, 9)
LOOP_QUANTITIES = ("self_loop_cost", "self_loop_probability")


def wanted_keys(study: StudyFolder) -> list[Key]:
    """List the keys, those of one law and z together, as the theory caches its work by them."""
    keys = {key for row in published_numbers() for key in row.keys if key.method == EXACT}
    keys.update(_scan(study.laws[0]), _beside_estimates(study))
    keys.update(Key("cycle_integral", "mp", PAPER_LAW, length=p) for p in INTEGRAL_LENGTHS)
    for law in study.laws:
        for z in PAPER_DEGREES:
            keys.update(_one_degree(law, z))
    return sorted(keys, key=lambda key: (key.law, key.z, key))


def _one_degree(law: str, z: float) -> Iterator[Key]:
    for problem in (*PROBLEMS, GAP):
        yield from (Key(quantity, problem, law, z) for quantity in ("cost", "cycle_sum"))
    for problem in CYCLE_PROBLEMS:
        yield from (Key("cycle_term", problem, law, z, length) for length in LENGTHS)
    yield from (Key("cycle_term", "mp", law, z, length) for length in LONG_ODD_LENGTHS)
    yield from (Key("decay_rate", problem, law, z) for problem in ("fmp", "lmp"))
    yield Key("odd_tail_amplitude", "mp", law, z)


def _scan(law: str) -> Iterator[Key]:
    for z in SCANNED_DEGREES:
        yield from (Key("cost", problem, law, z) for problem in ("mp", "lmp"))
        yield from (Key(quantity, "lmp", law, z) for quantity in LOOP_QUANTITIES)
        yield Key("cycle_term", "lmp", law, z, 3)
    for z in MATCHING_CYCLE_DEGREES:
        yield from (Key("cycle_term", "mp", law, z, length) for length in INTEGRAL_LENGTHS)
    for order in ("1/z", "1/z^2"):
        yield from (Key(f"cost_{order}", problem, law) for problem in ("mp", "lmp"))
        yield from (Key(f"{quantity}_{order}", "lmp", law) for quantity in LOOP_QUANTITIES)


def _beside_estimates(study: StudyFolder) -> Iterator[Key]:
    for row in rows(study.table("estimates")):
        z = math.inf if row.part == "complete" else row.z
        yield Key(row.quantity, row.problem, row.law, z, int(row.length))
        if row.part in ("finite_size", "large_z", "complete"):
            yield Key("cycle_sum", row.problem, row.law, z)
        if row.problem == GAP:  # it gives matching's coefficients too
            yield from (Key(quantity, "mp", row.law, z) for quantity in ("cost", "cycle_sum"))
        if row.part == "complete":
            yield Key("coefficient_1", row.problem, row.law)
