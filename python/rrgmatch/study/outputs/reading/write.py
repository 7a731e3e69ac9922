"""Writing the tables for reading."""

from dataclasses import replace
from pathlib import Path

from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.reading import cavity, corrections, paper
from rrgmatch.study.outputs.reading.headline import headline_table

SECTIONS = {
    "The paper's tables": (paper.table1, paper.table2),
    "Finite-size corrections": (
        corrections.upsilon,
        corrections.half_power,
        corrections.chosen_fits,
        corrections.drift,
    ),
    "Cycles": (cavity.cycle_methods, cavity.tails),
    "Large z": (
        cavity.expansions,
        cavity.odd_limits,
        cavity.large_z,
        corrections.complete_coefficients,
        cavity.complete_costs,
    ),
    "Comparison": (paper.comparison,),
}


def write_reading_tables(out: Path) -> None:
    """Write Tables 1 and 2 in Markdown and LaTeX, and all tables in summary.md."""
    study = StudyFolder(out)
    texts: dict[str, str] = {}
    for name, build in (("table1", paper.table1), ("table2", paper.table2)):
        table = build(study)
        table = replace(table, caption=f"{study.warning} {table.caption}".strip())
        untitled = replace(table, title=table.title.partition(": ")[2].capitalize())
        texts |= {f"{name}.md": table.markdown(), f"{name}.tex": untitled.latex()}
    builders = [headline_table, *(build for section in SECTIONS.values() for build in section)]
    top = f"# Results\n\n{study.warning}".strip() + "\n"
    texts["summary.md"] = "\n".join([top, *(build(study).markdown() for build in builders)])
    for name, text in texts.items():
        (out / "tables" / name).write_text(text, encoding="utf-8")
