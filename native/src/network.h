// The kinds of network behind one set of operations, so that each kernel is written once.
// Network.java and its subclasses are the twins.
//
// An arc is named by its tail and a number. Its sister runs the other way, and the two share one
// flow: the outflow of one is minus that of the other. A kernel follows only linked arcs.
#ifndef TERRACE_NETWORK_H
#define TERRACE_NETWORK_H

#include <cmath>
#include <cstdint>

#include "terrace.h"

namespace terrace {

// Outside max-flow the depths hold other things. At a block's root, its size: negative while open.
inline int32_t* sizes(const terrace_nodes& nodes) {
  return nodes.depths;
}

// After routing along a spanning tree: the arc from each node to its parent there.
inline int32_t* tree_arcs(const terrace_nodes& nodes) {
  return nodes.depths;
}

constexpr int32_t kNone = -1;

// A node with more arcs than this is a hub. No node of a grid is one.
constexpr int32_t kHubArcs = 32;

// Arc 2d of a node steps forward in direction d, and arc 2d + 1 steps back. A state holds a bit for
// each linked arc, and above those the parent. Directions is 0 where it is known only at run time.
template <int Directions>
class GridNetwork {
 public:
  explicit GridNetwork(const terrace_network& network)
      : states_(network.states),
        arcs_(2 * static_cast<int32_t>(network.directions)),
        capacity_mask_(network.uniform != 0 ? 0 : -1) {
    int32_t longest = 0;
    int32_t row = 0;
    for (int32_t arc = 0; arc < arcs_; arc++) {
      const auto offset = static_cast<int32_t>(network.offsets[arc / 2]);
      const int32_t to_edge = arc % 2 == 0 ? 0 : -offset;
      steps_[arc] = arc % 2 == 0 ? offset : -offset;
      signs_[arc] = arc % 2 == 0 ? 1 : -1;
      flows_[arc] = network.flows[arc / 2] + to_edge;
      capacities_[arc] = network.capacities[arc] + (to_edge & capacity_mask_);
      sister_capacities_[arc] = network.capacities[arc ^ 1] + (to_edge & capacity_mask_);
      row_arc_ = steps_[arc] == 1 && row_arc_ == kNone ? arc : row_arc_;
      longest = offset > longest ? offset : longest;
      row = offset > 1 && (row == 0 || offset < row) ? offset : row;
    }
    lookahead_ = int64_t{longest} + row;
  }

  int32_t head(int32_t node, int32_t arc) const { return node + steps_[arc]; }
  // The head if the arc is linked, and else some node that exists.
  int32_t readable_head(int32_t node, int32_t arc, bool linked) const {
    return node + (steps_[arc] & -static_cast<int32_t>(linked));
  }
  int32_t sister(int32_t arc) const { return arc ^ 1; }
  bool is_forward(int32_t /*node*/, int32_t arc) const { return arc % 2 == 0; }
  double outflow(int32_t node, int32_t arc) const { return signs_[arc] * flows_[arc][node]; }
  void set_outflow(int32_t node, int32_t arc, double flow) {
    flows_[arc][node] = signs_[arc] * flow;
  }
  double capacity(int32_t node, int32_t arc) const {
    return capacities_[arc][node & capacity_mask_];
  }
  double sister_capacity(int32_t node, int32_t arc) const {
    return sister_capacities_[arc][node & capacity_mask_];
  }

  bool is_linked(int32_t node, int32_t arc) const { return (states_[node] >> arc & 1) != 0; }

  // The arc that leads to the next node in memory, or kNone.
  int32_t row_arc() const { return row_arc_; }

  int32_t parent(int32_t node) const { return states_[node] >> kLinkBits; }
  void set_parent(int32_t node, int32_t arc) {
    states_[node] = (states_[node] & kLinks) | (arc * (1 << kLinkBits));
  }

  // A search runs from low nodes to high ones, across the rows, which no CPU foresees. This asks
  // for the flows and the state of a node a little further on, and returns that node.
  [[gnu::always_inline]] int64_t prefetch_ahead(int32_t node) const {
    const int64_t later = int64_t{node} + lookahead_;
    __builtin_prefetch(states_ + later);
    for (int32_t arc = 0; arc < (Directions == 0 ? arcs_ : 2 * Directions); arc += 2) {
      __builtin_prefetch(flows_[arc] + later);
      __builtin_prefetch(capacities_[arc] + (later & capacity_mask_));
    }
    return later;
  }

  // A search in a volume leaves the cache between two planes, and must ask for all that it needs.
  static constexpr bool kIsVolume = Directions == 3;

  // Asks for the state and the flows of a node, and for its neighbours' entries in an array.
  [[gnu::always_inline]] void prefetch_around(int32_t node, const int32_t* array) const {
    __builtin_prefetch(states_ + node);
    for (int32_t arc = 0; arc + 1 < 2 * Directions; arc++) {
      __builtin_prefetch(flows_[arc] + node);
      __builtin_prefetch(array + node + steps_[arc]);
    }
  }

  // A grid's arcs need no looking up.
  void prefetch_arcs(int32_t /*node*/) const {}
  void prefetch_capacity(int32_t /*node*/, bool /*of_sister*/) const {}
  void prefetch_queue(const int32_t* /*queue*/, int32_t /*waiting*/,
                      const int32_t* /*marks*/) const {}

  // Calls visit(arc, linked) for every arc, even those that leave the grid: they carry no flow.
  template <typename Visit>
  void for_each_arc(int32_t node, Visit visit) const {
    const int32_t links = states_[node];
    const int32_t arcs = Directions == 0 ? arcs_ : 2 * Directions;
#pragma GCC unroll 6
    for (int32_t arc = 0; arc < arcs; arc++) {
      visit(arc, (links >> arc & 1) != 0);
    }
  }

  // Links exactly the arcs for which keep(arc, linked) holds.
  template <typename Keep>
  void relink(int32_t node, Keep keep) {
    int32_t links = 0;
    for_each_arc(node,
                 [&](int32_t arc, bool linked) { links |= (keep(arc, linked) ? 1 : 0) << arc; });
    states_[node] = (states_[node] & ~kLinks) | links;
  }

  // Returns the first linked arc for which found(arc) holds, or kNone.
  template <typename Found>
  int32_t find_link(int32_t node, Found found) const {
    return find_among(states_[node] & kLinks, found);
  }

  // The same. At a hub it goes round in a circle from `start`, unless that is negative.
  template <typename Found>
  int32_t find_link_around(int32_t node, int32_t /*start*/, Found found) const {
    return find_link(node, found);
  }

  // Whether the node may have an arc that is not linked; unless `both_ways`, to a higher node.
  bool has_border(int32_t node, bool both_ways) const {
    const int32_t arcs = (1 << arcs_) - 1;
    return (~states_[node] & (both_ways ? arcs : arcs & ~kLinksBack)) != 0;
  }

  // The first linked arc to a lower node for which found(arc) holds, or kNone.
  template <typename Found>
  int32_t find_link_back(int32_t node, Found found) const {
    return find_among(states_[node] & kLinksBack, found);
  }

 private:
  static constexpr int32_t kLinkBits = 2 * TERRACE_MAX_DIRECTIONS;
  static constexpr int32_t kLinks = (1 << kLinkBits) - 1;
  static constexpr int32_t kLinksBack = 0x2AAAAAA;

  template <typename Found>
  static int32_t find_among(int32_t links, Found found) {
    for (; links != 0; links &= links - 1) {
      const int32_t arc = __builtin_ctz(links);
      if (found(arc)) {
        return arc;
      }
    }
    return kNone;
  }

  int32_t* states_;
  int32_t arcs_;
  int32_t capacity_mask_;
  int64_t lookahead_ = 0;
  int32_t row_arc_ = kNone;
  int32_t steps_[kLinkBits] = {};
  double signs_[kLinkBits] = {};
  double* flows_[kLinkBits] = {};
  const double* capacities_[kLinkBits] = {};
  const double* sister_capacities_[kLinkBits] = {};
};

// Network are numbered across the whole graph, and each keeps its own copy of the shared flow.
class GraphNetwork {
 public:
  explicit GraphNetwork(const terrace_network& network)
      : first_arcs_(network.first_arcs),
        heads_(network.heads),
        sisters_(network.sisters),
        links_(network.links),
        states_(network.states),
        flows_(network.flows[0]),
        capacities_(network.capacities[0]),
        sister_capacities_(network.capacities[1]) {}

  int32_t head(int32_t /*node*/, int32_t arc) const { return heads_[arc]; }
  int32_t readable_head(int32_t /*node*/, int32_t arc, bool /*linked*/) const {
    return heads_[arc];
  }
  int32_t sister(int32_t arc) const { return sisters_[arc]; }
  bool is_forward(int32_t node, int32_t arc) const { return heads_[arc] > node; }
  double outflow(int32_t /*node*/, int32_t arc) const { return flows_[arc]; }
  void set_outflow(int32_t /*node*/, int32_t arc, double flow) {
    flows_[arc] = flow;
    flows_[sisters_[arc]] = -flow;
  }
  double capacity(int32_t /*node*/, int32_t arc) const { return capacities_[arc]; }
  double sister_capacity(int32_t /*node*/, int32_t arc) const { return sister_capacities_[arc]; }

  bool is_linked(int32_t /*node*/, int32_t arc) const { return links_[arc] != 0; }
  int32_t row_arc() const { return kNone; }

  int32_t parent(int32_t node) const { return states_[node]; }
  void set_parent(int32_t node, int32_t arc) { states_[node] = arc; }

  static constexpr bool kIsVolume = false;

  // In a graph, no number tells which node comes later.
  int64_t prefetch_ahead(int32_t node) const { return node; }

  // The arrays over the arcs would otherwise miss the cache one after the other.
  [[gnu::always_inline]] void prefetch_arcs(int32_t node) const {
    const int32_t first = first_arcs_[node];
    __builtin_prefetch(heads_ + first);
    __builtin_prefetch(links_ + first);
    __builtin_prefetch(sisters_ + first);
    __builtin_prefetch(flows_ + first);
    __builtin_prefetch(capacities_ + first);
  }

  // Asks for a capacity of the arc to the node's parent.
  [[gnu::always_inline]] void prefetch_capacity(int32_t node, bool of_sister) const {
    const int32_t arc = states_[node];
    __builtin_prefetch((of_sister ? sister_capacities_ : capacities_) + (arc < 0 ? 0 : arc));
  }

  // A breadth-first search knows its next nodes. For three of them this asks in turn for where the
  // arcs begin, for the arcs, and for the marks of their heads.
  [[gnu::always_inline]] void prefetch_queue(const int32_t* queue, int32_t waiting,
                                             const int32_t* marks) const {
    constexpr int32_t kStage = 6;
    if (waiting <= 3 * kStage) {
      return;
    }
    __builtin_prefetch(first_arcs_ + queue[3 * int64_t{kStage}]);
    const int32_t first = first_arcs_[queue[2 * int64_t{kStage}]];
    const int32_t end = first_arcs_[queue[2 * int64_t{kStage}] + 1];
    __builtin_prefetch(heads_ + first);
    __builtin_prefetch(links_ + first);
    __builtin_prefetch(flows_ + first);
    __builtin_prefetch(flows_ + end);
    __builtin_prefetch(sister_capacities_ + first);
    __builtin_prefetch(sister_capacities_ + end);
    for (int32_t arc = first_arcs_[queue[kStage]]; arc < first_arcs_[queue[kStage] + 1]; arc++) {
      __builtin_prefetch(marks + heads_[arc]);
    }
  }

  template <typename Visit>
  void for_each_arc(int32_t node, Visit visit) const {
    const int32_t end = first_arcs_[node + 1];
    for (int32_t arc = first_arcs_[node]; arc < end; arc++) {
      visit(arc, links_[arc] != 0);
    }
  }

  template <typename Keep>
  void relink(int32_t node, Keep keep) {
    for_each_arc(node, [&](int32_t arc, bool linked) { links_[arc] = keep(arc, linked) ? 1 : 0; });
  }

  template <typename Found>
  int32_t find_link(int32_t node, Found found) const {
    return find_among(first_arcs_[node], first_arcs_[node + 1], found);
  }

  template <typename Found>
  int32_t find_link_around(int32_t node, int32_t start, Found found) const {
    const int32_t first = first_arcs_[node];
    const int32_t end = first_arcs_[node + 1];
    start = start >= 0 && end - first > kHubArcs ? start : first;
    const int32_t arc = find_among(start, end, found);
    return arc != kNone ? arc : find_among(first, start, found);
  }

  template <typename Found>
  int32_t find_link_back(int32_t node, Found found) const {
    return find_link(node, [&](int32_t arc) { return heads_[arc] < node && found(arc); });
  }

  bool has_border(int32_t /*node*/, bool /*both_ways*/) const { return true; }

 private:
  template <typename Found>
  int32_t find_among(int32_t first, int32_t end, Found found) const {
    for (int32_t arc = first; arc < end; arc++) {
      if (links_[arc] != 0 && found(arc)) {
        return arc;
      }
    }
    return kNone;
  }

  const int32_t* first_arcs_;
  const int32_t* heads_;
  const int32_t* sisters_;
  int8_t* links_;
  int32_t* states_;
  double* flows_;
  const double* capacities_;
  const double* sister_capacities_;
};

// A graph on which denoising heeds both capacities of an edge. On the other networks it takes them
// to be equal, and reads one. The three functions below are all that differs.
class DirectedNetwork : public GraphNetwork {
 public:
  using GraphNetwork::GraphNetwork;
};

// The capacity that bounds an outflow of this sign.
template <typename Network>
double capacity_along(const Network& arcs, int32_t node, int32_t arc, double /*flow*/) {
  return arcs.capacity(node, arc);
}

inline double capacity_along(const DirectedNetwork& arcs, int32_t node, int32_t arc, double flow) {
  return flow < 0 ? arcs.sister_capacity(node, arc) : arcs.capacity(node, arc);
}

// Whether the flow of an edge can both rise and fall.
template <typename Network>
bool is_unsaturated(const Network& arcs, int32_t node, int32_t arc) {
  return std::fabs(arcs.outflow(node, arc)) < arcs.capacity(node, arc);
}

inline bool is_unsaturated(const DirectedNetwork& arcs, int32_t node, int32_t arc) {
  const double flow = arcs.outflow(node, arc);
  return flow < arcs.capacity(node, arc) && -flow < arcs.sister_capacity(node, arc);
}

// Of a saturated edge: positive if the arc is saturated, negative if its sister is, and 0 if both
// are, which means that the edge has no capacity.
template <typename Network>
double saturation(const Network& arcs, int32_t node, int32_t arc) {
  return arcs.outflow(node, arc);
}

inline double saturation(const DirectedNetwork& arcs, int32_t node, int32_t arc) {
  const double flow = arcs.outflow(node, arc);
  return static_cast<int32_t>(flow >= arcs.capacity(node, arc)) -
         static_cast<int32_t>(-flow >= arcs.sister_capacity(node, arc));
}

template <typename Network, typename Visit>
void for_each_link(const Network& arcs, int32_t node, Visit visit) {
  arcs.find_link(node, [&](int32_t arc) {
    visit(arc);
    return false;
  });
}

// The head of an arc if it is linked, and else the node itself, without a branch.
template <typename Network>
int32_t linked_head(const Network& arcs, int32_t node, int32_t arc, bool linked) {
  return node + ((arcs.head(node, arc) - node) & -static_cast<int32_t>(linked));
}

// Returns work(arcs), with the arcs of the kind that suits the network.
template <typename Work>
int32_t with_network(const terrace_network& network, Work work) {
  if (network.first_arcs != nullptr) {
    return work(GraphNetwork(network));
  }
  if (network.directions < 0 || network.directions > TERRACE_MAX_DIRECTIONS) {
    return TERRACE_BAD_ARGUMENT;
  }
  switch (network.directions) {
    case 2:
      return work(GridNetwork<2>(network));
    case 3:
      return work(GridNetwork<3>(network));
    default:
      return work(GridNetwork<0>(network));
  }
}

// Returns work(arcs), with the arcs of a directed graph.
template <typename Work>
int32_t with_directed_network(const terrace_network& network, Work work) {
  return network.first_arcs == nullptr ? int32_t{TERRACE_BAD_ARGUMENT}
                                       : work(DirectedNetwork(network));
}

}  // namespace terrace

#endif  // TERRACE_NETWORK_H
