"""Instruction sets and Ctrl-C, each in a process of its own."""

import signal
import subprocess
import sys
import time
from functools import cache

import pytest
from instruction_sets import WIDE_SETS, output_on


@cache
def results_on(instruction_set):
    code = (
        "for p, z in ('mp', 3), ('lmp', 4), ('ap', 7):\n"
        "    for law in 'exponential', 'uniform':\n"
        "        print(repr(rm.average_cost(p, z, 30, 200, law=law)))\n"
        "        print(repr(rm.average_cost(p, z, 30, 200, method='paper', law=law)))"
    )
    return output_on(instruction_set, f"import rrgmatch as rm\n{code}")


@pytest.mark.parametrize("instruction_set", WIDE_SETS)
def test_an_instruction_set_gives_the_bits_of_the_baseline(instruction_set):
    assert results_on(instruction_set) == results_on("baseline")
    assert results_on("baseline").count("Estimate") == 12


@pytest.mark.parametrize(
    "call",
    [
        "rm.average_cost('mp', 3, 100, 10**10, method='plain')",
        "rm.average_cost('mp', 3, 10**5, 10**6, threads=2)",
        "rm.average_cost('mp', 3, 10**5, 10**6, method='paper', engine='lemon')",
        "rm.random_regular_graph(1000, 4000)",
        "rm.average_cost('mp', 3, 10**6, 10**6, method='plain', threads=2)",
        "rm.cavity_cost('mp', 3, 'population', sweeps=10**9, threads=2)",
        "rm.cycle_term('mp', 30, 39, 'population', sweeps=10**9)",
        "rm.cycle_term('mp', 3, 5, 'swaps', samples=10**12)",
    ],
)
def test_ctrl_c_stops_an_endless_call(call):
    code = (
        "import rrgmatch as rm\n"
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"rm.average_cost; print(flush=True)\n"
        f"try: {call}\nexcept KeyboardInterrupt: print('stopped')"
    )
    with subprocess.Popen(
        [sys.executable, "-c", code], stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            process.stdout.readline()
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60)[0] == "stopped\n"
        finally:
            process.kill()
