/* The passes over the nodes before and after the search of a minimum cut. CutKernels.java says what
 * each does.
 *
 * This header is not installed: the functions serve Terrace's own jar, and may change with it.
 */
#ifndef TERRACE_CUT_PASSES_H
#define TERRACE_CUT_PASSES_H

#include <cstdint>

#include "terrace.h"

namespace terrace {

/* The nodes that a vectorized pass takes at a time, so that its scratch fits on the stack. */
constexpr int32_t kChunkNodes = 1024;

/* The sides of a node in a minimization. Between them is 1, for a node that is tied. */
constexpr int8_t kOutside = 0;
constexpr int8_t kInside = 2;

/* Where a grid ends; a graph ignores it. Every field is eight bytes wide, so that Java can pass an
 * array. The axes go from the fastest to the slowest. */
struct GridBorder {
  int64_t extents[3];
  int64_t leaving_first[3]; /* A bit for each arc that leaves the grid where the axis begins. */
  int64_t leaving_last[3];  /* The same where it ends. */

  int32_t leaving(int axis, int64_t coordinate) const {
    return static_cast<int32_t>((coordinate == 0 ? leaving_first[axis] : 0) |
                                (coordinate == extents[axis] - 1 ? leaving_last[axis] : 0));
  }
  int32_t leaving_row(int64_t row) const {
    return leaving(1, row % extents[1]) | leaving(2, row / extents[1]);
  }
  int32_t leaving_node(int64_t node) const {
    return leaving(0, node % extents[0]) | leaving_row(node / extents[0]);
  }
};

}  // namespace terrace

extern "C" {

/* Writes the least magnitude but 0 and the greatest. Returns 1 if some number is not whole. */
TERRACE_API int32_t terrace_survey(const double* numbers, int32_t count, double* range);

/* Returns the number of nodes queued, or a negative status. So does the next. */
TERRACE_API int32_t terrace_plant_strip(const terrace_network* network,
                                        const terrace::GridBorder* border,
                                        const terrace_nodes* nodes, int32_t from, int32_t to,
                                        double small, double tie_tolerance);

TERRACE_API int32_t terrace_join_strips(const terrace_network* network,
                                        const terrace::GridBorder* border,
                                        const terrace_nodes* nodes, int32_t from, int32_t to,
                                        int32_t length, int32_t reach);

TERRACE_API int32_t terrace_read_sides(const int32_t* marks, int32_t count, int8_t* sides);

/* Writes the objective and the gap. Returns the terms in the gap, or a negative status. */
TERRACE_API int32_t terrace_certify_set(const terrace_network* network,
                                        const terrace::GridBorder* border, const double* unary,
                                        const int8_t* sides, int32_t from, int32_t to,
                                        double capacity_error, double* sums);
}

#endif /* TERRACE_CUT_PASSES_H */
