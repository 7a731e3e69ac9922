"""Instruction sets and Ctrl-C, each in a process of its own."""

import os
import signal
import subprocess
import sys
import time

import pytest


def python(code, **environment):
    command = [sys.executable, "-c", f"import numpy as np, rrgmatch as rm\n{code}"]
    return subprocess.Popen(
        command, env=os.environ | environment, stdout=subprocess.PIPE, text=True
    )


def test_every_instruction_set_gives_the_same_bits():
    code = (
        "for p, z in ('mp', 3), ('lmp', 4), ('ap', 7):\n"
        "    for law in 'exponential', 'uniform':\n"
        "        print(repr(rm.average_cost(p, z, 30, 200, law=law)))\n"
        "        print(repr(rm.average_cost(p, z, 30, 200, method='paper', law=law)))"
    )
    outputs = {
        python(code, RRGMATCH_ISA=i).communicate()[0] for i in ("baseline", "avx2", "avx512")
    }
    assert len(outputs) == 1
    assert outputs.pop().count("Estimate") == 12


@pytest.mark.parametrize(
    "call",
    [
        "rm.average_cost('mp', 3, 100, 10**10, method='plain')",
        "rm.average_cost('mp', 3, 10**5, 10**6, threads=2)",
        "rm.average_cost('mp', 3, 10**5, 10**6, method='paper', engine='lemon')",
        "rm.random_regular_graph(1000, 4000)",
        "rm.cavity_cost('mp', 3, 'population', sweeps=10**9, threads=2)",
        "rm.cycle_term('mp', 30, 39, 'population', sweeps=10**9)",
        "rm.cycle_term('mp', 3, 5, 'swaps', samples=10**12)",
    ],
)
def test_ctrl_c_stops_an_endless_call(call):
    code = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"rm.average_cost; print(flush=True)\n"
        f"try: {call}\nexcept KeyboardInterrupt: print('stopped')"
    )
    with python(code) as process:
        try:
            process.stdout.readline()
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=60)[0] == "stopped\n"
        finally:
            process.kill()
