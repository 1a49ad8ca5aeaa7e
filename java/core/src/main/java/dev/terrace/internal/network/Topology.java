package dev.terrace.internal.network;

import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.function.Constraints;
import dev.terrace.internal.function.CutTerm;
import dev.terrace.internal.function.GraphCut;
import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.kernel.GridBorder;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Floats;
import dev.terrace.internal.memory.Ints;
import dev.terrace.internal.numerics.Magnitudes;
import dev.terrace.internal.run.Strips;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A cut function laid out as a network, with the few passes that differ between grid and graph. */
public abstract sealed class Topology permits GridTopology, GraphTopology {

  /** A strip is this many times as long as its seam, which is stitched on one thread. */
  private static final int STRIP_TO_SEAM = 16;

  public final Workspace workspace;
  public final Strips strips;
  private @Nullable Constraints constraints;
  private double capacityError;
  private double underflowError;

  Topology(Workspace workspace, int size) {
    this.workspace = workspace;
    strips = new Strips(workspace.workers(), size);
  }

  /** Lays out a cut with the first {@code words} {@link Word}s. A graph may be renumbered. */
  public static Topology of(CutTerm cut, Workspace workspace, int words, boolean renumber) {
    return cut instanceof GridCut grid
        ? new GridTopology(grid, workspace, words)
        : new GraphTopology((GraphCut) cut, workspace, words, renumber);
  }

  /** The off-heap bytes of {@link #of}. */
  public static long bytes(CutShape shape, int words) {
    return shape.grid() == null
        ? GraphTopology.bytes(shape, words)
        : GridTopology.bytes(shape.grid(), words);
  }

  public abstract Network network();

  /** One of the arrays over the nodes. */
  public final Ints word(Word name) {
    return word(name.index);
  }

  /** The memory of a word as floats, for primal-dual steps. */
  public final Floats floats(Word name) {
    return word(name).asFloats();
  }

  abstract Ints word(int index);

  /** Sets the capacities to λ times the weights. */
  public final void setLambda(double lambda) {
    setCapacities(lambda);
    capacityError = weights().productError(lambda);
    underflowError = weights().underflowError(lambda);
  }

  abstract void setCapacities(double lambda);

  /** A bound on the relative error of the capacities; 0 if each is exactly λ times its weight. */
  final double capacityError() {
    return capacityError;
  }

  /** What a capacity may lose beside that, by underflow. */
  final double underflowError() {
    return underflowError;
  }

  /** The weights of the edges. */
  public abstract Magnitudes weights();

  /** No edge joins nodes whose numbers differ by more. */
  public abstract int reach();

  /** Where the network ends, if it is a grid. */
  public GridBorder border() {
    return this instanceof GridTopology grid ? grid.layout().border() : GridBorder.NONE;
  }

  /** Roughly the most edges on a shortest path. */
  public abstract int diameter();

  /** Links every arc of a range of nodes. */
  public abstract void linkAll(int from, int to);

  /** Links every arc of one node. */
  public abstract void linkNode(int node);

  /** The weight of an arc that exists. */
  public abstract double weight(int node, int arc);

  /** The cut that was laid out. */
  abstract CutTerm cut();

  /**
   * Copies the flow of each listed edge out. Entries of edges that were dropped stay as they are.
   */
  abstract void readFlows(double[] listed);

  /** Copies the flow of each listed edge in. */
  abstract void writeFlows(double[] listed);

  /** Sets every flow to 0. */
  public final void clearFlows() {
    network().clearFlows();
  }

  /** Cuts each flow of a range of nodes back to its capacity. */
  public abstract void trimFlows(int from, int to);

  /** The regions of any values, which are in the user's numbering. The labels are scratch. */
  public abstract int countRegions(Doubles values, Ints labels);

  /** Whether an arc is infinite, so that an answer which is not yet optimal may be forbidden. */
  public final boolean hasInfiniteArc() {
    return cut().hasInfiniteArc();
  }

  /** {@linkplain Constraints#enforce Raises} values until they obey the infinite arcs, if any. */
  public final void enforceConstraints(IntToDoubleFunction values, Constraints.Setter setter) {
    if (hasInfiniteArc()) {
      constraints = constraints != null ? constraints : Constraints.of(size(), this::forEachArc);
      constraints.enforce(values, setter);
    }
  }

  private void forEachArc(CutTerm.ArcPairVisitor visitor) {
    Network network = network();
    for (int node = 0; node < size(); node++) {
      for (int arc = network.firstArc(node); arc < network.endArc(node); arc++) {
        visitor.visit(node, network.head(node, arc), weight(node, arc), 0);
      }
    }
  }

  /** The user's number for each node of the network, or null if the numbers are the same. */
  public abstract @Nullable Ints names();

  public final int size() {
    return network().size();
  }

  /** Strips for work that must afterwards be joined along the edges between them. */
  public final Strips stripsWithSeams() {
    return new Strips(workspace.workers(), size(), (long) STRIP_TO_SEAM * reach());
  }

  /**
   * Saturates every edge whose ends differ in height, from the higher to the lower. Links all arcs.
   */
  public final void saturateDownwards(IntToDoubleFunction heights) {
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
  public final Nodes nodes(Doubles excess, @Nullable Ints members, Ints stop) {
    return new Nodes(excess, word(Word.MARKS), word(Word.DEPTHS), word(Word.QUEUE), members, stop);
  }
}
