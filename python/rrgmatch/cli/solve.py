"""Solve the graph in an edge list, a matrix, or a DIMACS or Matrix Market file."""

import argparse
import json
import math
import re
import sys
import warnings
from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING

from rrgmatch.model.problems import PROBLEMS, Problem, get_problem

if TYPE_CHECKING:
    from rrgmatch.instances.labels import LabelledGraph
    from rrgmatch.instances.solve import Matching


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
    reading.add_argument("--format", help="edges, matrix, dimacs or mtx (Matrix Market)")
    reading.add_argument("--columns", metavar="U,V,W", help="three names, or positions from 1")
    reading.add_argument(
        "--two-sided",
        action=argparse.BooleanOptionalAction,
        help="the two columns, or a matrix's rows and columns, are separate vertices",
    )
    reading.add_argument("--names", help="what a matrix has names for: rows, columns, both or none")
    reading.add_argument("--nonedge", type=float, help="the weight that means no edge: 0, nan, ...")
    reading.add_argument(
        "--merge-labels",
        action=argparse.BooleanOptionalAction,
        help="labels that differ only in spelling are one vertex",
    )
    reading.add_argument("--encoding", help="the text encoding, such as cp1252")
    reading.add_argument("--separator", help="tab, semicolon, comma or space")
    reading.add_argument("--decimal", help="the decimal mark: point or comma")


def run(args: argparse.Namespace) -> int:
    """Print the optimum, and on standard error any doubt about the file."""
    from rrgmatch.instances.files import read_file
    from rrgmatch.instances.readings import Request
    from rrgmatch.instances.solve import solve

    problem = get_problem(args.problem)
    given = {name: value for name, value in vars(args).items() if hasattr(Request, name)}
    request = replace(Request(**given), problem=problem)
    graph = read_file(args.file, request)
    for note in (*request.notes, *_loop_notes(graph, problem)):
        _print_note(note)
    with warnings.catch_warnings(action="always"):
        warnings.showwarning = _print_note
        options = ("engine", "maximize", "any_size", "penalty")
        best = solve(graph, problem=problem, **{name: vars(args)[name] for name in options})
    text = _as_json(best, problem, graph) if args.json else _as_text(best, graph)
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


def _unmatched(best: "Matching") -> list[int]:
    covered = best.vertex_occupation > 0
    covered[best.edges[best.occupation > 0]] = True
    return list(map(int, (~covered).nonzero()[0]))


def _as_json(best: "Matching", problem: Problem, graph: "LabelledGraph") -> str:
    unmatched = _unmatched(best)
    result = {
        "problem": problem.name,
        "total": best.total,
        "size": best.size,
        "cost": None if math.isnan(best.cost) else best.cost,
        "pairs": list(best.pairs),
        "occupation": list(best.pairs.values()),
        "unmatched": [best.labels[v] for v in unmatched],
    }
    if graph.first_side is not None:
        result["unmatched_side"] = [1 + (v >= graph.first_side) for v in unmatched]
    return json.dumps(result)


def _as_text(best: "Matching", graph: "LabelledGraph") -> str:
    lines = [f"total  {_number(best.total)}", f"size   {best.size}"]
    lines += [f"cost   {_number(best.cost)}", ""]
    for (u, v), share in best.pairs.items():
        lines.append(f"{_label(u)}\t{_label(v)}" + ("" if share == 1 else "\t1/2"))
    if unmatched := _unmatched(best):
        lines += ["", f"unmatched ({len(unmatched):,})"]
    for v in unmatched:
        side = "" if graph.first_side is None else f"\tside {1 + (v >= graph.first_side)}"
        lines.append(_label(best.labels[v]) + side)
    return "\n".join(lines)


def _number(value: float) -> str:
    """Show 15 digits, to hide rounding errors. A whole or half number is exact, so show it all."""
    return f"{value:.17g}" if abs(value) <= 2**53 and (2 * value).is_integer() else f"{value:.15g}"


def _label(label: Hashable) -> str:
    """Quote a label that would break the columns."""
    text = str(label)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[\t\v\f"]', text) else text
