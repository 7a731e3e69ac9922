// Damped min-sum sweeps: the cavity equations at zero temperature, iterated on one given graph.
//
// The cavity field h_{i→j} is the extra cost of having to match i to a neighbour other than j. The
// offer from i to j is w_ij − h_{i→j}, and a self-loop offers its weight. A field is the best,
// which means the lowest, of the other offers to its vertex:
//
//     h_{i→j} = min_{k≠j} (w_ik − h_{k→i}).
//
// A sweep updates every offer once. It takes the vertices in a fixed order, the sweep order, and
// this file numbers them by their position in it. An offer to a later vertex is called forward, and
// one to an earlier vertex backward.
//
// 32 draws of the weights on the same graph are swept side by side, with vector instructions. Each
// draw has one lane: one entry of every Row. The 32 draws together are a block.
//
// Numbers are 16-bit integers, so every processor gets the same bits, and sums over a million
// vertices are exact. Their coarseness does not bias a result. The sweeps only supply a starting
// guess for an exact solve, or a control: a term that lowers the noise, and whose mean is put back.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "runtime/isa.hpp"

namespace rrg {

constexpr int kLanes = 32;
constexpr int kUnit = 2048;            // the integer that stands for a weight of 1
constexpr int kLimit = 8 * kUnit - 8;  // weights lie in [0, kLimit], fields in ±kLimit

// One number, such as the weight of an edge, in all the draws of a block.
struct alignas(64) Row {
  int16_t lane[kLanes];
};

// A 64-bit sum for each lane. They are stored in the order that suits sum_lanes(), so use [].
struct alignas(64) LaneTotals {
  double operator[](int lane) const { return double(sum[lane % 4][lane / 4]) / kUnit; }
  int64_t sum[4][kLanes / 4] = {};
};

// The three rows of one edge: its weight and its two offers.
struct Link {
  Row forward, weight, backward;
};

// Where a row lies in the array of links. The unit is 8 bytes, because the processor can multiply
// an index by 8 for free, but not by 64.
using Place = uint32_t;
constexpr Place kRowPlaces = sizeof(Row) / 8, kLinkPlaces = sizeof(Link) / 8;

// An edge seen from one of its ends: the rows of the offer that comes in, of the weight, and of the
// offer that goes out. For a self-loop, `in` equals `weight` and `out` is never used as an offer.
struct Port {
  Place in, weight, out;
};

// The inputs of an offer are the other offers to its sender. If all vertices have the same number
// of ports, within these bounds, a table lists the inputs, and a sweep runs without branching.
constexpr int kLeastTabled = 3, kMostTabled = 6;

// Pointers to the arrays of a MinSum, which is all that the kernels see.
struct MinSumView {
  int n;
  int edges;             // without self-loops, whose links come last
  int degree;            // ports per vertex if there is a table of inputs, or else 0
  Link* links;           // in the order of their earlier ends
  const Port* ports;     // vertex by vertex; for each, those to earlier vertices come first
  const int* first;      // vertex v has the ports from first[v] up to first[v + 1]
  const int* later;      // per vertex: where its ports to earlier vertices end
  const Place* inputs;   // the table: degree − 1 inputs per offer, the forward offers first
  const int* heads;      // per port: the Graph's number for its far end, or n on a self-loop
  const int* vertex_at;  // per vertex: the Graph's number for it
  bool by_degree;        // laid out by MinSum::bind_by_degree(). Every port then counts as earlier
  int ceiling = kLimit;  // one more offer that every vertex gets, so no field exceeds it
};

// Sets every field to a typical value.
template <Isa>
void min_sum_reset(const MinSumView& view);

// One sweep, in place: the forward offers from the first vertex to the last, and then the backward
// offers from the last to the first. Each moves 15/16 of the way to its new value. In a layout by
// degree, each vertex in turn sends all its offers.
template <Isa>
void min_sum_sweep(const MinSumView& view);

// Adds to each lane's total the Bethe energy, which is the sweeps' estimate of the optimal total:
// Σ_i min_k (w_ik − h_{k→i}) − Σ_edges min(0, w − h_{i→j} − h_{j→i}).
template <Isa>
void add_bethe_energy(const MinSumView& view, LaneTotals& totals);

// A first guess of the potentials y of dual.hpp: the mean of the two best offers to each vertex.
// `potentials` is indexed by the Graph's numbers.
template <Isa>
void min_sum_potentials(const MinSumView& view, Row* potentials);

// Under that guess many unused edges are tight, just as the used ones are. This pass tells the two
// apart: it moves each y_i in turn halfway between its two smallest w_ij − y_j. The row
// potentials[n], which stands for the far end of a self-loop, must be 0.
template <Isa>
void centre_potentials(const MinSumView& view, Row* potentials);

}  // namespace rrg
