"""Solve the graph in a DIMACS file or a list of `u v w` rows."""

import argparse
import json
import re
import sys
from collections.abc import Hashable
from typing import TYPE_CHECKING

from rrgmatch.model.problems import PROBLEMS, Problem, get_problem

if TYPE_CHECKING:
    from rrgmatch.instances.labelled import LabelledGraph
    from rrgmatch.instances.solve import Matching


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the options."""
    problems = ", ".join(f"{p.name} ({p.title})" for p in PROBLEMS.values())
    parser.add_argument("file", metavar="FILE", help="the graph, or - for standard input")
    parser.add_argument("--problem", default="mp", help=f"{problems}; default: mp")
    parser.add_argument(
        "--maximize", action="store_true", help="the heaviest matching of maximum cardinality"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--engine", default="auto", help="auto (default) or lemon")
    reading = parser.add_argument_group("only where the file is ambiguous")
    reading.add_argument("--encoding", help="a code page, such as cp1252")
    reading.add_argument("--separator", help="tab, semicolon, comma or space")
    reading.add_argument("--decimal", help="the decimal mark: point or comma")


def run(args: argparse.Namespace) -> int:
    """Print the optimum, and on standard error any doubt about the file."""
    from rrgmatch.instances.files import read_graph
    from rrgmatch.instances.solve import solve

    problem = get_problem(args.problem)
    graph = read_graph(
        args.file, encoding=args.encoding, separator=args.separator, decimal=args.decimal
    )
    for note in (*graph.notes, *_loop_notes(graph, problem)):
        print(f"rrgmatch solve: note: {note}", file=sys.stderr)
    best = solve(graph, problem=problem, engine=args.engine, maximize=args.maximize)
    text = _as_json(best, problem) if args.json else _as_text(best)
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))
    return 0


def _loop_notes(graph: "LabelledGraph", problem: Problem) -> list[str]:
    looped = len(set(graph.edges[graph.edges[:, 0] == graph.edges[:, 1], 0].tolist()))
    if not problem.loopy:
        return ["'v v w' rows are ignored: only --problem lmp uses them"] if looped else []
    if not looped:
        raise ValueError("the loopy problem needs vertex weights: add 'v v w' rows")
    without = len(graph.labels) - looped
    return [f"vertices with no 'v v w' row cannot self-match: {without:,}"] if without else []


def _unmatched(best: "Matching") -> list[Hashable]:
    covered = best.vertex_occupation > 0
    covered[best.edges[best.occupation > 0]] = True
    return [best.labels[v] for v in (~covered).nonzero()[0].tolist()]


def _as_json(best: "Matching", problem: Problem) -> str:
    return json.dumps(
        {
            "problem": problem.name,
            "total": best.total,
            "size": best.size,
            "cost": best.cost if best.size else None,
            "pairs": list(best.pairs),
            "occupation": list(best.pairs.values()),
            "unmatched": _unmatched(best),
        }
    )


def _as_text(best: "Matching") -> str:
    lines = [f"total  {best.total:.15g}", f"size   {best.size}", f"cost   {best.cost:.15g}", ""]
    for (u, v), share in best.pairs.items():
        lines.append(f"{_label(u)}\t{_label(v)}" + ("" if share == 1 else "\t1/2"))
    if unmatched := _unmatched(best):
        lines += ["", f"unmatched ({len(unmatched):,})", *map(_label, unmatched)]
    return "\n".join(lines)


def _label(label: Hashable) -> str:
    """Quote a label that would break the columns."""
    text = str(label)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[\t\v\f"]', text) else text
