// The entry points of the primal-dual steps on a grid.
#include "grid_steps.h"

#include <cstdint>

#include "isa.h"
#include "terrace.h"

TERRACE_DECLARE_SIMD(void relax_grid(const terrace_network& network,
                                     const terrace_relaxation& state, const float* rates,
                                     int32_t steps, float lowest, float highest,
                                     const terrace_trapezoid& part))
TERRACE_DECLARE_SIMD(void step_grid(const terrace_network& network, const terrace_relaxation& state,
                                    const float* rates, int32_t steps, float lowest, float highest,
                                    const GridPart& part))

int32_t terrace_step_grid(const terrace_network* network, const terrace_relaxation* state,
                          const float* rates, int32_t steps, float lowest, float highest,
                          const terrace::GridPart* part) {
  if (network->directions < 1 || network->directions > TERRACE_MAX_DIRECTIONS || part->layer < 1) {
    return TERRACE_BAD_ARGUMENT;
  }
  TERRACE_DISPATCH(step_grid)(*network, *state, rates, steps, lowest, highest, *part);
  return TERRACE_OK;
}

int32_t terrace_relax_grid(const terrace_network* network, const terrace_relaxation* state,
                           const float* rates, int32_t steps, float lowest, float highest,
                           const terrace_trapezoid* part) {
  if (network->directions < 0 || network->directions > TERRACE_MAX_DIRECTIONS) {
    return TERRACE_BAD_ARGUMENT;
  }
  TERRACE_DISPATCH(relax_grid)(*network, *state, rates, steps, lowest, highest, *part);
  return TERRACE_OK;
}
