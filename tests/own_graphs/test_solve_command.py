"""`rrgmatch solve`."""

import json
import os
import subprocess
import sys

import pytest
from rrgmatch.cli.main import main

TRIANGLE = "Rome Pisa 1\nPisa Forlì 2\nForlì Rome 4\nForlì Forlì 0.5\n"


@pytest.fixture
def solve(tmp_path, capsys):
    def run(content, *options):
        path = tmp_path / "my graph.txt"
        path.write_text(content, encoding="utf-8")
        return main(["solve", str(path), *options]), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("options", "total", "size", "unmatched"),
    [
        ([], 1, 1, ["Forlì"]),
        (["--maximize"], 4, 1, ["Pisa"]),
        (["--problem", "FMP"], 3.5, 1.5, []),
        (["--problem", "lmp"], 1.5, 1.5, []),
        (["--problem", "lmp", "--maximize", "--engine", "lemon"], 3.5, 1.5, []),
    ],
)
def test_json(solve, options, total, size, unmatched):
    status, out, err = solve(TRIANGLE, "--json", *options)
    found = json.loads(out)
    assert (status, found["total"], found["size"], found["cost"]) == (0, total, size, total / size)
    assert found["unmatched"] == unmatched
    assert ("ignored" in err) == ("lmp" not in options)


def test_text(solve):
    assert (
        solve(TRIANGLE)[1] == "total  1\nsize   1\ncost   1\n\nRome\tPisa\n\nunmatched (1)\nForlì\n"
    )
    assert "Rome\tPisa\t1/2\n" in solve(TRIANGLE, "--problem", "fmp")[1]


def test_maximize_keeps_the_maximum_cardinality(solve):
    found = json.loads(solve("p edge 4 3\ne 1 2 1\ne 2 3 9\ne 3 4 1", "--maximize", "--json")[1])
    assert (found["total"], found["pairs"]) == (2, [[1, 2], [3, 4]])


def test_no_edge_has_no_cost(solve):
    assert json.loads(solve("p edge 2 0", "--json")[1])["cost"] is None


@pytest.mark.parametrize(
    ("content", "problem", "cause"),
    [
        (TRIANGLE, "ap", "bipartite"),
        ("a b 1\nb c 1", "fmp", "infeasible"),
        ("a b 1", "lmp", "'v v w' rows"),
        ("a b 1\nb c x", "mp", "my graph.txt: line 2"),
    ],
)
def test_errors_name_the_cause(solve, content, problem, cause):
    status, out, err = solve(content, "--problem", problem)
    assert (status, out) == (2, "") and cause in err


def test_standard_input_on_an_ascii_terminal():
    code = "from rrgmatch.cli.main import main; main(['solve', '-', '--maximize'])"
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    out = subprocess.check_output(
        [sys.executable, "-c", code], input=TRIANGLE.encode(), env=environment
    )
    assert b"Forl\\xec\tRome" in out
