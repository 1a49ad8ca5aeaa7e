package dev.terrace.tiles;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;

/** Gives the sample of any node of the input, from the few small blocks that were read last. */
final class BlockCache {
  private static final int BLOCKS = 96;

  /** The sides of a block of one, two or three axes. */
  private static final int[] SIDES = {1 << 15, 128, 32};

  private final Volume volume;
  private final ChannelAxes axes;
  private final Box grid;
  private final int side;
  private final Map<Key, double[]> blocks = new LinkedHashMap<>(BLOCKS, 1, true);

  private record Key(int channel, long z, long y, long x) {}

  BlockCache(Volume volume) {
    this.volume = volume;
    axes = new ChannelAxes(volume.layout().axes(), volume.layout().shape());
    grid = axes.grid();
    long longAxes = IntStream.range(0, Box.AXES).filter(axis -> grid.high(axis) > 1).count();
    side = SIDES[(int) Math.max(0, longAxes - 1)];
  }

  /** The channels of the input's layout. They throw {@link UncheckedIOException}. */
  List<LongToDoubleFunction> channels() {
    return IntStream.range(0, (int) axes.channels())
        .<LongToDoubleFunction>mapToObj(channel -> node -> sample(channel, node))
        .toList();
  }

  private double sample(int channel, long node) {
    long row = node / grid.high(2);
    long[] at = {row / grid.high(1), row % grid.high(1), node % grid.high(2)};
    long[] low = {at[0] - at[0] % side, at[1] - at[1] % side, at[2] - at[2] % side};
    Box box =
        grid.intersection(new Box(low, new long[] {low[0] + side, low[1] + side, low[2] + side}));
    Key key = new Key(channel, low[0], low[1], low[2]);
    double[] block = blocks.get(key);
    if (block == null) {
      block = new double[box.size()];
      try {
        volume.read(axes, channel, box, false, block);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      if (blocks.size() == BLOCKS) {
        blocks.remove(blocks.keySet().iterator().next());
      }
      blocks.put(key, block);
    }
    return block[box.node(at)];
  }
}
