package dev.terrace.tiles;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The flow through the faces of one tile: all that a pass takes over from the one before.
 *
 * <p>A cut across an axis is stored as a {@link Layer} of the nodes just below it, with the flow
 * upwards from each along every step that crosses it.
 */
final class FaceFlows {
  private final Lattice lattice;
  private final Box tile;
  private final Boundary boundary;
  private final @Nullable Layer[] layers = new Layer[Boundary.FACES];

  /** For each axis, the place of each step among those that cross it. */
  private final int[][] ranks = new int[Box.AXES][];

  private final int[] crossing = new int[Box.AXES];

  /** The flow on the edges inside a tile, from a node to the one a step on. */
  interface Inner {
    double flow(int node, int step);
  }

  /** Starts without any flow. */
  private FaceFlows(Lattice lattice, Box tile) {
    this.lattice = lattice;
    this.tile = tile;
    boundary = new Boundary(lattice, tile);
    for (int axis = 0; axis < Box.AXES; axis++) {
      ranks[axis] = new int[lattice.steps().size()];
      for (int step = 0; step < ranks[axis].length; step++) {
        ranks[axis][step] = crossing[axis];
        crossing[axis] += Math.abs(lattice.steps().get(step).along(axis));
      }
    }
  }

  /** Reads what the tiles of the pass before have left for a tile. */
  static FaceFlows read(Pass pass, Path state, int task) throws IOException {
    FaceFlows flows = new FaceFlows(pass.job().lattice(), pass.box(task));
    PassFiles files = pass.files(state, task);
    for (int face = 0; face < Boundary.FACES && pass.number() > 0; face++) {
      if (flows.boundary.isShared(face)) {
        Layer layer = flows.readFace(face, files.before(1));
        if (pass.momentum() > 0) {
          Layer earlier = flows.readFace(face, files.before(1 + pass.job().cycle()));
          layer.extrapolate(
              earlier, pass.momentum(), flows.capacities(face / 2, pass.channel(task).lambda()));
        }
        flows.layers[face] = layer;
      }
    }
    return flows;
  }

  private double[] capacities(int axis, double lambda) {
    return lattice.steps().stream()
        .filter(step -> step.along(axis) != 0)
        .mapToDouble(step -> step.capacityBelow(lambda))
        .toArray();
  }

  private Layer readFace(int face, PassFiles earlier) throws IOException {
    int axis = face / 2;
    Layer layer = new Layer(boundary.below(face), crossing[axis]);
    for (int source : earlier.tiling().tilesIn(layer.box())) {
      try (SectionFile file = SectionFile.open(earlier.flows(source))) {
        layer.paste(
            earlier.tiling().box(source).layer(axis, layer.box().low(axis)), file.read(axis));
      }
    }
    return layer;
  }

  Boundary boundary() {
    return boundary;
  }

  /** The flow from a node of the tile to its neighbour outside. */
  double outflow(long[] inner, long[] outer, int step) {
    int face = boundary.faceTowards(outer);
    Layer layer = layers[face];
    if (layer == null) {
      return 0;
    }
    int rank = ranks[face / 2][step];
    return face % 2 == 0 ? -layer.get(outer, rank) : layer.get(inner, rank);
  }

  /** Writes the flow across the cuts of the next pass that run through this tile. */
  void writeNext(PassFiles files, int number, Inner inner, double lambda) throws IOException {
    Tiling next = files.job().tiling(files.pass() + 1);
    SectionFile.write(
        files.flows(number),
        files.job().isDurable(),
        sections -> {
          for (int axis = 0; axis < Box.AXES; axis++) {
            long cut = next.cutWithin(tile, axis);
            sections.add(
                cut < 0 ? SectionFile.buffer(0) : across(axis, cut, inner, lambda).toBytes());
          }
        });
  }

  /** A diagonal edge can cross a face of this pass too. Its flow is then carried on. */
  private Layer across(int axis, long cut, Inner inner, double lambda) {
    Layer layer = new Layer(tile.layer(axis, cut - 1), crossing[axis]);
    Box grid = lattice.box();
    long[] to = new long[Box.AXES];
    for (int each = 0; each < lattice.steps().size(); each++) {
      int index = each;
      Step step = lattice.steps().get(index);
      int sign = step.along(axis);
      if (sign == 0) {
        continue;
      }
      double capacity = step.capacityBelow(lambda);
      layer
          .box()
          .forEach(
              from -> {
                step.move(from, sign, to);
                double flow =
                    tile.contains(to)
                        ? sign * inner.flow(tile.node(sign > 0 ? from : to), index)
                        : grid.contains(to) ? outflow(from, to, index) : 0;
                layer.set(from, ranks[axis][index], Math.max(-capacity, Math.min(capacity, flow)));
              });
    }
    return layer;
  }
}
