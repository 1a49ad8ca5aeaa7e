package dev.terrace.internal.function;

import dev.terrace.internal.numerics.Limits;
import dev.terrace.internal.numerics.Magnitudes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The cut of a grid, always with three axes: node (z, y, x) is number (z · height + y) · width + x.
 *
 * @param directions the forward directions that have an edge, so a chain has at most one
 */
public record GridCut(int depth, int height, int width, List<Direction> directions)
    implements CutTerm {

  /** The edges from each node (z, y, x) to (z + dz, y + dy, x + dx), where both exist. */
  public static final class Direction {
    private final int dz;
    private final int dy;
    private final int dx;
    private final double weight;
    private final double @Nullable [] weights;

    /**
     * Each step is −1, 0 or 1, and the first that is not 0 is 1. {@code weights}, if given,
     * overrides {@code weight} and is never written to again.
     */
    public Direction(int dz, int dy, int dx, double weight, double @Nullable [] weights) {
      this.dz = dz;
      this.dy = dy;
      this.dx = dx;
      this.weight = weight;
      this.weights = weights;
    }

    /** The step in depth. */
    public int dz() {
      return dz;
    }

    /** The step in height. */
    public int dy() {
      return dy;
    }

    /** The step in width. */
    public int dx() {
      return dx;
    }

    /** The weight of every edge, if {@link #weights} is null. It may be 0. */
    public double weight() {
      return weight;
    }

    /** The weight of the edge that leaves each node, 0 where none does; null if all are alike. */
    public double @Nullable [] weights() {
      return weights;
    }

    /** The weight of the edge that leaves a node which has one. */
    public double weightAt(int node) {
      return weights == null ? weight : weights[node];
    }

    /** The same steps with other weights. */
    public Direction withWeights(double uniform, double @Nullable [] perNode) {
      return new Direction(dz, dy, dx, uniform, perNode);
    }
  }

  /** A grid with those of the given directions that fit in it. */
  public static GridCut of(int depth, int height, int width, List<Direction> candidates) {
    GridCut bare = new GridCut(depth, height, width, List.of());
    return new GridCut(
        depth,
        height,
        width,
        candidates.stream().filter(direction -> bare.edges(direction) > 0).toList());
  }

  @Override
  public int size() {
    return depth * height * width;
  }

  /** The sizes of the weights. */
  public Magnitudes magnitudes() {
    Magnitudes.Builder all = new Magnitudes.Builder();
    for (Direction direction : directions) {
      double[] own = direction.weights();
      for (double weight : own == null ? new double[] {direction.weight()} : own) {
        all.add(weight);
      }
    }
    return all.build();
  }

  /** Whether the nodes form one line, each joined to the next number. */
  public boolean isChain() {
    return size() == Math.max(depth, Math.max(height, width));
  }

  /** What a step in a direction adds to a node's number; positive. */
  public int offset(Direction direction) {
    return (direction.dz() * height + direction.dy()) * width + direction.dx();
  }

  /** The number of edges in a direction, those of weight 0 included. */
  public long edges(Direction direction) {
    return (long) Math.max(0, depth - Math.abs(direction.dz()))
        * Math.max(0, height - Math.abs(direction.dy()))
        * Math.max(0, width - Math.abs(direction.dx()));
  }

  @Override
  public long edgeBound() {
    return directions.stream().mapToLong(this::edges).sum();
  }

  @Override
  public void forEachEdge(EdgeVisitor visitor) {
    for (Direction direction : directions) {
      forEachEdge(direction, visitor);
    }
  }

  @Override
  public long listedEdges() {
    return edgeBound();
  }

  /** The place in the list of the edge that leaves a node in one of the {@link #directions}. */
  public int listedPlace(Direction direction, int node) {
    long before = 0;
    for (int earlier = directions.indexOf(direction) - 1; earlier >= 0; earlier--) {
      before += edges(directions.get(earlier));
    }
    int row = node / width;
    int x = node % width - Math.max(0, -direction.dx());
    int y = row % height - Math.max(0, -direction.dy());
    return Math.toIntExact(before + listedOffset(direction, row / height, y, x));
  }

  /** The first end of an edge, given its place among those of its direction. */
  public int listedTail(Direction direction, int place) {
    int columns = width - Math.abs(direction.dx());
    int rows = height - Math.abs(direction.dy());
    int row = place / columns;
    int y = row % rows + Math.max(0, -direction.dy());
    return (row / rows * height + y) * width + place % columns + Math.max(0, -direction.dx());
  }

  /** What a step in a direction adds to the place of an edge in that direction. */
  public int listedOffset(Direction direction) {
    return listedOffset(direction, direction.dz(), direction.dy(), direction.dx());
  }

  /** The first ends of a direction's edges form a smaller grid, which is listed row by row. */
  private int listedOffset(Direction direction, int z, int y, int x) {
    return (z * (height - Math.abs(direction.dy())) + y) * (width - Math.abs(direction.dx())) + x;
  }

  @Override
  public void forEachListedEdge(EdgeVisitor visitor) {
    for (Direction direction : directions) {
      forEachEdge(
          direction.withWeights(1, null),
          (from, to, one) -> visitor.visit(from, to, direction.weightAt(from)));
    }
  }

  /** Visits the edges of positive weight in one direction, by increasing first node. */
  public void forEachEdge(Direction direction, EdgeVisitor visitor) {
    int offset = offset(direction);
    int firstX = Math.max(0, -direction.dx());
    int endX = width - Math.max(0, direction.dx());
    int firstY = Math.max(0, -direction.dy());
    int endY = height - Math.max(0, direction.dy());
    for (int z = 0; z < depth - direction.dz(); z++) {
      for (int y = firstY; y < endY; y++) {
        int row = (z * height + y) * width;
        for (int node = row + firstX; node < row + endX; node++) {
          double weight = direction.weightAt(node);
          if (weight > 0) {
            visitor.visit(node, node + offset, weight);
          }
        }
      }
    }
  }

  @Override
  public Term times(double factor) {
    List<Direction> scaled = new ArrayList<>();
    for (Direction direction : directions) {
      double[] weights = direction.weights();
      scaled.add(
          direction.withWeights(
              Limits.scaled(direction.weight(), factor),
              weights == null ? null : Limits.scaled(weights, factor)));
    }
    return new GridCut(depth, height, width, List.copyOf(scaled));
  }

  @Override
  public boolean scalesExactly(double factor) {
    return directions.stream()
        .flatMapToDouble(
            along ->
                along.weights() == null
                    ? DoubleStream.of(along.weight())
                    : Arrays.stream(along.weights()))
        .allMatch(weight -> CutTerm.scalesExactly(weight, factor));
  }
}
