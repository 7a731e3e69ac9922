"""What every sampler offers to a study: check, forecast and run."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from rrgmatch.model.observables import Observable
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem
from rrgmatch.model.tally import Tally


@dataclass(frozen=True)
class Request:
    """What to sample, how, and how much."""

    point: Point
    estimator: str
    effort: int
    """The amount of work: the number of samples, or of sweeps through a population."""


class Forecast(NamedTuple):
    """What a request is expected to take. No result depends on it."""

    cpu_seconds: float
    peak_bytes: float


class Sampler(ABC):
    """One way of sampling."""

    stream: str
    """Its entry in `STREAM_VERSIONS`."""
    estimator: str
    """The estimator that it uses unless the config names another."""
    least_effort: int = 2
    effort_key: str = "samples"
    """What the config calls the effort."""
    takes_gap: bool = False
    """Whether "gap" may stand in place of a problem."""

    @abstractmethod
    def observables(self, problem: Problem) -> tuple[Observable, ...]:
        """Return what its tallies measure."""

    @abstractmethod
    def check(self, request: Request) -> None:
        """Raise a ValueError, which starts with the bad argument's name, if this cannot run."""

    @abstractmethod
    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        """Return the time and memory of a request that passes `check`."""

    @abstractmethod
    def run(self, request: Request, seed: int, replica: int, threads: int = 1) -> Tally:
        """Sample. The result depends on the seed and the replica, but not on the threads."""


def require_even_size(problem: Problem, n: int) -> None:
    """Refuse a number of vertices that has no perfect matching, unless there is a penalty."""
    if n % 2 and not problem.fractional and problem.penalty is None:
        raise ValueError(f"N must be even, not {n}: an odd N leaves a vertex unmatched")
