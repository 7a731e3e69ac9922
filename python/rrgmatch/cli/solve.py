"""Solve the graph in an edge list, a matrix, or a DIMACS or Matrix Market file."""

import argparse
import json
import math
import re
import sys
import warnings
from collections.abc import Hashable
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from rrgmatch.instances.readings import READING_OPTIONS, Request
from rrgmatch.model.problems import PROBLEMS, Problem, get_problem

if TYPE_CHECKING:
    from rrgmatch.instances.labels import LabelledGraph
    from rrgmatch.instances.solve import Matching

# What argparse needs for each type in READING_OPTIONS. Any other type there is a set of choices.
_FORMS: dict[str, dict[str, Any]] = {
    "bool": {"action": argparse.BooleanOptionalAction},
    "float": {"type": float},
    "str": {},
    "str or sequence": {"metavar": "U,V,W"},
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    problems = ", ".join(f"{p.name} ({p.title})" for p in PROBLEMS.values())
    parser.add_argument("file", metavar="FILE", help="the graph, or - for standard input")
    parser.add_argument("--problem", default="mp", help=f"{problems}; default: mp")
    parser.add_argument("--maximize", action="store_true", help="the heaviest, not the cheapest")
    parser.add_argument(
        "--any-size", action="store_true", help="allow fewer pairs, if that gives a better total"
    )
    parser.add_argument("--penalty", type=float, help="what each unmatched vertex pays")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--engine", default="auto", help="auto (default) or lemon")
    reading = parser.add_argument_group("needed only if the file can be read in several ways")
    for name, kind, meaning in re.findall(r"(\w+) : (.+), optional\n +(.+)", READING_OPTIONS):
        form = _FORMS.get(kind, {"metavar": re.sub('[" ]', "", kind)})
        reading.add_argument("--" + name.replace("_", "-"), help=meaning, **form)


def run(args: argparse.Namespace) -> int:
    """Print the optimum, and on standard error any doubt about the file."""
    from rrgmatch.instances.files import read_file
    from rrgmatch.instances.solve import solve

    given = {name: value for name, value in vars(args).items() if hasattr(Request, name)}
    given["problem"] = problem = get_problem(args.problem)
    graph = read_file(args.file, request := Request(**given))
    for note in (*request.notes, *_loop_notes(graph, problem)):
        _print_note(note)
    with warnings.catch_warnings(action="always"):
        warnings.showwarning = _print_note
        options = ("engine", "maximize", "any_size", "penalty")
        best = solve(graph, problem=problem, **{name: vars(args)[name] for name in options})
    summary = {"problem": problem.name, **_summary(best, graph.first_side)}
    text = json.dumps(summary) if args.json else _as_text(summary)
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))
    return 0


def _print_note(message: object, *_: object, **__: object) -> None:
    print(f"rrgmatch solve: note: {message}", file=sys.stderr)


def _loop_notes(graph: "LabelledGraph", problem: Problem) -> list[str]:
    loops = graph.edges[:, 0] == graph.edges[:, 1]
    looped = len(set(graph.edges[loops, 0].tolist()))
    if not problem.loopy:
        ignored = "'v v w' rows, or a matrix's diagonal, are ignored: only --problem lmp uses them"
        return [ignored] if graph.weights[loops].any() else []  # distances have zeros there
    if not looped:
        raise ValueError("the loopy problem needs vertex weights: add 'v v w' rows")
    without = len(graph.labels) - looped
    return [f"vertices with no 'v v w' row cannot self-match: {without:,}"] if without else []


def _summary(best: "Matching", first_side: int | None) -> dict[str, Any]:
    covered = best.vertex_occupation > 0
    covered[best.edges[best.occupation > 0]] = True
    unmatched = (~covered).nonzero()[0].tolist()
    summary: dict[str, Any] = {
        "total": best.total,
        "size": best.size,
        "cost": None if math.isnan(best.cost) else best.cost,
        "pairs": list(best.pairs),
        "occupation": list(best.pairs.values()),
        "unmatched": [best.labels[v] for v in unmatched],
    }
    if first_side is not None:
        summary["unmatched_side"] = [1 + (v >= first_side) for v in unmatched]
    return summary


def _as_text(summary: dict[str, Any]) -> str:
    lines = [f"{name:7}{_number(summary[name])}" for name in ("total", "size", "cost")] + [""]
    for (u, v), share in zip(summary["pairs"], summary["occupation"], strict=True):
        lines.append(f"{_label(u)}\t{_label(v)}" + ("" if share == 1 else "\t1/2"))
    if unmatched := summary["unmatched"]:
        lines += ["", f"unmatched ({len(unmatched):,})"]
    for label, side in zip_longest(unmatched, summary.get("unmatched_side", ())):
        lines.append(_label(label) + (f"\tside {side}" if side else ""))
    return "\n".join(lines)


def _number(value: float | None) -> str:
    """Show 15 digits, to hide rounding errors. A whole or half number is exact, so show it all."""
    value = math.nan if value is None else float(value)
    return f"{value:.17g}" if abs(value) <= 2**53 and (2 * value).is_integer() else f"{value:.15g}"


def _label(label: Hashable) -> str:
    """Quote a label that would break the columns."""
    text = str(label)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[\t\v\f"]', text) else text
