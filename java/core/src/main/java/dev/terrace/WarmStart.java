package dev.terrace;

import java.util.Arrays;

/**
 * Where a denoising starts. A good start saves time; a poor one changes the answer by no more than
 * rounding. Any {@link Denoised} of the same size is one, whatever its λ and data. Immutable.
 */
public sealed interface WarmStart permits Denoised, Starts.Fixed, Starts.Partition {
  /** Starts from nothing, so that earlier solves have no effect at all. */
  static WarmStart cold() {
    return Starts.Fixed.COLD;
  }

  /** Starts from the denoiser's own latest answer, or cold if it has none. */
  static WarmStart latest() {
    return Starts.Fixed.LATEST;
  }

  /**
   * Starts from the level sets of any values, such as an answer that was saved to a file. Only
   * their order counts. They are copied, and must be finite and at most 1e100 in magnitude.
   */
  static WarmStart of(double[] values) {
    return new Starts.Partition(SetFunctions.finiteCopy("the start", values));
  }

  /**
   * Starts from an ordered partition. Nodes of equal rank form a block, and a smaller rank stands
   * for a higher value. The ranks are copied, and may be any integers.
   */
  static WarmStart partition(int[] ranks) {
    return new Starts.Partition(Arrays.stream(ranks).mapToDouble(rank -> -(double) rank).toArray());
  }
}
