// The steps of terrace_relax_grid, which extrapolate, as a wavefront. They serve programs in C; the
// jar takes those of grid_steps.cpp.
//
// A node's value needs the flows up to `reach` nodes back, and a flow needs the extrapolated values
// up to `reach` nodes ahead. So each step can trail the one before by `reach` nodes, and all the
// steps of a call share one pass over memory.
#include <cstdint>

#include "terrace.h"
#include "vectors.h"

namespace terrace::TERRACE_ISA {
namespace {

constexpr int64_t kChunk = 1024;
constexpr int64_t kLanes = TERRACE_LANES;

using Vector = float __attribute__((vector_size(sizeof(float) * TERRACE_LANES)));

// Each formula below is written once, for T a Vector or, at the end of a range, a float.
template <typename T>
T clamp(T number, T lowest, T highest) {
  const T capped = number < highest ? number : highest;
  return capped > lowest ? capped : lowest;
}

// Directions is 0 where it is known only at run time.
template <int Directions, bool Weighted>
class Stencil {
 public:
  Stencil(const terrace_network& network, const terrace_relaxation& state, float lowest,
          float highest)
      : network_(network), state_(state), lowest_(lowest), highest_(highest) {}

  void move_values(int64_t from, int64_t to, float primal_rate, float theta) const {
    const Stencil local = *this;  // No store can alias a local copy.
    for (; from + kLanes <= to; from += kLanes) {
      local.move_value<Vector>(from, primal_rate, theta);
    }
    for (; from < to; from++) {
      local.move_value<float>(from, primal_rate, theta);
    }
  }

  // The capacities are read `back` nodes earlier.
  void move_flows(int64_t from, int64_t to, int64_t back, float sigma) const {
    const Stencil local = *this;
    for (; from + kLanes <= to; from += kLanes) {
      local.move_flow<Vector>(from, back, sigma);
    }
    for (; from < to; from++) {
      local.move_flow<float>(from, back, sigma);
    }
  }

 private:
  static constexpr int kRoom = Directions == 0 ? TERRACE_MAX_DIRECTIONS : Directions;

  struct Shape {
    explicit Shape(const terrace_network& network) : directions(network.directions) {
      for (int d = 0; d < kRoom; d++) {
        offsets[d] = network.offsets[d];
      }
    }
    int64_t count() const { return Directions == 0 ? directions : Directions; }
    int64_t directions;
    int64_t offsets[kRoom] = {};
  };

  template <typename T>
  void move_value(int64_t node, float primal_rate, float theta) const {
    T outflow = {};
    for (int64_t d = 0; d < network_.count(); d++) {
      const float* flow = state_.flows[d] + node;
      outflow += load<T>(flow) - load<T>(flow - network_.offsets[d]);
    }
    if constexpr (Weighted) {
      outflow *= load<T>(state_.mobilities + node);
    }
    const T before = load<T>(state_.values + node);
    const T target = load<T>(state_.data + node) - outflow;
    const T after =
        clamp<T>(before + primal_rate * (target - before), T{} + lowest_, T{} + highest_);
    store(state_.values + node, after);
    store(state_.leads + node, after + theta * (after - before));
  }

  template <typename T>
  void move_flow(int64_t node, int64_t back, float sigma) const {
    const T own = load<T>(state_.leads + node);
    for (int64_t d = 0; d < network_.count(); d++) {
      const int64_t next = node + network_.offsets[d];
      T change = sigma * (own - load<T>(state_.leads + next));
      if constexpr (Weighted) {
        change /= load<T>(state_.mobilities + node) + load<T>(state_.mobilities + next);
      }
      const T capacity = load<T>(state_.capacities[d] + node - back);
      const T flow = load<T>(state_.flows[d] + node) + change;
      store(state_.flows[d] + node, clamp<T>(flow, 0.0F - capacity, capacity));
    }
  }

  Shape network_;
  terrace_relaxation state_;
  float lowest_;
  float highest_;
};

int64_t lesser(int64_t a, int64_t b) {
  return a < b ? a : b;
}

int64_t greater(int64_t a, int64_t b) {
  return a > b ? a : b;
}

template <int Directions, bool Weighted>
void sweep(const terrace_network& network, const terrace_relaxation& state, const float* rates,
           int32_t steps, float lowest, float highest, const terrace_trapezoid& part) {
  const Stencil<Directions, Weighted> stencil(network, state, lowest, highest);
  const int64_t reach = part.reach;
  const int64_t last = part.to + (reach + greater(part.to_slope, 0)) * steps;
  for (int64_t front = part.from; front < last; front += kChunk) {
    for (int64_t step = 0; step < steps; step++) {
      const float* own_rates = rates + 3 * step;
      int64_t from = part.from + step * part.from_slope;
      int64_t to = part.to + step * part.to_slope;
      int64_t at = front - step * reach;
      stencil.move_values(greater(at, from), lesser(at + kChunk, to), own_rates[0], own_rates[1]);
      from += lesser(part.from_slope, 0);
      to += lesser(part.to_slope, 0);
      at -= reach;
      from = greater(at, from);
      to = lesser(at + kChunk, to);
      // Where the capacities repeat, the first period serves for all, and stays in the cache.
      const int64_t back = to <= state.periodic_end && from < to ? from - from % state.period : 0;
      stencil.move_flows(from, to, back, own_rates[2]);
    }
  }
}

}  // namespace

void relax_grid(const terrace_network& network, const terrace_relaxation& state, const float* rates,
                int32_t steps, float lowest, float highest, const terrace_trapezoid& part) {
  const auto run = state.mobilities != nullptr ? sweep<0, true>
                   : network.directions == 2   ? sweep<2, false>
                   : network.directions == 3   ? sweep<3, false>
                                               : sweep<0, false>;
  run(network, state, rates, steps, lowest, highest, part);
}

}  // namespace terrace::TERRACE_ISA
