package dev.terrace;

import static dev.terrace.internal.base.Preconditions.checkArgument;
import static dev.terrace.internal.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.lambda.Excerpt;
import dev.terrace.internal.numerics.Limits;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The shape of an image, what each of its axes is, and which samples are neighbours.
 *
 * <pre>{@code
 * ImageLayout photo = ImageLayout.of("YXC", 480, 640, 3);
 * ImageLayout stack = ImageLayout.of("TZCYX", 10, 40, 2, 512, 512).withSpacing(2, 0.5, 0.5);
 * ImageLayout table = ImageLayout.of("XC", rows, columns).withEdges(graph);
 * }</pre>
 *
 * <p>Samples are in row-major order: the last axis varies fastest. Z, Y and X are the <i>spatial
 * axes</i>, along which samples are joined. C (colour), T (time) and S (series) are never smoothed.
 * Each combination of their indices is one <i>channel</i>, which is solved by itself. Channels are
 * numbered row-major over those axes, and the <i>nodes</i> of a channel row-major over the spatial
 * ones.
 *
 * <p>Immutable: each {@code with} method returns a new layout, and they may come in any order. So
 * whether neighbours, weights and edges fit together is checked only when a solver is begun.
 */
public final class ImageLayout {
  private static final String SPATIAL = "ZYX";
  private static final String SEPARATE = "CTS";

  private final String axes;
  private final long[] shape;
  private final int[] spatial;
  private final double[] spacing;
  private final double @Nullable [] axisWeights;
  private final @Nullable Integer neighbours;
  private final boolean slices;
  private final @Nullable SetFunction edges;
  private final @Nullable NodeGroups groups;

  private ImageLayout(
      String axes,
      long[] shape,
      double[] spacing,
      double @Nullable [] axisWeights,
      @Nullable Integer neighbours,
      boolean slices,
      @Nullable SetFunction edges,
      @Nullable NodeGroups groups) {
    this.axes = axes;
    this.shape = shape;
    spatial = spatialAxes(axes);
    this.spacing = spacing;
    this.axisWeights = axisWeights;
    this.neighbours = neighbours;
    this.slices = slices;
    this.edges = edges;
    this.groups = groups;
  }

  /**
   * An image in which each sample is joined to the next along each spatial axis, with weight 1.
   *
   * @param axes a letter for each axis, in either case and any order: at least one of Z, Y and X,
   *     each at most once, and any number of C, T and S
   * @param shape the extent of each axis. Only a spatial axis may have extent 0.
   */
  public static ImageLayout of(String axes, long... shape) {
    String names = axes.toUpperCase(Locale.ROOT);
    double[] unit = new double[spatialAxes(names).length];
    Arrays.fill(unit, 1);
    ImageLayout layout = new ImageLayout(names, shape.clone(), unit, null, null, false, null, null);
    layout.checkAxes();
    return layout;
  }

  /** As {@link #of(String, long...)}. */
  public static ImageLayout of(String axes, int[] shape) {
    long[] wide = new long[shape.length];
    for (int axis = 0; axis < shape.length; axis++) {
      wide[axis] = shape[axis];
    }
    return of(axes, wide);
  }

  /**
   * This layout with the size of a voxel: a positive distance for each spatial axis, in the order
   * of the axes and in any one unit. See {@link #axisWeights}.
   */
  public ImageLayout withSpacing(double... distances) {
    double[] copy = forEachSpatialAxis("distances", distances);
    for (double distance : copy) {
      checkArgument(
          distance > 0 && Double.isFinite(distance),
          "the spacing is %s, but must be positive and finite",
          distance);
    }
    return new ImageLayout(axes, shape, copy, axisWeights, neighbours, slices, edges, groups);
  }

  /** This layout with a weight for each spatial axis, in place of those from the spacing. */
  public ImageLayout withAxisWeights(double... weights) {
    double[] copy = forEachSpatialAxis("weights", weights);
    return new ImageLayout(axes, shape, spacing, copy, neighbours, slices, edges, groups);
  }

  /**
   * This layout with 4 or 8 neighbours in an image or a slice, or 6 or 26 in a volume. A diagonal
   * edge weighs 1 / its length, as in {@link Grid#withAxisWeights}.
   */
  public ImageLayout withNeighbours(int count) {
    return new ImageLayout(axes, shape, spacing, axisWeights, count, slices, edges, groups);
  }

  /** This layout without the edges along Z, if it has that axis, so that slices are independent. */
  public ImageLayout withSlices() {
    return new ImageLayout(axes, shape, spacing, axisWeights, neighbours, true, edges, groups);
  }

  /**
   * This layout with other edges among the nodes of each channel: a {@link WeightedGraph}, a {@link
   * Grid} with a weight for each edge, or any set function. The spacing then has no effect, and
   * neighbours, axis weights and slices may not be set.
   */
  public ImageLayout withEdges(SetFunction function) {
    checkArgument(
        requireNonNull(function, "function").size() == nodes(),
        "the edges are among %s nodes, but a channel of %s has %s",
        function.size(),
        this,
        nodes());
    return new ImageLayout(axes, shape, spacing, axisWeights, neighbours, slices, function, groups);
  }

  /**
   * This layout with its nodes in groups, such as chromosomes or stations, each of which is fitted
   * by itself, at one λ and under one certificate. Edges between groups are removed. In a signal
   * each node is joined to the next of its own group, so groups may be interleaved, and are still
   * solved as chains. A function from {@link #withEdges} must be a {@link Grid} or a {@link
   * WeightedGraph}.
   *
   * @param numbers any number for each node, equal within a group; it is copied
   */
  public ImageLayout withGroups(int[] numbers) {
    checkArgument(
        numbers.length == nodes(),
        "there are groups for %s nodes, but a channel of %s has %s",
        numbers.length,
        this,
        nodes());
    boolean signal = Arrays.stream(spatial).filter(axis -> shape[axis] > 1).count() <= 1;
    return new ImageLayout(
        axes,
        shape,
        spacing,
        axisWeights,
        neighbours,
        slices,
        edges,
        new NodeGroups(numbers, signal));
  }

  /** The letter of each axis, in upper case. */
  public String axes() {
    return axes;
  }

  /** The extent of each axis. */
  public long[] shape() {
    return shape.clone();
  }

  /**
   * The weight of each spatial axis: as given, or else the finest spacing over its own, so that λ
   * means the same for cubic voxels of any size. The spacing of an axis without edges is ignored.
   */
  public double[] axisWeights() {
    if (axisWeights != null) {
      return axisWeights.clone();
    }
    double finest = Double.POSITIVE_INFINITY;
    for (int at = 0; at < spatial.length; at++) {
      finest = hasEdges(spatial[at]) ? Math.min(finest, spacing[at]) : finest;
    }
    double[] weights = new double[spatial.length];
    for (int at = 0; at < spatial.length; at++) {
      weights[at] = hasEdges(spatial[at]) ? finest / spacing[at] : 1;
    }
    return weights;
  }

  /**
   * The grid of one channel, for the solvers that take one, such as {@link Segmenter}.
   *
   * @throws IllegalArgumentException if the neighbours or weights do not suit it, or it is too
   *     large
   * @throws IllegalStateException if {@link #withEdges} or interleaved groups have replaced it
   */
  public Grid grid() {
    checkState(edges == null && order() == null, "other edges have replaced the grid of %s", this);
    return gridOfPlaces();
  }

  /** Takes excerpts of a channel, even of one that no {@link Grid} can hold; null without edges. */
  Excerpt.@Nullable Source excerpts() {
    if (nodes() <= Limits.MAX_SIZE / 2 || edges != null || groups != null) {
      return AutoLambda.excerptsOf(function());
    }
    long[] corner = Arrays.stream(shape).map(extent -> Math.min(extent, 2)).toArray();
    Grid pattern =
        new ImageLayout(axes, corner, spacing, axisWeights, neighbours, slices, null, null).grid();
    if (BuiltInFunction.describe(pattern).terms().isEmpty()) {
      return null;
    }
    GridCut directions = (GridCut) BuiltInFunction.describe(pattern).cut();
    long[] extents = {1, 1, 1};
    for (int at = 0; at < spatial.length; at++) {
      extents[extents.length - spatial.length + at] = shape[spatial[at]];
    }
    return channels -> Excerpt.of(extents, directions, channels);
  }

  private Grid gridOfPlaces() {
    int[] extents = new int[spatial.length];
    double[] weights = axisWeights();
    for (int at = 0; at < spatial.length; at++) {
      checkArgument(
          shape[spatial[at]] <= Limits.MAX_SIZE,
          "%s has too many nodes: the limit is %s",
          this,
          Limits.MAX_SIZE);
      extents[at] = (int) shape[spatial[at]];
      // Slices are the components of a volume whose edges in depth weigh nothing.
      weights[at] = isSliced(spatial[at]) ? 0 : weights[at];
    }
    Grid grid = Grid.of(extents);
    if (neighbours != null && slices && spatial.length == SPATIAL.length()) {
      checkArgument(neighbours == 4 || neighbours == 8, "a slice has 4 or 8 neighbours");
      grid = grid.withNeighbours(neighbours == 4 ? 6 : 26);
    } else if (neighbours != null) {
      grid = grid.withNeighbours(neighbours);
    }
    grid = grid.withAxisWeights(weights);
    return groups == null ? grid : groups.split(grid);
  }

  @Override
  public String toString() {
    return axes
        + " "
        + Arrays.stream(shape).mapToObj(Long::toString).collect(Collectors.joining("×"));
  }

  /** The function that each channel is solved with. Its nodes are in the {@link #order}. */
  SetFunction function() {
    if (edges == null) {
      return gridOfPlaces();
    }
    checkArgument(
        neighbours == null && axisWeights == null && !slices,
        "other edges replace the grid, so it can have no neighbours, axis weights or slices");
    return groups == null ? edges : groups.splitGiven(edges);
  }

  /** The node at each place of the function, as in {@link NodeGroups}; null if it is its own. */
  int @Nullable [] order() {
    return groups == null || edges != null ? null : groups.order();
  }

  /** One channel by itself, with its nodes in the same order. */
  ImageLayout oneChannel() {
    return new ImageLayout(
        "X", new long[] {nodes()}, new double[] {1}, null, null, false, edges, groups);
  }

  boolean isSpatial(int axis) {
    return SPATIAL.indexOf(axes.charAt(axis)) >= 0;
  }

  /** The samples of one channel. */
  long nodes() {
    return product(true);
  }

  int channels() {
    return (int) product(false);
  }

  private long product(boolean ofSpatial) {
    long product = 1;
    for (int axis = 0; axis < shape.length; axis++) {
      product = Limits.saturatedProduct(product, isSpatial(axis) == ofSpatial ? shape[axis] : 1);
    }
    return product;
  }

  private boolean isSliced(int axis) {
    return slices && axes.charAt(axis) == 'Z';
  }

  private boolean hasEdges(int axis) {
    return shape[axis] > 1 && !isSliced(axis);
  }

  private void checkAxes() {
    checkArgument(
        axes.length() == shape.length,
        "'%s' names %s axes, but the shape has %s",
        axes,
        axes.length(),
        shape.length);
    for (int axis = 0; axis < shape.length; axis++) {
      char name = axes.charAt(axis);
      if (isSpatial(axis)) {
        checkArgument(axes.indexOf(name) == axis, "'%s' names the axis %s twice", axes, name);
        checkArgument(shape[axis] >= 0, "%s has a negative extent", this);
      } else {
        checkArgument(
            SEPARATE.indexOf(name) >= 0, "the axis %s is none of Z, Y, X, C, T and S", name);
        checkArgument(shape[axis] >= 1, "%s has no channel", this);
      }
    }
    checkArgument(spatial.length > 0, "'%s' has no axis to smooth: name one Z, Y or X", axes);
    checkArgument(
        product(false) <= Integer.MAX_VALUE
            && Limits.saturatedProduct(product(false), nodes()) < Long.MAX_VALUE,
        "%s is too large",
        this);
  }

  private double[] forEachSpatialAxis(String name, double[] numbers) {
    checkArgument(
        numbers.length == spatial.length,
        "there are %s %s for the %s spatial axes of %s",
        numbers.length,
        name,
        spatial.length,
        axes);
    return numbers.clone();
  }

  private static int[] spatialAxes(String axes) {
    int[] found = new int[axes.length()];
    int count = 0;
    for (int axis = 0; axis < found.length; axis++) {
      if (SPATIAL.indexOf(axes.charAt(axis)) >= 0) {
        found[count++] = axis;
      }
    }
    return Arrays.copyOf(found, count);
  }
}
