package dev.terrace;

import static dev.terrace.internal.base.Preconditions.checkArgument;

import dev.terrace.internal.backend.KernelChoice;
import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.dispatch.FlatLambda;
import dev.terrace.internal.dispatch.Inpainter;
import dev.terrace.internal.dispatch.Penalty;
import dev.terrace.internal.dispatch.Plan;
import dev.terrace.internal.dispatch.ScaledDenoiser;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.numerics.Limits;
import dev.terrace.internal.solver.DataTerm;
import dev.terrace.internal.solver.DenoiseSolver;
import dev.terrace.internal.solver.Outcome;
import dev.terrace.internal.solver.Request;
import dev.terrace.internal.solver.Settings;
import dev.terrace.internal.solver.Start;
import java.nio.Buffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Minimizes λ f(w) + ½ Σ m (w − u)² + Σ l |w| within bounds, where f is the Lovász extension of one
 * {@link SetFunction}. It keeps its off-heap workspace from solve to solve, until it is closed.
 *
 * <p><b>Input.</b> The data u have one sample for each node. A buffer is read from its position to
 * its limit, and neither moves. Input is copied, and never kept. A sample that is NaN, infinite or
 * beyond 1e100, a wrong length, or a λ that is negative or not finite gets an {@link
 * IllegalArgumentException} that names it; the denoiser stays usable.
 *
 * <p><b>Threads.</b> Any thread may call any method, and solves take turns. The answer has the same
 * bits on either backend and any number of threads. An interrupt stops a solve as {@link #cancel}
 * does. After {@link #close}, solving throws {@link IllegalStateException}.
 */
public final class Denoiser implements AutoCloseable {
  private final Session session;
  private final Submodular function;
  private final Settings settings;
  private final boolean keepsDual;
  private final boolean resumable;
  private final NodeWeights nodeWeights;
  private final Doubles data;
  private final Doubles values;
  private final Starts starts;
  private final DenoiseSolver solver;

  private Denoiser(Builder builder, Plan<DenoiseSolver> plan, Session session) {
    this.session = session;
    function = builder.function;
    settings = builder.settings();
    Scope scope = session.workspace().scope();
    data = scope.doubles(function.size());
    values = scope.doubles(function.size());
    starts = new Starts(function, values);
    nodeWeights = builder.nodeWeightsIn(scope);
    solver = plan.build(session.workspace(), nodeWeights);
    boolean hasDual = solver.hasDual();
    keepsDual = builder.keepsDual;
    resumable = keepsDual || (builder.resumable && hasDual);
    checkArgument(
        hasDual || !keepsDual,
        "the dual can be kept only if the L1 weights are proportional to the node weights");
  }

  /** Begins a denoiser for a function. */
  public static Builder on(SetFunction function) {
    return new Builder(function);
  }

  /** Solves from a cold start. */
  public Denoised solve(double[] u, double lambda) {
    return solve(u, lambda, WarmStart.cold());
  }

  /** Solves from a cold start. */
  public Denoised solve(float[] u, double lambda) {
    return solve(u, lambda, WarmStart.cold());
  }

  /** Solves from a cold start. */
  public Denoised solve(DoubleBuffer u, double lambda) {
    return solve(u, lambda, WarmStart.cold());
  }

  /** Solves from a cold start. */
  public Denoised solve(FloatBuffer u, double lambda) {
    return solve(u, lambda, WarmStart.cold());
  }

  /** Solves from an earlier result or a partition. */
  public Denoised solve(double[] u, double lambda, WarmStart start) {
    return solveOnHeap(DoubleBuffer.wrap(u), lambda, start);
  }

  /** Solves from an earlier result or a partition. */
  public Denoised solve(float[] u, double lambda, WarmStart start) {
    return solveOnHeap(FloatBuffer.wrap(u), lambda, start);
  }

  /** Solves from an earlier result or a partition. */
  public Denoised solve(DoubleBuffer u, double lambda, WarmStart start) {
    return solveOnHeap(u, lambda, start);
  }

  /** Solves from an earlier result or a partition. */
  public Denoised solve(FloatBuffer u, double lambda, WarmStart start) {
    return solveOnHeap(u, lambda, start);
  }

  /**
   * Writes the values into {@code out}, from its position to its limit. It may be {@code u} itself;
   * bad input leaves it untouched. For a grid or a graph by the default method it puts nothing on
   * the heap that grows with the problem, unless the dual is kept. Other certificates take about 50
   * bytes a node there.
   */
  public DenoiseReport solveInto(DoubleBuffer u, double lambda, WarmStart start, DoubleBuffer out) {
    return solveIntoBuffer(u, lambda, start, out);
  }

  /**
   * The same for floats. The report describes the values before they are rounded to float, which
   * makes those beyond 3.4e38 infinite.
   */
  public DenoiseReport solveInto(FloatBuffer u, double lambda, WarmStart start, FloatBuffer out) {
    return solveIntoBuffer(u, lambda, start, out);
  }

  /**
   * Solves for each λ in turn, each from the answer before it; falling λ work best. The list ends
   * early with the solve that is stopped, or during which {@link #cancel} or {@link #close} is
   * called. The time limit holds for each solve.
   */
  public List<Denoised> path(double[] u, double... lambdas) {
    Arrays.stream(lambdas).forEach(Session::checkLambda);
    List<Denoised> path = new ArrayList<>();
    BooleanSupplier stopped = session.watchForStop();
    WarmStart start = WarmStart.cold();
    for (double lambda : lambdas) {
      Denoised result = solve(u, lambda, start);
      path.add(result);
      if (stopped.getAsBoolean() || result.status().isEarlyStop()) {
        break;
      }
      start = result;
    }
    return List.copyOf(path);
  }

  /**
   * As {@link Terrace#flatLambda}, with this denoiser's node weights and without its L1 term and
   * bounds. It takes the memory of a {@link Minimizer} while it runs.
   *
   * @throws java.util.concurrent.CancellationException if it is stopped
   */
  public double flatLambda(double[] u) {
    Workspace kept = session.workspace();
    return session.run(
        call -> {
          Transfers.read(DoubleBuffer.wrap(u), data, kept);
          try (Scope scratch = KernelChoice.newScope(kept.kernels())) {
            Workspace workspace = new Workspace(kept.kernels(), kept.workers(), scratch);
            return new FlatLambda(function, nodeWeights, workspace)
                .find(data, settings, call.control());
          }
        });
  }

  /** Stops the solve under way, if any. It returns the best answer so far, with its true gap. */
  public void cancel() {
    session.cancel();
  }

  /** Frees the workspace: at once, or if a solve is under way, by cancelling it, as it returns. */
  @Override
  public void close() {
    session.close();
  }

  private Denoised solveOnHeap(Buffer u, double lambda, WarmStart start) {
    return session.run(
        call -> {
          Outcome outcome = solveOffHeap(u, lambda, start, call);
          double[] copy = values.toArray();
          Start.Memory memory = resumable ? solver.memory() : null;
          Dual dual = keepsDual || memory != null ? dual(lambda) : null;
          Denoised result =
              new Denoised(call.finish(outcome, lambda), dual, memory, copy, function);
          starts.copiedTo(result);
          return result;
        });
  }

  private DenoiseReport solveIntoBuffer(Buffer u, double lambda, WarmStart start, Buffer out) {
    Transfers.checkOutput(out, function.size());
    return session.run(
        call -> {
          Outcome outcome = solveOffHeap(u, lambda, start, call);
          Transfers.write(values, out);
          Dual dual = keepsDual ? dual(lambda) : null;
          return new DenoiseReport(call.finish(outcome, lambda), dual);
        });
  }

  private Dual dual(double lambda) {
    return new Dual(solver.dual(), function, lambda);
  }

  private Outcome solveOffHeap(Buffer u, double lambda, WarmStart start, Session.Call call) {
    Session.checkLambda(lambda);
    Transfers.read(u, data, session.workspace());
    Start taken = starts.take(start);
    Request request =
        new Request(new DataTerm(data, nodeWeights), lambda, call.control(), call.monitor());
    Outcome outcome = solver.solve(request, taken, values);
    starts.answered(lambda);
    return outcome;
  }

  /**
   * The options of a {@link Denoiser}, by the rules of {@link RunOptions}. It copies the arrays
   * that it is given.
   */
  public static final class Builder extends SolverBuilder<Builder> {
    private static final double WEIGHT_LIMIT = 1e50;
    private static final double WEIGHT_SPREAD = 1e12;

    private double @Nullable [] nodeWeights;
    private boolean hasZeroWeight;
    private double uniformL1;
    private double @Nullable [] l1;
    private double lower = Double.NEGATIVE_INFINITY;
    private double upper = Double.POSITIVE_INFINITY;
    private boolean resumable;

    private Builder(SetFunction function) {
      super(function);
    }

    /**
     * The weight m of each node in the data term: 0, or from 1e-50 to 1e50; by default all 1. The
     * largest may be at most 1e12 times the smallest but 0, or rounding would hide the light nodes.
     *
     * <p>A node of weight 0 is inpainted: its sample, which must still be finite, has no effect,
     * and it pays no L1 term. Its value may then not be unique. That needs a grid, a graph or a sum
     * of them, and the default method or {@link Method#ACTIVE_SET}.
     */
    public Builder nodeWeights(double[] weights) {
      Transfers.checkLength("the array of node weights", weights.length, function.size());
      double[] copy = weights.clone();
      double lightest = Double.POSITIVE_INFINITY;
      double heaviest = 0;
      boolean zero = false;
      for (int node = 0; node < copy.length; node++) {
        double weight = copy[node] + 0.0; // Not −0.
        copy[node] = weight;
        if (weight != 0 && !(weight * WEIGHT_LIMIT >= 1 && weight <= WEIGHT_LIMIT)) {
          throw new IllegalArgumentException(
              "the node weight at index %d is %s, but must be 0, or positive from 1e-50 to 1e50"
                  .formatted(node, weight));
        }
        zero |= weight == 0;
        lightest = weight > 0 && weight < lightest ? weight : lightest;
        heaviest = weight > heaviest ? weight : heaviest;
      }
      checkArgument(
          heaviest / WEIGHT_SPREAD <= Math.nextUp(lightest),
          "the node weights run from %s to %s, but the largest may be at most 1e12 times the smallest",
          lightest,
          heaviest);
      checkArgument(
          !zero || (function.isCut() && function.modular() == null),
          "a node weight may be 0 only on a grid or a graph: with other terms there may be no optimum");
      hasZeroWeight = zero;
      nodeWeights = copy;
      return this;
    }

    /** Adds {@code weight} · Σ |w| to the objective. It is not multiplied by λ. */
    public Builder l1(double weight) {
      if (!Limits.isWeight(weight)) {
        throw Limits.badWeight("the L1 weight", weight);
      }
      uniformL1 = weight;
      l1 = null;
      return this;
    }

    /** Adds Σ l |w|. Unless l is proportional to the node weights, that takes two solves. */
    public Builder l1(double[] weights) {
      Transfers.checkLength("the array of L1 weights", weights.length, function.size());
      double[] copy = weights.clone();
      for (int node = 0; node < copy.length; node++) {
        if (!Limits.isWeight(copy[node])) {
          throw Limits.badWeight("the L1 weight at index " + node, copy[node]);
        }
      }
      l1 = copy;
      return this;
    }

    /** Keeps every value within two bounds, either of which may be infinite. */
    public Builder bounds(double lower, double upper) {
      checkArgument(
          lower <= upper && lower <= Limits.MAX_MAGNITUDE && upper >= -Limits.MAX_MAGNITUDE,
          "the bounds %s and %s leave no value to take",
          lower,
          upper);
      this.lower = lower;
      this.upper = upper;
      return this;
    }

    @Override
    public long bytesNeeded() {
      return bytesWith(plan());
    }

    /**
     * Allocates the workspace.
     *
     * @throws OutOfMemoryError before it allocates, with the bytes needed and the flag to raise
     * @throws IllegalStateException if the native backend was demanded and cannot load
     * @throws IllegalArgumentException if the dual is to be kept, and the L1 weights are not
     *     proportional to the node weights
     */
    public Denoiser build() {
      Rehearsal.loadFor(function, options(), false);
      Plan<DenoiseSolver> plan = plan();
      return Session.open(options(), bytesWith(plan), session -> new Denoiser(this, plan, session));
    }

    /**
     * Certifies values from any source, for this builder's function, node weights, L1 term and
     * bounds. Values that break a bound or an infinite arc get an infinite objective and gap.
     *
     * <p>The dual need not be feasible: flows are clipped to their capacities, and a base point is
     * moved into the polytope, or the gap pays for the distance. With flows this is one pass, and
     * no solver is built. A bare base point of a cut or a sum takes one minimization, within this
     * builder's threads and time limit. A user's function is put to its oracle.
     *
     * @throws IllegalArgumentException naming a number that is not finite, or a wrong length
     */
    public Certificate verify(double[] u, double lambda, double[] values, Dual dual) {
      double[] weights = nodeWeights;
      return new Verifier(this, lambda)
          .values(u, node -> weights == null ? 1 : weights[node], penalty(), values, dual);
    }

    @Override
    Builder self() {
      return this;
    }

    /** These options, for what is left of the problem beside its missing samples. */
    Builder copyFor(Gaps gaps) {
      Builder copy =
          new Builder(new BuiltInFunction(gaps.function()))
              .withOptionsOf(this)
              .bounds(lower, upper)
              .l1(uniformL1);
      copy.resumable = resumable;
      double[] weights = nodeWeights;
      double[] l1Weights = l1;
      if (weights != null || gaps.isFilled()) {
        copy.nodeWeights(
            gaps.gather(
                node -> weights == null ? 1 : weights[node], gaps.isFilled() ? 0 : Double.NaN));
      }
      // An idle node is given the sample 0, where it pays no L1 term unless the bounds move it.
      boolean idleNodesPay = gaps.hasIdleNodes() && (lower > 0 || upper < 0);
      if (l1Weights != null || (uniformL1 > 0 && idleNodesPay)) {
        copy.l1(gaps.gather(node -> l1Weights == null ? uniformL1 : l1Weights[node], 0));
      }
      return copy;
    }

    /**
     * A sample that costs a node without edges nothing; NaN if any within the others' range does.
     */
    double idleSample() {
      return penalty().isNone() ? Double.NaN : Math.max(lower, Math.min(upper, 0));
    }

    /** As {@link #keepDual}, but only if the solver has a flow to resume from. */
    Builder resumable(boolean keep) {
      resumable = keep;
      return this;
    }

    private Plan<DenoiseSolver> plan() {
      return hasZeroWeight
          ? Inpainter.plan(function, settings(), penalty())
          : ScaledDenoiser.plan(function, settings(), penalty(), nodeWeights != null);
    }

    private Penalty penalty() {
      double[] weights = nodeWeights;
      double[] given = l1;
      if (!hasZeroWeight || weights == null || (given == null && uniformL1 == 0)) {
        return new Penalty(uniformL1, given, lower, upper);
      }
      double[] each = new double[weights.length];
      Arrays.setAll(each, node -> weights[node] == 0 ? 0 : given == null ? uniformL1 : given[node]);
      return new Penalty(0, each, lower, upper);
    }

    /** The plan's bytes, and those of the samples, the values and any node weights. */
    private long bytesWith(Plan<DenoiseSolver> plan) {
      return (nodeWeights == null ? 2L : 3L) * Double.BYTES * function.size() + plan.bytes();
    }

    private NodeWeights nodeWeightsIn(Scope scope) {
      if (nodeWeights == null) {
        return NodeWeights.UNIT;
      }
      Doubles copy = scope.doubles(nodeWeights.length);
      copy.copyFrom(nodeWeights);
      return NodeWeights.of(copy);
    }
  }
}
