"""From a study's estimates to its tables, figures and report.

`tabulate` computes everything; the others only read its tables. Imports are deferred, so that
the workflow can name the output files without loading scipy or matplotlib.
"""

from pathlib import Path

TIDY_TABLES = (
    "values",
    "table1",
    "table2",
    "comparison",
    "coefficients",
    "fits",
    "fit_parameters",
    "upsilon",
    "cycle_methods",
    "large_z",
    "complete",
    "field_corrections",
)
TABLE_FILES = (
    *(f"{name}.csv" for name in TIDY_TABLES),
    *("table1.md", "table1.tex", "table2.md", "table2.tex", "summary.md"),
)
PAPER_FIGURES = tuple(
    f"figure{number}{panel}"
    for number, panels in enumerate(("ab", "ab", "ab", "abcd", "ab"), start=1)
    for panel in panels
)
FIGURES = (*PAPER_FIGURES, "gap", "upsilon", "drift", "tails", "complete")


def tabulate(out: Path) -> None:
    """Write `TABLE_FILES` under out/tables, from the estimates there and the exact theory."""
    from rrgmatch.study.outputs.reading.write import write_reading_tables
    from rrgmatch.study.outputs.tables.write import write_tidy_tables

    write_tidy_tables(Path(out))
    write_reading_tables(Path(out))


def draw(out: Path) -> None:
    """Write `FIGURES` under out/figures, as PDF and PNG, from the tables."""
    from rrgmatch.study.outputs.figures.write import write_figures

    write_figures(Path(out))


def report(out: Path) -> None:
    """Write out/report.html, which holds the tables and figures and opens offline."""
    from rrgmatch.study.outputs.page import write_page

    write_page(Path(out))


def headline(out: Path) -> str:
    """Return the main results, for a terminal."""
    from rrgmatch.study.outputs.reading.headline import headline_text

    return headline_text(Path(out))
