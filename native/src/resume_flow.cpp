// Max-flow that keeps its search trees from call to call, written from the description in Kohli
// and Torr, "Dynamic graph cuts for efficient inference in Markov random fields" (2007).
//
// The search of max_flow.h rests on three facts: the roots are the nodes with excess, every arc to
// a parent has residual capacity, and a node that is not queued can grow only into its own forest.
// An edit breaks them only around the edited nodes, so that is where they are repaired.
#include "bounded_flow.h"

namespace terrace {

template <typename Network>
class ResumeFlow {
 public:
  ResumeFlow(Network& arcs, const terrace_nodes& nodes, int32_t from, int32_t to,
             double tie_tolerance)
      : arcs_(arcs),
        excess_(nodes.values),
        edited_(nodes.members),
        tie_tolerance_(tie_tolerance),
        flow_(arcs, nodes, nullptr, from, to, tie_tolerance),
        trees_(flow_.forests()) {}

  int32_t run(int32_t edits, int32_t turns, int32_t* search, FlowBudget& budget) {
    if (search[TERRACE_PLANTED] == 0 || search[TERRACE_TIME] >= kLastTime) {
      trees_.plant();
    } else {
      trees_.restore(search[TERRACE_TIME], search[TERRACE_FRONT], search[TERRACE_QUEUED]);
      repair(edits);
    }
    const int32_t status = flow_.search(false, turns, budget);
    search[TERRACE_PLANTED] = status == TERRACE_UNBOUNDED ? 0 : 1;
    search[TERRACE_TIME] = trees_.time();
    search[TERRACE_FRONT] = trees_.front();
    search[TERRACE_QUEUED] = trees_.queued();
    return status;
  }

  int64_t augmentations() const { return flow_.augmentations(); }

 private:
  int32_t side_of(int32_t node) const { return trees_.side_of(node); }

  int32_t side_by_excess(int32_t node) const {
    return (excess_[node] > tie_tolerance_ ? kSource : kFree) |
           (excess_[node] < -tie_tolerance_ ? kSink : kFree);
  }

  // All new roots come first: a node cannot be taken off the list of orphans again.
  void repair(int32_t edits) {
    if (edits == 0) {
      return;
    }
    trees_.tick();
    for (int32_t k = 0; k < edits; k++) {
      const int32_t node = edited_[k] < 0 ? ~edited_[k] : edited_[k];
      arcs_.prefetch_arcs(node);
      if (take_root(node)) {
        edited_[k] = ~node;
      }
    }
    for (int32_t k = 0; k < edits; k++) {
      const int32_t node = edited_[k] < 0 ? ~edited_[k] : edited_[k];
      if (side_of(node) == kFree) {
        continue;
      }
      if (is_orphaned(node, edited_[k] < 0)) {
        trees_.orphan_last(node);
      }
      if (edited_[k] < 0) {
        activate(node);
      }
    }
    trees_.adopt_orphans();
  }

  // Makes a node with excess a root, and returns whether it changed sides.
  bool take_root(int32_t node) {
    const int32_t side = side_by_excess(node);
    if (side == kFree) {
      return false;
    }
    const bool moved = side != side_of(node);
    trees_.attach(node, side, kRoot, trees_.time(), 0);
    return moved;
  }

  bool is_orphaned(int32_t node, bool arcs_changed) const {
    const int32_t arc = arcs_.parent(node);
    if (arc == kRoot) {
      return side_by_excess(node) == kFree;
    }
    if (arc < kRoot || !arcs_changed) {
      return false;
    }
    return (side_of(node) == kSource ? trees_.template residual_to_parent<kSource>(node, arc)
                                     : trees_.template residual_to_parent<kSink>(node, arc)) <= 0;
  }

  // Queues a node and its neighbours in the other forest, and disowns its children there.
  void activate(int32_t node) {
    const int32_t other_side = kSide - side_of(node);
    trees_.enqueue(node);
    for_each_link(arcs_, node, [&](int32_t arc) {
      const int32_t next = arcs_.head(node, arc);
      if (side_of(next) == other_side) {
        trees_.enqueue(next);
        if (arcs_.parent(next) == arcs_.sister(arc)) {
          trees_.orphan_last(next);
        }
      }
    });
  }

  Network& arcs_;
  const double* excess_;
  int32_t* edited_;
  double tie_tolerance_;
  BoundedFlow<Network> flow_;
  Forests<Network>& trees_;
};

}  // namespace terrace

int32_t terrace_resume_flow(const terrace_network* network, const terrace_nodes* nodes,
                            int32_t size, int32_t edits, double tie_tolerance, int32_t turns,
                            int32_t* search, int64_t* counts) {
  terrace::FlowBudget budget = terrace::kNoBudget;
  return terrace_bounded_resume_flow(network, nodes, 0, size, edits, tie_tolerance, turns, search,
                                     &budget, counts);
}

int32_t terrace_bounded_resume_flow(const terrace_network* network, const terrace_nodes* nodes,
                                    int32_t from, int32_t to, int32_t edits, double tie_tolerance,
                                    int32_t turns, int32_t* search, terrace::FlowBudget* budget,
                                    int64_t* counts) {
  return terrace::with_network(*network, [&](auto arcs) {
    terrace::ResumeFlow flow(arcs, *nodes, from, to, tie_tolerance);
    const int32_t status = flow.run(edits, turns, search, *budget);
    counts[TERRACE_AUGMENTATIONS] += flow.augmentations();
    return status;
  });
}
