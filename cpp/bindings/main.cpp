#include "bindings/bindings.hpp"
#include "runtime/isa.hpp"
#include "runtime/progress.hpp"

PYBIND11_MODULE(_core, m) {
  m.doc() = "The compiled core of rrgmatch. Private: use the functions of the package.";
  m.def("instruction_set", [] { return rrg::isa_name(rrg::active_isa()); });
  pybind11::class_<rrg::Meter, std::shared_ptr<rrg::Meter>>(m, "Meter")
      .def_static("of_this_thread", [] { return rrg::Meter::of_this_thread(); })
      .def("read", [](const rrg::Meter& meter) {
        return pybind11::make_tuple(meter.done.load(), meter.steps.load());
      });
  rrg::bind_arrays(m);
  rrg::bind_cavity(m);
  rrg::bind_swaps(m);
  rrg::bind_graphs(m);
  rrg::bind_matching(m);
  rrg::bind_law(m);
  rrg::bind_cost(m);
  rrg::bind_optima(m);
  rrg::bind_files(m);
}
