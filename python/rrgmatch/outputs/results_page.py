"""Writing results.md and its figures, from the estimates of one or more finished studies."""

import shlex
import shutil
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from rrgmatch.analysis.checks import Agreement
from rrgmatch.analysis.exact import exact_values, wanted_keys
from rrgmatch.analysis.half_cycles import half_cycles_table
from rrgmatch.analysis.keys import EXACT
from rrgmatch.analysis.pooling import write_pooled
from rrgmatch.analysis.predictions import agreements
from rrgmatch.analysis.results import Results
from rrgmatch.outputs import steps
from rrgmatch.outputs.catalogue import panels
from rrgmatch.paper import best_values
from rrgmatch.paper.answers import answers
from rrgmatch.paper.published import PAPER_DEGREES, PAPER_LAW, published_numbers
from rrgmatch.paper.quantities import PAPER_FORMULAS
from rrgmatch.report.figures.panel import Panel
from rrgmatch.report.figures.predictions import SYMBOLS
from rrgmatch.report.page import templates
from rrgmatch.study.parts import SIZES


def publish(folders: Sequence[Path], docs: Path, hardware: str = "", processes: int = 1) -> Path:
    """Pool the studies, fit them again, and write results.md and figures/ into `docs`."""
    studies = [Results(folder) for folder in folders]
    words = ["python", "-m", "rrgmatch.study.outputs.publish", *map(str, folders)]
    own_command = shlex.join(words + ["--hardware", hardware] * bool(hardware))
    commands = [*(study.description["command"] for study in studies), own_command]
    with TemporaryDirectory() as scratch:
        pooled = Results(Path(scratch))
        write_pooled(studies, pooled.out)
        _tabulate(pooled, processes)
        tests = agreements(pooled)
        figures = {panel.name: panel for panel in _figures(pooled, tests)}
        page = templates(escape_html=False).get_template("results.md.j2")
        text = page.render(
            answers(pooled, tests),
            tests=tests,
            figures=figures,
            commands=map(_portable, commands),
            hours=[study.description["cpu_seconds"] / 3600 for study in studies],
            hardware=hardware,
        )
        (docs / "figures").mkdir(parents=True, exist_ok=True)
        for name, panel in figures.items():
            panel.save(pooled)
            shutil.copy(pooled.out / "figures" / f"{name}.png", docs / "figures")
    (docs / "results.md").write_text(text, encoding="utf-8")
    return docs / "results.md"


def _tabulate(pooled: Results, processes: int) -> None:
    """As a study's own steps, with the theory for all that the paper states."""
    stated = (key for row in published_numbers() for key in row.keys if key.source == EXACT)
    keys = [*wanted_keys(pooled.measured), *best_values.theory_keys(), *stated]
    pooled.write("theory", exact_values(keys, PAPER_FORMULAS, processes).to_frame())
    steps.fit(pooled.out)
    pooled.write("half_cycles", half_cycles_table(pooled))


def _figures(pooled: Results, tests: Mapping[str, Agreement]) -> Iterator[Panel]:
    """Yield those for which there are data."""
    own, folder = panels(pooled.measured), "report.figures"
    yield from (own[name] for name in ("upsilon", "constant", "cutoff") if name in own)
    for name in filter(tests.get, SYMBOLS):
        yield Panel(name, "", f"{folder}.predictions.on_diagonal", tests[name][0].key.of(name))
    if assignment := tests["assignment"]:  # this figure shows one z: the second, if there are two
        yield Panel("prediction", "", f"{folder}.predictions.on_lines", assignment[:2][-1].key)
    for check in tests["fractional"].only(law=PAPER_LAW, z=PAPER_DEGREES):
        yield Panel(f"drift{check.key.point.z}", "", f"{folder}.upsilon.drift", check.key.by(SIZES))


def _portable(command: str) -> str:
    """Cut absolute paths, which mean nothing to a reader, down to their last part."""
    words = shlex.split(command)
    return shlex.join(Path(word).name if Path(word).is_absolute() else word for word in words)
