"""What a machine without LEMON is told."""

import shutil
import subprocess
from pathlib import Path

CHECKOUT = Path(__file__).parents[2]


def test_a_build_without_lemon_says_how_to_get_it(tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.18)\n"
        "project(probe NONE)\n"
        f'set(CMAKE_MODULE_PATH "{CHECKOUT / "cmake"}")\n'
        f'set(CMAKE_FIND_ROOT_PATH "{tmp_path}")\n'
        "set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)\n"
        "find_package(LEMON REQUIRED)\n"
    )
    command = [shutil.which("cmake"), "-S", tmp_path, "-B", tmp_path / "build"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode != 0
    assert "liblemon-dev" in done.stderr
    assert "envs/rrgmatch.yaml" in done.stderr
    assert (CHECKOUT / "envs" / "rrgmatch.yaml").exists()
