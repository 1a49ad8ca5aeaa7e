// Sums that know their rounding.
#ifndef TERRACE_SUMS_H
#define TERRACE_SUMS_H

#include <cmath>

namespace terrace {

// Exactly what rounding takes from a + b (Knuth's two-sum). NaN if the sum is infinite.
inline double sum_error(double a, double b) {
  const double sum = a + b;
  const double added = sum - a;
  return (a - (sum - added)) + (b - added);
}

// A running sum that carries its rounding error along. An infinite sum has none.
class CompensatedSum {
 public:
  void add(double term) {
    error_ += sum_error(sum_, term);
    sum_ += term;
  }
  double value() const { return std::isinf(sum_) ? sum_ : sum_ + error_; }

 private:
  double sum_ = 0;
  double error_ = 0;
};

}  // namespace terrace

#endif  // TERRACE_SUMS_H
