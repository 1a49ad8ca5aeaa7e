package dev.terrace.internal.kernel.portable;

import static dev.terrace.internal.kernel.ValueSums.CHUNK;

import dev.terrace.internal.kernel.GridBorder;
import dev.terrace.internal.kernel.GridNetwork;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.kernel.ValueSums;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.numerics.CompensatedSum;
import dev.terrace.internal.numerics.GapSum;
import dev.terrace.internal.numerics.Rounding;
import java.util.Arrays;

/** The objective and the gap of denoised values on a grid. The twin of certify_values.cpp. */
final class CertifyValues {
  private static final ThreadLocal<CertifyValues> OWN = ThreadLocal.withInitial(CertifyValues::new);

  private final double[] own = new double[CHUNK];
  private final double[] others = new double[CHUNK];
  private final double[] flows = new double[CHUNK];
  private final double[] factors = new double[CHUNK];
  private final double[] outflows = new double[CHUNK];
  private final double[] errors = new double[CHUNK];
  private final double[] objective = new double[CHUNK];
  private final double[] gap = new double[CHUNK];
  private final double[] witness = new double[CHUNK];
  private boolean feasible;

  private CertifyValues() {}

  /** This thread's instance, with its sums at 0. */
  static CertifyValues begin() {
    CertifyValues measure = OWN.get();
    Arrays.fill(measure.objective, 0);
    Arrays.fill(measure.gap, 0);
    Arrays.fill(measure.witness, 0);
    measure.feasible = true;
    return measure;
  }

  /** Adds the edges that leave a chunk, and readies it for {@link #addNodes}. */
  void addEdges(
      GridNetwork network,
      GridBorder border,
      Doubles values,
      int from,
      int count,
      double capacityError) {
    values.copyTo(from, own, 0, count);
    Arrays.fill(outflows, 0);
    Arrays.fill(errors, 0);
    for (int direction = 0; direction < network.directions(); direction++) {
      int slot = network.reach() + from;
      network.flows(direction).copyTo(slot, flows, 0, count);
      network.flows(direction).copyTo(slot - network.offset(direction), others, 0, count);
      addOutflows(count, capacityError);
      Doubles capacities = network.capacities(2 * direction);
      if (network.uniform()) {
        Arrays.fill(factors, capacities.get(0));
      } else {
        capacities.copyTo(slot, factors, 0, count);
      }
      closeMissingEdges(border, 1 << (2 * direction), from, count);
      int heads = Math.min(network.size(), from + network.offset(direction));
      int edges = Math.min(count, network.size() - heads);
      values.copyTo(heads, others, 0, edges);
      addFalls(edges);
    }
  }

  void addNodes(Doubles samples, NodeWeights weights, int from, int count) {
    samples.copyTo(from, others, 0, count);
    weights.copyTo(from, factors, count);
    boolean unit = weights.isUnit();
    for (int k = 0; k < count; k++) {
      double change = others[k] - own[k];
      double error = errors[k] + factors[k] * Math.abs(Rounding.sumError(others[k], -own[k]));
      error += unit ? 0 : Rounding.productErrorBound(factors[k], change);
      double imbalance = Math.abs(factors[k] * change - outflows[k]) + 2 * error;
      objective[k] += factors[k] * change * change;
      gap[k] += imbalance * (unit ? imbalance : imbalance / factors[k]);
      witness[k] += imbalance;
    }
  }

  ValueSums sums() {
    CompensatedSum total = new CompensatedSum();
    double gapSum = 0;
    double witnessSum = 0;
    for (int k = 0; k < CHUNK; k++) {
      total.add(objective[k]);
      gapSum += gap[k];
      witnessSum += witness[k];
    }
    return feasible
        ? new ValueSums(total.value() / 2, gapSum / 2, witnessSum)
        : new ValueSums(total.value() / 2, Double.POSITIVE_INFINITY, 1);
  }

  private void addOutflows(int count, double flowError) {
    for (int k = 0; k < count; k++) {
      double sum = outflows[k] + flows[k];
      errors[k] +=
          Math.abs(Rounding.sumError(outflows[k], flows[k]))
              + Math.abs(Rounding.sumError(sum, -others[k]))
              + flowError * (Math.abs(flows[k]) + Math.abs(others[k]));
      outflows[k] = sum - others[k];
    }
  }

  private void closeMissingEdges(GridBorder border, int arc, int from, int count) {
    int width = border.width();
    for (int row = from / width; row * width < from + count; row++) {
      int first = row * width - from;
      if ((border.leavingRow(row) & arc) != 0) {
        Arrays.fill(factors, Math.max(0, first), Math.min(count, first + width), 0);
      }
      if ((border.leaving(0, 0) & arc) != 0 && first >= 0) {
        factors[first] = 0;
      }
      if ((border.leaving(0, width - 1) & arc) != 0 && first + width <= count) {
        factors[first + width - 1] = 0;
      }
    }
  }

  private void addFalls(int count) {
    for (int k = 0; k < count; k++) {
      double fall = own[k] - others[k];
      double down = Math.abs(fall) + fall;
      double up = Math.abs(fall) - fall;
      double ahead = factors[k] - flows[k];
      double back = factors[k] + flows[k];
      objective[k] += factors[k] * (down + up);
      gap[k] += ahead * down + back * up;
      witness[k] += GapSum.witness(ahead, down) + GapSum.witness(back, up);
      if (!(Math.abs(flows[k]) <= factors[k])) {
        feasible = false;
      }
    }
  }
}
