"""Numbers as they are printed."""

import math

from rrgmatch.model.estimate import Estimate
from rrgmatch.study.outputs.tables.comparison import DISAGREEMENT_SIGMAS, TENSION_SIGMAS
from rrgmatch.study.outputs.values import Value

NOTHING = "—"
COMPATIBLE = "compatible with zero"


def sampled(number: Value) -> str:
    """Print value(statistical error), then (fit-range error) if there is one.

    Examples
    --------
    >>> sampled(Value(-0.030912, 0.00031, fit_range=0.00046))
    '-0.0309(3)(5)'
    >>> sampled(Value(-5.61, 0.02, fit_range=0.14)), sampled(Value(7.1, 3.2, fit_range=2.5))
    ('-5.61(2)(14)', '7(3)(2)')
    """
    if not number.known:
        return "no fit" if number.note.startswith("no fit") else NOTHING
    if not number.fit_range:
        return str(Estimate(number.value, number.statistical))
    errors = (number.statistical, number.fit_range)
    decimals = max(0, -math.floor(math.log10(max(errors) / 1.95)))
    digits = "".join(f"({max(1, round(error * 10**decimals))})" for error in errors)
    return f"{number.value:z.{decimals}f}{digits}"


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
    return f"{deviation:+z.1f}" if math.isfinite(deviation) else NOTHING


def degree(z: float) -> str:
    """Print z."""
    return f"{z:g}" if math.isfinite(z) else "∞"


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
    return "undecided" if abs(number.sigmas) > TENSION_SIGMAS else COMPATIBLE
