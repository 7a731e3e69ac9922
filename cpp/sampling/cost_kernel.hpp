// The vector kernels of the cost sampler. matching/min_sum_kernel.hpp defines lanes and links.
#pragma once

#include "matching/min_sum_kernel.hpp"
#include "model/formula.hpp"

namespace rrg {

constexpr int kControls = 4;

// Fills the lanes of edge e with a window of `table`: its kLanes entries from starts[e] on.
template <Isa>
void copy_windows(const int16_t* table, const uint16_t* starts, int edges, const int* link_of,
                  Link* links);

// Turns uniform random numbers into weights, in place. `count` must be a multiple of 8.
template <Isa>
void weights_of_uniforms(Formula formula, double scale, int count, double* values);

// The local controls are four sums that are correlated with the optimal cost, and whose means are
// known: on a simple graph they depend only on the degrees. For an edge of weight w, let a and b be
// the cheapest other weights at its two ends. The view's ceiling counts as two more weights at each
// vertex. This adds
//
//   to controls[0]:  Σ_vertices (cheapest weight),         to controls[2]:  Σ_edges min(w, a + b),
//   to controls[1]:  Σ_vertices (second cheapest weight),  to controls[3]:  Σ_edges min(a, b).
//
// It also starts the cavity fields of each edge at a − `half` and b − `half`, ready for the sweeps.
// `half` stands for a weight of 1/2.
template <Isa>
void add_local_controls(const MinSumView& view, int half, LaneTotals* controls);

}  // namespace rrg
