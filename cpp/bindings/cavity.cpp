#include "bindings/bindings.hpp"
#include "cavity/cycles.hpp"
#include "cavity/reference_loop.hpp"
#include "cavity/tree.hpp"

namespace rrg {

void bind_cavity(py::module_& m) {
  using namespace cavity;
  using namespace py::literals;

  m.attr("POPULATION_GRAIN") = Population::kGrain;

  py::class_<Dynamics>(m, "Dynamics")
      .def(py::init([](double z, bool loopy, const Law& law, int64_t size, int64_t burn_in,
                       int64_t sweeps, int batches, uint64_t key, int threads,
                       const std::vector<double>& chances, float penalty) {
             return Dynamics{z,       loopy, law,     size,    burn_in, sweeps,
                             batches, key,   threads, chances, penalty};
           }),
           "z"_a, "loopy"_a, "law"_a, "size"_a, "burn_in"_a, "sweeps"_a, "batches"_a, "key"_a,
           "threads"_a, "chances"_a, "penalty"_a);

  m.def("measure_tree", [](const Dynamics& dynamics, float low, float high, int bins) {
    const auto series = without_gil([&] { return measure_tree(dynamics, {low, high, bins}); });
    return py::make_tuple(to_array(series.stars), to_array(series.excess),
                          to_array(series.loop_cost), to_array(series.loops),
                          to_array(series.unmatched), to_array(series.histogram));
  });

  m.def("measure_cycles", [](const Dynamics& dynamics, int length, bool fractional) {
    const auto series = without_gil([&] { return measure_cycles(dynamics, length, fractional); });
    return py::make_tuple(to_array(series.paths), to_array(series.cycle_term));
  });

  m.def("cycle_shift", &cycle_shift);

  m.def("reference_population", [](int z, int64_t size, int64_t sweeps, uint64_t seed) {
    return without_gil([&] { return reference_loop(z, size, sweeps, seed); });
  });
}

}  // namespace rrg
