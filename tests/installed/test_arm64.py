"""The core on an emulated ARM64. `make test-arm64` builds it and runs this."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
import stream_arrays

pytestmark = pytest.mark.arm64

PYTHON = Path(__file__).parents[2] / "build" / "arm64" / "python"
ROUNDING = 1e-12
"""Of an array's largest entry, under a law from scipy, whose functions round by the processor.
One different draw would move an average by far more."""


def test_the_pinned_streams_have_the_same_bits_as_here(tmp_path):
    here = stream_arrays.arrays()
    subprocess.run([PYTHON, stream_arrays.__file__, tmp_path / "arrays.npz"], check=True)
    with np.load(tmp_path / "arrays.npz") as file:
        there = dict(file)
    assert there.pop("machine") == "aarch64"
    assert there.keys() == here.keys()
    shifts = {
        name: np.max(abs(there[name] - array)) / np.max(abs(array))
        for name, array in here.items()
        if not np.array_equal(there[name], array, equal_nan=True)
    }
    print(f"{len(shifts)} of {len(here)} arrays differ, by {max(shifts.values(), default=0):.0e}")
    assert all("scipy" in name and shift < ROUNDING for name, shift in shifts.items()), shifts
