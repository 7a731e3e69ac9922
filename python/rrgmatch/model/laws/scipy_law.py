"""A law that scipy.stats defines, and the steps in making one that all its kinds share."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rrgmatch.model.laws import get_law
from rrgmatch.model.laws.density import integrate
from rrgmatch.model.laws.inversion import RAREST, Floats
from rrgmatch.model.laws.law import Law
from rrgmatch.model.laws.table import OCTAVES

MOST_VALUES = 100_000
"""The most values of a discrete law that are listed one by one, for the samplers' table."""


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class ScipyLaw(Law):
    """A law that scipy.stats defines."""

    source: object = None
    """The user's object. It is None for a member of one of scipy's families: its name says all."""
    reader: Callable[[Any], Law] = get_law
    """The function that makes this law again after pickling, from `source` or else the name."""
    stream: str = ""
    """Stands for the law in the key of a random stream, if its name does not."""
    placed: tuple[Law, float, float] | None = None
    """The value of `standard`, for a law that was shifted or scaled."""
    shortcut: Law | None = None
    """The value of `quick`, for a law whose cdf is slow in scipy."""
    discrete: bool = False
    listed: Floats | None = None
    """The values of a discrete law, unless they are simply the whole numbers."""
    revision: int = 0

    @property
    def stream_name(self) -> str:
        return self.stream or self.name

    @property
    def standard(self) -> tuple[Law, float, float]:
        return self.placed or (self, 0.0, 1.0)

    @property
    def quick(self) -> Law:
        return self.shortcut or self

    def atoms(self) -> Floats | None:
        if not self.discrete:
            return None
        low, high = float(self.quantile(RAREST)), float(self.upper_quantile(RAREST))
        if self.listed is not None:
            return self.listed if self.listed.size <= MOST_VALUES else None
        return np.arange(np.floor(low), high + 1) if high - low < MOST_VALUES else None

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


def named_by_values(law: ScipyLaw, source: object) -> ScipyLaw:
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
    stream = hashed(17 if law.discrete else 7)
    return replace(law, name=hashed(17), stream=stream, source=source)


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
        revision=standard.revision,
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
