"""What a machine with an old compiler is told."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
COMPILER = os.environ.get("CXX", "c++").split()


def posing_as(macro, version):
    return [*COMPILER, "-w", "-U__clang_major__", f"-U{macro}", f"-D{macro}={version}"]


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        (posing_as("__GNUC__", 8), "is GCC 8"),
        (posing_as("__GNUC__", 9), ""),
        (posing_as("__clang_major__", 9), "is Clang 9"),
        (posing_as("__clang_major__", 10), ""),
        (["no-such-compiler"], "does not run"),
    ],
)
def test_a_compiler_is_judged_by_its_version(command, complaint):
    script = CHECKOUT / "scripts" / "check-compiler"
    done = subprocess.run([script, *command], capture_output=True, text=True)
    assert done.returncode == bool(complaint)
    assert complaint in done.stderr


def test_cmake_stops_at_once_with_gcc_8(tmp_path):
    env = os.environ | {"CXX": " ".join(posing_as("__GNUC__", 8))}
    command = [shutil.which("cmake"), "-S", CHECKOUT, "-B", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True, env=env)
    assert done.returncode != 0
    assert "needs GCC 9" in done.stderr
    assert "LEMON" not in done.stdout
