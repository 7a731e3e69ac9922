// What the binding files share. Their job is to convert arguments, and to release Python's global
// interpreter lock (GIL) while the core works.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <vector>

#include "graphs/graph.hpp"
#include "runtime/parallel.hpp"

namespace rrg {

namespace py = pybind11;

template <class T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;

template <class T>
Array<T> to_array(const std::vector<T>& values) {
  return Array<T>(py::ssize_t(values.size()), values.data());
}

// Runs `work` with the GIL released; Ctrl-C stops it at its next checkpoint().
template <class Work>
auto without_gil(Work&& work) {
  py::gil_scoped_release release;
  Interruptible scope([] {
    py::gil_scoped_acquire acquire;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  });
  return work();
}

std::vector<Edge> to_edges(const Array<int32_t>& array);

void bind_arrays(py::module_& m);
void bind_graphs(py::module_& m);
void bind_matching(py::module_& m);
void bind_law(py::module_& m);
void bind_cost(py::module_& m);
void bind_optima(py::module_& m);
void bind_cavity(py::module_& m);
void bind_swaps(py::module_& m);
void bind_files(py::module_& m);

}  // namespace rrg
