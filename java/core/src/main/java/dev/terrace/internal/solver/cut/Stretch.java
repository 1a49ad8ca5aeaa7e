package dev.terrace.internal.solver.cut;

/**
 * Room on the heap for a stretch of some off-heap arrays, for one thread.
 *
 * <p>The passes over all nodes copy a stretch here and loop over plain arrays. Such loops are fast
 * even before the optimizing compiler has seen them, which is most of the time in a short run.
 */
final class Stretch {
  /** The most entries at a time. Plain sums run over no more; beyond that they are compensated. */
  static final int LENGTH = 1024;

  /** Work on {@code count} entries. */
  @FunctionalInterface
  interface Step {
    void run(int start, int count);
  }

  private static final ThreadLocal<Stretch> OWN = ThreadLocal.withInitial(Stretch::new);

  final double[] first = new double[LENGTH];
  final double[] second = new double[LENGTH];
  final double[] third = new double[LENGTH];
  final double[] fourth = new double[LENGTH];
  final float[] floats = new float[LENGTH];
  final float[] moreFloats = new float[LENGTH];
  final byte[] bytes = new byte[LENGTH];

  private Stretch() {}

  /**
   * The room of this thread, for one pass at a time. It is kept, so that passes leave no garbage.
   */
  static Stretch own() {
    return OWN.get();
  }

  static void forEach(int from, int to, Step step) {
    for (int start = from; start < to; start += LENGTH) {
      step.run(start, Math.min(LENGTH, to - start));
    }
  }
}
