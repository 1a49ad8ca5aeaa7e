// The block kernels, driven as divide and conquer from a flow of 0.
#include <cmath>
#include <cstdint>
#include <vector>

#include "check.h"
#include "networks.h"
#include "terrace.h"

namespace terrace::test {
namespace {

constexpr double kUnit = 5;

void denoise(TestNetwork& test) {
  CHECK(terrace_find_blocks(&test.network, &test.nodes, 0, test.size) == 1);
  CHECK(test.depths[test.queue[0]] == -test.size);
  test.members[0] = test.queue[0];
  int64_t counts[4] = {};
  int64_t splits = -1;
  while (counts[TERRACE_SPLITS] > splits) {
    splits = counts[TERRACE_SPLITS];
    CHECK(terrace_ask_blocks(&test.network, &test.nodes, 0, test.size, kUnit, 1, counts) ==
          TERRACE_OK);
  }
}

// The values are what the flow leaves, and every edge is level, or saturated from high to low.
void check_optimal(const TestNetwork& test) {
  const std::vector<double> excess = test.excess();
  for (int32_t node = 0; node < test.size; node++) {
    const double weight = test.nodes.masses == nullptr ? 1 : test.nodes.masses[node];
    const double outflow = test.data[node] - excess[node];
    CHECK_NEAR(weight * (test.data[node] - test.values[node]), outflow, 1e-10);
    CHECK(test.marks[node] == 0);
  }
  for (size_t k = 0; k < test.edges.size(); k++) {
    const Edge& edge = test.edges[k];
    const double fall = test.values[edge.tail] - test.values[edge.head];
    CHECK(std::fabs(test.flow(k)) <= edge.capacity);
    CHECK(std::fabs(fall) < 1e-12 || test.flow(k) == std::copysign(edge.capacity, fall));
  }
}

void reaches_the_optimum() {
  Dice dice(1);
  for (int trial = 0; trial < 200; trial++) {
    const int32_t height = 1 + dice.below(12);
    const int32_t width = 2 + dice.below(12);
    TestNetwork test(height, width, trial % 2 == 0, dice);
    std::vector<double> node_weights(test.size);
    std::vector<double> block_weights(test.size);
    if (trial % 3 == 0) {
      for (double& weight : node_weights) {
        weight = (1 + dice.below(20)) / 7.0;
      }
      test.nodes.masses = node_weights.data();
      test.nodes.block_masses = block_weights.data();
    }
    denoise(test);
    check_optimal(test);
  }
}

void gives_fixed_bits() {
  for (const bool as_graph : {false, true}) {
    Dice dice(2);
    TestNetwork test(50, 60, as_graph, dice);
    for (double& sample : test.data) {
      sample *= 1.1;
    }
    denoise(test);
    check_optimal(test);
    CHECK_BITS(test.values.data(), test.values.size(),
               as_graph ? 0x286c49e71ebcce08 : 0x3a3478e778782011);
  }
}

void finds_an_order_violation() {
  for (const bool as_graph : {false, true}) {
    Dice dice(3);
    TestNetwork test(1, 4, as_graph, dice);
    for (int32_t node = 0; node < test.size; node++) {
      test.data[node] = 100 * node;
    }
    denoise(test);
    CHECK(terrace_find_uphill(&test.network, &test.nodes, 0, test.size, 0, kUnit) == 0);
    test.values[1] = test.values[2];
    CHECK(terrace_find_uphill(&test.network, &test.nodes, 0, test.size, 0, kUnit) == 1);
    CHECK(test.members[0] == 1);
    test.members[0] = 3;
    test.members[1] = 2;
    CHECK(terrace_find_uphill(&test.network, &test.nodes, 0, 2, 1, kUnit) == 1);
    CHECK(test.members[0] == 2);
  }
}

}  // namespace
}  // namespace terrace::test

int main() {
  using namespace terrace::test;
  return run({reaches_the_optimum, gives_fixed_bits, finds_an_order_violation});
}
