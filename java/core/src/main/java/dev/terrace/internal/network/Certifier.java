package dev.terrace.internal.network;

import dev.terrace.internal.kernel.CutKernels;
import dev.terrace.internal.kernel.GridBorder;
import dev.terrace.internal.kernel.ValueSums;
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
  private Certifier() {}

  /** The gap is Σ (m (u − w) − outflow)² / 2m + Σ over edges of c |Δw| − p Δw. */
  public static GapSum denoised(Topology topology, DataTerm data, Doubles values) {
    GapSum[] parts = new GapSum[topology.strips.count()];
    topology.strips.forEach(
        (strip, from, to) ->
            parts[strip] =
                topology instanceof GridTopology grid
                    ? onGrid(grid, data, values, from, to)
                    : onGraph((GraphTopology) topology, data, values, from, to));
    GapSum whole = new GapSum();
    Arrays.stream(parts).forEach(whole::add);
    whole.add(0, 0, 0, topology.underflowError());
    return whole;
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

  private static GapSum onGrid(GridTopology grid, DataTerm data, Doubles values, int from, int to) {
    ValueSums sums =
        grid.workspace
            .kernels()
            .certifyValues(
                grid.network(),
                grid.border(),
                values,
                data.samples(),
                data.weights(),
                from,
                to,
                grid.capacityError());
    GapSum part = new GapSum();
    int additions = ValueSums.additions(to - from, grid.network().directions());
    part.add(sums.objective(), sums.gap(), additions, sums.witness());
    return part;
  }

  private static GapSum onGraph(
      GraphTopology graph, DataTerm data, Doubles values, int from, int to) {
    GapSum part = new GapSum();
    ChunkScratch scratch = ChunkScratch.own();
    ChunkScratch.forEach(
        from,
        to,
        (start, count) -> {
          graph.outflowsWithErrors(start, count, scratch);
          data.samples().copyTo(start, scratch.second, 0, count);
          values.copyTo(start, scratch.third, 0, count);
          data.weights().copyTo(start, scratch.fourth, count);
          addMisfits(scratch, data.weights().isUnit(), count, part);
          graph.sumEdges(values, start, count, scratch, part);
        });
    return part;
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
}
