"""Sampling until an error bar is reached, with no bias from stopping.

The result is a mean of several rounds' means, with constant weights. A round's length is set before
it is drawn, so its mean is unbiased whatever came before. docs/sampling.md says why that matters.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from rrgmatch import progress

WEIGHTS = tuple(part / 1024 for part in (1, 3, 12, 48, 128, 256, 256, 192, 128))
"""They add up to 1. The first rounds count little, since their lengths rest on few samples."""
MOST_CATCHING_UP = 4
"""If the earlier rounds prove too short, a later one is made at most this many times longer."""
SECONDS_A_YEAR = 365.25 * 86_400


@dataclass
class Term:
    """One of the independent means whose sum is wanted, and what has been seen of it so far."""

    sample: Callable[[int, str], tuple[float, float]]
    """Takes a number of samples and the name of a stream. Returns their mean and Σ (x − mean)²."""
    portion: float
    """The terms get samples in the ratio of their portions."""
    seconds: float
    """The nominal time of one sample. It must not come from a clock."""
    least: int
    """The fewest samples that go into its mean."""
    trial: int
    """The samples that come before the first round. Only their scatter is used."""

    count: int = 0
    mean: float = 0.0
    squares: float = 0.0
    """Σ (x − mean)² over all `count` samples."""
    result: float = 0.0
    """Σ weight × mean over the rounds."""
    dilution: float = 0.0
    """Σ weight²/samples over the rounds: the variance of `result` over that of one sample."""

    def draw(self, count: int, weight: float, name: str) -> None:
        """Add a round of `count` samples, whose mean enters the result with this weight."""
        mean, squares = self.sample(count, name)
        shift, share = mean - self.mean, count / (self.count + count)
        self.squares += squares + shift * shift * self.count * share
        self.mean += shift * share
        self.count += count
        self.result += weight * mean
        self.dilution += weight * weight / count

    @property
    def variance(self) -> float:
        """The variance of one sample."""
        return self.squares / (self.count - 1)


def sample_in_rounds(terms: Sequence[Term], variance: float) -> tuple[float, float]:
    """Return the sum of the terms' means, and its variance, which comes out close to `variance`."""
    terms = [replace(term) for term in terms]  # the caller's stay as they are
    times, so_far = [term.portion * term.seconds for term in terms], 0.0
    with progress.step(0):
        for term in terms:
            term.draw(term.trial, 0.0, "trial")
    for index, weight in enumerate(WEIGHTS):
        allowed = max((variance - so_far) / sum(WEIGHTS[index:]), variance / MOST_CATCHING_UP)
        # A whole run with `portions` times each term's portion would have the allowed variance.
        portions = math.fsum(term.variance / term.portion for term in terms) / allowed
        if not so_far:
            refuse_years(portions * sum(times))
        for term, share in zip(terms, progress.shares_of(times), strict=True):
            count = math.ceil(weight * max(portions * term.portion, term.least))
            with progress.step(weight * share):
                term.draw(count, weight, f"round {index}")
        so_far = math.fsum(term.variance * term.dilution for term in terms)
    return math.fsum(term.result for term in terms), so_far


def trial_size(seconds_each: float, least: int, most: int = 4096) -> int:
    """Return how many samples take next to no time, within the bounds.

    The default `most` is enough for the variance of exact costs, whose kurtosis can reach 200.
    """
    return max(min(round(0.05 / seconds_each), most), least)


def refuse_years(seconds: float) -> None:
    """Raise a ValueError if the time that the error bar would take is more than a year."""
    if (years := seconds / SECONDS_A_YEAR) > 1:
        raise ValueError(
            f"error is too small to reach: it would take {years:.3g} years of CPU time or more, "
            "and the limit is one. Ten times the error takes a hundredth of the time"
        )
