package dev.terrace.internal.network;

import dev.terrace.internal.kernel.CutKernels;
import dev.terrace.internal.kernel.GridBorder;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.ChunkScratch;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.numerics.GapSum;
import dev.terrace.internal.numerics.Rounding;
import dev.terrace.internal.solver.DataTerm;
import java.util.Arrays;

/**
 * Computes objectives and duality gaps from an answer and the network's flow, and from nothing that
 * a solver believes. The gap is never below its value in exact arithmetic, and is 0 if that is 0
 * and no step was rounded.
 *
 * <p>Only a node's balance cancels, so only there are the rounding errors followed one by one. A
 * capacity is a rounded product: the flow that the gap speaks of is the same share of the exact
 * one, which keeps saturated edges saturated and moves each outflow by a rounding.
 */
public final class Certifier {
  private interface NodeTerms {
    /** Finds the outflows, the samples and the answer in the first three arrays of the scratch. */
    void add(int from, int count, ChunkScratch scratch, GapSum sum);
  }

  private Certifier() {}

  /** The gap is Σ (m (u − w) − outflow)² / 2m + Σ over edges of c |Δw| − p Δw. */
  public static GapSum denoised(Topology topology, DataTerm data, Doubles values) {
    NodeWeights weights = data.weights();
    return sum(
        topology,
        data.samples(),
        values,
        (from, count, scratch, sum) -> {
          weights.copyTo(from, scratch.fourth, count);
          addMisfits(scratch, weights.isUnit(), count, sum);
        });
  }

  /**
   * For the nodes whose side is inside. The gap is the residual capacity of the edges that leave
   * them, plus all excess of the wrong sign: negative inside, or positive outside.
   */
  public static GapSum cut(Topology topology, Doubles unary, Bytes sides) {
    CutKernels kernels = topology.workspace.kernels().cuts();
    GridBorder border = topology.border();
    CutKernels.SetSums[] parts = new CutKernels.SetSums[topology.strips.count()];
    topology.strips.forEach(
        (strip, from, to) ->
            parts[strip] =
                kernels.certifySet(
                    topology.network(), border, unary, sides, from, to, topology.capacityError()));
    GapSum whole = new GapSum();
    for (CutKernels.SetSums part : parts) {
      whole.add(part.objective(), part.gap(), part.terms(), part.terms());
    }
    whole.add(0, 0, 0, topology.underflowError());
    return whole;
  }

  private static void addMisfits(ChunkScratch scratch, boolean unitWeights, int count, GapSum sum) {
    double[] outflows = scratch.first;
    double[] samples = scratch.second;
    double[] values = scratch.third;
    double[] weights = scratch.fourth;
    double[] errors = scratch.errors;
    double misfit = 0;
    double gap = 0;
    double witness = 0;
    for (int k = 0; k < count; k++) {
      double change = samples[k] - values[k];
      double weighted = weights[k] * change;
      double error = errors[k] + weights[k] * Math.abs(Rounding.sumError(samples[k], -values[k]));
      error += unitWeights ? 0 : Rounding.productErrorBound(weights[k], change);
      double imbalance = Math.abs(weighted - outflows[k]) + 2 * error;
      misfit += weighted * change;
      gap += imbalance * (unitWeights ? imbalance : imbalance / weights[k]);
      witness += imbalance;
    }
    sum.add(misfit / 2, gap / 2, count, witness);
  }

  private static GapSum sum(
      Topology topology, Doubles samples, Doubles values, NodeTerms nodeTerms) {
    GapSum[] parts = new GapSum[topology.strips.count()];
    topology.strips.forEach(
        (strip, from, to) -> {
          GapSum part = new GapSum();
          ChunkScratch scratch = ChunkScratch.own();
          ChunkScratch.forEach(
              from,
              to,
              (start, count) -> {
                topology.outflowsWithErrors(start, count, scratch);
                samples.copyTo(start, scratch.second, 0, count);
                values.copyTo(start, scratch.third, 0, count);
                nodeTerms.add(start, count, scratch, part);
                topology.sumEdges(values, start, count, scratch, part);
              });
          parts[strip] = part;
        });
    GapSum whole = new GapSum();
    Arrays.stream(parts).forEach(whole::add);

    whole.add(0, 0, 0, topology.underflowError());
    return whole;
  }
}
