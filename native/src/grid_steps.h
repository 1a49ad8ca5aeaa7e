/* Primal-dual steps on a grid, without extrapolation: the method of Arrow and Hurwicz.
 *
 * This header is not installed: the function serves Terrace's own jar, and may change with it.
 */
#ifndef TERRACE_GRID_STEPS_H
#define TERRACE_GRID_STEPS_H

#include <cstdint>

#include "terrace.h"

namespace terrace {

/* Part of a grid, counted in layers. Every field is eight bytes wide.
 *
 * Step t moves the values of layers from + t * from_slope up to to + t * to_slope, and then the
 * flows into the same layers, with each end whose slope is positive moved once more. A slope is -1,
 * 0 or 1. Shrinking parts side by side can run at once; growing parts then fill the gaps, and the
 * result is that of whole steps. */
struct GridPart {
  int64_t size;  /* The nodes of the whole grid. */
  int64_t layer; /* The nodes of a layer: no fewer than any offset. */
  /* A hint for speed: how many nodes of each layer to take at a time. Positive only if there are
   * two or three directions, along the axes from the slowest to the fastest, `layer` is the first
   * offset, a row has at least 16 nodes, and no edge that would leave the grid has a capacity. */
  int64_t band;
  int64_t from;
  int64_t from_slope;
  int64_t to;
  int64_t to_slope;
};

}  // namespace terrace

extern "C" {

/* Takes the steps of terrace_relaxation with theta = 0, so that the values are their own leads. A
 * step has two rates: the primal rate and sigma. A flow of 0 may get either sign. */
TERRACE_API int32_t terrace_step_grid(const terrace_network* network,
                                      const terrace_relaxation* state, const float* rates,
                                      int32_t steps, float lowest, float highest,
                                      const terrace::GridPart* part);
}

#endif /* TERRACE_GRID_STEPS_H */
