"""The steps from a study's estimates to its report. Each reads the files of the one before."""

import json
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from rrgmatch.analysis import checks, fit_tables
from rrgmatch.analysis.constant import constant_table, measure_constant
from rrgmatch.analysis.exact import wanted_keys
from rrgmatch.analysis.fits import fit_costs, sampled_values
from rrgmatch.analysis.half_cycles import half_cycles_table
from rrgmatch.analysis.processes import map_in_processes
from rrgmatch.analysis.remembered import remembered_values
from rrgmatch.analysis.results import Results
from rrgmatch.outputs.catalogue import panels, table_files
from rrgmatch.outputs.sections import remarks, sections
from rrgmatch.paper import tables as paper_tables
from rrgmatch.paper import text_tables
from rrgmatch.paper.comparison import comparison_table
from rrgmatch.paper.coverage import paper_keys
from rrgmatch.paper.fields import field_corrections_table
from rrgmatch.paper.quantities import PAPER_FORMULAS
from rrgmatch.report.page import write_page

_TIDY_TABLES = {
    "upsilon": checks.upsilon_table,
    "cycle_methods": checks.cycle_methods_table,
    "large_z": checks.large_z_table,
    "complete": checks.complete_table,
    "constant": constant_table,
    "half_cycles": half_cycles_table,
    "table1": paper_tables.table1,
    "table2": paper_tables.table2,
    "comparison": comparison_table,
    "field_corrections": field_corrections_table,
}


def theory(out: Path, processes: int = 1, home: Path | None = None) -> None:
    """Write tables/theory.csv: the exact and predicted values that the study needs.

    They are kept for later runs in the folder `home`, which is `out` by default.
    """
    results = Results(out)
    keys = [*wanted_keys(results.measured), *paper_keys(results.measured)]
    results.write(
        "theory", remembered_values(home or out, keys, PAPER_FORMULAS, processes).to_frame()
    )


def fit(out: Path) -> None:
    """Fit every series, and write values.csv and the tables of the fits."""
    results = Results(out)
    values = results.read_values("theory")
    fitted = fit_costs(results, values)
    values |= sampled_values(results, values, fitted)
    results.write("values", values.to_frame())
    results.write("coefficients", fit_tables.coefficients_table(fitted, values))
    results.write("fits", fit_tables.fits_table(fitted))
    results.write("fit_parameters", fit_tables.parameters_table(fitted))


def tables(out: Path) -> None:
    """Write the other tables, and remove those for which the study no longer has data."""
    results, folder = Results(out), out / "tables"
    wanted = table_files(results.measured)
    for name, build in _TIDY_TABLES.items():
        if f"{name}.csv" in wanted:
            results.write(name, build(results))
    blocks = (table.markdown() for section in sections(results).values() for table in section)
    texts = {"summary.md": "\n".join([f"# Results\n\n{results.warning}".strip() + "\n", *blocks])}
    for name, lay_out in {"table1": text_tables.table1, "table2": text_tables.table2}.items():
        table = lay_out(results)
        table = replace(table, caption=f"{results.warning} {table.caption}".strip())
        untitled = replace(table, title=table.title.partition(": ")[2].capitalize())
        texts |= {f"{name}.md": table.markdown(), f"{name}.tex": untitled.latex()}
    for name in texts.keys() & wanted:
        (folder / name).write_text(texts[name], encoding="utf-8")
    for name in {*texts, *(f"{name}.csv" for name in _TIDY_TABLES)}.difference(wanted):
        (folder / name).unlink(missing_ok=True)


def tabulate(out: Path, home: Path | None = None) -> None:
    """Run the three steps above."""
    theory(out, home=home)
    fit(out)
    tables(out)


def draw(out: Path, processes: int = 1) -> None:
    """Write every figure under figures/, and remove those that it drew for other data."""
    results, listing = Results(out), out / "figures" / ".drawn"
    wanted = panels(results.measured)
    drawn = listing.read_text(encoding="utf-8").split() if listing.exists() else []
    for name in drawn - wanted.keys():
        for suffix in ("png", "pdf"):
            listing.with_name(f"{name}.{suffix}").unlink(missing_ok=True)
    listing.parent.mkdir(exist_ok=True)
    listing.write_text("\n".join(wanted), encoding="utf-8")
    figures = list(wanted.values())
    import_module("rrgmatch.report.figures.style")  # once, and not in each process
    map_in_processes(lambda k: figures[k].save(results), len(figures), processes)


def report(out: Path) -> None:
    """Write report.html, which holds the tables and figures and opens offline."""
    results = Results(out)
    write_page(results, sections(results), remarks(results), panels(results.measured).values())


def constant(out: Path) -> None:
    """Print the study's measurement of C, as theory/constant.json stores it."""
    results = Results(out)
    found = measure_constant(results).value
    if results.warning or not found.known:
        raise ValueError(results.warning or found.note)
    errors = {"statistical_error": found.statistical, "fit_range_error": found.fit_range}
    numbers = {name: round(x, 5) for name, x in ({"value": found.value} | errors).items()}
    print(json.dumps(numbers | {"command": results.description["command"]}, indent=2))
