// The entry points of the passes that need no network.
#include "cut_passes.h"

#include <cstdint>
#include <limits>

#include "isa.h"
#include "terrace.h"

TERRACE_DECLARE_SIMD(bool survey(const double* numbers, int32_t count, double* range))
TERRACE_DECLARE_SIMD(void read_sides(const int32_t* marks, int32_t count, int8_t* sides))

int32_t terrace_survey(const double* numbers, int32_t count, double* range) {
  range[0] = std::numeric_limits<double>::infinity();
  return TERRACE_DISPATCH(survey)(numbers, count, range) ? 1 : 0;
}

int32_t terrace_read_sides(const int32_t* marks, int32_t count, int8_t* sides) {
  TERRACE_DISPATCH(read_sides)(marks, count, sides);
  return TERRACE_OK;
}
