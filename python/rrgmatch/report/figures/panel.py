"""One figure of a study: what it is called, what it shows, and how it is drawn and saved."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from rrgmatch.analysis.keys import Key
from rrgmatch.analysis.results import Results
from rrgmatch.study.resources import workflow_root

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True)
class Panel:
    """A figure. Listing figures loads no plotting code, since every cluster job lists them."""

    name: str
    group: str
    """The heading under which the report shows it."""
    function: str
    """The function below `rrgmatch` that draws it, from an Axes, the results and the subject."""
    subject: Key
    """What it is about, such as the cost of matching at z = 3."""
    kind: str = ""
    """The name of its caption in workflow/report, if figures of other names share that."""

    @property
    def caption_file(self) -> Path:
        """The file with its caption, which Snakemake's own report shows too."""
        return workflow_root() / "workflow" / "report" / f"{self.kind or self.name}.rst"

    @property
    def caption(self) -> str:
        """Its caption, on one line."""
        return " ".join(self.caption_file.read_text(encoding="utf-8").split())

    def draw(self, ax: "Axes", results: Results) -> None:
        """Draw it on given axes."""
        module, _, name = f"rrgmatch.{self.function}".rpartition(".")
        function: Callable[[Axes, Results, Key], None] = getattr(import_module(module), name)
        function(ax, results, self.subject)
        if results.warning:
            ax.text(0.5, 0.5, "partial data", color="0.6", ha="center", transform=ax.transAxes)

    def save(self, results: Results) -> None:
        """Write it under figures/ as PNG and PDF, at the width of a journal's column."""
        from matplotlib import rc_context
        from matplotlib.figure import Figure

        from rrgmatch.report.figures import style

        folder = results.out / "figures"
        folder.mkdir(exist_ok=True)
        with rc_context(style.RC):
            figure = Figure(figsize=style.COLUMN_SIZE, layout="constrained")
            self.draw(figure.add_subplot(), results)
            figure.savefig(folder / f"{self.name}.png", dpi=results.config["figures"]["dpi"])
            figure.set_layout_engine(None)  # keep the layout just found
            figure.savefig(folder / f"{self.name}.pdf", metadata={"CreationDate": None})
