/* The objective and the gap of denoised values on a grid. Kernels.java says what it does.
 *
 * This header is not installed: the function serves Terrace's own jar, and may change with it.
 */
#ifndef TERRACE_CERTIFY_VALUES_H
#define TERRACE_CERTIFY_VALUES_H

#include <cstdint>

#include "cut_passes.h"
#include "terrace.h"

extern "C" {

/* Reads the values, data and masses of `nodes`. Writes the objective, the gap and its witness. */
TERRACE_API int32_t terrace_certify_values(const terrace_network* network,
                                           const terrace::GridBorder* border,
                                           const terrace_nodes* nodes, int32_t from, int32_t to,
                                           double capacity_error, double* sums);
}

#endif /* TERRACE_CERTIFY_VALUES_H */
