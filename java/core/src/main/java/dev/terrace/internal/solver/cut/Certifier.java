package dev.terrace.internal.solver.cut;

import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Computes objectives and duality gaps from an answer and the network's flow, and from nothing that
 * a solver believes. Every term of a gap is at least 0, so nothing cancels.
 */
final class Certifier {
  private interface NodeTerms {
    /** Finds the outflows, the data and the values in the first three arrays of the room. */
    void tally(int from, int count, Stretch room, Tally tally);
  }

  private Certifier() {}

  /** The gap is Σ (m (u − w) − outflow)² / 2m + Σ over edges of c |Δw| − p Δw. */
  static Tally denoised(Topology topology, Doubles data, @Nullable Doubles masses, Doubles values) {
    return sum(
        topology,
        data,
        new Heights.OfValues(values),
        (from, count, room, tally) -> {
          if (masses == null) {
            Arrays.fill(room.fourth, 0, count, 1);
          } else {
            masses.copyTo(from, room.fourth, 0, count);
          }
          tallyFit(room.first, room.second, room.third, room.fourth, count, tally);
        });
  }

  private static void tallyFit(
      double[] outflows, double[] data, double[] values, double[] masses, int count, Tally tally) {
    double fit = 0;
    double error = 0;
    for (int k = 0; k < count; k++) {
      double change = data[k] - values[k];
      double pull = masses[k] * change;
      double residual = pull - outflows[k];
      fit += pull * change;
      error += residual * residual / masses[k];
    }
    tally.add(fit / 2, error / 2);
  }

  /**
   * For the nodes whose side is inside. The gap is the room left on the edges that leave it, plus
   * all excess of the wrong sign: negative inside, or positive outside.
   */
  static Tally cut(Topology topology, Doubles unary, Bytes sides) {
    return sum(
        topology,
        unary,
        new Heights.OfSides(sides),
        (from, count, room, tally) -> tallyPull(room.first, room.second, room.third, count, tally));
  }

  private static void tallyPull(
      double[] outflows, double[] unary, double[] inside, int count, Tally tally) {
    double gain = 0;
    double misplaced = 0;
    for (int k = 0; k < count; k++) {
      double wrong = (1 - 2 * inside[k]) * (unary[k] - outflows[k]);
      gain += inside[k] * unary[k];
      misplaced += wrong > 0 ? wrong : 0;
    }
    tally.add(-gain, misplaced);
  }

  private static Tally sum(Topology topology, Doubles data, Heights values, NodeTerms nodeTerms) {
    Tally[] parts = new Tally[topology.strips.count()];
    topology.strips.forEach(
        (strip, from, to) -> {
          Tally part = new Tally();
          Stretch room = Stretch.own();
          Stretch.forEach(
              from,
              to,
              (start, count) -> {
                topology.outflows(start, count, room);
                data.copyTo(start, room.second, 0, count);
                values.copyTo(start, room.third, count);
                nodeTerms.tally(start, count, room, part);
                topology.tallyEdges(values, start, count, room, part);
              });
          parts[strip] = part;
        });
    Tally whole = new Tally();
    for (Tally part : parts) {
      whole.add(part.objective(), part.gap());
    }
    return whole;
  }
}
