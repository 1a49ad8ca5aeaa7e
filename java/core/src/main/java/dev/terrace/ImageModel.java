package dev.terrace;

import static dev.terrace.internal.base.Preconditions.checkArgument;

import dev.terrace.internal.lambda.Excerpt;
import dev.terrace.internal.lambda.NoiseLevel;
import dev.terrace.internal.lambda.Readings;
import dev.terrace.internal.lambda.SteinRisk;
import dev.terrace.internal.transform.Anscombe;
import dev.terrace.internal.transform.ColourAxes;
import dev.terrace.internal.transform.Opponent;
import dev.terrace.internal.transform.PixelTransform;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a denoiser assumes of colour and noise. From an image it estimates the rest: the models of
 * the noise, and λ. Both come from excerpts, in which NaN is ignored.
 */
final class ImageModel {
  private final ImageLayout layout;
  private final Supplier<Excerpt.@Nullable Source> excerpts;
  private final ColourAxes colours;
  private final Colour colour;
  private final Noise noise;

  /** One for each colour; none if they are to be fitted, or not needed. */
  private final List<NoiseModel> known;

  ImageModel(
      ImageLayout layout,
      Supplier<Excerpt.@Nullable Source> excerpts,
      Colour colour,
      Noise noise,
      List<NoiseModel> given) {
    this.layout = layout;
    this.excerpts = excerpts;
    colours = new ColourAxes(layout.axes(), layout.shape());
    this.colour = colour;
    this.noise = noise;
    known = given.size() == 1 ? Collections.nCopies(colours.count(), given.get(0)) : given;
    checkArgument(
        colour == Colour.SEPARATE || colours.perPixel() == Opponent.COLOURS,
        "opponent colour needs red, green and blue along the axis C, but a pixel of %s has %s",
        layout,
        colours.perPixel() == 1 ? "1 colour" : colours.perPixel() + " colours");
    checkArgument(
        known.isEmpty() || known.size() == colours.count(),
        "there are %s noise models for the %s colours of %s",
        known.size(),
        colours.count(),
        layout);
  }

  /** Whether the samples are denoised as they are. */
  boolean isPlain() {
    return colour == Colour.SEPARATE && noise == Noise.GAUSSIAN;
  }

  /** The number of λ that a solve has. */
  int components() {
    return colour == Colour.OPPONENT ? Opponent.COLOURS : 1;
  }

  ImageTransform transform(List<NoiseModel> models) {
    List<Anscombe> transforms = models.stream().map(model -> model.transform).toList();
    return new ImageTransform(
        layout, new PixelTransform(colours, colour == Colour.OPPONENT, transforms));
  }

  /** Refuses a choice that was made under other assumptions. */
  void checkFits(AutoLambda choice) {
    checkArgument(
        choice.lambdas().length == components()
            && choice.noiseModels().size() == (noise == Noise.POISSON ? colours.count() : 0),
        "λ was chosen under another colour or noise option, or for other colours");
  }

  /** The noise of each colour; none unless it is to be stabilized. */
  List<NoiseModel> fit(ImageData u) {
    return fit(channelsOf(u));
  }

  private List<NoiseModel> fit(List<LongToDoubleFunction> channels) {
    if (noise == Noise.GAUSSIAN || !known.isEmpty()) {
      return known;
    }
    Excerpt.Source source = excerpts.get();
    if (source == null) {
      return Collections.nCopies(colours.count(), NoiseModel.of(0, 0));
    }
    List<List<LongToDoubleFunction>> groups = new ArrayList<>();
    for (int each = 0; each < colours.count(); each++) {
      groups.add(new ArrayList<>());
    }
    for (int channel = 0; channel < layout.channels(); channel++) {
      groups.get(colours.colourOf(channel)).add(channels.get(channel));
    }
    List<Anscombe> fits = new ArrayList<>();
    double least = 0;
    for (List<LongToDoubleFunction> group : groups) {
      Readings readings = Readings.of(source.of(group));
      Anscombe fit = NoiseLevel.fit(readings);
      fits.add(fit);
      double typical = SteinRisk.stabilized(readings, node -> fit).noise();
      least = typical > 0 && (least == 0 || typical < least) ? typical : least;
    }
    // All colours share λ, so one without noise must still be put in the units of the others.
    Anscombe quiet = new Anscombe(0, least * least);
    return fits.stream()
        .map(fit -> new NoiseModel(fit.gain() == 0 && fit.offset() == 0 ? quiet : fit))
        .toList();
  }

  /** Fits the noise, and chooses λ for each component. */
  AutoLambda choose(
      List<LongToDoubleFunction> channels, Consumer<? super SolverBuilder<?>> options) {
    Excerpt.Source source = excerpts.get();
    List<NoiseModel> models = fit(channels);
    if (source == null) {
      return new AutoLambda(new double[components()], 0, false, models);
    }

    if (colour == Colour.OPPONENT && models.isEmpty()) {
      List<SteinRisk> risks = componentRisks(source, channels, models);
      return AutoLambda.minimizing(risks, risks.get(0), models, options);
    }
    SteinRisk whole = risk(source.of(channels), models);
    boolean mixed = colour == Colour.OPPONENT;
    return AutoLambda.minimizing(
        mixed ? componentRisks(source, channels, models) : List.of(whole), whole, models, options);
  }

  /** The risk of one λ for all channels. */
  private SteinRisk risk(Excerpt excerpt, List<NoiseModel> models) {
    Readings readings = Readings.of(excerpt);
    int[] colourOf = new int[excerpt.samples().length];
    for (int node = 0; node < colourOf.length; node++) {
      colourOf[node] = colours.colourOf(excerpt.channelOf(node));
    }
    return models.isEmpty()
        ? SteinRisk.measured(readings, colours.count(), node -> colourOf[node])
        : SteinRisk.stabilized(readings, node -> models.get(colourOf[node]).transform);
  }

  /** The risk of each opponent component, all at the same pixels. */
  private List<SteinRisk> componentRisks(
      Excerpt.Source source, List<LongToDoubleFunction> channels, List<NoiseModel> models) {
    List<List<LongToDoubleFunction>> byPlace =
        List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int channel = 0; channel < channels.size(); channel++) {
      LongToDoubleFunction samples = channels.get(channel);
      byPlace
          .get(colours.placeOf(channel))
          .add(
              models.isEmpty()
                  ? samples
                  : stabilized(samples, models.get(colours.colourOf(channel)).transform));
    }
    List<LongToDoubleFunction> brightness = new ArrayList<>();
    for (int frame = 0; frame < byPlace.get(0).size(); frame++) {
      brightness.add(
          brightness(
              byPlace.get(0).get(frame), byPlace.get(1).get(frame), byPlace.get(2).get(frame)));
    }
    Excerpt excerpt = source.of(brightness);
    double[][] planes = byPlace.stream().map(excerpt::read).toArray(double[][]::new);
    // Stabilized counts have a standard deviation of 1, which those of 0 would hide.
    boolean counts = !models.isEmpty() && models.stream().allMatch(model -> model.gain() > 0);
    List<SteinRisk> risks = new ArrayList<>();
    for (int component = 0; component < Opponent.COLOURS; component++) {
      Readings readings = Readings.ofComponent(excerpt.cut(), component, planes, counts);
      risks.add(
          models.isEmpty()
              ? SteinRisk.measured(readings, 1, node -> 0)
              : SteinRisk.white(readings, counts ? 1 : 0));
    }
    return risks;
  }

  /** The samples of each channel. */
  List<LongToDoubleFunction> channelsOf(ImageData u) {
    List<LongToDoubleFunction> channels = new ArrayList<>();
    for (int channel = 0; channel < layout.channels(); channel++) {
      IntToDoubleFunction samples = new ChannelView(layout, u, channel).samples();
      channels.add(node -> samples.applyAsDouble((int) node));
    }
    return channels;
  }

  private static LongToDoubleFunction stabilized(LongToDoubleFunction samples, Anscombe transform) {
    return node -> transform.forward(samples.applyAsDouble(node));
  }

  private static LongToDoubleFunction brightness(
      LongToDoubleFunction red, LongToDoubleFunction green, LongToDoubleFunction blue) {
    return node ->
        Opponent.component(
            0, red.applyAsDouble(node), green.applyAsDouble(node), blue.applyAsDouble(node));
  }
}
