package dev.terrace.internal.kernel.portable;

import dev.terrace.internal.kernel.GridBorder;
import dev.terrace.internal.kernel.GridNetwork;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.memory.ChunkScratch;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Ints;
import java.util.Arrays;

/** Plants and joins the forests of strips. The twin of strips.cpp, which explains the method. */
final class StripForests {
  private static final double RESIDUAL_SHARE = 0.25;
  private static final int LINKS = (1 << (2 * GridNetwork.MAX_DIRECTIONS)) - 1;

  private final Network arcs;
  private final GridBorder border;
  private final Nodes nodes;
  private final Doubles excess;
  private final Ints marks;
  private final int from;
  private final int to;
  private int queued;

  StripForests(Network arcs, GridBorder border, Nodes nodes, int from, int to) {
    this.arcs = arcs;
    this.border = border;
    this.nodes = nodes;
    excess = nodes.values();
    marks = nodes.marks();
    this.from = from;
    this.to = to;
  }

  int plant(double small, double tieTolerance) {
    arcs.states().fill(from, to, Forests.ROOT);
    link(from, to);
    ChunkScratch.forEach(from, to, this::subtractOutflows);
    ChunkScratch.forEach(from, to, (first, count) -> markRoots(first, count, small, tieTolerance));
    nodes.depths().fill(from, to, 0);
    ChunkScratch.forEach(from, to, this::queueTheBorder);
    return queued;
  }

  int join(int length, int reach) {
    for (int seam = from + length; seam < to; seam += length) {
      int end = Math.min(to, seam + reach);
      link(seam - reach, end);
      queueTheBorder(seam - reach, end - seam + reach);
    }
    return queued;
  }

  private void link(int first, int end) {
    if (arcs instanceof GridNetwork grid) {
      linkGrid(2 * grid.directions(), first, end);
      return;
    }
    for (int node = first; node < end; node++) {
      for (int arc = arcs.firstArc(node); arc < arcs.endArc(node); arc++) {
        int next = arcs.head(node, arc);
        arcs.setLinked(node, arc, next >= from && next < to && next != node);
      }
    }
  }

  private void linkGrid(int arcCount, int first, int end) {
    int width = border.width();
    for (int row = first / width; row * width < end; row++) {
      int start = Math.max(first, row * width);
      int stop = Math.min(end, (row + 1) * width);
      relink(start, stop, LINKS, ((1 << arcCount) - 1) & ~border.leavingRow(row));
      relink(start, start + 1, border.leaving(0, start - row * width), 0);
      relink(stop - 1, stop, border.leaving(0, stop - 1 - row * width), 0);
    }
    for (int arc = 0; arc < arcCount; arc++) {
      int step = arcs.head(0, arc);
      int start = step > 0 ? Math.max(first, to - step) : first;
      relink(start, step > 0 ? end : Math.min(end, from - step), 1 << arc, 0);
    }
  }

  private void relink(int first, int end, int unlinked, int linked) {
    Ints states = arcs.states();
    for (int node = first; node < end; node++) {
      states.set(node, (states.get(node) & ~unlinked) | linked);
    }
  }

  private void subtractOutflows(int first, int count) {
    if (!(arcs instanceof GridNetwork grid)) {
      for (int node = first; node < first + count; node++) {
        excess.set(node, excess.get(node) - arcs.netOutflow(node));
      }
      return;
    }
    ChunkScratch scratch = ChunkScratch.own();
    Arrays.fill(scratch.first, 0, count, 0);
    for (int direction = 0; direction < grid.directions(); direction++) {
      addOutflows(grid, direction, first, count, scratch);
    }
    excess.copyTo(first, scratch.second, 0, count);
    for (int k = 0; k < count; k++) {
      scratch.second[k] -= scratch.first[k];
    }
    excess.copyFrom(scratch.second, 0, first, count);
  }

  /** Adds to the first array, and leaves the flows out in the second and those in in the third. */
  static void addOutflows(
      GridNetwork grid, int direction, int first, int count, ChunkScratch scratch) {
    double[] sums = scratch.first;
    double[] out = scratch.second;
    double[] in = scratch.third;
    grid.flows(direction).copyTo(grid.reach() + first, out, 0, count);
    grid.flows(direction).copyTo(grid.reach() + first - grid.offset(direction), in, 0, count);
    for (int k = 0; k < count; k++) {
      sums[k] = sums[k] + out[k] - in[k];
    }
  }

  private void markRoots(int first, int count, double small, double tieTolerance) {
    for (int node = first; node < first + count; node++) {
      double amount = excess.get(node);
      if (Math.abs(amount) <= small && amount != 0 && passOn(node, amount)) {
        amount = 0;
      }
      marks.set(
          node,
          (amount > tieTolerance ? Nodes.SOURCE : 0) | (amount < -tieTolerance ? Nodes.SINK : 0));
    }
  }

  private boolean passOn(int node, double amount) {
    for (int arc = arcs.firstLink(node); arc != Network.NONE; arc = arcs.nextLink(node, arc)) {
      int next = arcs.head(node, arc);
      double flow = arcs.outflow(node, arc);
      double room =
          Math.min(arcs.capacity(node, arc) - flow, arcs.sisterCapacity(node, arc) + flow);
      if (next > node && Math.abs(amount) <= RESIDUAL_SHARE * room) {
        arcs.setOutflow(node, arc, flow + amount);
        excess.set(next, excess.get(next) + amount);
        excess.set(node, 0);
        return true;
      }
    }
    return false;
  }

  private void queueTheBorder(int first, int count) {
    for (int node = first; node < first + count; node++) {
      int mark = marks.get(node);
      if ((mark & Forests.SIDE) != Forests.FREE && (differences(node, mark) & Forests.SIDE) != 0) {
        marks.set(node, mark | Forests.QUEUED);
        nodes.queue().set(from + queued++, node);
      }
    }
  }

  private int differences(int node, int mark) {
    int bits = 0;
    if (arcs instanceof GridNetwork grid) {
      for (int links = grid.states().get(node) & LINKS; links != 0; links &= links - 1) {
        bits |= mark ^ marks.get(grid.head(node, Integer.numberOfTrailingZeros(links)));
      }
      return bits;
    }
    for (int arc = arcs.firstLink(node); arc != Network.NONE; arc = arcs.nextLink(node, arc)) {
      bits |= mark ^ marks.get(arcs.head(node, arc));
    }
    return bits;
  }
}
