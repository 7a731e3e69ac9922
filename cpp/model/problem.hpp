// The four problems: matching, assignment, fractional and loopy fractional.
#pragma once

#include <stdexcept>
#include <string>

namespace rrg {

enum class Problem { mp, ap, fmp, lmp };

// Whether an odd cycle may be half occupied.
inline bool is_fractional(Problem problem) {
  return problem == Problem::fmp || problem == Problem::lmp;
}

inline Problem parse_problem(const std::string& name) {
  if (name == "mp") return Problem::mp;
  if (name == "ap") return Problem::ap;
  if (name == "fmp") return Problem::fmp;
  if (name == "lmp") return Problem::lmp;
  throw std::invalid_argument("unknown problem: " + name);
}

}  // namespace rrg
