package dev.terrace.tiles;

import static dev.terrace.internal.base.Preconditions.checkArgument;

import dev.terrace.Backend;
import dev.terrace.Missing;
import dev.terrace.Status;
import dev.terrace.internal.solver.Settings;
import dev.terrace.internal.transform.PixelTransform;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;

/**
 * The loop of a tiled solve: block-coordinate ascent on the dual, with the tiles of a pass as the
 * blocks. A channel whose own gap is within the tolerance rests from then on.
 */
final class Passes {
  /** A solve has stalled after this many cycles without a better gap. */
  private static final int PATIENCE = 8;

  /** A gap passes for none at this share of a cut's data, or at this error beside the values. */
  private static final double NEGLIGIBLE = 0x1p-42;

  /** At λ = 0, the filled values are those of this λ over the range of the samples. */
  private static final double TINY = 0x1p-20;

  private final Job job;
  private final Volume volume;
  private final StateFolder state;
  private final Stages stages;
  private final Forecast forecast;
  private final Backend backend;
  private Checkpoint latest;

  Passes(
      Job job,
      Volume volume,
      StateFolder state,
      Stages stages,
      Forecast forecast,
      Checkpoint from) {
    this.job = job;
    this.volume = volume;
    this.state = state;
    this.stages = stages;
    this.forecast = forecast;
    backend = job.backend();
    latest = from;
  }

  /** The last checkpoint that was saved. */
  Checkpoint latest() {
    return latest;
  }

  /** Makes passes until there is a verdict. */
  void run() throws IOException {
    while (latest.verdict() == null) {
      Pass pass = plan();
      for (Pass.Channel channel : pass.channels()) {
        PassFiles files = new PassFiles(job, state.path(), channel.number(), pass.number(), false);
        Files.createDirectories(files.flowFolder());
        Files.createDirectories(files.valueFolder());
      }
      Checkpoint next = run(pass);
      state.save(next);
      latest = next;
      forecast.passEnded(total(latest.channels()).relativeGap());
      for (Pass.Channel channel : pass.channels()) {
        PassFiles files =
            latest.channels().get(channel.number()).files(job, state.path(), channel.number());
        state.keepOnly(files.channelFolder(), List.of(files.flowFolder(), files.valueFolder()));
      }
    }
  }

  private Pass plan() {
    List<Pass.Channel> open = new ArrayList<>();
    PixelTransform transform = job.model().transform(volume.axes());
    for (int channel = 0; channel < latest.channels().size(); channel++) {
      Standing standing = latest.channels().get(channel);
      Sums sums = standing.sums();
      if (standing.pass() < 0 || !isSettled(standing)) {
        double lambda =
            standing.onlyFills()
                ? TINY * sums.range()
                : job.model().lambdas().get(transform.componentOf(channel));
        open.add(new Pass.Channel(channel, lambda, sums.least(), sums.greatest()));
      }
    }
    return new Pass(job, latest.passes(), open);
  }

  private Checkpoint run(Pass pass) throws IOException {
    long t0 = System.nanoTime();
    List<Sums> tiles =
        stages.run(
            new SolveStage(pass),
            pass.tasks(),
            done -> forecast.solving(pass.number(), done, pass.tasks()));
    long t1 = System.nanoTime();
    int quota = job.model().cut() ? 0 : Polish.quota(pass);
    List<Seams.Result> seams = stages.run(new Seams(pass, false, quota), pass.tasks());
    List<Standing> standings = standings(pass, tiles, seams, false);
    Sums total = total(standings);
    checkArgument(
        total.present() > 0 || !volume.hasMask(),
        "the mask is nodata or 0 wherever there is a sample, which leaves nothing to solve");
    if (Boolean.getBoolean("trace"))
      System.err.printf(
          "pass %d gap %.2e solve %.2f seams %.2f links %d%n",
          pass.number(),
          total.relativeGap(),
          (t1 - t0) * 1e-9,
          (System.nanoTime() - t1) * 1e-9,
          seams.stream().mapToInt(r -> r.links().size()).sum());
    if (isConverged(standings)) {
      return latest.advanced(standings, total.gap(), Status.CONVERGED);
    }
    boolean stalled =
        job.cycle() == 1
            ? pass.number() > 0
            : pass.number() - latest.bestPass() >= PATIENCE * job.cycle();
    Polish polish = new Polish(pass, seams.stream().map(Seams.Result::links).toList());
    if (!polish.isEmpty()) {
      double change = polish.solve(stages.run(polish.weighing(), pass.tasks()), backend);
      if (Boolean.getBoolean("trace"))
        System.err.printf(
            "   predicted %.2e at %.2f%n",
            (total.gap() + change) / total.objective(), (System.nanoTime() - t1) * 1e-9);
      // The objective falls with the gap, and the margin covers the rounding of both.
      double expected = total.gap() + change - NEGLIGIBLE * total.gap();
      if (stalled
          || expected <= tolerance() * Math.abs(total.objective() + change)
          || Boolean.getBoolean("always")) {
        List<Standing> polished = polished(pass, polish);
        if (Boolean.getBoolean("trace"))
          System.err.printf(
              "   polished %.2e at %.2f%n",
              total(polished).relativeGap(), (System.nanoTime() - t1) * 1e-9);
        if (isConverged(polished)) {
          return latest.advanced(polished, total.gap(), Status.CONVERGED);
        }
        standings = stalled && total(polished).gap() < total.gap() ? polished : standings;
      }
    }
    return latest.advanced(standings, total.gap(), stalled ? Status.STALLED : null);
  }

  private List<Standing> polished(Pass pass, Polish polish) throws IOException {
    for (int task = 0; task < pass.tasks(); task += pass.tiles()) {
      Files.createDirectories(pass.files(state.path(), task).afterPolish().valueFolder());
    }
    List<Sums> tiles = stages.run(polish.applying(), pass.tasks());
    return standings(pass, tiles, stages.run(new Seams(pass, true, 0), pass.tasks()), true);
  }

  /** Adds in the order of the tiles, so the bits do not depend on who solved which. */
  private List<Standing> standings(
      Pass pass, List<Sums> tiles, List<Seams.Result> seams, boolean polished) {
    List<Standing> standings = new ArrayList<>(latest.channels());
    for (int first = 0, count = pass.tiles(); first < tiles.size(); first += count) {
      Sums sums = Sums.NONE;
      for (int task = first; task < first + count; task++) {
        sums = sums.plus(tiles.get(task)).plus(seams.get(task).sums());
      }
      Pass.Channel channel = pass.channel(first);
      Lattice lattice = job.lattice();
      boolean onlyFills =
          standings.get(channel.number()).onlyFills()
              || (channel.lambda() == 0
                  && count > 1
                  && !job.model().cut()
                  && job.problem().missing() == Missing.FILL
                  && sums.present() > 0
                  && sums.present() < lattice.depth() * lattice.height() * lattice.width());
      standings.set(
          channel.number(), new Standing(pass.number(), polished, onlyFills, sums.closed()));
    }
    return standings;
  }

  private boolean isConverged(List<Standing> standings) {
    return standings.stream().allMatch(this::isSettled)
        || (standings.stream().noneMatch(Standing::onlyFills)
            && isWithinTolerance(total(standings)));
  }

  private boolean isSettled(Standing standing) {
    return standing.sums().present() == 0
        || (isWithinTolerance(standing.sums()) && !(standing.onlyFills() && standing.pass() == 0));
  }

  /** An objective can be 0, so a gap that vanishes beside the data passes too. */
  private boolean isWithinTolerance(Sums sums) {
    if (sums.relativeGap() <= tolerance()) {
      return true;
    }
    return job.model().cut()
        ? sums.gap() <= NEGLIGIBLE * sums.bulk()
        : sums.rmsBound()
            <= NEGLIGIBLE * Math.max(Math.abs(sums.least()), Math.abs(sums.greatest()));
  }

  private double tolerance() {
    return Math.max(Settings.EXACT, job.problem().tolerance());
  }

  private static Sums total(List<Standing> standings) {
    return standings.stream().map(Standing::sums).reduce(Sums.NONE, Sums::plus);
  }
}
