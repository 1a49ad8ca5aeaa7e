/* Max-flow with a polynomial bound; bounded_flow.h has the method.
 *
 * This header is not installed: the functions serve Terrace's own jar, and may change with it.
 *
 * Each is the function of terrace.h that its comment names, with one difference: excess that
 * cannot be cancelled may end at another node on its side of the cuts.
 */
#ifndef TERRACE_FLOW_BUDGET_H
#define TERRACE_FLOW_BUDGET_H

#include <cstdint>

#include "terrace.h"

namespace terrace {

/* Every field is eight bytes wide, so that Java can pass an array. */
struct FlowBudget {
  int64_t steps;  /* Left to the search by paths. Negative once it is push-relabel's turn. */
  int64_t rounds; /* Of push-relabel, so far. */
  int64_t moving; /* The terrace_side whose excess may move, or both. Any other only shrinks. */
  double limit;   /* On the flows in the round under way; 0 between rounds. */
};

}  // namespace terrace

extern "C" {

/* terrace_max_flow. */
TERRACE_API int32_t terrace_bounded_max_flow(const terrace_network* network,
                                             const terrace_nodes* nodes, int32_t from, int32_t to,
                                             double tie_tolerance, int64_t* counts);

/* terrace_resume_flow, on a range of nodes that no link leaves. The budget is kept from call to
 * call. */
TERRACE_API int32_t terrace_bounded_resume_flow(const terrace_network* network,
                                                const terrace_nodes* nodes, int32_t from,
                                                int32_t to, int32_t edits, double tie_tolerance,
                                                int32_t turns, int32_t* search,
                                                terrace::FlowBudget* budget, int64_t* counts);
}

#endif /* TERRACE_FLOW_BUDGET_H */
