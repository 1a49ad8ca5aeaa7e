package dev.terrace.internal.tv;

import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Floats;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.network.CutShape;
import dev.terrace.internal.primaldual.Extrapolation;
import dev.terrace.internal.primaldual.FlowChange;
import dev.terrace.internal.primaldual.PrimalDual;
import dev.terrace.internal.primaldual.Scaling;
import dev.terrace.internal.primaldual.StoppingRule;
import dev.terrace.internal.primaldual.WarmState;
import dev.terrace.internal.solver.Start;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a denoiser knows of its last solves, and the start that this gives the next.
 *
 * <p>While the blocks stay the same, a flow that is linear in λ stays optimal. So along a path the
 * last two flows predict the next, and the primal-dual steps have only the changes of the blocks to
 * mend.
 */
final class History {
  /** What the last answer is worth as a start, as a share of the steps of a cold solve. */
  private static final double WARM_AGE = 0.3;

  /** From such a start the flows are nearer their end than their change suggests. */
  private static final double WARM_LIMIT = 0.2;

  /** The steps of a cold solve of a noisy photo, for want of a count. */
  private static final int USUAL_COLD_STEPS = 96;

  /** What it is worth along a path, as a share of the steps of a cold solve. */
  private static final double PATH_AGE = 0.5;

  // Along a path, the change in flow says little: what is wrong lies in wide blocks, and moves
  // slowly. On photos the best number of steps is about half that of a cold solve where log λ
  // changes by 0.1. It goes as a power of that change, and extrapolation saves a fifth.
  private static final double PATH_SHARE = 0.55;
  private static final double USUAL_CHANGE = 0.1;
  private static final double CHANGE_POWER = 0.6;
  private static final double EXTRAPOLATED_SHARE = 0.78;

  /** The steps of a cold solve go as this power of λ ... */
  private static final double GROWTH = 0.75;

  /**
   * ... within this ratio either way. Beyond it they are unknown, and a solve starts cold again.
   */
  private static final double MOST_GROWTH = 4;

  /**
   * With more nodes than this in the mean region, a new λ moves flow too far for a few primal-dual
   * steps, and max-flow would cost more than a cold start.
   */
  private static final double VAST_REGION = 700;

  /** The flows are taken as linear between two λ up to this ratio ... */
  private static final double LONGEST_RATIO = 2;

  /** ... and beyond them for this many times their distance. */
  private static final double LONGEST_REACH = 1.5;

  /** A solve: its λ, the mark of its data, and the flow that it called 1. */
  private record Entry(double lambda, DataSummary summary, double flowUnit) {
    boolean leadsTo(Entry next) {
      double ratio = Math.max(lambda / next.lambda, next.lambda / lambda);
      return summary.equals(next.summary) && ratio > 1 && ratio <= LONGEST_RATIO;
    }
  }

  /** The fields of a history, to be taken up by another on the same function. */
  private record Snapshot(
      @Nullable Entry last,
      @Nullable Entry remembered,
      List<float[]> memory,
      int coldSteps,
      double coldLambda,
      boolean unbroken,
      boolean vast)
      implements Start.Memory {}

  private final PrimalDual primalDual;
  private final Scope scope;
  private @Nullable List<Floats> memory;
  private @Nullable Entry last;

  /** The solve before the last, if the memory holds its flow. */
  private @Nullable Entry remembered;

  // The last solve that started without a flow. Its steps are −1 until it ends.
  private int coldSteps;
  private double coldLambda;

  /** Whether every solve since then ran to its end. */
  private boolean unbroken;

  private boolean vast;

  History(PrimalDual primalDual, Scope scope) {
    this.primalDual = primalDual;
    this.scope = scope;
  }

  /** The off-heap bytes that a path takes. */
  static long bytes(CutShape shape) {
    GridCut grid = shape.grid();
    return Float.BYTES
        * (grid == null ? 2 * shape.edges() : (long) grid.directions().size() * grid.size());
  }

  /** Notes a solve that starts without a flow. */
  void restart(double lambda, DataSummary summary, Scaling scaling) {
    last = new Entry(lambda, summary, scaling.flowUnit());
    remembered = null;
    coldLambda = lambda;
    coldSteps = -1;
    unbroken = true;
  }

  /** Notes a solve that starts from the last, and returns that start; or null if cold is better. */
  @Nullable WarmState resume(Doubles values, double lambda, DataSummary summary, Scaling scaling) {
    Entry before = last;

    double growth = lambda / coldLambda;
    if (before == null || coldSteps < 0 || !isWorthResuming(lambda / before.lambda, growth)) {
      return null;
    }
    Entry now = new Entry(lambda, summary, scaling.flowUnit());
    Extrapolation extrapolation =
        scaling.isUsable() && before.leadsTo(now) ? extrapolation(before, now) : null;
    remembered = extrapolation == null ? null : before;
    last = now;
    double cold = coldSteps * StrictMath.pow(growth, GROWTH);
    double factor = lambda / before.lambda;
    StoppingRule rule =
        extrapolation != null && unbroken
            ? alongPath(cold, factor, extrapolation)
            : StoppingRule.until((int) (WARM_AGE * cold), WARM_LIMIT);
    return new WarmState(values, factor, rule, extrapolation);
  }

  /** Notes how the latest solve ended. If it was stopped, its steps and its flow tell less. */
  void noteEnd(boolean converged, double nodesPerRegion) {
    coldSteps = coldSteps < 0 ? primalDual.steps() : coldSteps;
    unbroken &= converged;
    vast = converged && nodesPerRegion > VAST_REGION;
  }

  /** A copy on the heap of all that this history knows, which is not the flow itself. */
  Start.Memory snapshot() {
    List<float[]> flows =
        remembered == null ? List.of() : memory().stream().map(Floats::toArray).toList();
    return new Snapshot(last, remembered, flows, coldSteps, coldLambda, unbroken, vast);
  }

  /** Takes up a snapshot. Returns false, and does nothing, if that is not what it is given. */
  boolean restore(Start.@Nullable Memory kept) {
    if (!(kept instanceof Snapshot snapshot)) {
      return false;
    }
    last = snapshot.last;
    remembered = snapshot.remembered;
    coldSteps = snapshot.coldSteps;
    coldLambda = snapshot.coldLambda;
    unbroken = snapshot.unbroken;
    vast = snapshot.vast;
    for (int lane = 0; lane < snapshot.memory.size(); lane++) {
      memory().get(lane).copyFrom(snapshot.memory.get(lane));
    }
    return true;
  }

  /** The start from a flow of which nothing is known but its λ; null if cold is better. */
  static @Nullable WarmState fromFlowAlone(Doubles values, double factor) {
    StoppingRule rule = StoppingRule.until((int) (WARM_AGE * USUAL_COLD_STEPS), WARM_LIMIT);
    return isKnown(factor) ? new WarmState(values, factor, rule, null) : null;
  }

  private static boolean isKnown(double growth) {
    return growth * MOST_GROWTH >= 1 && growth <= MOST_GROWTH;
  }

  private List<Floats> memory() {
    if (memory == null) {
      memory =
          primalDual.lanes().stream()
              .map(lane -> scope.floats(lane.singleFlows().length()))
              .toList();
    }
    return memory;
  }

  private boolean isWorthResuming(double factor, double growth) {

    boolean trivial = unbroken && coldSteps <= FlowChange.PERIOD;
    return isKnown(growth) && !trivial && (factor == 1 || !vast);
  }

  private StoppingRule alongPath(double cold, double factor, Extrapolation extrapolation) {
    double change = Math.abs(StrictMath.log(factor)) / USUAL_CHANGE;
    double steps =
        PATH_SHARE
            / Math.sqrt(primalDual.limitFactor())
            * cold
            * StrictMath.pow(change, CHANGE_POWER);
    double share = extrapolation.earlier() == 0 ? 1 : EXTRAPOLATED_SHARE;
    return StoppingRule.fixed((int) (PATH_AGE * cold), (int) Math.min(cold, share * steps));
  }

  /** The start is the last flow times λ / λ₁; the memory is the one before times λ₁ / λ₂. */
  private Extrapolation extrapolation(Entry before, Entry now) {
    Entry earlier = remembered;
    double reach =
        earlier == null ? 0 : (now.lambda - before.lambda) / (before.lambda - earlier.lambda);
    if (earlier == null || Math.abs(reach) > LONGEST_REACH) {
      return new Extrapolation(memory(), 1, 0);
    }
    double ofStart = (1 + reach) * (before.lambda / now.lambda);
    double ofMemory = -reach * (earlier.lambda / before.lambda) * (before.flowUnit / now.flowUnit);
    return new Extrapolation(memory(), (float) ofStart, (float) ofMemory);
  }
}
