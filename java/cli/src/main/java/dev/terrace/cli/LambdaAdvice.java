package dev.terrace.cli;

import dev.terrace.AutoLambda;
import dev.terrace.io.Samples;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/** Notes on the choice of λ. */
final class LambdaAdvice {
  /** Fractions that move by less than this share of their range look the same. */
  private static final double INVISIBLE = 0.002;

  private static final double FAR_TOO_SMALL = 20;

  private LambdaAdvice() {}

  /** Says what the automatic choice found, for samples that may be known to be whole numbers. */
  static String onEstimate(AutoLambda choice, double meanNodeWeight, boolean whole) {
    double lambda = Arrays.stream(choice.lambdas()).max().orElseThrow() / meanNodeWeight;
    if (lambda == 0) {
      return "no noise could be measured, so nothing was smoothed; pass --lambda to smooth anyway";
    }
    boolean uniform = !choice.noiseGrowsWithBrightness();
    boolean faint = whole && lambda < 1 && uniform && choice.noiseModels().isEmpty();
    return "lambda was chosen for noise of standard deviation "
        + Console.brief(choice.noise(), 3)
        + (uniform ? "" : " on average")
        + (faint ? ", which is very little; pass --lambda to smooth more" : "");
  }

  /** Returns a note if λ changed nothing that one could see, and another would. */
  static Optional<String> onSmallLambda(
      double lambda, Samples before, Samples after, Supplier<Double> automatic) {
    double change = 0;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    boolean whole = before.type().isInteger();
    for (int channel = 0;
        channel < before.channels().size() && (!whole || change < 0.5);
        channel++) {
      double[] u = before.channels().get(channel);
      double[] w = after.channels().get(channel);
      for (int at = 0; at < u.length && (!whole || change < 0.5); at++) {
        if (!Double.isNaN(u[at])) {
          change = Math.max(change, Math.abs(w[at] - u[at]));
          low = Math.min(low, u[at]);
          high = Math.max(high, u[at]);
        }
      }
    }
    if (lambda == 0 || change == 0 || change >= (whole ? 0.5 : INVISIBLE * (high - low))) {
      return Optional.empty();
    }
    double estimated = automatic.get();
    if (!whole && estimated < FAR_TOO_SMALL * lambda) {
      return Optional.empty();
    }
    double least = Math.max(4 * lambda, whole ? 1 : 0);
    double suggested = estimated >= least ? estimated : Math.max(least, (high - low) / 25);
    return Optional.of(
        "lambda %s is too small to change anything: it is in the units of the samples, which run from %s to %s; try --lambda %s"
            .formatted(
                Console.brief(lambda),
                Console.brief(low),
                Console.brief(high),
                Console.brief(suggested, 3)));
  }
}
