"""Formulas are typeset in every format, and all else stays text."""

import re
from html import unescape
from pathlib import Path

import pytest
from math_core import LatexError
from rrgmatch.report import formulas
from rrgmatch.report.page import templates
from rrgmatch.report.text_table import TextTable

CAPTIONS = sorted((Path(__file__).parents[2] / "workflow" / "report").glob("*.rst"))
UNSET = re.compile(r"[_^$`√²ℓυχσ∞]|\b1/[Nz]\b|\b[Nz] [=→]")


@pytest.mark.parametrize(
    ("tex", "text"),
    [
        (r"E_z^{(3/2)}", "E_z^(3/2)"),
        (r"z = N - 1", "z = N − 1"),
        (r"N \to \infty", "N → ∞"),
        (r"\chi^2/\mathrm{dof}", "χ²/dof"),
        (r"\frac{z - 1}{z J_2}", "(z−1)/(zJ2)"),
        (r"\sqrt{J_3/N}", "√(J3/N)"),
        (r"\pm a \exp(-b\ell) < \ln 2", "±a exp(−bℓ) < ln 2"),
    ],
)
def test_plain_text_keeps_the_meaning(tex, text):
    assert formulas.plain(f"${tex}$") == text


@pytest.mark.parametrize("name", ["$x$", "a$b$c_d", "<i>$", r"\$", "$ 5 $", ":math:`x`"])
def test_a_name_stays_text(name):
    table = TextTable.of("$N$", "", [{"Law": name, "$z$": "3"}])
    assert table.terminal().startswith(f"N, {name} weights\nz")
    page = formulas.html(table.title).partition("</math>")[2]
    assert "<" not in page
    assert unescape(page) == f", {name} weights"


def test_one_table_in_each_format():
    table = TextTable("T", r"50% of $\ell$", ["$|E_z|$"], [["-1.5(2)"]])
    assert table.markdown_table().startswith(r"| $\vert E_z\vert{}$ ")
    assert all(part in table.latex() for part in (r"50\% of $\ell$", "$|E_z|$", "$-1.5(2)$"))
    typeset = templates(escape_html=True).from_string("{{ cell | typeset }}")
    assert typeset.render(cell="-1.5(2)") == "−1.5(2)"
    assert typeset.render(cell="<b>$N$") == "&lt;b&gt;<math><mi>N</mi></math>"


def test_faulty_tex_is_an_error():
    with pytest.raises(LatexError):
        formulas.html(r"$\upsilom$")


def test_no_caption_holds_a_formula_as_plain_text():
    assert CAPTIONS
    for path in CAPTIONS:
        page = formulas.html(" ".join(path.read_text(encoding="utf-8").split()))
        assert not UNSET.search(re.sub("<math>.*?</math>", "", page)), path.name


def test_a_long_latex_table_is_split_into_pages_and_loses_no_row():
    pages = TextTable("T", "", ["$f(x, y)$, fitted"], [[str(k)] for k in range(100)]).latex()
    assert pages.count(r"\begin{table}") == pages.count(r"{$f(x, y)$\strut\\fitted}") == 3
    assert re.findall(r"\$(\d+)\$", pages) == list(map(str, range(100)))
