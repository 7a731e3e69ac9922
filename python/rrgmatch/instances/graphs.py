"""Uniformly random simple regular graphs."""

import numpy as np
from numpy.typing import NDArray

from rrgmatch import _core
from rrgmatch.model.arguments import whole_number
from rrgmatch.model.ensembles import get_ensemble
from rrgmatch.model.streams import Seed, stream_key
from rrgmatch.progress import shows_progress


def check_ensemble(z: object, n: object, bipartite: bool = False) -> tuple[int, int]:
    """Return (z, n) as ints, or raise a ValueError that says why there is no such graph."""
    degree = whole_number("z", z, 1)
    return degree, get_ensemble(degree).check_size(n, bipartite)


@shows_progress
def random_regular_graph(
    z: int, n: int, seed: Seed = 1, bipartite: bool = False
) -> NDArray[np.int64]:
    """Draw a simple z-regular graph on n labelled vertices, uniformly.

    The draw is exactly uniform if the graph or its complement has degree at most 5. Otherwise it
    comes from a long Markov chain of edge swaps, whose stationary law is uniform.

    Parameters
    ----------
    z, n : int
        The degree, and the number of vertices (of both sides together, if bipartite).
    seed : int, numpy Generator or None
        A whole number gives the same graph on every machine, and None a new one at each call.
    bipartite : bool
        Join the vertices below n/2 only to those from n/2 up.

    Returns
    -------
    ndarray of shape (zn/2, 2)
        One row (u, v) per edge, with u < v.

    Examples
    --------
    >>> random_regular_graph(3, 10).shape
    (15, 2)
    """
    z, n = check_ensemble(z, n, bipartite)
    key = stream_key("graph", seed, z=z, n=n, bipartite=int(bool(bipartite)))
    return _core.random_regular_graph(z, n, bool(bipartite), key)
