package dev.terrace;

import dev.terrace.internal.activeset.BaseProjection;
import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.dispatch.GeneralMinimizer;
import dev.terrace.internal.dispatch.Pins;
import dev.terrace.internal.dispatch.Plan;
import dev.terrace.internal.function.DualPoint;
import dev.terrace.internal.function.Submodular;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.solver.DataTerm;
import dev.terrace.internal.solver.MinimizeSolver;
import dev.terrace.internal.solver.Outcome;
import dev.terrace.internal.solver.Request;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.BitSet;

/**
 * Minimizes λ F(A) − u(A) over sets A, for one {@link SetFunction} F: a positive u pulls its node
 * in. For a grid or a graph that is a graph cut. Ties are reported: see {@link Minimum}.
 *
 * <p>An infinite u is a hard constraint: +∞ pins its node inside, and −∞ outside. The objective
 * leaves out the u of a pinned node.
 *
 * <p>It keeps its off-heap workspace from solve to solve, until it is closed. The other rules for
 * input, NaN and threads are those of {@link Denoiser}, except that u must not change until the
 * solve returns: a cut works in its copy, and reads u again for the certificate.
 */
public final class Minimizer implements AutoCloseable {
  private final Session session;
  private final Submodular function;
  private final boolean keepsDual;
  private final Doubles unary;
  private final Bytes sides;
  private final GeneralMinimizer solver;

  private Minimizer(Builder builder, Plan<GeneralMinimizer> plan, Session session) {
    this.session = session;
    function = builder.function;
    keepsDual = builder.keepsDual;
    Scope scope = session.workspace().scope();
    unary = scope.doubles(builder.function.size());
    sides = scope.bytes(builder.function.size());
    solver = plan.build(session.workspace(), NodeWeights.UNIT);
  }

  /** Begins a minimizer for a function. */
  public static Builder on(SetFunction function) {
    return new Builder(function);
  }

  /** Finds the smallest and the largest minimizer. */
  public Minimum solve(double[] u, double lambda) {
    return solveBuffer(DoubleBuffer.wrap(u), lambda);
  }

  /** Finds the smallest and the largest minimizer. */
  public Minimum solve(float[] u, double lambda) {
    return solveBuffer(FloatBuffer.wrap(u), lambda);
  }

  /** Finds the smallest and the largest minimizer. */
  public Minimum solve(DoubleBuffer u, double lambda) {
    return solveBuffer(u, lambda);
  }

  /** Finds the smallest and the largest minimizer. */
  public Minimum solve(FloatBuffer u, double lambda) {
    return solveBuffer(u, lambda);
  }

  /** Stops the solve under way, if any. It returns the best set so far, with its true gap. */
  public void cancel() {
    session.cancel();
  }

  /** Frees the workspace: at once, or if a solve is under way, by cancelling it, as it returns. */
  @Override
  public void close() {
    session.close();
  }

  private Minimum solveBuffer(Buffer u, double lambda) {
    Session.checkLambda(lambda);
    return session.run(
        call -> {
          Workspace workspace = session.workspace();
          Pins pins = Transfers.readUnary(u, unary, workspace);
          Runnable reload = () -> Transfers.readUnary(u, unary, workspace);
          Request request = new Request(DataTerm.of(unary), lambda, call.control(), call.monitor());
          Outcome outcome = solver.solve(request, pins, reload, sides);
          return pack(outcome, lambda, call);
        });
  }

  private Minimum pack(Outcome outcome, double lambda, Session.Call call) {
    int words = (sides.length() + Long.SIZE - 1) / Long.SIZE;
    long[] smallest = new long[words];
    long[] largest = new long[words];
    ByteBuffer bytes = sides.bytes().order(ByteOrder.LITTLE_ENDIAN);
    int whole = sides.length() / Long.SIZE;
    for (int word = 0; word < whole; word++) {
      packWord(bytes, word, smallest, largest);
    }
    for (int node = whole * Long.SIZE; node < sides.length(); node++) {
      smallest[whole] |= sides.get(node) == MinimizeSolver.INSIDE ? 1L << node : 0;
      largest[whole] |= sides.get(node) == MinimizeSolver.OUTSIDE ? 0 : 1L << node;
    }
    Dual dual = keepsDual ? dual(lambda, call) : null;
    return new Minimum(
        call.finish(outcome, lambda), dual, BitSet.valueOf(smallest), BitSet.valueOf(largest));
  }

  /** Takes eight sides at a time. Bit 1 of a side says inside, and bit 0 tied. */
  private static void packWord(ByteBuffer sides, int word, long[] smallest, long[] largest) {
    for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
      long eight = sides.getLong(word * Long.SIZE + shift);
      smallest[word] |= lowestBits(eight >>> 1) << shift;
      largest[word] |= lowestBits(eight >>> 1 | eight) << shift;
    }
  }

  /** Gathers the lowest bit of each byte into one byte. */
  private static long lowestBits(long bytes) {
    return ((bytes & 0x0101010101010101L) * 0x0102040810204080L) >>> 56;
  }

  private Dual dual(double lambda, Session.Call call) {
    DualPoint point =
        BaseProjection.of(solver.dual(), function, lambda, session.workspace(), call.control());
    return new Dual(point, function, lambda);
  }

  /** The options of a {@link Minimizer}. */
  public static final class Builder extends SolverBuilder<Builder> {
    private Builder(SetFunction function) {
      super(function);
    }

    @Override
    public long bytesNeeded() {
      return bytesWith(GeneralMinimizer.plan(function, settings()));
    }

    /**
     * Allocates the workspace.
     *
     * @throws OutOfMemoryError before it allocates, with the bytes needed and the flag to raise
     * @throws IllegalStateException if the native backend was demanded and cannot load
     */
    public Minimizer build() {
      Rehearsal.loadFor(function, options(), true);
      Plan<GeneralMinimizer> plan = GeneralMinimizer.plan(function, settings());
      return Session.open(
          options(), bytesWith(plan), session -> new Minimizer(this, plan, session));
    }

    /**
     * Certifies a set from any source, by the rules of {@link Denoiser.Builder#verify}. A set that
     * breaks a hard constraint gets an infinite objective and gap.
     *
     * @throws IllegalArgumentException naming a NaN, a wrong length, or a member that is no node
     */
    public Certificate verify(double[] u, double lambda, BitSet set, Dual dual) {
      return new Verifier(this, lambda).set(u, set, dual);
    }

    /** These options, for what is left of the problem beside its missing samples. */
    Builder copyFor(Gaps gaps) {
      return new Builder(new BuiltInFunction(gaps.function())).withOptionsOf(this);
    }

    /** The plan's bytes, and those of the unary terms and the sides. */
    private long bytesWith(Plan<GeneralMinimizer> plan) {
      return (Double.BYTES + 1L) * function.size() + plan.bytes();
    }

    @Override
    Builder self() {
      return this;
    }
  }
}
