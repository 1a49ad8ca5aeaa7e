package dev.terrace;

import static dev.terrace.internal.base.Preconditions.checkArgument;

import dev.terrace.internal.dispatch.Plan;
import dev.terrace.internal.dispatch.TwoLabels;
import dev.terrace.internal.function.CutTerm;
import dev.terrace.internal.function.GraphCut;
import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.kernel.LabelProblem;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.labels.Costs;
import dev.terrace.internal.labels.Energy;
import dev.terrace.internal.labels.LabelSolver;
import dev.terrace.internal.labels.PairCosts;
import dev.terrace.internal.numerics.Limits;
import dev.terrace.internal.segment.Contrast;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives each node of a grid or a graph one of many labels, so as to lower the energy
 *
 * <pre>Σ cost(i, label of i) + λ Σ weight(i, j) · pair(label of i, label of j)</pre>
 *
 * <p>over the nodes i and the edges (i, j). Node i has its cost for label a at index i · labels +
 * a. A cost may be negative, and is at most 1e100 in magnitude; +∞ forbids the label. Costs are
 * read where they lie, so they must not change until the solve returns.
 *
 * <p>Two labels take one minimum cut, which is optimal. With more, the problem is NP-hard, and
 * α-expansion finds a local optimum. If the {@link PairTerm} is a metric, no set of nodes gains by
 * taking any one label; otherwise no single node does. Every result has a proven lower bound.
 *
 * <p>It keeps its off-heap workspace from solve to solve, until it is closed. The rules for threads
 * are those of {@link Denoiser}.
 */
public final class Labeller implements AutoCloseable {
  private final Session session;
  private final CutTerm graph;
  private final PairCosts pair;
  private final double heaviest;
  private final LabelSolver solver;

  private Labeller(CutTerm graph, PairCosts pair, Plan<LabelSolver> plan, Session session) {
    this.session = session;
    this.graph = graph;
    this.pair = pair;
    heaviest =
        graph instanceof GridCut grid
            ? grid.magnitudes().greatest()
            : Arrays.stream(((GraphCut) graph).weights()).max().orElse(0);
    solver = plan.build(session.workspace(), NodeWeights.UNIT);
  }

  /**
   * Begins a labeller.
   *
   * @param graph a {@link Grid} or a {@link WeightedGraph}
   * @param labels how many there are: 1 to 4,096
   */
  public static Builder on(SetFunction graph, int labels) {
    return new Builder(cutOf(graph), labels);
  }

  /** Begins one for the nodes of one channel of an image, with the layout's edges. */
  public static Builder on(ImageLayout layout, int labels) {
    CutTerm graph = cutOf(layout.function());
    int[] order = layout.order();
    return new Builder(
        order == null ? graph : (CutTerm) graph.renamed(order.length, order), labels);
  }

  private static CutTerm cutOf(SetFunction graph) {
    Submodular function = BuiltInFunction.describe(graph);
    checkArgument(
        function.isCut()
            && function.isExact()
            && !function.isDirected()
            && function.modular() == null,
        "labelling needs a Grid or a WeightedGraph, not a %s",
        graph);
    return function.cut();
  }

  /** Labels the nodes. */
  public Labelling solve(double[] costs, double lambda) {
    return run(Costs.of(costs, pair.labels()), lambda, null);
  }

  /** Labels the nodes, with an energy no higher than that of the labels in {@code start}. */
  public Labelling solve(double[] costs, double lambda, int[] start) {
    return run(Costs.of(costs, pair.labels()), lambda, start.clone());
  }

  /** Labels the nodes. */
  public Labelling solve(float[] costs, double lambda) {
    return run(Costs.of(costs, pair.labels()), lambda, null);
  }

  /** Labels the nodes, with an energy no higher than that of the labels in {@code start}. */
  public Labelling solve(float[] costs, double lambda, int[] start) {
    return run(Costs.of(costs, pair.labels()), lambda, start.clone());
  }

  /** Labels the nodes. {@link Integer#MAX_VALUE} forbids a label. */
  public Labelling solve(int[] costs, double lambda) {
    return run(Costs.of(costs, pair.labels()), lambda, null);
  }

  /** Labels the nodes, with an energy no higher than that of the labels in {@code start}. */
  public Labelling solve(int[] costs, double lambda, int[] start) {
    return run(Costs.of(costs, pair.labels()), lambda, start.clone());
  }

  /** Stops the solve under way, if any. It returns the best labels so far, with their true gap. */
  public void cancel() {
    session.cancel();
  }

  /** Frees the workspace: at once, or if a solve is under way, by cancelling it, as it returns. */
  @Override
  public void close() {
    session.close();
  }

  private Labelling run(Costs costs, double lambda, int @Nullable [] start) {
    Session.checkLambda(lambda);
    checkArgument(
        Limits.inRange(lambda * pair.largest())
            && Limits.inRange(lambda * heaviest * Math.max(1, pair.largest())),
        "λ (lambda) is %s, but its products with the weights and the pair term must be at most 1e100",
        lambda);
    checkArgument(
        costs.length() == (long) graph.size() * pair.labels(),
        "there are %s costs for %s nodes with %s labels each",
        costs.length(),
        graph.size(),
        pair.labels());
    if (start != null) {
      checkStart(start);
    }
    return session.run(
        call -> {
          LabelSolver.Result result =
              solver.solve(
                  new Energy(graph, pair, costs, lambda), start, call.control(), call.monitor());
          return new Labelling(
              call.finish(result.outcome(), lambda), result.labels(), solver instanceof TwoLabels);
        });
  }

  private void checkStart(int[] start) {
    Transfers.checkLength("the start", start.length, graph.size());
    for (int node = 0; node < start.length; node++) {
      if (start[node] < 0 || start[node] >= pair.labels()) {
        throw new IllegalArgumentException(
            "node %d starts with label %d, but the labels are 0 to %d"
                .formatted(node, start[node], pair.labels() - 1));
      }
    }
  }

  /** The options of a {@link Labeller}. */
  public static final class Builder extends RunOptions<Builder> {
    private final CutTerm unguided;
    private CutTerm graph;
    private PairCosts pair;

    private Builder(CutTerm graph, int labels) {
      checkArgument(
          labels >= 1 && labels <= LabelProblem.MAX_LABELS,
          "there must be 1 to %s labels, not %s",
          LabelProblem.MAX_LABELS,
          labels);
      unguided = graph;
      this.graph = graph;
      pair = PairTerm.potts().forLabels(labels);
    }

    /** The pair term; by default {@link PairTerm#potts}. */
    public Builder pair(PairTerm term) {
      pair = term.forLabels(pair.labels());
      return this;
    }

    /**
     * Lets borders follow an image, given as an array for each channel. Each edge's weight is
     * multiplied by exp(−d² / (2 · mean d²)), where d is the distance between the colours of its
     * ends. NaN marks a missing pixel, whose edges keep their weights and are no part of the mean.
     *
     * @throws IllegalArgumentException naming a wrong length or an infinite sample, or if every
     *     pixel is missing
     */
    public Builder guide(double[]... channels) {
      checkArgument(channels.length > 0, "the guide has no channel");
      for (double[] channel : channels) {
        Transfers.checkLength("the guide", channel.length, unguided.size());
      }
      graph = Contrast.weigh(unguided, channels);
      return this;
    }

    /** The most threads to use, the caller's included; by default one for each processor. */
    public Builder threads(int count) {
      return useThreads(count);
    }

    /**
     * The off-heap bytes that the labeller will hold, without allocating any. While it solves, a
     * move takes more for the nodes that it reaches, which are usually few.
     */
    public long bytesNeeded() {
      return TwoLabels.orExpansion(graph, pair).bytes();
    }

    /**
     * Allocates the workspace.
     *
     * @throws OutOfMemoryError before it allocates, with the bytes needed and the flag to raise
     * @throws IllegalStateException if the native backend was demanded and cannot load
     */
    public Labeller build() {
      Plan<LabelSolver> plan = TwoLabels.orExpansion(graph, pair);
      return Session.open(
          options(), plan.bytes(), session -> new Labeller(graph, pair, plan, session));
    }

    @Override
    Builder self() {
      return this;
    }
  }
}
