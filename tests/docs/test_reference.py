"""Every call in docs/reference.md documents each of its parameters, and what it returns."""

import inspect
import re
from pathlib import Path
from pkgutil import resolve_name

import pytest

REFERENCE = (Path(__file__).parents[2] / "docs" / "reference.md").read_text(encoding="utf-8")


def listed():
    """Yield the name, the object and any chosen members of all that the reference shows."""
    pattern = r"\.\. auto\w+:: ([\w.]+).*\n(?: +:members: (.+))?"
    for name, members in re.findall(pattern, REFERENCE):
        found = resolve_name(name)
        if inspect.ismodule(found):
            shown = [one for one in found.__all__ if f":exclude-members: {one}\n" not in REFERENCE]
            yield from ((f"{name}.{one}", getattr(found, one), []) for one in shown)
        else:
            yield name, found, re.findall(r"\w+", members)


def public_calls():
    for name, found, members in listed():
        if not inspect.isclass(found):
            yield name, found
            continue
        for member in members or vars(found):
            if (member == "__call__" or member[0] != "_") and inspect.isroutine(
                method := getattr(found, member)
            ):
                yield f"{name}.{member}", method


def gaps(call):
    """Return the parameters that the docstring leaves out, leaves bare or invents."""
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(call) or "", flags=re.MULTILINE)
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    entries = re.findall(r"^(\S[^:\n]*).*\n +\S", sections.get("Parameters", ""), re.MULTILINE)
    described = set(re.findall(r"\w+", " ".join(entries)))
    missing = (set(inspect.signature(call).parameters) - {"self"}) ^ described
    return missing | ({"Returns"} - sections.keys())


CALLS = {name: call for name, call in public_calls() if callable(call)}


@pytest.mark.parametrize("name", CALLS)
def test_a_public_call_is_documented(name):
    missing = gaps(CALLS[name])
    assert not missing, sorted(missing)


def test_functions_and_methods_are_found():
    names = {name.rpartition(".")[2] for name in CALLS}
    assert {"average_cost", "upsilon", "sample_swaps", "draw", "estimate", "__call__"} <= names


def test_a_gap_is_noticed():
    def call(a, b, c, d):
        """Do something.

        Parameters
        ----------
        a, b : int
            Described.
        c : int
        gone : int
            Described, but no longer there.
        """

    assert gaps(call) == {"c", "d", "gone", "Returns"}
