package dev.terrace.tiles;

import java.nio.ByteBuffer;

/** A few numbers for each node of a thin box. */
final class Layer {
  private final Box box;
  private final int perNode;
  private final double[] numbers;

  Layer(Box box, int perNode) {
    this.box = box;
    this.perNode = perNode;
    numbers = new double[Math.multiplyExact(box.size(), perNode)];
  }

  Box box() {
    return box;
  }

  double get(long[] at, int index) {
    return numbers[box.node(at) * perNode + index];
  }

  void set(long[] at, int index, double number) {
    numbers[box.node(at) * perNode + index] = number;
  }

  /** Moves each number on by a share of its change, within a limit for each of a node's. */
  void extrapolate(Layer earlier, double share, double[] limits) {
    for (int at = 0; at < numbers.length; at++) {
      double limit = limits[at % perNode];
      double moved = numbers[at] + share * (numbers[at] - earlier.numbers[at]);
      numbers[at] = Math.max(-limit, Math.min(limit, moved));
    }
  }

  ByteBuffer toBytes() {
    ByteBuffer bytes = SectionFile.buffer(numbers.length * Double.BYTES);
    bytes.asDoubleBuffer().put(numbers);
    return bytes;
  }

  /**
   * Takes over what it shares with another layer, which is given {@linkplain #toBytes as bytes}.
   */
  void paste(Box other, ByteBuffer bytes) {
    box.intersection(other)
        .forEach(
            at -> {
              int from = other.node(at) * perNode;
              int to = box.node(at) * perNode;
              for (int index = 0; index < perNode; index++) {
                numbers[to + index] = bytes.getDouble((from + index) * Double.BYTES);
              }
            });
  }
}
