"""Computing and writing all tidy tables."""

from pathlib import Path

import pandas as pd

from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.tables import checks, fitted, paper_tables
from rrgmatch.study.outputs.tables.cavity import cavity_values
from rrgmatch.study.outputs.tables.comparison import comparison_table
from rrgmatch.study.outputs.tables.exact import exact_value
from rrgmatch.study.outputs.tables.fields import field_corrections_table
from rrgmatch.study.outputs.tables.wanted import wanted_keys
from rrgmatch.study.outputs.values import Values


def write_tidy_tables(out: Path) -> None:
    """Write every CSV table; one with nothing to show has its header alone."""
    study = StudyFolder(out)
    estimates = study.table("estimates")
    values = Values({key: exact_value(key) for key in wanted_keys(study)})
    series = fitted.fit_study(study, values)
    values.update(fitted.fitted_values(series, values) | cavity_values(estimates))
    tables = {
        "values": values.to_frame(),
        "table1": paper_tables.table1(values, study.laws),
        "table2": paper_tables.table2(values, study.laws),
        "comparison": comparison_table(values),
        "coefficients": fitted.coefficients_table(series),
        "fits": fitted.fits_table(series),
        "fit_parameters": fitted.parameters_table(series),
        "upsilon": checks.upsilon_table(values),
        "cycle_methods": checks.cycle_methods_table(values),
        "large_z": checks.large_z_table(estimates, values),
        "complete": checks.complete_table(estimates, values),
        "field_corrections": field_corrections_table(study.table("fields"), study.laws[0]),
    }
    for name, table in tables.items():
        marked = _plain_integers(table).assign(partial=bool(study.warning))
        marked.to_csv(out / "tables" / f"{name}.csv", index=False, lineterminator="\n")


def _plain_integers(table: pd.DataFrame) -> pd.DataFrame:
    """Write 3 rather than 3.0, and leave a meaningless length empty."""
    whole = table.columns.intersection(["z", "n", "length", "min_size", "max_size", "dof"])
    cells = {name: table[name].map("{:.0f}".format, na_action="ignore") for name in whole}
    return table.assign(**cells).replace({"length": {"0": ""}})
