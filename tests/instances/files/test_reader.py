"""Files as people save them give the clean file's graph, or an error with the line."""

import tracemalloc

import pytest
from graph_rows import rows_of
from hypothesis import given, settings
from hypothesis import strategies as st
from rrgmatch.instances.files import text
from rrgmatch.instances.files.edge_list import parse_edge_list
from rrgmatch.instances.files.numbered import parse_dimacs
from rrgmatch.instances.readings import Request

CLEAN = "p q 1.5\nq Köln -2\nKöln e 1250.25\ne p 0.125\n"
ROWS = [("p", "q", 1.5), ("q", "Köln", -2), ("Köln", "e", 1250.25), ("e", "p", 0.125)]
DIMACS = "c a path\np edge 4 2\ne 1 2 1.5\nc between\ne 2 3 -2\n"


SAVED = {
    "tabs": CLEAN.replace(" ", "\t"),
    "aligned": CLEAN.replace(" ", "  \t ", 5),
    "commas": CLEAN.replace(" ", ","),
    "commas and spaces": CLEAN.replace(" ", ", "),
    "semicolons, decimal commas": CLEAN.replace(" ", ";").replace(".", ","),
    "spaces, decimal commas": CLEAN.replace(".", ","),
    "quoted decimal commas": 'p,q,"1,5"\nq,"Köln",-2\nKöln,e,"1.250,25"\ne,p,"0,125"',
    "thousands": CLEAN.replace("1250", "1,250"),
    "exponents": CLEAN.replace("0.125", "+1.25E-01").replace("-2", "−2."),
    "header": "u v w\n" + CLEAN,
    "header that names vertices": "p q weight\n" + CLEAN,
    "unusual header": "from to km\n" + CLEAN,
    "title": "Roads of the north\n\n" + CLEAN,
    "title like an edge, then header": "Road network 2024\nu v w\n" + CLEAN,
    "spreadsheet": "sep=;\nRoads;;;\n;;;\n" + CLEAN.replace(" ", ";").replace("\n", ";\n") + ";;;",
    "comments": "# 1 2 3\n% x\n" + CLEAN.replace("\n", " # a, b; c\n\n", 2) + "// end",
    "decomposed accent": CLEAN.replace("ö", "o\u0308", 1),
    "crlf": CLEAN.replace("\n", "\r\n") + "\x1a",
    "cr": CLEAN.replace("\n", "\r"),
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
}


@pytest.mark.parametrize("form", SAVED)
def test_every_form_gives_the_same_graph(read, form):
    assert rows_of(read(SAVED[form])) == ROWS


def test_a_legacy_code_page_is_assumed_with_a_note(read):
    assert rows_of(read("Réseau\n# coût\na b 1".encode("cp1252"))) == [("a", "b", 1)]
    western = read(CLEAN.encode("cp1252"))
    assert rows_of(western) == ROWS
    assert all(word in western.notes[0] for word in ("line 2", "cp1252", "--encoding"))
    assert rows_of(read("# coût\n".encode("cp1252") + CLEAN.encode())) == ROWS
    assert len(read("ü ì 1\nÅ É 2".encode("cp850")).labels) == 4  # not in cp1252, yet distinct
    assert rows_of(read(CLEAN.encode("cp850"), encoding="cp850")) == ROWS


def test_labels_stay_text(read):
    assert read('New York\tNA\t1\nNA\t"a ""b"""\t2').labels == ["New York", "NA", 'a "b"']
    assert read("0,0 0,1 3\n0,1 007 2.5").labels == ["0,0", "0,1", "007"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no edges"),
        ("a b 1\nb c", "line 2: expected the 3"),
        ("a b\nb c\n", "expected the 3"),
        ("a,b,1\nb,c,2,5", "line 2: expected the 3"),
        ("a,b,1\nb,,2", "line 2: expected the 3"),
        ("a b 1\nb c nan", "line 2: .* not a finite"),
        ("a b 1\nb c 1_0", "line 2: .* not a finite"),
        ("a b 1\nb c 1e999", "line 2: .* too large"),
        ("a b 1.5\nb c 2,5", "line 2: .* decimal mark"),
        ("a;b;7\nb;c;1,234", "line 2: .*--decimal"),
        ("a;b;7\nb;c;1.234", "line 2: .*--decimal"),
        ("a b 2,5\nb c 1.125", "line 2: .*--decimal"),
        ("a b 2.5\nb c 1,125", "line 2: .*--decimal"),
        ("a b\nb c 1\nc a 2", "line 1: .* if it is a title"),
        ("a b oops\nb c 1\nc d 2", "line 1: .* if it is a title"),
        ("x y 1.2.3\nb c 1", "line 1: .* if it is a title"),
        ("a;b;1\nb,c,1\nc,a,2", "line 1: .* if it is a title"),
        ("9 2\n1 2 1\n2 3 1", "line 1: .* if it is a title"),
        ("Road network 7\n1 2 1\n2 3 1", "line 1: .* a title or an edge"),
        ("Graph 1 7\n1 2 1\n2 3 1", "line 1: .* a title or an edge"),
        ("Road network 2024\na b 1", "line 1: .* a title or an edge"),
        ("Road network 7\n\na b 1", "line 1: .* a title or an edge"),
        ("Road network 7\na\tb\t1", "line 1: .* a title or an edge"),
        ("0,1,2\n3,4,0.5\n4,5,1.0\n5,0,2.5", "line 1: .* column numbers or an edge"),
        ("0;1;2\n1;0;7", "line 1: .* column numbers or an edge"),
        ("Cost of roads\n5 1 2", "line 1: the columns"),
        ("id,source,target\n5,1,2", "line 1: the columns"),
        ("1 2 1\n2.0 3 1", "line 2: .* one vertex or two"),
        ("a #b 1\n#b c 1", "line 2: .* a comment or an edge"),
        ("0,0 1 3,5", "line 1: .*--separator"),
        ("%%MatrixMarket matrix\n2 2 1\n1 2 3", "Matrix Market"),
        (b"PK\x03\x04\x14\x00", "not plain text"),
        ("a b 1\nb c 2".encode("utf-16")[:-1], "line 2: not valid"),
        ("e 1 2 3\ne 2 3 4", "p edge n m"),
        (DIMACS.replace("4 2", "4 3"), "line 2: 3 edges are announced"),
        (DIMACS + "e 3 4 1", "line 2: 2 edges are announced"),
        (DIMACS.replace("e 1", "e 0"), "line 3: the vertex '0'"),
        (DIMACS.replace("2 3", "2 5"), "line 5: the vertex '5'"),
        (DIMACS.replace(" 1.5", ""), "line 3: expected 'e u v w'"),
        (DIMACS + "p edge 4 2", "line 6: expected"),
        ("p edge -4 2", "line 1: expected 'p edge n m'"),
    ],
)
def test_doubt_is_an_error_with_its_line(read, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)


def test_options_settle_ambiguity(read):
    assert rows_of(read("u,v,w\n0,1,2\n1,0,7")) == [("0", "1", 2), ("1", "0", 7)]
    assert read("a;b;1,234", decimal="comma").weights.tolist() == [1.234]
    assert read("a;b;1,234", decimal="point").weights.tolist() == [1234]
    assert rows_of(read("0,0 1 3,5", separator="space")) == [("0,0", "1", 3.5)]


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("My roads\na b 1", "line 1 is skipped"),
        ("alice bob 1\ncarol dave 2", "line 1 is read as an edge"),
        ("0,1,2\n1,2,3", "not as the column numbers"),
        ("Rome a 1\na rome 2", "line 2: 'rome' and 'Rome'"),
    ],
)
def test_guesses_are_reported(read, content, note):
    assert note in read(content).notes[0]


@pytest.mark.parametrize("mark", [" ", "\t", ",", ";"])
def test_dimacs_keeps_its_isolated_vertices(read, mark):
    graph = read(DIMACS.replace(" ", mark).replace("\n", "\r\n").encode("utf-16"))
    assert rows_of(graph) == [(1, 2, 1.5), (2, 3, -2)]
    assert list(graph.labels) == [1, 2, 3, 4]


@pytest.mark.parametrize("sizes", ["2000000000 1", "4 2000000000", "9" * 5000 + " 1"])
def test_huge_header_is_refused_before_memory_is_taken(read, sizes):
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=r"line 1: .* limit"):
            read(f"p edge {sizes}\ne 1 2 1")
        assert tracemalloc.get_traced_memory()[1] < 10**7
    finally:
        tracemalloc.stop()


def test_file_size_limit(read, monkeypatch):
    monkeypatch.setattr(text, "MAX_BYTES", 10)
    with pytest.raises(ValueError, match="larger than the limit"):
        read(CLEAN)


WORDS = [
    "a",
    "b",
    "1",
    "2",
    "1,5",
    "w",
    "e",
    "p edge 2 1",
    '"',
    "#",
    " ",
    " ",
    ",",
    ";",
    "\t",
    "\n",
]


@settings(derandomize=True, deadline=None, max_examples=500, database=None)
@given(st.lists(st.sampled_from(WORDS), max_size=20).map("".join))
def test_any_text_gives_a_graph_or_an_error_of_ours(content):
    lines = text.Lines("\n".join(map(str.strip, content.split("\n"))).encode())
    for parse in parse_edge_list, parse_dimacs:
        try:
            graph = parse(lines, Request())
        except ValueError as error:
            assert str(error).startswith(("line ", "the file has no edges"))
        else:
            assert graph.edges.shape == (len(graph.weights), 2)


@pytest.mark.parametrize("start", ["", "p edge 2501 2500\n"])
def test_odd_rows_deep_in_a_long_file(read, start):
    rows = [f"{'e ' if start else ''}{k} {k + 1} {k}.5" for k in range(1, 2501)]
    rows[1500] += " # checked"
    graph = read(start + "\n".join(rows))
    assert graph.edges.tolist() == [[k, k + 1] for k in range(2500)]
    assert graph.weights.tolist() == [k + 0.5 for k in range(1, 2501)]
    # One field too many and one too few must not make up for each other.
    rows[2200], rows[2201] = rows[2200] + " 7", rows[2201].rsplit(maxsplit=1)[0]
    with pytest.raises(ValueError, match=f"line {2201 + bool(start)}: expected"):
        read(start + "\n".join(rows))
