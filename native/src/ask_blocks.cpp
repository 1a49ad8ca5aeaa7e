// The oracle of denoising. Every edge that leaves a block is full, so the block's value is a mean.
// The question is whether what each node holds beyond that value can be routed inside the block.
//
// First the excess is poured along a spanning tree. What a tree arc cannot take goes to another
// neighbour, or failing that overfills the arc. Most blocks end with no arc overfull. Otherwise
// each such arc spills back onto its two ends, which leaves excess only where the tree was too
// narrow, and max-flow looks for detours. Excess that finds none marks the upper part.
#include <cmath>
#include <cstdint>

#include "arcs.h"
#include "isa.h"
#include "max_flow.h"
#include "split_block.h"
#include "terrace.h"

namespace terrace {
namespace {

// Two values this close, relative to their size or to the data behind them, differ by rounding.
// Both bounds are above those of uphill.cpp, so that what has merged as equal does not split again.
constexpr double kValueRounding = 0x1p-50;
constexpr double kSumRounding = 0x1p-47;

template <typename Arcs>
class BlockOracle {
 public:
  BlockOracle(Arcs& arcs, const terrace_nodes& nodes, double unit, double leniency, int64_t* counts)
      : arcs_(arcs), nodes_(nodes), unit_(unit), leniency_(leniency), counts_(counts) {}

  // Settles or splits the block at members[from]. Returns false if it was stopped: the labels then
  // still lead to a root that holds a value, but arcs may be overfull, and the rest is scratch.
  bool ask(int32_t from, int32_t size) {
    from_ = from;
    to_ = from + size;
    root_ = nodes_.members[from];
    counts_[TERRACE_BLOCKS]++;
    counts_[TERRACE_NODES] += size;
    value_ = nodes_.values[root_];
    if (pour_or_search()) {
      return true;
    }
    nodes_.values[root_] = value_;
    return false;
  }

 private:
  // A stop cuts any pass short, so none may follow another without a look at the flag.
  bool stopped() const { return stop_requested(nodes_.stop); }
  bool goes_on(int32_t position) const { return may_go_on(position, nodes_.stop); }

  bool pour_or_search() {
    if (!span()) {
      return false;
    }
    const bool fits = pour();
    if (stopped()) {
      return false;
    }
    if (fits) {
      settle();
      return true;
    }
    spill();
    return !stopped() && search();
  }

  bool search() {
    MaxFlow<Arcs> flow(arcs_, nodes_, nodes_.members, from_, to_, tolerance() * lightest_);
    flow.forests().plant(nodes_.stop);
    const bool solved = !stopped() && flow.search(true, kNoLimit) == TERRACE_OK;
    counts_[TERRACE_AUGMENTATIONS] += flow.augmentations();
    if (!solved) {
      return false;
    }
    if (!flow.forests().routed() && rise() > tolerance()) {
      counts_[TERRACE_SPLITS]++;
      split_block(arcs_, nodes_, from_, to_, value_);
    } else {
      level();
    }
    return !stopped();
  }

  double mass_of(int32_t node) const { return nodes_.masses == nullptr ? 1 : nodes_.masses[node]; }

  double tolerance() const {
    return leniency_ * (kValueRounding * std::fabs(value_) + kSumRounding * (spread_ + unit_));
  }

  [[gnu::always_inline]] void prefetch_ahead(int32_t node) const {
    const int64_t later = arcs_.prefetch_ahead(node);
    __builtin_prefetch(nodes_.data + later);
    __builtin_prefetch(nodes_.values + later);
    __builtin_prefetch(nodes_.marks + later);
    __builtin_prefetch(nodes_.labels + later);
    __builtin_prefetch(nodes_.depths + later);
  }

  // Lists the block breadth first, with each node's excess over the root's sample, and finds the
  // value. A node's mark becomes the arc to its parent, plus one. The loop has no branch that
  // depends on the data, and may write one entry past the nodes found: so the root stays out of the
  // queue. Returns false if it was stopped.
  bool span() {
    int32_t* const marks = nodes_.marks;
    int32_t* const queue = nodes_.queue + from_;
    const double reference = nodes_.data[root_];
    double sum = 0;
    double lost = 0;
    double mass = 0;
    double lightest = mass_of(root_);
    double spread = 0;
    int32_t found = 0;
    marks[root_] = -1;
    for (int32_t k = 0; k < to_ - from_ && goes_on(k); k++) {
      const int32_t node = k == 0 ? root_ : queue[k - 1];
      prefetch_ahead(node);
      const double offset = nodes_.data[node] - reference;
      double outflow = 0;
      arcs_.for_each_arc(node, [&](int32_t arc, bool linked) {
        outflow += arcs_.outflow(node, arc);
        const int32_t next = linked_head(arcs_, node, arc, linked);
        const int32_t mark = marks[next];
        const auto fresh = static_cast<int32_t>(mark == 0);
        marks[next] = mark | ((arcs_.sister(arc) + 1) & -fresh);
        queue[found] = next;
        found += fresh;
      });
      const double excess = mass_of(node) * offset - outflow;
      nodes_.members[from_ + k] = node;
      nodes_.values[node] = excess;
      __atomic_store_n(&nodes_.labels[node], root_, __ATOMIC_RELAXED);
      // Knuth's two-sum: the error of a plain sum would all end up on the root.
      const double total = sum + excess;
      const double added = total - sum;
      lost += (sum - (total - added)) + (excess - added);
      sum = total;
      mass += mass_of(node);
      lightest = mass_of(node) < lightest ? mass_of(node) : lightest;
      spread = std::fabs(offset) > spread ? std::fabs(offset) : spread;
    }
    if (stopped()) {
      return false;
    }
    mass_ = mass;
    lightest_ = lightest;
    spread_ = spread;
    shift_ = (sum + lost) / mass;
    value_ = reference + shift_;
    return true;
  }

  // Moves all excess to the root, leaves first. Returns whether every arc could carry it.
  bool pour() {
    double* const values = nodes_.values;
    const double shift = shift_;
    const double value = value_;
    bool fits = true;
    for (int32_t k = to_ - 1; k > from_ && goes_on(k); k--) {
      const int32_t node = nodes_.members[k];
      const int32_t arc = nodes_.marks[node] - 1;
      double excess = values[node] - mass_of(node) * shift;
      double flow = arcs_.outflow(node, arc) + excess;
      if (std::fabs(flow) > arcs_.capacity(node, arc)) {
        const double kept = std::copysign(arcs_.capacity(node, arc), flow);
        const double rest = divert(node, arc, flow - kept);
        excess -= (flow - kept) - rest;
        flow = kept + rest;
        fits &= rest == 0;
      }
      arcs_.set_outflow(node, arc, flow);
      values[arcs_.head(node, arc)] += excess;
      values[node] = value;
      nodes_.marks[node] = 0;
      nodes_.depths[node] = arc;
    }
    values[root_] = value;
    nodes_.marks[root_] = 0;
    return fits;
  }

  // Sends what the tree arc cannot take to other neighbours that are yet to pour. Returns the rest.
  double divert(int32_t node, int32_t tree_arc, double amount) {
    arcs_.find_link(node, [&](int32_t arc) {
      const int32_t next = arcs_.head(node, arc);
      if (arc == tree_arc || nodes_.marks[next] == 0) {
        return false;
      }
      const double wanted = arcs_.outflow(node, arc) + amount;
      const double capacity = arcs_.capacity(node, arc);
      const double flow = std::fabs(wanted) > capacity ? std::copysign(capacity, wanted) : wanted;
      arcs_.set_outflow(node, arc, flow);
      nodes_.values[next] += amount - (wanted - flow);
      amount = wanted - flow;
      return amount == 0;
    });
    return amount;
  }

  // Makes the flow feasible again, parents first, and links the full edges inside the block.
  void spill() {
    double* const excess = nodes_.values;
    for (int32_t k = from_; k < to_ && goes_on(k); k++) {
      const int32_t node = nodes_.members[k];
      excess[node] = 0;
      arcs_.relink(node, [&](int32_t arc, bool linked) {
        return linked || (arcs_.outflow(node, arc) != 0 && is_inside(arcs_.head(node, arc)));
      });
      if (k == from_) {
        continue;
      }
      const int32_t arc = nodes_.depths[node];
      const double flow = arcs_.outflow(node, arc);
      if (std::fabs(flow) > arcs_.capacity(node, arc)) {
        const double kept = std::copysign(arcs_.capacity(node, arc), flow);
        arcs_.set_outflow(node, arc, kept);
        excess[node] = flow - kept;
        excess[arcs_.head(node, arc)] -= flow - kept;
      }
    }
  }

  // Another thread may be relabelling the node, but never with this block's root.
  bool is_inside(int32_t node) const {
    return __atomic_load_n(&nodes_.labels[node], __ATOMIC_RELAXED) == root_;
  }

  // How far apart the values of the upper part and of the rest would be.
  double rise() const {
    double excess = 0;
    double upper_mass = 0;
    double lower_mass = 0;
    for (int32_t k = from_; k < to_ && goes_on(k); k++) {
      const int32_t node = nodes_.members[k];
      if (is_upper(nodes_, node)) {
        excess += nodes_.values[node];
        upper_mass += mass_of(node);
      } else {
        lower_mass += mass_of(node);
      }
    }
    return excess / upper_mass + excess / lower_mass;
  }

  void level() {
    for (int32_t k = from_; k < to_ && goes_on(k); k++) {
      nodes_.values[nodes_.members[k]] = value_;
      nodes_.marks[nodes_.members[k]] = 0;
    }
    settle();
  }

  void settle() {
    nodes_.depths[root_] = to_ - from_;
    if (nodes_.block_masses != nullptr) {
      nodes_.block_masses[root_] = mass_;
    }
  }

  Arcs& arcs_;
  const terrace_nodes nodes_;
  const double unit_;
  const double leniency_;
  int64_t* counts_;
  int32_t from_ = 0;
  int32_t to_ = 0;
  int32_t root_ = 0;
  double mass_ = 0;
  double lightest_ = 0;
  double spread_ = 0;
  double shift_ = 0;
  double value_ = 0;
};

}  // namespace
}  // namespace terrace

int32_t terrace_ask_blocks(const terrace_network* network, const terrace_nodes* nodes, int32_t from,
                           int32_t to, double unit, double leniency, int64_t* counts) {
  return terrace::with_arcs(*network, [&](auto arcs) -> int32_t {
    terrace::BlockOracle oracle(arcs, *nodes, unit, leniency, counts);
    while (from < to) {
      const int32_t size = nodes->depths[nodes->members[from]];
      if (size < 0 && (terrace::stop_requested(nodes->stop) || !oracle.ask(from, -size))) {
        return TERRACE_STOPPED;
      }
      from += size < 0 ? -size : size;
    }
    return TERRACE_OK;
  });
}
