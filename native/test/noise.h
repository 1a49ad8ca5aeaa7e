// Random numbers for tests.
#ifndef TERRACE_TEST_NOISE_H
#define TERRACE_TEST_NOISE_H

#include <cstddef>
#include <cstdint>
#include <vector>

namespace terrace::test {

// Numbers in [low, high) that are the same on every platform.
inline std::vector<double> noise(uint64_t seed, size_t count, double low, double high) {
  std::vector<double> numbers(count);
  for (double& number : numbers) {
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    number = low + (high - low) * (static_cast<double>(seed >> 11) * 0x1p-53);
  }
  return numbers;
}

}  // namespace terrace::test

#endif  // TERRACE_TEST_NOISE_H
