// Damped min-sum sweeps over 32 weight draws on one graph, in 16-bit fixed point.
//
// Integer arithmetic gives every processor the same bits, and sums over a million vertices lose
// nothing. Its coarseness never reaches a result: the sweeps only supply a starting guess, or a
// control whose mean is subtracted again.
#pragma once

#include <cstdint>

#include "graphs/graph.hpp"
#include "runtime/isa.hpp"

namespace rrg {

constexpr int kLanes = 32;
constexpr int kUnit = 2048;            // the integer that stands for a weight of 1
constexpr int kLimit = 8 * kUnit - 8;  // weights lie in [0, kLimit], fields in ±kLimit

struct alignas(64) Row {
  int16_t lane[kLanes];
};

struct MinSumView {
  int n, m;
  int degree;  // the arcs at every vertex, or 0 if it varies
  bool loops;  // the last arc of every vertex, and no other, is a self-loop
  const int* first_arc;
  const Arc* arcs;
  const Edge* edges;
  const Row* weights;  // per edge
  Row* fields;         // per arc id: h from the arc's tail. Into a vertex from its loop, always 0
};

// h_{i→j} moves towards min_{k≠j} (w_ik − h_{k→i}), vertex by vertex and in place.
template <Isa>
void min_sum_sweep(const MinSumView& view);

// Σ_i min_k (w_ik − h_{k→i}) − Σ_edges min(0, w − h_{i→j} − h_{j→i}), for each lane.
template <Isa>
void bethe_energy(const MinSumView& view, double* energy);

// The mean of the two smallest w_ik − h_{k→i} at each vertex.
template <Isa>
void min_sum_potentials(const MinSumView& view, Row* potentials);

}  // namespace rrg
