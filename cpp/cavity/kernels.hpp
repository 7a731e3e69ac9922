// The vector kernels of population dynamics (population.hpp).
//
// They work on a tile: up to kTile independent samples, stored side by side. `count` is the number
// of samples in use, and is a multiple of kWindow. The cavity fields that the samples need are read
// from the population in windows: runs of kWindow consecutive fields, each from a random start.
#pragma once

#include "model/formula.hpp"
#include "runtime/isa.hpp"
#include "runtime/random.hpp"

namespace rrg::cavity {

constexpr int kWindow = 64;
constexpr int kTile = 1024;
constexpr int kWindows = kTile / kWindow;

// The source of new weights: a built-in law, or weights already drawn from a table.
struct Weights {
  Formula formula;
  float scale;                   // z/2
  const float* drawn = nullptr;  // if set, the weights themselves, in place of the formula
};

// One field for each sample of a tile: sample i reads start[i / kWindow][i % kWindow].
struct Windows {
  const float* start[kWindows];
};

// A star is a vertex of the tree with its branches. A branch is an edge of weight w that brings a
// field h, and the best branch has the least w - h. Branches are added one at a time.
struct alignas(64) Stars {
  float loop[kTile];      // the self-loop's weight or the penalty, whichever is less; or infinite
  float field[kTile];     // the least of `loop` and every w - h
  float charge[kTile];    // its part of the cost: w of the best branch, or 2 loop if none is used
  float cheapest[kTile];  // the least of `loop` and every w
};

// Sums over stars.
struct StarSums {
  double excess = 0;  // of charge - cheapest, which is less noisy; the mean of `cheapest` is known
  double loop_cost = 0;  // of the weights of the self-loops in use
  double loops = 0;      // the number of self-loops in use
  double unmatched = 0;  // the number of stars that pay the penalty
};

// Take a path whose vertex i has the field g_i from its branches outside the path, and is joined to
// the vertex before it by the weight w_i. An offer y to the first vertex gives the fields
//
//     y_1 = min(g_1, y),  y_i = min(g_i, w_i - y_(i-1)).
//
// After k vertices, y_k = clamp(offset + (-1)^(k-1) y, low, high), so three numbers describe the
// path. Once low == high, the field at its end no longer depends on y, however long the path grows.
struct alignas(64) Paths {
  float offset[kTile];
  float low[kTile];
  float high[kTile];
};

// Here `count` may be any multiple of 16.
template <Isa>
void draw_weights(WideRng& rng, const Weights& weights, float* out, int count);

// Starts the stars from their `loop`, with no branch yet.
template <Isa>
void open_stars(Stars& stars, int count);

// Adds to each star a branch with a new weight and a field from `fields`. It prefetches `ahead`,
// the fields of the next call. Here too `count` may be any multiple of 16.
template <Isa>
void add_branch(WideRng& rng, const Weights& weights, const Windows& fields, const Windows& ahead,
                Stars& stars, int count);

template <Isa>
void sum_stars(const Stars& stars, float penalty, int count, StarSums& sums);

// Adds to each path a vertex with the field `outside`, joined to the last one by `weight`.
template <Isa>
void extend_paths(Paths& paths, const float* weight, const float* outside, int count);

// Joins the first vertex of each path by `weight` either to its last vertex (a cycle) or to a
// tree that sends `fields` (a chain). The mean of `shift` is the cost of the cycle minus that of
// the chain, per vertex.
template <Isa>
void close_paths(const Paths& paths, int length, bool fractional, const float* weight,
                 const Windows& fields, float* shift, int count);

}  // namespace rrg::cavity
