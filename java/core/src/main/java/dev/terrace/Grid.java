package dev.terrace;

import static dev.terrace.internal.base.Preconditions.checkArgument;
import static dev.terrace.internal.base.Preconditions.checkState;

import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.function.GridCut.Direction;
import dev.terrace.internal.function.Neighbourhood;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.numerics.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * The cut function of a chain, an image or a volume, whose Lovász extension is the anisotropic
 * total variation. Nodes are numbered row-major: the last axis varies fastest.
 *
 * <p>Immutable: each {@code with} method returns a new grid. A grid holds nothing for each node
 * unless it has a weight for each edge. A weight that is negative, NaN or above 1e100 gets an
 * {@link IllegalArgumentException} that names it; a weight of 0 removes its edge.
 */
public final class Grid implements SetFunction {
  private static final int AXES = 3;

  /** Gives each edge its weight. It is called on the caller's thread, and is not kept. */
  @FunctionalInterface
  public interface EdgeWeights {
    /** The weight of the edge between two neighbours, where {@code from < to}. */
    double weight(int from, int to);
  }

  final BuiltInFunction described;
  private final int[] shape;
  private final List<Direction> directions;

  private Grid(int[] shape, List<Direction> directions) {
    described = new BuiltInFunction(Submodular.of(nodes(shape), cut(shape, directions)));
    this.shape = shape;
    this.directions = List.copyOf(directions);
  }

  /**
   * A grid of (length), (height, width) or (depth, height, width), in which each node is joined
   * along the axes to 2, 4 or 6 neighbours, by edges of weight 1.
   *
   * @throws IllegalArgumentException if it would have more than 268,000,000 nodes, or more than
   *     268,400,000 with one more row (of an image) or slice (of a volume)
   */
  public static Grid of(int... shape) {
    int[] copy = shape.clone();
    checkArgument(
        copy.length >= 1 && copy.length <= AXES, "a grid has 1 to 3 axes, not %s", copy.length);
    checkArgument(
        Arrays.stream(copy).allMatch(extent -> extent >= 0),
        "the shape %s has a negative extent",
        name(copy));
    double nodes = Arrays.stream(copy).asDoubleStream().reduce(1, (a, b) -> a * b);
    checkArgument(
        nodes <= Limits.MAX_SIZE,
        "the shape %s has too many nodes: the limit is %s",
        name(copy),
        Limits.MAX_SIZE);
    return new Grid(copy, Neighbourhood.steps(copy.length, false));
  }

  /** The extent of each axis. */
  public int[] shape() {
    return shape.clone();
  }

  /** The number of neighbours of an inner node. */
  public int neighbours() {
    return 2 * directions.size();
  }

  /**
   * This shape with 2 neighbours for a chain, 4 or 8 for an image, or 6 or 26 for a volume. Every
   * edge has weight 1, the diagonal ones too; {@link #withAxisWeights} then gives them 1 / length.
   *
   * @throws IllegalStateException if this grid has other weights: set them afterwards
   */
  public Grid withNeighbours(int count) {
    checkState(
        directions.stream().allMatch(along -> along.weights() == null && along.weight() == 1),
        "choose the neighbours before the weights");
    List<Direction> chosen = Neighbourhood.steps(shape.length, count != 2 * shape.length);
    checkArgument(
        count == 2 * chosen.size(),
        "%s neighbours, not %s",
        List.of("a chain has 2", "an image has 4 or 8", "a volume has 6 or 26")
            .get(shape.length - 1),
        count);
    return new Grid(shape, chosen);
  }

  /** This grid with one weight on every edge. */
  public Grid withWeight(double weight) {
    if (!Limits.isWeight(weight)) {
      throw Limits.badWeight("the weight", weight);
    }
    return reweighted(along -> along.withWeights(weight, null));
  }

  /**
   * This grid with one weight for each axis, such as 1 / spacing. A diagonal edge gets 1 / length
   * in the same spacing: 1 / √(Σ 1 / weight²) over the axes that it crosses.
   */
  public Grid withAxisWeights(double... weights) {
    double[] copy = weights.clone();
    checkArgument(
        copy.length == shape.length, "there are %s weights for %s axes", copy.length, shape.length);
    for (int axis = 0; axis < copy.length; axis++) {
      if (!Limits.isWeight(copy[axis])) {
        throw Limits.badWeight("the weight of axis " + axis, copy[axis]);
      }
    }
    return reweighted(along -> along.withWeights(Neighbourhood.inverseLength(along, copy), null));
  }

  /** This grid with a weight for each edge. {@code weights} is asked once about each, here. */
  public Grid withEdgeWeights(EdgeWeights weights) {
    return reweighted(along -> tabulated(along, weights));
  }

  /**
   * This grid with a weight for each edge along one axis; other edges keep theirs. The array is
   * row-major, in the grid's shape less one along that axis, as NumPy's {@code diff} gives: a chain
   * of n nodes has n − 1 weights.
   */
  public Grid withEdgeWeights(int axis, double[] weights) {
    checkArgument(
        axis >= 0 && axis < shape.length, "there is no axis %s among %s", axis, shape.length);
    Direction along = directions.get(axis);
    long edges = cut(shape, directions).edges(along);
    checkArgument(
        weights.length == edges,
        "there are %s weights for the %s edges along axis %s",
        weights.length,
        edges,
        axis);
    int[] next = {0};
    List<Direction> changed = new ArrayList<>(directions);
    changed.set(axis, tabulated(along, (from, to) -> weights[next[0]++]));
    return new Grid(shape, changed);
  }

  @Override
  public int size() {
    return described.size();
  }

  @Override
  public double value(BitSet set) {
    return described.value(set);
  }

  @Override
  public Optional<SfmOracle> oracle() {
    return described.oracle();
  }

  @Override
  public String toString() {
    return "Grid " + name(shape) + " with " + neighbours() + " neighbours";
  }

  /** This grid without the edges between nodes of different groups. */
  Grid within(int[] groups) {
    return reweighted(
        along ->
            tabulated(along, (from, to) -> groups[from] == groups[to] ? along.weightAt(from) : 0));
  }

  private Grid reweighted(UnaryOperator<Direction> change) {
    return new Grid(shape, directions.stream().map(change).toList());
  }

  private Direction tabulated(Direction along, EdgeWeights weights) {
    double[] table = new double[size()];
    cut(shape, directions)
        .forEachEdge(
            along.withWeights(1, null),
            (from, to, one) -> {
              table[from] = weights.weight(from, to);
              if (!Limits.isWeight(table[from])) {
                throw Limits.badWeight("the weight of edge " + from + "-" + to, table[from]);
              }
            });
    return along.withWeights(1, table);
  }

  private static GridCut cut(int[] shape, List<Direction> directions) {
    int[] extents = {1, 1, 1};
    System.arraycopy(shape, 0, extents, AXES - shape.length, shape.length);
    if (nodes(shape) == 0) {
      Arrays.fill(extents, 0);
    }
    GridCut cut = GridCut.of(extents[0], extents[1], extents[2], directions);
    int longest = cut.directions().stream().mapToInt(cut::offset).max().orElse(0);
    checkArgument(
        cut.size() + longest <= Limits.MAX_PADDED_SIZE,
        "the shape %s has too many nodes: with one more row or slice, the limit is %s",
        name(shape),
        Limits.MAX_PADDED_SIZE);
    return cut;
  }

  private static int nodes(int[] shape) {
    return Arrays.stream(shape).reduce(1, (a, b) -> a * b);
  }

  private static String name(int[] shape) {
    return Arrays.stream(shape).mapToObj(Integer::toString).collect(Collectors.joining("×"));
  }
}
