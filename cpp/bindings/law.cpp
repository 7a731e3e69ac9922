#include "model/law.hpp"

#include "bindings/bindings.hpp"
#include "sampling/lane_draws.hpp"

namespace rrg {
namespace {

TailTable to_tail(const Array<double>& rows) {
  if (rows.ndim() != 2 || rows.shape(1) != TailTable::kColumns) {
    throw std::invalid_argument("a quantile table has the wrong shape");
  }
  return TailTable(rows.data(), rows.shape(0));
}

}  // namespace

void bind_law(py::module_& m) {
  py::class_<Law>(m, "Law")
      .def(py::init<const std::string&>())
      .def(py::init([](const Array<double>& lower, const Array<double>& upper, double edge_offset,
                       double loop_offset) {
        return Law({{to_tail(lower), to_tail(upper)}}, edge_offset, loop_offset);
      }))
      // For tests: the weights of edges that these uniform numbers give.
      .def("weights", [](const Law& law, double z, const Array<double>& uniforms) {
        std::vector<double> values(uniforms.data(), uniforms.data() + uniforms.size());
        for (const double u : values) {
          if (!(0 <= u && u <= 1)) throw std::invalid_argument("u must be from 0 to 1");
        }
        to_weights(law, z, 0, values);
        return to_array(values);
      });
  py::implicitly_convertible<py::str, Law>();
}

}  // namespace rrg
