"""Print the exact costs and cycle terms, with no sampling."""

import argparse
import math

from rrgmatch.model.arguments import whole_number
from rrgmatch.model.problems import PROBLEMS

MAX_ROWS = 10_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    parser.add_argument(
        "--z", nargs="+", type=float, default=[3, 4], help="coordinations, or inf (default: 3 4)"
    )
    parser.add_argument(
        "--law", default="exponential", help="law of the weights (default: exponential)"
    )
    parser.add_argument(
        "--max-length", type=int, default=15, help="longest cycle listed (default: 15)"
    )


def run(args: argparse.Namespace) -> int:
    """Print one table for each z."""
    from rrgmatch.model.laws import get_law

    law = get_law(args.law).name
    longest = whole_number("--max-length", args.max_length, 3, MAX_ROWS)
    coordinations = [z if z == math.inf else whole_number("--z", z, 3) for z in args.z]
    for z in coordinations:
        print(f"z = {z}, {law} weights\n\n{_table(z, law, longest)}\n", flush=True)
    print("Cycle terms are coefficients of 1/N. Each error is within a unit of the last digit.")
    return 0


def _table(z: float, law: str, longest: int) -> str:
    from tabulate import tabulate

    from rrgmatch import theory

    rows = {
        "cost E_z": {p: theory.cavity_cost(p, z, law) for p in PROBLEMS},
        "self-loop cost": {"lmp": theory.self_loop_cost(z, law)},
        "self-loop probability": {"lmp": theory.self_loop_probability(z, law)},
        **{
            f"cycles of length {length}": {
                p: theory.cycle_term(p, z, length, law) for p in PROBLEMS
            }
            for length in range(3, longest + 1)
        },
        "all odd cycles": {p: theory.cycle_sum(p, z, law, "odd") for p in PROBLEMS},
        "all even cycles": {p: theory.cycle_sum(p, z, law, "even") for p in PROBLEMS},
        "all cycles": {p: theory.cycle_sum(p, z, law) for p in PROBLEMS},
        "decay per unit length": {p: theory.decay_rate(p, z, law) for p in PROBLEMS},
        "odd tail x length^2": {"mp": theory.odd_tail_amplitude(z, law)},
    }
    cells = [
        [name, *(_digits(row[p].value, row[p].error) if p in row else "" for p in PROBLEMS)]
        for name, row in rows.items()
    ]
    titles = ["", *(f"{problem.title} ({problem.name})" for problem in PROBLEMS.values())]
    alignment = ["left"] + ["decimal"] * len(PROBLEMS)
    return tabulate(cells, titles, disable_numparse=True, colalign=alignment)


def _digits(value: float, error: float) -> str:
    """Format to nine decimals, or fewer if the error reaches them."""
    return f"{value:z.{max(0, int(-math.log10(max(error, 1e-9))))}f}"
