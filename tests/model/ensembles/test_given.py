import numpy as np
import pytest
from rrgmatch.model.ensembles.given import GivenGraph

PATH = [(2, 1), (0, 1), (2, 3)]


def test_a_given_graph_is_always_drawn_as_it_is():
    graph = GivenGraph(5, PATH)
    core = graph.core(5, bipartite=True)
    assert (graph.z, core.one_graph, core.common_degree) == (1.2, True, 0)
    assert np.array_equal(core.draw(7), PATH)
    assert graph.name == GivenGraph(5, np.array(PATH)).name != GivenGraph(4, PATH).name


def test_its_census_counts_it():
    degrees, vertices, edges = GivenGraph(5, PATH).census(5)
    assert (degrees.tolist(), vertices.tolist()) == ([0, 1, 2], [1, 2, 2])
    assert edges.tolist() == [[0, 0, 0], [0, 0, 1], [0, 1, 1]]
    assert GivenGraph(5, [*PATH, (1, 2)]).census(5).edges is None


@pytest.mark.parametrize(
    ("edges", "n", "cause"),
    [([], 4, "no edges"), (PATH, 6, "has 4 vertices"), ([*PATH, (0, 2)], 4, "odd cycle")],
)
def test_what_it_cannot_be_is_refused(edges, n, cause):
    with pytest.raises(ValueError, match=cause):
        GivenGraph(4, edges).core(n, bipartite=True)
