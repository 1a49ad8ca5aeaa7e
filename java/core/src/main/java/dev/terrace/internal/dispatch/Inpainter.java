package dev.terrace.internal.dispatch;

import static dev.terrace.internal.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.terrace.internal.function.DualPoint;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.numerics.Limits;
import dev.terrace.internal.numerics.Rounding;
import dev.terrace.internal.solver.DataTerm;
import dev.terrace.internal.solver.DenoiseSolver;
import dev.terrace.internal.solver.Monitor;
import dev.terrace.internal.solver.Outcome;
import dev.terrace.internal.solver.Request;
import dev.terrace.internal.solver.Settings;
import dev.terrace.internal.solver.Start;
import dev.terrace.internal.solver.Work;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Denoises a cut where some node weights are 0, by the proximal point method. Those nodes get a
 * tiny weight ε and, as their samples, a guess v. Each solve gives the next guess, whose error is
 * smaller by a factor of about ε. So one solve or two reach rounding, and the second needs no
 * primal-dual steps. Among several optimal answers this finds the one nearest to the first guess,
 * which the default method takes from its primal-dual steps.
 *
 * <p><b>The gap.</b> Let w have the gap g in the problem with ε. Some optimum of the true problem
 * lies in the range of the weighted samples, since clipping to it raises no term. With R the width
 * of that range and k weightless nodes, strong convexity bounds the true gap by g + R √k (ε ‖v − w‖
 * + √(2 g ε)), where the norm is over those nodes.
 */
public final class Inpainter implements DenoiseSolver {
  /** ε over the lightest real weight. Much less, and rounding would decide the values. */
  private static final double STAND_IN = 0x1p-40;

  /** A tiny λ moves samples by about this share of their range, and still outweighs ε. */
  private static final double TINY = 0x1p-26;

  private static final int MOST_SOLVES = 12;

  private final Submodular function;
  private final DenoiseSolver solver;
  private final NodeWeights positive;
  private final int[] weightless;
  private final double edgeWeight;
  private final Penalty penalty;
  private final Convergence convergence;

  private Inpainter(
      DenoiseSolver solver,
      NodeWeights positive,
      Submodular function,
      Settings settings,
      Penalty penalty) {
    this.function = function;
    this.solver = solver;
    this.positive = positive;
    this.penalty = penalty;
    weightless = positive.weightless(requireNonNull(positive.array()).length());
    edgeWeight = meanEdgeWeight(function);
    convergence = new Convergence(function, settings);
  }

  /** Plans a solver for node weights of which some are 0, for a cut without a modular part. */
  public static Plan<DenoiseSolver> plan(Submodular function, Settings settings, Penalty penalty) {
    checkArgument(
        settings.algorithm() == Settings.Algorithm.AUTO
            || settings.algorithm() == Settings.Algorithm.ACTIVE_SET,
        "node weights of 0, which fill in missing values, need the default or the active-set method");
    Plan<DenoiseSolver> inner = ScaledDenoiser.plan(function, settings, penalty, true);
    return new Plan<>(
        inner.bytes() + (long) Double.BYTES * function.size(),
        (workspace, weights) -> {
          NodeWeights positive =
              withStandIn(
                  weights, workspace.scope().doubles(function.size()), penalty.heaviest() == 0);
          return new Inpainter(
              inner.build(workspace, positive), positive, function, settings, penalty);
        });
  }

  private static NodeWeights withStandIn(NodeWeights weights, Doubles array, boolean guessable) {
    // As a whole number, less 1, a weight of 0 is the greatest.
    long least = Long.MAX_VALUE;
    for (int node = 0; node < array.length(); node++) {
      least = Math.min(least, (Double.doubleToRawLongBits(weights.get(node)) - 1) & Long.MAX_VALUE);
    }
    double lightest = least == Long.MAX_VALUE ? 1 : Double.longBitsToDouble(least + 1);
    double standIn = Math.scalb(STAND_IN, Math.getExponent(lightest));
    for (int node = 0; node < array.length(); node++) {
      array.set(node, Math.max(standIn, weights.get(node)));
    }
    return NodeWeights.withStandIn(array, standIn, guessable);
  }

  /** It overwrites the samples of the weightless nodes, which mean nothing. */
  @Override
  public Outcome solve(Request request, @Nullable Start start, Doubles values) {
    Doubles samples = request.samples();
    interpolate(samples);
    ValueRange range = ValueRange.of(samples.length(), samples::get, node -> 1, penalty);
    double tiny = range.widthWithSamples() * (positive.standIn() / STAND_IN) * TINY / edgeWeight;
    boolean weak = request.lambda() < tiny && tiny <= Limits.MAX_MAGNITUDE;
    Work work = weak ? guessAt(tiny, request, values) : Work.NONE;
    double reach =
        Rounding.multiplyUp(range.widthWithSamples(), Math.nextUp(Math.sqrt(weightless.length)));
    Monitor user = request.monitor();
    Monitor relay =
        user.wanted()
            ? (objective, gap, done) -> user.report(objective, widen(gap, reach, reach), done)
            : user;
    Request inner =
        new Request(new DataTerm(samples, positive), request.lambda(), request.control(), relay);
    Start next =
        weak ? new Start(values, request.lambda(), true, null, Start.Refinement.INSTANCE) : start;
    double lastGap = Double.POSITIVE_INFINITY;
    for (int solves = 1; ; solves++) {
      Outcome own = solver.solve(inner, next, values).after(work);
      double squaredMove = moveGuess(samples, values);
      double move = squaredMove == 0 ? 0 : Math.nextUp(Math.sqrt(squaredMove));
      double objective = Math.max(0, own.objective() - positive.standIn() * squaredMove / 2);
      Outcome outcome =
          convergence.ofDenoising(
              own.restated(objective, widen(own.gap(), move, reach)), request, values);
      if (outcome.converged() || request.control().stopped()) {
        return outcome;
      }
      if (solves == MOST_SOLVES || !(outcome.gap() < lastGap / 2)) {
        return hasDual() ? certified(outcome, request, values) : outcome;
      }
      next = new Start(values, request.lambda(), true, null, Start.Refinement.INSTANCE);
      work = outcome.work();
      lastGap = outcome.gap();
    }
  }

  /**
   * A λ near 0 is too weak to move the guess, and at 0 any filling is optimal. What is wanted there
   * is the limit, the filling of least total variation, so the guess comes from a larger λ.
   */
  private Work guessAt(double lambda, Request request, Doubles values) {
    Doubles samples = request.samples();
    Request larger =
        new Request(new DataTerm(samples, positive), lambda, request.control(), Monitor.NONE);
    Work work = solver.solve(larger, null, values).work();
    moveGuess(samples, values);
    if (penalty.heaviest() == 0) {
      copySamplesOfRegions(samples, values);
    }
    // Refining needs a flow for the real λ. The solve that finds one makes a guess of its own.
    double[] guess = Arrays.stream(weightless).mapToDouble(samples::get).toArray();
    Request real = new Request(larger.data(), request.lambda(), request.control(), Monitor.NONE);
    work = solver.solve(real, null, values).after(work).work();
    for (int index = 0; index < guess.length; index++) {
      samples.set(weightless[index], guess[index]);
    }
    return work;
  }

  /** Gives a weightless node the sample of a weighted one with the same value, if there is one. */
  private void copySamplesOfRegions(Doubles samples, Doubles values) {
    double[] levels = Arrays.stream(weightless).mapToDouble(values::get).sorted().toArray();
    double[] sources = levels.clone();
    for (int node = 0; node < samples.length(); node++) {
      int level = Arrays.binarySearch(levels, values.get(node));
      if (level >= 0 && positive.get(node) > positive.standIn()) {
        sources[level] = samples.get(node);
      }
    }
    for (int node : weightless) {
      samples.set(node, sources[Arrays.binarySearch(levels, values.get(node))]);
    }
  }

  /** The mean of the finite weights, with 1 in place of 0. */
  private static double meanEdgeWeight(Submodular function) {
    DoubleSummaryStatistics weights = new DoubleSummaryStatistics();
    function.forEachArcPair(
        (from, to, weight, reverseWeight) -> {
          if (weight + reverseWeight < Double.POSITIVE_INFINITY) {
            weights.accept((weight + reverseWeight) / 2);
          }
        });
    return weights.getAverage() > 0 ? weights.getAverage() : 1;
  }

  @Override
  public boolean hasDual() {
    return solver.hasDual();
  }

  @Override
  public DualPoint dual() {
    return solver.dual();
  }

  @Override
  public IntToDoubleFunction flows() {
    return solver.flows();
  }

  @Override
  public Start.@Nullable Memory memory() {
    return solver.memory();
  }

  /** The dual proves more than the bound does, node by node, but takes longer. */
  private Outcome certified(Outcome outcome, Request request, Doubles values) {
    Bound bound =
        new ValuesCertifier(
                function,
                request.lambda(),
                request.samples()::get,
                request.data().weights()::get,
                penalty)
            .certify(values::get, dual());
    return convergence.ofDenoising(
        outcome.restated(bound.objective(), Math.min(outcome.gap(), bound.gap())), request, values);
  }

  /** The true gap, from that with ε, a bound on ‖v − w‖, and R √k. */
  private double widen(double gap, double move, double reach) {
    double square = Rounding.multiplyUp(2 * positive.standIn(), gap);
    double root = square == 0 ? 0 : Math.nextUp(Math.sqrt(square));
    return Rounding.addUp(
        gap,
        Rounding.multiplyUp(
            reach, Rounding.addUp(Rounding.multiplyUp(positive.standIn(), move), root)));
  }

  /** Makes the values the next guess, and returns a bound on the squared distance from the last. */
  private double moveGuess(Doubles samples, Doubles values) {
    double sum = 0;
    boolean moved = false;
    for (int node : weightless) {
      double move = values.get(node) - samples.get(node);
      sum += move * move;
      moved |= move != 0;
      samples.set(node, values.get(node));
    }
    double margin = 2 * Rounding.UNIT * (samples.length() + 4.0);
    return moved ? sum * (1 + margin) + samples.length() * Double.MIN_VALUE : 0;
  }

  /**
   * The first guess is linear between the weighted nodes before and after, in the order of their
   * numbers: along a signal, or along the rows of an image.
   */
  private void interpolate(Doubles samples) {
    for (int index = 0; index < weightless.length; ) {
      int first = weightless[index];
      int end = first;
      for (; index < weightless.length && weightless[index] == end; index++) {
        end++;
      }
      double after =
          end < samples.length() ? samples.get(end) : first > 0 ? samples.get(first - 1) : 0;
      double before = first > 0 ? samples.get(first - 1) : after;
      for (int node = first; node < end; node++) {
        double guess = before + (after - before) * ((node - first + 1.0) / (end - first + 1));
        samples.set(
            node, Math.max(Math.min(before, after), Math.min(Math.max(before, after), guess)));
      }
    }
  }
}
