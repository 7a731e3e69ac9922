#include "runtime/isa.hpp"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>
#include <string>

namespace rrg {
namespace {

Isa widest_isa() {
#ifdef RRG_X86_KERNELS
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) {
    return Isa::avx512;
  }
  if (__builtin_cpu_supports("avx2")) return Isa::avx2;
#endif
  return Isa::baseline;
}

Isa isa_cap() {
  const char* value = std::getenv("RRGMATCH_ISA");
  if (!value || !*value) return Isa::avx512;
  for (Isa isa : {Isa::baseline, Isa::avx2, Isa::avx512}) {
    if (std::string(value) == isa_name(isa)) return isa;
  }
  throw std::invalid_argument("RRGMATCH_ISA must be baseline, avx2 or avx512, not " +
                              std::string(value));
}

}  // namespace

Isa active_isa() {
  static const Isa isa = std::min(widest_isa(), isa_cap());
  return isa;
}

const char* isa_name(Isa isa) {
  return isa == Isa::avx512 ? "avx512" : isa == Isa::avx2 ? "avx2" : "baseline";
}

}  // namespace rrg
