"""Our best value for each entry of the paper's Table 1 that it fitted to simulations."""

from collections.abc import Iterator
from typing import NamedTuple

from rrgmatch.analysis.keys import COEFFICIENTS, EXACT, PREDICTED, Key, Values
from rrgmatch.model.problems import FRACTIONAL
from rrgmatch.model.value import Value
from rrgmatch.paper.published import Published, published_numbers
from rrgmatch.paper.tables import best
from rrgmatch.report import cells
from rrgmatch.report.text_table import TextTable

_LETTERS = dict(zip(COEFFICIENTS.values(), ("E_z", "a", "b", "c"), strict=True))


class Entry(NamedTuple):
    """The paper's number, our best one with its key, and our own fit of the paper's kind."""

    paper: Published
    key: Key
    ours: Value
    fitted: Value

    @property
    def name(self) -> str:
        """Such as "matching $a$, $z = 3$"."""
        point = self.key.point
        return f"{point.problem.title} ${_LETTERS[self.key.quantity]}$, $z = {point.z}$"

    @property
    def how(self) -> str:
        """Whether our number is exact, predicted or fitted."""
        return self.key.source if self.key.source in (EXACT, PREDICTED) else "fitted"

    @property
    def ratio(self) -> float:
        """Our total error over the paper's."""
        return self.ours.error / self.paper.value.error


def _fitted_numbers() -> list[Published]:
    return [r for r in published_numbers() if r.where == "Table 1" and r.keys[0].source != EXACT]


def theory_keys() -> Iterator[Key]:
    """Yield the keys of what the theory says of the entries. It predicts c for fmp alone."""
    for key in (row.keys[0] for row in _fitted_numbers()):
        if key.quantity != COEFFICIENTS[2] or key.point.problem == FRACTIONAL:
            yield key.by(EXACT if key.quantity == COEFFICIENTS[0] else PREDICTED)


def entries(values: Values) -> Iterator[Entry]:
    """Yield the entries in the paper's order."""
    for row in _fitted_numbers():
        key = best(values, row.keys[0])
        fitted = next((values[one] for one in row.keys if values[one].known), Value())
        yield Entry(row, key, values[key], fitted)


def entries_table(found: list[Entry]) -> TextTable:
    """Lay the entries out for reading."""
    records = (
        {"Entry": one.name, "Paper": one.paper.text, "Our best": cells.exact(one.ours, 8)}
        | {"It is": one.how}
        | {"Error ratio": "< 0.01" if one.ratio < 0.01 else f"{one.ratio:.2g}" * one.ours.known}
        | {cells.SIGMAS: cells.sigmas((one.ours - one.paper.value).sigmas)}
        | {"Our plain fit": cells.sampled(one.fitted)}
        for one in found
    )
    return TextTable.of("", "", records)
