// The loops of the passes around a cut that the compiler can vectorize. Those on a grid take one
// direction at a time, and at most kChunkNodes nodes.
#include "cut_passes.h"

#include <cstdint>

#include "terrace.h"
#include "vectors.h"

namespace terrace::TERRACE_ISA {
namespace {

int64_t within(int64_t number, int64_t lowest, int64_t highest) {
  return number < lowest ? lowest : number > highest ? highest : number;
}

template <bool Uniform>
void weigh_direction(const terrace_network& network, int64_t direction, int32_t from, int32_t count,
                     double* __restrict outflows, double* __restrict slack) {
  constexpr double kShare = 0x1p-40;
  const double* const out = network.flows[direction] + from;
  const double* const in = out - network.offsets[direction];
  const double* const capacities = network.capacities[2 * direction] + (Uniform ? 0 : from);
  for (int32_t k = 0; k < count; k++) {
    const double size = __builtin_fabs(out[k]);
    const double infeasible = size <= capacities[Uniform ? 0 : k] ? 0 : __builtin_inf();
    outflows[k] = (outflows[k] + out[k]) - in[k];
    slack[k] += kShare * (size + __builtin_fabs(in[k])) + infeasible;
  }
}

}  // namespace

// The bits of a magnitude order as it does, with NaN above infinity. Less 1, those of 0 come last.
bool survey(const double* numbers, int32_t count, double* range) {
  constexpr uint64_t kMagnitude = ~uint64_t{0} >> 1;
  constexpr double kWhole = 0x1p52;
  uint64_t least = load<uint64_t>(range) - 1;
  uint64_t greatest = 0;
  uint64_t fractions = 0;
  for (int32_t k = 0; k < count; k++) {
    const uint64_t bits = load<uint64_t>(numbers + k) & kMagnitude;
    const double size = __builtin_fabs(numbers[k]);
    least = bits - 1 < least ? bits - 1 : least;
    greatest = bits > greatest ? bits : greatest;
    fractions |= static_cast<uint64_t>(size < kWhole) & ((size + kWhole) - kWhole != size ? 1 : 0);
  }
  store(range, least + 1);
  store(range + 1, greatest);
  return fractions != 0;
}

void subtract_outflows(const terrace_network& network, int32_t from, int32_t count,
                       double* __restrict excess) {
  double outflows[kChunkNodes] = {};
  for (int64_t direction = 0; direction < network.directions; direction++) {
    const double* const out = network.flows[direction] + from;
    const double* const in = out - network.offsets[direction];
    for (int32_t k = 0; k < count; k++) {
      outflows[k] = (outflows[k] + out[k]) - in[k];
    }
  }
  for (int32_t k = 0; k < count; k++) {
    excess[from + k] -= outflows[k];
  }
}

void mark_roots(const double* __restrict excess, int32_t count, double tie_tolerance,
                int32_t* __restrict marks) {
  for (int32_t k = 0; k < count; k++) {
    marks[k] = (excess[k] > tie_tolerance ? TERRACE_SOURCE_SIDE : 0) |
               (excess[k] < -tie_tolerance ? TERRACE_SINK_SIDE : 0);
  }
}

// Sets the bits in which a node's mark differs from that of a linked neighbour. No link leaves the
// nodes `low` to `high`, and no mark beyond them is read.
void compare_marks(const terrace_network& network, const int32_t* marks, int32_t from,
                   int32_t count, int32_t low, int32_t high, int32_t* __restrict differences) {
  const int32_t* const own = marks + from;
  const int32_t* const states = network.states + from;
  for (int32_t k = 0; k < count; k++) {
    differences[k] = 0;
  }
  for (int32_t arc = 0; arc < 2 * network.directions; arc++) {
    const int64_t step = arc % 2 == 0 ? network.offsets[arc / 2] : -network.offsets[arc / 2];
    const int64_t end = within(high - from - step, 0, count);
    for (int64_t k = within(low - from - step, 0, count); k < end; k++) {
      differences[k] |= (own[k] ^ own[k + step]) & -(states[k] >> arc & 1);
    }
  }
}

void read_sides(const int32_t* __restrict marks, int32_t count, int8_t* __restrict sides) {
  for (int32_t k = 0; k < count; k++) {
    sides[k] = static_cast<int8_t>(1 + (marks[k] & 1) - (marks[k] >> 1 & 1));
  }
}

// Flags every node that may add to the gap or to the cut: one with an excess that is not clearly of
// the right sign, or with an edge forward that is overfull or leads to the other side.
void find_suspects(const terrace_network& network, const double* unary, const int8_t* sides,
                   int32_t size, int32_t from, int32_t count, int8_t* __restrict suspects) {
  double outflows[kChunkNodes] = {};
  double slack[kChunkNodes] = {};
  const int8_t* const own = sides + from;
  const auto weigh = network.uniform != 0 ? weigh_direction<true> : weigh_direction<false>;
  for (int64_t direction = 0; direction < network.directions; direction++) {
    weigh(network, direction, from, count, outflows, slack);
  }
  for (int32_t k = 0; k < count; k++) {
    const double sign = 1 - (own[k] & kInside);
    suspects[k] = sign * (unary[from + k] - outflows[k]) + slack[k] <= 0 ? 0 : 1;
  }
  for (int64_t direction = 0; direction < network.directions; direction++) {
    const int64_t step = network.offsets[direction];
    const int64_t end = within(size - from - step, 0, count);
    for (int64_t k = 0; k < end; k++) {
      suspects[k] = static_cast<int8_t>(suspects[k] | ((own[k] ^ own[k + step]) & kInside));
    }
  }
}

// Four running sums, so that no addition waits for the one before.
double sum_inside(const double* unary, const int8_t* sides, int32_t count) {
  double terms[kChunkNodes] = {};
  for (int32_t k = 0; k < count; k++) {
    terms[k] = (sides[k] >> 1) * unary[k];
  }
  double sums[4] = {};
  for (int32_t k = 0; k < count; k += 4) {
    for (int32_t lane = 0; lane < 4; lane++) {
      sums[lane] += terms[k + lane];
    }
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

}  // namespace terrace::TERRACE_ISA
