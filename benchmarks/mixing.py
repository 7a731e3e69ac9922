"""How the two swap chains forget their starts, at N = 2000, as means over 100 chains.

The regular graph has z = 8 and starts as a ring lattice. The other has the degrees of a power law,
from 2 to 400, and starts with its 20 largest hubs nearly all joined.
"""

import numpy as np
from clock import Row
from numpy.typing import NDArray
from rrgmatch import Estimate, _core
from scipy.sparse import csr_array

Z, N, CHAINS, HUBS = 8, 2000, 100, 20
LATTICE = [(u, (u + k) % N) for u in range(N) for k in range(1, Z // 2 + 1)]
DEGREES = [int(400 / rank ** (2 / 3)) for rank in range(1, N + 1)]
DEGREES[0] -= sum(DEGREES) % 2


def triangles(edges: NDArray[np.int64]) -> float:
    """Count them."""
    upper = csr_array((np.ones(len(edges)), np.sort(edges).T), shape=(N, N))
    return float((upper @ upper).multiply(upper).sum())


def counts(share: float, key: int) -> tuple[float, ...]:
    """Run each chain for a share of the steps that a draw makes, and measure its graph."""
    steps = int(share * _core.mixing_steps(Z, N, False))
    regular = _core.swap_edges(LATTICE, Z, N, False, steps, key)
    wide = _core.swapped_graph(DEGREES, False, share, key)
    apart = regular[:, 1] - regular[:, 0]
    kept = np.minimum(apart, N - apart) <= Z // 2
    between_hubs = int((wide < HUBS).all(axis=1).sum())
    return kept.sum(), triangles(regular), between_hubs, triangles(wide)


def rows() -> list[Row]:
    """Return one row per share of the steps."""
    columns = ("lattice edges", "triangles", "edges between hubs", "triangles with hubs")
    table: list[Row] = []
    for share in (0.1, 0.2, 0.3, 0.5, 1.0, 3.0):
        found = [counts(share, key) for key in range(CHAINS)]
        mean, error = np.mean(found, axis=0), np.std(found, axis=0, ddof=1) / CHAINS**0.5
        cells = (str(Estimate(*pair)) for pair in zip(mean, error, strict=True))
        table.append({"share of steps": share, **dict(zip(columns, cells, strict=True))})
    exact = (f"{Z * Z * N / (2 * (N - 1)):.1f}", f"{(Z - 1) ** 3 / 6:.1f}", "", "")
    return [*table, {"share of steps": "uniform law", **dict(zip(columns, exact, strict=True))}]
