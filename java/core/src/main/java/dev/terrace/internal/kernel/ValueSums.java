package dev.terrace.internal.kernel;

/**
 * What a range of nodes adds to the certificate of denoised values.
 *
 * @param gap a plain sum of terms that are never negative
 * @param witness 0 only if each of those is exactly 0
 */
public record ValueSums(double objective, double gap, double witness) {
  /** The sums run side by side over chunks of this many nodes, and are added at the end. */
  public static final int CHUNK = 512;

  /** No term of the gap over this many nodes has been through more additions. */
  public static int additions(int nodes, int directions) {
    return (nodes / CHUNK + 1) * (directions + 1) + CHUNK;
  }
}
