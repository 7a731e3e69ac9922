"""A header or an option says where the columns are."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graph_rows import rows_of

ROWS = [("1", "20", 1.5), ("20", "3", -2), ("3", "1", 40)]
FRAME = pd.DataFrame(ROWS, columns=["source", "target", "weight"])
GRAPH = nx.DiGraph([(u, v, {"weight": w}) for u, v, w in ROWS])


def table(head, form):
    rows = (form.format(u=u, v=v, w=w, k=k) for k, (u, v, w) in enumerate(ROWS, 1))
    return "\n".join([head, *rows]).lstrip("\n")


def by_networkx(graph, **options):
    return "\n".join(nx.generate_edgelist(graph, **options))


def by_numpy(header):
    np.savetxt(text := io.StringIO(), [(w, u, v) for u, v, w in ROWS], "%s", header=header)
    return text.getvalue()


EXPORTS = {
    "pandas": FRAME.to_csv(),
    "pandas, tabs": FRAME.to_csv(sep="\t"),
    "pandas, spaces": FRAME.to_csv(sep=" "),
    "pandas, printed": FRAME.to_string(),
    "pandas, saved twice": pd.read_csv(io.StringIO(FRAME.to_csv())).to_csv(),
    "pandas, continental": FRAME.to_csv(sep=";", decimal=","),
    "pandas, any order": FRAME.assign(note="a, b")[["weight", "note", "target", "source"]].to_csv(),
    "R write.csv": table('"","from","to","weight"', '"{k}","{u}","{v}",{w}'),
    "R write.table": table('"from" "to" "weight"', '"{k}7" "{u}" "{v}" {w}'),
    "R, unquoted": table("from\tto\tweight", "{k}\t{u}\t{v}\t{w}"),
    "Gephi": table("Source,Target,Type,Id,Label,timeset,Weight", "{u},{v},Undirected,{k},,,{w}"),
    "Excel": table("Roads;;;;\n;;;;\n;Cost (EUR);From node;To node;", ";{w};{u};{v};"),
    "weight among others": table("u,v,length,weight", "{u},{v},{k},{w}"),
    "a time with spaces": table("src,dst,cost,seen", "{u},{v},{w},2024 01 0{k}"),
    "a last column left off": table("src,dst,cost,remark", "{u},{v},{w}"),
    "comments": table("weight u v", "{w} {u} {v}\n# note\n"),
    "numpy": by_numpy("weight source target"),
    "networkx": by_networkx(GRAPH),
    "networkx, commas": by_networkx(GRAPH, delimiter=","),
    "networkx, numpy": table("", "{u} {v} {{'weight': np.float64({w})}}"),
    "networkx, more": table("", "{u} {v} {{'m': [1, 2], 'weight': {w}, 's': 'a # b'}}"),
}


@pytest.mark.parametrize("export", EXPORTS)
def test_usual_exports_need_no_option(read, export):
    graph = read(EXPORTS[export])
    assert rows_of(graph) == ROWS
    unnamed_first_column = export in ("pandas, spaces", "pandas, printed", "R, unquoted")
    assert len(graph.notes) == (export == "Excel" or unnamed_first_column)


@pytest.mark.parametrize(
    ("head", "form"),
    [
        (",from,to,km", "{k},{u},{v},{w}"),
        ("cost,worker,job", "{w},{u},{v}"),
        ("id,worker,job,cost", "{k},{u},{v},{w}"),
        ("node1,node2,type,weight", "{u},{v},x,{w}"),
        ("V1,V2,V3", "{u},{v},{w}"),
        ("from,to,km,remark", "{u},{v},{w},"),
    ],
)
def test_unusual_names_are_placed_with_a_note(read, head, form):
    graph = read(table(head, form))
    assert rows_of(graph) == ROWS and "--columns" in graph.notes[0]


@pytest.mark.parametrize(
    ("head", "form", "columns"),
    [
        ("p,km,q,r", "{u},{w},{k},{v}", "p,r,km"),
        ("p,km,q,r", "{u},{w},{k},{v}", "P, 4, KM"),
        ("p km q r", "{u} {w} {k} {v}", (1, 4, 2)),
        ("# p km q r", "{u} {w} {k} {v}", "p,r,km"),
        ("source,target,weight,km", "{u},{v},{k},{w}", ("source", "target", "km")),
        ("", "{w};{u};{v}", "2,3,1"),
        ("", "{u}\t{v}\t{w}\t{k}", "1,2,3"),
        (",0,1,2", "{k},{u},{v},{w}", "2,3,4"),
        ("", "{u} {v} {{'weight': 9, 'km': {w}}}", "1,2,km"),
    ],
)
def test_columns_by_name_or_position(read, head, form, columns):
    graph = read(table(head, form), columns=columns)
    assert (rows_of(graph), graph.notes) == (ROWS, ())


@pytest.mark.parametrize(
    ("content", "columns", "cause"),
    [
        ("source,target,id\n1,2,3", None, "no weights"),
        ("id,x,y\n1,10,5", None, "no weights"),
        ("city,lat,lon\nRome,41.9,12.5", None, "no weights"),
        ('"from" "to"\n"1" 10 20\n"2" 20 30', None, "no weights"),
        (",p,q,r\n0,1,2,3", None, "--columns.*--format matrix"),
        (",0,1,2\n0,1,2,3", None, "--columns.*--format matrix"),
        ("from,to,km,lanes\n1,2,3,4", None, "--columns"),
        ("from,to,cost,length\n1,2,3,4", None, "--columns"),
        ("1 2 3 4\n5 6 7 8", None, "--columns"),
        (",u,v,w\n0,1,2,\n1,2,3,", None, "line 2: .* no w"),
        ("u,v,type,w\na,b,x,1\nb,c,x,2,5", None, "line 3: expected the 4"),
        ("u v type w\na b x 1\nb c 2", None, "line 3: expected the 4"),
        ("a b {'m': {'weight': 9}}", None, "line 1: .* nested"),
        ("a b {}", None, "line 1: .* no 'weight'"),
        ("a b {'weight': 1}\nb c {'weight': nan}", None, "line 2: .* not a finite"),
        ("a b {'weight': 1}", "2,1,3", "1,2,NAME"),
        ("u,v,w\n1,2,3", "u,v,km", "no columns are named 'km'"),
        ("u,u,v,w\n1,2,3,4", "u,v,w", "2 columns are named 'u'"),
        ("u,v,w\n1,2,3", "u,1,w", "three different"),
        ("1,2,3", "0,1,2", "count from 1"),
        ("1,2,3", "1,2,4", "no column 4"),
        ("1,2,3", "1,2", "three different"),
        ("a,b,x,NA\nb,c,x,1", "1,2,4", "line 1"),
        ("a,b,x,1\nb,c,x,NA\nc,d,x,1", "1,2,4", "line 2"),
        ("p edge 2 1\ne 1 2 3", "1,2,3", "applies to an edge list"),
    ],
)
def test_columns_that_cannot_be_placed_are_refused(read, content, columns, cause):
    with pytest.raises(ValueError, match=cause):
        read(content, columns=columns)


def test_two_names_above_three_columns_are_not_passed_off_as_a_title(read):
    assert "--columns" in read(FRAME[["source", "target"]].to_csv(sep=" ")).notes[0]


def test_each_side_has_its_own_labels(read):
    graph = read("1 01 5\n2 1.5 6\n1 2 7", two_sided=True)
    assert (graph.labels, graph.first_side) == (["1", "2", "01", "2", "1.5"], 2)
    assert rows_of(graph) == [("1", "01", 5), ("2", "1.5", 6), ("1", "2", 7)]
