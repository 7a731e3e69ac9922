"""Print the predicted cost E_z + a/N + b/N^1.5 and its cycle terms, with no sampling."""

import argparse
import json
import math
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from rrgmatch.model.arguments import whole_number
from rrgmatch.model.problems import GAP, PROBLEMS, PROBLEMS_AND_GAP

if TYPE_CHECKING:
    from rrgmatch.model.ensembles import Ensemble
    from rrgmatch.model.estimate import Estimate

MAX_ROWS = 10_000
COLUMNS = {name: f"{one.title} ({name})" for name, one in PROBLEMS.items()} | {GAP.name: GAP.title}
COEFFICIENTS = {
    0: ("E_z", "cost E_z"),
    1: ("a", "a, of 1/N"),
    1.5: ("b", "b, of 1/N^1.5"),
    2: ("c", "c, of 1/N^2 (even N)"),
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


def run(args: argparse.Namespace) -> int:
    """Print one table for each z, or one JSON list for all."""
    from rrgmatch.model.ensembles import get_ensemble
    from rrgmatch.model.laws import get_law

    law, penalty = get_law(args.law).name, args.penalty
    longest = whole_number("--max-length", args.max_length, 3, MAX_ROWS)
    ensembles = [get_ensemble(z, least=3 if penalty is None else 1) for z in args.z]
    refusals = {z: _refusals(z, law, penalty) for z in ensembles}
    records = []
    for z in ensembles:
        problems = [name for name in PROBLEMS_AND_GAP if name not in refusals[z]]
        rows = [row for row in _rows(problems, z, law, penalty, longest) if row.values]
        if args.json:
            records += _records(rows, z, law, penalty)
        else:
            paid = "" if penalty is None else f", penalty {penalty:.12g}"
            print(f"z = {z.label}, {law} weights{paid}\n\n{_table(rows)}\n", flush=True)
    print(json.dumps(records, indent=1) if args.json else NOTE, flush=True)
    for reason in dict.fromkeys(reason for z in ensembles for reason in refusals[z].values()):
        print(f"Left out: {reason}", file=sys.stderr)
    return 0


def _refusals(z: "Ensemble", law: str, penalty: float | None) -> dict[str, str]:
    """Map each problem that has no theory here to the reason. Raise one if none has a theory."""
    from rrgmatch.theory.lattice import posed

    refusals = {}
    for name in PROBLEMS_AND_GAP:
        try:
            posed(name, z, law, penalty, or_gap=True)
        except ValueError as refusal:
            refusals[name] = str(refusal)
    if len(refusals) == len(PROBLEMS_AND_GAP):
        raise ValueError(refusals["mp"])
    return refusals


def _rows(
    problems: list[str], z: "Ensemble", law: str, penalty: float | None, longest: int
) -> Iterator[Row]:
    from rrgmatch import theory
    from rrgmatch.theory.cycles import UnresolvedSum

    def each(
        function: "Callable[..., Estimate]",
        unless: type[Exception] = UnresolvedSum,
        among: Iterable[str] = PROBLEMS,
    ) -> "dict[str, Estimate]":
        cells = {}
        for name in among:
            if name in problems:
                with suppress(unless):
                    cells[name] = function(name, z, law=law, penalty=penalty)
        return cells

    def once(name: str, title: str, function: "Callable[..., Estimate]") -> Row:
        return Row(function.__name__, title, {name: function(z, law, **paid)})

    paid = {} if penalty is None else {"penalty": penalty}
    series = {name: theory.expansion(name, z, law, penalty=penalty) for name in problems}
    for power, names in COEFFICIENTS.items():
        yield Row(*names, {name: terms[power] for name, terms in series.items() if power in terms})
    yield Row("upsilon", "upsilon", each(theory.upsilon))
    if tied := z.regular and not paid:
        yield once("mp", "two-way ties J2", theory.two_way_ties)
        yield once("mp", "three-way ties J3", theory.three_way_ties)
    yield once("lmp", "self-loop cost", theory.self_loop_cost)
    yield once("lmp", "self-loop probability", theory.self_loop_probability)
    if paid:
        yield Row("unmatched_share", "unmatched share", each(theory.unmatched_share))
    yield Row("scaled_cost_variance", "N x variance", each(theory.scaled_cost_variance, ValueError))
    cheapest = each(partial(theory.rank_probability, k=1), ValueError, among=["mp", "lmp"])
    yield Row("rank_probability", "takes its cheapest edge", cheapest, 1)
    for length in range(3, longest + 1):
        terms = each(partial(theory.cycle_term, length=length))
        yield Row("cycle_term", f"cycles of length {length}", terms, length)
    for parity in ("odd", "even"):
        sums = each(partial(theory.cycle_sum, parity=parity))
        yield Row(f"cycle_sum_{parity}", f"all {parity} cycles", sums)
    yield Row("cycle_sum", "all cycles", each(theory.cycle_sum))
    yield Row("decay_rate", "decay per unit length", each(theory.decay_rate))
    if tied:
        yield once("mp", "odd tail x length^2", theory.odd_tail_amplitude)


def _records(
    rows: list[Row], z: "Ensemble", law: str, penalty: float | None
) -> list[dict[str, object]]:
    """Return a record for each cell of the table. JSON has no infinity, so z may be "inf"."""
    return [
        {"law": law, "z": "inf" if z.z == math.inf else z.z}
        | {"problem": name, "quantity": row.quantity, "length": row.length, **asdict(cell)}
        | {"ensemble": z.name, "penalty": penalty}
        for row in rows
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
