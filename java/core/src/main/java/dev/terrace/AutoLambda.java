package dev.terrace;

import static dev.terrace.internal.base.Preconditions.checkArgument;

import dev.terrace.internal.function.CutTerm;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.lambda.Excerpt;
import dev.terrace.internal.lambda.Readings;
import dev.terrace.internal.lambda.RiskSearch;
import dev.terrace.internal.lambda.SteinRisk;
import dev.terrace.internal.numerics.Limits;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The λ that best removes the noise from given data, in the sense of squared error.
 *
 * <p>The noise is measured first: its level σ, or where it clearly grows with brightness, the line
 * σ² = gain · signal + offset. λ then minimizes Stein's unbiased estimate of the error over a few
 * solves; for one level, that is |w − u|² + 2σ² · regions. Large inputs are represented by excerpts
 * of about 100,000 samples, so the solves take no longer for a larger input.
 *
 * <p>Data without measurable noise, or with fewer than 8 samples, get λ = 0. Noise that is
 * correlated between neighbours, as after JPEG compression, is underestimated. The result is
 * immutable, and the same on either backend and any number of threads. Input is never kept.
 */
public final class AutoLambda {
  private static final MathContext TYPED_DIGITS = new MathContext(3);

  private final double[] lambdas;
  private final double noise;
  private final boolean grows;
  private final List<NoiseModel> models;

  AutoLambda(double[] lambdas, double noise, boolean grows, List<NoiseModel> models) {
    this.lambdas = lambdas;
    this.noise = noise;
    this.grows = grows;
    this.models = models;
  }

  /** Chooses λ for one channel, with a solver's default options. */
  public static AutoLambda of(SetFunction function, double[] u) {
    return of(function, List.of(u), builder -> {});
  }

  /**
   * Chooses one λ for all channels.
   *
   * @param function a {@link Grid} or a {@link WeightedGraph}
   * @param options sets the threads, backend or means to stop of the trial solves; once one is
   *     stopped, the best λ so far is the result
   * @throws IllegalArgumentException for any other function, a channel of the wrong length, or a
   *     sample that is NaN, infinite or beyond 1e100
   */
  public static AutoLambda of(
      SetFunction function, List<double[]> channels, Consumer<? super SolverBuilder<?>> options) {
    List<LongToDoubleFunction> samples = new ArrayList<>();
    for (double[] channel : channels) {
      check(channel, function.size());
      samples.add(node -> channel[(int) node]);
    }
    return choose(function, samples, options);
  }

  /**
   * Chooses as {@link ImageDenoiser#autoLambda} does, for an image that need not fit into memory.
   * Samples are asked for in small blocks, on the calling thread. NaN is ignored.
   *
   * @param channels the sample of each node, for each channel of the layout
   * @param options as for {@link #of(SetFunction, List, Consumer)}
   * @throws IllegalArgumentException if the options do not suit the layout, or a sample that is
   *     read is infinite or beyond 1e100
   */
  public static AutoLambda of(
      ImageLayout layout,
      Colour colour,
      Noise noise,
      List<LongToDoubleFunction> channels,
      Consumer<? super SolverBuilder<?>> options) {
    checkArgument(
        channels.size() == layout.channels(),
        "there are %s channels for %s",
        channels.size(),
        layout);
    int[] order = layout.order();
    List<LongToDoubleFunction> checked = new ArrayList<>();
    for (LongToDoubleFunction channel : channels) {
      checked.add(place -> checkedSample(channel, order == null ? place : order[(int) place]));
    }
    return new ImageModel(layout, layout::excerpts, colour, noise, List.of())
        .choose(checked, options)
        .scaledAndRounded(1);
  }

  private static double checkedSample(LongToDoubleFunction channel, long node) {
    double sample = channel.applyAsDouble(node);
    if (!Limits.inRange(sample) && !Double.isNaN(sample)) {
      throw Limits.outOfRange("the sample at index " + node, sample);
    }
    return sample;
  }

  /** Chooses one λ for channels that have been checked. Samples that are NaN are ignored. */
  static AutoLambda choose(
      SetFunction function,
      List<LongToDoubleFunction> channels,
      Consumer<? super SolverBuilder<?>> options) {
    Excerpt.Source excerpts = excerptsOf(function);
    if (excerpts == null || channels.isEmpty()) {
      return new AutoLambda(new double[1], 0, false, List.of());
    }
    Excerpt excerpt = excerpts.of(channels);
    SteinRisk risk = SteinRisk.measured(Readings.of(excerpt), channels.size(), excerpt::channelOf);
    return minimizing(List.of(risk), risk, List.of(), options);
  }

  static boolean suits(SetFunction function) {
    return function instanceof Grid || function instanceof WeightedGraph;
  }

  /** Takes excerpts with the edges that noise is measured along; null if there are none. */
  static Excerpt.@Nullable Source excerptsOf(SetFunction function) {
    Submodular description = BuiltInFunction.describe(function);
    if (!suits(function)) {
      throw new IllegalArgumentException("λ can be chosen only for a Grid or a WeightedGraph");
    }
    if (function.size() == 0 || description.terms().isEmpty()) {
      return null;
    }
    CutTerm cut = description.cut();
    return channels -> Excerpt.of(cut, channels);
  }

  /**
   * Chooses a λ for each risk.
   *
   * @param whole knows the noise in the units of the samples
   */
  static AutoLambda minimizing(
      List<SteinRisk> risks,
      SteinRisk whole,
      List<NoiseModel> models,
      Consumer<? super SolverBuilder<?>> options) {
    double[] lambdas = risks.stream().mapToDouble(risk -> search(risk, options)).toArray();
    return new AutoLambda(lambdas, whole.noise(), whole.grows(), models);
  }

  /** The λ of the least risk; 0 without noise. */
  private static double search(SteinRisk risk, Consumer<? super SolverBuilder<?>> options) {
    if (risk.noise() == 0) {
      return 0;
    }
    Denoiser.Builder builder =
        Denoiser.on(new BuiltInFunction(Submodular.of(risk.cut().size(), risk.cut())));
    options.accept(builder);
    double[] data = risk.data();
    try (Denoiser denoiser = builder.build()) {
      return RiskSearch.bestLambda(risk, tried -> trial(denoiser, data, tried));
    }
  }

  private static RiskSearch.Trial trial(Denoiser denoiser, double[] data, double lambda) {
    Denoised result = denoiser.solve(data, lambda, WarmStart.latest());
    return new RiskSearch.Trial(
        result.valueBuffer(), result.regionLabels(), result.status().isEarlyStop());
  }

  /** This choice with its λ times a factor, in three digits. */
  AutoLambda scaledAndRounded(double factor) {
    double[] rounded = new double[lambdas.length];
    for (int at = 0; at < rounded.length; at++) {
      rounded[at] =
          Double.parseDouble(
              BigDecimal.valueOf(lambdas[at] * factor).round(TYPED_DIGITS).toString());
    }
    return new AutoLambda(rounded, noise, grows, models);
  }

  private static void check(double[] channel, int size) {
    Transfers.checkLength("the input", channel.length, size);
    for (int node = 0; node < size; node++) {
      if (!Limits.inRange(channel[node])) {
        throw Limits.outOfRange("the sample at index " + node, channel[node]);
      }
    }
  }

  /** The chosen λ, in the units that the solver takes it in. Of several, it is the first. */
  public double lambda() {
    return lambdas[0];
  }

  /**
   * The one λ, or under {@link Colour#OPPONENT} those of the brightness and the two differences.
   */
  public double[] lambdas() {
    return lambdas.clone();
  }

  /**
   * The estimated standard deviation of the noise, in the units of the samples. Where it varies,
   * this is the root of the mean variance.
   */
  public double noise() {
    return noise;
  }

  /**
   * Whether the noise was found to grow with brightness, so that {@link Noise#POISSON} suits it.
   */
  public boolean noiseGrowsWithBrightness() {
    return grows;
  }

  /** Under {@link Noise#POISSON}, the noise of each colour; otherwise empty. */
  public List<NoiseModel> noiseModels() {
    return models;
  }

  @Override
  public String toString() {
    return "λ "
        + (lambdas.length == 1 ? String.valueOf(lambda()) : Arrays.toString(lambdas))
        + " for noise "
        + noise;
  }
}
