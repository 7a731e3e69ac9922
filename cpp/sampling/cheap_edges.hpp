// The cheap edges of a dense graph. Its optimum almost always uses only these.
//
// An edge is cheap if its weight lies in the lowest `share` of the law, and dear otherwise. Each
// edge is cheap with probability `share`, independently of the others. So we can first choose which
// edges are cheap, and draw their weights afterwards. A dear edge's weight is a fixed function of a
// random key and the edge's number, and is worked out only if the edge might matter. Self-loops
// always count as cheap, and follow the whole law.
#pragma once

#include <optional>
#include <vector>

#include "graphs/graph.hpp"
#include "model/law.hpp"
#include "runtime/random.hpp"

namespace rrg {

class CheapEdges {
 public:
  CheapEdges(const Law& law, double z, double share);

  // Chooses the cheap edges of `whole`, and returns their graph. The other calls still use `whole`.
  const Graph& choose(const Graph& whole, Rng& rng);

  // Whether some dear edge (u, v) weighs less than potentials[u] + potentials[v]. If none does, the
  // optimum on the cheap edges is that of the whole graph.
  bool undercut(const double* potentials, uint64_t key);

  // The weights of all edges of the whole graph, given those of the cheap ones.
  const double* all_weights(const double* cheap_weights, uint64_t key);

 private:
  // The uniform number from which a dear edge's weight follows.
  double dear_uniform(uint64_t key, int edge) const {
    return (1 - share_) * Rng(key, edge).uniform();
  }

  const Law& law_;
  double z_, share_, least_dear_;
  const Graph* whole_ = nullptr;
  std::optional<Graph> cheap_;
  std::vector<int> chosen_;  // the whole graph's number for each cheap edge
  std::vector<bool> is_chosen_;
  std::vector<double> weights_, limits_;
};

}  // namespace rrg
