package dev.terrace.tiles;

import static dev.terrace.internal.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.terrace.AutoLambda;
import dev.terrace.Backend;
import dev.terrace.Colour;
import dev.terrace.Noise;
import dev.terrace.Status;
import dev.terrace.internal.numerics.Limits;
import dev.terrace.internal.transform.Opponent;
import dev.terrace.io.SampleType;
import dev.terrace.io.StoreWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** One call of a {@link TiledSolver}, from opening the input to the output in its place. */
final class TiledCall {
  private final TiledSolver.Setup setup;
  private final Problem problem;
  private final Volume volume;
  private final Path out;
  private final Path folder;
  private final boolean cut;
  private final OptionalDouble lambda;
  private final long began = System.nanoTime();

  /** An empty λ is chosen. */
  TiledCall(TiledSolver.Setup setup, Volume volume, Path out, boolean cut, OptionalDouble lambda) {
    this.setup = setup;
    problem = setup.problem();
    this.volume = volume;
    this.out = out.toAbsolutePath().normalize();
    checkArgument(this.out.getFileName() != null, "the output %s has no name", out);
    folder = StateFolder.of(this.out);
    this.cut = cut;
    this.lambda = lambda;
  }

  TiledReport run() throws IOException {
    check();
    // Fails now if the output cannot be written, or would harm an input.
    output().writer(volume.store(), out, StateFolder.draftIn(folder));
    requireSpared(setup.input());
    Path mask = setup.mask();
    if (mask != null) {
      requireSpared(mask);
    }
    plan(setup.side());
    AutoLambda estimate = estimate();
    try (StateFolder state = new StateFolder(folder)) {
      Optional<Checkpoint> saved = state.resume(identity(), setup.side());
      Checkpoint from = saved.isPresent() ? saved.get() : start(state, estimate);
      return solve(state, from, lambda.isEmpty() ? estimate : null);
    }
  }

  private void check() {
    double given = lambda.orElse(0);
    checkArgument(
        given >= 0 && given * Math.max(1, volume.lattice().degree()) <= Limits.MAX_MAGNITUDE,
        "λ (lambda) is %s, but must not be negative, and times a node's edge weights at most 1e100",
        given);
    checkArgument(
        Arrays.stream(volume.layout().shape()).allMatch(extent -> extent > 0),
        "%s has no samples",
        setup.input());
    checkArgument(
        cut
            ? problem.colour() == Colour.SEPARATE && problem.noise() == Noise.GAUSSIAN
            : problem.threshold() == 0 && !problem.largest(),
        cut
            ? "a cut has no colour or noise option"
            : "only a cut has a threshold or a largest set");
    checkArgument(
        problem.colour() == Colour.SEPARATE
            || volume.axes().colours().perPixel() == Opponent.COLOURS,
        "opponent colour needs red, green and blue along the axis C, but the axes are %s",
        volume.layout());
  }

  private void requireSpared(Path input) throws IOException {
    Path read = input.toRealPath();
    for (Path written : List.of(out, folder)) {
      Path parent = requireNonNull(written.getParent()).toRealPath();
      Path real =
          Files.exists(written) ? written.toRealPath() : parent.resolve(written.getFileName());
      if (real.getFileSystem().equals(read.getFileSystem())
          && (real.startsWith(read) || read.startsWith(real))) {
        throw new IOException(written + ": this is, holds or lies inside the input " + input);
      }
    }
  }

  private MemoryPlan plan(int side) {
    return MemoryPlan.of(volume, problem, setup.memory(), setup.threads(), side);
  }

  /** The trial solves take a moment, and are not stopped: a λ cut short would be saved. */
  private @Nullable AutoLambda estimate() throws IOException {
    if (lambda.isPresent() && problem.noise() == Noise.GAUSSIAN) {
      return null;
    }
    try {
      return AutoLambda.of(
          volume.layout(),
          problem.colour(),
          problem.noise(),
          new BlockCache(volume).channels(),
          builder -> builder.backend(setup.backend()).threads(setup.threads()));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private Map<String, String> identity() throws IOException {
    Map<String, String> identity = new LinkedHashMap<>();
    identity.put("input", volume.store().fingerprint());
    identity.put("mask", volume.maskFingerprint());
    identity.put("command", cut ? "cut" : "denoise");
    identity.put("lambda", lambda.isEmpty() ? "auto" : Double.toHexString(lambda.getAsDouble()));
    identity.putAll(problem.options());
    return identity;
  }

  private Checkpoint start(StateFolder state, @Nullable AutoLambda estimate) throws IOException {
    double[] lambdas = new double[problem.colour() == Colour.OPPONENT ? Opponent.COLOURS : 1];
    Arrays.fill(lambdas, lambda.orElse(0));
    Model model =
        estimate == null
            ? Model.of(cut, lambdas, List.of())
            : Model.of(
                cut, lambda.isEmpty() ? estimate.lambdas() : lambdas, estimate.noiseModels());
    Checkpoint first =
        Checkpoint.start(
            identity(), plan(setup.side()).side(), model, (int) volume.axes().channels());
    state.clear();
    state.save(first, false);
    return first;
  }

  private TiledReport solve(StateFolder state, Checkpoint from, @Nullable AutoLambda choice)
      throws IOException {
    MemoryPlan plan = plan(from.side());
    Job job = new Job(problem, from.model(), volume, plan, Job.locate(folder), setup.backend());
    Backend backend = job.kernels().name().equals("native") ? Backend.NATIVE : Backend.JAVA;
    TaskRunner runner = setup.runner();
    Stages stages =
        new Stages(
            runner != null
                ? runner
                : new LocalRunner(
                    plan.workers(), List.of(folder, out, StateFolder.draftIn(folder))),
            setup.cancelled());
    Forecast forecast = new Forecast(setup.listener(), problem.tolerance(), job.cycle(), from);
    Passes passes = new Passes(job, volume, state, stages, forecast, from);
    List<String> notes = new ArrayList<>(volume.store().notes());
    Status status;
    try {
      passes.run();
      notes.addAll(write(job, passes.latest(), stages, forecast));
      state.delete();
      status = requireNonNull(passes.latest().verdict());
    } catch (CancellationException e) {
      status = Thread.currentThread().isInterrupted() ? Status.INTERRUPTED : Status.CANCELLED;
    } catch (IOException e) {
      // An interrupt closes the channel that the caller's thread is writing to.
      if (!Thread.currentThread().isInterrupted()) {
        throw e;
      }
      status = Status.INTERRUPTED;
    } catch (IllegalArgumentException badInput) {
      if (passes.latest().passes() == 0) {
        state.delete();
      }
      throw badInput;
    }
    long tiles = job.tiling(0).count() * volume.axes().channels();
    double seconds = (System.nanoTime() - began) * 1e-9;
    return new TiledReport(
        status,
        passes.latest(),
        new TiledReport.Circumstances(tiles, from.passes(), choice, backend, seconds),
        notes);
  }

  private List<String> write(Job job, Checkpoint last, Stages stages, Forecast forecast)
      throws IOException {
    StoreWriter writer = output().writer(volume.store(), out, StateFolder.draftIn(folder));
    writer.begin();
    for (int number = 0; number < writer.stages(); number++) {
      WriteStage stage =
          new WriteStage(job, last.channels(), output(), number, writer.parts(number));
      stages.run(stage, stage.tasks(), done -> forecast.writing(done, stage.tasks()));
    }
    if (!identity().equals(last.identity())) {
      throw new IOException(setup.input() + ": the input or its mask changed during the solve");
    }
    return writer.commit();
  }

  private Output output() {
    SampleType type = setup.outputType();
    return new Output(
        Job.locate(out),
        Job.locate(StateFolder.draftIn(folder)),
        cut,
        type == null ? null : type.kind(),
        type == null ? 0 : type.bits());
  }
}
