"""Neither the threads nor the instruction set may change a result."""

import os
import subprocess
import sys

SAMPLES = """
import sys
from rrgmatch.sampling import cycles, population, swaps

for problem, law in ("mp", "exponential"), ("lmp", "uniform"):
    options = {"law": law, "threads": int(sys.argv[1])}
    for tally in (
        population.sample_population(problem, 3, 35_000, 100, **options),
        cycles.sample_cycle(problem, 3, 3 + (problem == "lmp"), 35_000, 100, **options),
        swaps.sample_swaps(problem, 3, 16, 4, 1024, **options),
    ):
        print([array.tobytes() for array in (*tally.mean.values(), *tally.variance.values())])
"""


def test_threads_and_instruction_sets_give_the_same_bits():
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", SAMPLES, threads], env=os.environ | {"RRGMATCH_ISA": isa}
        )
        for isa, threads in (("avx512", "1"), ("avx512", "3"), ("avx2", "2"), ("baseline", "1"))
    }
    assert len(outputs) == 1
    assert len(outputs.pop().splitlines()) == 6
