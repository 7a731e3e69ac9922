"""Print benchmark tables as Markdown. Run it while the machine is otherwise idle."""

import argparse
import os
from importlib import import_module

from tabulate import tabulate

DEFAULT = (
    "estimators",
    "laws",
    "single",
    "dense",
    "solves",
    "peers",
    "population",
    "threads",
    "scaling",
    "graphs",
    "loading",
    "waiting",
)
ON_REQUEST = ("agreement", "mixing", "budgets", "catalogue", "remainder")


def main() -> None:
    """Run the named benchmarks."""
    parser = argparse.ArgumentParser(description=__doc__)
    known = (*DEFAULT, *ON_REQUEST)
    parser.add_argument("names", nargs="*", default=DEFAULT, help=f"any of {', '.join(known)}")
    names = parser.parse_args().names
    if unknown := set(names) - set(known):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # idle BLAS threads spin, and would count as CPU time
    print(f"Instruction set: {import_module('rrgmatch._core').instruction_set()}")
    for name in names:
        module = import_module(name)
        table = tabulate(module.rows(), "keys", "github", floatfmt=".3g")
        print(f"\n## {name}\n\n{module.__doc__}\n\n{table}", flush=True)


if __name__ == "__main__":
    main()
