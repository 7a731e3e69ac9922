// The excess of triangles or of pentagons in a random regular graph: a number that follows their
// count, and whose mean over the graphs is exactly 0. It serves as a control, where the count
// itself cannot, because the mean count at finite N is not known.
//
// If the edge (a, b) closes a path into a cycle, a swap of the edges (a, b), (c, d) for (a, d),
// (c, b) opens it, and the reverse swap closes it again. All simple regular graphs are equally
// likely, so on average a graph allows as many swaps that open a cycle as swaps that close one, at
// every N. The excess is the first count less the second, scaled so that each cycle adds about 1.
//
// The graph may end with a self-loop at each vertex. These are ignored.
#pragma once

#include "graphs/graph.hpp"
#include "runtime/random.hpp"

namespace rrg {

// The closing swaps hardly vary, and are counted at the first few vertices only. That keeps the
// mean at 0, since all numberings of a graph are equally likely.
double triangle_excess(const Graph& graph, int z);

// For z = 3. The share of the swaps that are allowed is found by trying a few at random.
double pentagon_excess(const Graph& graph, Rng& rng);

}  // namespace rrg
