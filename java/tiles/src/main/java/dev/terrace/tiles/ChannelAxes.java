package dev.terrace.tiles;

import dev.terrace.internal.numerics.Limits;
import dev.terrace.internal.transform.ColourAxes;
import java.util.Arrays;

/**
 * Sees an array with any axes as channels, each a grid of three axes. Those called Z, Y and X
 * become the last of the grid's, in the order of the array, and the others number the channels.
 */
final class ChannelAxes {
  private final String names;
  private final long[] extents;

  /** The grid's axis for each of the array's, or −1. */
  private final int[] gridAxes;

  ChannelAxes(String names, long[] extents) {
    this.names = names;
    this.extents = extents;
    gridAxes = new int[extents.length];
    int next = Box.AXES;
    for (int axis = extents.length - 1; axis >= 0; axis--) {
      gridAxes[axis] = "ZYX".indexOf(names.charAt(axis)) >= 0 ? --next : -1;
    }
  }

  ColourAxes colours() {
    return new ColourAxes(names, extents);
  }

  int axes() {
    return extents.length;
  }

  int gridAxis(int axis) {
    return gridAxes[axis];
  }

  long channels() {
    long channels = 1;
    for (int axis = 0; axis < extents.length; axis++) {
      channels = Limits.saturatedProduct(channels, gridAxes[axis] < 0 ? extents[axis] : 1);
    }
    return channels;
  }

  Box grid() {
    return box(new long[extents.length], extents);
  }

  /** What a box of the array covers of each grid. */
  Box box(long[] origin, long[] sides) {
    long[] low = new long[Box.AXES];
    long[] high = {1, 1, 1};
    for (int axis = 0; axis < extents.length; axis++) {
      if (gridAxes[axis] >= 0) {
        low[gridAxes[axis]] = origin[axis];
        high[gridAxes[axis]] = origin[axis] + sides[axis];
      }
    }
    return new Box(low, high);
  }

  /** The channel of a place in the array. */
  int channelAt(long[] place) {
    long channel = 0;
    for (int axis = 0; axis < extents.length; axis++) {
      channel = gridAxes[axis] < 0 ? channel * extents[axis] + place[axis] : channel;
    }
    return (int) channel;
  }

  /** The place in the array of a node of a box in a channel. */
  long[] place(int channel, Box box, int node) {
    long[] place = new long[extents.length];
    long channels = channel;
    int nodes = node;
    for (int axis = extents.length - 1; axis >= 0; axis--) {
      if (gridAxes[axis] < 0) {
        place[axis] = channels % extents[axis];
        channels /= extents[axis];
      } else {
        place[axis] = box.low(gridAxes[axis]) + nodes % box.extent(gridAxes[axis]);
        nodes /= box.extent(gridAxes[axis]);
      }
    }
    return place;
  }

  /** The extents in the array of a box in one channel. */
  int[] sides(Box box) {
    return Arrays.stream(gridAxes).map(axis -> axis < 0 ? 1 : box.extent(axis)).toArray();
  }
}
