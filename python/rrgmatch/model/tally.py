"""The mergeable result of a sampler."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rrgmatch.model.estimate import Estimate
from rrgmatch.model.point import Point


@dataclass(frozen=True, eq=False)
class Tally:
    """Means of named quantities (scalars or arrays), and the variances of those means.

    Tallies of independent runs add. They are weighted by `samples`, which is fixed before
    anything is drawn; weights from the measured variances would bias the mean. Tallies of
    different problems, laws, degrees, sizes or cycle lengths refuse to add.

    Examples
    --------
    >>> a, b = Tally.of(100, cost=(1.0, 0.04)), Tally.of(300, cost=(2.0, 0.01))
    >>> print((a + b).estimate("cost"))
    1.75(9)
    """

    samples: int
    mean: Mapping[str, NDArray[np.float64]]
    variance: Mapping[str, NDArray[np.float64]]
    point: Point | None = None

    @classmethod
    def of(cls, samples: int, **quantities: tuple[ArrayLike, ArrayLike]) -> "Tally":
        """Build a tally from your own numbers.

        Parameters
        ----------
        samples : int
            The number of samples, which is the tally's weight in a sum.
        **quantities : pair of array_like
            For each name, its mean and the variance of that mean.

        Returns
        -------
        Tally
            It belongs to no point, and so adds to any tally of the same quantities.
        """
        return cls(
            samples,
            {name: np.asarray(pair[0], dtype=float) for name, pair in quantities.items()},
            {name: np.asarray(pair[1], dtype=float) for name, pair in quantities.items()},
        )

    def at(self, point: Point | None) -> "Tally":
        """Return the tally, marked as measured at that point."""
        return replace(self, point=point)

    def only(self, name: str) -> "Tally":
        """Return the tally of one of its quantities."""
        return replace(self, mean={name: self.mean[name]}, variance={name: self.variance[name]})

    def __add__(self, other: "Tally") -> "Tally":
        if self.point and other.point and self.point != other.point:
            raise ValueError(f"cannot merge tallies of {self.point.name} and {other.point.name}")
        if self._shapes() != other._shapes():
            raise ValueError(f"cannot merge tallies of {self._shapes()} and {other._shapes()}")
        samples = self.samples + other.samples
        share = other.samples / samples
        merged = {
            name: (
                mean + share * (other.mean[name] - mean),
                (1 - share) ** 2 * self.variance[name] + share**2 * other.variance[name],
            )
            for name, mean in self.mean.items()
        }
        return Tally.of(samples, **merged).at(self.point or other.point)

    def estimate(self, name: str, *index: int) -> Estimate:
        """Return one measured number.

        Parameters
        ----------
        name : str
            The quantity, such as "cost".
        *index : int
            The element, if the quantity is an array.

        Returns
        -------
        Estimate
            Its mean, with the standard error.
        """
        return Estimate(float(self.mean[name][index]), float(np.sqrt(self.variance[name][index])))

    def _shapes(self) -> dict[str, tuple[int, ...]]:
        return {name: mean.shape for name, mean in self.mean.items()}
