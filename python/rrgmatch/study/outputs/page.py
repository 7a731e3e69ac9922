"""report.html: one file with everything in it."""

import base64
from pathlib import Path

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from rrgmatch.study.outputs import FIGURES
from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.reading.display import Display
from rrgmatch.study.outputs.reading.headline import headline_sentences, headline_table
from rrgmatch.study.outputs.reading.write import SECTIONS
from rrgmatch.study.outputs.values import select
from rrgmatch.study.resources import workflow_root


def report_folder() -> Path:
    """Return the folder of the templates and captions."""
    return workflow_root() / "workflow" / "report"


def caption(name: str) -> str:
    """Return a figure's caption, which Snakemake's own report shows too."""
    return " ".join((report_folder() / f"{name}.rst").read_text(encoding="utf-8").split())


def templates(escape_html: bool) -> Environment:
    """Return the templates of workflow/report."""
    return Environment(
        loader=FileSystemLoader(report_folder()),
        autoescape=escape_html,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )


def write_page(out: Path) -> None:
    """Write the report from the tables and the PNG figures."""
    study = StudyFolder(out)
    images = {name: (out / "figures" / f"{name}.png").read_bytes() for name in FIGURES}
    page = templates(escape_html=True).get_template("report.html.j2")
    text = page.render(
        study=study,
        headline=headline_table(study),
        sentences=headline_sentences(study),
        sections={title: [build(study) for build in part] for title, part in SECTIONS.items()},
        figures=[(name, caption(name), base64.b64encode(images[name]).decode()) for name in images],
        cpu_time=_cpu_time(study),
        config=yaml.safe_dump(study.config, sort_keys=False, default_flow_style=None),
    )
    (out / "report.html").write_text(text, encoding="utf-8")


def _cpu_time(study: StudyFolder) -> Display:
    estimates, body = study.table("estimates"), []
    for part in estimates["part"].unique():
        rows = select(estimates, part=part)
        unfinished = (rows["seeds"] < rows["planned_seeds"]).sum()
        body.append([part, str(len(rows)), str(unfinished), f"{rows['cpu_seconds'].sum():.1f}"])
    total = f"Sampling took {study.description['cpu_seconds']:.0f} CPU seconds in all."
    return Display("CPU time", total, ["Part", "Estimates", "Unfinished", "CPU seconds"], body)
