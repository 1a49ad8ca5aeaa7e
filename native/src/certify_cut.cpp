// The sums of measure_cut.cpp with the exact error of every step, and the nodes whose side hangs on
// little. All comes from capacities, flows and trees, never from the excess that the search kept.
#include "certify_cut.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "network.h"
#include "sides.h"
#include "sums.h"
#include "terrace.h"

namespace terrace {
namespace {

void add(TrackedSum& sum, double term) {
  const double error = sum_error(sum.value, term);
  sum.value += term;
  sum.error += error;
  sum.error_norm += std::fabs(error);
}

void add_unless_zero(TrackedSum& sum, double term) {
  if (term != 0) {
    add(sum, term);
  }
}

template <typename Network>
class CutMeasure {
 public:
  CutMeasure(const Network& arcs, const double* sources, const double* sinks,
             const uint64_t* smallest, const uint64_t* largest)
      : arcs_(arcs), sources_(sources), sinks_(sinks), smallest_(smallest), largest_(largest) {}

  const CutTotals& totals() const { return totals_; }

  // Adds a node to the totals, and returns whether it is weak, if the margin is positive.
  [[gnu::always_inline]] bool visit(int32_t node, double margin) {
    return contains(smallest_, node) ? visit_source_side(node, margin) : visit_other(node, margin);
  }

 private:
  // Most nodes have no flow, no arc in the cut and a large excess, and take none of the branches.
  [[gnu::always_inline]] bool visit_source_side(int32_t node, double margin) {
    double traffic = 0;
    bool enclosed = true;
    arcs_.for_each_arc(node, [&](int32_t arc, bool linked) {
      traffic += std::fabs(arcs_.outflow(node, arc));
      enclosed &= contains(smallest_, arcs_.readable_head(node, arc, linked));
    });
    const double excess = traffic == 0 ? add_idle_node(node) : add_flow(node, traffic);
    add_unless_zero(totals_.capacity, sinks_[node]);
    if (!enclosed) {
      add_cut_arcs(node);
    }
    if (excess > margin) {
      return false;
    }
    totals_.peak_imbalance = std::max(totals_.peak_imbalance, -excess);
    const int32_t arc = margin > 0 ? arcs_.parent(node) : kNone;
    return arc < 0 || arcs_.sister_capacity(node, arc) + arcs_.outflow(node, arc) <= margin;
  }

  [[gnu::always_inline]] bool visit_other(int32_t node, double margin) {
    double traffic = 0;
    arcs_.for_each_arc(node, [&](int32_t arc, bool /*linked*/) {
      traffic += std::fabs(arcs_.outflow(node, arc));
    });
    const double excess = traffic == 0 ? add_idle_node(node) : add_flow(node, traffic);
    add_unless_zero(totals_.capacity, sources_[node]);
    if (contains(largest_, node)) {
      add_free_node(node, excess);
      return false;
    }
    if (-excess > margin) {
      return false;
    }
    totals_.peak_imbalance = std::max(totals_.peak_imbalance, excess);
    const int32_t arc = margin > 0 ? arcs_.parent(node) : kNone;
    return arc < 0 || arcs_.capacity(node, arc) - arcs_.outflow(node, arc) <= margin;
  }

  // add_flow for a node without flow.
  double add_idle_node(int32_t node) {
    add_unless_zero(totals_.flow, std::min(sources_[node], sinks_[node]));
    return sources_[node] - sinks_[node];
  }

  // Adds min(source, sink + net outflow), and returns the excess. An infinite sink makes the errors
  // NaN, which every comparison here passes over.
  double add_flow(int32_t node, double traffic) {
    TrackedSum demand = {sinks_[node], 0, 0};
    arcs_.for_each_arc(
        node, [&](int32_t arc, bool /*linked*/) { add(demand, arcs_.outflow(node, arc)); });
    const double source = sources_[node];
    const double term = std::min(source, demand.value);
    add(totals_.flow, term);
    totals_.flow.error += std::min(source - term, (demand.value - term) + demand.error);
    // Where the source is clearly the smaller, the rounding of the demand does not matter.
    totals_.flow.error_norm +=
        demand.value - source <= 2 * demand.error_norm ? demand.error_norm : 0;
    totals_.traffic += traffic;
    totals_.peak_traffic = std::max(totals_.peak_traffic, traffic);

    return std::isinf(demand.value) ? -demand.value : (source - demand.value) - demand.error;
  }

  void add_cut_arcs(int32_t node) {
    arcs_.for_each_arc(node, [&](int32_t arc, bool linked) {
      if (linked && !contains(smallest_, arcs_.head(node, arc))) {
        add(totals_.capacity, arcs_.capacity(node, arc));
      }
    });
  }

  void add_free_node(int32_t node, double excess) {
    totals_.peak_free_imbalance = std::max(totals_.peak_free_imbalance, std::fabs(excess));
    add(totals_.widening, sinks_[node]);
    add(totals_.widening, -sources_[node]);
    for_each_link(arcs_, node, [&](int32_t arc) {
      const int32_t next = arcs_.head(node, arc);
      if (contains(smallest_, next)) {
        add(totals_.widening, -arcs_.sister_capacity(node, arc));
      } else if (!contains(largest_, next)) {
        add(totals_.widening, arcs_.capacity(node, arc));
      }
    });
  }

  const Network& arcs_;
  const double* sources_;
  const double* sinks_;
  const uint64_t* smallest_;
  const uint64_t* largest_;
  CutTotals totals_;
};

}  // namespace
}  // namespace terrace

int32_t terrace_certify_cut(const terrace_network* network, const int32_t* marks, int32_t size,
                            const double* sources, const double* sinks, double margin,
                            int32_t* weak, uint64_t* sides, terrace::CutTotals* totals) {
  const int32_t words = (size + terrace::kWord - 1) / terrace::kWord;
  return terrace::with_network(*network, [&](auto arcs) -> int32_t {
    terrace::pack_sides(marks, size, sides, sides + words);
    terrace::CutMeasure measure(arcs, sources, sinks, sides, sides + words);
    int32_t listed = 0;
    for (int32_t node = 0; node < size; node++) {
      constexpr int32_t kAhead = 24;
      if (margin > 0 && node + kAhead < size) {
        arcs.prefetch_capacity(node + kAhead, terrace::contains(sides, node + kAhead));
      }
      if (measure.visit(node, margin) && margin > 0) {
        weak[listed++] = node;
      }
    }
    *totals = measure.totals();
    return listed;
  });
}
