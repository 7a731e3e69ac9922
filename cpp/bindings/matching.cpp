#include "bindings/bindings.hpp"
#include "matching/matrix_kernel.hpp"
#include "matching/matrix_search.hpp"
#include "matching/solver.hpp"

namespace rrg {
namespace {

EdgeList checked_graph(Problem problem, int n, const Array<int32_t>& edges,
                       const Array<double>& weights, int weight_dimensions) {
  EdgeList graph = without_gil([&] { return EdgeList(n, to_edges(edges)); });
  if (weights.ndim() != weight_dimensions || weights.shape(weight_dimensions - 1) != graph.m()) {
    throw py::value_error("there must be one weight per edge");
  }
  if (problem == Problem::ap && !without_gil([&] { return graph.is_bipartite(); })) {
    throw py::value_error("assignment needs a bipartite graph, and this one has an odd cycle");
  }
  if (problem == Problem::mp && has_loops(graph)) {
    for (int e = 0, proper = graph.m() - n; e < graph.m(); ++e) {
      if (proper < 0 || graph.is_loop(e) != (e >= proper) ||
          (e >= proper && graph.edges()[e].u != e - proper)) {
        throw py::value_error(
            "a matching's self-loops must come last, one for each vertex in turn");
      }
    }
  }
  return graph;
}

py::tuple solve(const std::string& name, int n, const Array<int32_t>& edges,
                const Array<double>& weights, const std::string& engine) {
  const Problem problem = parse_problem(name);
  if (parse_engine(engine) == Engine::automatic &&
      (problem == Problem::ap || problem == Problem::mp) && weights.ndim() == 1 &&
      edges.ndim() == 2 && edges.shape(1) == 2 && edges.shape(0) == weights.size()) {
    const std::optional<Cover> cover = without_gil(
        [&] { return solve_if_matrix(n, edges.data(), weights.data(), int(weights.size())); });
    if (cover) {
      const double total = total_cost(weights.data(), *cover, [](int) { return false; });
      return py::make_tuple(total, Array<int>(n, cover->data()));
    }
  }
  EdgeList graph = checked_graph(problem, n, edges, weights, 1);
  Solver solver(problem, parse_engine(engine));
  const double total = without_gil([&] { return solver.solve(std::move(graph), weights.data()); });
  return py::make_tuple(total, Array<int>(n, solver.cover().data()));
}

py::tuple solve_batch(const std::string& name, int n, const Array<int32_t>& edges,
                      const Array<double>& weights, const std::string& engine, int threads) {
  const Problem problem = parse_problem(name);
  EdgeList list = checked_graph(problem, n, edges, weights, 2);
  const Graph graph = without_gil([&] { return Graph(std::move(list)); });
  const int64_t draws = weights.shape(0);
  std::vector<double> totals(draws);
  struct alignas(128) Worker : Solver {  // so that two threads' solvers share no cache line
    using Solver::Solver;
  };
  std::vector<Worker> solvers;
  for (int i = 0; i < std::max(threads, 1); ++i)
    solvers.emplace_back(problem, parse_engine(engine));
  without_gil([&] {
    parallel_for((draws + kLanes - 1) / kLanes, threads, [&](int64_t block, int worker) {
      const int64_t first = block * kLanes;
      solvers[worker].solve_block(graph, weights.data() + first * graph.m(),
                                  int(std::min<int64_t>(kLanes, draws - first)), &totals[first]);
    });
  });
  int64_t fallbacks = 0;
  for (const Solver& solver : solvers) fallbacks += solver.fallbacks();
  return py::make_tuple(to_array(totals), fallbacks);
}

// For tests: whether the certificate accepts this cover and dual solution.
bool certifies(const Array<int32_t>& edges, const Array<double>& weights, bool fractional,
               const Cover& cover, const Buffer<double>& y, const Buffer<int>& set_of,
               const std::vector<int>& parent, const std::vector<double>& value,
               const std::vector<int>& barrier) {
  const EdgeList graph = checked_graph(Problem::lmp, int(cover.size()), edges, weights, 1);
  return Certificate<double>().holds(graph, weights.data(), fractional, cover,
                                     {y, set_of, parent, value, barrier});
}

Matrix checked_matrix(const Array<double>& costs) {
  if (costs.ndim() != 2 || costs.shape(0) < 1 ||
      costs.shape(1) < std::max<int64_t>(costs.shape(0), kLeastColumns)) {
    throw py::value_error("the matrix has too few rows or columns");
  }
  return {int(costs.shape(0)), int(costs.shape(1)), costs.data()};
}

// For tests: the columns and prices that the search of a matrix finds, or None.
py::object search_matrix_alone(const Array<double>& costs) {
  const std::optional<Assignment> best = search_matrix(checked_matrix(costs));
  return best ? py::object(py::make_tuple(best->column_of, best->price)) : py::none();
}

// For tests: whether the certificate accepts them.
bool certifies_matrix(const Array<double>& costs, const std::vector<int>& column_of,
                      const std::vector<double>& price) {
  const Matrix matrix = checked_matrix(costs);
  return int(column_of.size()) == matrix.rows && int(price.size()) == matrix.columns &&
         is_optimal(matrix, {column_of, price});
}

}  // namespace

void bind_matching(py::module_& m) {
  m.def("solve", solve);
  m.def("solve_batch", solve_batch);
  m.def("certifies", certifies);
  m.def("search_matrix", search_matrix_alone);
  m.def("certifies_matrix", certifies_matrix);
}

}  // namespace rrg
