package dev.terrace.internal.dispatch;

import dev.terrace.internal.function.DualPoint;
import dev.terrace.internal.function.Regions;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.solver.DataTerm;
import dev.terrace.internal.solver.DenoiseSolver;
import dev.terrace.internal.solver.Monitor;
import dev.terrace.internal.solver.Outcome;
import dev.terrace.internal.solver.Request;
import dev.terrace.internal.solver.Settings;
import dev.terrace.internal.solver.Start;
import dev.terrace.internal.solver.Target;
import dev.terrace.internal.solver.Work;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Denoises for any function, of any size, and for λ = 0 too. It hands a {@linkplain Reduction
 * milder problem} to the method, and certifies the answer on the user's own.
 */
final class GeneralDenoiser {
  private final Submodular function;
  private final Reduction reduction;
  private final ReducedSolver<DenoiseSolver> solver;
  private final Shift shift;
  private final Convergence convergence;

  /** The problem of the latest solve, or null if that needed no solver. */
  private Reduction.@Nullable Reduced latest;

  /** Whether the solver's latest answer is to the user's λ, and in the user's units. */
  private boolean resumable;

  private @Nullable DualPoint dual;

  private GeneralDenoiser(
      Submodular function,
      Settings settings,
      Reduction reduction,
      ReducedSolver<DenoiseSolver> solver,
      Scope scope) {
    this.function = function;
    this.reduction = reduction;
    this.solver = solver;
    shift = new Shift(function, settings, scope);
    convergence = new Convergence(function, settings);
  }

  /** Plans the solver that suits the function and the settings. The plan is for one build. */
  static Plan<GeneralDenoiser> plan(Submodular function, Settings settings, boolean weighted) {
    Reduction reduction = new Reduction(function, settings, false);
    Plan<ReducedSolver<DenoiseSolver>> inner =
        ReducedSolver.plan(
            reduction, settings, terms -> Solvers.denoiser(terms, settings, weighted));
    // Without a solver, as at λ = 0, the regions are counted here.
    long own = Shift.bytes(function, settings) + (long) Integer.BYTES * function.size();
    return new Plan<>(
        own + inner.bytes(),
        (workspace, weights) ->
            new GeneralDenoiser(
                function, settings, reduction, inner.build(workspace, weights), workspace.scope()));
  }

  Reduction reduction() {
    return reduction;
  }

  /** As {@link DenoiseSolver#solve}, for a request that has been multiplied by {@code scale}. */
  Outcome solve(Request request, Scale scale, @Nullable Start start, Doubles values) {
    Outcome outcome = attempt(request, scale, start, values);
    if (outcome.converged()
        || start == null
        || !reduction.takesAnyWeight()
        || Convergence.wasStopped(outcome, request)) {
      return outcome;
    }
    // The flow of a start can be so much larger than these data that it rounds them away.
    return attempt(request, scale, null, values).after(outcome.work());
  }

  private Outcome attempt(Request request, Scale scale, @Nullable Start start, Doubles values) {
    DataTerm data = request.data();
    double lambda = request.lambda();
    Reduction.Reduced previous = resumable ? latest : null;
    resumable = false;
    latest = null;
    dual = null;
    ValuesCertifier certifier = new ValuesCertifier(function, lambda, data);
    if (reduction.isSeparable(lambda)) {
      values.copyFrom(shift.apply(data, lambda).samples());
      Outcome outcome = new Outcome(0, 0, true, Regions.count(function, values), Work.NONE);
      return function.modular() == null ? outcome : certified(outcome, request, values);
    }
    Reduction.Reduced reduced = reduction.reduce(data, lambda, 0, scale);
    ReducedSolver.Built<DenoiseSolver> built = solver.get(reduced.terms());
    DataTerm shifted = shift.apply(data, lambda, built.suited().modular(), reduced.lambda());
    double offset = Shift.offset(data, shifted);
    boolean own = reduction.certifiesItself(reduced, lambda);
    Monitor user = request.monitor();
    Monitor relay =
        reduced.lambda() < lambda
            ? Monitor.NONE
            : Shift.relay(user, offset, () -> squaredNorm(shifted));
    Monitor monitor =
        new CertifyingMonitor(
            user,
            own ? user : relay,
            (answer, point) ->
                certifier.certify(
                    reduction.feasible(answer), solver.restate(point, reduced, function)));
    Request milder =
        new Request(
            shifted, reduced.lambda(), new Target(offset, Double.NaN), request.control(), monitor);
    Outcome outcome = built.solver().solve(milder, honest(start, previous, reduced), values);
    latest = reduced;
    if (reduction.capsInfiniteArcs()) {
      reduction.enforceConstraints(values::get, values::set);
      outcome =
          new Outcome(
              outcome.objective(),
              outcome.gap(),
              outcome.converged(),
              Regions.count(function, values),
              outcome.work());
    }
    resumable = reduced.lambda() == lambda && !reduced.hardArcsOnly() && scale.isOne();
    boolean stopped = Convergence.wasStopped(outcome, request);
    outcome =
        own
            ? convergence.ofDenoising(outcome, request, values)
            : certified(outcome, request, values);
    return stopped || (outcome.converged() && !Shift.dwarfs(data, shifted))
        ? outcome
        : polished(outcome, request, reduced, values);
  }

  /** As {@link DenoiseSolver#dual}. */
  DualPoint dual() {
    if (dual == null) {
      dual =
          latest == null
              ? DualPoint.zero(function)
              : solver.restate(solver.get(latest.terms()).solver().dual(), latest, function);
    }
    return dual;
  }

  /** As {@link DenoiseSolver#flows}. */
  IntToDoubleFunction flows() {
    if (latest == null) {
      return edge -> 0;
    }
    if (!function.isDirected() && !latest.hardArcsOnly()) {
      return solver.get(latest.terms()).solver().flows();
    }
    double[] flows = dual().flows();
    return edge -> flows[edge];
  }

  /** As {@link DenoiseSolver#memory}. */
  Start.@Nullable Memory memory() {
    return resumable && latest != null ? solver.get(latest.terms()).solver().memory() : null;
  }

  /** Keeps no more than the values of a start that this solver cannot resume. */
  private static @Nullable Start honest(
      @Nullable Start start, Reduction.@Nullable Reduced previous, Reduction.Reduced next) {
    boolean resumes = previous != null && previous.terms() == next.terms();
    return start != null && (next.hardArcsOnly() || (start.own() && !resumes))
        ? new Start(start.values(), start.lambda(), false)
        : start;
  }

  private Outcome certified(Outcome outcome, Request request, Doubles values) {
    Bound bound =
        new ValuesCertifier(function, request.lambda(), request.data())
            .certify(values::get, dual());
    return convergence.ofDenoising(bound.restate(outcome), request, values);
  }

  /** Takes the polished values, unless their gap is worse by more than its own rounding. */
  private Outcome polished(
      Outcome outcome, Request request, Reduction.Reduced reduced, Doubles values) {
    double[] polished = Polish.of(function, request, reduced, values);
    if (!Arrays.stream(polished).allMatch(Double::isFinite)) {
      return outcome;
    }
    reduction.enforceConstraints(node -> polished[node], (node, value) -> polished[node] = value);
    Bound bound =
        new ValuesCertifier(function, request.lambda(), request.data())
            .certify(node -> polished[node], dual());
    if (bound.gap() > outcome.gap() * (1 + 0x1p-10)) {
      return outcome;
    }
    values.copyFrom(polished);
    resumable = false;
    int regions = Regions.count(function, values);
    return convergence.ofDenoising(
        new Outcome(bound.objective(), bound.gap(), true, regions, outcome.work()),
        request,
        values);
  }

  private static double squaredNorm(DataTerm data) {
    double sum = 0;
    for (int node = 0; node < data.size(); node++) {
      sum += data.weights().get(node) * data.samples().get(node) * data.samples().get(node);
    }
    return sum;
  }
}
