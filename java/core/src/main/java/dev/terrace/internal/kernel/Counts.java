package dev.terrace.internal.kernel;

/** The work that kernels have done on one thread. The sum over threads depends on nothing else. */
public final class Counts {
  /** What is counted, in the order of {@code terrace_count}. */
  public enum Kind {
    /** Blocks put to the oracle. */
    BLOCKS(0),
    /** The nodes of those blocks. */
    NODES(1),
    /** Blocks that were split. */
    SPLITS(2),
    /** Paths along which max-flow pushed; a push of push-relabel is a path of one arc. */
    AUGMENTATIONS(3);

    private final int index;

    Kind(int index) {
      this.index = index;
    }
  }

  private final long[] entries = new long[Kind.values().length];

  /** Adds to a count. */
  public void add(Kind kind, long amount) {
    entries[kind.index] += amount;
  }

  /** Adds all the counts of another thread. */
  public void add(Counts other) {
    for (int index = 0; index < entries.length; index++) {
      entries[index] += other.entries[index];
    }
  }

  /** Reads a count. */
  public long get(Kind kind) {
    return entries[kind.index];
  }

  /** The live array, for a native kernel to add to. */
  public long[] entries() {
    return entries;
  }
}
