"""The descriptions of the parameters that many public functions share, each written once."""

import inspect
import re
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

SHARED = """
problem : {"mp", "ap", "fmp", "lmp"}
    Matching, assignment, fractional matching, or loopy fractional matching.
z : int, str, dict or discrete scipy.stats distribution
    The degree of a regular graph, or another ensemble such as "gnp(3)": see `random_graph`.
n : int
    N, the number of vertices, on both sides together in an assignment.
length : int
    The number of vertices on the cycle: 3 or more.
law : str, Law or frozen scipy.stats distribution
    A weight is z/2 times this variable, such as "exponential", "uniform" or "gamma(2)".
penalty : float, optional
    What a vertex pays to stay unmatched, in the units of the weights.
seed : int, numpy Generator or None
    A whole number gives the same result every time, and None a new one.
replica : int
    Numbers the independent repeats of one call, whose tallies may be added.
threads : int
    The threads to use. The result does not depend on them.
"""


def documented_with(*tables: str, returns: str = "") -> Callable[[Function], Function]:
    """Return a decorator that completes a docstring's Parameters, in the order of the signature.

    The entries come from `SHARED`, then from the `tables`, which have the same form, and last from
    the docstring itself. A later entry replaces an earlier one; if it gives the bare name, with no
    type, it adds to the earlier one. `returns` is the text for a missing Returns section.
    """

    def complete(function: Function) -> Function:
        if function.__doc__ is None:  # as under python -OO
            return function
        summary, *sections = re.split(r"\n\n(?=.+\n-{3,}\n)", inspect.cleandoc(function.__doc__))
        heading = "Parameters\n----------\n"
        own = sections.pop(0) if sections and sections[0].startswith(heading) else ""
        own = own.removeprefix(heading)
        entries = _entries(SHARED, *tables, own)
        names = [*inspect.signature(function).parameters, *_entries(own)]
        listed = dict.fromkeys(entries[name] for name in names if name in entries)
        if returns and not any(section.startswith("Returns\n") for section in sections):
            sections.insert(0, "Returns\n-------\n" + textwrap.dedent(returns).strip())
        function.__doc__ = "\n\n".join([summary, heading + "\n".join(listed), *sections])
        return function

    return complete


def _entries(*tables: str) -> dict[str, str]:
    """Map each parameter to its entry. One headed "a, b : int" stands for both."""
    entries: dict[str, str] = {}
    for table in tables:
        flush_left = textwrap.dedent(table)
        for head, words in re.findall(r"^(\S.*)((?:\n+ .*)*)", flush_left, re.MULTILINE):
            for name in re.findall(r"\w+", head.partition(":")[0]):
                entries[name] = entries.get(head, head) + words
    return entries


documented = documented_with()
