package dev.terrace;

import static dev.terrace.internal.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.terrace.ImageReport.Parameters;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Denoises an image with any axes, or columns of values on a graph: the problem of {@link Denoiser}
 * in each channel, with one λ and one certificate for them all.
 *
 * <pre>{@code
 * try (ImageDenoiser denoiser = ImageDenoiser.on(ImageLayout.of("YXC", height, width, 3)).build()) {
 *   ImageReport report = denoiser.solveInto(ImageData.of(noisy), ImageData.of(clean));
 * }
 * }</pre>
 *
 * <p><b>Memory.</b> It keeps the off-heap workspace of one channel until it is closed. Channels
 * whose samples lie side by side are read and written where they are. Others, such as interleaved
 * colours, pass through one array of a channel's size. Under {@link Colour#OPPONENT} or {@link
 * Noise#POISSON}, a solve also holds the transformed image, in doubles.
 *
 * <p><b>Input and threads.</b> The rules are those of {@link Denoiser}, except that u must not
 * change until the call returns. The output may be u itself, and must not otherwise overlap it. Bad
 * input leaves the output untouched.
 */
public final class ImageDenoiser implements AutoCloseable {
  private final ImageLayout layout;
  private final SetFunction function;
  private final ImageModel model;
  private final double meanNodeWeight;
  private final MissingSamples missing;
  private final ChannelLoop loop;
  private final ChannelDenoiser channels;

  private ImageDenoiser(Builder builder, ChannelLoop loop) {
    layout = builder.layout;
    function = builder.function;
    model =
        new ImageModel(
            layout,
            () -> AutoLambda.excerptsOf(function),
            builder.colour,
            builder.noise,
            builder.models);
    checkArgument(
        builder.noise == Noise.GAUSSIAN || !builder.models.isEmpty() || AutoLambda.suits(function),
        "Poisson noise can be fitted only on a Grid or a WeightedGraph: give its model");
    checkArgument(
        model.isPlain() || !(builder.bounded || builder.sparse),
        "%s cannot be combined with %s, under which other values than the samples are solved for",
        builder.bounded ? "bounds" : "an L1 term",
        builder.colour == Colour.OPPONENT ? "opponent colour" : "Poisson noise");
    meanNodeWeight = builder.meanNodeWeight;
    missing = builder.missingSamples();
    this.loop = loop;
    channels =
        new ChannelDenoiser(builder.channel, layout.channels(), missing.policy(), builder.warm);
    loop.onClose(channels::close);
  }

  /**
   * Begins a denoiser for images of one layout.
   *
   * @throws IllegalArgumentException if its neighbours, weights and edges do not fit together, or a
   *     channel has more nodes than a {@link Grid} may
   */
  public static Builder on(ImageLayout layout) {
    return new Builder(layout);
  }

  /** Solves at the {@linkplain #autoLambda automatic λ}. The report has it, and the noise. */
  public ImageReport solveInto(ImageData u, ImageData out) {
    return solve(
        u,
        null,
        out,
        visible -> {
          check(visible);
          return Parameters.chosen(choose(visible));
        });
  }

  /** Solves at a given λ: in the units of the samples, but see {@link Noise#POISSON}. */
  public ImageReport solveInto(ImageData u, double lambda, ImageData out) {
    return solve(u, null, out, given(lambda));
  }

  /**
   * Solves from the level sets of {@code start}, as {@link WarmStart#of} does.
   *
   * @param start an image of this layout, such as an earlier answer, or one channel to start all
   */
  public ImageReport solveInto(ImageData u, double lambda, ImageData start, ImageData out) {
    return solve(u, requireNonNull(start, "start"), out, given(lambda));
  }

  /**
   * Solves with the λ and the noise models of an earlier {@link #autoLambda}, and estimates
   * nothing. The choice may be from another image, such as the first frame of a film, or the whole
   * of which this is a part.
   *
   * @throws IllegalArgumentException if it was made under another colour or noise option
   */
  public ImageReport solveInto(ImageData u, AutoLambda choice, ImageData out) {
    return solve(u, null, out, given(choice));
  }

  /** The same from the level sets of {@code start}. */
  public ImageReport solveInto(ImageData u, AutoLambda choice, ImageData start, ImageData out) {
    return solve(u, requireNonNull(start, "start"), out, given(choice));
  }

  /**
   * Chooses one λ for all channels, as {@link AutoLambda} does, or one for each {@linkplain
   * Colour#OPPONENT opponent} component. Node weights multiply it by their mean. It is rounded to
   * three digits, so that typing the printed number gives the same answer.
   *
   * @throws IllegalArgumentException if the layout's edges are neither a grid nor a graph
   */
  public AutoLambda autoLambda(ImageData u) {
    return loop.run(
        call -> {
          check(u);
          return choose(missing.hide(u));
        });
  }

  /**
   * The smallest λ that makes every channel flat: see {@link Denoiser#flatLambda}.
   *
   * @throws java.util.concurrent.CancellationException if it is stopped
   */
  public double flatLambda(ImageData u) {
    return loop.run(
        call -> {
          check(u);
          ImageData visible = missing.hide(u);
          IntFunction<ChannelView> views =
              model.isPlain()
                  ? viewsOf(visible)
                  : viewsOf(model.transform(model.fit(visible)).forward(visible));
          double lambda = 0;
          for (int channel = 0; channel < layout.channels(); channel++) {
            lambda = Math.max(lambda, channels.flatLambda(views.apply(channel)));
          }
          return lambda;
        });
  }

  /**
   * The {@linkplain DenoiseReport#regions region} of each node in one channel of an answer,
   * numbered from 0 in the order of their first nodes; −1 for a skipped sample. Rounding to floats
   * may join close regions.
   */
  public int[] regionLabels(ImageData answer, int channel) {
    answer.checkFits("the answer", layout);
    checkArgument(
        channel >= 0 && channel < layout.channels(),
        "there is no channel %s among %s",
        channel,
        layout.channels());
    ImageData visible = missing.policy() == Missing.FILL ? answer : missing.hide(answer);
    ChannelView values = new ChannelView(layout, visible, channel);
    Gaps gaps = Gaps.of(BuiltInFunction.describe(function), values.missing(), Missing.SKIP);
    return NodeGroups.regionsByNode(gaps.regionLabels(values.samples()), layout.order());
  }

  /** Stops the call under way, if any. Every channel gets its best answer so far. */
  public void cancel() {
    loop.cancel();
  }

  /** Frees the workspace: at once, or if a call is under way, by cancelling it, as it returns. */
  @Override
  public void close() {
    loop.close();
  }

  private Function<ImageData, Parameters> given(double lambda) {
    Session.checkLambda(lambda);
    return u -> Parameters.given(lambda, model.components(), model.fit(u));
  }

  private Function<ImageData, Parameters> given(AutoLambda choice) {
    model.checkFits(choice);
    return u -> Parameters.chosen(choice);
  }

  /** Checks the input, and solves with the parameters that {@code estimate} finds for it. */
  private ImageReport solve(
      ImageData u,
      @Nullable ImageData start,
      ImageData out,
      Function<ImageData, Parameters> estimate) {
    u.checkFits("the input", layout);
    out.checkOutput(layout);
    return loop.run(
        call -> {
          // The denoiser checks one channel as it lies. That is too late for a second, and misnames
          // a place beside a gap or among interleaved groups.
          if (layout.channels() > 1
              || !model.isPlain()
              || layout.order() != null
              || missing.policy() != Missing.ERROR) {
            check(u);
          }
          if (start != null) {
            check("the start", "the start", layoutOfStart(start), start);
          }
          return missing.solve(
              u,
              out,
              sample -> sample,
              (from, to) -> solveChecked(from, estimate.apply(from), start, to, call));
        });
  }

  private ImageReport solveChecked(
      ImageData u,
      Parameters parameters,
      @Nullable ImageData start,
      ImageData out,
      ChannelLoop.ImageCall call) {
    ImageTransform transform = model.transform(parameters.models());
    double[][] planes = model.isPlain() ? null : transform.forward(u);
    IntFunction<ChannelView> inputs = planes == null ? viewsOf(u) : viewsOf(planes);
    IntFunction<ChannelView> outputs = planes == null ? viewsOf(out) : inputs;
    IntFunction<ChannelView> starts = start == null ? null : startsOf(start, transform);
    IncompletePixels incomplete =
        planes == null || model.components() == 1 || missing.policy() == Missing.ERROR
            ? null
            : new IncompletePixels(layout, u, planes);
    long[] regions = {0};
    Report.Summary summary =
        call.solveAll(
            channel -> {
              DenoiseReport report =
                  channels.solve(
                      channel,
                      inputs.apply(channel),
                      parameters.lambdas().get(transform.componentOf(channel)),
                      starts == null ? null : starts.apply(channel),
                      outputs.apply(channel),
                      call);
              regions[0] += channels.regions();
              return report;
            });
    if (planes != null) {
      transform.inverse(planes, Collections.max(parameters.lambdas()) > 0, out);
    }
    if (incomplete != null) {
      incomplete.restore(out);
    }
    return new ImageReport(summary, call.meanComplexity(), regions[0], 0, parameters);
  }

  private IntFunction<ChannelView> startsOf(ImageData start, ImageTransform transform) {
    if (start.length() == layout.nodes()) {
      return channel -> new ChannelView(layoutOfStart(start), start, 0);
    }
    // Stabilizing keeps the level sets of a channel, but mixing colours does not.
    return model.components() == 1 ? viewsOf(start) : viewsOf(transform.forward(start));
  }

  private IntFunction<ChannelView> viewsOf(ImageData image) {
    return channel -> new ChannelView(layout, image, channel);
  }

  private IntFunction<ChannelView> viewsOf(double[][] planes) {
    ImageLayout plane = ImageLayout.of("X", layout.nodes());
    return channel -> new ChannelView(plane, ImageData.of(planes[channel]), 0);
  }

  private ImageLayout layoutOfStart(ImageData start) {
    return start.length() == layout.nodes() ? layout.oneChannel() : layout;
  }

  private AutoLambda choose(ImageData u) {
    return model.choose(model.channelsOf(u), loop::govern).scaledAndRounded(meanNodeWeight);
  }

  private void check(ImageData u) {
    check("the input", "the sample", layout, u);
  }

  private void check(String name, String each, ImageLayout shape, ImageData data) {
    data.checkFits(name, shape);
    for (int channel = 0; channel < shape.channels(); channel++) {
      new ChannelView(shape, data, channel).check(each, 0, missing::allows);
    }
  }

  /**
   * The options of an {@link ImageDenoiser}. An array has a number for each node, which holds in
   * every channel, and is copied.
   */
  public static final class Builder extends ImageSolverBuilder<Builder> {
    private final SetFunction function;
    private final Denoiser.Builder channel;
    private double meanNodeWeight = 1;
    private boolean warm;
    private boolean bounded;
    private boolean sparse;
    private Colour colour = Colour.SEPARATE;
    private Noise noise = Noise.GAUSSIAN;
    private List<NoiseModel> models = List.of();

    private Builder(ImageLayout layout) {
      super(layout);
      function = layout.function();
      channel = Denoiser.on(function);
    }

    /** As {@link Denoiser.Builder#nodeWeights}. */
    public Builder nodeWeights(double[] weights) {
      inOrder(weights, channel::nodeWeights);
      meanNodeWeight = Arrays.stream(weights).average().orElse(1);
      return this;
    }

    /** As {@link Denoiser.Builder#l1(double)}. */
    public Builder l1(double weight) {
      channel.l1(weight);
      sparse = weight != 0;
      return this;
    }

    /** As {@link Denoiser.Builder#l1(double[])}. */
    public Builder l1(double[] weights) {
      inOrder(weights, channel::l1);
      sparse = Arrays.stream(weights).anyMatch(weight -> weight != 0);
      return this;
    }

    /** As {@link Denoiser.Builder#bounds}. */
    public Builder bounds(double lower, double upper) {
      channel.bounds(lower, upper);
      bounded = Double.isFinite(lower) || Double.isFinite(upper);
      return this;
    }

    /**
     * How to treat colours; by default {@link Colour#SEPARATE}. {@link Colour#OPPONENT} takes red,
     * green and blue from the last C axis that is longer than 1, and allows neither bounds nor an
     * L1 term.
     */
    public Builder colour(Colour choice) {
      colour = requireNonNull(choice, "choice");
      return this;
    }

    /**
     * The kind of noise; by default {@link Noise#GAUSSIAN}. {@link Noise#POISSON} is fitted anew in
     * each call, to each colour over all times and series. It allows neither bounds nor an L1 term.
     */
    public Builder noise(Noise kind) {
      noise = requireNonNull(kind, "kind");
      models = List.of();
      return this;
    }

    /**
     * {@link Noise#POISSON} with known models, so that nothing is fitted.
     *
     * @param known one for all colours, or one for each, row-major over the C axes
     */
    public Builder noiseModels(List<NoiseModel> known) {
      checkArgument(!known.isEmpty(), "there must be at least one noise model");
      models = List.copyOf(known);
      noise = Noise.POISSON;
      return this;
    }

    /**
     * Whether each channel starts where it ended in the solve before; by default not. That speeds
     * up a path of λ, best if they fall, and changes an answer by no more than rounding. With
     * several channels, the values and flows of each are kept on the heap: 8 bytes for each node
     * and up to 12 for each edge.
     */
    public Builder warmStart(boolean resume) {
      warm = resume;
      return this;
    }

    /**
     * Allocates the workspace.
     *
     * @throws IllegalArgumentException if the colour or noise option does not suit the layout or
     *     the other options
     * @throws OutOfMemoryError before it allocates, with the bytes needed and the flag to raise
     * @throws IllegalStateException if the native backend was demanded and cannot load
     */
    public ImageDenoiser build() {
      return ChannelLoop.open(this, loop -> new ImageDenoiser(this, loop));
    }

    /** Sets numbers as they are first, so that a refusal gives the caller's index. */
    private void inOrder(double[] numbers, Consumer<double[]> setter) {
      setter.accept(numbers);
      int[] order = layout.order();
      if (order != null) {
        setter.accept(Arrays.stream(order).mapToDouble(node -> numbers[node]).toArray());
      }
    }

    @Override
    SolverBuilder<?> channelBuilder() {
      return channel;
    }

    @Override
    Builder self() {
      return this;
    }
  }
}
