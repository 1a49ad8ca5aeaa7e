package dev.terrace.internal.maxflow;

import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.function.GridCut.Direction;
import dev.terrace.internal.kernel.GridBorder;
import dev.terrace.internal.kernel.GridNetwork;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Ints;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.network.CutShape;
import dev.terrace.internal.network.GridLayout;
import dev.terrace.internal.network.GridTopology;
import dev.terrace.internal.primaldual.PrimalDual;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The arcs of a grid, with no lists of neighbours. Arc 2d steps forward in direction d and arc 2d +
 * 1 back. Capacities take the least room that can hold them: one number for each direction, one
 * array, or from the first edit an array each way.
 */
public final class EditableGrid implements EditableNetwork {
  /** Scales the weight of each edge. */
  @FunctionalInterface
  public interface Factors {
    /** A factor from 0 to 1 for the edge between two neighbours. */
    double between(int from, int to);
  }

  private final DynamicMaxFlow maxFlow;
  private final GridCut grid;
  private final GridLayout layout;
  private final Ints paddedStates;
  private final Scope scope;
  private GridNetwork network;
  private boolean editable;

  private EditableGrid(
      DynamicMaxFlow maxFlow, GridCut grid, @Nullable Factors factors, Scope scope) {
    this.maxFlow = maxFlow;
    this.scope = scope;
    layout = new GridLayout(grid);
    this.grid = grid;
    paddedStates = scope.ints(grid.size() + 2L * reach());
    network =
        layout.allocate(
            scope, factors == null && layout.isUniform(), paddedStates.slice(reach(), grid.size()));
    layout.linkAll(network, 0, grid.size());
    for (int direction = 0; direction < network.directions(); direction++) {
      weigh(direction, factors);
    }
  }

  /** Begins with the grid's weights, times the factors if any, as capacities both ways. */
  public static EditableGrid of(DynamicMaxFlow maxFlow, GridCut grid, @Nullable Factors factors) {
    return maxFlow
        .workspace()
        .newPart(
            bytes(grid, factors != null), scope -> new EditableGrid(maxFlow, grid, factors, scope));
  }

  /** About the bytes that {@link #of} needs. */
  public static long bytes(GridCut grid, boolean withFactors) {
    GridLayout layout = new GridLayout(grid);
    return layout.bytes(!withFactors && layout.isUniform()) + (long) Integer.BYTES * grid.size();
  }

  /** The arc that takes a step along the last axes, or {@link Network#NONE} if no node has one. */
  public int arcAlong(int... step) {
    int[] padded = new int[3];
    System.arraycopy(step, 0, padded, padded.length - step.length, step.length);
    return layout.arcAlong(padded[0], padded[1], padded[2]);
  }

  /** The arc between two nodes, or {@link Network#NONE} if they are not neighbours. */
  public int arcBetween(int from, int to) {
    int arc = network.firstLink(from);
    while (arc != Network.NONE && network.head(from, arc) != to) {
      arc = network.nextLink(from, arc);
    }
    return arc;
  }

  /** Whether this arc of a node stays inside the grid. */
  public boolean has(int node, int arc) {
    return arc != Network.NONE && network.isLinked(node, arc);
  }

  /** Replaces the capacity of an arc that exists. */
  public void set(int node, int arc, double capacity) {
    makeEditable();
    int first = arc % 2 == 0 ? node : network.head(node, arc);
    Doubles capacities = network.capacities(arc);
    double old = capacities.get(network.reach() + first);
    if (old != capacity) {
      maxFlow.capacityReplaced(old, capacity);
      capacities.set(network.reach() + first, capacity);
      maxFlow.resized(network, node, arc);
    }
  }

  /** Replaces the capacity of one arc at every node that has it. */
  public void setAll(int arc, IntToDoubleFunction capacities) {
    for (int node = 0; node < network.size(); node++) {
      if (has(node, arc)) {
        set(node, arc, capacities.applyAsDouble(node));
      }
    }
  }

  /** The flow along an arc; negative if it runs back, and 0 if there is no such arc. */
  public double flow(int node, int arc) {
    return has(node, arc) ? network.outflow(node, arc) + 0.0 : 0;
  }

  @Override
  public Network network(int nodes) {
    return network;
  }

  @Override
  public GridBorder border() {
    return layout.border();
  }

  @Override
  public int reach() {
    return layout.reach();
  }

  /**
   * The arcs as primal-dual steps take them, in the states and these further words, each with
   * {@link #reach} zeros at both ends. Null if the steps would need more memory than that, or if an
   * edge may have two capacities.
   */
  @Nullable GridTopology asTopology(List<Ints> paddedWords) {
    List<Ints> all = new ArrayList<>(List.of(paddedStates));
    all.addAll(paddedWords);
    CutShape shape = new CutShape(grid.size(), grid.edgeBound(), grid, false);
    return editable || network.directions() == 0 || PrimalDual.bytes(shape, all.size(), false) > 0
        ? null
        : new GridTopology(grid, maxFlow.workspace(), network, all);
  }

  private void weigh(int direction, @Nullable Factors factors) {
    Direction along = grid.directions().get(direction);
    Doubles capacities = network.capacities(2 * direction);
    if (network.uniform()) {
      capacities.set(0, along.weight());
      maxFlow.arcsAdded(along.weight(), 2 * grid.edges(along));
      return;
    }
    int reach = network.reach();
    grid.forEachEdge(
        along,
        (from, to, weight) -> {
          double capacity = factors == null ? weight : weight * factors.between(from, to);
          capacities.set(reach + from, capacity);
          maxFlow.arcsAdded(capacity, 2);
        });
  }

  private void makeEditable() {
    if (editable) {
      return;
    }
    long arrays = network.directions() * (network.uniform() ? 2L : 1L);
    Scope.requireAvailable(arrays * Double.BYTES * (network.reach() + network.size()));
    network =
        layout.withCapacities(
            network,
            IntStream.range(0, 2 * network.directions()).mapToObj(this::ownCapacities).toList());
    editable = true;
  }

  private Doubles ownCapacities(int arc) {
    Doubles shared = network.capacities(arc);
    if (!network.uniform() && arc % 2 == 0) {
      return shared;
    }
    Doubles own = scope.doubles((long) network.reach() + network.size());
    if (network.uniform()) {
      own.fill(shared.get(0));
    } else {
      own.copyFrom(shared);
    }
    return own;
  }
}
