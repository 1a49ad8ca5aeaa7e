package dev.terrace.internal.transform;

import dev.terrace.internal.numerics.Limits;
import java.util.List;

/**
 * The change of variables under which an image is denoised: first each colour's noise is
 * stabilized, then the colours of each pixel are mixed. It acts on each pixel alone, so a tile is
 * transformed as it would be within the whole image. NaN stays NaN.
 *
 * @param opponent whether colours are mixed
 * @param models one for each colour, or none if the noise is not to be stabilized
 */
public record PixelTransform(ColourAxes colours, boolean opponent, List<Anscombe> models) {
  /** Which of the λ a transformed channel is solved at, and its place in its {@link #group}. */
  public int componentOf(int channel) {
    return opponent ? colours.placeOf(channel) : 0;
  }

  /** The channels that are transformed together with one, itself included. */
  public int[] group(int channel) {
    return opponent
        ? new int[] {
          colours.sibling(channel, 0), colours.sibling(channel, 1), colours.sibling(channel, 2)
        }
        : new int[] {channel};
  }

  /** Transforms {@code count} pixels in place, given a plane for each channel of a group. */
  public void forward(int[] group, double[][] planes, int count) {
    for (int place = 0; place < group.length && !models.isEmpty(); place++) {
      stabilize(planes[place], count, models.get(colours.colourOf(group[place])));
    }
    if (opponent) {
      Opponent.forward(planes[0], planes[1], planes[2], count);
    }
  }

  /**
   * Undoes {@link #forward}.
   *
   * @param denoised whether the planes estimate means, which need the unbiased inverse
   */
  public void inverse(int[] group, double[][] planes, int count, boolean denoised) {
    if (opponent) {
      Opponent.inverse(planes[0], planes[1], planes[2], count);
    }
    for (int place = 0; place < group.length && !models.isEmpty(); place++) {
      Anscombe model = models.get(colours.colourOf(group[place]));
      double[] plane = planes[place];
      for (int node = 0; node < count; node++) {
        plane[node] = denoised ? model.unbiasedInverse(plane[node]) : model.inverse(plane[node]);
      }
    }
  }

  private static void stabilize(double[] plane, int count, Anscombe model) {
    for (int node = 0; node < count; node++) {
      double value = model.forward(plane[node]);
      if (!Limits.inRange(value) && !Double.isNaN(plane[node])) {
        throw Limits.outOfRange("the stabilized value of the sample " + plane[node], value);
      }
      plane[node] = value;
    }
  }
}
