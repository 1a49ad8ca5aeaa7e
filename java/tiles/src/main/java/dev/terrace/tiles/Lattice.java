package dev.terrace.tiles;

import dev.terrace.internal.function.GridCut;
import java.io.Serializable;
import java.util.List;

/**
 * The grid of one channel, of any size.
 *
 * @param steps the directions that have edges, all of positive weight
 */
record Lattice(long depth, long height, long width, List<Step> steps) implements Serializable {
  long extent(int axis) {
    return axis == 0 ? depth : axis == 1 ? height : width;
  }

  Box box() {
    return new Box(new long[Box.AXES], new long[] {depth, height, width});
  }

  /** Whether an edge can change two coordinates. */
  boolean hasDiagonals() {
    return steps.stream()
        .anyMatch(step -> Math.abs(step.dz()) + Math.abs(step.dy()) + Math.abs(step.dx()) > 1);
  }

  /** The weight of all edges of an inner node. */
  double degree() {
    return 2 * steps.stream().mapToDouble(Step::weight).sum();
  }

  /** This grid with one of its directions alone. */
  Lattice along(int step) {
    return new Lattice(depth, height, width, List.of(steps.get(step)));
  }

  /** The edges inside a box. */
  GridCut cutWithin(Box box) {
    List<GridCut.Direction> directions =
        steps.stream()
            .map(
                step -> new GridCut.Direction(step.dz(), step.dy(), step.dx(), step.weight(), null))
            .toList();
    return GridCut.of(box.extent(0), box.extent(1), box.extent(2), directions);
  }
}
