// Primal-dual steps on a grid. GridSteps.java is the twin. grid_steps.h gives the iteration; this
// file runs it as a wavefront.
//
// To visit a node is to move its value, and then the flows that enter it from lower nodes: both
// ends of those edges have just had their use of the old flow. A visit must follow those of the
// lower neighbours in the same step, and those of the higher ones in the step before. So each step
// can trail the last by one layer, and all the steps of a call share one pass over memory. Where
// layers are too large for the cache, the pass takes a band of each, which slides back by a row in
// each step.
#include "grid_steps.h"

#include <cstdint>
#include <utility>

#if defined(__AVX512DQ__)
#include <immintrin.h>
#endif

#include "terrace.h"
#include "vectors.h"

namespace terrace::TERRACE_ISA {
namespace {

constexpr int64_t kChunk = 1024;
constexpr int64_t kLine = 16;

using Vector = float __attribute__((vector_size(sizeof(float) * TERRACE_LANES)));
using Quad = float __attribute__((vector_size(sizeof(float) * 4)));

// Each formula below is written once, for T a Vector or, at the end of a range, something shorter.
template <typename T>
constexpr int64_t kLanes = sizeof(T) / sizeof(float);

template <typename T>
T clamp(T number, T lowest, T highest) {
  const T capped = number < highest ? number : highest;
  return capped > lowest ? capped : lowest;
}

template <typename T>
T within(T flow, T capacity) {
  return clamp<T>(flow, 0.0F - capacity, capacity);
}

#if defined(__AVX512DQ__)
Vector within(Vector flow, Vector capacity) {
  constexpr int kLesserMagnitudeWithFirstSign = 2;
  return _mm512_range_ps(flow, capacity, kLesserMagnitudeWithFirstSign);
}
#endif

template <typename T, int... Lane>
T shifted(T earlier, T later, std::integer_sequence<int, Lane...> /*lanes*/) {
  constexpr int kLast = sizeof...(Lane) - 1;
#if defined(__clang__)
  return __builtin_shufflevector(earlier, later, (kLast + Lane)...);
#else
  return __builtin_shuffle(earlier, later, decltype(earlier < later){(kLast + Lane)...});
#endif
}

// The last lane of one vector, followed by all but the last of the next.
template <typename T>
T shifted(T earlier, T later) {
  return shifted(earlier, later, std::make_integer_sequence<int, kLanes<T>>());
}

float shifted(float earlier, float /*later*/) {
  return earlier;
}

int64_t lesser(int64_t a, int64_t b) {
  return a < b ? a : b;
}

int64_t greater(int64_t a, int64_t b) {
  return a > b ? a : b;
}

struct Step {
  float primal_rate;
  float sigma;
  float lowest;
  float highest;
};

// Any grid, in one loop for the values and one for each direction.
class Stencil {
 public:
  Stencil(const terrace_network& network, const terrace_relaxation& state)
      : network_(network), state_(state) {}

  void move_values(int64_t from, int64_t to, Step step) const {
    if (network_.directions == 2) {
      move_values<float, 2>(move_values<Vector, 2>(from, to, step), to, step);
    } else if (network_.directions == 4) {
      move_values<float, 4>(move_values<Vector, 4>(from, to, step), to, step);
    } else {
      move_values<float, 0>(move_values<Vector, 0>(from, to, step), to, step);
    }
  }

  // Moves the flows that enter a range of nodes.
  void move_flows(int64_t from, int64_t to, float sigma) const {
    for (int64_t d = 0; d < network_.directions; d++) {
      const int64_t first = greater(0, from - network_.offsets[d]);
      const int64_t end = to - network_.offsets[d];
      // Where the capacities repeat, the first period serves for all, and stays in the cache.
      const bool repeats = first < end && end <= state_.periodic_end;
      const int64_t back = repeats ? first - first % state_.period : 0;
      move_flows<float>(d, move_flows<Vector>(d, first, end, back, sigma), end, back, sigma);
    }
  }

 private:
  // Returns where the whole vectors end. Directions is 0 where it is known only at run time.
  template <typename T, int Directions>
  int64_t move_values(int64_t node, int64_t to, Step step) const {
    constexpr int kRoom = Directions == 0 ? TERRACE_MAX_DIRECTIONS : Directions;
    const int64_t directions = Directions == 0 ? network_.directions : Directions;
    const float* out[kRoom] = {state_.flows[0]};
    const float* in[kRoom] = {out[0] - network_.offsets[0]};
    for (int64_t d = 1; d < directions; d++) {
      out[d] = state_.flows[d];
      in[d] = out[d] - network_.offsets[d];
    }
    const float* const mobilities = state_.mobilities;
    const float* const data = state_.data;
    float* const values = state_.values;
    for (; node + kLanes<T> <= to; node += kLanes<T>) {
      T outflow = load<T>(out[0] + node) - load<T>(in[0] + node);
      for (int64_t d = 1; d < directions; d++) {
        outflow += load<T>(out[d] + node) - load<T>(in[d] + node);
      }
      if (mobilities != nullptr) {
        outflow *= load<T>(mobilities + node);
      }
      const T before = load<T>(values + node);
      const T after = before + step.primal_rate * ((load<T>(data + node) - before) - outflow);
      store(values + node, clamp<T>(after, T{} + step.lowest, T{} + step.highest));
    }
    return node;
  }

  // The capacities are read `back` nodes earlier.
  template <typename T>
  int64_t move_flows(int64_t d, int64_t tail, int64_t end, int64_t back, float sigma) const {
    const int64_t offset = network_.offsets[d];
    const float* const mobilities = state_.mobilities;
    const float* const values = state_.values;
    const float* const capacities = state_.capacities[d];
    float* const flows = state_.flows[d];
    for (; tail + kLanes<T> <= end; tail += kLanes<T>) {
      T change = sigma * (load<T>(values + tail) - load<T>(values + tail + offset));
      if (mobilities != nullptr) {
        change /= load<T>(mobilities + tail) + load<T>(mobilities + tail + offset);
      }
      store(flows + tail,
            within(load<T>(flows + tail) + change, load<T>(capacities + (tail - back))));
    }
    return tail;
  }

  const terrace_network& network_;
  const terrace_relaxation& state_;
};

// Visits the same range of two successive layers in one loop, for a grid whose edges follow its
// axes. What passes between the layers, and from one node of a row to the next, stays in registers.
// Returns where the whole vectors end.
template <typename T, int Axes, bool Uniform, bool Bounded>
int64_t visit_vectors(const terrace_network& network, const terrace_relaxation& state, int64_t node,
                      int64_t to, int64_t back, Step step) {
  if (node + kLanes < T >> to) {
    return node;
  }
  const int64_t layer = network.offsets[0];
  const int64_t row = network.offsets[Axes - 2];
  const terrace_relaxation local = state;  // No store can alias a local copy.
  float* const across = local.flows[0];
  float* const down = local.flows[Axes - 2];
  float* const along = local.flows[Axes - 1];
  const T shared = T{} + local.capacities[0][0];
  T earlier[2] = {T{} + local.values[node - 1], T{} + local.values[node + layer - 1]};
  for (; node + kLanes<T> <= to; node += kLanes<T>) {
    T entering = load<T>(across + node - layer);
    T above = load<T>(local.values + node - layer);
    T along_capacity = {};
    T down_capacity = {};
#pragma GCC unroll 2
    for (int k = 0; k < 2; k++) {
      const int64_t at = node + k * layer;
      if (k == 0 || !Uniform) {
        along_capacity = load<T>(local.capacities[Axes - 1] + (at - back - 1));
        down_capacity = load<T>(local.capacities[Axes - 2] + (at - back - row));
      }
      const T leaving = load<T>(across + at);
      const T from_left = load<T>(along + at - 1);
      const T from_behind = load<T>(down + at - row);
      T outflow = leaving - entering;
      if constexpr (Axes == 3) {
        outflow += load<T>(down + at) - from_behind;
      }
      outflow += load<T>(along + at) - from_left;
      const T before = load<T>(local.values + at);
      T value = before + step.primal_rate * ((load<T>(local.data + at) - before) - outflow);
      if constexpr (Bounded) {
        value = clamp<T>(value, T{} + step.lowest, T{} + step.highest);
      }
      store(local.values + at, value);
      const T capacity = Uniform ? shared : load<T>(local.capacities[0] + at - layer);
      store(across + at - layer, within(entering + step.sigma * (above - value), capacity));
      if constexpr (Axes == 3) {
        const T fall = load<T>(local.values + at - row) - value;
        store(down + at - row, within(from_behind + step.sigma * fall, down_capacity));
      }
      const T fall = shifted(earlier[k], value) - value;
      store(along + at - 1, within(from_left + step.sigma * fall, along_capacity));
      entering = leaving;
      above = value;
      earlier[k] = value;
    }
  }
  return node;
}

template <int Axes, bool Uniform, bool Bounded>
void visit_pair(const terrace_network& network, const terrace_relaxation& state, int64_t start,
                int64_t from, int64_t to, Step step) {
  const int64_t back = Uniform ? start - network.offsets[0] : 0;
  from = visit_vectors<Vector, Axes, Uniform, Bounded>(network, state, from, to, back, step);
  from = visit_vectors<Quad, Axes, Uniform, Bounded>(network, state, from, to, back, step);
  visit_vectors<float, Axes, Uniform, Bounded>(network, state, from, to, back, step);
}

using PairVisitor = decltype(&visit_pair<2, true, true>);

template <int Axes>
PairVisitor pair_visitor(bool uniform, bool bounded) {
  if (uniform) {
    return bounded ? visit_pair<Axes, true, true> : visit_pair<Axes, true, false>;
  }
  return bounded ? visit_pair<Axes, false, true> : visit_pair<Axes, false, false>;
}

class Wavefront {
 public:
  Wavefront(const terrace_network& network, const terrace_relaxation& state, const GridPart& part,
            bool bounded)
      : network_(network), state_(state), part_(part), stencil_(network, state) {
    if (part.band > 0 && state.mobilities == nullptr) {
      const auto choose = network.directions == 2 ? pair_visitor<2> : pair_visitor<3>;
      visit_pair_ = choose(network.uniform != 0, bounded);
    }
  }

  void run(const float* rates, int64_t steps, float lowest, float highest) const {
    const bool banded = part_.band > 0 && part_.band < part_.layer;
    const int64_t band = banded ? part_.band : part_.layer;
    const int64_t slide = banded ? (network_.offsets[1] + kLine - 1) & -kLine : 0;
    const int64_t last = part_.to + (1 + greater(part_.to_slope, 0)) * steps;
    for (int64_t left = 0; left < part_.layer + (steps - 1) * slide; left += band) {
      for (int64_t front = part_.from; front < last; front += 2) {
        for (int64_t t = 0; t < steps; t++) {
          const int64_t from = greater(0, left - t * slide);
          const int64_t to = lesser(part_.layer, left + band - t * slide);
          if (from < to) {
            visit(t, front - t, from, to, {rates[2 * t], rates[2 * t + 1], lowest, highest});
          }
        }
      }
    }
  }

 private:
  // Takes step t on a range of two layers, as far as they belong to the part.
  void visit(int64_t t, int64_t first, int64_t from, int64_t to, Step step) const {
    const int64_t lowest = part_.from + t * part_.from_slope;
    const int64_t end = part_.to + t * part_.to_slope;
    const int64_t lowest_entered = lowest + greater(part_.from_slope, 0);
    if (visit_pair_ != nullptr && first >= greater(lowest_entered, 1) && first + 2 <= end) {
      const int64_t start = first * part_.layer;
      visit_pair_(network_, state_, start, start + from, start + to, step);
      return;
    }
    const int64_t end_entered = end + greater(part_.to_slope, 0);
    for (int64_t layer = greater(first, lowest); layer < lesser(first + 2, end_entered); layer++) {
      const int64_t last = lesser(layer * part_.layer + to, part_.size);
      for (int64_t node = layer * part_.layer + from; node < last; node += kChunk) {
        if (layer < end) {
          stencil_.move_values(node, lesser(node + kChunk, last), step);
        }
        if (layer >= lowest_entered) {
          stencil_.move_flows(node, lesser(node + kChunk, last), step.sigma);
        }
      }
    }
  }

  const terrace_network& network_;
  const terrace_relaxation& state_;
  GridPart part_;
  Stencil stencil_;
  PairVisitor visit_pair_ = nullptr;
};

}  // namespace

void step_grid(const terrace_network& network, const terrace_relaxation& state, const float* rates,
               int32_t steps, float lowest, float highest, const GridPart& part) {
  const bool bounded = lowest > -__builtin_inff() || highest < __builtin_inff();
  Wavefront(network, state, part, bounded).run(rates, steps, lowest, highest);
}

}  // namespace terrace::TERRACE_ISA
