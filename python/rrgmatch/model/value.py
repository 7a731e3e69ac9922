"""A number with two kinds of error."""

import math
from dataclasses import dataclass, field

from rrgmatch.model.estimate import Estimate, Slopes


@dataclass(frozen=True)
class Value(Estimate):
    """An estimate whose `error` is its `statistical` and `fit_range` errors in quadrature.

    `fit_range` is how far a fitted number moves when the fit takes other sizes or terms. For an
    exact number, `statistical` is the numerical error. Arithmetic carries each kind of error by
    itself. A number that could not be found is NaN, and its `note` says why.

    Examples
    --------
    >>> (Value(2.0, 0.3) - Value(1.0, 0.0, fit_range=0.4)).error
    0.5
    >>> print(Value(-0.030912, 0.00031, 0.00046), Value(-5.61, 0.02, 0.14), Value(7.1, 3.2, 2.5))
    -0.0309(3)(5) -5.61(2)(14) 7(3)(2)
    """

    value: float = math.nan
    error: float = field(init=False, default=math.nan)
    statistical: float = math.nan
    fit_range: float = 0.0
    note: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "error", math.hypot(self.statistical, self.fit_range))
        super().__post_init__()

    @classmethod
    def of(cls, estimate: Estimate) -> "Value":
        """Return any estimate as a Value."""
        return estimate if isinstance(estimate, Value) else cls(estimate.value, estimate.error)

    @property
    def known(self) -> bool:
        """Whether there is a number."""
        return math.isfinite(self.value)

    @property
    def sigmas(self) -> float:
        """The distance from zero in units of the error, which counts as 1e-14 at least."""
        return self.value / max(self.error, 1e-14)

    @staticmethod
    def _result(value: float, slopes: Slopes) -> "Value":
        sources = [(Value.of(source), slope) for source, slope in slopes]
        return Value(
            value,
            math.hypot(*(slope * source.statistical for source, slope in sources)),
            math.hypot(*(slope * source.fit_range for source, slope in sources)),
            next((source.note for source, _ in sources if source.note), ""),
        )

    def __str__(self) -> str:
        if not (self.known and self.fit_range):
            return super().__str__()
        errors = (self.statistical, self.fit_range)
        decimals = max(0, -math.floor(math.log10(max(errors) / 1.95)))
        digits = "".join(f"({max(1, round(error * 10**decimals))})" for error in errors)
        return f"{self.value:z.{decimals}f}{digits}"


ZERO = Value(0.0, 0.0)
