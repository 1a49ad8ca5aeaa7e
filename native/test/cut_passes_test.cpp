#include "cut_passes.h"

#include <cmath>
#include <cstdint>
#include <vector>

#include "check.h"
#include "flow_budget.h"
#include "networks.h"
#include "terrace.h"

namespace terrace::test {
namespace {

constexpr int32_t kHeight = 60;
constexpr int32_t kWidth = 70;
constexpr int32_t kSize = kHeight * kWidth;
constexpr int32_t kStrip = 1500;

// The arcs of TestNetwork lead down, up, right and left.
constexpr GridBorder kBorder = {{kWidth, kHeight, 1}, {8, 2, 0}, {4, 1, 0}};

// Returns the latest time stamp.
int32_t search(TestNetwork& test, int32_t from, int32_t to, int32_t time, int32_t queued) {
  int32_t state[4] = {};
  state[TERRACE_PLANTED] = 1;
  state[TERRACE_TIME] = time;
  state[TERRACE_QUEUED] = queued;
  FlowBudget budget = {1 << 30, 0, 3, 0};
  int64_t counts[4] = {};
  CHECK(terrace_bounded_resume_flow(&test.network, &test.nodes, from, to, 0, 0, 1 << 30, state,
                                    &budget, counts) == TERRACE_OK);
  return state[TERRACE_TIME];
}

void solve_in_strips(TestNetwork& test) {
  test.values = test.data;
  test.nodes.values = test.values.data();
  int32_t latest = 0;
  for (int32_t from = 0; from < kSize; from += kStrip) {
    const int32_t to = from + kStrip < kSize ? from + kStrip : kSize;
    const int32_t time =
        search(test, from, to, 0,
               terrace_plant_strip(&test.network, &kBorder, &test.nodes, from, to, 1, 0));
    latest = time > latest ? time : latest;
  }
  search(test, 0, kSize, latest,
         terrace_join_strips(&test.network, &kBorder, &test.nodes, 0, kSize, kStrip, kWidth));
}

void strips_give_a_set_with_no_gap_and_fixed_bits() {
  for (const bool as_graph : {false, true}) {
    Dice dice(2);
    TestNetwork test(kHeight, kWidth, as_graph, dice);
    solve_in_strips(test);
    std::vector<int8_t> sides(kSize);
    terrace_read_sides(test.marks.data(), kSize, sides.data());
    double objective = 0;
    for (const Edge& edge : test.edges) {
      objective +=
          (sides[edge.tail] == kInside) == (sides[edge.head] == kInside) ? 0 : edge.capacity;
    }
    for (int32_t node = 0; node < kSize; node++) {
      objective -= sides[node] == kInside ? test.data[node] : 0;
    }
    double sums[2] = {};
    CHECK(terrace_certify_set(&test.network, &kBorder, test.data.data(), sides.data(), 0, kSize, 0,
                              sums) == 0);
    CHECK(sums[0] == objective && sums[1] == 0);
    CHECK_BITS(test.values.data(), test.values.size(),
               as_graph ? 0x038096fa9b71be2f : 0x2e00c6104f55d2af);
  }
}

void a_survey_passes_over_zeros_and_finds_nan() {
  std::vector<double> numbers(99);
  numbers[5] = -3;
  numbers[40] = 0x1p52 + 1;
  numbers[60] = 0.5;
  numbers[98] = std::nan("");
  double range[2] = {};
  CHECK(terrace_survey(numbers.data(), 60, range) == 0 && range[0] == 3 && range[1] == 0x1p52 + 1);
  CHECK(terrace_survey(numbers.data(), 99, range) == 1 && range[0] == 0.5 && std::isnan(range[1]));
}

}  // namespace
}  // namespace terrace::test

int main() {
  using namespace terrace::test;
  return run(
      {strips_give_a_set_with_no_gap_and_fixed_bits, a_survey_passes_over_zeros_and_finds_nan});
}
