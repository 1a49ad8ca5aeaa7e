package dev.terrace.internal.lambda;

import dev.terrace.internal.function.CutTerm;
import dev.terrace.internal.function.GraphCut;
import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.function.Subgraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A problem of bounded size that stands for a large one: pieces from all over it, joined. Missing
 * samples are left out, as a solve skips them; in an image they stay as NaN, without edges.
 */
public final class Excerpt {
  private static final int BUDGET = 100_000;

  /** Takes excerpts of one problem from channels, each of which gives the sample of a node. */
  @FunctionalInterface
  public interface Source {
    /** Takes one. */
    Excerpt of(List<LongToDoubleFunction> channels);
  }

  private final CutTerm cut;
  private final double[] samples;

  /** The node and the channel that each sample came from. */
  private final long[] nodes;

  private final int[] origins;

  private Excerpt(CutTerm cut, long[] nodes, int[] origins, double[] samples) {
    this.cut = cut;
    this.nodes = nodes;
    this.origins = origins;
    this.samples = samples;
  }

  /** Reads the samples, and takes the missing ones out. */
  private static Excerpt gathered(
      CutTerm cut, long[] nodes, int[] origins, List<LongToDoubleFunction> channels) {
    double[] samples = read(nodes, origins, channels);
    BitSet absent = new BitSet();
    for (int node = 0; node < samples.length; node++) {
      if (Double.isNaN(samples[node])) {
        absent.set(node);
      }
    }
    if (absent.isEmpty()) {
      return new Excerpt(cut, nodes, origins, samples);
    }
    if (cut instanceof GridCut grid && !grid.isChain()) {
      return new Excerpt(Subgraph.isolating(grid, absent), nodes, origins, samples);
    }
    int[] kept = IntStream.range(0, samples.length).filter(node -> !absent.get(node)).toArray();
    CutTerm rest =
        cut instanceof GridCut chain
            ? Subgraph.contracted(chain, kept)
            : Subgraph.induced(cut, kept);
    return gathered(
        rest,
        Arrays.stream(kept).mapToLong(place -> nodes[place]).toArray(),
        Arrays.stream(kept).map(place -> origins[place]).toArray(),
        channels);
  }

  /** Takes an excerpt from channels, each of which gives the sample of a node. */
  public static Excerpt of(CutTerm cut, List<LongToDoubleFunction> channels) {
    if (channels.size() == 1 && cut.size() <= BUDGET) {
      return gathered(
          cut, LongStream.range(0, cut.size()).toArray(), new int[cut.size()], channels);
    }
    return cut instanceof GridCut grid
        ? of(Arrays.stream(extents(grid)).asLongStream().toArray(), grid, channels)
        : balls(cut, channels);
  }

  /**
   * Takes an excerpt from a grid of any size.
   *
   * @param extents its depth, height and width
   * @param grid that grid or, if all edges of a direction weigh alike, one with its directions
   */
  public static Excerpt of(long[] extents, GridCut grid, List<LongToDoubleFunction> channels) {
    Mosaic mosaic = new Mosaic(extents, grid, channels, BUDGET);
    return gathered(mosaic.cut(), mosaic.sources(), mosaic.origins(), channels);
  }

  /** The edges of the excerpt. */
  public CutTerm cut() {
    return cut;
  }

  /** Its samples, not copied. */
  public double[] samples() {
    return samples;
  }

  /** The channel that a sample came from. */
  public int channelOf(int node) {
    return origins[node];
  }

  /** Reads other channels, as many as it was taken from, at the places of its samples. */
  public double[] read(List<LongToDoubleFunction> channels) {
    return read(nodes, origins, channels);
  }

  private static double[] read(long[] nodes, int[] origins, List<LongToDoubleFunction> channels) {
    double[] values = new double[nodes.length];
    for (int at = 0; at < values.length; at++) {
      values[at] = channels.get(origins[at]).applyAsDouble(nodes[at]);
    }
    return values;
  }

  /** Tests whether an edge of positive weight can run along an axis. */
  static boolean isLinked(GridCut grid, int axis) {
    return grid.directions().stream()
        .filter(
            along ->
                along.weights() == null
                    ? along.weight() > 0
                    : Arrays.stream(along.weights()).anyMatch(weight -> weight > 0))
        .anyMatch(along -> List.of(along.dz(), along.dy(), along.dx()).get(axis) != 0);
  }

  static int[] extents(GridCut grid) {
    return new int[] {grid.depth(), grid.height(), grid.width()};
  }

  /** Takes breadth-first balls of a graph, each with the edges inside it. */
  private static Excerpt balls(CutTerm cut, List<LongToDoubleFunction> channels) {
    boolean whole = (long) cut.size() * channels.size() <= BUDGET;
    int size = whole ? cut.size() : Math.min(Mosaic.PIECE, cut.size());
    int count = whole ? channels.size() : BUDGET / size;
    Neighbourhoods graph = new Neighbourhoods(cut);
    List<int[]> balls = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      LongToDoubleFunction channel = channels.get(index % channels.size());
      balls.add(
          graph.ball(
              nextPresent(channel, (int) Mosaic.spread(index, 0, cut.size()), cut.size()), size));
    }
    long ends = balls.stream().flatMapToInt(Arrays::stream).mapToLong(graph::degree).sum();
    GraphCut.Builder edges = new GraphCut.Builder(count * size, ends / 2);
    long[] nodes = new long[count * size];
    int[] origins = new int[nodes.length];
    for (int index = 0; index < count; index++) {
      int[] ball = balls.get(index);
      int first = index * size;
      graph.forEachEdgeWithin(
          ball, (from, to, weight) -> edges.visit(first + from, first + to, weight));
      for (int place = 0; place < size; place++) {
        nodes[first + place] = ball[place];
      }
      Arrays.fill(origins, first, first + size, index % channels.size());
    }
    return gathered(edges.build(), nodes, origins, channels);
  }

  private static int nextPresent(LongToDoubleFunction channel, int first, int size) {
    int node = first;
    for (int tried = 0; tried < size && Double.isNaN(channel.applyAsDouble(node)); tried++) {
      node = (node + 1) % size;
    }
    return node;
  }

  /** Adjacency lists, in one array. */
  private static final class Neighbourhoods {
    private static final int OUTSIDE = -1;

    private final int[] starts;
    private final int[] neighbours;
    private final double[] weights;
    private final int[] places;

    Neighbourhoods(CutTerm cut) {
      starts = new int[cut.size() + 1];
      cut.forEachEdge(
          (from, to, weight) -> {
            starts[from]++;
            starts[to]++;
          });
      for (int node = 0; node < cut.size(); node++) {
        starts[node + 1] += starts[node];
      }
      neighbours = new int[starts[cut.size()]];
      weights = new double[neighbours.length];
      cut.forEachEdge(
          (from, to, weight) -> {
            link(from, to, weight);
            link(to, from, weight);
          });
      places = new int[cut.size()];
      Arrays.fill(places, OUTSIDE);
    }

    private void link(int from, int to, double weight) {
      int slot = --starts[from];
      neighbours[slot] = to;
      weights[slot] = weight;
    }

    int degree(int node) {
      return starts[node + 1] - starts[node];
    }

    /** Returns the nodes nearest to a seed; when a component is used up, the next node seeds. */
    int[] ball(int seed, int size) {
      int[] ball = new int[size];
      int count = 0;
      int next = seed;
      for (int head = 0; count < size; head++) {
        while (head == count) {
          count = admit(next, ball, count);
          next = (next + 1) % places.length;
        }
        for (int slot = starts[ball[head]]; slot < starts[ball[head] + 1] && count < size; slot++) {
          count = admit(neighbours[slot], ball, count);
        }
      }
      Arrays.stream(ball).forEach(node -> places[node] = OUTSIDE);
      return ball;
    }

    private int admit(int node, int[] ball, int count) {
      if (places[node] != OUTSIDE) {
        return count;
      }
      places[node] = count;
      ball[count] = node;
      return count + 1;
    }

    /** Visits the edges within a ball, whose nodes it names by their places in it. */
    void forEachEdgeWithin(int[] ball, CutTerm.EdgeVisitor visitor) {
      for (int at = 0; at < ball.length; at++) {
        places[ball[at]] = at;
      }
      for (int at = 0; at < ball.length; at++) {
        for (int slot = starts[ball[at]]; slot < starts[ball[at] + 1]; slot++) {
          if (places[neighbours[slot]] > at) {
            visitor.visit(at, places[neighbours[slot]], weights[slot]);
          }
        }
      }
      Arrays.stream(ball).forEach(node -> places[node] = OUTSIDE);
    }
  }
}
