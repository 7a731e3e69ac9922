"""Neither the threads nor the instruction set may change a result."""

from functools import cache

import pytest
from instruction_sets import WIDE_SETS, output_on

SAMPLES = """
import sys
from rrgmatch.sampling import cycles, population, swaps

for problem, law in ("mp", "exponential"), ("lmp", "uniform"):
    options = {"law": law, "threads": int(sys.argv[1])}
    for tally in (
        population.sample_population(problem, 3, 35_000, 100, **options),
        cycles.sample_cycle(problem, 3, 3 + (problem == "lmp"), 35_000, 100, **options),
        cycles.sample_cycle(problem, "gnp(2)", 3, 10_000, 100, penalty=1, **options),
        population.sample_population(problem, "gnp(2)", 35_000, 100, penalty=1, **options),
        swaps.sample_swaps(problem, 3, 16, 4, 1024, **options),
    ):
        print([array.tobytes() for array in (*tally.mean.values(), *tally.variance.values())])
"""


@cache
def samples(instruction_set, threads):
    output = output_on(instruction_set, SAMPLES, str(threads))
    assert len(output.splitlines()) == 10
    return output


@pytest.mark.parametrize("instruction_set", WIDE_SETS)
def test_an_instruction_set_gives_the_bits_of_the_baseline(instruction_set):
    assert samples(instruction_set, 1) == samples("baseline", 1)


@pytest.mark.parametrize("threads", [2, 3])
def test_threads_give_the_bits_of_one(threads):
    assert samples("baseline", threads) == samples("baseline", 1)
