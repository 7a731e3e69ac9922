#include <algorithm>
#include <cstring>
#include <numeric>

#include "bindings/bindings.hpp"
#include "graphs/ensemble.hpp"
#include "graphs/fixed_degrees.hpp"
#include "graphs/pairing.hpp"
#include "graphs/swap_chain.hpp"

namespace rrg {
namespace {

Array<int64_t> edge_array(const std::vector<Edge>& edges) {
  Array<int64_t> array({py::ssize_t(edges.size()), py::ssize_t(2)});
  int64_t* out = array.mutable_data();
  for (const auto [u, v] : edges) *out++ = u, *out++ = v;
  return array;
}

}  // namespace

std::vector<Edge> to_edges(const Array<int32_t>& array) {
  if (array.ndim() != 2 || array.shape(1) != 2) throw py::value_error("edges must be (m, 2)");
  std::vector<Edge> edges;
  edges.reserve(array.shape(0));
  prefer_huge_pages(edges.data(), edges.capacity() * sizeof(Edge));
  in_chunks(array.shape(0), [&](size_t first, size_t end) {
    edges.resize(end);
    std::memcpy(&edges[first], array.data() + 2 * first, (end - first) * sizeof(Edge));
  });
  return edges;
}

void bind_graphs(py::module_& m) {
  m.attr("MAX_EXACT_DEGREE") = kMaxExactDegree;
  py::class_<Ensemble>(m, "Ensemble")
      .def_static("regular", &regular_ensemble)
      .def_static("gnp", &gnp_ensemble)
      .def_static("gnm", &gnm_ensemble)
      .def_static("degrees",
                  [](const std::vector<double>& chances, int n, bool bipartite) {
                    return without_gil([&] { return degrees_ensemble(chances, n, bipartite); });
                  })
      .def_static("given",
                  [](int n, const Array<int32_t>& edges) {
                    return given_ensemble(EdgeList(n, to_edges(edges)));
                  })
      .def_readonly("n", &Ensemble::n)
      .def_readonly("z", &Ensemble::z)
      .def_readonly("bipartite", &Ensemble::bipartite)
      .def_readonly("common_degree", &Ensemble::common_degree)
      .def_readonly("one_graph", &Ensemble::one_graph)
      .def("draw", [](const Ensemble& ensemble, uint64_t key) {
        Rng rng(key, 0);
        return edge_array(without_gil([&] { return ensemble.draw(rng); }));
      });

  // The rest is for tests and benchmarks of the two swap chains.
  m.def("swapped_graph", [](const std::vector<int>& degrees, bool bipartite, double share,
                            uint64_t key) {
    const Vertices vertices{int(degrees.size()), bipartite};
    vertices.check();
    const auto first = degrees.begin(), middle = first + vertices.side(), end = degrees.end();
    const int64_t sum = std::accumulate(first, middle, int64_t(0));
    if (!std::is_sorted(first, middle, std::greater()) ||
        !std::is_sorted(middle, end, std::greater()) || *std::min_element(first, end) < 0 ||
        (bipartite ? sum != std::accumulate(middle, end, int64_t(0)) : sum % 2) ||
        !is_graphical(vertices, degrees)) {
      throw py::value_error("not the degrees of a simple graph, in decreasing order");
    }
    Rng rng(key, 0);
    return edge_array(without_gil([&] { return swapped_graph(vertices, degrees, rng, share); }));
  });
  m.def("mixing_steps",
        [](int z, int n, bool bipartite) { return mixing_steps({z, n, bipartite}); });
  m.def("swap_edges",
        [](const Array<int32_t>& edges, int z, int n, bool bipartite, int64_t steps, uint64_t key) {
          const Graph start(n, to_edges(edges));
          if (z < 1 || start.common_degree() != z) throw py::value_error("not a z-regular graph");
          SwapChain chain({z, n, bipartite}, start.edges());
          Rng rng(key, 0);
          without_gil([&] { chain.advance(steps, rng); });
          return edge_array(chain.edges());
        });
}

}  // namespace rrg
