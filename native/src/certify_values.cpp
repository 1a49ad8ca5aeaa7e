// The entry point of the certificate of denoised values on a grid.
#include "certify_values.h"

#include <cstdint>

#include "cut_passes.h"
#include "isa.h"
#include "terrace.h"

TERRACE_DECLARE_SIMD(void certify_values(const terrace_network& network, const GridBorder& border,
                                         const terrace_nodes& nodes, int32_t from, int32_t to,
                                         double capacity_error, double* sums))

int32_t terrace_certify_values(const terrace_network* network, const terrace::GridBorder* border,
                               const terrace_nodes* nodes, int32_t from, int32_t to,
                               double capacity_error, double* sums) {
  if (network->first_arcs != nullptr || network->directions < 0 ||
      network->directions > TERRACE_MAX_DIRECTIONS) {
    return TERRACE_BAD_ARGUMENT;
  }
  TERRACE_DISPATCH(certify_values)(*network, *border, *nodes, from, to, capacity_error, sums);
  return TERRACE_OK;
}
