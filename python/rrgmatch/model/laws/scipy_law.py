"""A law that scipy.stats defines, and the steps in making one that all its kinds share."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from rrgmatch.model.laws.density import integrate
from rrgmatch.model.laws.inversion import RAREST, Floats
from rrgmatch.model.laws.law import Law
from rrgmatch.model.laws.table import OCTAVES


@dataclass(frozen=True, eq=False, kw_only=True)
class ScipyLaw(Law):
    """A law that scipy.stats defines."""

    source: object = field(default=None, repr=False)
    """The user's object. It is None for a member of one of scipy's families: its name says all."""
    reader: Callable[[Any], Law] | None = field(default=None, repr=False)
    """The function that made this law, of `source` or else of the name."""
    stream: str = field(default="", repr=False)
    """What stands for it in the key of a random stream, if not the name."""
    placed: tuple[Law, float, float] | None = field(default=None, repr=False)
    """`standard`, if that is another law."""
    shortcut: Law | None = field(default=None, repr=False)
    """`quick`, if that is another law."""
    between: Callable[[float, float], Floats | None] | None = field(default=None, repr=False)
    """For a discrete law, lists its values from one bound to another."""
    revised: bool = field(default=False, repr=False)
    """Whether an earlier version of rrgmatch drew it otherwise than scipy does."""

    @property
    def stream_name(self) -> str:
        return self.stream or self.name

    @property
    def revision(self) -> int:
        return int(self.revised)

    @property
    def standard(self) -> tuple[Law, float, float]:
        return self.placed or (self, 0.0, 1.0)

    @property
    def quick(self) -> Law:
        return self.shortcut or self

    def atoms(self) -> Floats | None:
        if self.between is None:
            return None
        return self.between(float(self.quantile(RAREST)), float(self.upper_quantile(RAREST)))

    def _check_formulas(self, low: float, high: float) -> None:
        if self.source is not None:
            super()._check_formulas(low, high)

    def __eq__(self, other: object) -> bool:
        alike = isinstance(other, ScipyLaw) and other.source is self.source
        return alike and other.name == self.name  # type: ignore[attr-defined]

    def __hash__(self) -> int:
        return hash(self.name)

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return _read_again, (self.reader, self.source or self.name, self.stream_name)


def named_by_values(law: ScipyLaw, source: object, reader: Callable[[Any], Law]) -> ScipyLaw:
    """Add to the name a hash of the law's values, since a user's object may be called anything."""
    standard = replace(law, source=source).standard[0].quick
    x = standard.atoms()
    if x is None:
        p = np.concatenate([OCTAVES[18:], np.arange(1, 128) / 256])
        x = np.concatenate([standard.quantile(p), standard.upper_quantile(p)])
    numbers = np.concatenate([x, standard.distribution(x).round(12)]).tolist()

    def hashed(digits: int) -> str:
        text = ",".join(f"{number:.{digits}g}" for number in numbers)
        return f"{law.name}#{hashlib.sha256(text.encode()).hexdigest()[:12]}"

    # The last digits of a quantile may differ between machines, and the stream must not.
    stream = hashed(17 if law.between else 7)
    return replace(law, name=hashed(17), stream=stream, source=source, reader=reader)


def place(name: str, standard: Law, loc: float, scale: float) -> ScipyLaw:
    """Return the law of loc + scale × `standard`, for a positive scale."""
    lower, upper = loc + scale * standard.lower, loc + scale * standard.upper

    def own(x: Floats) -> Floats:
        return np.where(x < upper, (x - loc) / scale, standard.upper)

    return ScipyLaw(
        name,
        upper,
        lambda x: standard.distribution(own(x)),
        lambda x: standard.density(own(x)) / scale,
        lower=lower,
        sf=lambda x: standard.survival(own(x)),
        placed=(standard, loc, scale),
        revised=bool(standard.revision),
    )


def from_density(law: ScipyLaw) -> ScipyLaw | None:
    """Return `law` with its cdf found by integrating its density, if that can be done."""
    try:
        found = integrate(law.pdf, law.lower, law.upper)
    except (ArithmeticError, TypeError, ValueError):  # a density that takes one number at a time
        return None
    return replace(law, cdf=found[0], sf=found[1]) if found else None


def support(name: str, distribution: Any) -> tuple[float, float]:
    """Return the ends of the support, or refuse parameters that define no single law."""
    with np.errstate(all="ignore"):
        lower, upper = distribution.support()
    if np.ndim(lower) or np.ndim(upper):
        raise ValueError(f"law {name} must have single numbers as parameters, not arrays")
    if not lower <= upper:
        raise ValueError(f"law {name} has a parameter out of range")
    return float(lower), float(upper)


def _read_again(reader: Callable[[Any], Law], source: object, stream_name: str) -> Law:
    """Unpickle a law. scipy 1.17 unpickles every ``Normal`` as the standard one."""
    if (law := reader(source)).stream_name != stream_name:
        raise ValueError(f"law {stream_name} cannot be copied: scipy's copy is another law")
    return law
