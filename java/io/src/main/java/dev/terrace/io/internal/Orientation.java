package dev.terrace.io.internal;

import dev.terrace.io.axis.Axis;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Turns pictures upright by the orientation that TIFF and EXIF number from 1 to 8. */
public final class Orientation {
  /** Rows run from the top, and columns from the left. */
  public static final int UPRIGHT = 1;

  private Orientation() {}

  /** Returns the content, slice by slice, as a viewer shows it. Unknown codes change nothing. */
  public static Content upright(Content stored, int code) throws IOException {
    if (code <= UPRIGHT || code > 8) {
      return stored;
    }
    List<Axis> axes = transposes(code) ? swapped(stored.axes()) : stored.axes();
    List<Axis> spatial = Axes.spatial(stored.axes());
    if (!(stored.samples() instanceof Held)) {
      Source alpha = stored.opacity().map(plane -> turned(plane, spatial, code)).orElse(null);
      return stored.withAxes(axes, turned(stored.samples(), stored.axes(), code), alpha);
    }
    List<double[]> planes = new ArrayList<>();
    for (double[] plane : stored.planes()) {
      planes.addAll(
          turned(new Held(spatial, List.of(plane)), spatial, code).load(Axes.spatial(axes)));
    }
    return stored.withPlanes(axes, planes);
  }

  /** Returns whether an orientation exchanges rows and columns. */
  public static boolean transposes(int code) {
    return code >= 5 && code <= 8;
  }

  /** Y and X exchange their extents and spacings. */
  private static List<Axis> swapped(List<Axis> axes) {
    List<Axis> result = new ArrayList<>(axes);
    int y = Axes.names(axes).indexOf('Y');
    int x = Axes.names(axes).indexOf('X');
    result.set(y, Axes.renamed(axes.get(x), 'Y'));
    result.set(x, Axes.renamed(axes.get(y), 'X'));
    return result;
  }

  private static Source turned(Source stored, List<Axis> axes, int code) {
    int y = Axes.names(axes).indexOf('Y');
    int x = Axes.names(axes).indexOf('X');
    long[] reversed = new long[axes.size()];
    reversed[y] = code == 3 || code == 4 || code == 6 || code == 7 ? axes.get(y).extent() : 0;
    reversed[x] = code == 2 || code == 3 || code == 7 || code == 8 ? axes.get(x).extent() : 0;
    int[] sources = IntStream.range(0, axes.size()).toArray();
    sources[y] = transposes(code) ? x : y;
    sources[x] = transposes(code) ? y : x;
    return new Transposed(stored, sources, reversed);
  }
}
