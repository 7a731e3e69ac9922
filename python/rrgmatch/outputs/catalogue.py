"""The files and figures that a study gets. Its plan tells them, before anything is sampled."""

from dataclasses import replace

from rrgmatch.analysis.constant import gap_keys
from rrgmatch.analysis.keys import pick
from rrgmatch.analysis.results import Contents
from rrgmatch.model.observables import HALF_CYCLES
from rrgmatch.paper.coverage import paper_files, paper_panels
from rrgmatch.report.figures.panel import Panel
from rrgmatch.report.panels import own_panels
from rrgmatch.study.digests import code_digest, source_files
from rrgmatch.study.resources import workflow_root

FIT_FILES = ("values.csv", "coefficients.csv", "fits.csv", "fit_parameters.csv")
OWN_FILES = ("upsilon.csv", "cycle_methods.csv", "large_z.csv", "complete.csv", "summary.md")
_WITH_PAPER = {"upsilon": "paper.figures.scaling.upsilon_with_paper"}


def table_files(contents: Contents) -> list[str]:
    """Return the files under tables/ that follow the fits."""
    optional = {
        "constant.csv": gap_keys(contents),
        "half_cycles.csv": pick(contents, quantity=HALF_CYCLES.name),
    }
    return [*OWN_FILES, *filter(optional.get, optional), *paper_files(contents)]


def panels(contents: Contents) -> dict[str, Panel]:
    """Return the figures by name. If we and the paper both have one, the paper's is drawn."""
    every = (*own_panels(contents), *paper_panels(contents))
    kept = sorted({p.subject: p for p in every}.values(), key=lambda p: (p.group, p.name))
    return {p.name: replace(p, function=_WITH_PAPER.get(p.name, p.function)) for p in kept}


def output_files(contents: Contents) -> list[str]:
    """Return every file that the steps after the sampling write."""
    tables = ["estimates.csv", "fields.csv", "theory.csv", *FIT_FILES, *table_files(contents)]
    figures = [f"figures/{name}.{kind}" for name in panels(contents) for kind in ("png", "pdf")]
    return ["study.json", *(f"tables/{name}" for name in tables), *figures, "report.html"]


def code_digests() -> dict[str, str]:
    """Return a digest of the code behind the estimates, the numbers and the drawings.

    The rules hold them as parameters, so that changed code redoes what it made.
    """
    drawings = source_files("report/figures", "paper/figures", workflow_root() / "workflow/report")
    numbers = source_files("fitting", "theory", "methods", "analysis", "report", "paper", "outputs")
    groups = {
        "estimates": source_files("model", "sampling", "study") - source_files("study/bundle"),
        "numbers": numbers - drawings,
        "drawings": drawings,
    }
    return {name: code_digest(files) for name, files in groups.items()}
