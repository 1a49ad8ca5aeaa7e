package dev.terrace.internal.network;

import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.function.CutTerm;
import dev.terrace.internal.function.GraphCut;
import dev.terrace.internal.function.Regions;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.kernel.Adjacency;
import dev.terrace.internal.kernel.GraphNetwork;
import dev.terrace.internal.memory.ChunkScratch;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Ints;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.numerics.GapSum;
import dev.terrace.internal.numerics.Magnitudes;
import dev.terrace.internal.numerics.Rounding;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A list of edges as a network, renumbered if asked so that neighbours lie close in memory. */
public final class GraphTopology extends Topology {
  private final GraphCut graph;
  private final GraphNetwork network;
  private final Doubles arcWeights;
  private final Magnitudes weights;
  private final List<Ints> words = new ArrayList<>();
  private final @Nullable Ints names;
  private final int diameter;
  private final int reach;

  GraphTopology(GraphCut graph, Workspace workspace, int wordCount, boolean renumber) {
    super(workspace, graph.size());
    this.graph = graph;
    Scope scope = workspace.scope();
    int size = graph.size();
    long arcs = 2L * graph.weights().length;
    for (int word = 0; word < wordCount; word++) {
      words.add(scope.ints(size));
    }
    arcWeights = scope.doubles(arcs);
    Doubles capacities = scope.doubles(arcs);
    Adjacency adjacency = new Adjacency(scope.ints(size + 1L), scope.ints(arcs), scope.ints(arcs));
    network =
        new GraphNetwork(
            adjacency,
            scope.doubles(arcs),
            capacities,
            graph.isDirected() ? scope.doubles(arcs) : capacities,
            scope.bytes(arcs),
            words.get(0));
    GraphLayout layout = new GraphLayout(graph, adjacency, words.get(1), words.get(2));
    names = renumber ? scope.ints(size) : null;
    diameter = names == null ? size : layout.renumber(names);
    reach = layout.fill(arcWeights);
    weights = Magnitudes.of(arcWeights);
  }

  public static long bytes(CutShape shape, int words) {
    long perArc = (shape.directed() ? 4L : 3L) * Double.BYTES + 2 * Integer.BYTES + 1;
    return Integer.BYTES * (words + 2L) * (shape.size() + 1) + perArc * 2 * shape.edges();
  }

  @Override
  public GraphNetwork network() {
    return network;
  }

  @Override
  Ints word(int index) {
    return words.get(index);
  }

  @Override
  void setCapacities(double lambda) {
    strips.forEach(
        (strip, from, to) -> {
          int end = network.firstArc(to);
          for (int arc = network.firstArc(from); arc < end; arc++) {
            network.capacities().set(arc, capacity(lambda, arc));
            if (network.isDirected()) {
              network.sisterCapacities().set(arc, capacity(lambda, network.sister(arc)));
            }
          }
        });
  }

  private double capacity(double lambda, int arc) {
    double weight = arcWeights.get(arc);
    return weight == Double.POSITIVE_INFINITY ? weight : lambda * weight;
  }

  @Override
  public Magnitudes weights() {
    return weights;
  }

  @Override
  public int reach() {
    return reach;
  }

  @Override
  public int diameter() {
    return diameter;
  }

  @Override
  public void linkAll(int from, int to) {
    network.links().fill(network.firstArc(from), network.firstArc(to), (byte) 1);
  }

  @Override
  public void linkNode(int node) {
    linkAll(node, node + 1);
  }

  @Override
  public double weight(int node, int arc) {
    return arcWeights.get(arc);
  }

  @Override
  CutTerm cut() {
    return graph;
  }

  @Override
  void readFlows(double[] listed) {
    forEachListedArc((edge, node, arc) -> listed[edge] = network.outflow(node, arc));
  }

  @Override
  void writeFlows(double[] listed) {
    forEachListedArc((edge, node, arc) -> network.setOutflow(node, arc, listed[edge]));
  }

  private interface ArcVisitor {
    void visit(int edge, int node, int arc);
  }

  /** Finds the forward arc of each edge again: a node has its arcs in the order of their edges. */
  private void forEachListedArc(ArcVisitor visitor) {
    int[] nextArcs = new int[size()];
    for (int node = 0; node < size(); node++) {
      nextArcs[names == null ? node : names.get(node)] = network.firstArc(node);
    }
    int[] edge = {0};
    graph.forEachListedArcPair(
        (from, to, weight, reverseWeight) -> {
          if (from != to) {
            int back = nextArcs[to]++;
            visitor.visit(edge[0], network.adjacency().heads().get(back), nextArcs[from]++);
          }
          edge[0]++;
        });
  }

  @Override
  public void trimFlows(int from, int to) {
    int end = network.firstArc(to);
    for (int arc = network.firstArc(from); arc < end; arc++) {
      trim(network.flows(), arc, network.capacityAlong(from, arc, network.flows().get(arc)));
    }
  }

  /**
   * Writes the net outflow of each node of a chunk to {@code scratch.first}, and to {@code
   * scratch.errors} the sum of the magnitudes of the errors: those of each addition, and the {@link
   * #capacityError} of each flow.
   */
  void outflowsWithErrors(int from, int count, ChunkScratch scratch) {
    for (int k = 0; k < count; k++) {
      double outflow = 0;
      double error = 0;
      int end = network.endArc(from + k);
      for (int arc = network.firstArc(from + k); arc < end; arc++) {
        double flow = network.flows().get(arc);
        error += Math.abs(Rounding.sumError(outflow, flow)) + capacityError() * Math.abs(flow);
        outflow += flow;
      }
      scratch.first[k] = outflow;
      scratch.errors[k] = error;
    }
  }

  /** Adds half the terms of each arc of a chunk, whose values are in {@code scratch.third}. */
  void sumEdges(Doubles values, int from, int count, ChunkScratch scratch, GapSum sum) {
    boolean directed = network.isDirected();
    double slack = 0;
    double witness = 0;
    for (int node = from; node < from + count; node++) {
      double value = scratch.third[node - from];
      double variation = 0;
      int end = network.endArc(node);
      for (int arc = network.firstArc(node); arc < end; arc++) {
        double fall = value - values.get(network.head(node, arc));
        double flow = network.outflow(node, arc);
        double capacity = directed && fall == 0 ? 0 : network.capacityAlong(node, arc, fall);
        boolean feasible = Math.abs(flow) <= network.capacityAlong(node, arc, flow);
        double residual =
            feasible ? GapSum.residual(capacity, flow, fall) : Double.POSITIVE_INFINITY;
        variation += capacity * Math.abs(fall);
        slack += residual * Math.abs(fall);
        witness += GapSum.witness(residual, Math.abs(fall));
      }
      sum.addToObjective(variation / 2); // Each edge is met from both ends.
    }
    sum.add(0, slack / 2, network.firstArc(from + count) - network.firstArc(from), witness);
  }

  @Override
  public int countRegions(Doubles values, Ints labels) {
    return Regions.label(Submodular.of(size(), graph), values::get, labels);
  }

  @Override
  public @Nullable Ints names() {
    return names;
  }
}
