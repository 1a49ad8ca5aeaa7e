// Maximum flow by two search trees, written from the description in Boykov and Kolmogorov, "An
// experimental comparison of min-cut/max-flow algorithms for energy minimization in vision" (2004).
//
// There are no terminal nodes: excess takes their place, and the search starts from whatever flow
// is there. The forests grow along arcs with residual capacity until they touch, flow is pushed
// along the path between the two roots, and the orphans that this leaves are adopted.
//
// When nothing can grow, the source forest is the smallest source side of a minimum cut, and all
// that lies outside the sink forest is the largest.
#ifndef TERRACE_MAX_FLOW_H
#define TERRACE_MAX_FLOW_H

#include <cstdint>
#include <limits>

#include "forests.h"
#include "isa.h"
#include "network.h"
#include "terrace.h"

namespace terrace {

constexpr int64_t kNoLimit = std::numeric_limits<int64_t>::max();

// Long paths are where this search loses, so past this length each arc counts as several steps.
constexpr int32_t kLongPath = 64;
constexpr int32_t kStepsOnLongPath = 8;

// A path that is also longer than a square of as many nodes is wide shows that the network is thin.
constexpr int32_t kLeastThinPath = 256;
constexpr int32_t kStepsOnThinPath = 128;

template <typename Network>
class MaxFlow {
 public:
  // The arguments are those of Forests. A residual capacity of no more than `tie_tolerance` counts
  // as none.
  MaxFlow(Network& arcs, const terrace_nodes& nodes, const int32_t* members, int32_t from,
          int32_t to, double tie_tolerance)
      : arcs_(arcs),
        forests_(arcs, nodes, members, from, to, tie_tolerance),
        excess_(nodes.values),
        stop_(nodes.stop),
        tie_tolerance_(tie_tolerance),
        size_(to - from) {}

  // Must be planted or restored before the search.
  Forests<Network>& forests() { return forests_; }

  int64_t augmentations() const { return augmentations_; }

  // Returns a status, which is TERRACE_STOPPED after about `turns` turns too. With `until_routed`
  // it ends as soon as one forest has no root left, and the sides then mean nothing. It takes its
  // steps along the trees off `steps`, and stops as well once that is negative.
  int32_t search(bool until_routed, int64_t turns, int64_t& steps) {
    status_ = TERRACE_OK;
    turn_ = 0;
    steps_left_ = steps;
    while (forests_.queued() > 0 && status_ == TERRACE_OK && !(until_routed && forests_.routed())) {
      const int32_t node = forests_.dequeue();
      if (forests_.side_of(node) == kSource) {
        grow<kSource>(node);
      } else if (forests_.side_of(node) == kSink) {
        grow<kSink>(node);
      }
      count_turn();
      status_ = status_ == TERRACE_OK && turn_ >= turns ? TERRACE_STOPPED : status_;
    }
    steps = steps_left_;
    return status_;
  }

 private:
  void count_turn() {
    if (++turn_ % 256 == 0 && status_ == TERRACE_OK && stop_requested(stop_)) {
      status_ = TERRACE_STOPPED;
    }
  }

  // After each augmentation a node goes on from the same arc: to start over would take quadratic
  // time at a hub. It is out of the queue meanwhile, so a neighbour that is set free queues it
  // again.
  template <int32_t Side>
  void grow(int32_t node) {
    arcs_.find_link(node, [&](int32_t arc) {
      while (extend<Side>(node, arc)) {
        if (!cross<Side>(node, arc)) {
          return true;
        }
      }
      return false;
    });
  }

  // Grows along one arc, and returns whether it is a bridge to the other forest.
  template <int32_t Side>
  bool extend(int32_t node, int32_t arc) {
    const int32_t next = arcs_.head(node, arc);
    const int32_t side = forests_.side_of(next);
    const int32_t time = forests_.time_of(node);
    const int32_t depth = forests_.depth_of(node) + 1;
    // A member of this forest is taken over only where that shortens its path.
    if (side == Side && (forests_.depth_of(next) <= depth || forests_.time_of(next) > time)) {
      return false;
    }
    if (forests_.template residual_to_child<Side>(node, arc) <= 0) {
      return false;
    }
    if (side == kSide - Side) {
      return true;
    }
    forests_.attach(next, Side, arcs_.sister(arc), time, depth);
    if (side == kFree) {
      forests_.enqueue(next);
    }
    return false;
  }

  // Augments over a bridge, adopts, and returns whether the node can go on growing.
  template <int32_t Side>
  bool cross(int32_t node, int32_t bridge) {
    const bool bounded = Side == kSource ? augment(node, bridge)
                                         : augment(arcs_.head(node, bridge), arcs_.sister(bridge));
    if (!bounded) {
      status_ = TERRACE_UNBOUNDED;
      return false;
    }
    steps_left_ -= forests_.adopt_orphans();
    status_ = steps_left_ < 0 ? TERRACE_STOPPED : status_;
    count_turn();
    if (status_ != TERRACE_OK) {
      forests_.enqueue(node);
      return false;
    }
    return forests_.side_of(node) == Side;
  }

  // Pushes all that fits from a source root over the bridge to a sink root. False if it is
  // infinite.
  bool augment(int32_t tail, int32_t bridge) {
    const int32_t head = arcs_.head(tail, bridge);
    double amount = forests_.template residual_to_child<kSource>(tail, bridge);
    amount = bottleneck<kSource>(tail, amount);
    amount = bottleneck<kSink>(head, amount);
    if (amount == std::numeric_limits<double>::infinity()) {
      return false;
    }
    push(tail, bridge, amount);
    push_along_tree<kSource>(tail, amount);
    push_along_tree<kSink>(head, amount);
    augmentations_++;
    return true;
  }

  template <int32_t Side>
  double bottleneck(int32_t node, double amount) const {
    for (int32_t arc = arcs_.parent(node); arc != kRoot; arc = arcs_.parent(node)) {
      const double residual = forests_.template residual_to_parent<Side>(node, arc);
      amount = residual < amount ? residual : amount;
      node = arcs_.head(node, arc);
    }
    const double supply = Side == kSource ? excess_[node] : -excess_[node];
    return supply < amount ? supply : amount;
  }

  template <int32_t Side>
  void push_along_tree(int32_t node, double amount) {
    int32_t length = 0;
    for (int32_t arc = arcs_.parent(node); arc != kRoot; arc = arcs_.parent(node)) {
      const int32_t parent = arcs_.head(node, arc);
      if (Side == kSource ? push(parent, arcs_.sister(arc), amount) : push(node, arc, amount)) {
        forests_.orphan_first(node);
      }
      node = parent;
      length++;
    }
    steps_left_ -= steps_of_path(length);
    excess_[node] += Side == kSource ? -amount : amount;
    if ((Side == kSource ? excess_[node] : -excess_[node]) <= tie_tolerance_) {
      forests_.uproot(node);
    }
  }

  int64_t steps_of_path(int64_t length) const {
    if (length > kLeastThinPath && length * length > size_) {
      return kStepsOnThinPath * length;
    }
    return length > kLongPath ? kLongPath + kStepsOnLongPath * (length - kLongPath) : length;
  }

  // Returns whether the arc is now saturated. A saturated arc holds its capacity exactly, whatever
  // the rounding, so every augmentation saturates an arc or drains a root.
  bool push(int32_t node, int32_t arc, double amount) {
    const double capacity = arcs_.capacity(node, arc);
    const double flow = arcs_.outflow(node, arc);
    const bool saturated =
        amount >= (capacity - flow) - tie_tolerance_ || flow + amount >= capacity;
    arcs_.set_outflow(node, arc, saturated ? capacity : flow + amount);
    return saturated;
  }

  Network& arcs_;
  Forests<Network> forests_;
  double* excess_;
  const int32_t* stop_;
  double tie_tolerance_;
  int32_t size_;
  int64_t turn_ = 0;
  int64_t steps_left_ = 0;
  int64_t augmentations_ = 0;
  int32_t status_ = TERRACE_OK;
};

}  // namespace terrace

#endif  // TERRACE_MAX_FLOW_H
