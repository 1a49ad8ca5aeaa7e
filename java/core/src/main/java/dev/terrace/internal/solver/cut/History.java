package dev.terrace.internal.solver.cut;

import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Floats;
import dev.terrace.internal.memory.Scope;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a denoiser knows of its last solves, and the start that this gives the next.
 *
 * <p>While the blocks stay the same, a flow that is linear in λ stays optimal. So along a path the
 * last two flows foretell the next, and relaxation has only the changes of the blocks to mend.
 */
final class History {
  /** What the last answer is worth as a start, as a share of the steps of a cold solve. */
  private static final double WARM_AGE = 0.45;

  /** From such a start the flows are nearer their end than their activity suggests ... */
  private static final double WARM_LIMIT = 0.19;

  /** ... unless it is older than this: then the blocks are wide, and their flows move slowly. */
  private static final double WIDE_AGE = 70;

  /** The steps of a cold solve go as this power of λ, which is trusted up to some ratio. */
  private static final double GROWTH = 0.75;

  private static final double MOST_GROWTH = 4;

  /** A forecast is nearly right, but what is wrong with it shows little activity. */
  private static final double FORECAST_SHARE = 0.58;

  /** The flows are taken as linear between two λ up to this ratio ... */
  private static final double LONGEST_RATIO = 2;

  /** ... and beyond them for this many times their distance. */
  private static final double LONGEST_REACH = 1.5;

  /** A solve: its λ, the mark of its data, and the flow that it called 1. */
  private record Entry(double lambda, Spread spread, double flowUnit) {
    boolean leadsTo(Entry next) {
      double ratio = Math.max(lambda / next.lambda, next.lambda / lambda);
      return spread.equals(next.spread) && ratio > 1 && ratio <= LONGEST_RATIO;
    }
  }

  private final Relaxer relaxer;
  private final Scope scope;
  private @Nullable List<Floats> memory;
  private @Nullable Entry last;

  /** The solve before the last, if the memory holds its flow. */
  private @Nullable Entry remembered;

  // The last solve that started without a flow.
  private int coldSteps;
  private double coldLambda;

  History(Relaxer relaxer, Scope scope) {
    this.relaxer = relaxer;
    this.scope = scope;
  }

  /** The off-heap bytes that a path takes. */
  static long bytes(Shape shape) {
    GridCut grid = shape.grid();
    return Float.BYTES
        * (grid == null ? 2 * shape.edges() : (long) grid.directions().size() * grid.size());
  }

  /** Notes a solve that starts without a flow. */
  void restart(double lambda, Spread spread, Scaling scaling) {
    last = new Entry(lambda, spread, scaling.flowUnit());
    remembered = null;
    coldLambda = lambda;
    coldSteps = -1;
  }

  /** Notes a solve that starts from the last, and returns that start; or null if it is no use. */
  Relaxer.@Nullable Head resume(Doubles values, double lambda, Spread spread, Scaling scaling) {
    Entry before = last;
    if (before == null || !Double.isFinite(lambda / before.lambda)) {
      return null;
    }
    coldSteps = coldSteps < 0 ? relaxer.steps() : coldSteps;
    Entry now = new Entry(lambda, spread, scaling.flowUnit());
    Forecast forecast = scaling.isUsable() && before.leadsTo(now) ? forecast(before, now) : null;
    remembered = forecast == null ? null : before;
    last = now;
    double growth = StrictMath.pow(Math.min(lambda / coldLambda, MOST_GROWTH), GROWTH);
    int age = (int) (WARM_AGE * coldSteps * growth);
    double limit = WARM_LIMIT * Math.sqrt(WIDE_AGE / Math.max(WIDE_AGE, age));
    boolean foretold = forecast != null && forecast.earlier() != 0;
    return new Relaxer.Head(
        values, lambda / before.lambda, age, foretold ? FORECAST_SHARE * limit : limit, forecast);
  }

  /** The start is the last flow times λ / λ₁; the memory is the one before times λ₁ / λ₂. */
  private Forecast forecast(Entry before, Entry now) {
    if (memory == null) {
      memory = relaxer.lanes().stream().map(lane -> scope.floats(lane.relaxed().length())).toList();
    }
    Entry earlier = remembered;
    double reach =
        earlier == null ? 0 : (now.lambda - before.lambda) / (before.lambda - earlier.lambda);
    if (earlier == null || Math.abs(reach) > LONGEST_REACH) {
      return new Forecast(memory, 1, 0);
    }
    double ofStart = (1 + reach) * (before.lambda / now.lambda);
    double ofMemory = -reach * (earlier.lambda / before.lambda) * (before.flowUnit / now.flowUnit);
    return new Forecast(memory, (float) ofStart, (float) ofMemory);
  }
}
