package dev.terrace.cli;

import dev.terrace.AutoLambda;
import dev.terrace.DenoiseReport;
import dev.terrace.Denoised;
import dev.terrace.Denoiser;
import dev.terrace.SetFunction;
import dev.terrace.WarmStart;
import dev.terrace.io.Samples;
import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One input on its way through a denoiser, channel by channel, for one λ or several. */
final class Denoising implements AutoCloseable {
  private final Samples samples;
  private final ProblemOptions options;
  private final FitOptions.Terms terms;
  private final SetFunction function;
  private final Meter meter;
  private final WarmStart[] starts;
  private @Nullable Denoiser denoiser;

  /**
   * The answer for one λ.
   *
   * @param regions the region of each sample in each channel, if that was asked for
   */
  record Answer(Samples samples, List<int[]> regions, Totals totals) {
    int report(Console console, Facts facts, String prefix) {
      String answer = totals.atLambda(Totals.count(totals.regions(), "region"));
      return totals.report(console, facts, prefix + answer);
    }
  }

  /** Reads the files that the options name, and starts the clock. */
  Denoising(Path source, Samples samples, ProblemOptions options, Console console)
      throws IOException {
    this.samples = samples;
    this.options = options;
    Supplier<SetFunction> graph = options.graph.read(samples, options.input, console);
    terms = options.fit.read(source, samples, options.input, console);
    starts = options.starts(samples, console);
    options.solve.startClock();
    function = graph.get();
    meter = Meter.on(console, samples.channels().size());
  }

  private Denoiser denoiser() {
    if (denoiser == null) {
      Denoiser.Builder builder = Denoiser.on(function);
      options.solve.applyTo(builder);
      options.method.applyTo(builder);
      terms.settings().accept(builder);
      meter.watch(builder);
      denoiser = builder.build();
    }
    return denoiser;
  }

  AutoLambda estimate() {
    return AutoLambda.of(function, samples.channels(), options.solve::applyTo);
  }

  /** Returns the estimate's λ for these node weights, in three digits that can be typed again. */
  double lambdaFor(AutoLambda estimate) {
    return Double.parseDouble(Console.brief(estimate.lambda() * terms.meanNodeWeight(), 3));
  }

  /**
   * Returns the smallest λ that makes every channel flat.
   *
   * @throws CancellationException if the time is up first
   */
  double flatLambda() {
    return samples.channels().stream().mapToDouble(denoiser()::flatLambda).max().orElse(0);
  }

  /** Solves, and if {@code warm} leaves the answer as the start for the next λ. */
  Answer solve(double lambda, boolean warm, boolean labelled) {
    List<double[]> values = new ArrayList<>();
    List<int[]> regions = new ArrayList<>();
    List<DenoiseReport> reports = new ArrayList<>();
    // The denoiser remembers one answer, so several channels must each keep their own.
    boolean keep = labelled || (warm && starts.length > 1);
    for (int channel = 0; channel < starts.length; channel++) {
      double[] u = samples.channels().get(channel);
      meter.beginPart(channel);
      if (keep) {
        Denoised result = denoiser().solve(u, lambda, starts[channel]);
        starts[channel] = warm ? result : starts[channel];
        values.add(result.values());
        regions.add(labelled ? result.regionLabels() : new int[0]);
        reports.add(result);
      } else {
        double[] w = new double[u.length];
        WarmStart start = starts[channel];
        starts[channel] = warm ? WarmStart.latest() : start;
        reports.add(
            denoiser().solveInto(DoubleBuffer.wrap(u), lambda, start, DoubleBuffer.wrap(w)));
        values.add(w);
      }
    }
    long count = reports.stream().mapToLong(DenoiseReport::regions).sum();
    Totals totals = Totals.of(reports, count, options.solve.seconds());
    meter.clear();
    return new Answer(samples.withChannels(values), regions, totals);
  }

  /** Frees the solver's memory, which the writing of a large answer may need. */
  @Override
  public void close() {
    meter.close();
    if (denoiser != null) {
      denoiser.close();
    }
  }
}
