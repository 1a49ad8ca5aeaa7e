package dev.terrace.internal.maxflow;

import static dev.terrace.internal.solver.MinimizeSolver.INSIDE;
import static dev.terrace.internal.solver.MinimizeSolver.OUTSIDE;
import static java.util.Objects.requireNonNull;

import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.function.CutTerm;
import dev.terrace.internal.function.DualPoint;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.kernel.Counts;
import dev.terrace.internal.kernel.CutKernels;
import dev.terrace.internal.kernel.FlowBudget;
import dev.terrace.internal.kernel.FlowStatus;
import dev.terrace.internal.kernel.GraphNetwork;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.kernel.Search;
import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Ints;
import dev.terrace.internal.network.Certifier;
import dev.terrace.internal.network.CutShape;
import dev.terrace.internal.network.Flow;
import dev.terrace.internal.network.GridTopology;
import dev.terrace.internal.network.Renumbering;
import dev.terrace.internal.network.Topology;
import dev.terrace.internal.network.Word;
import dev.terrace.internal.numerics.CompensatedSum;
import dev.terrace.internal.numerics.GapSum;
import dev.terrace.internal.numerics.Magnitudes;
import dev.terrace.internal.primaldual.FlowChange;
import dev.terrace.internal.primaldual.PrimalDual;
import dev.terrace.internal.primaldual.ProgressThrottle;
import dev.terrace.internal.primaldual.Scaling;
import dev.terrace.internal.run.Control;
import dev.terrace.internal.solver.MinimizeSolver;
import dev.terrace.internal.solver.Monitor;
import dev.terrace.internal.solver.Outcome;
import dev.terrace.internal.solver.Request;
import dev.terrace.internal.solver.Work;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Minimizes λ · cut(A) − u(A) on a grid or a graph, once for each u.
 *
 * <p>The unary term u is each node's supply, and λ times the weights are the capacities. On a grid,
 * primal-dual steps, which run on all threads, first find a flow that is nearly maximal. Max-flow
 * then finishes from that flow, {@linkplain StripSearch in strips}, and its two search forests give
 * the smallest and the largest minimizer.
 */
public final class CutMinimizer implements MinimizeSolver {
  private static final int WORDS = Word.QUEUE.count();

  /** The change in flow below which primal-dual steps do not pay. See {@link FlowChange}. */
  static final double FLOW_CHANGE_LIMIT = 0.1;

  /** An excess is passed on if it is below this share of a typical capacity. */
  static final double SMALL_EXCESS = 1.0 / 64;

  private final Submodular function;
  private final Topology topology;
  private final Renumbering unaryNames;

  /** Null on a graph, where a step is not vectorized and costs more than it spares max-flow. */
  private final @Nullable PrimalDual primalDual;

  /** The sides in the network's numbering, if that is not the user's. */
  private final @Nullable Bytes renamedSides;

  /** Lays out a function that is a cut. */
  public CutMinimizer(Submodular function, Workspace workspace) {
    this.function = function;
    CutTerm cut = function.cut();
    topology = Topology.of(cut, workspace, WORDS, true);
    unaryNames = new Renumbering(topology);
    renamedSides = topology.names() == null ? null : workspace.scope().bytes(cut.size());
    primalDual =
        topology instanceof GridTopology ? PrimalDual.on(topology, NodeWeights.UNIT) : null;
  }

  /** The off-heap bytes needed for a function that is a cut. */
  public static long bytes(Submodular function) {
    CutShape shape = CutShape.of(function);
    return Topology.bytes(shape, WORDS)
        + (shape.grid() == null
            ? (Double.BYTES + 1L) * shape.size()
            : PrimalDual.bytes(shape, WORDS, false));
  }

  @Override
  public Outcome solve(Request request, Runnable refill, Bytes sides) {
    Doubles unary = request.samples();
    double lambda = request.lambda();
    Control control = request.control();
    Monitor monitor = request.monitor();
    topology.setLambda(lambda);
    if (renamedSides == null) {
      return cut(unary, refill, lambda, sides, control, monitor);
    }
    Runnable rename = () -> unaryNames.inward(unary);
    Outcome outcome = cut(unaryNames.inward(unary), rename, lambda, renamedSides, control, monitor);
    Ints names = requireNonNull(topology.names());
    for (int node = 0; node < names.length(); node++) {
      sides.set(names.get(node), renamedSides.get(node));
    }
    return outcome;
  }

  @Override
  public DualPoint dual() {
    return Flow.in(topology).toDual(function);
  }

  /** Solves in the network's numbering. */
  private Outcome cut(
      Doubles unary,
      Runnable refill,
      double lambda,
      Bytes sides,
      Control control,
      Monitor monitor) {
    Magnitudes capacities =
        topology.network() instanceof GraphNetwork graph && graph.isDirected()
            ? Surveys.of(graph.capacities(), topology.workspace)
            : topology.weights().times(lambda);
    Magnitudes unaryTerms = Surveys.of(unary, topology.workspace);
    Counts counts = new Counts();
    Reports reports = new Reports(unary, sides, monitor, counts);
    boolean solved = true;
    if (primalDual == null) {
      topology.clearFlows();
      if (monitor.wanted()) {
        reports.throttle.look();
      }
    } else {
      Scaling scaling = Scaling.forCut(capacities, unaryTerms);
      solved = primalDual.run(unary, scaling, FLOW_CHANGE_LIMIT, null, control, reports.throttle);
    }
    // The answer, should max-flow be stopped. It cannot wait: max-flow overwrites the values.
    guessSides(unary, sides);
    if (solved) {
      Nodes nodes = topology.nodes(unary, null, control.flag());
      StripSearch strips =
          new StripSearch(
              topology.workspace,
              topology.network(),
              topology.border(),
              topology.reach(),
              nodes,
              tieTolerance(capacities, unaryTerms),
              control);
      double small = primalDual == null ? 0 : SMALL_EXCESS * capacities.typical();
      solved = maxFlow(strips, small, sides, counts, reports::repeat);
      refill.run();
    }
    GapSum sum = solved ? Certifier.cut(topology, unary, sides) : bestSoFar(unary, sides);
    return new Outcome(sum.objective(), sum.gap(), solved, 0, work(counts));
  }

  /** The set from the primal-dual steps, or without them the nodes of positive unary term. */
  private void guessSides(Doubles unary, Bytes sides) {
    if (primalDual != null) {
      primalDual.writeSides(sides);
      return;
    }
    for (int node = 0; node < unary.length(); node++) {
      sides.set(node, unary.get(node) > 0 ? INSIDE : OUTSIDE);
    }
  }

  private void enforceConstraints(Bytes sides) {
    topology.enforceConstraints(sides::get, (node, side) -> sides.set(node, (byte) side));
  }

  /** The set that was guessed, unless the empty or the full set is better. */
  private GapSum bestSoFar(Doubles unary, Bytes sides) {
    CompensatedSum total = new CompensatedSum();
    for (int node = 0; node < unary.length(); node++) {
      total.add(unary.get(node));
    }
    enforceConstraints(sides);
    GapSum thresholded = Certifier.cut(topology, unary, sides);
    if (thresholded.objective() <= Math.min(0, -total.value())) {
      return thresholded;
    }
    sides.fill(total.value() > 0 ? INSIDE : OUTSIDE);
    return Certifier.cut(topology, unary, sides);
  }

  /** An edge carries no more than the unary terms supply, nor a node more than its edges take. */
  private static double tieTolerance(Magnitudes capacities, Magnitudes unaryTerms) {
    if (capacities.whole() && unaryTerms.whole()) {
      return 0;
    }
    double typical =
        Math.max(
            Math.min(capacities.typical(), unaryTerms.greatest()),
            Math.min(unaryTerms.typical(), capacities.greatest()));
    return Capacities.tieTolerance(typical, Math.min(capacities.least(), unaryTerms.least()));
  }

  /** Turns the unary terms into the excess of each node, and routes it. False if stopped. */
  private boolean maxFlow(
      StripSearch strips, double small, Bytes sides, Counts counts, Runnable pause) {
    Search search = strips.begin(small, FlowBudget.EITHER, counts, pause);
    counts.add(Counts.Kind.BLOCKS, 1);
    if (search == null || strips.finish(search, counts, pause) != FlowStatus.SOLVED) {
      return false;
    }
    CutKernels kernels = topology.workspace.kernels().cuts();
    topology.strips.forEach(
        (strip, from, to) -> kernels.readSides(strips.nodes().marks(), sides, from, to));
    return true;
  }

  private Work work(Counts counts) {
    long calls = counts.get(Counts.Kind.BLOCKS);
    Map<String, Long> named = new LinkedHashMap<>();
    named.put("relaxationSteps", primalDual == null ? 0L : primalDual.steps());
    named.put("nodesVisited", calls * topology.size());
    named.put("augmentations", counts.get(Counts.Kind.AUGMENTATIONS));
    return new Work(calls, calls, (double) calls, named);
  }

  /** The progress of one solve. Max-flow works in the unary terms, so it can measure no set. */
  private final class Reports {
    private final Monitor monitor;
    private final Counts counts;
    private final ProgressThrottle throttle;
    private @Nullable GapSum latest;

    Reports(Doubles unary, Bytes sides, Monitor monitor, Counts counts) {
      this.monitor = monitor;
      this.counts = counts;
      throttle = new ProgressThrottle(monitor, () -> measure(unary, sides));
    }

    /** Sends the latest report again, if it is time for one. */
    void repeat() {
      if (throttle.wantsToLook()) {
        throttle.report(this::send);
      }
    }

    private void measure(Doubles unary, Bytes sides) {
      guessSides(unary, sides);
      enforceConstraints(sides);
      latest = Certifier.cut(topology, unary, sides);
      send();
    }

    private void send() {
      if (latest != null) {
        monitor.report(latest.objective(), latest.gap(), work(counts));
      }
    }
  }
}
