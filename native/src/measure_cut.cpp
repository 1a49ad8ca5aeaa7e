// The two halves of a max-flow certificate: the capacity of a cut and the value of a flow. They are
// computed from capacities, flows and sides alone, never from the excess that the search kept.
#include <algorithm>
#include <cmath>
#include <cstdint>

#include "network.h"
#include "sides.h"
#include "sums.h"
#include "terrace.h"

namespace terrace {
namespace {

template <typename Network>
void measure(const Network& arcs, int32_t size, const double* sources, const double* sinks,
             const uint64_t* inside, double* totals) {
  CompensatedSum capacity;
  CompensatedSum value;
  const double* const terminals[] = {sources, sinks};
  double all_traffic = 0;
  double peak_traffic = 0;
  for (int32_t first = 0; first < size; first += kWord) {
    double word_capacity = 0;
    double word_value = 0;
    for (int32_t node = first; node < std::min(size, first + kWord); node++) {
      double outflow = 0;
      double traffic = 0;
      // Most nodes have no arc in the cut. One loop and no branch on the side finds that out.
      const bool is_inside = contains(inside, node);
      bool enclosed = true;
      arcs.for_each_arc(node, [&](int32_t arc, bool linked) {
        outflow += arcs.outflow(node, arc);
        traffic += std::fabs(arcs.outflow(node, arc));
        enclosed &= contains(inside, arcs.readable_head(node, arc, linked));
      });
      word_value += std::min(sources[node], sinks[node] + outflow);
      all_traffic += traffic;
      peak_traffic = std::max(peak_traffic, traffic);
      word_capacity += terminals[is_inside ? 1 : 0][node];
      if (static_cast<int32_t>(is_inside) <= static_cast<int32_t>(enclosed)) {
        continue;
      }
      arcs.for_each_arc(node, [&](int32_t arc, bool linked) {
        if (linked && !contains(inside, arcs.head(node, arc))) {
          word_capacity += arcs.capacity(node, arc);
        }
      });
    }
    capacity.add(word_capacity);
    value.add(word_value);
  }
  totals[TERRACE_CAPACITY] = capacity.value();
  totals[TERRACE_FLOW] = value.value();
  totals[TERRACE_TRAFFIC] = all_traffic;
  totals[TERRACE_PEAK_TRAFFIC] = peak_traffic;
}

}  // namespace
}  // namespace terrace

int32_t terrace_measure_cut(const terrace_network* network, const int32_t* marks, int32_t size,
                            const double* sources, const double* sinks, uint64_t* sides,
                            double* totals) {
  const int32_t words = (size + terrace::kWord - 1) / terrace::kWord;
  return terrace::with_network(*network, [&](auto arcs) -> int32_t {
    terrace::pack_sides(marks, size, sides, sides + words);
    terrace::measure(arcs, size, sources, sinks, sides, totals);
    return TERRACE_OK;
  });
}
