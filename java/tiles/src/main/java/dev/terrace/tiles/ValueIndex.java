package dev.terrace.tiles;

/** Finds a value among a few, by its bits. */
final class ValueIndex {
  private static final long SCATTER = 0x9E3779B97F4A7C15L;

  private final double[] values;

  /** Open addressing: a place among the values plus 1, or 0. */
  private final int[] slots;

  private final int shift;

  ValueIndex(double[] values) {
    this.values = values;
    slots = new int[Integer.highestOneBit(values.length + 1) * 16];
    shift = Long.numberOfLeadingZeros(slots.length - 1L);
    for (int place = 0; place < values.length; place++) {
      slots[slotOf(values[place])] = place + 1;
    }
  }

  /** The place of a value, or −1. */
  int find(double value) {
    return slots[slotOf(value)] - 1;
  }

  private int slotOf(double value) {
    long bits = Double.doubleToRawLongBits(value);
    int slot = (int) ((bits * SCATTER) >>> shift);
    while (slots[slot] != 0 && Double.doubleToRawLongBits(values[slots[slot] - 1]) != bits) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
