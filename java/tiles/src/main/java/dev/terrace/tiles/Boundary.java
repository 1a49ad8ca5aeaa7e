package dev.terrace.tiles;

/**
 * The edges that leave a tile. Its <i>faces</i> are numbered 2 · axis, and 1 more at the high end.
 * An edge that leaves along several axes belongs to the first. The <i>rim</i> is the nodes on the
 * faces.
 */
final class Boundary {
  static final int FACES = 2 * Box.AXES;

  private final Lattice lattice;
  private final Box grid;
  private final Box tile;

  /** Gets each edge. The arrays are reused. */
  interface Visitor {
    /** The sign is 1 if the step leads outwards, and −1 if it leads inwards. */
    void visit(long[] inner, long[] outer, int step, int sign);
  }

  Boundary(Lattice lattice, Box tile) {
    this.lattice = lattice;
    grid = lattice.box();
    this.tile = tile;
  }

  /** Whether another tile lies beyond a face. */
  boolean isShared(int face) {
    return face % 2 == 0 ? tile.low(face / 2) > 0 : tile.high(face / 2) < grid.high(face / 2);
  }

  /** The tile's own nodes on a face. */
  Box rim(int face) {
    return tile.layer(face / 2, face % 2 == 0 ? tile.low(face / 2) : tile.high(face / 2) - 1);
  }

  /** The nodes that edges through a shared face can reach. */
  Box beyond(int face) {
    return reach(face / 2, face % 2 == 0 ? tile.low(face / 2) - 1 : tile.high(face / 2));
  }

  /** The nodes at the low ends of the edges through a shared face. */
  Box below(int face) {
    return face % 2 == 0 ? beyond(face) : rim(face);
  }

  /** The face of an edge to a node outside. */
  int faceTowards(long[] outer) {
    int axis = tile.axisOutside(outer);
    return 2 * axis + (outer[axis] < tile.low(axis) ? 0 : 1);
  }

  void forEachEdge(Visitor visitor) {
    for (int face = 0; face < FACES; face++) {
      for (int step = 0; step < lattice.steps().size() && isShared(face); step++) {
        forEachEdge(face, step, visitor);
      }
    }
  }

  private void forEachEdge(int face, int index, Visitor visitor) {
    Step step = lattice.steps().get(index);
    int axis = face / 2;
    int sign = step.along(axis) * (face % 2 == 0 ? -1 : 1);
    if (sign == 0) {
      return;
    }
    long[] outer = new long[Box.AXES];
    rim(face)
        .forEach(
            inner -> {
              step.move(inner, sign, outer);
              if (tile.axisOutside(outer) == axis && grid.contains(outer)) {
                visitor.visit(inner, outer, index, sign);
              }
            });
  }

  private Box reach(int axis, long at) {
    return tile.grown(lattice.hasDiagonals() ? 1 : 0).intersection(grid).layer(axis, at);
  }
}
