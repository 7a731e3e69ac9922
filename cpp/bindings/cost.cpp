#include "sampling/cost.hpp"

#include "bindings/bindings.hpp"
#include "sampling/cost_kernel.hpp"
#include "sampling/diagram.hpp"

namespace rrg {
namespace {

py::tuple to_tuple(const Moments& moments) {
  const auto k = py::ssize_t(moments.mean.size());
  return py::make_tuple(moments.count, to_array(moments.mean),
                        Array<double>({k, k}, moments.scatter.data()));
}

}  // namespace

void bind_cost(py::module_& m) {
  m.attr("LANES") = kLanes;
  m.attr("LANE_UNIT") = kUnit;
  m.attr("LANE_LIMIT") = kLimit;
  m.attr("CONTROLS") = kControls;
  m.attr("MOST_TABLED") = kMostTabled;
  m.attr("GRAPH_FEATURES") = kGraphFeatures;
  m.attr("DIAGRAM_CONTROLS") = kDiagramControls;
  m.attr("DEGREE_SCALES") = kDegreeScales;
  m.attr("PAIRED_SCALES") = kPairedScales;

  py::class_<CostTask>(m, "CostTask")
      .def(py::init([](const std::string& problem, bool minus_fractional, const Ensemble& ensemble,
                       const Law& law, const std::string& engine) {
        return CostTask{parse_problem(problem), minus_fractional, ensemble, law,
                        parse_engine(engine)};
      }))
      .def_readwrite("penalty", &CostTask::penalty)
      .def_readwrite("empty_cost", &CostTask::empty_cost)
      .def_readwrite("edge_below_zero", &CostTask::edge_below_zero)
      .def_readwrite("cheap_share", &CostTask::cheap_share)
      .def_readwrite("lane_scale", &CostTask::lane_scale)
      .def_readwrite("centres_pairs", &CostTask::centres_pairs)
      .def_readwrite("diagram", &CostTask::diagram)
      .def("lane_weights",
           [](const CostTask& task) {
             const LaneWeights weights = lane_weights(task);
             return py::make_tuple(to_array(weights.edge), to_array(weights.loop), weights.ceiling);
           })
      .def(
          "plain",
          [](const CostTask& task, int64_t samples, uint64_t key, int threads) {
            return to_tuple(without_gil([&] { return sample_plain(task, samples, key, threads); }));
          })
      .def("level",
           [](const CostTask& task, const std::vector<int>& depths, bool odd_cycles, bool exact,
              int64_t graphs, int draws, bool per_lane, uint64_t key, int threads) {
             const Level level{depths, odd_cycles, exact, graphs, draws, per_lane};
             return to_tuple(without_gil([&] { return sample_level(task, level, key, threads); }));
           });
}

}  // namespace rrg
