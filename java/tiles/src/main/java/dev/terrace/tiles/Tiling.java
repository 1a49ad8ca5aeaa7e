package dev.terrace.tiles;

import dev.terrace.internal.numerics.Limits;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The tiles of one pass. Each of the d axes that are longer than a tile is cut at the same places,
 * which pass k shifts by (k mod (d + 1)) / (d + 1) of a side. So in d + 1 passes, a <i>cycle</i>,
 * every point lies deep inside a tile at least once.
 */
final class Tiling {
  /** The least side at which the shifts of a cycle are all two nodes apart. */
  static final int LEAST_SIDE = 8;

  private final Lattice lattice;
  private final int side;

  /** How far the first tile along a cut axis would stick out of the grid, if it were whole. */
  private final int overhang;

  private final long[] counts = new long[Box.AXES];

  Tiling(Lattice lattice, int side, int pass) {
    this.lattice = lattice;
    this.side = side;
    int cycle = cycle(lattice, side);
    overhang = (int) ((side - (long) side * (pass % cycle) / cycle) % side);
    Arrays.setAll(counts, axis -> place(axis, lattice.extent(axis) - 1) + 1);
  }

  static int cycle(Lattice lattice, int side) {
    return 1
        + (int) IntStream.range(0, Box.AXES).filter(axis -> lattice.extent(axis) > side).count();
  }

  /** A box with the extents of the largest tile of any pass. */
  static Box largest(Lattice lattice, int side) {
    return lattice.box().intersection(new Box(new long[Box.AXES], new long[] {side, side, side}));
  }

  long count() {
    return Limits.saturatedProduct(counts[0], Limits.saturatedProduct(counts[1], counts[2]));
  }

  Box box(int tile) {
    long[] low = new long[Box.AXES];
    long[] high = new long[Box.AXES];
    long rest = tile;
    for (int axis = Box.AXES - 1; axis >= 0; axis--) {
      long start = isCut(axis) ? rest % counts[axis] * side - overhang : 0;
      low[axis] = Math.max(0, start);
      high[axis] = Math.min(lattice.extent(axis), start + side);
      rest /= counts[axis];
    }
    return new Box(low, high);
  }

  int tileAt(long[] at) {
    return tile(place(0, at[0]), place(1, at[1]), place(2, at[2]));
  }

  /** The tiles that share nodes with a box inside the grid. */
  int[] tilesIn(Box box) {
    long[] first = new long[Box.AXES];
    long[] end = new long[Box.AXES];
    Arrays.setAll(first, axis -> place(axis, box.low(axis)));
    Arrays.setAll(end, axis -> place(axis, box.high(axis) - 1) + 1);
    IntStream.Builder tiles = IntStream.builder();
    new Box(first, end).forEach(at -> tiles.add(tile(at[0], at[1], at[2])));
    return tiles.build().toArray();
  }

  /** Where a tile begins inside a box of at most one side, along an axis; −1 if none does. */
  long cutWithin(Box box, int axis) {
    long start = place(axis, box.high(axis) - 1) * side - overhang;
    return isCut(axis) && start > box.low(axis) ? start : -1;
  }

  private int tile(long z, long y, long x) {
    return (int) ((z * counts[1] + y) * counts[2] + x);
  }

  private long place(int axis, long coordinate) {
    return isCut(axis) ? (coordinate + overhang) / side : 0;
  }

  private boolean isCut(int axis) {
    return lattice.extent(axis) > side;
  }
}
