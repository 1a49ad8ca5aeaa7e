package dev.terrace.cli;

import dev.terrace.Minimizer;
import dev.terrace.Minimum;
import dev.terrace.SetFunction;
import dev.terrace.Status;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A cut in which an infinite u pins its node to one side, and adds nothing to the objective.
 *
 * <p>A finite pull stands in, and grows until every minimizer obeys the pins. One that was enormous
 * from the start would drown the other nodes in its rounding.
 */
final class PinnedCut {
  private static final int GROWTH = 16;

  private final double[] u;
  private final BitSet inside = new BitSet();
  private final BitSet outside = new BitSet();
  private final List<Minimum> attempts = new ArrayList<>();
  private double pull;

  /** Takes over {@code u}, and changes it. */
  PinnedCut(double[] u) {
    this.u = u;
    double strongest = 0;
    for (int node = 0; node < u.length; node++) {
      if (Double.isInfinite(u[node])) {
        (u[node] > 0 ? inside : outside).set(node);
      } else {
        strongest = Math.max(strongest, Math.abs(u[node]));
      }
    }
    pull = strongest > 0 ? strongest : 1;
  }

  /** Returns the smallest or the largest minimizer, or the best set found before a stop. */
  BitSet solve(Minimizer minimizer, double lambda, boolean largest) {
    Minimum minimum = attempt(minimizer, lambda);
    while ((minimum.converged() || minimum.status() == Status.STALLED) && !obeysPins(minimum)) {
      pull *= GROWTH;
      minimum = attempt(minimizer, lambda);
    }
    return pinned(largest ? minimum.largest() : minimum.smallest());
  }

  /** Returns the figures of the set that {@link #solve} gave. */
  Totals totals(SetFunction function, BitSet set, double seconds) {
    Minimum last = attempts.get(attempts.size() - 1);
    Totals totals = Totals.ofSet(attempts, set.cardinality(), u.length, seconds);
    if (inside.isEmpty() && outside.isEmpty()) {
      return totals;
    }
    double gain = set.stream().filter(node -> !inside.get(node)).mapToDouble(node -> u[node]).sum();
    double objective = last.lambda() * function.value(set) - gain;
    if (last.converged()) {
      return totals.with(objective, last.certificate().gap());
    }
    // A finite pull only relaxes the pins, so its bound holds for them too.
    double bound = last.certificate().lowerBound() + pull * inside.cardinality();
    return totals.with(objective, Math.max(0, objective - bound));
  }

  private Minimum attempt(Minimizer minimizer, double lambda) {
    IntStream.concat(inside.stream(), outside.stream())
        .forEach(node -> u[node] = inside.get(node) ? pull : -pull);
    Minimum minimum = minimizer.solve(u, lambda);
    attempts.add(minimum);
    return minimum;
  }

  private boolean obeysPins(Minimum minimum) {
    return pinned(minimum.smallest()).equals(minimum.smallest())
        && pinned(minimum.largest()).equals(minimum.largest());
  }

  private BitSet pinned(BitSet set) {
    set.or(inside);
    set.andNot(outside);
    return set;
  }
}
