// Weight draws in lanes, and local controls on them.
//
// A weight comes from a uniform u = (cell + fraction)/65536. The lanes draw the 16-bit cell alone,
// and hold a rounded weight that depends on nothing else. An exact solve draws the fraction too,
// so its weights follow the law in double precision.
#pragma once

#include "matching/min_sum_kernel.hpp"
#include "model/law.hpp"
#include "runtime/random.hpp"

namespace rrg {

constexpr int kCells = 1 << 16;
constexpr int kControls = 4;

template <Isa>
void draw_cells(WideRng& rng, int rows, Row* cells);

// The fixed-point weight at the middle of each cell, for weights in units of `scale`.
template <Isa>
void weights_of_cells(Law law, float scale, int rows, const Row* cells, Row* weights);

// Turns uniforms into weights, in place. `count` must be a multiple of 8.
template <Isa>
void weights_of_uniforms(Law law, double scale, int count, double* values);

// With a the cheapest other weight at one end of an edge and b that at the other end: the sums over
// vertices of the cheapest and second cheapest weight, and over edges of min(w, a + b) and
// min(a, b). Each sum fills kLanes doubles. Their means are the same on every simple z-regular
// graph. Sets the fields to a first guess made from a and b.
template <Isa>
void local_controls(const MinSumView& view, double* controls);

}  // namespace rrg
