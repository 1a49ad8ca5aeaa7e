package dev.terrace.internal.segment;

import dev.terrace.internal.function.CutTerm;
import dev.terrace.internal.function.GraphCut;
import dev.terrace.internal.function.GridCut;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Weighs each edge by exp(−d² / (2 · mean d²)), for the distance d between its ends' colours. An
 * edge with NaN at an end keeps its weight, and is no part of the mean.
 */
public final class Contrast {
  private final Colours colours;
  private final double rate;

  /** Measures the mean, and gives {@code poll} the first end of each edge on the way. */
  Contrast(CutTerm graph, Colours colours, IntConsumer poll) {
    this.colours = colours;
    double[] sum = {0};
    long[] edges = {0};
    graph.forEachEdge(
        (from, to, weight) -> {
          poll.accept(from);
          double contrast = colours.contrast(from, to);
          if (!Double.isNaN(contrast)) {
            sum[0] += contrast;
            edges[0]++;
          }
        });
    rate = sum[0] < Double.MIN_NORMAL * 0x1p40 ? 0 : edges[0] / (2 * sum[0]);
  }

  /** The graph with its weights multiplied, by an image with an array for each channel. */
  public static CutTerm weigh(CutTerm graph, double[]... channels) {
    if (graph.size() == 0) {
      return graph;
    }
    Contrast contrast = new Contrast(graph, new Colours(List.of(channels), true), node -> {});
    if (graph instanceof GridCut grid) {
      return GridCut.of(
          grid.depth(),
          grid.height(),
          grid.width(),
          grid.directions().stream().map(along -> contrast.weigh(grid, along)).toList());
    }
    GraphCut.Builder edges = new GraphCut.Builder(graph.size(), graph.edgeBound());
    graph.forEachEdge(
        (from, to, weight) -> edges.visit(from, to, weight * contrast.factor(from, to)));
    return edges.build();
  }

  private GridCut.Direction weigh(GridCut grid, GridCut.Direction along) {
    double[] weights = new double[grid.size()];
    grid.forEachEdge(along, (from, to, weight) -> weights[from] = weight * factor(from, to));
    return along.withWeights(1, weights);
  }

  double factor(int from, int to) {
    double contrast = colours.contrast(from, to);
    return Double.isNaN(contrast) ? 1 : StrictMath.exp(-rate * contrast);
  }
}
