"""Print the predicted cost E_z + a/N + b/N^1.5 and its cycle terms, with no sampling."""

import argparse
import json
import math
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from rrgmatch.model.arguments import whole_number
from rrgmatch.model.problems import GAP, PROBLEMS, Problem

if TYPE_CHECKING:
    from rrgmatch.model.ensembles import Ensemble
    from rrgmatch.model.estimate import Estimate

MAX_ROWS = 10_000
COLUMNS = {name: f"{problem.title} ({name})" for name, problem in PROBLEMS.items()} | {
    GAP.name: GAP.title
}
NOTE = """\
The cost is E_z + a/N + b/N^1.5 + ..., and the gap is mp less fmp. a is the sum over all cycles
plus upsilon. Each error is within a unit of the last digit, or given in brackets."""


class Row(NamedTuple):
    """One quantity, for each problem that has it."""

    quantity: str
    title: str
    values: "dict[str, Estimate]"
    length: int | None = None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    parser.add_argument(
        "--z",
        nargs="+",
        default=["3", "4"],
        help="edges at each vertex, inf, or an ensemble such as 'gnp(3)' (default: 3 4)",
    )
    parser.add_argument("--penalty", type=float, help="what each unmatched vertex pays")
    parser.add_argument(
        "--law",
        default="exponential",
        help="a weight is z/2 times this variable: exponential (default), uniform, or a "
        "scipy.stats distribution such as 'gamma(2)'",
    )
    parser.add_argument(
        "--max-length", type=int, default=15, help="longest cycle listed (default: 15)"
    )
    parser.add_argument(
        "--json", action="store_true", help="print a list of records with full digits and errors"
    )


class Case(NamedTuple):
    """What one table is about. `problems` are those that have a theory, with their penalty."""

    ensemble: "Ensemble"
    law: str
    penalty: float | None
    problems: list[Problem]
    refusals: list[str]


def run(args: argparse.Namespace) -> int:
    """Print one table for each z, or one JSON list for all."""
    from rrgmatch.model.laws import get_law

    law = get_law(args.law).name
    longest = whole_number("--max-length", args.max_length, 3, MAX_ROWS)
    cases = [_case(z, law, args.penalty) for z in args.z]
    if args.json:
        print(json.dumps([row for case in cases for row in _records(case, longest)], indent=1))
    else:
        paid = "" if args.penalty is None else f", penalty {args.penalty:.12g}"
        for case in cases:
            table = _table(_rows(case, longest))
            print(f"z = {case.ensemble.label}, {law} weights{paid}\n\n{table}\n", flush=True)
        print(NOTE, flush=True)
    for refusal in dict.fromkeys(refusal for case in cases for refusal in case.refusals):
        print(f"Left out: {refusal}", file=sys.stderr)
    return 0


def _case(z: str, law: str, penalty: float | None) -> Case:
    """Find which problems have a theory here, and why the others have none."""
    from rrgmatch.model.ensembles import get_ensemble
    from rrgmatch.theory.lattice import posed

    case = Case(get_ensemble(z, least=3 if penalty is None else 1), law, penalty, [], [])
    for name in COLUMNS:
        try:
            case.problems.append(posed(name, case.ensemble, law, penalty, or_gap=True)[0])
        except ValueError as refusal:
            case.refusals.append(str(refusal))
    if not case.problems:
        raise ValueError(case.refusals[0])
    return case


def _rows(case: Case, longest: int) -> list[Row]:
    from rrgmatch import theory
    from rrgmatch.theory.cycles import UnresolvedSum

    z, law, penalty = case.ensemble, case.law, case.penalty

    def each(
        function: "Callable[..., Estimate]", unless: type[Exception] = UnresolvedSum
    ) -> "dict[str, Estimate]":
        cells = {}
        for problem in case.problems:
            if not problem.difference:
                with suppress(unless):
                    cells[problem.name] = function(problem, z, law=law)
        return cells

    def only(name: str, function: "Callable[..., Estimate]") -> "dict[str, Estimate]":
        if name == "lmp":
            return {name: function(z, law, penalty=penalty)}
        return {name: function(z, law)} if z.regular and penalty is None else {}

    def cycles(length: int) -> Row:
        terms = each(partial(theory.cycle_term, length=length))
        return Row("cycle_term", f"cycles of length {length}", terms, length)

    series = {problem.name: theory.expansion(problem, z, law) for problem in case.problems}
    cheapest = {}
    with suppress(ValueError):  # predicted only for some cases, where ap and fmp agree with mp
        cheapest = {
            name: theory.rank_probability(name, z, 1, law, penalty=penalty)
            for name in ("mp", "lmp")
        }
    rows = [
        Row("E_z", "cost E_z", {name: terms[0] for name, terms in series.items()}),
        Row("a", "a, of 1/N", {name: terms[1] for name, terms in series.items()}),
        Row("b", "b, of 1/N^1.5", {name: terms[1.5] for name, terms in series.items()}),
        Row(
            "c", "c, of 1/N^2 (even N)", {p: terms[2] for p, terms in series.items() if 2 in terms}
        ),
        Row("upsilon", "upsilon", each(theory.upsilon)),
        Row("two_way_ties", "two-way ties J2", only("mp", theory.two_way_ties)),
        Row("three_way_ties", "three-way ties J3", only("mp", theory.three_way_ties)),
        Row("self_loop_cost", "self-loop cost", only("lmp", theory.self_loop_cost)),
        Row(
            "self_loop_probability",
            "self-loop probability",
            only("lmp", theory.self_loop_probability),
        ),
        Row(
            "unmatched_share",
            "unmatched share",
            {} if penalty is None else each(theory.unmatched_share),
        ),
        Row("scaled_cost_variance", "N x variance", each(theory.scaled_cost_variance, ValueError)),
        Row("rank_probability", "takes its cheapest edge", cheapest, 1),
        *map(cycles, range(3, longest + 1)),
        Row("cycle_sum_odd", "all odd cycles", each(partial(theory.cycle_sum, parity="odd"))),
        Row("cycle_sum_even", "all even cycles", each(partial(theory.cycle_sum, parity="even"))),
        Row("cycle_sum", "all cycles", each(theory.cycle_sum)),
        Row("decay_rate", "decay per unit length", each(theory.decay_rate)),
        Row("odd_tail_amplitude", "odd tail x length^2", only("mp", theory.odd_tail_amplitude)),
    ]
    return [row for row in rows if row.values]


def _records(case: Case, longest: int) -> list[dict[str, object]]:
    """Return a record for each cell of the table. JSON has no infinity, so z may be "inf"."""
    z = case.ensemble.z
    first = {"law": case.law, "z": "inf" if z == math.inf else z}
    last = {"ensemble": case.ensemble.name, "penalty": case.penalty}
    return [
        first
        | {"problem": name, "quantity": row.quantity, "length": row.length}
        | asdict(cell)
        | last
        for row in _rows(case, longest)
        for name, cell in row.values.items()
    ]


def _table(rows: list[Row]) -> str:
    from tabulate import tabulate

    # Print nine decimals, or more if the weights are tiny. The coefficients a show their size.
    first_order = next(row.values for row in rows if row.quantity == "a")
    size = max(abs(cell.value) + cell.error for cell in first_order.values())
    least = 1e-9 if size > 0.01 else 1e-8 * size
    names = list(first_order)
    cells = [
        [row.title, *(_digits(row.values[p], least) if p in row.values else "" for p in names)]
        for row in rows
    ]
    titles, alignment = ["", *(COLUMNS[p] for p in names)], ["left"] + ["right"] * len(names)
    return tabulate(cells, titles, disable_numparse=True, colalign=alignment)


def _digits(cell: "Estimate", least: float) -> str:
    """Print the digits that are known, down to that of `least`. A large error is printed too."""
    if cell.error > max(1e-4 * abs(cell.value), least) or cell.error > 1:
        return str(cell)
    decimals = int(-math.log10(max(cell.error, least)))
    return f"{cell.value:z.{decimals}f}"
