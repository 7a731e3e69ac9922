"""Print what pyproject.toml requires: to build and run, or else for the extra that is named.

`lowest`, in place of an extra, gives what it needs to run at the lower bounds, and the test tools.
"""

import re
import sys
import tomllib
from pathlib import Path

BUILD_TOOLS = ["cmake>=3.18", "ninja"]  # an isolated build fetches these by itself

with (Path(__file__).parents[1] / "pyproject.toml").open("rb") as file:
    settings = tomllib.load(file)
project = settings["project"]
extras = project["optional-dependencies"]
if sys.argv[1:] == ["lowest"]:
    requirements = [re.sub("[>~]=", "==", line) for line in project["dependencies"]]
    requirements += extras["test"]
elif len(sys.argv) > 1:
    requirements = extras[sys.argv[1]]
    if "rrgmatch[test]" in requirements:  # rrgmatch itself is installed later, from this folder
        requirements.remove("rrgmatch[test]")
        requirements += extras["test"]
else:
    requirements = [*settings["build-system"]["requires"], *BUILD_TOOLS, *project["dependencies"]]
print(*requirements, sep="\n")
