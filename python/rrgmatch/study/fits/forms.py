"""Which powers of 1/N are fitted to which cost."""

from dataclasses import dataclass

from rrgmatch.model.problems import ANOMALOUS
from rrgmatch.study.fits.least_squares import Powers


@dataclass(frozen=True)
class Form:
    """The powers up to 1/N², which are always fitted, and the spacing of those beyond.

    Examples
    --------
    >>> Form((1, 1.5, 2), step=0.5).powers(extra=2)
    (1, 1.5, 2, 2.5, 3.0)
    """

    leading: Powers
    step: float

    def powers(self, extra: int) -> Powers:
        """Return the leading powers and the next `extra` ones."""
        return self.leading + tuple(2 + self.step * k for k in range(1, extra + 1))

    def extra_terms(self, order: int) -> int:
        """Count the powers beyond the leading ones, up to N^(-order)."""
        return round((order - 2) / self.step)


@dataclass(frozen=True)
class Variant:
    """What a fit takes as known, and whether it tries an N^(-3/2) term where none is expected."""

    name: str
    fixed: Powers
    half_power: bool = False

    def applies_to(self, observable: str) -> bool:
        """Tell whether the variant makes sense: no theory gives assignment's 1/N coefficient."""
        if self.half_power and observable in ANOMALOUS:
            return False
        return not (1 in self.fixed and observable == "ap")

    def form(self, observable: str) -> Form:
        """Return the powers left to fit."""
        anomalous = observable in ANOMALOUS
        powers = (0, 1, 1.5, 2) if anomalous or self.half_power else (0, 1, 2)
        return Form(tuple(p for p in powers if p not in self.fixed), 0.5 if anomalous else 1)


VARIANTS = (
    Variant("free", fixed=()),
    Variant("cavity", fixed=(0,)),
    Variant("cycles", fixed=(0, 1)),
    Variant("half_power", fixed=(0,), half_power=True),
    Variant("half_power_cycles", fixed=(0, 1), half_power=True),
)
