from collections.abc import Callable, Sequence
from typing import overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

def instruction_set() -> str: ...

class Meter:
    @staticmethod
    def of_this_thread() -> Meter: ...
    def read(self) -> tuple[int, int]: ...  # the steps done, and all steps

# Graphs
MAX_EXACT_DEGREE: int

class Ensemble:
    n: int
    z: float
    bipartite: bool
    common_degree: int
    one_graph: bool
    @staticmethod
    def regular(z: int, n: int, bipartite: bool, /) -> Ensemble: ...
    @staticmethod
    def gnp(z: float, n: int, bipartite: bool, /) -> Ensemble: ...
    @staticmethod
    def gnm(m: int, n: int, bipartite: bool, /) -> Ensemble: ...
    @staticmethod
    def degrees(chances: Sequence[float], n: int, bipartite: bool, /) -> Ensemble: ...
    @staticmethod
    def given(n: int, edges: ArrayLike, /) -> Ensemble: ...
    def draw(self, key: int, /) -> NDArray[np.int64]: ...

def swapped_graph(
    degrees: Sequence[int], bipartite: bool, share: float, key: int, /
) -> NDArray[np.int64]: ...
def mixing_steps(z: int, n: int, bipartite: bool, /) -> int: ...
def swap_edges(
    edges: ArrayLike, z: int, n: int, bipartite: bool, steps: int, key: int, /
) -> NDArray[np.int64]: ...

# Files. A scan returns the rows' line numbers, their ends, the labels, and one weight a line.
def scan_rows(
    text: bytes,
    first: int,
    separator: str,
    width: int,
    columns: Sequence[int],
    tag: str,
    read_row: Callable[[str, int], Sequence[str] | None],
    /,
) -> tuple[NDArray[np.int32], NDArray[np.int64], list[str], str]: ...
def plain_numbers(lines: str, /) -> NDArray[np.float64] | None: ...

# Single passes over the arrays of a solve
def index_pairs(ends: ArrayLike, limit: int, /) -> tuple[NDArray[np.int32], int, bool] | None: ...
def all_below(values: ArrayLike, bound: float, /) -> bool: ...
def matrix_edges(rows: int, columns: int, first_column: int, /) -> NDArray[np.int32]: ...
def is_bipartite(n: int, edges: ArrayLike, /) -> bool: ...
def add_halves(cover: ArrayLike, occupation: NDArray[np.float64]) -> int: ...

# Exact solves
def solve(
    problem: str, n: int, edges: ArrayLike, weights: ArrayLike, engine: str, /
) -> tuple[float, NDArray[np.int32]]: ...
def solve_batch(
    problem: str, n: int, edges: ArrayLike, weights: ArrayLike, engine: str, threads: int, /
) -> tuple[NDArray[np.float64], int]: ...
def search_matrix(costs: ArrayLike, /) -> tuple[list[int], list[float]] | None: ...
def certifies_matrix(costs: ArrayLike, column_of: ArrayLike, price: ArrayLike, /) -> bool: ...
def certifies(
    edges: ArrayLike,
    weights: ArrayLike,
    fractional: bool,
    cover: Sequence[int],
    y: Sequence[float],
    set_of: Sequence[int],
    parent: Sequence[int],
    value: Sequence[float],
    barrier: Sequence[int],
    /,
) -> bool: ...

# Laws of the weights. A built-in one may also be given by its name alone.
class Law:
    @overload
    def __init__(self, name: str, /) -> None: ...
    @overload
    def __init__(
        self, lower: ArrayLike, upper: ArrayLike, edge_offset: float, loop_offset: float, /
    ) -> None: ...
    def weights(self, z: float, uniforms: ArrayLike, /) -> NDArray[np.float64]: ...

# Monte Carlo of the cost. Samplers return (count, mean, scatter matrix).
LANES: int
LANE_UNIT: int
LANE_LIMIT: int
CONTROLS: int
GRAPH_FEATURES: int
DIAGRAM_CONTROLS: int
DEGREE_SCALES: list[float]
PAIRED_SCALES: int
MOST_TABLED: int

class CostTask:
    penalty: float
    empty_cost: float
    edge_below_zero: float
    cheap_share: float
    lane_scale: float
    centres_pairs: bool
    diagram: bool
    def __init__(
        self, problem: str, minus_fractional: bool, graphs: Ensemble, law: Law | str, engine: str, /
    ) -> None: ...
    def lane_weights(self) -> tuple[NDArray[np.int16], NDArray[np.int16], int]: ...
    def plain(
        self, samples: int, key: int, threads: int, /
    ) -> tuple[int, NDArray[np.float64], NDArray[np.float64]]: ...
    def level(
        self,
        depths: Sequence[int],
        odd_cycles: bool,
        exact: bool,
        graphs: int,
        draws: int,
        per_lane: bool,
        key: int,
        threads: int,
        /,
    ) -> tuple[int, NDArray[np.float64], NDArray[np.float64]]: ...

# Returns the costs, then by vertex the weight, the piece and the two ranks: cpp/sampling/optima.hpp
def sample_optima(
    task: CostTask, first: int, count: int, key: int, threads: int, /
) -> tuple[
    NDArray[np.float64],
    NDArray[np.float64],
    NDArray[np.int32],
    NDArray[np.int32],
    NDArray[np.int32],
]: ...

# Population dynamics
POPULATION_GRAIN: int

class Dynamics:
    def __init__(
        self,
        z: float,
        loopy: bool,
        law: Law | str,
        size: int,
        burn_in: int,
        sweeps: int,
        batches: int,
        key: int,
        threads: int,
        chances: Sequence[float] = ...,
        penalty: float = ...,
    ) -> None: ...

def measure_tree(
    dynamics: Dynamics, low: float, high: float, bins: int, /
) -> tuple[NDArray[np.float64], ...]: ...
def measure_cycles(
    dynamics: Dynamics, length: int, fractional: bool, /
) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
def cycle_shift(
    weight: Sequence[float], outside: Sequence[float], field: float, fractional: bool, /
) -> float: ...
def reference_population(z: int, size: int, sweeps: int, seed: int, /) -> float: ...

# Edge swaps
def sample_swaps(
    problem: str,
    z: int,
    n: int,
    length: int,
    law: Law | str,
    penalty: float,
    samples: int,
    key: int,
    threads: int,
    /,
) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
def trace_swaps(
    z: int, n: int, steps: int, key: int, /
) -> list[tuple[list[tuple[int, int]], list[int]]]: ...
