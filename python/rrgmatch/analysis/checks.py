"""Sampled numbers set beside the theory's."""

import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import pandas as pd
from scipy.special import chdtrc, ndtri, stdtr

from rrgmatch import theory
from rrgmatch.analysis.keys import (
    COEFFICIENTS,
    EXACT,
    KEY_COLUMNS,
    PREDICTED,
    VALUE_COLUMNS,
    Key,
    pick,
    tidy,
)
from rrgmatch.analysis.results import Results
from rrgmatch.fitting.rule import MIN_P_VALUE
from rrgmatch.model.laws import LAWS
from rrgmatch.model.observables import COST, CYCLE_TERM
from rrgmatch.model.value import Value
from rrgmatch.study.parts import POPULATION, SIMULATION, SIZES

TENSION_SIGMAS, DISAGREEMENT_SIGMAS = 2, 3
_CHECK_COLUMNS = ("value", "error", "exact", "sigmas", "note")


class Check(NamedTuple):
    """A sampled number at size `n`, and the exact number that it should equal."""

    key: Key
    n: int
    sampled: Value
    exact: Value
    theory_part: float = 0.0
    """For the tables: the a/N taken off a cost, or on a complete graph the predicted E + a/N."""
    dof: int | None = None
    """The degrees of freedom of the sampled error, or None if that error is taken as known."""

    @property
    def sigmas(self) -> float:
        """The deviation in units of its error."""
        return (self.sampled - self.exact).sigmas

    @property
    def chi2(self) -> float:
        """Its term in a χ². An error that is itself uncertain makes large deviations likelier.

        So `sigmas`, which follows Student's t, is replaced by an equally rare Gaussian deviation.
        """
        if self.dof is None:
            return self.sigmas**2
        return float(ndtri(stdtr(self.dof, -abs(self.sigmas))) ** 2)

    def columns(self) -> dict[str, Any]:
        """Return the cells of a table."""
        cells = {"n": self.n, "exact": self.exact.value, "sigmas": self.sigmas}
        return self.key.columns() | vars(self.sampled) | cells


class Agreement(list[Check]):
    """Independent checks, judged together. One that lacks a number or an error is left out."""

    def __init__(self, checks: Iterable[Check]) -> None:
        super().__init__(one for one in checks if math.isfinite(one.sigmas) and one.sampled.error)

    @property
    def dof(self) -> int:
        """The degrees of freedom. Nothing is fitted, so each check has one."""
        return len(self)

    @property
    def chi2(self) -> float:
        """χ², with the total errors."""
        return sum(one.chi2 for one in self)

    @property
    def statistical_chi2(self) -> float:
        """χ² without the fit-range errors. It is the stricter test, if the fits are long enough."""
        deviations = (one.sampled - one.exact for one in self)
        return sum((one.value / one.statistical) ** 2 for one in deviations)

    @property
    def p_value(self) -> float:
        """The chance of a larger χ² if the theory is right."""
        return float(chdtrc(self.dof, self.chi2))

    @property
    def worst(self) -> float:
        """The largest deviation, in units of its error."""
        return max(abs(one.sigmas) for one in self)

    @property
    def holds(self) -> bool:
        """Whether χ² passes, and no single check disagrees."""
        return self.p_value >= MIN_P_VALUE and self.worst <= DISAGREEMENT_SIGMAS

    def only(self, **wanted: Any) -> "Agreement":
        """Keep the checks whose keys `pick` finds."""
        return Agreement(one for one in self if pick([one.key], **wanted))


def cycle_checks(results: Results) -> list[Check]:
    """Each cycle term from the largest population, or from swaps extrapolated in N."""
    keys, values = pick(results.measured, quantity=CYCLE_TERM.name), results.values
    largest = {key: max(results.measured[key]) for key in keys}
    return [
        Check(key, 0, values[key], values.expected(key), dof=results.error_dofs.get((key, n)))
        for key, n in largest.items()
    ]


def limit_checks(results: Results) -> Iterator[Check]:
    """E_z and the self-loop quantities, from populations and from large graphs.

    A graph's cost is taken less its predicted 1/N term.
    """
    for key in pick(results.measured, source=(POPULATION, SIMULATION), length=0):
        slope = results.values.expected(key.of(COEFFICIENTS[1]))
        for n, value in results.measured[key].items():
            shift = slope.value / n if key.source == SIMULATION and slope.known else 0.0
            exact, dof = results.values.expected(key), results.error_dofs.get((key, n))
            yield Check(key, n, value - shift, exact, shift, dof)


def complete_checks(results: Results) -> Iterator[Check]:
    """Costs on complete graphs, with any exact formula and the prediction to order 1/N."""
    for key in pick(results.measured, quantity=COST.name, source=SIZES, z=math.inf):
        problem = key.point.problem
        solved = key.point.law == LAWS["exponential"] and (problem.bipartite or problem.loopy)
        limit, slope = (results.values.expected(key.of(COEFFICIENTS[p])).value for p in (0, 1))
        for n, value in results.measured[key].items():
            exact = Value.of(theory.complete_graph_cost(problem, n)) if solved else Value()
            yield Check(key, n, value, exact, limit + slope / n)


def upsilon_keys(results: Results) -> list[Key]:
    """List every fitted υ_z at finite z."""
    keys = pick(results.values, quantity="upsilon")
    return [key for key in keys if key.source != PREDICTED and key.point.z < math.inf]


def upsilon_table(results: Results) -> pd.DataFrame:
    """The fitted 1/N coefficient, the cycle sum, and their difference υ_z as the value."""
    values = results.values
    records = [
        values.row(key)
        | {"coefficient": values[key.of(COEFFICIENTS[1])].value, "sigmas": values[key].sigmas}
        | {"cycle_sum": values[key.of("cycle_sum").by(EXACT)].value}
        for key in upsilon_keys(results)
    ]
    names = ["law", "z", "problem", "method", "coefficient", "cycle_sum", *VALUE_COLUMNS, "sigmas"]
    return tidy(records, [*names, "predicted", "predicted_sigmas"])


def cycle_methods_table(results: Results) -> pd.DataFrame:
    """`cycle_checks`, as a table."""
    records = [check.columns() for check in cycle_checks(results)]
    return tidy(records, [*KEY_COLUMNS[1:], *_CHECK_COLUMNS])


def large_z_table(results: Results) -> pd.DataFrame:
    """`limit_checks`, as a table."""
    records = [c.columns() | {"finite_size_shift": c.theory_part} for c in limit_checks(results)]
    names = ["quantity", "problem", "law", "z", "method", "n", "finite_size_shift"]
    return tidy(records, [*names, *_CHECK_COLUMNS])


def complete_table(results: Results) -> pd.DataFrame:
    """`complete_checks`, as a table."""
    records = [c.columns() | {"first_order": c.theory_part} for c in complete_checks(results)]
    return tidy(records, ["problem", "law", "n", "first_order", *_CHECK_COLUMNS])
