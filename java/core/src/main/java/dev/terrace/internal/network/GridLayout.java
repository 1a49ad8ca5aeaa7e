package dev.terrace.internal.network;

import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.kernel.GridBorder;
import dev.terrace.internal.kernel.GridNetwork;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Ints;
import dev.terrace.internal.memory.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Lays out a grid as a {@link GridNetwork}, and knows which of its arcs exist. Arc 2d of a node
 * steps forward in direction d and arc 2d + 1 back; at the border, some would leave the grid.
 */
public final class GridLayout {
  /** Receives the nodes {@code from} to {@code to} − 1. */
  @FunctionalInterface
  public interface RangeVisitor {
    void visit(int from, int to);
  }

  private final GridCut grid;
  private final int[] offsets;

  public GridLayout(GridCut grid) {
    this.grid = grid;
    offsets = grid.directions().stream().mapToInt(grid::offset).toArray();
  }

  /** Whether all the edges of each direction have one weight. */
  public boolean isUniform() {
    return grid.directions().stream().allMatch(direction -> direction.weights() == null);
  }

  /** The number of axes that are longer than 1. */
  public int axes() {
    return (grid.depth() > 1 ? 1 : 0) + (grid.height() > 1 ? 1 : 0) + (grid.width() > 1 ? 1 : 0);
  }

  /** Whether there is one direction along each of those, from the slowest to the fastest. */
  public boolean followsAxes() {
    boolean follows = offsets.length == axes();
    for (int direction = 0; direction < offsets.length; direction++) {
      GridCut.Direction along = grid.directions().get(direction);
      follows &= Math.abs(along.dz()) + Math.abs(along.dy()) + Math.abs(along.dx()) == 1;
      follows &= direction == 0 || offsets[direction] < offsets[direction - 1];
    }
    return follows;
  }

  /** The {@link GridNetwork#reach} of the network. */
  public int reach() {
    return GridNetwork.reachOf(offsets);
  }

  /** The off-heap bytes of {@link #allocate}. */
  public long bytes(boolean uniform) {
    return Double.BYTES * (edgeSlots() + 1) * offsets.length * (uniform ? 1 : 2);
  }

  /**
   * A network with no flow, no capacity and no links, in which sister arcs share their capacity.
   *
   * @param uniform whether to keep one capacity for each direction, and not one for each edge
   */
  public GridNetwork allocate(Scope scope, boolean uniform, Ints states) {
    List<Doubles> flows = new ArrayList<>();
    List<Doubles> capacities = new ArrayList<>();
    for (int direction = 0; direction < offsets.length; direction++) {
      flows.add(scope.doubles(edgeSlots()));
      Doubles bothWays = scope.doubles(uniform ? 1 : (long) reach() + grid.size());
      capacities.add(bothWays);
      capacities.add(bothWays);
    }
    return new GridNetwork(grid.size(), offsets, flows, capacities, uniform, states);
  }

  /** The same flows and states, with an array of capacities for each arc. */
  public GridNetwork withCapacities(GridNetwork network, List<Doubles> capacities) {
    List<Doubles> flows = IntStream.range(0, offsets.length).mapToObj(network::flows).toList();
    return new GridNetwork(grid.size(), offsets, flows, capacities, false, network.states());
  }

  /** Tells the kernels which arcs exist. */
  public GridBorder border() {
    GridBorder border = new GridBorder(grid.width(), grid.height(), grid.depth());
    for (int arc = 0; arc < 2 * offsets.length; arc++) {
      GridCut.Direction along = grid.directions().get(arc / 2);
      int sign = signOf(arc);
      border.addArc(arc, sign * along.dx(), sign * along.dy(), sign * along.dz());
    }
    return border;
  }

  /** Visits the runs of nodes in a range that have a neighbour along an arc. */
  void forEachRun(int arc, int from, int to, RangeVisitor run) {
    int stepX = signOf(arc) * grid.directions().get(arc / 2).dx();
    int width = grid.width();
    for (int row = from / width; row * width < to; row++) {
      int start = Math.max(from, row * width + Math.max(0, -stepX));
      int end = Math.min(to, row * width + width - Math.max(0, stepX));
      if (start < end && hasNextRow(row, arc)) {
        run.visit(start, end);
      }
    }
  }

  /** Visits the nodes of a range from which an arc would leave the grid. */
  public void forEachGap(int arc, int from, int to, RangeVisitor gap) {
    int[] done = {from};
    forEachRun(
        arc,
        from,
        to,
        (start, end) -> {
          gap.visit(done[0], start);
          done[0] = end;
        });
    gap.visit(done[0], to);
  }

  /** Links every arc of a range of nodes, and then unlinks the few that leave the grid. */
  public void linkAll(GridNetwork network, int from, int to) {
    network.states().fill(from, to, allLinks());
    for (int arc = 0; arc < 2 * offsets.length; arc++) {
      int outward = arc;
      forEachGap(
          arc,
          from,
          to,
          (start, end) -> {
            for (int node = start; node < end; node++) {
              network.setLinked(node, outward, false);
            }
          });
    }
  }

  /** A bit for each arc of a node that exists. */
  public int links(int node) {
    int row = node / grid.width();
    int x = node - row * grid.width();
    if (isInner(x, grid.width())
        && isInner(row % grid.height(), grid.height())
        && isInner(row / grid.height(), grid.depth())) {
      return allLinks();
    }
    int links = 0;
    for (int arc = 0; arc < 2 * offsets.length; arc++) {
      int nextX = x + signOf(arc) * grid.directions().get(arc / 2).dx();
      links |= (nextX >= 0 && nextX < grid.width() && hasNextRow(row, arc) ? 1 : 0) << arc;
    }
    return links;
  }

  /** The arc that takes a step in depth, height and width, or {@link Network#NONE}. */
  public int arcAlong(int dz, int dy, int dx) {
    for (int arc = 0; arc < 2 * offsets.length; arc++) {
      GridCut.Direction along = grid.directions().get(arc / 2);
      int sign = signOf(arc);
      if (sign * along.dz() == dz && sign * along.dy() == dy && sign * along.dx() == dx) {
        return arc;
      }
    }
    return Network.NONE;
  }

  private long edgeSlots() {
    return (long) reach() + GridNetwork.wholeLines(grid.size());
  }

  private int allLinks() {
    return (1 << (2 * offsets.length)) - 1;
  }

  /** No direction steps along an axis of length 1. */
  private static boolean isInner(int coordinate, int extent) {
    return extent == 1 || (coordinate > 0 && coordinate < extent - 1);
  }

  /** Whether an arc leads from a row to a row that exists. */
  private boolean hasNextRow(int row, int arc) {
    GridCut.Direction along = grid.directions().get(arc / 2);
    int y = row % grid.height() + signOf(arc) * along.dy();
    int z = row / grid.height() + signOf(arc) * along.dz();
    return y >= 0 && y < grid.height() && z >= 0 && z < grid.depth();
  }

  private static int signOf(int arc) {
    return arc % 2 == 0 ? 1 : -1;
  }
}
