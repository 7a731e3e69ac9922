"""A number with its error, and the one place where errors are carried through arithmetic."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import Self, TypeAlias, TypeVar, cast

from uncertainties import ufloat

Slopes: TypeAlias = "list[tuple[Estimate, float]]"
"""The independent estimates that a result was computed from, each with the derivative by it."""
Kind = TypeVar("Kind", bound="Estimate")


def _operator(
    rule: Callable[[float, float], tuple[float, ...]],
) -> "Callable[[Kind, Estimate | float], Kind]":
    """Make an operator of a `rule`, which returns a function of x and y and its two derivatives."""

    def apply(self: Kind, other: "Estimate | float") -> Kind:
        if not isinstance(other, Estimate | Real):
            return cast("Kind", NotImplemented)
        value, *derivatives = rule(self.value, float(other))
        found: dict[int, tuple[Estimate, float]] = {}
        for operand, outer in zip((self, other), derivatives, strict=True):
            if isinstance(operand, Estimate):
                for source, inner in getattr(operand, "_slopes", [(operand, 1.0)]):
                    _, so_far = found.get(id(source), (source, 0.0))
                    found[id(source)] = source, so_far + outer * inner
        slopes = list(found.values())
        # Of an Estimate and a Value, the Value makes the result, so that no kind of error is lost.
        result = (other if isinstance(other, type(self)) else self)._result(value, slopes)
        object.__setattr__(result, "_slopes", slopes)
        return cast("Kind", result)

    return apply


@dataclass(frozen=True)
class Estimate:
    """A number with its error. It prints as 0.837903(3), with the error in the last digits.

    Estimates take ``+ - * / **``, with each other and with plain numbers. The errors are carried
    to first order, and those of separate estimates add in quadrature. A result remembers which
    estimates it came from, so ``x - x`` is exactly 0 and ``x + x`` is ``2 * x``.

    No other correlation is known. Two calls with the same arguments and seed give the same sample,
    so give each its own seed. The coefficients of one fit are correlated too: see its covariance.

    Attributes
    ----------
    value : float
        The number.
    error : float
        One standard deviation if the number was sampled, and a numerical bound if it is exact.

    Examples
    --------
    >>> print(Estimate(0.8379031, 3.2e-6))
    0.837903(3)
    >>> print(Estimate(-0.030971, 1.4e-4))
    -0.03097(14)
    >>> f"{Estimate(0.8379031, 3.2e-6):.4f}"
    '0.8379'
    >>> x, y = Estimate(2.0, 0.3), Estimate(1.0, 0.4)
    >>> print(x - y, 2 * x + 1, (x + y) - x)
    1.0(5) 5.0(6) 1.0(4)
    """

    __slots__ = ("__dict__", "__weakref__", "_slopes")  # keeps `_slopes` out of vars() and copies
    value: float
    error: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "value", float(self.value))
        object.__setattr__(self, "error", float(self.error))

    def __getstate__(self) -> dict[str, object]:
        return vars(self)

    def __float__(self) -> float:
        return self.value

    def __format__(self, spec: str) -> str:
        return format(self.value, spec) if spec else str(self)

    def __str__(self) -> str:
        if not (math.isfinite(self.value) and math.isfinite(self.error) and self.error > 0):
            return f"{self.value:.12g}" if self.error == 0 else f"{self.value:g}({self.error:g})"
        digits = 2 if f"{self.error:.1e}".startswith("1") else 1
        return f"{ufloat(self.value, self.error):.{digits}ufS}"

    __add__ = __radd__ = _operator(lambda x, y: (x + y, 1, 1))
    __mul__ = __rmul__ = _operator(lambda x, y: (x * y, y, x))
    __sub__ = _operator(lambda x, y: (x - y, 1, -1))
    __rsub__ = _operator(lambda x, y: (y - x, -1, 1))
    __truediv__ = _operator(lambda x, y: (x / y, 1 / y, -x / y / y))
    __rtruediv__ = _operator(lambda x, y: (y / x, -y / x / x, 1 / x))
    __pow__ = _operator(lambda x, y: _power(x, y))
    __rpow__ = _operator(lambda x, y: (math.pow(y, x), _power(y, x)[2], 0))

    def __neg__(self) -> Self:
        return self * -1

    def __pos__(self) -> Self:
        return self

    def __abs__(self) -> Self:
        return self * math.copysign(1, self.value)

    @staticmethod
    def _result(value: float, slopes: Slopes) -> "Estimate":
        return Estimate(value, math.hypot(*(slope * source.error for source, slope in slopes)))


def _power(base: float, exponent: float) -> tuple[float, float, float]:
    """Return a power and its derivatives. A negative base has none by the exponent."""
    power = math.pow(base, exponent)
    by_base = exponent and exponent * math.pow(base, exponent - 1)
    return power, by_base, power and power * (math.log(base) if base > 0 else math.nan)
