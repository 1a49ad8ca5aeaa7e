package dev.terrace.tiles;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives the sample of any node of the input, from the few small blocks that were read last. */
final class BlockCache {
  private static final int BLOCKS = 96;

  /** The sides of a block of one, two or three axes. */
  private static final int[] SIDES = {1 << 15, 128, 32};

  private final Volume volume;
  private final ChannelAxes axes;
  private final Box grid;
  private final int side;
  private final BooleanSupplier cancelled;
  private final Map<Key, Block> blocks = new LinkedHashMap<>(BLOCKS, 1, true);
  private @Nullable Block latest;

  private record Key(int channel, long z, long y, long x) {}

  private record Block(int channel, Box box, Buffers samples) {}

  BlockCache(Volume volume, BooleanSupplier cancelled) {
    this.volume = volume;
    this.cancelled = cancelled;
    axes = new ChannelAxes(volume.layout().axes(), volume.layout().shape());
    grid = axes.grid();
    long longAxes = IntStream.range(0, Box.AXES).filter(axis -> grid.high(axis) > 1).count();
    side = SIDES[(int) Math.max(0, longAxes - 1)];
  }

  /**
   * The channels of the input's layout. They throw {@link UncheckedIOException}, and once cancelled
   * {@link CancellationException}: the search for samples can cross a whole volume.
   */
  List<LongToDoubleFunction> channels() {
    return IntStream.range(0, (int) axes.channels())
        .<LongToDoubleFunction>mapToObj(channel -> node -> sample(channel, node))
        .toList();
  }

  private double sample(int channel, long node) {
    long row = node / grid.high(2);
    long[] at = {row / grid.high(1), row % grid.high(1), node % grid.high(2)};
    Block block = latest;
    if (block == null || block.channel() != channel || !block.box().contains(at)) {
      block =
          block(new Key(channel, at[0] - at[0] % side, at[1] - at[1] % side, at[2] - at[2] % side));
      latest = block;
    }
    return block.samples().get(0)[block.box().node(at)];
  }

  private Block block(Key key) {
    Block held = blocks.get(key);
    if (held != null) {
      return held;
    }
    if (cancelled.getAsBoolean()) {
      throw new CancellationException();
    }
    long[] low = {key.z(), key.y(), key.x()};
    Box box = grid.intersection(new Box(low, Arrays.stream(low).map(at -> at + side).toArray()));
    Buffers samples = blocks.size() < BLOCKS ? new Buffers(0) : evict();
    try {
      volume.read(axes, key.channel(), box, false, samples.get(0, box));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Block block = new Block(key.channel(), box, samples);
    blocks.put(key, block);
    return block;
  }

  private Buffers evict() {
    Iterator<Block> oldest = blocks.values().iterator();
    Buffers samples = oldest.next().samples();
    oldest.remove();
    return samples;
  }
}
