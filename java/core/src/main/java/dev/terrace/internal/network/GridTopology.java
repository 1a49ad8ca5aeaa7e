package dev.terrace.internal.network;

import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.function.CutTerm;
import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.kernel.GridNetwork;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Floats;
import dev.terrace.internal.memory.Ints;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.numerics.Magnitudes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A grid as a network. Unless its edges have weights of their own, it keeps only flows. */
public final class GridTopology extends Topology {

  private final GridCut grid;
  private final GridLayout layout;
  private final GridNetwork network;
  private final Magnitudes weights;
  private final List<Ints> paddedWords = new ArrayList<>();
  private final List<Ints> words = new ArrayList<>();

  GridTopology(GridCut grid, Workspace workspace, int wordCount) {
    super(workspace, grid.size());
    this.grid = grid;
    Scope scope = workspace.scope();
    layout = new GridLayout(grid);
    int reach = layout.reach();
    for (int word = 0; word < wordCount; word++) {
      paddedWords.add(scope.ints(grid.size() + 2L * reach));
      words.add(paddedWords.get(word).slice(reach, grid.size()));
    }
    network = layout.allocate(scope, layout.isUniform(), words.get(0));
    weights = grid.magnitudes();
  }

  /** Borrows a network of the grid, and words with {@link #reach} zeros at both ends. */
  public GridTopology(GridCut grid, Workspace workspace, GridNetwork network, List<Ints> borrowed) {
    super(workspace, grid.size());
    this.grid = grid;
    this.network = network;
    layout = new GridLayout(grid);
    weights = grid.magnitudes();
    for (Ints word : borrowed) {
      paddedWords.add(word);
      words.add(word.slice(network.reach(), grid.size()));
    }
  }

  public static long bytes(GridCut grid, int words) {
    GridLayout layout = new GridLayout(grid);
    return Integer.BYTES * (grid.size() + 2L * layout.reach()) * words
        + layout.bytes(layout.isUniform());
  }

  @Override
  public GridNetwork network() {
    return network;
  }

  @Override
  Ints word(int index) {
    return words.get(index);
  }

  /** Floats with {@link #reach} zeros at both ends: in the memory of a word, while any is left. */
  public Floats paddedFloats(int index) {
    return index < paddedWords.size()
        ? paddedWords.get(index).asFloats()
        : workspace.scope().floats(size() + 2L * reach());
  }

  @Override
  void setCapacities(double lambda) {
    for (int direction = 0; direction < network.directions(); direction++) {
      GridCut.Direction along = grid.directions().get(direction);
      Doubles capacities = network.capacities(2 * direction);
      if (network.uniform()) {
        capacities.set(0, lambda * along.weight());
        continue;
      }
      int reach = reach();
      strips.forEach(
          (strip, from, to) -> {
            for (int node = from; node < to; node++) {
              capacities.set(reach + node, lambda * along.weightAt(node));
            }
          });
    }
  }

  @Override
  public Magnitudes weights() {
    return weights;
  }

  @Override
  public int reach() {
    return network.reach();
  }

  @Override
  public int diameter() {
    return Math.max(grid.depth(), Math.max(grid.height(), grid.width()));
  }

  /** The nodes in one layer of the slowest axis that is longer than 1. */
  public int layer() {
    return grid.depth() > 1 ? grid.height() * grid.width() : grid.height() > 1 ? grid.width() : 1;
  }

  /** Where the arcs of the grid are. */
  public GridLayout layout() {
    return layout;
  }

  @Override
  public void linkAll(int from, int to) {
    layout.linkAll(network, from, to);
  }

  @Override
  public void linkNode(int node) {
    network.states().set(node, layout.links(node));
  }

  @Override
  public double weight(int node, int arc) {
    return grid.directions().get(arc / 2).weightAt(Math.min(node, network.head(node, arc)));
  }

  @Override
  CutTerm cut() {
    return grid;
  }

  /** A view of the flow on each listed edge. */
  public IntToDoubleFunction listedFlows() {
    long[] counts = grid.directions().stream().mapToLong(grid::edges).toArray();
    return edge -> {
      int direction = 0;
      int place = edge;
      for (; place >= counts[direction]; direction++) {
        place -= (int) counts[direction];
      }
      int tail = grid.listedTail(grid.directions().get(direction), place);
      return network.flows(direction).get(reach() + tail);
    };
  }

  @Override
  void readFlows(double[] listed) {
    transferFlows(listed, Doubles::copyTo);
  }

  @Override
  void writeFlows(double[] listed) {
    transferFlows(
        listed, (flows, slot, heap, first, count) -> flows.copyFrom(heap, first, slot, count));
  }

  private interface Transfer {
    void copy(Doubles flows, int slot, double[] listed, int first, int count);
  }

  /** A grid lists its edges direction by direction, so each run of a row is one copy. */
  private void transferFlows(double[] listed, Transfer transfer) {
    int[] next = {0};
    for (int direction = 0; direction < network.directions(); direction++) {
      Doubles flows = network.flows(direction);
      layout.forEachRun(
          2 * direction,
          0,
          size(),
          (start, end) -> {
            transfer.copy(flows, reach() + start, listed, next[0], end - start);
            next[0] += end - start;
          });
    }
  }

  @Override
  public void trimFlows(int from, int to) {
    for (int direction = 0; direction < network.directions(); direction++) {
      Doubles flows = network.flows(direction);
      Doubles capacities = network.capacities(2 * direction);
      int end = reach() + to;
      for (int slot = reach() + from; slot < end; slot++) {
        trim(flows, slot, capacities.get(network.uniform() ? 0 : slot));
      }
    }
  }

  @Override
  public int countRegions(Doubles values, Ints labels) {
    return new GridRegions(this, grid, values, labels).count();
  }

  @Override
  public @Nullable Ints names() {
    return null;
  }
}
