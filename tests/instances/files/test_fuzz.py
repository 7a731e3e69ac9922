"""Any bytes give the right graph or an error of ours, and the core's shortcut changes nothing."""

import csv
import gzip
import io
import lzma
from contextlib import suppress
from dis import opname

import numpy as np
import pytest
import rrgmatch as rm
from graph_rows import rows_of
from hypothesis import given, settings
from hypothesis import strategies as st
from rrgmatch import _core
from rrgmatch.instances.files.cells import SEPARATORS
from rrgmatch.instances.files.layout import Layout
from rrgmatch.instances.files.text import Lines

seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)
finite = st.floats(allow_nan=False, allow_infinity=False)

SAMPLES = [
    b",source,target,weight\n0,a,b,1\n1,b,c,2.5\n",
    b'"u" "v" "w"\n"1" "a" "b" 1\n"2" "b" "c" 2\n',
    b"3 2\n0 1 1\n1 2 2\n",
    b"a b {'weight': 1}\nb c {'x': [1], 'weight': np.float64(2.5)}\n",
    b"Costs\n;x;y\nann;4,5;\nbob;inf;0\n",
    b"1 2 3\n2 0 4\n3 4 0\n",
    b"c x\np asn 3 2\nn 1\na 1 2 1\na 1 3 9\n",
    b"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 3 2\n",
    b"%%MatrixMarket matrix array integer general\n1 2\n4\n5\n",
    gzip.compress(b"a b 1\n", mtime=0),
    lzma.compress(b"a b 1\n"),
]
PIECES = [b"", *(bytes([c]) for c in b" \t\n\n,;\"#0129.-ew{}'\xff\0"), b"inf", "٣²".encode()]
OPTIONS = [
    *({"format": form} for form in (None, None, "edges", "matrix", "matrix", "dimacs", "mtx")),
    *({"columns": columns} for columns in ("1,2,3", "3,2,4", "u,v,w", "1,2,x")),
    *({"format": form, "two_sided": two} for form in (None, "matrix") for two in (True, False)),
]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("sample", range(len(SAMPLES)))
def test_damaged_files_give_a_graph_or_an_error_of_ours(read, sample):
    rng = np.random.default_rng(sample)
    for _ in range(300):
        data = SAMPLES[sample]
        for at in rng.integers(len(data), size=rng.integers(4)):
            data = (
                data[:at] + PIECES[rng.integers(len(PIECES))] + data[at + rng.geometric(0.3) - 1 :]
            )
        try:
            graph = read(data, **OPTIONS[rng.integers(len(OPTIONS))])
            rm.solve(graph, problem=rng.choice(["mp", "ap"]))
        except ValueError as error:
            while error.__context__ and str(error.__context__) in str(error):
                if not isinstance(error.__context__, ValueError):
                    break
                error = error.__context__
            assert raised_on_purpose(error), data


def raised_on_purpose(error):
    """Tell our messages from those of Python or numpy, by the statement that they come from."""
    trace = error.__traceback__
    while trace.tb_next:
        trace = trace.tb_next
    opcode = trace.tb_frame.f_code.co_code[trace.tb_lasti]
    ours = "rrgmatch" in trace.tb_frame.f_globals["__name__"]
    return (ours and opname[opcode] == "RAISE_VARARGS") or "bipartite" in str(error)


labels = st.text("abAé東 ,;\"'_-/#%1", min_size=1, max_size=12).map("x{}x".format)


@seeded
@given(
    st.lists(st.tuples(labels, labels, finite), min_size=1, max_size=6),
    st.permutations(["source", "target", "weight", "id", "label"]),
    st.integers(0, 2),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_what_the_csv_module_writes_is_read_back(read, rows, order, extra, mark, quoting, encoding):
    names = [name for name in order if name not in ["id", "label"][extra:]]
    file = io.StringIO()
    writer = csv.DictWriter(file, names, extrasaction="ignore", delimiter=mark, quoting=quoting)
    writer.writeheader()
    writer.writerows({"source": u, "target": v, "weight": w, "id": 7} for u, v, w in rows)
    graph = read(file.getvalue().encode(encoding), decimal="point")
    assert rows_of(graph) in (rows, [(v, u, w) for u, v, w in rows])


@pytest.mark.parametrize("separator", SEPARATORS)
@pytest.mark.parametrize(("columns", "width"), [((0, 1, 2), 3), ((2, 3, 0), 4), ((0, 1, 2), 4)])
def test_the_core_splits_a_row_as_python_does(separator, columns, width):
    layout, rng = Layout(separator, 1, columns, width), np.random.default_rng(1)
    odd = [*' \t,;"#%/\v\xa0\u2003\u3000é', "//", '""', " # ", '"a b"', '"a,b"']
    for _ in range(1500):
        cells = [rng.choice(["a", '"b"', "1.5", "a long label"]) for _ in range(width)]
        line = (layout.mark or " ").join(cells)
        for at in rng.integers(len(line) + 1, size=rng.integers(3)):
            line = line[:at] + odd[rng.integers(len(odd))] + line[at:]
        expected = found = "error"
        with suppress(ValueError):
            expected = layout.read_row(line, 1)
        with suppress(ValueError):
            rows = layout.scan(Lines(line.encode()))
            found = [*(rows.labels[v] for v in rows.edges.flat), *rows.weights.split("\n")[:-1]]
        assert (found or None) == expected, line


def test_many_labels_are_numbered_in_order_of_appearance():
    rng = np.random.default_rng(2)
    names = [f"{'v' * (k % 9)}{k}" for k in rng.integers(3000, size=20_000)]
    lines = [f"{u} {v} 1" for u, v in zip(names[::2], names[1::2], strict=True)]
    rows = Layout("space", 1).scan(Lines("\n".join(lines).encode()), read_row=None.__eq__)
    assert rows.labels == list(dict.fromkeys(names))
    assert [rows.labels[v] for v in rows.edges.flat] == names


@seeded
@given(st.text("0123456789+-.eE", max_size=8) | finite.map(repr) | finite.map("{:.25e}".format))
def test_the_core_converts_a_number_as_python_does(text):
    expected = None
    with suppress(ValueError):
        expected = [float(text)]
    found = _core.plain_numbers(text + "\n")
    assert (found if found is None else found.tolist()) == expected
