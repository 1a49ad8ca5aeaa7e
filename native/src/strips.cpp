// Max-flow in strips that are then joined, after Liu and Sun, "Parallel graph-cuts by adaptive
// bottom-up merging" (2010). StripForests.java is the twin.
//
// A strip is a range of nodes with the arcs that leave it unlinked, so threads can search several
// at once. A join links the arcs between neighbouring strips and keeps their forests: only the
// nodes along the seams can grow any further.
#include <algorithm>
#include <cmath>
#include <cstdint>

#include "cut_passes.h"
#include "forests.h"
#include "isa.h"
#include "network.h"
#include "terrace.h"

TERRACE_DECLARE_SIMD(void subtract_outflows(const terrace_network& network, int32_t from,
                                            int32_t count, double* excess))
TERRACE_DECLARE_SIMD(void mark_roots(const double* excess, int32_t count, double tie_tolerance,
                                     int32_t* marks))
TERRACE_DECLARE_SIMD(int32_t find_border(const terrace_network& network, const int32_t* marks,
                                         int32_t from, int32_t count, int32_t low, int32_t high,
                                         int32_t* places))
TERRACE_DECLARE_SIMD(bool has_small_excess(const double* excess, int32_t count, double small))

namespace terrace {
namespace {

// A small excess takes no more than this share of what an edge has left either way.
constexpr double kResidualShare = 0.25;

// Most stretches of this many nodes have no small excess.
constexpr int32_t kStretch = 128;

template <typename Network>
class Strip {
 public:
  Strip(Network& arcs, const terrace_network& network, const GridBorder& border,
        const terrace_nodes& nodes, int32_t from, int32_t to)
      : arcs_(arcs), network_(network), border_(border), nodes_(nodes), from_(from), to_(to) {}

  int32_t plant(double small, double tie_tolerance) {
    std::fill(network_.states + from_, network_.states + to_, kRoot);
    link(from_, to_);
    subtract_outflows();
    for (int32_t first = from_; first < to_ && small > 0; first += kStretch) {
      const int32_t count = std::min(kStretch, to_ - first);
      if (TERRACE_DISPATCH(has_small_excess)(nodes_.values + first, count, small)) {
        merge_small_excesses(first, first + count, small);
      }
    }
    TERRACE_DISPATCH(mark_roots)
    (nodes_.values + from_, to_ - from_, tie_tolerance, nodes_.marks + from_);
    std::fill(nodes_.depths + from_, nodes_.depths + to_, 0);
    queue_the_border(from_, to_);
    return queued_;
  }

  int32_t join(int32_t length, int32_t reach) {
    for (int32_t seam = from_ + length; seam < to_; seam += length) {
      const int32_t end = std::min(to_, seam + reach);
      link(seam - reach, end);
      queue_the_border(seam - reach, end);
    }
    return queued_;
  }

 private:
  bool is_grid() const { return network_.first_arcs == nullptr; }

  // Links the arcs of some nodes that stay in the strip, but for loops, and unlinks the others.
  void link(int32_t first, int32_t end) {
    if (is_grid()) {
      link_grid(first, end);
      return;
    }
    for (int32_t node = first; node < end; node++) {
      arcs_.relink(node, [&](int32_t arc, bool /*linked*/) {
        const int32_t next = arcs_.head(node, arc);
        return next >= from_ && next < to_ && next != node;
      });
    }
  }

  void link_grid(int32_t first, int32_t end) {
    constexpr int32_t kLinks = (1 << 2 * TERRACE_MAX_DIRECTIONS) - 1;
    const auto arcs = static_cast<int32_t>(2 * network_.directions);
    const auto width = static_cast<int32_t>(border_.extents[0]);
    int32_t* const states = network_.states;
    for (int32_t row = first / width; row * width < end; row++) {
      const int32_t links = ((1 << arcs) - 1) & ~border_.leaving_row(row);
      const int32_t start = std::max(first, row * width);
      const int32_t last = std::min(end, (row + 1) * width) - 1;
      for (int32_t node = start; node <= last; node++) {
        states[node] = (states[node] & ~kLinks) | links;
      }
      states[start] &= ~border_.leaving(0, start - row * width);
      states[last] &= ~border_.leaving(0, last - row * width);
    }
    for (int32_t arc = 0; arc < arcs; arc++) {
      const int32_t step = arcs_.head(0, arc);
      const int32_t stop = step > 0 ? end : std::min(end, from_ - step);
      for (int32_t node = step > 0 ? std::max(first, to_ - step) : first; node < stop; node++) {
        states[node] &= ~(1 << arc);
      }
    }
  }

  void subtract_outflows() {
    for (int32_t first = from_; first < to_ && is_grid(); first += kChunkNodes) {
      TERRACE_DISPATCH(subtract_outflows)
      (network_, first, std::min(kChunkNodes, to_ - first), nodes_.values);
    }
    for (int32_t node = from_; node < to_ && !is_grid(); node++) {
      double outflow = 0;
      arcs_.for_each_arc(
          node, [&](int32_t arc, bool /*linked*/) { outflow += arcs_.outflow(node, arc); });
      nodes_.values[node] -= outflow;
    }
  }

  // Pushes small excesses on to a later neighbour, so that they add up at a few nodes. The search
  // drains one root with each path, which is slow where every node has a little.
  void merge_small_excesses(int32_t first, int32_t end, double small) {
    double* const excess = nodes_.values;
    for (int32_t node = first; node < end; node++) {
      const double amount = excess[node];
      if (std::fabs(amount) > small || amount == 0) {
        continue;
      }
      arcs_.find_link(node, [&](int32_t arc) {
        const int32_t next = arcs_.head(node, arc);
        const double flow = arcs_.outflow(node, arc);
        const double room =
            std::min(arcs_.capacity(node, arc) - flow, arcs_.sister_capacity(node, arc) + flow);
        if (next < node || std::fabs(amount) > kResidualShare * room) {
          return false;
        }
        arcs_.set_outflow(node, arc, flow + amount);
        excess[next] += amount;
        excess[node] = 0;
        return true;
      });
    }
  }

  // Queues the nodes in a forest that have a neighbour outside it.
  void queue_the_border(int32_t first, int32_t end) {
    int32_t* const marks = nodes_.marks;
    int32_t* const queue = nodes_.queue + from_;
    int32_t places[kChunkNodes];
    for (; first < end; first += kChunkNodes) {
      const int32_t found = find_border(first, std::min(kChunkNodes, end - first), places);
      for (int32_t k = 0; k < found; k++) {
        marks[first + places[k]] |= kQueued;
        queue[queued_ + k] = first + places[k];
      }
      queued_ += found;
    }
  }

  int32_t find_border(int32_t first, int32_t count, int32_t* places) const {
    const int32_t* const marks = nodes_.marks;
    if (is_grid()) {
      return TERRACE_DISPATCH(find_border)(network_, marks, first, count, from_, to_, places);
    }
    int32_t found = 0;
    for (int32_t node = first; node < first + count; node++) {
      int32_t bits = 0;
      arcs_.for_each_arc(node, [&](int32_t arc, bool linked) {
        bits |= marks[node] ^ marks[linked_head(arcs_, node, arc, linked)];
      });
      places[found] = node - first;
      found += (bits & kSide) != 0 && (marks[node] & kSide) != kFree ? 1 : 0;
    }
    return found;
  }

  Network& arcs_;
  const terrace_network& network_;
  const GridBorder& border_;
  const terrace_nodes& nodes_;
  int32_t from_;
  int32_t to_;
  int32_t queued_ = 0;
};

}  // namespace
}  // namespace terrace

int32_t terrace_plant_strip(const terrace_network* network, const terrace::GridBorder* border,
                            const terrace_nodes* nodes, int32_t from, int32_t to, double small,
                            double tie_tolerance) {
  return terrace::with_network(*network, [&](auto arcs) {
    return terrace::Strip(arcs, *network, *border, *nodes, from, to).plant(small, tie_tolerance);
  });
}

int32_t terrace_join_strips(const terrace_network* network, const terrace::GridBorder* border,
                            const terrace_nodes* nodes, int32_t from, int32_t to, int32_t length,
                            int32_t reach) {
  return terrace::with_network(*network, [&](auto arcs) {
    return terrace::Strip(arcs, *network, *border, *nodes, from, to).join(length, reach);
  });
}
