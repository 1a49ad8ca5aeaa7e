package dev.terrace.internal.transform;

/**
 * The colour of each channel of a layout. A colour is one combination of the indices along its C
 * axes, numbered row-major, so the frames of a film have the same few colours.
 */
public final class ColourAxes {
  private final String axes;
  private final long[] shape;
  private final int count;

  /** The extent of the last C axis that is longer than 1, and its step among the channels. */
  private int lastExtent = 1;

  private int lastStride = 1;

  /** Takes the letter and the extent of each axis. */
  public ColourAxes(String axes, long[] shape) {
    this.axes = axes;
    this.shape = shape.clone();
    int colours = 1;
    int stride = 1;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      if (axes.charAt(axis) == 'C' && colours == 1) {
        lastExtent = (int) shape[axis];
        lastStride = stride;
      }
      colours *= axes.charAt(axis) == 'C' ? (int) shape[axis] : 1;
      stride *= isSpatial(axis) ? 1 : (int) shape[axis];
    }
    count = colours;
  }

  /** The number of colours. */
  public int count() {
    return count;
  }

  /** The colour of a channel. */
  public int colourOf(int channel) {
    int colour = 0;
    int stride = 1;
    int rest = channel;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      int extent = isSpatial(axis) ? 1 : (int) shape[axis];
      if (axes.charAt(axis) == 'C') {
        colour += rest % extent * stride;
        stride *= extent;
      }
      rest /= extent;
    }
    return colour;
  }

  /** The colours of a pixel: those along the last C axis that is longer than 1. */
  public int perPixel() {
    return lastExtent;
  }

  /** A channel's place among the colours of its pixels. */
  public int placeOf(int channel) {
    return channel / lastStride % lastExtent;
  }

  /** The channel that has another colour of the same pixels. */
  public int sibling(int channel, int place) {
    return channel + (place - placeOf(channel)) * lastStride;
  }

  private boolean isSpatial(int axis) {
    return "ZYX".indexOf(axes.charAt(axis)) >= 0;
  }
}
