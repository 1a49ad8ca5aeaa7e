package dev.terrace.tiles;

import dev.terrace.Backend;
import dev.terrace.Denoiser;
import dev.terrace.WeightedGraph;
import dev.terrace.internal.numerics.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Mends the regions that span tiles. Such a region comes out with slightly different values in each
 * tile, and that difference is nearly all of the gap. So the regions at open links become the nodes
 * of a small graph, weighted by their size, which is denoised exactly. The flow stays as it was,
 * and the gap of the new values is of second order, but for neighbours inside a tile whose order
 * turns round. Once those are {@linkplain FlipStage found}, they can join the graph.
 */
final class Polish {
  /** The most links of a pass, unless it has very many tiles. That bounds the driver's memory. */
  private static final int LINKS = 1 << 17;

  private static final int LEAST_QUOTA = 12;

  private final Pass pass;
  private final List<List<Link>> links;

  /** For each task, the values of its regions in rising order, and the node of the first. */
  private final double[][] regions;

  private final int[] starts;
  private final double[][] polished;

  /** Takes the links of each task. */
  Polish(Pass pass, List<List<Link>> links) {
    this.pass = pass;
    this.links = links;
    DoubleStream.Builder[] ends = new DoubleStream.Builder[links.size()];
    Arrays.setAll(ends, task -> DoubleStream.builder());
    for (int task = 0; task < ends.length; task++) {
      for (Link link : links.get(task)) {
        ends[task].add(link.value());
        ends[otherTask(task, link)].add(link.otherValue());
      }
    }
    regions = new double[ends.length][];
    Arrays.setAll(regions, task -> ends[task].build().sorted().distinct().toArray());
    starts = new int[ends.length + 1];
    for (int task = 0; task < ends.length; task++) {
      starts[task + 1] = starts[task] + regions[task].length;
    }
    polished = regions.clone();
  }

  /** The most links that each task of a pass may report. */
  static int quota(Pass pass) {
    return Math.max(LEAST_QUOTA, LINKS / pass.tasks());
  }

  boolean isEmpty() {
    return starts[links.size()] == 0;
  }

  /** The stage that counts the nodes of each task's regions. */
  TaskRunner.Stage<int[]> weighing() {
    return new WeighStage(pass, List.of(regions));
  }

  /** The new values, once they are {@linkplain #solve found}. */
  Moves moves() {
    return new Moves(List.of(regions), List.of(polished));
  }

  /** What the flips that the graph does not know add to the gap. */
  double costOf(List<List<Link>> flips) {
    double cost = 0;
    for (int task = 0; task < flips.size(); task++) {
      for (Link link : unknown(task, flips)) {
        cost += link.gap(moved(task, link.value()) - moved(task, link.otherValue()));
      }
    }
    return cost;
  }

  /** A polish that knows these flips too. */
  Polish with(List<List<Link>> flips) {
    return new Polish(
        pass,
        IntStream.range(0, links.size())
            .mapToObj(
                task ->
                    Stream.concat(links.get(task).stream(), unknown(task, flips).stream()).toList())
            .toList());
  }

  private List<Link> unknown(int task, List<List<Link>> flips) {
    Set<Link> known = Set.copyOf(links.get(task));
    return flips.get(task).stream().filter(link -> !known.contains(link)).toList();
  }

  private double moved(int task, double value) {
    int region = Arrays.binarySearch(regions[task], value);
    return region < 0 ? value : polished[task][region];
  }

  /** Finds the new values, and returns the change in the gap if no further order flips. */
  double solve(List<int[]> sizes, Backend backend) {
    double[] weights = sizes.stream().flatMapToInt(Arrays::stream).asDoubleStream().toArray();
    double[] values = Arrays.stream(regions).flatMapToDouble(Arrays::stream).toArray();
    double[] data = values.clone();
    List<Link> all = links.stream().flatMap(List::stream).toList();
    int[] from = new int[all.size()];
    int[] to = new int[all.size()];
    for (int task = 0, edge = 0; task < links.size(); task++) {
      for (Link link : links.get(task)) {
        from[edge] = node(task, link.value());
        to[edge] = node(otherTask(task, link), link.otherValue());
        data[from[edge]] += link.flow() / weights[from[edge]];
        data[to[edge]] -= link.flow() / weights[to[edge]];
        edge++;
      }
    }
    Arrays.setAll(
        data, node -> Math.max(-Limits.MAX_MAGNITUDE, Math.min(Limits.MAX_MAGNITUDE, data[node])));
    double[] capacities =
        all.stream().mapToDouble(link -> Math.min(Limits.MAX_MAGNITUDE, link.capacity())).toArray();
    WeightedGraph graph = WeightedGraph.of(values.length, from, to, capacities);
    double[] fitted;
    try (Denoiser denoiser =
        Denoiser.on(graph).nodeWeights(weights).backend(backend).threads(1).build()) {
      fitted = denoiser.solve(data, 1).values();
    }
    Arrays.setAll(polished, task -> Arrays.copyOfRange(fitted, starts[task], starts[task + 1]));
    double change = 0;
    for (int node = 0; node < values.length; node++) {
      change += weights[node] * (fitted[node] - values[node]) * (fitted[node] - values[node]) / 2;
    }
    for (int edge = 0; edge < from.length; edge++) {
      Link link = all.get(edge);
      change +=
          link.gap(fitted[from[edge]] - fitted[to[edge]])
              - link.gap(link.value() - link.otherValue());
    }
    return change;
  }

  private int otherTask(int task, Link link) {
    return task - pass.tile(task) + link.otherTile();
  }

  private int node(int task, double value) {
    return starts[task] + Arrays.binarySearch(regions[task], value);
  }
}
