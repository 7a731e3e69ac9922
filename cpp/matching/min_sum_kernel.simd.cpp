#include "matching/lanes.simd.hpp"

namespace rrg {
namespace {

using namespace simd;

// Above this many edges the rows no longer fit in a core's own cache.
constexpr int kCachedEdges = 4000, kPrefetchAhead = 24;

// Moves an offer 15/16 of the way to `target`. They differ by 2 kLimit at most, which fits 16 bits.
inline void relax(Row& offer, int part, I16 target) {
  put(offer, part, target + ((get(offer, part) - target) >> 4));
}

// Half a sweep: the forward offers if Way is 1, or the backward ones if it is −1. It goes edge by
// edge, and finds each offer's inputs in the table.
template <int Inputs, int Way, bool Prefetch>
void pass_tabled(const MinSumView g) {
  const Place* inputs = g.inputs + (Way > 0 ? 0 : 2 * size_t(g.edges) - 1) * Inputs;
  Link* link = g.links + (Way > 0 ? 0 : g.edges - 1);
#pragma GCC unroll 4
  for (int left = g.edges; left > 0; --left, link += Way, inputs += Way * Inputs) {
    if (Prefetch && left > kPrefetchAhead) {
      for (int k = 0; k < Inputs; ++k) {
        __builtin_prefetch(&row_at(g, inputs[Way * kPrefetchAhead * Inputs + k]));
      }
      __builtin_prefetch(&link[Way * kPrefetchAhead].weight);
      __builtin_prefetch(&link[Way * kPrefetchAhead].weight - Way);
    }
    for (int part = 0; part < kParts; ++part) {
      I16 field = splat(kLimit);
      for (int k = 0; k < Inputs; ++k) field = min(field, get(row_at(g, inputs[k]), part));
      relax(Way > 0 ? link->forward : link->backward, part, get(link->weight, part) - field);
    }
  }
}

template <int Degree>
[[gnu::always_inline]] inline TwoSmallest smallest_offers(const MinSumView& g, int v, int part) {
  TwoSmallest best(g.ceiling);
  for_ports<Degree>(g, v, [&](const Port& port) { best.add(get(row_at(g, port.in), part)); });
  return best;
}

// The same half sweep without a table, for any degrees. It goes vertex by vertex.
template <int Way>
void pass_any(const MinSumView g) {
  for (int left = g.n, v = Way > 0 ? 0 : g.n - 1; left > 0; --left, v += Way) {
    if (g.edges > kCachedEdges && left > 4) {
      for_ports<0>(g, v + 4 * Way, [&](const Port& port) {
        __builtin_prefetch(&row_at(g, port.in));
        if (Way < 0) __builtin_prefetch(&row_at(g, port.weight));
        if (Way < 0) __builtin_prefetch(&row_at(g, port.out));
      });
    }
    const Port* const begin = g.ports + (Way > 0 ? g.later[v] : g.first[v]);
    const Port* const end = g.ports + (Way > 0 ? g.first[v + 1] : g.later[v]);
    for (int part = 0; part < kParts && begin != end; ++part) {
      const TwoSmallest best = smallest_offers<0>(g, v, part);
      for (const Port* port = begin; port != end; ++port) {
        if (port->in == port->weight) continue;
        const I16 field = best.without(get(row_at(g, port->in), part));
        relax(row_at(g, port->out), part, get(row_at(g, port->weight), part) - field);
      }
    }
  }
}

// A whole sweep, in which each vertex in turn sends all its offers.
void pass_by_degree(const MinSumView g) {
  for (int v = 0; v < g.n; ++v) {
    if (g.edges > kCachedEdges && v + 4 < g.n) {
      for_ports<0>(g, v + 4, [&](const Port& port) {
        __builtin_prefetch(&row_at(g, port.in)), __builtin_prefetch(&row_at(g, port.weight));
        __builtin_prefetch(&row_at(g, port.out));
      });
    }
    for (int part = 0; part < kParts; ++part) {
      const TwoSmallest best = smallest_offers<0>(g, v, part);
      for_ports<0>(g, v, [&](const Port port) {
        if (port.in == port.weight) return;
        const I16 field = best.without(get(row_at(g, port.in), part));
        relax(row_at(g, port.out), part, get(row_at(g, port.weight), part) - field);
      });
    }
  }
}

}  // namespace

template <>
void min_sum_reset<kIsa>(const MinSumView& g) {
  for (Link *link = g.links, *end = link + g.edges; link != end; ++link) {
    for (int part = 0; part < kParts; ++part) {
      const I16 offer = get(link->weight, part) - splat(2 * kUnit / 5);
      put(link->forward, part, offer), put(link->backward, part, offer);
    }
  }
}

template <>
void min_sum_sweep<kIsa>(const MinSumView& g) {
  with_degree(g, [&](auto degree) {
    if constexpr (degree == 0) {
      g.by_degree ? pass_by_degree(g) : (pass_any<1>(g), pass_any<-1>(g));
    } else if (g.edges > kCachedEdges) {
      pass_tabled<degree - 1, 1, true>(g), pass_tabled<degree - 1, -1, true>(g);
    } else if (g.edges > 0) {
      pass_tabled<degree - 1, 1, false>(g), pass_tabled<degree - 1, -1, false>(g);
    }
  });
}

template <>
void add_bethe_energy<kIsa>(const MinSumView& view, LaneTotals& totals) {
  with_degree(view, [&](auto degree) {
    const MinSumView g = view;
    for (int part = 0; part < kParts; ++part) {
      sum_lanes<1>(g.n, part, &totals, [&](int v, auto* sum) {
        sum->add(smallest_offers<degree>(g, v, part).first + splat(kLimit));
      });
      sum_lanes<1>(g.edges, part, &totals, [&](int e, auto* sum) {
        const I16 field = get(g.links[e].weight, part) - get(g.links[e].forward, part);
        const I16 offer = get(g.links[e].backward, part);
        sum->add(max(field, offer) - offer);
      });
    }
  });
  for (auto& quarter : totals.sum) {
    for (int64_t& total : quarter) total -= int64_t{kLimit} * view.n;  // it kept the terms positive
  }
}

template <>
void min_sum_potentials<kIsa>(const MinSumView& view, Row* potentials) {
  const MinSumView g = view;
  for (int v = 0; v < g.n; ++v) {
    for (int part = 0; part < kParts; ++part) {
      const TwoSmallest best = smallest_offers<0>(g, v, part);
      I16 y = (best.first + best.second) >> 1;
      for_ports<0>(g, v, [&](const Port& port) {
        if (port.in == port.weight) y = min(y, get(row_at(g, port.in), part));
      });
      put(potentials[g.vertex_at[v]], part, y);
    }
  }
}

template <>
void centre_potentials<kIsa>(const MinSumView& view, Row* potentials) {
  with_degree(view, [&](auto degree) {
    const MinSumView g = view;
    for (int v = 0; v < g.n; ++v) {
      for (int part = 0; part < kParts; ++part) {
        TwoSmallest best;
        for_ports<degree>(g, v, [&](const Port& port) {
          best.add(get(row_at(g, port.weight), part) -
                   get(potentials[g.heads[&port - g.ports]], part));
        });
        put(potentials[g.vertex_at[v]], part, (best.first + best.second) >> 1);
      }
    }
  });
}

}  // namespace rrg
