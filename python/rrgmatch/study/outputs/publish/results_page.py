"""Writing results.md."""

import shlex
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from rrgmatch.study.config.resolve import resolve_config
from rrgmatch.study.outputs.figures.write import write_figures
from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.page import caption, templates
from rrgmatch.study.outputs.publish import answers
from rrgmatch.study.outputs.publish.pooling import write_pooled
from rrgmatch.study.outputs.reading import cavity, corrections, paper
from rrgmatch.study.outputs.reading.headline import headline_table
from rrgmatch.study.outputs.tables.write import write_tidy_tables
from rrgmatch.study.outputs.values import select
from rrgmatch.study.plan.budget import budget_table
from rrgmatch.study.plan.grid import plan_shards
from rrgmatch.study.plan.jobs import pack_jobs

SHOWN_FIGURES = ("upsilon", "drift", "gap", "figure2b")


def publish(standard_out: Path, dedicated_out: Path, docs: Path, hardware: str = "") -> Path:
    """Pool two finished studies, fit them again, and write docs/results.md and docs/figures."""
    standard, dedicated = StudyFolder(standard_out), StudyFolder(dedicated_out)
    with TemporaryDirectory() as scratch:
        pooled = StudyFolder(Path(scratch))
        write_pooled(standard, dedicated, pooled.out)
        write_tidy_tables(pooled.out)
        write_figures(pooled.out, SHOWN_FIGURES)
        text = _render(standard, dedicated, pooled, hardware)
        (docs / "figures").mkdir(parents=True, exist_ok=True)
        for name in SHOWN_FIGURES:
            shutil.copy(pooled.out / "figures" / f"{name}.png", docs / "figures")
    (docs / "results.md").write_text(text, encoding="utf-8")
    return docs / "results.md"


def _render(
    standard: StudyFolder, dedicated: StudyFolder, pooled: StudyFolder, hardware: str
) -> str:
    page = templates(escape_html=False).get_template("results.md.j2")
    return page.render(
        standard=standard,
        dedicated=dedicated,
        hardware=hardware,
        headline=headline_table(pooled),
        upsilon_answers=answers.upsilon_answers(pooled),
        published_fit_answers=answers.published_fit_answers(pooled),
        fractional_fits=answers.fractional_fits(pooled),
        half_power_answers=answers.half_power_answers(pooled),
        half_power=corrections.half_power(pooled, only=corrections.ASSUMING_CYCLE_SUMS),
        error_bars=answers.error_bars(standard, pooled),
        cycle_agreement=cavity.agreement(pooled.table("cycle_methods")),
        cost_agreement=cavity.agreement(select(pooled.table("large_z"), quantity="cost")),
        verdict_counts=paper.verdict_counts(pooled),
        disagreements=paper.comparison(pooled, only="disagrees"),
        paper_budget=_planned_cost("paper"),
        commands=_commands(standard, dedicated, hardware),
        captions={name: caption(name) for name in SHOWN_FIGURES},
    )


def _planned_cost(preset: str) -> str:
    config = resolve_config({"preset": preset})
    return budget_table(pack_jobs(plan_shards(config), **config["jobs"]))


def _commands(standard: StudyFolder, dedicated: StudyFolder, hardware: str) -> list[str]:
    last = ["python", "-m", __package__, standard.out.name, dedicated.out.name]
    last += ["--hardware", hardware] if hardware else []
    runs = [_portable(study.description["command"]) for study in (standard, dedicated)]
    return [*runs, shlex.join(last)]


def _portable(command: str) -> str:
    """Cut absolute paths, which mean nothing to a reader, down to their last part."""
    words = shlex.split(command)
    return shlex.join(Path(word).name if Path(word).is_absolute() else word for word in words)
