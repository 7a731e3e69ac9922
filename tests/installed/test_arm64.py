"""The core on an emulated ARM64. `make test-arm64` builds it and runs this."""

import subprocess
from pathlib import Path

import pytest
import stream_bits

pytestmark = pytest.mark.arm64

PYTHON = Path(__file__).parents[2] / "build" / "arm64" / "python"


def test_the_pinned_streams_have_the_same_bits_as_here():
    output = subprocess.check_output([PYTHON, stream_bits.__file__], text=True)
    assert output.splitlines() == ["aarch64", *stream_bits.hashes()]
