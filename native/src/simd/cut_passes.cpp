// The loops of the passes around a cut that the compiler can vectorize. Those on a grid take at
// most kChunkNodes nodes.
#include "cut_passes.h"

#include <cstdint>

#include "terrace.h"
#include "vectors.h"

namespace terrace::TERRACE_ISA {
namespace {

int64_t within(int64_t number, int64_t lowest, int64_t highest) {
  return number < lowest ? lowest : number > highest ? highest : number;
}

// Adds the flows of some directions to the outflows. Several streams at once keep the memory busier
// than one after the other.
template <int Directions>
void add_outflows(const terrace_network& network, int64_t first, int32_t from, int32_t count,
                  double* __restrict outflows) {
  for (int32_t k = 0; k < count; k++) {
    double sum = outflows[k];
    for (int64_t direction = first; direction < first + Directions; direction++) {
      const double* const out = network.flows[direction] + from;
      sum = (sum + out[k]) - out[k - network.offsets[direction]];
    }
    outflows[k] = sum;
  }
}

void sum_outflows(const terrace_network& network, int32_t from, int32_t count, double* outflows) {
  for (int64_t first = 0; first < network.directions; first += 3) {
    const int64_t left = network.directions - first;
    const auto add = left == 1 ? add_outflows<1> : left == 2 ? add_outflows<2> : add_outflows<3>;
    add(network, first, from, count, outflows);
  }
}

// Adds far more than the rounding of a direction's flows, or infinity for an edge that is overfull.
template <bool Uniform>
void add_slack(const terrace_network& network, int64_t direction, int32_t from, int32_t count,
               double* __restrict slack) {
  constexpr double kShare = 0x1p-40;
  const double* const out = network.flows[direction] + from;
  const double* const in = out - network.offsets[direction];
  const double* const capacities = network.capacities[2 * direction] + (Uniform ? 0 : from);
  for (int32_t k = 0; k < count; k++) {
    const double size = __builtin_fabs(out[k]);
    const double infeasible = size <= capacities[Uniform ? 0 : k] ? 0 : __builtin_inf();
    slack[k] += kShare * (size + __builtin_fabs(in[k])) + infeasible;
  }
}

// Lists the places of the flags that are not 0. Most are, and are passed over many at a time.
int32_t list_flags(const int8_t* flags, int32_t count, int32_t* places) {
  constexpr int32_t kAtOnce = sizeof(uint64_t);
  int32_t found = 0;
  for (int32_t first = 0; first < count; first += kAtOnce) {
    if (first + kAtOnce <= count && load<uint64_t>(flags + first) == 0) {
      continue;
    }
    for (int32_t k = first; k < first + kAtOnce && k < count; k++) {
      places[found] = k;
      found += flags[k] != 0 ? 1 : 0;
    }
  }
  return found;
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
  sum_outflows(network, from, count, outflows);
  for (int32_t k = 0; k < count; k++) {
    excess[from + k] -= outflows[k];
  }
}

bool has_small_excess(const double* excess, int32_t count, double small) {
  int64_t found = 0;
  for (int32_t k = 0; k < count; k++) {
    found |= __builtin_fabs(excess[k]) <= small ? 1 : 0;
  }
  return found != 0;
}

void mark_roots(const double* __restrict excess, int32_t count, double tie_tolerance,
                int32_t* __restrict marks) {
  for (int32_t k = 0; k < count; k++) {
    marks[k] = (excess[k] > tie_tolerance ? TERRACE_SOURCE_SIDE : 0) |
               (excess[k] < -tie_tolerance ? TERRACE_SINK_SIDE : 0);
  }
}

// Lists the places of the nodes in a forest with a linked neighbour outside it. No link leaves the
// nodes `low` to `high`, and no mark beyond them is read.
int32_t find_border(const terrace_network& network, const int32_t* marks, int32_t from,
                    int32_t count, int32_t low, int32_t high, int32_t* places) {
  constexpr int32_t kSide = TERRACE_SOURCE_SIDE | TERRACE_SINK_SIDE;
  int32_t differences[kChunkNodes] = {};
  const int32_t* const own = marks + from;
  const int32_t* const states = network.states + from;
  for (int32_t arc = 0; arc < 2 * network.directions; arc++) {
    const int64_t step = arc % 2 == 0 ? network.offsets[arc / 2] : -network.offsets[arc / 2];
    const int64_t end = within(high - from - step, 0, count);
    for (int64_t k = within(low - from - step, 0, count); k < end; k++) {
      differences[k] |= (own[k] ^ own[k + step]) & -(states[k] >> arc & 1);
    }
  }
  int8_t flags[kChunkNodes];
  for (int32_t k = 0; k < count; k++) {
    flags[k] = static_cast<int8_t>((own[k] & kSide) == 0 ? 0 : differences[k] & kSide);
  }
  return list_flags(flags, count, places);
}

void pack_sides(const int32_t* marks, int32_t size, uint64_t* smallest, uint64_t* largest) {
  constexpr int32_t kWord = 64;
  for (int32_t first = 0; first < size; first += kWord) {
    const int64_t count = within(size - first, 0, kWord);
    uint64_t sources = 0;
    uint64_t not_sinks = 0;
    for (int64_t k = 0; k < count; k++) {
      const auto mark = static_cast<uint64_t>(marks[first + k]);
      sources |= (mark & 1) << k;
      not_sinks |= (~mark >> 1 & 1) << k;
    }
    smallest[first / kWord] = sources;
    largest[first / kWord] = not_sinks;
  }
}

void read_sides(const int32_t* __restrict marks, int32_t count, int8_t* __restrict sides) {
  for (int32_t k = 0; k < count; k++) {
    sides[k] = static_cast<int8_t>(1 + (marks[k] & 1) - (marks[k] >> 1 & 1));
  }
}

// Lists the place of every node that may add to the gap or to the cut: one with an excess that is
// not clearly of the right sign, or with an edge forward that is overfull or leads to the other
// side.
int32_t find_suspects(const terrace_network& network, const double* unary, const int8_t* sides,
                      int32_t size, int32_t from, int32_t count, int32_t* places) {
  int8_t suspects[kChunkNodes] = {};
  double outflows[kChunkNodes] = {};
  double slack[kChunkNodes] = {};
  const int8_t* const own = sides + from;
  const auto add = network.uniform != 0 ? add_slack<true> : add_slack<false>;
  sum_outflows(network, from, count, outflows);
  for (int64_t direction = 0; direction < network.directions; direction++) {
    add(network, direction, from, count, slack);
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
  return list_flags(suspects, count, places);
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
