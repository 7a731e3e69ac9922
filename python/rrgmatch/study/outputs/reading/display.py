"""A table of text, and its Markdown, LaTeX and terminal forms."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tabulate import tabulate

_NUMBER = re.compile(r"[-+]?[\d.]+(\(\d+\))*")
_LATEX = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "—": "---"}
    | {"ℓ": r"$\ell$", "χ": r"$\chi$", "²": "$^2$"}
)


@dataclass(frozen=True)
class Symbol:
    """A cell with a form of its own in LaTeX's math mode."""

    text: str
    latex: str

    def __str__(self) -> str:
        return self.text


Cell = str | Symbol


@dataclass(frozen=True)
class Display:
    """A captioned table.

    Examples
    --------
    >>> print(Display("Title", "Caption.", ["a|b", "c"], [["1.0(2)", "x"]]).markdown_table())
    | a\\|b   | c   |
    |--------|-----|
    | 1.0(2) | x   |
    """

    title: str
    caption: str
    header: Sequence[Cell]
    body: Sequence[Sequence[Cell]]

    def without_single_law(self) -> "Display":
        """Move a first column "Law" that never changes into the title."""
        laws = {str(row[0]) for row in self.body}
        if self.header[0] != "Law" or len(laws) != 1:
            return self
        body = [row[1:] for row in self.body]
        title = f"{self.title}, {laws.pop()} weights"
        return replace(self, title=title, header=self.header[1:], body=body)

    def markdown_table(self) -> str:
        """Return the cells alone, in Markdown."""
        if not self.body:
            return "Not in this study."
        cells = [[str(cell).replace("|", r"\|") for cell in row] for row in self._rows()]
        return _layout(cells, "github")

    def markdown(self) -> str:
        """Return a section with the title, the caption and the table."""
        return f"## {self.title}\n\n{self.caption}\n\n{self.markdown_table()}\n"

    def terminal(self) -> str:
        """Return the title and aligned columns."""
        return f"{self.title}\n{_layout([list(map(str, row)) for row in self._rows()], 'simple')}"

    def latex(self) -> str:
        """Return a table environment; it needs the package booktabs."""
        tabular = _layout([list(map(_latex, row)) for row in self._rows()], "latex_raw")
        for rule in ("toprule", "midrule", "bottomrule"):
            tabular = tabular.replace(r"\hline", f"\\{rule}", 1)
        caption = _latex(f"{self.title}. {self.caption}")
        lines = [r"\begin{table}\centering\scriptsize", tabular, rf"\caption{{{caption}}}"]
        return "\n".join([*lines, r"\end{table}", ""])

    def _rows(self) -> list[Sequence[Cell]]:
        return [self.header, *self.body]


def _layout(cells: list[list[str]], style: str) -> str:
    return str(tabulate(cells, headers="firstrow", tablefmt=style, disable_numparse=True))


def _latex(cell: Cell) -> str:
    if isinstance(cell, Symbol):
        return f"${cell.latex}$"
    return f"${cell}$" if _NUMBER.fullmatch(cell) else cell.translate(_LATEX)
