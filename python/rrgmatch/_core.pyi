from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

def instruction_set() -> str: ...

# Graphs
def random_regular_graph(z: int, n: int, bipartite: bool, key: int, /) -> NDArray[np.int64]: ...
def mixing_steps(z: int, n: int, bipartite: bool, /) -> int: ...
def swap_edges(
    edges: ArrayLike, z: int, n: int, bipartite: bool, steps: int, key: int, /
) -> NDArray[np.int64]: ...

# Exact solves
def solve(
    problem: str, n: int, edges: ArrayLike, weights: ArrayLike, engine: str, /
) -> tuple[float, NDArray[np.int32]]: ...
def solve_batch(
    problem: str, n: int, edges: ArrayLike, weights: ArrayLike, engine: str, threads: int, /
) -> tuple[NDArray[np.float64], int]: ...
def certifies(
    edges: ArrayLike,
    weights: ArrayLike,
    cover: Sequence[int],
    y: Sequence[float],
    parent: Sequence[int],
    value: Sequence[float],
    /,
) -> bool: ...

# Monte Carlo of the cost. Samplers return (count, mean, scatter matrix).
LANES: int
LANE_UNIT: int

def lane_weights(law: str, z: int, /) -> NDArray[np.int16]: ...

class CostTask:
    def __init__(
        self, problem: str, minus_fractional: bool, z: int, n: int, law: str, engine: str, /
    ) -> None: ...
    def plain(
        self, samples: int, key: int, threads: int, /
    ) -> tuple[int, NDArray[np.float64], NDArray[np.float64]]: ...
    def level(
        self,
        depths: Sequence[int],
        exact: bool,
        graphs: int,
        draws: int,
        per_draw: bool,
        key: int,
        threads: int,
        /,
    ) -> tuple[int, NDArray[np.float64], NDArray[np.float64]]: ...
