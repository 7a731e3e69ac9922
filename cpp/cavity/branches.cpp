#include "cavity/branches.hpp"

namespace rrg::cavity {

Branches::Branches(const std::vector<double>& chances, int taken) {
  std::vector<double> at_least(chances.size() + 1);  // by degree, and not yet divided by `ways`
  for (int degree = int(chances.size()) - 1; degree >= taken; --degree) {
    double weight = chances[degree];
    for (int k = 0; k < taken; ++k) weight *= degree - k;
    at_least[degree] = ways += weight;
    if (weight > 0) least = degree - taken;
  }
  for (int degree = least + taken + 1; ways > 0 && at_least[degree] > 0; ++degree) {
    beyond.push_back(at_least[degree] / ways);
  }
}

}  // namespace rrg::cavity
