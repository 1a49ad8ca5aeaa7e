package dev.terrace.io.internal;

import dev.terrace.io.axis.Axis;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Expands indexed colour, since indices cannot be averaged. */
public final class Palette {
  private Palette() {}

  /**
   * Looks up red, green and blue in three tables, along a new last axis. A palette of greys gives
   * that axis the length 1. Indices that are in memory give samples in memory.
   */
  public static Content expand(Content indices, int[][] tables, DataType type, List<String> notes)
      throws IOException {
    boolean grey = Arrays.equals(tables[0], tables[1]) && Arrays.equals(tables[0], tables[2]);
    List<Axis> axes = new ArrayList<>(indices.axes());
    int last = axes.size();
    axes.add(Axis.of('C', grey ? 1 : 3));
    notes.add("the palette was expanded to " + (grey ? "grey values" : "red, green and blue"));
    Source colours =
        (origin, extents, into) -> {
          int[] pixels = Arrays.copyOf(extents, last);
          indices.samples().read(Arrays.copyOf(origin, last), pixels, into);
          // From the end, so that no index is overwritten before it is used.
          for (int at = Boxes.size(pixels) - 1; at >= 0; at--) {
            double index = into[at];
            for (int colour = 0; colour < extents[last]; colour++) {
              into[at * extents[last] + colour] = entry(tables[(int) origin[last] + colour], index);
            }
          }
        };
    Content expanded = new Content(axes, type, colours);
    return indices.samples() instanceof Held ? expanded.loaded() : expanded;
  }

  /** Replaces each index by its entry. */
  public static double[] lookUp(double[] indices, int[] table) throws IOException {
    double[] plane = Limits.planes(1, indices.length).get(0);
    for (int at = 0; at < plane.length; at++) {
      plane[at] = entry(table, indices[at]);
    }
    return plane;
  }

  private static int entry(int[] table, double index) throws IOException {
    if (index >= table.length) {
      throw new IOException("a pixel uses colour " + (int) index + ", beyond the palette");
    }
    return table[(int) index];
  }
}
