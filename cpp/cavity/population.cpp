#include "cavity/population.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cmath>
#include <new>
#include <stdexcept>
#include <vector>

#include "runtime/parallel.hpp"

namespace rrg::cavity {
namespace {

constexpr int64_t kTask = 8 * kTile;

// Memory that the system fills with zeros when it is first used, on huge pages if it has them.
float* map_zeros(size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  return static_cast<float*>(memory);
}

void add(Sums& total, const Sums& part) {
  total.stars.excess += part.stars.excess;
  total.stars.loop_cost += part.stars.loop_cost;
  total.stars.loops += part.stars.loops;
  total.stars.unmatched += part.stars.unmatched;
  total.cycle_term += part.cycle_term;
}

}  // namespace

Draws::Draws(const Population& population, uint64_t index)
    : population_(population), rng_(population.dynamics_.key, index), wide_(rng_) {
  std::fill_n(stars_.loop, kTile, population.dynamics_.penalty);
  pick_ahead();
}

void Draws::pick_ahead() {
  const uint32_t quarter = uint32_t(population_.quarter_size_);
  for (const float*& start : ahead_.start) {
    const uint32_t place = rng_.below((Population::kQuarters - 1) * quarter);
    const uint32_t age = (place >= quarter) + (place >= 2 * quarter);
    static_assert(Population::kQuarters == 4);
    start = population_.quarter(population_.step_ + 1 + age) + (place - age * quarter);
  }
}

Weights Draws::source(int count, bool loops) {
  const Law& law = population_.dynamics_.law;
  if (!law.table) return {law.formula, 0.5f * float(population_.dynamics_.z)};
  population_.tabled_->draw(rng_, float(law.offset(loops)), drawn_, count);
  return {law.formula, 1, drawn_};
}

void Draws::weights(float* out, int count, bool loops) {
  RRG_DISPATCH(draw_weights)(wide_, source(count, loops), out, count);
}

Windows Draws::fields() {
  const Windows picked = ahead_;
  pick_ahead();
  return picked;
}

// The numbers of branches are not drawn star by star. Each further branch goes to its share of the
// tile, rounded up or down at random so as to be right on average. That lowers the noise too.
Stars& Draws::stars(const Branches& branches, int count) {
  const Dynamics& dynamics = population_.dynamics_;
  if (dynamics.loopy) weights(stars_.loop, count, true);
  if (const float penalty = dynamics.penalty; dynamics.loopy && std::isfinite(penalty)) {
    for (int i = 0; i < count; ++i) stars_.loop[i] = std::min(stars_.loop[i], penalty);
  }
  RRG_DISPATCH(open_stars)(stars_, count);
  for (int branch = 0; branch < branches.least; ++branch) add_branch(count);
  if (branches.beyond.empty()) return stars_;
  const double rounding = rng_.uniform();
  for (const double share : branches.beyond) {
    const int stars = std::min(count, int(share * count + rounding));
    if (stars == 0) break;
    add_branch(stars);
  }
  return stars_;
}

// Deals the fields out in long strides, from a random start. Each place is thus equally likely to
// get any of them, and a window holds a fair sample of the degrees.
const float* Draws::new_fields(const Branches& branches, int count) {
  const float* fields = stars(branches, count).field;
  if (branches.beyond.empty()) return fields;
  constexpr int kPrime = 631;  // it divides no count, so the strides reach every place
  const int stride = kPrime % count;
  for (int i = 0, from = rng_.below(count); i < count; ++i) {
    mixed_[i] = fields[from];
    from += from < count - stride ? stride : stride - count;
  }
  return mixed_;
}

Stars& Draws::add_branch(int count) {
  // The kernel takes 16 stars at a time, so put back those beyond `count` as they were.
  const int extra = -count & 15;
  float* const changed[] = {stars_.field + count, stars_.charge + count, stars_.cheapest + count};
  float kept[3][16];
  for (int k = 0; k < 3 && extra; ++k) std::copy_n(changed[k], extra, kept[k]);
  const Windows picked = fields();
  RRG_DISPATCH(cavity::add_branch)(wide_, source(count + extra, false), picked, ahead_, stars_,
                                   count + extra);
  for (int k = 0; k < 3 && extra; ++k) std::copy_n(kept[k], extra, changed[k]);
  return stars_;
}

void Population::Unmap::operator()(float* fields) const { munmap(fields, bytes); }

Population::Population(const Dynamics& dynamics)
    : dynamics_(dynamics), quarter_size_(dynamics.size / kQuarters), fields_(nullptr, Unmap{0}) {
  if (dynamics.size <= 0 || dynamics.size % kGrain != 0 || dynamics.size >> 32 != 0) {
    throw std::invalid_argument("a population's size must be a multiple of 256 below 2^32");
  }
  const size_t bytes = size_t(dynamics.size + kGrain) * sizeof(float);
  fields_ = {map_zeros(bytes), Unmap{bytes}};
  if (dynamics_.law.table) tabled_.emplace(*dynamics_.law.table);
  Sums unused;
  while (step_ < kQuarters * dynamics.burn_in) renew_quarter(nullptr, unused);
}

int64_t Population::run_batch(int batch, const Measure& measure, Sums& sums) {
  const auto first_sweep = [&](int b) { return dynamics_.sweeps * b / dynamics_.batches; };
  const int64_t sweeps = first_sweep(batch + 1) - first_sweep(batch);
  for (int64_t step = 0; step < kQuarters * sweeps; ++step) renew_quarter(measure, sums);
  return sweeps * dynamics_.size;
}

void Population::renew_quarter(const Measure& measure, Sums& sums) {
  float* const target = quarter(step_);
  const int64_t tasks = (quarter_size_ + kTask - 1) / kTask;
  std::vector<Sums> parts(tasks);
  parallel_for(tasks, dynamics_.threads, [&](int64_t task, int worker) {
    Draws draws(*this, step_ * tasks + task);
    Sums part;
    const int64_t end = std::min(quarter_size_, (task + 1) * kTask);
    for (int64_t first = task * kTask; first < end; first += kTile) {
      const int count = int(std::min<int64_t>(kTile, end - first));
      const float* fields = draws.new_fields(branches_, count);
      std::copy_n(fields, count, target + first);
      if (measure) measure(draws, fields, count, worker, part);
    }
    parts[task] = part;
  });
  for (const Sums& part : parts) add(sums, part);
  std::copy_n(target, kWindow, target + quarter_size_);
  ++step_;
  progress_.advance();
}

}  // namespace rrg::cavity
