package dev.terrace.tiles;

import static dev.terrace.internal.base.Preconditions.checkArgument;

import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.dispatch.Inpainter;
import dev.terrace.internal.dispatch.Penalty;
import dev.terrace.internal.dispatch.Plan;
import dev.terrace.internal.dispatch.ScaledDenoiser;
import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.function.Subgraph;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.kernel.Kernels;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.run.Control;
import dev.terrace.internal.run.Workers;
import dev.terrace.internal.solver.DataTerm;
import dev.terrace.internal.solver.DenoiseSolver;
import dev.terrace.internal.solver.Monitor;
import dev.terrace.internal.solver.Outcome;
import dev.terrace.internal.solver.Request;
import dev.terrace.internal.solver.Settings;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntToDoubleFunction;

/**
 * The problem of one tile while the flow through its faces is fixed: an ordinary denoising of the
 * samples less that outflow. It lives off the heap until it is closed.
 *
 * <p>A node that is filled has no weight, and could not take up a flow. On the rim it therefore
 * gets a small one, towards its value in the pass before: a step of the proximal point method.
 *
 * <p>A cut is the set of positive values. Samples beyond twice a node's capacity decide their side
 * whatever their size, so they are clipped there, infinite ones too.
 */
final class TileProblem implements AutoCloseable {
  /** The weight of a filled node on the rim, over its capacity / the range of the samples. */
  private static final double PROXIMAL = 2;

  private static final double LEAST_WEIGHT = 0x1p-30;

  final Box box;
  final double lambda;
  final FaceFlows faces;
  final Outflows outflows;

  /** What the solver is given, and its answer. */
  final Doubles data;

  final Doubles values;

  /** The transformed samples, with NaN for the missing. */
  final double[] samples;

  final boolean fills;

  /** The weight of a filled node on the rim; 0 in the first pass, which has no flow. */
  final double rimWeight;

  private final Bench bench;
  private final Job job;
  private final Pass.Channel channel;
  private final Kernels kernels;
  private final Scope scope;
  private final Workers workers;
  private final int missing;
  private final GridCut cut;

  /** The solver's outcome, and its flow. */
  record Solved(Outcome outcome, FaceFlows.Inner flows) {}

  TileProblem(Bench bench, Scope scope, Pass pass, int task) throws IOException {
    PassFiles files = pass.files(bench.state(), task);
    channel = pass.channel(task);
    this.bench = bench;
    this.scope = scope;
    box = pass.box(task);
    job = bench.job();
    kernels = job.kernels();
    lambda = channel.lambda();
    faces = FaceFlows.read(pass, bench.state(), task);
    outflows = new Outflows(box, faces);
    data = scope.doubles(box.size());
    values = scope.doubles(box.size());
    fills = job.fills();
    samples = bench.samples(channel.number(), box);
    missing = countMissing();
    boolean guesses = fills && missing > 0 && !job.model().cut() && files.pass() > 0;
    if (guesses) {
      double[] earlier = bench.buffers().get(job.model().lambdas().size());
      TileValues.read(files.before(1), box, earlier);
      values.copyFrom(earlier, 0, 0, box.size());
    }
    double pull =
        PROXIMAL * lambda * job.lattice().degree() / (channel.greatest() - channel.least());
    rimWeight = !guesses ? 0 : pull < 1 ? Math.max(LEAST_WEIGHT, pull) : 1;
    cut = missing > 0 && !fills ? withoutMissing() : job.lattice().cutWithin(box);
    workers = new Workers(job.threadsPerTile());
  }

  GridCut cut() {
    return cut;
  }

  int missing() {
    return missing;
  }

  /** The size from which a cut's sample decides its side alone. */
  double decisive() {
    double capacity = 2 * lambda * job.lattice().degree();
    return capacity > 0 ? capacity : 1;
  }

  /** Solves to a relative gap. */
  Solved solve(double tolerance) {
    loadData();
    NodeWeights weights =
        missing > 0 && fills && !job.model().cut() ? fillWeights() : NodeWeights.UNIT;
    outflows.forEach(
        (node, outflow, error) -> {
          if (outflow != 0) {
            data.set(node, data.get(node) - outflow / weights.get(node));
          }
        });
    Submodular function = Submodular.of(box.size(), cut);
    Settings settings = new Settings(Settings.Algorithm.AUTO, tolerance, 1);
    Plan<DenoiseSolver> plan =
        weights.isUnit()
            ? ScaledDenoiser.plan(function, settings, Penalty.NONE, false)
            : Inpainter.plan(function, settings, Penalty.NONE);
    Scope.requireAvailable(plan.bytes());
    DenoiseSolver solver = plan.build(new Workspace(kernels, workers, scope), weights);
    Outcome outcome;
    try (Control control = new Control(null, bench.host()::cancelled)) {
      Request request = new Request(new DataTerm(data, weights), lambda, control, Monitor.NONE);
      outcome = solver.solve(request, null, values);
      if (control.reason() != null) {
        throw new CancellationException();
      }
    }
    return new Solved(outcome, byStep(solver.flows()));
  }

  @Override
  public void close() {
    workers.close();
  }

  private FaceFlows.Inner byStep(IntToDoubleFunction listed) {
    List<Step> steps = job.lattice().steps();
    GridCut.Direction[] directions = new GridCut.Direction[steps.size()];
    for (GridCut.Direction along : cut.directions()) {
      for (int index = 0; index < directions.length; index++) {
        Step step = steps.get(index);
        if (step.dz() == along.dz() && step.dy() == along.dy() && step.dx() == along.dx()) {
          directions[index] = along;
        }
      }
    }
    return (node, step) ->
        directions[step].weightAt(node) > 0 && lambda > 0
            ? listed.applyAsDouble(cut.listedPlace(directions[step], node))
            : 0;
  }

  private int countMissing() {
    int count = 0;
    for (int node = 0, size = box.size(); node < size; node++) {
      count += Double.isNaN(samples[node]) ? 1 : 0;
    }
    checkArgument(
        count == 0 || fills || !bench.volume().isSignal(),
        "a signal in tiles cannot skip samples, since the sides of a gap stay neighbours: fill them,"
            + " or solve it in memory");
    return count;
  }

  /** A missing node repeats a sample, which keeps the solver's view of their range. */
  private void loadData() {
    int size = box.size();
    if (job.model().cut()) {
      double threshold = job.problem().threshold();
      double limit = decisive();
      for (int node = 0; node < size; node++) {
        double sample = Math.max(-limit, Math.min(limit, samples[node] - threshold));
        data.set(node, Double.isNaN(sample) ? 0 : sample);
      }
      return;
    }
    data.copyFrom(samples, 0, 0, size);
    if (missing > 0) {
      double last =
          Arrays.stream(samples, 0, size).filter(u -> !Double.isNaN(u)).findFirst().orElse(0);
      for (int node = 0; node < size; node++) {
        last = Double.isNaN(samples[node]) ? last : samples[node];
        data.set(node, last);
      }
    }
  }

  private NodeWeights fillWeights() {
    Doubles weights = scope.doubles(box.size());
    for (int node = 0, size = box.size(); node < size; node++) {
      weights.set(node, Double.isNaN(samples[node]) ? 0 : 1);
    }
    outflows.forEach(
        (node, outflow, error) -> {
          if (Double.isNaN(samples[node]) && rimWeight > 0) {
            weights.set(node, rimWeight);
            data.set(
                node, Math.max(channel.least(), Math.min(channel.greatest(), values.get(node))));
          }
        });
    return NodeWeights.of(weights);
  }

  private GridCut withoutMissing() {
    int first = job.model().lambdas().size();
    BitSet absent = new BitSet(box.size());
    for (int node = 0, size = box.size(); node < size; node++) {
      if (Double.isNaN(samples[node])) {
        absent.set(node);
      }
    }
    return Subgraph.isolating(
        job.lattice().cutWithin(box), absent, direction -> bench.buffers().get(first + direction));
  }
}
