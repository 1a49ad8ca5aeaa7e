package dev.terrace.internal.solver.decomposed;

import dev.terrace.internal.function.Concave;
import dev.terrace.internal.function.Custom;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.function.Term;
import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.run.Control;
import dev.terrace.internal.solver.DenoiseSolver;
import dev.terrace.internal.solver.MinimizeSolver;
import dev.terrace.internal.solver.Monitor;
import dev.terrace.internal.solver.Outcome;
import dev.terrace.internal.solver.Regions;
import dev.terrace.internal.solver.Samples;
import dev.terrace.internal.solver.Settings;
import dev.terrace.internal.solver.Settings.Algorithm;
import dev.terrace.internal.solver.Start;
import dev.terrace.internal.solver.Workspace;
import org.jspecify.annotations.Nullable;

/** The decomposed methods behind the solvers' seam. The function has no modular part. */
public final class Decomposition {
  /** For the few arrays of fixed length, which matter only to the smallest problems. */
  private static final long SLACK = 4096;

  private final Submodular function;
  private final Settings settings;
  private final @Nullable Doubles masses;
  private final Goal goal;
  private final Cells cells;
  private final Scheme scheme;

  private Decomposition(
      Submodular function,
      Settings settings,
      @Nullable Doubles masses,
      Goal goal,
      Workspace workspace) {
    this.function = function;
    this.settings = settings;
    this.masses = masses;
    this.goal = goal;
    Splitting splitting = new Splitting(function, masses, workspace);
    cells = new Cells(splitting);
    boolean closedForms = settings.algorithm() == Algorithm.AUTO;
    scheme =
        switch (settings.algorithm()) {
          case DECOMPOSED_PAPER -> new PaperScheme(splitting, cells, goal, settings.alpha());
          case DECOMPOSED_FRUGAL -> new FrugalScheme(splitting, cells, goal, settings.tolerance());
          default -> new DualAscent(splitting, cells, goal, settings.tolerance(), closedForms);
        };
  }

  /** Whether the settings call for a decomposed method: by name, or for a sum that is no cut. */
  public static boolean suits(Submodular function, Settings settings) {
    return switch (settings.algorithm()) {
      case AUTO -> !function.isCut() && !isOnePiece(function);
      case ACTIVE_SET -> false;
      case DECOMPOSED, DECOMPOSED_FRUGAL, DECOMPOSED_PAPER -> true;
    };
  }

  /** A denoiser by the method of the settings. Null masses are all 1. */
  public static DenoiseSolver denoiser(
      Submodular function, Settings settings, @Nullable Doubles masses, Workspace workspace) {
    return new Decomposition(function, settings, masses, Goal.DENOISE, workspace)::denoise;
  }

  /** A minimizer by the method of the settings. */
  public static MinimizeSolver minimizer(
      Submodular function, Settings settings, Workspace workspace) {
    return new Decomposition(function, settings, null, Goal.MINIMIZE, workspace)::minimize;
  }

  /** The most off-heap bytes that either needs. */
  public static long bytes(Submodular function, Settings settings) {
    Plan plan = new Plan(function);
    long perNode = Cells.BYTES_PER_NODE + Regions.BYTES_PER_NODE;
    long perSlot = Bundle.BYTES_PER_SLOT;
    switch (settings.algorithm()) {
      case DECOMPOSED_PAPER -> {
        perNode += Dykstra.BYTES_PER_NODE + Double.BYTES;
        perNode += (long) PaperLayer.BYTES_PER_NODE * Math.max(1, plan.layers());
        perSlot += Examiner.BYTES_PER_SLOT;
      }
      case DECOMPOSED_FRUGAL -> {
        perNode += FrugalScheme.BYTES_PER_NODE;
        perSlot += FrugalScheme.BYTES_PER_SLOT;
      }
      default -> {
        return (perNode + DualAscent.BYTES_PER_NODE) * function.size()
            + DualAscent.bytes(plan)
            + SLACK;
      }
    }
    return perNode * function.size() + perSlot * plan.slots() + SLACK;
  }

  private static boolean isOnePiece(Submodular function) {
    Term first = function.terms().get(0);
    return function.terms().size() == 1
        && (first instanceof Custom
            || (first instanceof Concave concave && concave.region().length == function.size()));
  }

  private Outcome denoise(
      Doubles data,
      double lambda,
      @Nullable Start start,
      Doubles values,
      Control control,
      Monitor monitor) {
    double origin = Samples.centre(data, cells.data());
    double offset = origin == 0 ? 0 : lambda * origin * function.lovasz(node -> 1);
    cells.begin(lambda);
    cells.setOffset(monitor.offset() + offset);
    Outcome centred =
        new Driver(scheme, goal, cells, () -> cells.writeValues(values))
            .run(start, settings.tolerance(), control, monitor.shifted(offset));
    double gap = Samples.restore(values, origin, masses, centred.gap());
    return new Outcome(
        Samples.objective(function, masses, data, lambda, values),
        gap,
        centred.converged(),
        Regions.count(function, values),
        centred.work());
  }

  private Outcome minimize(
      Doubles unary, double lambda, Bytes sides, Control control, Monitor monitor) {
    cells.data().copyFrom(unary);
    cells.setPull(Double.isNaN(monitor.pull()) ? Samples.magnitude(unary) : monitor.pull());
    cells.begin(lambda);
    Outcome outcome =
        new Driver(scheme, goal, cells, () -> cells.writeSides(sides))
            .run(null, settings.tolerance(), control, monitor);
    double value = Samples.value(function, unary, lambda, sides);
    return new Outcome(value, outcome.gap(), outcome.converged(), 0, outcome.work());
  }
}
