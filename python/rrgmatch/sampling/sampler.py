"""What all samplers have in common: they check a request, forecast its time, and run it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rrgmatch.model.arguments import whole_number
from rrgmatch.model.observables import Observable
from rrgmatch.model.point import Point
from rrgmatch.model.problems import Problem
from rrgmatch.model.streams import Seed
from rrgmatch.model.tally import Tally

Floats = NDArray[np.float64]

MAX_SAMPLES = 10**12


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
    """One way of sampling, for a study and for the library's calls alike."""

    stream: str
    """Its entry in `STREAM_VERSIONS`."""
    estimator: str
    """The estimator that it uses unless the config names another."""
    measures: tuple[Observable, ...]
    least_effort, most_effort = 2, MAX_SAMPLES
    effort_key = "samples"
    """What the user calls the effort."""
    takes_gap = False
    """Whether "gap" may stand in place of a problem."""

    def observables(self, problem: Problem) -> tuple[Observable, ...]:
        """Return what its tallies measure for this problem."""
        return self.measures

    def check(self, request: Request) -> tuple[Point, int]:
        """Return the point and the effort, with all counts as integers, if the request can run.

        If not, raise a ValueError that starts with the bad argument's name.
        """
        point, limits = self.accept(request.point), (self.least_effort, self.most_effort)
        return point, whole_number(self.effort_key, request.effort, *limits)

    @abstractmethod
    def accept(self, point: Point) -> Point:
        """Do the part of `check` that concerns the point."""

    @abstractmethod
    def forecast(self, request: Request, threads: int = 1) -> Forecast:
        """Return the time and memory of a request that passes `check`."""

    @abstractmethod
    def run(self, request: Request, seed: Seed, replica: int, threads: int = 1) -> Tally:
        """Check and sample. The result depends on the seed and the replica, not on the threads."""


def stream_names(point: Point, spell: Callable[[float], str] = repr) -> dict[str, int | str]:
    """Return what names a point in a random stream's key. `spell` writes out the penalty."""
    problem = point.problem
    names = {"problem": problem.name, "law": point.law.stream_name, "z": point.ensemble.in_streams}
    return names if problem.penalty is None else names | {"penalty": spell(problem.penalty)}
