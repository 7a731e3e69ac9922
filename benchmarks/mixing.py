"""How the swap chain forgets a ring lattice: z = 8, N = 2000, means over 100 chains."""

import numpy as np
from clock import Row
from rrgmatch import Estimate, _core
from scipy.sparse import csr_array

Z, N, CHAINS = 8, 2000, 100


def rows() -> list[Row]:
    """Return one row per share of the steps that a draw makes."""
    lattice = [(u, (u + k) % N) for u in range(N) for k in range(1, Z // 2 + 1)]
    table: list[Row] = []
    for share in (0.1, 0.2, 0.3, 0.5, 1.0):
        steps = int(share * _core.mixing_steps(Z, N, False))
        counts = []
        for key in range(CHAINS):
            u, v = _core.swap_edges(lattice, Z, N, False, steps, key).T
            upper = csr_array((np.ones(len(u)), (u, v)), shape=(N, N))
            kept = np.minimum(v - u, N - (v - u)) <= Z // 2
            counts.append((kept.sum(), (upper @ upper).multiply(upper).sum()))
        mean, error = np.mean(counts, axis=0), np.std(counts, axis=0, ddof=1) / CHAINS**0.5
        edges, triangles = (str(Estimate(*pair)) for pair in zip(mean, error, strict=True))
        table.append({"share of steps": share, "lattice edges": edges, "triangles": triangles})
    uniform: Row = {
        "share of steps": "uniform law",
        "lattice edges": f"{Z * Z * N / (2 * (N - 1)):.1f}",
        "triangles": f"{(Z - 1) ** 3 / 6:.1f}",
    }
    return [*table, uniform]
