package dev.terrace;

import static dev.terrace.internal.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.labels.LabelSolver;
import dev.terrace.internal.segment.Colours;
import dev.terrace.internal.segment.GrabCut;
import dev.terrace.internal.segment.ManyLabels;
import dev.terrace.internal.segment.Rounds;
import dev.terrace.internal.segment.Scene;
import dev.terrace.internal.segment.SeedSets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Parts an object from its background, given {@link Seeds}, or {@linkplain #label labels} several
 * objects at once.
 *
 * <pre>{@code
 * Segmenter segmenter = Segmenter.on(height, width).build();
 * BitSet object = segmenter.solve(Seeds.box(x, y, w, h), red, green, blue).smallest();
 * }</pre>
 *
 * <p>Object and background each get a mixture of Gaussians as a model of their colours. A minimum
 * cut then weighs how well each pixel fits against the length of the outline, which costs less
 * where the contrast is high. The models are fitted to that cut, for a few rounds. Each cut is
 * exact for its models; the rounds together find a local optimum.
 *
 * <p>Samples may have any scale and offset. The answer has the same bits on either backend and any
 * number of threads. A segmenter is immutable and needs no closing, and any number of threads may
 * use it at once.
 *
 * <p>A solve that stops early returns the last finished cut, or else the first as far as it got.
 * Before the first has begun, that is the object seeds or the box, with an infinite objective and
 * gap.
 */
public final class Segmenter {
  private static final int MAX_CHANNELS = 64;
  private static final int MAX_LABELS = 255;

  private final GridCut grid;
  private final double lambda;
  private final Rounds rounds;
  private final Missing missing;
  private final Session.Options options;

  private Segmenter(Builder builder) {
    grid = builder.grid;
    lambda = builder.lambda;
    rounds = new Rounds(builder.components, builder.rounds, builder.connected);
    missing = builder.missing;
    options = builder.options();
  }

  /** Begins a segmenter for images, with 8 neighbours. An edge weighs 1 / its length. */
  public static Builder on(int height, int width) {
    return on(Grid.of(height, width).withNeighbours(8).withAxisWeights(1, 1));
  }

  /** Begins one for any grid, such as a volume. Its weights multiply those of the contrast. */
  public static Builder on(Grid grid) {
    return new Builder(grid);
  }

  /**
   * Finds the object. It is {@link Minimum#smallest}, so a tie goes to the background; given only a
   * box, it may be empty. Objective and certificate are those of the last cut, and the iterations
   * count the rounds.
   *
   * @param channels one row-major array for grey, three for colour, or up to 64; read during the
   *     call, and not copied
   * @throws IllegalArgumentException if the seeds lack object or background, or naming a sample
   *     that is infinite or above 1e100, or NaN unless that is {@linkplain Builder#missing allowed}
   * @throws OutOfMemoryError before it allocates, with the bytes needed and the flag to raise
   * @throws IllegalStateException if the native backend was demanded and cannot load
   */
  public Minimum solve(Seeds seeds, double[]... channels) {
    checkChannels(channels);
    SeedSets sets = seeds.sets(grid.size(), grid.height(), grid.width());
    try (Session session = Session.open(options, GrabCut.bytes(grid, rounds), opened -> opened)) {
      return session.run(
          call -> {
            GrabCut.Result result =
                new GrabCut(scene(channels), sets, session.workspace(), call.control())
                    .run(rounds, call.monitor());
            return new Minimum(
                call.finish(result.outcome(), lambda), result.smallest(), result.largest());
          });
    }
  }

  /**
   * Gives each pixel one of the labels that the seeds have. Each label gets a colour model, and the
   * rounds use α-expansion, as {@link Labeller} does: the gap bounds how far the last labelling is
   * from the best for its models. Two labels are {@linkplain #solve cut} as object, the lower
   * number, and background.
   *
   * <p>A pixel that was skipped has label 0. So has every pixel but the seeds if the solve stopped
   * before its first labelling. Channels and errors are as for {@link #solve}.
   *
   * @param seeds for each pixel a positive label, or 0 if it is unknown; 2 to 255 different labels,
   *     with any numbers
   */
  public Labelling label(int[] seeds, double[]... channels) {
    checkChannels(channels);
    int[] names = labelsIn(seeds);
    long bytes =
        names.length == 2
            ? GrabCut.bytes(grid, rounds)
            : ManyLabels.bytes(grid, names.length, rounds);
    try (Session session = Session.open(options, bytes, opened -> opened)) {
      return session.run(
          call -> {
            Scene scene = scene(channels);
            for (int name : names) {
              scene.requireColour(pixelsOf(seeds, name), "label " + name);
            }
            return names.length == 2
                ? cutInTwo(scene, seeds, names, session, call)
                : expand(scene, seeds, names, session, call);
          });
    }
  }

  private Labelling cutInTwo(
      Scene scene, int[] seeds, int[] names, Session session, Session.Call call) {
    BitSet first = pixelsOf(seeds, names[0]);
    BitSet second = pixelsOf(seeds, names[1]);
    GrabCut.Result result =
        new GrabCut(
                scene,
                new SeedSets(first, second, first, second),
                session.workspace(),
                call.control())
            .run(rounds, call.monitor());
    boolean begun = result.outcome().work().iterations() > 0;
    int[] labels = new int[seeds.length];
    for (int pixel = 0; pixel < labels.length; pixel++) {
      int rest = begun ? names[1] : seeds[pixel];
      labels[pixel] = scene.isLeftOut(pixel) ? 0 : result.smallest().get(pixel) ? names[0] : rest;
    }
    return new Labelling(call.finish(result.outcome(), lambda), labels, true);
  }

  private Labelling expand(
      Scene scene, int[] seeds, int[] names, Session session, Session.Call call) {
    int[] ranks =
        Arrays.stream(seeds)
            .map(seed -> seed == 0 ? ManyLabels.NONE : Arrays.binarySearch(names, seed))
            .toArray();
    LabelSolver.Result result =
        new ManyLabels(scene, ranks, names.length, session.workspace(), call.control())
            .run(rounds, call.monitor());
    int[] labels =
        Arrays.stream(result.labels())
            .map(rank -> rank == ManyLabels.NONE ? 0 : names[rank])
            .toArray();
    return new Labelling(call.finish(result.outcome(), lambda), labels, false);
  }

  /** The different labels, in increasing order. */
  private int[] labelsIn(int[] seeds) {
    checkArgument(
        seeds.length == grid.size(), "there are %s seeds for %s pixels", seeds.length, grid.size());
    int[] names = Arrays.stream(seeds).filter(seed -> seed != 0).distinct().sorted().toArray();
    checkArgument(
        names.length >= 2 && names.length <= MAX_LABELS,
        "the seeds must have 2 to %s different labels beside 0, not %s",
        MAX_LABELS,
        names.length);
    checkArgument(names[0] > 0, "a seed is %s, but must be a positive label, or 0", names[0]);
    return names;
  }

  private static BitSet pixelsOf(int[] seeds, int label) {
    BitSet pixels = new BitSet();
    IntStream.range(0, seeds.length).filter(pixel -> seeds[pixel] == label).forEach(pixels::set);
    return pixels;
  }

  private void checkChannels(double[][] channels) {
    checkArgument(
        channels.length >= 1 && channels.length <= MAX_CHANNELS,
        "there must be 1 to %s channels, not %s",
        MAX_CHANNELS,
        channels.length);
    for (double[] channel : channels) {
      checkArgument(
          channel.length == grid.size(),
          "a channel has %s samples for %s pixels",
          channel.length,
          grid.size());
    }
  }

  private Scene scene(double[][] channels) {
    Colours colours = new Colours(List.of(channels), missing != Missing.ERROR);
    return new Scene(grid, lambda, colours, missing == Missing.FILL);
  }

  /** The options of a {@link Segmenter}, by the rules of {@link RunOptions}. */
  public static final class Builder extends RunOptions<Builder> {
    private static final int MAX_COMPONENTS = 64;

    private final GridCut grid;
    private double lambda = 50;
    private int components = 5;
    private int rounds = 5;
    private boolean connected;
    private Missing missing = Missing.ERROR;

    private Builder(Grid grid) {
      this.grid = (GridCut) BuiltInFunction.describe(grid).cut();
    }

    /** The cost of parting two equal colours, against minus the log-likelihood; by default 50. */
    public Builder lambda(double value) {
      Session.checkLambda(value);
      lambda = value;
      return this;
    }

    /** The most Gaussians in each model, up to 64; by default 5. */
    public Builder components(int count) {
      checkArgument(
          count >= 1 && count <= MAX_COMPONENTS,
          "components must be 1 to %s, not %s",
          MAX_COMPONENTS,
          count);
      components = count;
      return this;
    }

    /** The most cuts; by default 5. With 1, the models are those of the seeds alone. */
    public Builder rounds(int count) {
      checkArgument(count >= 1, "rounds must be at least 1, not %s", count);
      rounds = count;
      return this;
    }

    /**
     * Whether to keep only the pieces of the object that hold one of its seeds, or with a box alone
     * its largest piece; by default not. The certificate is then that of the last cut with the
     * other pieces held in the background; after an early stop it may be infinite. With three
     * labels or more, each piece without a seed joins the label with which it shares the longest
     * border, unless the solve stops early, and the gap grows by what that costs.
     */
    public Builder connected(boolean onlySeededPieces) {
      connected = onlySeededPieces;
      return this;
    }

    /**
     * What becomes of a pixel with NaN in any channel; by default it is an error. If skipped, it
     * leaves the problem with its edges and any seed on it, and is not in the object. If filled, it
     * has no colour, and its neighbours decide its side.
     */
    public Builder missing(Missing policy) {
      missing = requireNonNull(policy, "missing");
      return this;
    }

    /** The most threads to use; by default one for each processor. */
    public Builder threads(int count) {
      return useThreads(count);
    }

    /** Fixes the options. Memory is taken by each solve, and freed as it returns. */
    public Segmenter build() {
      return new Segmenter(this);
    }

    @Override
    Builder self() {
      return this;
    }
  }
}
