// The objective and the gap of denoised values on a grid. CertifyValues.java is the twin, and
// Certifier.java has the formulas. The compiler vectorizes these loops.
//
// Each position in a chunk has sums of its own, so the order of the additions does not depend on
// the length of a vector. The sums are kept doubled.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>

#include "cut_passes.h"
#include "sums.h"
#include "terrace.h"

namespace terrace::TERRACE_ISA {
namespace {

constexpr int32_t kChunk = 512;

// Two numbers other than 0, each magnified by this, have a product other than 0.
constexpr double kMagnifier = 0x1p540;

double upper_half(double number) {
  constexpr double kSplitter = 0x1p27 + 1;
  const double scaled = kSplitter * number;
  return scaled - (scaled - number);
}

double unit_in_last_place(double number) {
  constexpr uint64_t kExponent = 0x7FF0000000000000;
  uint64_t bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  bits &= kExponent;
  std::memcpy(&number, &bits, sizeof bits);
  return std::max(number * 0x1p-52, std::numeric_limits<double>::denorm_min());
}

// No less than the magnitude of the error of a * b: Dekker's product, where that is exact.
double product_error_bound(double a, double b) {
  constexpr double kTinyProduct = 0x1p-960;
  const double a_high = upper_half(a);
  const double b_high = upper_half(b);
  const double a_low = a - a_high;
  const double b_low = b - b_high;
  const double error =
      ((a_high * b_high - a * b) + a_high * b_low + a_low * b_high) + a_low * b_low;
  if (std::fabs(a * b) >= kTinyProduct && std::isfinite(error)) {
    return std::fabs(error);
  }
  return a == 0 || b == 0 ? 0 : unit_in_last_place(a * b);
}

class ValueMeasure {
 public:
  ValueMeasure(const terrace_network& network, const GridBorder& border, const terrace_nodes& nodes,
               double capacity_error)
      : network_(network), border_(border), nodes_(nodes), capacity_error_(capacity_error) {}

  void add_chunk(int64_t from, int32_t count) {
    std::fill_n(outflows_, count, 0.0);
    std::fill_n(errors_, count, 0.0);
    for (int64_t d = 0; d < network_.directions; d++) {
      const double* const flows = network_.flows[d] + from;
      const int64_t offset = network_.offsets[d];
      add_outflows(flows, flows - offset, count);
      load_capacities(d, from, count);
      const int64_t size = border_.extents[0] * border_.extents[1] * border_.extents[2];
      const int64_t heads = std::min(size, from + offset);
      add_edges(nodes_.values + from, nodes_.values + heads, flows,
                std::min<int64_t>(count, size - heads));
    }
    if (nodes_.masses == nullptr) {
      add_nodes<false>(nodes_.data + from, nodes_.values + from, nullptr, count);
    } else {
      add_nodes<true>(nodes_.data + from, nodes_.values + from, nodes_.masses + from, count);
    }
  }

  void write(double* sums) const {
    CompensatedSum objective;
    double gap = 0;
    double witness = 0;
    double beyond = 0;
    for (int32_t k = 0; k < kChunk; k++) {
      objective.add(objective_[k]);
      gap += gap_[k];
      witness += witness_[k];
      beyond += beyond_[k];
    }
    // A flow beyond its capacity proves nothing.
    sums[0] = objective.value() / 2;
    sums[1] = beyond == 0 ? gap / 2 : std::numeric_limits<double>::infinity();
    sums[2] = beyond == 0 ? witness : 1;
  }

 private:
  void add_outflows(const double* __restrict out, const double* __restrict in, int32_t count) {
    const double flow_error = capacity_error_;
    for (int32_t k = 0; k < count; k++) {
      const double sum = outflows_[k] + out[k];
      errors_[k] += std::fabs(sum_error(outflows_[k], out[k])) + std::fabs(sum_error(sum, -in[k])) +
                    flow_error * (std::fabs(out[k]) + std::fabs(in[k]));
      outflows_[k] = sum - in[k];
    }
  }

  // An edge that would leave the grid gets none.
  void load_capacities(int64_t d, int64_t from, int32_t count) {
    if (network_.uniform != 0) {
      std::fill_n(capacities_, count, network_.capacities[2 * d][0]);
    } else {
      std::copy_n(network_.capacities[2 * d] + from, count, capacities_);
    }
    const int32_t arc = 1 << (2 * d);
    const int64_t width = border_.extents[0];
    for (int64_t row = from / width; row * width < from + count; row++) {
      const int64_t first = row * width - from;
      if ((border_.leaving_row(row) & arc) != 0) {
        std::fill(capacities_ + std::max<int64_t>(0, first),
                  capacities_ + std::min<int64_t>(count, first + width), 0.0);
      }
      for (const int64_t x : {int64_t{0}, width - 1}) {
        if ((border_.leaving(0, x) & arc) != 0 && first + x >= 0 && first + x < count) {
          capacities_[first + x] = 0;
        }
      }
    }
  }

  void add_edges(const double* __restrict tails, const double* __restrict heads,
                 const double* __restrict flows, int64_t count) {
    for (int64_t k = 0; k < count; k++) {
      const double fall = tails[k] - heads[k];
      const double down = std::fabs(fall) + fall;
      const double up = std::fabs(fall) - fall;
      const double ahead = capacities_[k] - flows[k];
      const double back = capacities_[k] + flows[k];
      const double over = std::fabs(flows[k]) - capacities_[k];
      objective_[k] += capacities_[k] * (down + up);
      gap_[k] += ahead * down + back * up;
      witness_[k] +=
          (kMagnifier * ahead) * (kMagnifier * down) + (kMagnifier * back) * (kMagnifier * up);
      beyond_[k] += std::fabs(over) + over;
    }
  }

  template <bool Weighted>
  void add_nodes(const double* __restrict samples, const double* __restrict values,
                 const double* __restrict weights, int32_t count) {
    for (int32_t k = 0; k < count; k++) {
      const double weight = Weighted ? weights[k] : 1;
      const double change = samples[k] - values[k];
      double error = errors_[k] + weight * std::fabs(sum_error(samples[k], -values[k]));
      if constexpr (Weighted) {
        error += product_error_bound(weight, change);
      }
      const double imbalance = std::fabs(weight * change - outflows_[k]) + 2 * error;
      objective_[k] += weight * change * change;
      gap_[k] += imbalance * (imbalance / weight);
      witness_[k] += imbalance;
    }
  }

  const terrace_network& network_;
  const GridBorder& border_;
  const terrace_nodes& nodes_;
  double capacity_error_;
  alignas(64) double outflows_[kChunk] = {};
  double errors_[kChunk] = {};
  double capacities_[kChunk] = {};
  double objective_[kChunk] = {};
  double gap_[kChunk] = {};
  double witness_[kChunk] = {};
  double beyond_[kChunk] = {};
};

}  // namespace

void certify_values(const terrace_network& network, const GridBorder& border,
                    const terrace_nodes& nodes, int32_t from, int32_t to, double capacity_error,
                    double* sums) {
  ValueMeasure measure(network, border, nodes, capacity_error);
  for (int64_t start = from; start < to; start += kChunk) {
    measure.add_chunk(start, static_cast<int32_t>(std::min<int64_t>(kChunk, to - start)));
  }
  measure.write(sums);
}

}  // namespace terrace::TERRACE_ISA
