// Graphs whose degrees are drawn independently from one law.
//
// The degrees are drawn again only if no simple graph has them. Drawing them again whenever a
// pairing fails would favour low degrees, and shift the cost at order 1/N.

#include <algorithm>
#include <memory>
#include <stdexcept>
#include <string>

#include "graphs/binomial.hpp"
#include "graphs/ensemble.hpp"
#include "graphs/fixed_degrees.hpp"
#include "runtime/parallel.hpp"

namespace rrg {
namespace {

class DegreeLaw {
 public:
  DegreeLaw(const std::vector<double>& chances, Vertices vertices) : vertices_(vertices) {
    double lower = 0;
    for (int degree = 0; degree < int(chances.size()); ++degree) {
      if (!(chances[degree] >= 0 && chances[degree] <= 1)) refuse("a chance is not from 0 to 1");
      // No graph has a higher degree, so leaving it out is part of the condition.
      if (chances[degree] == 0 || degree > vertices.full_degree()) continue;
      values_.push_back({degree, chances[degree], lower});
      lower += chances[degree];
    }
    if (values_.empty()) refuse("every degree of the law is too high");
    std::reverse(values_.begin(), values_.end());
    check_that_draws_succeed();
  }

  std::vector<Edge> draw(Rng& rng) const {
    std::vector<int> degrees;
    do degrees = balanced_degrees(rng);
    while (!is_graphical(vertices_, degrees));
    std::vector<Edge> edges = random_graph(vertices_, std::move(degrees), rng);
    const std::vector<int> label = vertices_.shuffled(rng);
    paced_for(int(edges.size()), [&](int e) {
      const int u = label[edges[e].u], v = label[edges[e].v];
      edges[e] = {std::min(u, v), std::max(u, v)};
    });
    return edges;
  }

 private:
  struct Value {
    int degree;
    double chance, chance_of_lower;
  };

  // Draws how many vertices of one side have each degree, and returns the sum of their degrees.
  // That is far quicker than a draw for each vertex, so many draws can be thrown away.
  int64_t draw_counts(int* counts, Rng& rng) const {
    int64_t left = vertices_.side(), sum = 0;
    for (const Value& value : values_) {
      const int64_t count = binomial(left, value.chance, value.chance_of_lower, rng);
      *counts++ = int(count), left -= count, sum += count * value.degree;
    }
    return sum;
  }

  // Degrees with an even sum, or with equal sums on the two sides, in decreasing order on each.
  std::vector<int> balanced_degrees(Rng& rng) const {
    const size_t kinds = values_.size();
    std::vector<int> counts(vertices_.bipartite ? 2 * kinds : kinds), degrees;
    for (Pacer pacer;; pacer.step(1 << 10)) {
      const int64_t sum = draw_counts(counts.data(), rng);
      if (vertices_.bipartite ? sum == draw_counts(&counts[kinds], rng) : sum % 2 == 0) break;
    }
    degrees.reserve(vertices_.n);
    for (size_t k = 0; k < counts.size(); ++k) {
      degrees.insert(degrees.end(), counts[k], values_[k % kinds].degree);
    }
    return degrees;
  }

  // The probability that the n degrees have an even sum.
  double chance_of_even_sum() const {
    double total = 0, signed_total = 0, power = 1;
    for (const Value& value : values_) {
      total += value.chance, signed_total += value.degree % 2 ? -value.chance : value.chance;
    }
    double base = signed_total / total;
    for (int n = vertices_.n; n > 0; n /= 2, base *= base) power *= n % 2 ? base : 1;
    return (1 + power) / 2;
  }

  // Refuses a law whose draws would hardly ever end. The trials use a stream of their own, so a law
  // is always accepted or always refused.
  void check_that_draws_succeed() const {
    if (!vertices_.bipartite && chance_of_even_sum() < 1e-3) {
      refuse("their sum must be even, and it is always or nearly always odd");
    }
    // Degrees up to b have a simple graph if those of a side add up to b (b + 1) or more.
    const double highest = values_.front().degree;
    double mean = 0;
    for (const Value& value : values_) mean += value.degree * value.chance;
    if (mean * vertices_.side() >= 4 * highest * (highest + 1)) return;

    Rng rng(0, 0);
    int successes = 0;
    for (int trials = std::clamp(20'000'000 / vertices_.n, 20, 2000); trials > 0; --trials) {
      checkpoint();
      if (is_graphical(vertices_, balanced_degrees(rng)) && ++successes == 2) return;
    }
    refuse("the vertices of high degree never or hardly ever find enough neighbours");
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw std::invalid_argument("no simple graph with N = " + std::to_string(vertices_.n) +
                                " can be drawn with these degrees: " + cause);
  }

  Vertices vertices_;
  std::vector<Value> values_;  // in decreasing order of degree
};

}  // namespace

Ensemble degrees_ensemble(const std::vector<double>& chances, int n, bool bipartite) {
  const Vertices vertices{n, bipartite};
  vertices.check();
  const auto law = std::make_shared<const DegreeLaw>(chances, vertices);
  double z = 0;
  for (size_t degree = 0; degree < chances.size(); ++degree) z += double(degree) * chances[degree];
  return {n, z, bipartite, 0, false, [law](Rng& rng) { return law->draw(rng); }};
}

}  // namespace rrg
