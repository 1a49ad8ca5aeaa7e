package dev.terrace.internal.kernel;

/**
 * Where a grid ends, and so which of its arcs exist. The twin of the struct in cut_passes.h. The
 * axes go from the fastest to the slowest.
 */
public final class GridBorder {
  /** For a graph, whose kernels ignore it. */
  public static final GridBorder NONE = new GridBorder(1, 1, 1);

  private static final int LEAVING_FIRST = 3;
  private static final int LEAVING_LAST = 6;

  private final long[] entries = new long[9];

  /** Begins with no arcs. */
  public GridBorder(int width, int height, int depth) {
    entries[0] = width;
    entries[1] = height;
    entries[2] = depth;
  }

  /** Notes an arc that takes a step of −1, 0 or 1 along each axis. */
  public void addArc(int arc, int... steps) {
    for (int axis = 0; axis < steps.length; axis++) {
      if (steps[axis] != 0) {
        entries[(steps[axis] < 0 ? LEAVING_FIRST : LEAVING_LAST) + axis] |= 1L << arc;
      }
    }
  }

  /** The nodes in a row. */
  public int width() {
    return (int) entries[0];
  }

  /** A bit for each arc that leaves the grid along an axis, from this coordinate. */
  public int leaving(int axis, int coordinate) {
    return (int)
        ((coordinate == 0 ? entries[LEAVING_FIRST + axis] : 0)
            | (coordinate == entries[axis] - 1 ? entries[LEAVING_LAST + axis] : 0));
  }

  /** A bit for each arc that leaves the grid from every node of a row. */
  public int leavingRow(int row) {
    int height = (int) entries[1];
    return leaving(1, row % height) | leaving(2, row / height);
  }

  /** A bit for each arc of a node that leaves the grid. */
  public int leavingNode(int node) {
    return leaving(0, node % width()) | leavingRow(node / width());
  }

  /** The live array, for a native kernel. */
  public long[] entries() {
    return entries;
  }
}
