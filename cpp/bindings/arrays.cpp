// Single passes over the arrays of a solve. Each replaces several calls of numpy, which together
// would add half as much again to the time for a thousand vertices. They raise no errors of their
// own: Python finds and names the cause of a refusal.
#include <algorithm>
#include <cstring>
#include <type_traits>

#include "bindings/bindings.hpp"

namespace rrg {
namespace {

// Returns a copy of the (m, 2) array in 32 bits, the number of vertices that it needs, and whether
// it has a self-loop. Returns None if an index lies outside [0, limit).
template <class Index>
py::object index_pairs(const Array<Index>& ends, int32_t limit) {
  if (ends.ndim() != 2 || ends.shape(1) != 2) return py::none();
  Array<int32_t> pairs({ends.shape(0), ends.shape(1)});
  const Index* in = ends.data();
  int32_t* out = pairs.mutable_data();
  using Unsigned = std::make_unsigned_t<Index>;  // a negative index counts as a huge one
  Unsigned largest = 0;
  bool has_loop = false;
  without_gil([&, m = ends.shape(0)] {
    in_chunks(m, [&](size_t first, size_t end) {
      Unsigned most = 0;
      bool loop = false;
      for (size_t e = first; e < end; ++e) {
        const Index u = in[2 * e], v = in[2 * e + 1];
        most = std::max(most, std::max(Unsigned(u), Unsigned(v))), loop |= u == v;
        out[2 * e] = int32_t(u), out[2 * e + 1] = int32_t(v);
      }
      largest = std::max(largest, most), has_loop |= loop;
    });
  });
  if (largest >= Unsigned(limit)) return py::none();
  return py::make_tuple(pairs, ends.size() ? largest + 1 : 0, has_loop);
}

// Whether |x| < bound for every x, which is false for NaN. The bits of positive doubles are ordered
// as their values are, with NaN last, and a loop over integers is turned into vector code.
bool all_below(const Array<double>& values, double bound) {
  constexpr uint64_t kSign = uint64_t(1) << 63;
  uint64_t limit, reached = 0;
  std::memcpy(&limit, &bound, sizeof limit);
  without_gil([&, x = values.data(), count = values.size()] {
    in_chunks(count, [&](size_t first, size_t end) {
      uint64_t any = 0;
      for (size_t i = first; i < end; ++i) {
        uint64_t bits;
        std::memcpy(&bits, x + i, sizeof bits);
        any |= (bits | kSign) - limit;  // keeps the sign bit if |x| >= bound
      }
      reached |= any;
    });
  });
  return !(reached & kSign);
}

// The edge (i, first_column + j) of every entry of a matrix, row by row.
Array<int32_t> matrix_edges(int rows, int columns, int first_column) {
  Array<int32_t> edges({py::ssize_t(rows) * columns, py::ssize_t(2)});
  without_gil([=, ends = edges.mutable_data()]() mutable {
    Pacer pacer;
    for (int i = 0; i < rows; ++i, ends += 2 * size_t(columns), pacer.step(columns)) {
      for (int j = 0; j < columns; ++j) ends[2 * j] = i, ends[2 * j + 1] = first_column + j;
    }
  });
  return edges;
}

// Adds 1/2 to `occupation` at each vertex's edge of the cover, and returns how many halves it
// added. Edges past the end of `occupation` are passed over.
int add_halves(const Array<int32_t>& cover, py::array_t<double, py::array::c_style> occupation) {
  double* const of_edge = occupation.mutable_data();
  const size_t edges = occupation.size();
  int halves = 0;
  for (const int32_t *e = cover.data(), *end = e + cover.size(); e != end; ++e) {
    if (size_t(*e) < edges) of_edge[*e] += 0.5, ++halves;
  }
  return halves;
}

}  // namespace

void bind_arrays(py::module_& m) {
  m.def("index_pairs", index_pairs<int64_t>);  // any other type is converted to this one
  m.def("index_pairs", index_pairs<int32_t>);
  m.def("all_below", all_below);
  m.def("matrix_edges", matrix_edges);
  m.def("is_bipartite", [](int n, const Array<int32_t>& edges) {
    return without_gil([&] { return EdgeList(n, to_edges(edges)).is_bipartite(); });
  });
  m.def("add_halves", add_halves, py::arg("cover"), py::arg("occupation").noconvert());
}

}  // namespace rrg
