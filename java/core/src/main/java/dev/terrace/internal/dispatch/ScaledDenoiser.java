package dev.terrace.internal.dispatch;

import static dev.terrace.internal.base.Preconditions.checkState;

import dev.terrace.internal.function.DualPoint;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.numerics.Rounding;
import dev.terrace.internal.solver.DenoiseSolver;
import dev.terrace.internal.solver.Monitor;
import dev.terrace.internal.solver.Outcome;
import dev.terrace.internal.solver.Request;
import dev.terrace.internal.solver.Settings;
import dev.terrace.internal.solver.Start;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The way in for all denoising. It lifts a problem whose squares would underflow by a {@link
 * Scale}, in place, and passes any other on as it is.
 */
public final class ScaledDenoiser implements DenoiseSolver {
  private final Submodular function;
  private final Penalty penalty;
  private final GeneralDenoiser plain;
  private final @Nullable PenalizedDenoiser penalized;
  private Scale scale = Scale.ONE;

  private ScaledDenoiser(
      Submodular function,
      Penalty penalty,
      GeneralDenoiser plain,
      @Nullable PenalizedDenoiser penalized) {
    this.function = function;
    this.penalty = penalty;
    this.plain = plain;
    this.penalized = penalized;
  }

  /** Plans one solver for a function with a penalty, which may be none. */
  public static Plan<DenoiseSolver> plan(
      Submodular function, Settings settings, Penalty penalty, boolean weighted) {
    Plan<GeneralDenoiser> inner = GeneralDenoiser.plan(function, settings, weighted);
    return new Plan<>(
        inner.bytes() + (penalty.isNone() ? 0 : PenalizedDenoiser.bytes(function.size())),
        (workspace, weights) -> {
          GeneralDenoiser plain = inner.build(workspace, weights);
          PenalizedDenoiser penalized =
              penalty.isNone()
                  ? null
                  : new PenalizedDenoiser(
                      plain, function, settings, penalty, weights, workspace.scope());
          return new ScaledDenoiser(function, penalty, plain, penalized);
        });
  }

  /** A lifted problem starts cold: an earlier answer could overflow. */
  @Override
  public Outcome solve(Request request, @Nullable Start start, Doubles values) {
    boolean wasLifted = !scale.isOne();
    scale = scaleFor(request);
    if (scale.isOne()) {
      return solveLifted(request, wasLifted && start != null && start.own() ? null : start, values);
    }
    Monitor relay = scale.squared().relay(request.monitor());
    Request lifted =
        new Request(request.data(), scale.up(request.lambda()), request.control(), relay);
    scale.up(request.samples());
    try {
      Outcome outcome = scale.squared().down(solveLifted(lifted, null, values));
      return scale.down(values)
          ? outcome.restated(
              outcome.objective(), Rounding.addUp(outcome.gap(), costOfUnderflow(request)))
          : outcome;
    } finally {
      scale.down(request.samples());
    }
  }

  /** Whether one plain solve serves, so that its dual proves the answer. Two have no joint dual. */
  @Override
  public boolean hasDual() {
    return penalized == null || penalized.solvesOnce();
  }

  @Override
  public DualPoint dual() {
    checkState(hasDual(), "two solves have no joint dual");
    return scale.down(plain.dual());
  }

  @Override
  public IntToDoubleFunction flows() {
    return hasDual() && scale.isOne() ? plain.flows() : DenoiseSolver.super.flows();
  }

  @Override
  public Start.@Nullable Memory memory() {
    return plain.memory();
  }

  private Outcome solveLifted(Request request, @Nullable Start start, Doubles values) {
    return penalized == null
        ? plain.solve(request, scale, start, values)
        : penalized.solve(request, scale, start, values);
  }

  private Scale scaleFor(Request request) {
    if (!Scale.mayBeNeeded(request.samples())) {
      return Scale.ONE;
    }
    double reach =
        Scale.reach(function, plain.reduction().capping(), request.data(), request.lambda());
    return Scale.lifting(
        Math.max(reach, Math.abs(penalty.clip(0))), Math.max(request.lambda(), penalty.heaviest()));
  }

  /** The most that it costs to round each value to a subnormal number. The order of them stays. */
  private double costOfUnderflow(Request request) {
    double slope =
        request.lambda() * plain.reduction().steepest() + function.size() * penalty.heaviest();
    return Math.nextUp(Math.scalb(slope, Double.MIN_EXPONENT - 51));
  }
}
