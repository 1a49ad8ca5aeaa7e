#include "grid_steps.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "check.h"
#include "networks.h"
#include "terrace.h"

namespace terrace::test {
namespace {

constexpr int32_t kSteps = 4;
constexpr float kRates[2 * kSteps] = {0.5F, 0.4F, 0.4F, 0.5F, 0.35F, 0.6F, 0.3F, 0.7F};
constexpr int32_t kLayers = 23;

struct Shape {
  std::vector<int32_t> offsets;
  int32_t layer;
  int32_t band;
};

struct Kind {
  bool uniform;
  bool weighted;
  float bound;
};

// Random floats. With a band, the offsets are those of the axes, and no edge leaves the grid.
class TestGrid {
 public:
  TestGrid(const Shape& shape, Kind kind)
      : shape_(shape),
        kind_(kind),
        size_(kLayers * shape.layer - (shape.band == 0 ? 5 : 0)),
        arrays_(3 + 2 * shape.offsets.size(), std::vector<float>(size_ + shape.layer)) {
    Dice dice(1);
    network_.directions = static_cast<int64_t>(shape.offsets.size());
    network_.uniform = kind.uniform ? 1 : 0;
    for (int32_t node = 0; node < size_; node++) {
      at(0)[node] = static_cast<float>(dice.below(41) - 20) / 1.7F;
      at(1)[node] = static_cast<float>(1 + dice.below(8)) / 7;
      for (size_t d = 0; d < shape.offsets.size(); d++) {
        const auto capacity = static_cast<float>(kind.uniform ? 2 + d : dice.below(9));
        at(4 + 2 * d)[node] = has_edge(node, d) ? capacity / 3 : 0;
      }
    }
    state_.data = at(0);
    state_.mobilities = kind.weighted ? at(1) : nullptr;
    state_.values = at(2);
    state_.period = shape.layer;
    state_.periodic_end = kind.uniform ? (kLayers - 2) * shape.layer : 0;
    for (size_t d = 0; d < shape.offsets.size(); d++) {
      network_.offsets[d] = shape.offsets[d];
      state_.flows[d] = at(3 + 2 * d);
      state_.capacities[d] = at(4 + 2 * d);
    }
  }

  TestGrid(const TestGrid&) = delete;
  TestGrid& operator=(const TestGrid&) = delete;

  void take_steps(int32_t from, int32_t from_slope, int32_t to, int32_t to_slope) {
    const GridPart part = {size_, shape_.layer, shape_.band, from, from_slope, to, to_slope};
    CHECK(terrace_step_grid(&network_, &state_, kRates, kSteps, -kind_.bound, kind_.bound, &part) ==
          TERRACE_OK);
  }

  void take_whole_steps() {
    for (int32_t step = 0; step < kSteps; step++) {
      for (int32_t node = 0; node < size_; node++) {
        move_value(node, kRates[2 * step]);
      }
      for (int32_t node = 0; node < size_; node++) {
        move_flows(node, kRates[2 * step + 1]);
      }
    }
  }

  const float* values() const { return state_.values; }

  bool operator==(const TestGrid& other) const { return arrays_ == other.arrays_; }

 private:
  float* at(size_t array) { return arrays_[array].data() + shape_.layer; }

  bool has_edge(int32_t node, size_t d) const {
    const int32_t span = shape_.band == 0 || d == 0 ? size_ : shape_.offsets[d - 1];
    return node % span + shape_.offsets[d] < span;
  }

  void move_value(int32_t node, float primal_rate) {
    float outflow = 0;
    for (int32_t d = 0; d < network_.directions; d++) {
      outflow += state_.flows[d][node] - state_.flows[d][node - network_.offsets[d]];
    }
    outflow *= kind_.weighted ? state_.mobilities[node] : 1;
    const float before = state_.values[node];
    const float after = before + primal_rate * ((state_.data[node] - before) - outflow);
    state_.values[node] = std::clamp(after, -kind_.bound, kind_.bound);
  }

  void move_flows(int32_t node, float sigma) {
    for (int32_t d = 0; d < network_.directions; d++) {
      const int64_t next = node + network_.offsets[d];
      if (next < size_) {
        float change = sigma * (state_.values[node] - state_.values[next]);
        change /= kind_.weighted ? state_.mobilities[node] + state_.mobilities[next] : 1;
        const float capacity = state_.capacities[d][node];
        state_.flows[d][node] = std::clamp(state_.flows[d][node] + change, -capacity, capacity);
      }
    }
  }

  Shape shape_;
  Kind kind_;
  int32_t size_;
  std::vector<std::vector<float>> arrays_;
  terrace_network network_ = {};
  terrace_relaxation state_ = {};
};

void check_parts(const Shape& shape, Kind kind) {
  TestGrid plain(shape, kind);
  plain.take_whole_steps();
  TestGrid whole(shape, kind);
  whole.take_steps(0, 0, kLayers, 0);
  CHECK(whole == plain);
  const int32_t border = 2 * kSteps + 1;
  TestGrid parted(shape, kind);
  parted.take_steps(border, 1, kLayers, -1);
  parted.take_steps(0, 1, border, -1);
  CHECK(!(parted == plain));
  parted.take_steps(kLayers, -1, kLayers, 0);
  parted.take_steps(0, 0, 0, 1);
  parted.take_steps(border, -1, border, 1);
  CHECK(parted == plain);
}

void parts_and_bands_give_the_bits_of_whole_steps() {
  const std::vector<Shape> shapes = {
      {{1}, 64, 0},           {{37, 1}, 48, 0},  {{37, 1, 38, 36}, 48, 0}, {{1500, 7, 1}, 1504, 0},
      {{16, 1}, 16, 16},      {{55, 1}, 55, 55}, {{151, 1}, 151, 48},      {{80, 16, 1}, 80, 80},
      {{399, 19, 1}, 399, 96}};
  for (const Shape& shape : shapes) {
    for (int32_t kind = 0; kind < 8; kind++) {
      const float bound = kind < 4 ? std::numeric_limits<float>::infinity() : 5;
      check_parts(shape, {kind % 2 == 1, kind / 2 % 2 == 1, bound});
    }
  }
}

void a_grid_gives_fixed_bits() {
  TestGrid test({{399, 19, 1}, 399, 96}, {true, false, 5});
  test.take_steps(0, 0, kLayers, 0);
  CHECK_BITS(test.values(), kLayers * 399, 0x44acdc8a9f19612e);
}

}  // namespace
}  // namespace terrace::test

int main() {
  using namespace terrace::test;
  return run({parts_and_bands_give_the_bits_of_whole_steps, a_grid_gives_fixed_bits});
}
