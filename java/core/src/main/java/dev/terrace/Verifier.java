package dev.terrace;

import static dev.terrace.internal.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.terrace.internal.backend.KernelChoice;
import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.dispatch.Bound;
import dev.terrace.internal.dispatch.Penalty;
import dev.terrace.internal.dispatch.Pins;
import dev.terrace.internal.dispatch.SetCertifier;
import dev.terrace.internal.dispatch.ValuesCertifier;
import dev.terrace.internal.function.DualPoint;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.function.SupportTerm;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.numerics.Limits;
import dev.terrace.internal.run.Workers;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** Checks an answer and a dual from any source, and hands them to the certifier. */
final class Verifier {
  /** No point of a base polytope exceeds the largest λ times the largest value, or twice that. */
  private static final double LARGEST_COORDINATE = 2 * Limits.MAX_MAGNITUDE * Limits.MAX_MAGNITUDE;

  private final SolverBuilder<?> options;
  private final Submodular function;
  private final double lambda;

  /** The options give the function, and serve the minimization that a bare base point may need. */
  Verifier(SolverBuilder<?> options, double lambda) {
    Session.checkLambda(lambda);
    this.options = options;
    this.lambda = lambda;
    function = options.function;
  }

  Certificate values(
      double[] u, IntToDoubleFunction nodeWeights, Penalty penalty, double[] values, Dual dual) {
    Transfers.checkLength("the input", u.length, function.size());
    Transfers.checkLength("the answer", values.length, function.size());
    double[] samples = SetFunctions.finiteCopy("the sample", u);
    double[] answer = Dual.finiteCopy("the value", values);
    Bound bound =
        new ValuesCertifier(function, lambda, node -> samples[node], nodeWeights, penalty)
            .certify(node -> answer[node], parts(dual));
    return new Certificate(bound.objective(), bound.gap());
  }

  Certificate set(double[] u, BitSet set, Dual dual) {
    checkArgument(
        set.length() <= function.size(),
        "there is no node %s among %s nodes",
        set.length() - 1,
        function.size());
    try (Scope scratch = new Scope();
        Workers caller = new Workers(1)) {
      Doubles unary = scratch.doubles(function.size());
      Pins pins =
          Transfers.readUnary(
              DoubleBuffer.wrap(u), unary, new Workspace(KernelChoice.java(), caller, scratch));
      Bound bound =
          new SetCertifier(function, lambda, unary, pins.withImplied(function, unary))
              .certify(node -> set.get(node) ? 1 : 0, parts(dual));
      return new Certificate(bound.objective(), bound.gap());
    }
  }

  /** The dual, term by term. */
  private DualPoint parts(Dual dual) {
    DualPoint parts = dual.partsToVerify(function, lambda);
    if (parts != null) {
      return parts;
    }
    double[] point = dual.basePoint();
    Transfers.checkLength("the base point", point.length, function.size());
    if (function.isModular() || (lambda == 0 && !function.hasInfiniteArc())) {
      return DualPoint.zero(function);
    }
    return function.terms().size() == 1 && function.terms().get(0) instanceof SupportTerm term
        ? onSupport(point, term)
        : divide(point);
  }

  /** A lone term takes all that the modular part leaves. */
  private DualPoint onSupport(double[] point, SupportTerm term) {
    double[] modular = function.modular();
    double[] part =
        Arrays.stream(term.support())
            .mapToDouble(node -> point[node] - (modular == null ? 0 : lambda * modular[node]))
            .map(number -> clip(number, LARGEST_COORDINATE))
            .toArray();
    return new DualPoint(List.of(part));
  }

  /**
   * The dual of minimizing λ F(A) − s(A) is the point of the base polytope that is nearest s in the
   * sum of absolute differences, divided among the terms: s itself, if that is feasible.
   */
  private DualPoint divide(double[] point) {
    Session.Options run = options.options();
    Minimizer.Builder builder =
        Minimizer.on(new BuiltInFunction(function))
            .threads(run.threads())
            .backend(run.backend())
            .cancelWhen(run.cancelled())
            .keepDual(true);
    Optional.ofNullable(run.timeLimit()).ifPresent(builder::timeLimit);
    double[] unary = Arrays.stream(point).map(s -> clip(s, Limits.MAX_MAGNITUDE)).toArray();
    try (Minimizer minimizer = builder.build()) {
      return requireNonNull(minimizer.solve(unary, lambda).dual().partsFor(function));
    }
  }

  private static double clip(double number, double limit) {
    return Math.max(-limit, Math.min(limit, number));
  }
}
