package dev.terrace.internal.kernel.portable;

import dev.terrace.internal.kernel.GridNetwork;
import dev.terrace.internal.kernel.PrimalDualState;
import dev.terrace.internal.kernel.Trapezoid;
import dev.terrace.internal.memory.Floats;
import java.util.Arrays;

/**
 * Primal-dual steps on a grid. The twin of simd/grid_steps.cpp, which explains the wavefront.
 *
 * <p>HotSpot vectorizes a loop only over arrays on the heap, and only if all share one index. So
 * each chunk is copied in, shifted as needed, and copied back.
 */
final class GridSteps {
  private static final int CHUNK = 1024;

  private final GridNetwork network;
  private final PrimalDualState state;
  private final int reach;
  private final float[] sums;
  private final float[] here;
  private final float[] there;
  private final float[] bounds;

  GridSteps(GridNetwork network, PrimalDualState state) {
    this.network = network;
    this.state = state;
    reach = network.reach();
    int room = Math.min(CHUNK, network.size());
    sums = new float[room];
    here = new float[room];
    there = new float[room];
    bounds = new float[room];
  }

  void sweep(float[] rates, Trapezoid part) {
    int steps = rates.length / 2;
    int last = part.to() + (1 + Math.max(part.toSlope(), 0)) * steps;
    for (int front = part.from(); front < last; front++) {
      for (int step = 0; step < steps; step++) {
        int layer = front - step;
        int lowest = part.from() + step * part.fromSlope();
        int end = part.to() + step * part.toSlope();
        if (layer < lowest || layer >= end + Math.max(part.toSlope(), 0)) {
          continue;
        }
        long to = Math.min((layer + 1L) * part.layer(), network.size());
        for (long from = (long) layer * part.layer(); from < to; from += CHUNK) {
          int count = (int) Math.min(CHUNK, to - from);
          if (layer < end) {
            moveValues((int) from, count, rates[2 * step]);
          }
          if (layer >= lowest + Math.max(part.fromSlope(), 0)) {
            moveFlows((int) from, count, rates[2 * step + 1]);
          }
        }
      }
    }
  }

  private void moveValues(int from, int count, float primalRate) {
    Arrays.fill(sums, 0, count, 0);
    for (int direction = 0; direction < network.directions(); direction++) {
      Floats flows = state.flows().get(direction);
      flows.copyTo(reach + from, here, 0, count);
      flows.copyTo(reach + from - network.offset(direction), there, 0, count);
      addDifference(sums, here, there, count);
    }
    Floats inverseWeights = state.inverseWeights();
    if (inverseWeights != null) {
      inverseWeights.copyTo(reach + from, here, 0, count);
      multiply(sums, here, count);
    }
    state.values().copyTo(from, here, 0, count);
    state.data().copyTo(from, there, 0, count);
    approach(sums, here, there, primalRate, count);
    if (state.lowest() != Float.NEGATIVE_INFINITY || state.highest() != Float.POSITIVE_INFINITY) {
      confine(sums, state.lowest(), state.highest(), count);
    }
    state.values().copyFrom(sums, 0, from, count);
  }

  private void moveFlows(int first, int heads, float sigma) {
    Floats inverseWeights = state.inverseWeights();
    for (int direction = 0; direction < network.directions(); direction++) {
      int offset = network.offset(direction);
      int from = Math.max(0, first - offset);
      int count = first + heads - offset - from;
      if (count <= 0) {
        continue;
      }
      int alike = from + count <= state.periodicEnd(network.size()) ? from % state.period() : from;
      state.values().copyTo(from, sums, 0, count);
      state.values().copyTo(from + offset, there, 0, count);
      scaleFall(there, sums, sigma, count);
      if (inverseWeights != null) {
        inverseWeights.copyTo(reach + from, here, 0, count);
        inverseWeights.copyTo(reach + from + offset, bounds, 0, count);
        divideBySum(there, here, bounds, count);
      }
      Floats flows = state.flows().get(direction);
      flows.copyTo(reach + from, here, 0, count);
      state.capacities().get(direction).copyTo(alike, bounds, 0, count);
      addWithin(here, there, bounds, count);
      flows.copyFrom(here, 0, reach + from, count);
    }
  }

  private static void addDifference(float[] sums, float[] plus, float[] minus, int count) {
    for (int i = 0; i < count; i++) {
      sums[i] += plus[i] - minus[i];
    }
  }

  private static void multiply(float[] numbers, float[] factors, int count) {
    for (int i = 0; i < count; i++) {
      numbers[i] *= factors[i];
    }
  }

  /** Replaces the outflows by the new values. */
  private static void approach(
      float[] outflows, float[] before, float[] data, float primalRate, int count) {
    for (int i = 0; i < count; i++) {
      outflows[i] = before[i] + primalRate * ((data[i] - before[i]) - outflows[i]);
    }
  }

  private static void confine(float[] values, float lowest, float highest, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = GraphSteps.clamp(values[i], lowest, highest);
    }
  }

  /** Replaces the values of the heads by the changes in flow. */
  private static void scaleFall(float[] heads, float[] tails, float sigma, int count) {
    for (int i = 0; i < count; i++) {
      heads[i] = sigma * (tails[i] - heads[i]);
    }
  }

  private static void divideBySum(float[] numbers, float[] first, float[] second, int count) {
    for (int i = 0; i < count; i++) {
      numbers[i] /= first[i] + second[i];
    }
  }

  private static void addWithin(float[] flows, float[] changes, float[] capacities, int count) {
    for (int i = 0; i < count; i++) {
      flows[i] = GraphSteps.clamp(flows[i] + changes[i], 0 - capacities[i], capacities[i]);
    }
  }
}
