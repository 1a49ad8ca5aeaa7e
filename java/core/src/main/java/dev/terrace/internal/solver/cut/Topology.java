package dev.terrace.internal.solver.cut;

import dev.terrace.internal.function.Cut;
import dev.terrace.internal.function.GraphCut;
import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Ints;
import dev.terrace.internal.solver.Workspace;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A cut function laid out as a network, with the few passes that differ between grid and graph. */
abstract sealed class Topology permits GridTopology, GraphTopology {
  /** The words that max-flow needs: states, marks, depths and the queue. */
  static final int SEARCH_WORDS = 4;

  /** A strip is this many times as long as its seam, which is stitched on one thread. */
  private static final int STRIP_TO_SEAM = 16;

  final Workspace workspace;
  final Strips strips;

  Topology(Workspace workspace, int size) {
    this.workspace = workspace;
    strips = new Strips(workspace.workers(), size);
  }

  /** Lays out a cut with {@code words} int arrays over its nodes. A graph may be renumbered. */
  static Topology of(Cut cut, Workspace workspace, int words, boolean renumber) {
    return cut instanceof GridCut grid
        ? new GridTopology(grid, workspace, words)
        : new GraphTopology((GraphCut) cut, workspace, words, renumber);
  }

  /** The off-heap bytes of {@link #of}. */
  static long bytes(Shape shape, int words) {
    return shape.grid() == null
        ? GraphTopology.bytes(shape, words)
        : GridTopology.bytes(shape.grid(), words);
  }

  abstract Network network();

  /** An int for each node. Word 0 is the network's states. Relaxation may overwrite them all. */
  abstract Ints word(int index);

  /** Sets the capacities to λ times the weights. */
  abstract void setLambda(double lambda);

  /** The weights of the edges. */
  abstract Magnitudes weights();

  /** No edge joins nodes whose numbers differ by more. */
  abstract int reach();

  /** Roughly the most edges on a shortest path. */
  abstract int diameter();

  /** Links every arc of a range of nodes. */
  abstract void linkAll(int from, int to);

  /** Links every arc of one node. */
  abstract void linkNode(int node);

  /** The weight of an arc that exists. */
  abstract double weight(int node, int arc);

  /** Sets every flow to 0. */
  abstract void clearFlows();

  /** Cuts each flow of a range of nodes back to its capacity. */
  abstract void trimFlows(int from, int to);

  /** Writes the net outflow of each node of a stretch to {@code room.first}. Uses the rest too. */
  abstract void outflows(int from, int count, Stretch room);

  /** Tallies each edge whose lower end lies in a stretch of nodes. */
  abstract void tallyEdges(Heights values, int from, int count, Stretch room, Tally tally);

  /** Null masses, in the network's numbering, are all 1. */
  abstract Relaxer newRelaxer(@Nullable Doubles masses);

  /** The regions of any values, which are in the user's numbering. The labels are scratch. */
  abstract int countRegions(Doubles values, Ints labels);

  /** The user's number for each node of the network, or null if the numbers are the same. */
  abstract @Nullable Ints names();

  final int size() {
    return network().size();
  }

  /** Strips for work that must afterwards be joined along the edges between them. */
  final Strips stripsWithSeams() {
    return new Strips(workspace.workers(), size(), (long) STRIP_TO_SEAM * reach());
  }

  /** Fills every edge whose ends differ in height, from the higher to the lower. Links all arcs. */
  final void fillDownhill(IntToDoubleFunction heights) {
    Network network = network();
    strips.forEach(
        (strip, from, to) -> {
          linkAll(from, to);
          for (int node = from; node < to; node++) {
            for (int arc = network.firstLink(node);
                arc != Network.NONE;
                arc = network.nextLink(node, arc)) {
              if (heights.applyAsDouble(node) > heights.applyAsDouble(network.head(node, arc))) {
                network.setOutflow(node, arc, network.capacity(node, arc));
              }
            }
          }
        });
  }

  static void trim(Doubles flows, int slot, double capacity) {
    if (Math.abs(flows.get(slot)) > capacity) {
      flows.set(slot, Math.copySign(capacity, flows.get(slot)));
    }
  }

  /** The arrays of max-flow. */
  final Nodes nodes(Doubles excess, @Nullable Ints members, Ints stop) {
    return new Nodes(excess, word(1), word(2), word(3), members, stop);
  }
}
