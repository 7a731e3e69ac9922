"""Print what pyproject.toml requires: to build and run, or else for the extra that is named."""

import sys
import tomllib
from pathlib import Path

BUILD_TOOLS = ["cmake>=3.18", "ninja"]  # an isolated build fetches these by itself

with (Path(__file__).parents[1] / "pyproject.toml").open("rb") as file:
    settings = tomllib.load(file)
project = settings["project"]
if len(sys.argv) > 1:
    requirements = project["optional-dependencies"][sys.argv[1]]
else:
    requirements = [*settings["build-system"]["requires"], *BUILD_TOOLS, *project["dependencies"]]
print(*requirements, sep="\n")
