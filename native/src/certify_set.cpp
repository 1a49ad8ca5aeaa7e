// The objective of a set, and its gap: the residual capacity of the edges that leave it, plus all
// excess of the wrong sign. Both come from the unary terms, the flow and the set alone.
// CertifySet.java is the twin.
//
// Only a node's balance cancels, so only there are the rounding errors followed one by one. Most
// nodes of a grid add exactly nothing, and a vectorized pass rules them out first.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "cut_passes.h"
#include "isa.h"
#include "network.h"
#include "sums.h"
#include "terrace.h"

TERRACE_DECLARE_SIMD(int32_t find_suspects(const terrace_network& network, const double* unary,
                                           const int8_t* sides, int32_t size, int32_t from,
                                           int32_t count, int32_t* places))
TERRACE_DECLARE_SIMD(double sum_inside(const double* unary, const int8_t* sides, int32_t count))

namespace terrace {
namespace {

template <typename Network>
class SetMeasure {
 public:
  SetMeasure(const Network& arcs, const terrace_network& network, const GridBorder& border,
             const double* unary, const int8_t* sides, double capacity_error)
      : arcs_(arcs),
        network_(network),
        border_(border),
        unary_(unary),
        sides_(sides),
        capacity_error_(capacity_error) {}

  int32_t run(int32_t from, int32_t to, double* sums) {
    const auto size =
        static_cast<int32_t>(border_.extents[0] * border_.extents[1] * border_.extents[2]);
    int32_t places[kChunkNodes];
    for (int32_t first = from; first < to; first += kChunkNodes) {
      const int32_t count = std::min(kChunkNodes, to - first);
      const int32_t suspects = is_grid() ? TERRACE_DISPATCH(find_suspects)(
                                               network_, unary_, sides_, size, first, count, places)
                                         : count;
      objective_.add(-TERRACE_DISPATCH(sum_inside)(unary_ + first, sides_ + first, count));
      for (int32_t k = 0; k < suspects; k++) {
        visit(first + (is_grid() ? places[k] : k));
      }
    }
    sums[0] = objective_.value();
    sums[1] = gap_;
    return terms_;
  }

 private:
  bool is_grid() const { return network_.first_arcs == nullptr; }

  void visit(int32_t node) {
    const bool inside = sides_[node] == kInside;
    double outflow = 0;
    double error = 0;
    arcs_.for_each_arc(node, [&](int32_t arc, bool /*linked*/) {
      const double flow = arcs_.outflow(node, arc);
      error += std::fabs(sum_error(outflow, flow)) + capacity_error_ * std::fabs(flow);
      outflow += flow;
    });
    add_to_gap((inside ? outflow - unary_[node] : unary_[node] - outflow) + 2 * error);
    const int32_t leaving = is_grid() ? border_.leaving_node(node) : 0;
    arcs_.for_each_arc(node, [&](int32_t arc, bool /*linked*/) {
      if (arcs_.is_forward(node, arc) && (leaving == 0 || (leaving >> arc & 1) == 0)) {
        visit_edge(node, arc, inside);
      }
    });
  }

  // A flow beyond its capacity proves nothing.
  void visit_edge(int32_t node, int32_t arc, bool inside) {
    const double capacity = arcs_.capacity(node, arc);
    const double reverse = arcs_.sister_capacity(node, arc);
    const double flow = arcs_.outflow(node, arc);
    if (!(flow <= capacity && -flow <= reverse)) {
      add_to_gap(std::numeric_limits<double>::infinity());
    }
    if (inside != (sides_[arcs_.head(node, arc)] == kInside)) {
      objective_.add(inside ? capacity : reverse);
      add_to_gap(inside ? capacity - flow : reverse + flow);
    }
  }

  // Adds the positive part, or NaN.
  void add_to_gap(double term) {
    if (!(term <= 0)) {
      gap_ += term;
      terms_++;
    }
  }

  const Network& arcs_;
  const terrace_network& network_;
  const GridBorder& border_;
  const double* unary_;
  const int8_t* sides_;
  double capacity_error_;
  CompensatedSum objective_;
  double gap_ = 0;
  int32_t terms_ = 0;
};

}  // namespace
}  // namespace terrace

int32_t terrace_certify_set(const terrace_network* network, const terrace::GridBorder* border,
                            const double* unary, const int8_t* sides, int32_t from, int32_t to,
                            double capacity_error, double* sums) {
  return terrace::with_network(*network, [&](auto arcs) {
    return terrace::SetMeasure(arcs, *network, *border, unary, sides, capacity_error)
        .run(from, to, sums);
  });
}
