package dev.terrace.internal.maxflow;

import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.kernel.Survey;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.numerics.Magnitudes;
import dev.terrace.internal.run.Strips;

/** Finds the magnitudes of an array on all threads. */
final class Surveys {
  private static final int SAMPLE = 509;

  /** The digits of a double: the survey does not count them. */
  private static final int ALL_DIGITS = 53;

  private Surveys() {}

  static Magnitudes of(Doubles numbers, Workspace workspace) {
    Strips strips = new Strips(workspace.workers(), numbers.length());
    Survey[] parts = new Survey[strips.count()];
    strips.forEach(
        (strip, from, to) -> parts[strip] = workspace.kernels().cuts().survey(numbers, from, to));
    Survey all = Survey.EMPTY;
    for (Survey part : parts) {
      all = all.and(part);
    }
    double least = Math.min(all.least(), all.greatest());
    return new Magnitudes(least, typical(numbers), all.greatest(), all.whole(), ALL_DIGITS);
  }

  /** The median of the first number but 0 in each of some equal parts. */
  private static double typical(Doubles numbers) {
    Magnitudes.Builder sample = new Magnitudes.Builder();
    for (long part = 0; part < SAMPLE; part++) {
      int index = (int) (part * numbers.length() / SAMPLE);
      int end = (int) ((part + 1) * numbers.length() / SAMPLE);
      while (index < end && numbers.get(index) == 0) {
        index++;
      }
      sample.add(index < end ? numbers.get(index) : 0);
    }
    return sample.build().typical();
  }
}
