package dev.terrace.tiles;

import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.numerics.CompensatedSum;
import dev.terrace.internal.numerics.Rounding;
import java.util.DoubleSummaryStatistics;

/**
 * Turns a tile's solve into its share of the whole certificate. With s the outflow over its faces,
 * that share of the gap is how far its own objective plus s · w lies above the least value of that
 * sum. The edges between tiles add the rest, in {@link Seams}.
 */
final class TileCertifier {
  /** Values that are this small beside the data are rounding, and count as ties in a cut. */
  private static final double TIE = 0x1p-40;

  private final Job job;
  private final TileProblem tile;
  private final TileProblem.Solved solved;
  private final double[] samples;
  private final Doubles values;
  private final int size;

  TileCertifier(Job job, TileProblem tile, TileProblem.Solved solved) {
    this.job = job;
    this.tile = tile;
    this.solved = solved;
    samples = tile.samples;
    values = tile.values;
    size = tile.box.size();
  }

  /** Also makes the values what the output needs: NaN where skipped, and 0 or 1 in a cut. */
  Sums certify() {
    Sums sums = job.model().cut() ? ofCut() : ofDenoising();
    for (int node = 0; node < size && tile.missing() > 0 && !tile.fills; node++) {
      if (Double.isNaN(samples[node])) {
        values.set(node, Double.NaN);
      }
    }
    return sums;
  }

  /**
   * The solver's gap holds for the data as they were rounded. Their error e adds to the residual r
   * of each node, and ½ Σ (r + e)² is at most (√gap + √(½ Σ e²))².
   */
  private Sums ofDenoising() {
    CompensatedSum objective = new CompensatedSum();
    objective.add(solved.outcome().objective());
    double[] squaredError = {0};
    tile.outflows.forEach(
        (node, outflow, error) -> {
          double shifted = values.get(node) - tile.data.get(node);
          if (Double.isNaN(samples[node])) {
            objective.add(-tile.rimWeight * shifted * shifted / 2);
            return;
          }
          double misfit = values.get(node) - samples[node];
          objective.add((misfit - shifted) * (misfit + shifted) / 2);
          double total = error + Math.abs(Rounding.sumError(samples[node], -outflow));
          squaredError[0] += Rounding.multiplyUp(total, total);
        });
    double root = Math.sqrt(solved.outcome().gap()) + Math.sqrt(squaredError[0]) / Math.sqrt(2);
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int node = 0; node < size; node++) {
      // NaN fails both tests.
      least = samples[node] < least ? samples[node] : least;
      greatest = samples[node] > greatest ? samples[node] : greatest;
    }
    Sums sums =
        new Sums(
            Math.max(0, objective.value()),
            Rounding.multiplyUp(root * Sums.MARGIN, root),
            0,
            least,
            greatest,
            0,
            size - tile.missing(),
            0);
    // Before any flow, a tile without samples has values that mean nothing.
    boolean blank = tile.missing() == size && tile.rimWeight == 0;
    return tile.fills && tile.missing() > 0 && !blank ? sums.plus(ofFilledNodes()) : sums;
  }

  private Sums ofFilledNodes() {
    Doubles outflows = tile.data;
    outflows.fill(0);
    double[] error = {0};
    tile.outflows.forEach(
        (node, outflow, rounding) -> {
          outflows.set(node, outflow);
          error[0] += Double.isNaN(samples[node]) ? rounding : 0;
        });
    for (int step = 0; step < job.lattice().steps().size(); step++) {
      error[0] += addOutflows(step, outflows);
    }
    double imbalance = error[0];
    DoubleSummaryStatistics filled = new DoubleSummaryStatistics();
    for (int node = 0; node < size; node++) {
      if (Double.isNaN(samples[node])) {
        imbalance += Math.abs(outflows.get(node));
        filled.accept(values.get(node));
      }
    }
    return new Sums(0, 0, imbalance * Sums.MARGIN, filled.getMin(), filled.getMax(), 0, 0, 0);
  }

  /**
   * Adds the flows of one direction at the filled nodes, and returns a bound on the rounding: that
   * of the sums, and that by which a flow may pass its exact capacity.
   */
  private double addOutflows(int step, Doubles outflows) {
    double[] magnitude = {0};
    job.lattice()
        .along(step)
        .cutWithin(tile.box)
        .forEachEdge(
            (from, to, weight) -> {
              if (Double.isNaN(samples[from]) || Double.isNaN(samples[to])) {
                double flow = solved.flows().flow(from, step);
                outflows.set(from, outflows.get(from) + flow);
                outflows.set(to, outflows.get(to) - flow);
                magnitude[0] +=
                    4 * Math.abs(flow) + Math.abs(outflows.get(from)) + Math.abs(outflows.get(to));
              }
            });
    return 2 * Rounding.UNIT * magnitude[0];
  }

  /**
   * With z the data less the net outflow, no set does better than −Σ max(z, 0). The values differ
   * from z by at most √(2 gap) in length, and so by at most √(2 gap n) in sum.
   */
  private Sums ofCut() {
    double greatest = 0;
    for (int node = 0; node < size; node++) {
      greatest = Math.max(greatest, Math.abs(tile.data.get(node)));
    }
    double tie = TIE * greatest;
    double threshold = job.problem().threshold();
    double limit = tile.decisive();
    CompensatedSum objective = new CompensatedSum();
    CompensatedSum gap = new CompensatedSum();
    double magnitude = 0;
    double bulk = 0;
    long inside = 0;
    for (int node = 0; node < size; node++) {
      double sample = samples[node] - threshold;
      double value = values.get(node);
      boolean skipped = Double.isNaN(sample) && !tile.fills;
      boolean in = !skipped && (job.problem().largest() ? value >= -tie : value > tie);
      double finite = Double.isFinite(sample) ? sample : 0;
      objective.add(in ? -finite : 0);
      gap.add(Math.max(value, 0) - (in ? tile.data.get(node) : 0));
      if (in ? sample < -limit : sample > limit) {
        gap.add(Math.abs(sample));
      }
      magnitude += Math.abs(value) + Math.abs(tile.data.get(node));
      bulk += Math.abs(finite);
      inside += in ? 1 : 0;
      values.set(node, in ? 1 : 0);
    }
    CompensatedSum border = new CompensatedSum();
    tile.cut()
        .forEachEdge(
            (from, to, weight) -> {
              if (values.get(from) != values.get(to)) {
                border.add(weight);
              }
            });
    double cost = tile.lambda * border.value();
    objective.add(cost);
    gap.add(cost);
    double[] error = {Math.sqrt(2 * solved.outcome().gap()) * Math.sqrt(size)};
    tile.outflows.forEach(
        (node, outflow, rounding) -> error[0] += rounding + Rounding.UNIT * Math.abs(outflow));
    double allowance = (error[0] + 8 * Rounding.UNIT * (magnitude + cost)) * Sums.MARGIN;
    return new Sums(
        objective.value(),
        Math.max(0, Rounding.addUp(gap.value(), allowance)),
        0,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY,
        bulk,
        size - tile.missing(),
        inside);
  }
}
