// Maximum flow by highest-label push-relabel, written from Goldberg and Tarjan, "A new approach to
// the maximum-flow problem" (1988), and Cherkassky and Goldberg, "On implementing the push-relabel
// method for the maximum flow problem" (1997). PushRelabel.java is the twin.
//
// The excess of one sign moves, and that of the other sign waits for it at the targets. A node's
// label is a lower bound on its distance to a target along arcs with residual capacity. An active
// node, one with excess to move, pushes it to neighbours whose label is one less, and if some is
// left it raises its label. The highest label goes first, so excesses that share a path add up and
// travel it once. Excess that can reach no target stays where it is, which moves no minimum cut.
//
// A phase begins with exact labels, from a breadth-first search. It ends when no node is active, or
// after about one relabelling for each node. A node whose label rises again and again is probably
// cut off, and one whose label leaps would take a long way alone: both wait for the next phase.
// Labels never fall and every phase but the last raises one or ends the work, so the time is O(n^2
// m).
#ifndef TERRACE_PUSH_RELABEL_H
#define TERRACE_PUSH_RELABEL_H

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "forests.h"
#include "isa.h"
#include "network.h"
#include "terrace.h"

namespace terrace {

// Adds an amount, with this sign, to the flow of an arc that may carry `most`. A saturated arc
// holds that exactly, whatever the rounding.
template <typename Network>
void add_flow(Network& arcs, int32_t node, int32_t arc, double sign, double amount, double most,
              double tie_tolerance) {
  const double flow = sign * arcs.outflow(node, arc);
  const bool saturated = amount >= (most - flow) - tie_tolerance || flow + amount >= most;
  arcs.set_outflow(node, arc, sign * (saturated ? most : flow + amount));
}

// Moves all that fits of a node's excess, which has this sign, along such an arc.
template <typename Network>
void move_excess(Network& arcs, double* excess, int32_t node, int32_t arc, double sign, double most,
                 double tie_tolerance) {
  const double amount = std::min(sign * excess[node], most - sign * arcs.outflow(node, arc));
  add_flow(arcs, node, arc, sign, amount, most, tie_tolerance);
  excess[node] -= sign * amount;
  excess[arcs.head(node, arc)] += sign * amount;
}

// Side is kSource if positive excess moves, and kSink if negative excess does.
template <typename Network, int32_t Side>
class PushRelabel {
 public:
  // The arguments are those of Forests. No push takes the flow of an arc beyond `limit`.
  PushRelabel(Network& arcs, const terrace_nodes& nodes, const int32_t* members, int32_t from,
              int32_t to, double tie_tolerance, double limit)
      : arcs_(arcs),
        excess_(nodes.values),
        marks_(nodes.marks),
        next_active_(nodes.depths),
        queue_(nodes.queue + from),
        members_(members),
        stop_(nodes.stop),
        from_(from),
        size_(to - from),
        tie_tolerance_(tie_tolerance),
        limit_(limit) {}

  int64_t pushes() const { return pushes_; }

  // Returns false at the stop flag, or after the phase in which the steps exceed `most_steps`.
  bool run(int64_t most_steps) {
    do {
      label_exactly();

      if (stop_requested(stop_)) {
        return false;
      }
      if (top_ == 0) {
        return true;
      }
      discharge_all();
    } while (steps_ <= most_steps);
    return false;
  }

 private:
  // A mark holds a label, and below it the relabellings of the node in this phase.
  static constexpr int32_t kLabelShift = 4;
  static constexpr int32_t kRelabels = (1 << kLabelShift) - 1;
  static constexpr int32_t kCutOff = std::numeric_limits<int32_t>::max() >> kLabelShift;
  static constexpr int32_t kLeap = 64;
  static constexpr double kSign = Side == kSource ? 1 : -1;

  int32_t label_of(int32_t node) const { return marks_[node] >> kLabelShift; }
  double load_of(int32_t node) const { return kSign * excess_[node]; }

  // The most that an arc may carry of the moving excess, towards its head or back from it.
  template <bool Forward>
  double bound(int32_t node, int32_t arc) const {
    const double capacity =
        Forward == (Side == kSource) ? arcs_.capacity(node, arc) : arcs_.sister_capacity(node, arc);
    return capacity < limit_ ? capacity : limit_;
  }

  // The queue serves the search, and behind it becomes the first active node of each label.
  void label_exactly() {
    int32_t found = 0;
    for (int32_t k = from_; k < from_ + size_ && may_go_on(k, stop_); k++) {
      const int32_t node = members_ == nullptr ? k : members_[k];
      const bool target = load_of(node) < -tie_tolerance_;
      marks_[node] = target ? 0 : kCutOff << kLabelShift;
      queue_[found] = node;
      found += target ? 1 : 0;
    }
    top_ = 0;
    int32_t level = 0;
    for (int32_t k = 0; k < found && may_go_on(k, stop_); k++) {
      const int32_t node = queue_[k];
      const int32_t label = label_of(node);
      arcs_.prefetch_queue(queue_ + k, found - k, marks_);
      for_each_link(arcs_, node, [&](int32_t arc) {
        const int32_t next = arcs_.head(node, arc);
        if (label_of(next) == kCutOff &&
            bound<false>(node, arc) + kSign * arcs_.outflow(node, arc) > 0) {
          marks_[next] = (label + 1) << kLabelShift;
          queue_[found++] = next;
          __builtin_prefetch(excess_ + next);
        }
      });
      if (label > level) {
        level = label;
        queue_[level] = kNone;
      }
      arcs_.set_parent(node, kNone);  // The arc of its last push, from which a hub goes on.
      if (load_of(node) > tie_tolerance_) {
        top_ = label;
        activate(node, label);
      }
    }
    queue_[0] = kNone;
    steps_ += found;

    found_ = found;
  }

  void activate(int32_t node, int32_t label) {
    while (top_ < label) {
      queue_[++top_] = kNone;
    }
    next_active_[node] = queue_[label];
    queue_[label] = node;
  }

  void discharge_all() {
    relabels_ = 0;
    while (top_ >= 0 && relabels_ < int64_t{found_} + size_ / 8) {
      const int32_t node = queue_[top_];
      if (node == kNone) {
        top_--;
        continue;
      }
      queue_[top_] = next_active_[node];
      arcs_.prefetch_arcs(queue_[top_] == kNone ? node : queue_[top_]);
      discharge(node);
      if (++steps_ % 256 == 0 && stop_requested(stop_)) {
        return;
      }
    }
  }

  // Pushes and relabels until the node has no excess, is cut off, or has to wait. Of equally low
  // neighbours it prefers one that the excess did not come from.
  void discharge(int32_t node) {
    for (;;) {
      const int32_t label = label_of(node);
      int32_t lowest = kCutOff;
      int32_t best = kNone;
      const int32_t last = arcs_.find_link_around(node, arcs_.parent(node), [&](int32_t arc) {
        const int32_t other = label_of(arcs_.head(node, arc));
        const double flow = kSign * arcs_.outflow(node, arc);
        if (other > lowest || bound<true>(node, arc) <= flow) {
          return false;
        }
        if (other < label) {
          return push(node, arc, other);
        }
        best = other < lowest || flow >= 0 ? arc : best;
        lowest = other;
        return false;
      });
      if (last != kNone) {
        arcs_.set_parent(node, last);
        return;
      }
      relabels_++;

      if (lowest >= size_ - 1 || lowest >= kCutOff - 1) {
        marks_[node] = kCutOff << kLabelShift;
        return;
      }
      const int32_t relabels = std::min(kRelabels, (marks_[node] & kRelabels) + 1);
      marks_[node] = (lowest + 1) << kLabelShift | relabels;
      if (relabels == kRelabels || lowest - label > kLeap || push(node, best, lowest)) {
        return;
      }
    }
  }

  // Returns whether the node is rid of its excess.
  bool push(int32_t node, int32_t arc, int32_t next_label) {
    const int32_t next = arcs_.head(node, arc);
    arcs_.prefetch_arcs(next);
    const bool idle = load_of(next) <= tie_tolerance_;
    move_excess(arcs_, excess_, node, arc, kSign, bound<true>(node, arc), tie_tolerance_);
    if (idle && load_of(next) > tie_tolerance_) {
      activate(next, next_label);
    }
    pushes_++;
    return load_of(node) <= tie_tolerance_;
  }

  Network& arcs_;
  double* excess_;
  int32_t* marks_;
  int32_t* next_active_;
  int32_t* queue_;
  const int32_t* members_;
  const int32_t* stop_;
  int32_t from_;
  int32_t size_;
  double tie_tolerance_;
  double limit_;
  int32_t top_ = 0;
  int32_t found_ = 0;
  int64_t relabels_ = 0;
  int64_t steps_ = 0;
  int64_t pushes_ = 0;
};

}  // namespace terrace

#endif  // TERRACE_PUSH_RELABEL_H
