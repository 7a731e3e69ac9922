"""Numbers and names as a table prints them. What does not apply is left blank."""

import math

from rrgmatch.analysis import fits
from rrgmatch.analysis.checks import DISAGREEMENT_SIGMAS, TENSION_SIGMAS, Agreement
from rrgmatch.analysis.keys import COEFFICIENTS, EXACT, PREDICTED
from rrgmatch.fitting.least_squares import Fit
from rrgmatch.model.arguments import shortest
from rrgmatch.model.point import Point
from rrgmatch.model.value import Value
from rrgmatch.study.parts import POPULATION, SIMULATION, SWAPS

Z, N, LENGTH, SIGMAS = "$z$", "$N$", r"$\ell$", r"$\sigma$"
CHI2 = r"$\chi^2/\mathrm{dof}$"
"""The heads of columns that many tables have."""
TWO_ERRORS = "A fitted number is value(statistical error)(fit-range error)."
GAP_MEANING = "The gap is the matching cost less the fractional cost of the same instance."
CYCLE_TERM_MEANING = r"What the cycles of length $\ell$ add to the coefficient of $1/N$."
COMPLETE_MEANING = r"$z = \infty$ stands for complete graphs."
SYMBOLS = {
    COEFFICIENTS[0]: "$E_z$",
    COEFFICIENTS[1]: "$E_z^{(1)}$",
    COEFFICIENTS[1.5]: "$E_z^{(3/2)}$",
    COEFFICIENTS[2]: "$E_z^{(2)}$",
}
SOURCES = {
    EXACT: "exact",
    PREDICTED: "predicted",
    POPULATION: "population dynamics",
    SWAPS: "edge swaps",
    SIMULATION: "simulation",
    fits.FREE: "fit, limit free",
    fits.CAVITY: "fit, limit fixed",
    fits.CYCLES: "fit, $1/N$ term fixed",
    fits.HALF_POWER: "fit, limit fixed",
    fits.HALF_POWER_CYCLES: "fit, $1/N$ term fixed",
    fits.THROUGH_GAP[fits.CAVITY]: "gap + fractional",
    fits.THROUGH_GAP[fits.CYCLES]: "gap, $1/N$ term fixed",
}


def where(point: Point) -> dict[str, str]:
    """Return the cells that name a point."""
    penalty = point.problem.penalty
    return {
        "Law": point.law.name,
        Z: degree(point.z) if point.ensemble.regular else point.ensemble.name,
        "Penalty": "" if penalty is None else shortest(penalty),
        "Problem": point.problem.title,
        LENGTH: str(point.length or ""),
    }


def degree(z: float) -> str:
    """Print z."""
    return f"{z:g}" if math.isfinite(z) else "∞"


def sampled(number: Value) -> str:
    """Print a number with its errors. For a missing one, print "no fit" or "no theory"."""
    return str(number) if number.known else number.note.partition(":")[0] * (":" in number.note)


def exact(number: Value | float, decimals: int = 7) -> str:
    """Print an exact value to so many decimals, or with its error where that would show.

    Examples
    --------
    >>> exact(Value(0.40660651, 1e-9)), exact(Value(1.9971, 0.003))
    ('0.4066065', '1.997(3)')
    """
    if not isinstance(number, Value):
        number = Value(number, 0.0)
    if not number.known or number.error > 10**-decimals:
        return sampled(number)
    return f"{number.value:z.{decimals}f}"


def sigmas(deviation: float) -> str:
    """Print a deviation in units of its error."""
    if abs(deviation) > 999:
        return "> +999" if deviation > 0 else "< -999"
    return f"{deviation:+z.1f}" if math.isfinite(deviation) else ""


def chi2_test(test: Agreement | Fit) -> str:
    """Print the outcome of a χ² test, for a sentence."""
    return f"{test.chi2:.1f}/{test.dof} ($p$ = {test.p_value:.2g})"


def zero_test(number: Value) -> str:
    """Say what the data allow about a number being zero.

    Examples
    --------
    >>> [zero_test(Value(x, 0.1)) for x in (0.1, -0.25, 0.4)]
    ['compatible with zero', 'undecided', 'not zero']
    """
    if not number.known:
        return number.note
    if abs(number.sigmas) > DISAGREEMENT_SIGMAS:
        return "not zero"
    return "undecided" if abs(number.sigmas) > TENSION_SIGMAS else "compatible with zero"
