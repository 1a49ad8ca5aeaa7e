package dev.terrace.internal.primaldual;

import dev.terrace.internal.kernel.Edges;
import dev.terrace.internal.kernel.GraphNetwork;
import dev.terrace.internal.kernel.Kernels;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.kernel.PrimalDualState;
import dev.terrace.internal.memory.Floats;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.network.CutShape;
import dev.terrace.internal.network.GraphTopology;
import dev.terrace.internal.network.Word;
import dev.terrace.internal.run.Control;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Primal-dual steps on a graph, one at a time, with a step size for each edge. */
public final class GraphPrimalDual extends PrimalDual {
  private final GraphTopology graph;
  private final GraphNetwork network;
  private final Edges lane;
  private final @Nullable DirectedEdges directed;
  private final Floats values;
  private final Floats conductances;
  private final @Nullable Floats inverseWeights;

  public GraphPrimalDual(GraphTopology graph, NodeWeights nodeWeights) {
    super(graph, nodeWeights);
    this.graph = graph;
    network = graph.network();
    Scope scope = graph.workspace.scope();
    int arcs = network.flows().length();
    lane =
        new Edges(
            network.flows(), network.capacities(), false, scope.floats(arcs), scope.floats(arcs));
    directed = network.isDirected() ? new DirectedEdges(network, lane, scope.floats(arcs)) : null;
    values = graph.floats(Word.MARKS);
    conductances = scope.floats(arcs);
    inverseWeights = nodeWeights.isUnit() ? null : scope.floats(network.size());
  }

  static long bytes(CutShape shape) {
    return Float.BYTES * ((shape.directed() ? 4 : 3) * 2L * shape.edges() + shape.size());
  }

  @Override
  public List<Edges> lanes() {
    return lane.flows().length() == 0 ? List.of() : List.of(lane);
  }

  @Override
  int firstSlot(int node) {
    return network.firstArc(node);
  }

  @Override
  int padding() {
    return 0;
  }

  @Override
  Floats values() {
    return values;
  }

  @Override
  PrimalDualState state(float lowest, float highest) {
    return new PrimalDualState(
        graph.floats(Word.STATES),
        inverseWeights,
        values,
        graph.floats(Word.DEPTHS),
        graph.floats(Word.QUEUE),
        conductances,
        List.of(lane.singleFlows()),
        directed == null ? List.of(lane.singleCapacities()) : directed.singleCapacities(),
        lowest,
        highest,
        0);
  }

  @Override
  void loadCapacities(Scaling units, int from, int to) {
    if (directed == null) {
      super.loadCapacities(units, from, to);
    } else {
      directed.loadCapacities(graph.workspace.kernels(), units, firstSlot(from), firstSlot(to));
    }
  }

  @Override
  void storeFlows(Scaling units, int from, int to) {
    if (directed == null) {
      super.storeFlows(units, from, to);
    } else {
      directed.storeFlows(units, firstSlot(from), firstSlot(to));
    }
  }

  @Override
  void closeMissingEdges(int from, int to) {
    // Every slot is an edge.
  }

  /** An edge's step is one over the sum, at its two ends, of the degree over the node weight. */
  @Override
  double prepare(PrimalDualState state) {
    state.extrapolated().copyFrom(state.values());
    graph.strips.forEach(
        (strip, from, to) -> {
          for (int node = from; node < to; node++) {
            float own = stiffness(node);
            for (int arc = network.firstArc(node); arc < network.endArc(node); arc++) {
              conductances.set(arc, 1 / (own + stiffness(network.head(node, arc))));
            }
          }
        });
    return 1;
  }

  private float stiffness(int node) {
    float degree = network.endArc(node) - network.firstArc(node);
    return inverseWeights == null ? degree : degree * inverseWeights.get(node);
  }

  /**
   * A period is an even number of steps, so the extrapolated values end in the array where they
   * began.
   */
  @Override
  void advance(PrimalDualState state, StepSizes stepSizes, Control control) {
    float[] sizes = new float[2];
    Kernels kernels = graph.workspace.kernels();
    for (int step = 0; step < FlowChange.PERIOD && !control.stopped(); step++) {
      PrimalDualState current = step % 2 == 0 ? state : state.swapped();
      stepSizes.advance(sizes);
      float[] rates = {sizes[0], 0, sizes[1]};
      graph.strips.forEach(
          (strip, from, to) -> kernels.stepGraph(network, current, rates, from, to));
    }
  }

  @Override
  public double limitFactor() {
    return 1.7;
  }
}
