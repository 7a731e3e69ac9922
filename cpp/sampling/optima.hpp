// Single optima, described vertex by vertex. python/rrgmatch/sampling/optima.py computes every
// observable from this. Instance number i of a run is drawn from the random stream (key, i).
#pragma once

#include "sampling/task.hpp"

namespace rrg {

// What an optimum does at one vertex. The vertex "takes" one edge: its dimer, its self-loop, or the
// next edge round its half-occupied cycle.
struct Choice {
  double weight;     // of that edge
  int piece;         // the vertices in its piece: 1 on a self-loop, 2 on a dimer, 0 if uncovered
  int rank_here;     // 1 if it is this vertex's cheapest edge, and so on; 0 if there is no edge
  int rank_far_end;  // the same among the edges at its other end
};

struct Optima {
  std::vector<double> costs;
  std::vector<Choice> choices;  // of all the vertices, one instance after another
};

Optima sample_optima(const CostTask& task, int64_t first, int count, uint64_t key, int threads);

}  // namespace rrg
