"""A graph whose vertices have the user's names."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class LabelledGraph:
    """Arrays for the solver, and the names that lead back to the user's vertices."""

    edges: NDArray[np.int64]
    """Shape (m, 2), positions in `labels`. A row (v, v) is a self-loop."""
    weights: NDArray[np.float64]
    labels: Sequence[Hashable]
    notes: tuple[str, ...] = ()
    """What the user should know about how the input was read."""
