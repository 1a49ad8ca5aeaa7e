package dev.terrace.internal.function;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;

/** What is left of a cut when some of its nodes leave, with their edges. */
public final class Subgraph {
  private Subgraph() {}

  /** The same grid, in which every edge at an absent node weighs 0. */
  public static GridCut isolating(GridCut grid, BitSet absent) {
    return isolating(grid, absent, direction -> new double[grid.size()]);
  }

  /** The same, with the weights of each direction in a given array, which may be too long. */
  public static GridCut isolating(GridCut grid, BitSet absent, IntFunction<double[]> arrays) {
    List<GridCut.Direction> directions = new ArrayList<>();
    for (GridCut.Direction along : grid.directions()) {
      double[] weights = arrays.apply(directions.size());
      Arrays.fill(weights, 0);
      grid.forEachEdge(along, (from, to, weight) -> weights[from] = weight);
      int offset = grid.offset(along);
      for (int node = absent.nextSetBit(0); node >= 0; node = absent.nextSetBit(node + 1)) {
        weights[node] = 0;
        weights[node < offset ? node : node - offset] = 0;
      }
      directions.add(along.withWeights(1, weights));
    }
    return GridCut.of(grid.depth(), grid.height(), grid.width(), directions);
  }

  /**
   * The chain of some nodes, in rising order. Each is joined to the next by the lightest edge
   * between them, which is where the total variation would put a step.
   */
  public static GridCut contracted(GridCut chain, int[] kept) {
    if (chain.directions().isEmpty()) {
      return GridCut.of(1, 1, kept.length, List.of());
    }
    GridCut.Direction along = chain.directions().get(0);
    double[] weights = along.weights() == null ? null : new double[kept.length];
    for (int index = 0; weights != null && index + 1 < kept.length; index++) {
      weights[index] = Double.POSITIVE_INFINITY;
      for (int node = kept[index]; node < kept[index + 1]; node++) {
        weights[index] = Math.min(weights[index], along.weightAt(node));
      }
    }
    return GridCut.of(
        1, 1, kept.length, List.of(new GridCut.Direction(0, 0, 1, along.weight(), weights)));
  }

  /** The graph on some nodes, numbered by their places in that list. */
  public static GraphCut induced(CutTerm cut, int[] kept) {
    int[] places = new int[cut.size()];
    Arrays.fill(places, -1);
    for (int place = 0; place < kept.length; place++) {
      places[kept[place]] = place;
    }
    GraphCut.Builder edges = new GraphCut.Builder(kept.length, cut.edgeBound());
    cut.forEachArcPair(
        (from, to, weight, reverseWeight) -> {
          if (places[from] >= 0 && places[to] >= 0) {
            edges.visit(places[from], places[to], weight, reverseWeight);
          }
        });
    return edges.build();
  }
}
