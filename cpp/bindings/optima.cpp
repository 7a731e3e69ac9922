#include "sampling/optima.hpp"

#include "bindings/bindings.hpp"

namespace rrg {

void bind_optima(py::module_& m) {
  py::reinterpret_borrow<py::class_<CostTask>>(m.attr("CostTask"))
      .def("optima", [](const CostTask& task, int samples, int longest, uint64_t key, int threads) {
        const Optima optima =
            without_gil([&] { return sample_optima(task, samples, longest, key, threads); });
        return py::make_tuple(to_array(optima.costs),
                              Array<int>({samples, longest + 1}, optima.half_cycles.data()));
      });
}

}  // namespace rrg
