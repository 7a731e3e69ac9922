#include "sampling/optima.hpp"

#include "bindings/bindings.hpp"

namespace rrg {

void bind_optima(py::module_& m) {
  // Returns the costs, and each field of Choice as an array with a row for each instance.
  m.def("sample_optima", [](const CostTask& task, int64_t first, int count, uint64_t key,
                            int threads) {
    const Optima optima =
        without_gil([&] { return sample_optima(task, first, count, key, threads); });
    const auto field = [&](auto Choice::* member) {
      using Number = std::decay_t<decltype(Choice{}.*member)>;
      Array<Number> array({py::ssize_t(count), py::ssize_t(optima.choices.size()) / count});
      Number* out = array.mutable_data();
      for (const Choice& choice : optima.choices) *out++ = choice.*member;
      return array;
    };
    return py::make_tuple(to_array(optima.costs), field(&Choice::weight), field(&Choice::piece),
                          field(&Choice::rank_here), field(&Choice::rank_far_end));
  });
}

}  // namespace rrg
