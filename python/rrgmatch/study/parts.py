"""The parts of a study. Each is one record here, and one section of the config's schema."""

from dataclasses import dataclass, replace

from rrgmatch.model.ensembles import INFINITE_DEGREE
from rrgmatch.model.point import Point
from rrgmatch.sampling.cost import CostSampler
from rrgmatch.sampling.cycles import CycleSampler
from rrgmatch.sampling.optima import OptimaSampler
from rrgmatch.sampling.population import PopulationSampler
from rrgmatch.sampling.sampler import Sampler
from rrgmatch.sampling.swaps import SwapSampler

# The ways of sampling a number. Each reaches N = ∞ in its own way, and labels rows in the tables.
SIZES = "sizes"  # average costs at many sizes
SIMULATION = "simulation"  # the average cost on large graphs
OPTIMA = "instances"  # measured on single optima; config and tables keep this older name
POPULATION, SWAPS = "population", "swaps"


@dataclass(frozen=True, eq=False)
class Part:
    """A grid of points and the sampler that runs on each."""

    name: str
    stream: int
    """Keeps its random streams apart from those of other parts. It must never change."""
    sampler: Sampler
    axes: tuple[str, ...]
    """The config keys that span its grid. With no z among them, the graphs are complete."""
    source: str
    """One of the ways above."""

    @property
    def complete(self) -> bool:
        """Whether z grows with N."""
        return "z" not in self.axes

    def limit(self, point: Point) -> Point:
        """Return what one of its points tends to as N → ∞."""
        return replace(point, n=0, ensemble=INFINITE_DEGREE if self.complete else point.ensemble)


PARTS = {
    part.name: part
    for part in (
        Part("finite_size", 0, CostSampler(), ("z", "penalty", "sizes"), SIZES),
        Part("large_z", 1, CostSampler(), ("z", "penalty", "sizes"), SIMULATION),
        Part("complete", 2, CostSampler(), ("sizes",), SIZES),
        Part("population", 3, PopulationSampler(), ("z", "penalty", "size"), POPULATION),
        Part("cycles", 4, CycleSampler(), ("z", "penalty", "lengths", "size"), POPULATION),
        Part("swaps", 5, SwapSampler(), ("z", "penalty", "lengths", "sizes"), SWAPS),
        Part("instances", 6, OptimaSampler(), ("z", "penalty", "sizes"), OPTIMA),
    )
}
