package dev.terrace.internal.dispatch;

import dev.terrace.internal.function.DualPoint;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.numerics.Rounding;
import dev.terrace.internal.solver.DataTerm;
import dev.terrace.internal.solver.MinimizeSolver;
import dev.terrace.internal.solver.Monitor;
import dev.terrace.internal.solver.Outcome;
import dev.terrace.internal.solver.Request;
import dev.terrace.internal.solver.Settings;
import dev.terrace.internal.solver.Target;
import dev.terrace.internal.solver.Work;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Minimizes for any function, of any size, and for λ = 0 too. It hands a {@linkplain Reduction
 * milder problem} to the method, and certifies the answer on the user's own.
 */
public final class GeneralMinimizer implements MinimizeSolver {
  private final Submodular function;
  private final Reduction reduction;
  private final ReducedSolver<MinimizeSolver> solver;
  private final Shift shift;
  private final Convergence convergence;

  /** The problem of the latest solve, or null if that needed no solver. */
  private Reduction.@Nullable Reduced latest;

  private Scale scale = Scale.ONE;
  private @Nullable DualPoint dual;

  private GeneralMinimizer(
      Submodular function,
      Settings settings,
      Reduction reduction,
      ReducedSolver<MinimizeSolver> solver,
      Scope scope) {
    this.function = function;
    this.reduction = reduction;
    this.solver = solver;
    shift = new Shift(function, settings, scope);
    convergence = new Convergence(function, settings);
  }

  /** Plans the solver that suits the function and the settings. The plan is for one build. */
  public static Plan<GeneralMinimizer> plan(Submodular function, Settings settings) {
    Reduction reduction = new Reduction(function, settings, true);
    Plan<ReducedSolver<MinimizeSolver>> inner =
        ReducedSolver.plan(reduction, settings, terms -> Solvers.minimizer(terms, settings));
    return new Plan<>(
        Shift.bytes(function, settings) + inner.bytes(),
        (workspace, weights) ->
            new GeneralMinimizer(
                function, settings, reduction, inner.build(workspace, weights), workspace.scope()));
  }

  @Override
  public Outcome solve(Request request, Runnable reload, Bytes sides) {
    return solve(request, Pins.NONE, reload, sides);
  }

  /**
   * Solves under hard constraints. The request's unary terms are 0 at the pinned nodes.
   *
   * @throws IllegalArgumentException if no set obeys the constraints
   */
  public Outcome solve(Request request, Pins pins, Runnable reload, Bytes sides) {
    latest = null;
    dual = null;
    scale = scaleFor(request, pins);
    if (scale.isOne()) {
      return solveLifted(request, pins, reload, sides);
    }
    scale.up(request.samples());
    Runnable reloadLifted =
        () -> {
          reload.run();
          scale.up(request.samples());
        };
    Request lifted =
        new Request(
            request.data(),
            scale.up(request.lambda()),
            request.control(),
            scale.relay(request.monitor()));
    return scale.down(solveLifted(lifted, pins, reloadLifted, sides));
  }

  @Override
  public DualPoint dual() {
    return scale.down(liftedDual());
  }

  private DualPoint liftedDual() {
    if (dual == null) {
      dual =
          latest == null
              ? DualPoint.zero(function)
              : solver.restate(solver.get(latest.terms()).solver().dual(), latest, function);
    }
    return dual;
  }

  /** Max-flow squares nothing. Under pins a weight counts even where there are no data. */
  private Scale scaleFor(Request request, Pins pins) {
    if (reduction.takesAnyWeight()
        || !Scale.mayBeNeeded(request.samples())
        || Scale.hasOrdinaryIncrement(function, request.lambda())) {
      return Scale.ONE;
    }
    Capping capping = reduction.capping();
    double reach = Scale.reach(function, capping, request.data(), request.lambda());
    if (!pins.isEmpty()) {
      reach += Rounding.multiplyUp(request.lambda(), capping.finiteTotal());
    }
    return Scale.lifting(reach, request.lambda());
  }

  private Outcome solveLifted(Request request, Pins stated, Runnable reload, Bytes sides) {
    Pins pins = stated.withImplied(function, request.samples());
    double lambda = request.lambda();
    if (reduction.isSeparable(lambda)) {
      Doubles shifted = shift.apply(request.data(), lambda).samples();
      for (int node = 0; node < shifted.length(); node++) {
        sides.set(node, MinimizeSolver.sideOf(shifted.get(node), 0));
      }
      pins.enforce(sides);
      return certified(Outcome.uncertified(true, 0, Work.NONE), request, pins, sides);
    }
    Reduction.Reduced reduced = reduction.reduce(request.data(), lambda, 0, scale);
    Outcome outcome = solveReduced(reduced, request, pins, reload, sides);
    if (!pins.isEmpty()
        && !reduction.isUnchanged(reduced, lambda)
        && !Convergence.wasStopped(outcome, request)
        && isMisjudged(reduced, lambda, sides)) {
      // The pins make the set pay more than the data can. The pinned nodes alone bound how much.
      double forced = Math.min(cost(lambda, inside(sides)), cost(lambda, pins.enforced(node -> 0)));
      reduced = reduction.reduce(request.data(), lambda, Math.max(0, forced), scale);
      outcome = solveReduced(reduced, request, pins, reload, sides).after(outcome.work());
    }
    if (reduction.capsInfiniteArcs()) {
      reduction.enforceConstraints(sides::get, (node, side) -> sides.set(node, (byte) side));
    }
    if (!reduction.certifiesItself(reduced, lambda)) {
      return certified(outcome, request, pins, sides);
    }
    if (!pins.isEmpty()) {
      outcome = outcome.restated(request.data().objective(function, lambda, sides), outcome.gap());
    }
    return convergence.ofMinimizing(outcome, request, 0);
  }

  /** Leaves the request's unary terms as they were. */
  private Outcome solveReduced(
      Reduction.Reduced reduced, Request request, Pins pins, Runnable reload, Bytes sides) {
    DataTerm unary = request.data();
    ReducedSolver.Built<MinimizeSolver> built = solver.get(reduced.terms());
    Supplier<DataTerm> shifted =
        () -> shift.apply(unary, request.lambda(), built.suited().modular(), reduced.lambda());
    DataTerm own = shifted.get();
    boolean altered = !own.sharesSamplesWith(unary) || !pins.isEmpty();
    double magnitude = altered ? unary.magnitude() : Double.NaN;
    double offset = pins.impose(built.suited(), reduced.lambda(), own.samples());
    Target target = new Target(offset, magnitude);
    Monitor user = request.monitor();
    Monitor relay =
        altered || !function.isExact() ? Shift.relay(user, offset, own::magnitude) : user;
    SetCertifier certifier = new SetCertifier(function, request.lambda(), unary.samples(), pins);
    Monitor monitor =
        new CertifyingMonitor(
            user,
            reduced.lambda() < request.lambda() ? Monitor.NONE : relay,
            (answer, point) ->
                certifier.certify(
                    pins.enforced(reduction.feasible(answer)),
                    solver.restate(point, reduced, function)));
    Runnable again =
        () -> {
          reload.run();
          pins.impose(built.suited(), reduced.lambda(), shifted.get().samples());
        };
    Outcome outcome =
        built
            .solver()
            .solve(
                new Request(own, reduced.lambda(), target, request.control(), monitor),
                again,
                sides);
    latest = reduced;
    pins.restore(unary.samples());
    pins.enforce(sides);

    return outcome;
  }

  /** Whether the smallest or the largest minimizer pays a weight that was reduced. */
  private boolean isMisjudged(Reduction.Reduced reduced, double lambda, Bytes sides) {
    return Stream.of(inside(sides), notOutside(sides))
        .anyMatch(
            set ->
                reduced.hardArcsOnly()
                    ? Double.isInfinite(cost(lambda, set))
                    : cost(lambda, set) > reduced.lambda() * reduced.terms().lovasz(set));
  }

  /** λ F(set), without the modular part. An infinite arc is infinite at any λ. */
  private double cost(double lambda, IntToDoubleFunction set) {
    double value = function.withoutModular().lovasz(set);
    return Double.isFinite(value) ? lambda * value : Double.POSITIVE_INFINITY;
  }

  private Outcome certified(Outcome outcome, Request request, Pins pins, Bytes sides) {
    SetCertifier certifier = new SetCertifier(function, request.lambda(), request.samples(), pins);
    Bound smallest = certifier.certify(inside(sides), liftedDual());
    boolean tied =
        outcome.converged()
            && IntStream.range(0, sides.length()).anyMatch(node -> sides.get(node) == TIED);
    double largestGap = tied ? certifier.certify(notOutside(sides), liftedDual()).gap() : 0;
    return convergence.ofMinimizing(smallest.restate(outcome), request, largestGap);
  }

  private static IntToDoubleFunction inside(Bytes sides) {
    return node -> sides.get(node) == INSIDE ? 1 : 0;
  }

  private static IntToDoubleFunction notOutside(Bytes sides) {
    return node -> sides.get(node) == OUTSIDE ? 0 : 1;
  }
}
