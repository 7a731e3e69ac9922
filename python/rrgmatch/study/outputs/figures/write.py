"""Drawing and saving every figure."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rrgmatch.study.outputs import FIGURES
from rrgmatch.study.outputs.figures import cycles, degree, fields, scaling, style, upsilon
from rrgmatch.study.outputs.folder import StudyFolder
from rrgmatch.study.outputs.values import PAPER_LAW

PANELS: dict[str, Callable[[Axes, StudyFolder], None]] = {
    "figure1a": degree.cost,
    "figure1b": scaling.matching,
    "figure2a": degree.odd_terms,
    "figure2b": cycles.matching_terms,
    "figure3a": scaling.assignment_and_fractional,
    "figure3b": cycles.fractional_terms,
    "figure4a": degree.loopy_cost,
    "figure4b": degree.self_loops,
    "figure4c": cycles.loopy_terms,
    "figure4d": degree.loopy_triangle,
    "figure5a": partial(fields.field_correction, problem="mp"),
    "figure5b": partial(fields.field_correction, problem="lmp"),
    "gap": scaling.gap,
    "upsilon": upsilon.upsilon,
    "drift": upsilon.drift,
    "tails": cycles.tails,
    "complete": scaling.complete,
}


def write_figures(out: Path, names: tuple[str, ...] = FIGURES) -> None:
    """Save each panel at the width of a journal's column."""
    study, folder = StudyFolder(out), out / "figures"
    folder.mkdir(exist_ok=True)
    remarks = ["partial data"] * bool(study.warning)
    remarks += [f"{law} weights" for law in study.laws[:1] if law != PAPER_LAW]
    with rc_context(style.RC):
        for name in names:
            figure = Figure(figsize=style.COLUMN_SIZE, layout="constrained")
            ax = figure.add_subplot()
            PANELS[name](ax, study)
            ax.set_title(", ".join(remarks), loc="right", fontsize=8)
            figure.savefig(folder / f"{name}.png", dpi=study.config["figures"]["dpi"])
            figure.set_layout_engine(None)  # keep the layout just found
            figure.savefig(folder / f"{name}.pdf", metadata={"CreationDate": None})
