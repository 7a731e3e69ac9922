// Exact solves by the LEMON library: the reference engine, and the last resort of the fast one.
#pragma once

#include "matching/cover.hpp"
#include "model/problem.hpp"

namespace rrg {

// Finds the cheapest among the matchings of maximum cardinality or, for a fractional problem, the
// cheapest perfect cover. Either may use self-loops, as solver.hpp says. Weights must be finite.
// Throws Infeasible if a fractional problem has no solution.
//
// LEMON runs in double precision, and again by solve_in_integers if there is no perfect matching
// or rounding could matter.
void solve_with_lemon(const EdgeList& graph, const double* weights, Problem problem, Cover& cover);

// The same answer from LEMON on integers that hold the weights exactly, whatever their range.
void solve_in_integers(const EdgeList& graph, const double* weights, bool fractional, Cover& cover);

}  // namespace rrg
