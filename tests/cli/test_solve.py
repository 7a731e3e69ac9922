"""`rrgmatch solve`."""

import gzip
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
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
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


SHARED_IDS = "worker,job,cost\n1,2,5\n2,1,7\n3,4,1\n4,3,2\n"
SHARED_DIAGONAL = "worker,job,cost\n1,1,1\n1,2,9\n2,1,9\n2,2,1\n"
COSTS = "40,10,30\n20,15,50\n35,25,22\n"
NAMED_COSTS = ",x,y\nann,4,1\nbob,2,6\ncy,3,5\n"
SCORES = "score,a,b\n10,1,2\n20,2,3\n40,3,4\n21,4,1\n"
WESTERN = "from;to;km\r\nGenève;Zürich;1,5\r\nZürich;Köln;2\r\nKöln;Liège;4\r\nLiège;Genève;2\r\n"
SQUARE = [("a", "b", 1), ("b", "c", 2), ("c", "d", 4), ("d", "a", 2)]
POINTS = "NAME: four\nTYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"


def square(head, form):
    return head + "".join(form.format(*row, k=k) + "\n" for k, row in enumerate(SQUARE))


@pytest.mark.parametrize(
    ("content", "options", "total"),
    [
        (SHARED_IDS, "--problem ap --two-sided", 15),
        (SHARED_DIAGONAL, "--problem ap --two-sided", 2),
        (COSTS, "--problem ap --format matrix", 52),
        (NAMED_COSTS, "--problem ap --format matrix", 3),
        (SCORES, "--columns a,b,score", 41),
        (SCORES, "--columns 2,3,1", 41),
        (SCORES.replace("score,a,b", "weight,source,target"), "", 41),
        ("a b 1234567890123457\n", "", 1234567890123457),
        ("a b 1\nb c 1\nc d 9\n", "--penalty 2", 5),
        (",a,b\na,0,3\nb,3,0\n", "--format matrix", 3),
        ("0 3 0\n3 0 7\n0 7 0\n", "--format matrix --nonedge 0", 3),
        (",0,1\n0,5,6\n1,7,9\n", "--names both --problem ap", 13),
        ("a Rome 1\nrome b 2\n", "--merge-labels", 1),
        ("a b 5\nb c 11\nc d 5\n", "--maximize --any-size", 11),
        (square(",source,target,weight\n", "{k},{},{},{}"), "", 4),
        (square("source,target,type,weight\n", "{},{},Undirected,{}"), "", 4),
        (square("", "{} {} {{'weight': {}}}"), "", 4),
        (gzip.compress(square("", "{} {} {}").encode(), mtime=0), "", 4),
        ("c x\np asn 4 4\nn 1\nn 2\na 1 3 1\na 1 4 9\na 2 3 9\na 2 4 1\n", "--problem ap", 2),
        ("Source,Target,Label,Weight\na,b,,1\nb,c,,2\n", "", 1),
        ("1 2 1\n2 3 2\n3 4 4\n4 1 2\n", "--problem ap --no-two-sided", 4),
        ("1 3 1\n1 4 9\n2 3 9\n2 4 1\n", "--problem ap", 2),
    ],
)
def test_what_a_header_format_or_flag_decides_needs_no_note(solve, content, options, total):
    status, out, err = solve(content, *options.split())
    assert (status, out.splitlines()[0], err) == (0, f"total  {total}", "")


@pytest.mark.parametrize(
    ("content", "options", "total", "note"),
    [
        (SHARED_IDS, "--problem ap", 6, "--two-sided"),
        (SHARED_DIAGONAL, "--problem ap", 9, "--two-sided"),
        (COSTS, "--problem ap", 102, "--format matrix"),
        ("0 1 2\n1 0 3\n2 3 0\n", "", 2, "--format matrix"),
        ("1.5 2.5 3\n0.5 4.5 1\n", "", 4, "--format matrix"),
        ("1 2 3\n2 3 1\n4 1 2\n3 4 4\n", "--problem ap", 3, "--format matrix"),
        ("3 3 3\n1 1 5\n2 2 5\n2 1 1\n", "--problem lmp", 4, "size line"),
        ("4 4\n0 1 1\n1 2 2\n2 3 4\n3 0 2\n", "", 4, "numbers of vertices and edges"),
        (WESTERN.encode("cp1252"), "", 4, "cp1252"),
        ("worker,job,hours\nann,x,3\n", "", 3, "'hours' for the weight"),
        ("a b 9000000000000001\nc d 9000000000000000\n", "", "1.8e+16", "note: the total is past"),
        ("a b 1\nb c 9999999999999999999\n", "", 1, "2^53"),
    ],
)
def test_a_doubt_is_noted_with_its_remedy(solve, content, options, total, note):
    status, out, err = solve(content, *options.split())
    assert (status, out.splitlines()[0]) == (0, f"total  {total}") and note in err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (NAMED_COSTS, "--format matrix"),
        (",source,target\n0,10,20\n1,20,30\n2,30,40\n", "no weights"),
        (SCORES, "--columns"),
        (POINTS + "1 10 5\n2 20 5\n3 40 5\n4 70 5\n", "TSPLIB"),
        ("a b 9007199254740992\nb c 9007199254740993\nc d 0\nd a 0\n", "2^53"),
    ],
)
def test_a_file_that_would_be_misread_is_refused(solve, content, cause):
    status, out, err = solve(content)
    assert (status, out) == (2, "") and cause in err


def test_an_unmatched_vertex_is_shown_with_its_side(solve):
    table = "1,1,5\n1,2,7\n3,1,1\n2,1,9\n"
    assert solve(table, "--two-sided")[1].endswith("1\t2\n3\t1\n\nunmatched (1)\n2\tside 1\n")
    found = json.loads(solve("4,1,3\n", "--format", "matrix", "--json")[1])
    assert (found["pairs"], found["unmatched"]) == ([[1, 2]], [1, 3])
    assert found["unmatched_side"] == [2, 2]
