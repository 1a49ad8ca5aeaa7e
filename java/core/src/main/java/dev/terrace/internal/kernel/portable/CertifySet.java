package dev.terrace.internal.kernel.portable;

import dev.terrace.internal.kernel.CutKernels;
import dev.terrace.internal.kernel.GridBorder;
import dev.terrace.internal.kernel.GridNetwork;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.ChunkScratch;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.numerics.CompensatedSum;
import dev.terrace.internal.numerics.Rounding;
import java.util.Arrays;

/** The objective and the gap of a set. The twin of certify_set.cpp, which explains the method. */
final class CertifySet {
  private static final int INSIDE = 2;

  /** Far more than the share of a node's flows that the rounding of their sum can reach. */
  private static final double SHARE = 0x1p-40;

  private final Network arcs;
  private final GridBorder border;
  private final Doubles unary;
  private final Bytes sides;
  private final double capacityError;
  private final ChunkScratch scratch = ChunkScratch.own();
  private final byte[] heads = new byte[scratch.bytes.length];
  private final CompensatedSum objective = new CompensatedSum();
  private double gap;
  private int terms;

  CertifySet(Network arcs, GridBorder border, Doubles unary, Bytes sides, double capacityError) {
    this.arcs = arcs;
    this.border = border;
    this.unary = unary;
    this.sides = sides;
    this.capacityError = capacityError;
  }

  CutKernels.SetSums run(int from, int to) {
    ChunkScratch.forEach(from, to, this::addChunk);
    return new CutKernels.SetSums(objective.value(), gap, terms);
  }

  private void addChunk(int first, int count) {
    double[] outflows = scratch.first;
    double[] own = scratch.second;
    double[] slack = scratch.errors;
    sides.copyTo(first, scratch.bytes, 0, count);
    Arrays.fill(outflows, 0, count, 0);
    if (arcs instanceof GridNetwork grid) {
      Arrays.fill(slack, 0, count, 0);
      for (int direction = 0; direction < grid.directions(); direction++) {
        weigh(grid, direction, first, count);
      }
    } else {
      Arrays.fill(slack, 0, count, Double.POSITIVE_INFINITY);
    }
    unary.copyTo(first, own, 0, count);
    objective.add(-sumInside(own, count));
    for (int k = 0; k < count; k++) {
      if (!((1 - (scratch.bytes[k] & INSIDE)) * (own[k] - outflows[k]) + slack[k] <= 0)) {
        visit(first + k);
      }
    }
  }

  /** The slack is infinite at an edge that is overfull or leads to the other side. */
  private void weigh(GridNetwork grid, int direction, int first, int count) {
    StripForests.addOutflows(grid, direction, first, count, scratch);
    double[] out = scratch.second;
    double[] in = scratch.third;
    double[] capacities = scratch.fourth;
    double[] slack = scratch.errors;
    if (grid.uniform()) {
      Arrays.fill(capacities, 0, count, grid.capacities(2 * direction).get(0));
    } else {
      grid.capacities(2 * direction).copyTo(grid.reach() + first, capacities, 0, count);
    }
    for (int k = 0; k < count; k++) {
      slack[k] += SHARE * (Math.abs(out[k]) + Math.abs(in[k]));
    }
    int next = Math.min(grid.size(), first + grid.offset(direction));
    int edges = Math.min(count, grid.size() - next);
    sides.copyTo(next, heads, 0, edges);
    for (int k = 0; k < edges; k++) {
      if (((scratch.bytes[k] ^ heads[k]) & INSIDE) != 0 || !(Math.abs(out[k]) <= capacities[k])) {
        slack[k] = Double.POSITIVE_INFINITY;
      }
    }
  }

  private double sumInside(double[] own, int count) {
    double[] sums = new double[4];
    for (int k = 0; k < count; k++) {
      sums[k & 3] += (scratch.bytes[k] >> 1) * own[k];
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }

  private void visit(int node) {
    boolean inside = sides.get(node) == INSIDE;
    int end = arcs.endArc(node);
    double outflow = 0;
    double error = 0;
    for (int arc = arcs.firstArc(node); arc < end; arc++) {
      double flow = arcs.outflow(node, arc);
      error += Math.abs(Rounding.sumError(outflow, flow)) + capacityError * Math.abs(flow);
      outflow += flow;
    }
    addToGap((inside ? outflow - unary.get(node) : unary.get(node) - outflow) + 2 * error);
    int leaving = arcs instanceof GridNetwork ? border.leavingNode(node) : 0;
    for (int arc = arcs.firstArc(node); arc < end; arc++) {
      if (arcs.head(node, arc) > node && (leaving >> arc & 1) == 0) {
        visitEdge(node, arc, inside);
      }
    }
  }

  private void visitEdge(int node, int arc, boolean inside) {
    double capacity = arcs.capacity(node, arc);
    double reverse = arcs.sisterCapacity(node, arc);
    double flow = arcs.outflow(node, arc);
    if (!(flow <= capacity && -flow <= reverse)) {
      addToGap(Double.POSITIVE_INFINITY);
    }
    if (inside != (sides.get(arcs.head(node, arc)) == INSIDE)) {
      objective.add(inside ? capacity : reverse);
      addToGap(inside ? capacity - flow : reverse + flow);
    }
  }

  private void addToGap(double term) {
    if (!(term <= 0)) {
      gap += term;
      terms++;
    }
  }
}
