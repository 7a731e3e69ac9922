"""Random simple graphs."""

import numpy as np
from numpy.typing import NDArray

from rrgmatch.model.arguments import whole_number
from rrgmatch.model.ensembles import EnsembleLike, get_ensemble
from rrgmatch.model.streams import Seed, stream_key
from rrgmatch.progress import shows_progress


@shows_progress
def random_graph(
    z: EnsembleLike, n: int, seed: Seed = 1, bipartite: bool = False
) -> NDArray[np.int64]:
    """Draw a simple graph on n labelled vertices: regular, Erdős–Rényi, or with a law of degrees.

    Erdős–Rényi graphs are drawn exactly. So are the others if, in the graph or its complement, the
    mean degree at the end of a random edge is at most 5. Otherwise they come from a long Markov
    chain of edge swaps, whose stationary law is the right one.

    Parameters
    ----------
    z : int, str, dict or discrete scipy.stats distribution
        A whole number gives regular graphs. ``"gnp(3)"`` has each edge with the probability
        3/(n − 1), and ``"gnm(3)"`` has exactly 3n/2 edges. ``{1: 0.25, 3: 0.75}``, or
        ``"degrees(1: 0.25, 3: 0.75)"``, draws the degrees independently until some simple graph
        has them, and then chooses uniformly among those that do.
    n : int
        The number of vertices (of both sides together, if bipartite). Some may have no edge.
    seed : int, numpy Generator or None
        A whole number gives the same graph on every machine, and None a new one at each call.
    bipartite : bool
        Join the vertices below n/2 only to those from n/2 up. The probability in ``gnp(3)`` is
        then 3/(n/2).

    Returns
    -------
    ndarray of shape (edges, 2)
        One row (u, v) per edge, with u < v, in order of u.

    Examples
    --------
    >>> random_graph("gnm(2.5)", 100).shape
    (125, 2)
    """
    ensemble = get_ensemble(z)
    graphs = ensemble.core(n, bipartite)
    key = stream_key(
        "graph", seed, z=ensemble.in_streams, n=graphs.n, bipartite=int(graphs.bipartite)
    )
    edges = graphs.draw(key)
    return edges if ensemble.regular else edges[np.argsort(edges @ np.array([graphs.n, 1]))]


@shows_progress
def random_regular_graph(
    z: int, n: int, seed: Seed = 1, bipartite: bool = False
) -> NDArray[np.int64]:
    """Draw a simple z-regular graph on n labelled vertices, uniformly.

    Parameters
    ----------
    z, n, seed, bipartite
        As for `random_graph`, with a whole number z.

    Returns
    -------
    ndarray of shape (zn/2, 2)
        One row (u, v) per edge, with u < v.

    Examples
    --------
    >>> random_regular_graph(3, 10).shape
    (15, 2)
    """
    return random_graph(whole_number("z", z, 1), n, seed, bipartite)
