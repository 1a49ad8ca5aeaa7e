package dev.terrace.internal.maxflow;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.terrace.internal.backend.KernelChoice;
import dev.terrace.internal.backend.Workspace;
import dev.terrace.internal.function.CutTerm;
import dev.terrace.internal.function.GraphCut;
import dev.terrace.internal.function.GridCut;
import dev.terrace.internal.kernel.Counts;
import dev.terrace.internal.kernel.FlowBudget;
import dev.terrace.internal.kernel.FlowStatus;
import dev.terrace.internal.kernel.Kernels;
import dev.terrace.internal.kernel.NativeKernels;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.kernel.Search;
import dev.terrace.internal.kernel.Survey;
import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Scope;
import dev.terrace.internal.network.Certifier;
import dev.terrace.internal.network.Topology;
import dev.terrace.internal.network.Word;
import dev.terrace.internal.numerics.GapSum;
import dev.terrace.internal.run.Control;
import dev.terrace.internal.run.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The search in strips and the passes around it, against one plain search and their twins. */
class StripSearchTest {
  /** A cut with whole capacities, laid out for one backend. */
  private static final class Instance implements AutoCloseable {
    private final Scope scope = new Scope();
    private final Control control = new Control();
    private final Counts counts = new Counts();
    private final Workspace workspace;
    private final Topology topology;
    private final Network network;
    private final Doubles unary;
    private final Nodes nodes;
    private final Bytes sides;

    Instance(CutTerm cut, double[] terms, Kernels kernels, int threads) {
      workspace = new Workspace(kernels, new Workers(threads), scope);
      topology = Topology.of(cut, workspace, Word.QUEUE.count(), false);
      topology.setLambda(1);
      network = topology.network();
      unary = scope.doubles(terms.length);
      unary.copyFrom(terms);
      nodes = topology.nodes(scope.doubles(terms.length), null, control.flag());
      nodes.values().copyFrom(terms);
      sides = scope.bytes(terms.length);
    }

    byte[] solveInStrips() {
      StripSearch strips =
          new StripSearch(
              workspace, network, topology.border(), topology.reach(), nodes, 0, control);
      Search search = requireNonNull(strips.begin(1, FlowBudget.EITHER, counts, () -> {}));
      assertThat(strips.finish(search, counts, () -> {})).isEqualTo(FlowStatus.SOLVED);
      return readSides();
    }

    byte[] solveWhole() {
      topology.linkAll(0, network.size());
      workspace.kernels().maxFlow(network, nodes, 0, network.size(), 0, counts);
      return readSides();
    }

    GapSum certify() {
      return Certifier.cut(topology, unary, sides);
    }

    Object[] bits() {
      return new Object[] {
        nodes.values().toArray(),
        nodes.marks().toArray(),
        network.states().toArray(),
        counts.entries(),
        certify().objective(),
        certify().gap()
      };
    }

    private byte[] readSides() {
      workspace.kernels().cuts().readSides(nodes.marks(), sides, 0, network.size());
      return sides.toArray();
    }

    @Override
    public void close() {
      workspace.workers().close();
      control.close();
      scope.close();
    }
  }

  private static GridCut grid(int depth, int height, int width, boolean diagonals) {
    List<GridCut.Direction> directions = new ArrayList<>();
    for (int code = 14; code < 27; code++) {
      int dz = code / 9 - 1;
      int dy = code / 3 % 3 - 1;
      int dx = code % 3 - 1;
      if (diagonals || Math.abs(dz) + Math.abs(dy) + Math.abs(dx) == 1) {
        directions.add(new GridCut.Direction(dz, dy, dx, diagonals ? 1 : 4 + dx, null));
      }
    }
    return GridCut.of(depth, height, width, directions);
  }

  private static CutTerm directed(GridCut grid, Random random) {
    GraphCut.Builder graph = new GraphCut.Builder(grid.size(), grid.edgeBound());
    grid.forEachEdge((from, to, weight) -> graph.visit(from, to, weight, random.nextInt(6)));
    return graph.build();
  }

  @ParameterizedTest
  @CsvSource({
    "1, 450, 301, false, false",
    "1, 35000, 2, true, false",
    "170, 15, 13, true, false",
    "40, 41, 42, false, false",
    "1, 700, 99, false, true"
  })
  void stripsGiveTheCutsOfOneSearchWithTheSameBitsEverywhere(
      int depth, int height, int width, boolean diagonals, boolean listed) {
    Random random = new Random(width);
    GridCut grid = grid(depth, height, width, diagonals);
    CutTerm cut = listed ? directed(grid, random) : grid;
    double[] terms = new double[grid.size()];
    Arrays.setAll(terms, node -> random.nextInt(25) - 12 + (node / 5000 % 2 == 0 ? 2 : -2));
    try (Instance whole = new Instance(cut, terms, KernelChoice.java(), 1);
        Instance java = new Instance(cut, terms, KernelChoice.java(), 3)) {
      assertThat(java.solveInStrips()).isEqualTo(whole.solveWhole());
      assertThat(java.certify().gap()).isZero();
      try (Instance cpp = new Instance(cut, terms, NativeKernels.orSkip(), 1)) {
        cpp.solveInStrips();
        assertThat(Arrays.deepEquals(cpp.bits(), java.bits())).isTrue();
      }
    }
  }

  @Test
  void theGapOfAnySetIsItsDistanceFromTheOptimum() {
    Random random = new Random(1);
    GridCut grid = grid(3, 31, 17, true);
    double[] terms = random.ints(grid.size(), -20, 21).asDoubleStream().toArray();
    for (Kernels kernels : NativeKernels.andJava()) {
      try (Instance instance = new Instance(grid, terms, kernels, 1)) {
        instance.solveInStrips();
        double optimum = instance.certify().objective();
        random
            .ints(200, 0, terms.length)
            .forEach(node -> instance.sides.set(node, (byte) random.nextInt(3)));
        GapSum sum = instance.certify();
        assertThat(sum.objective()).isGreaterThan(optimum);
        assertThat(sum.gap())
            .isBetween(sum.objective() - optimum, sum.objective() - optimum + 1e-6);
        instance.network.setOutflow(0, instance.network.firstLink(0), 1.5);
        assertThat(instance.certify().gap()).isInfinite();
      }
    }
  }

  @Test
  void aSurveyFindsTheRangeOfTheMagnitudes() {
    for (Kernels kernels : NativeKernels.andJava()) {
      try (Scope scope = new Scope()) {
        Doubles numbers = scope.doubles(100);
        assertThat(kernels.cuts().survey(numbers, 0, 100)).isEqualTo(Survey.EMPTY);
        numbers.copyFrom(new double[] {-0.0, -3, 0x1p52 + 1, Double.NEGATIVE_INFINITY}, 0, 20, 4);
        numbers.set(70, -0.5);
        numbers.set(90, -Double.NaN);
        assertThat(kernels.cuts().survey(numbers, 0, 70))
            .isEqualTo(new Survey(3, Double.POSITIVE_INFINITY, true));
        assertThat(kernels.cuts().survey(numbers, 24, 100))
            .isEqualTo(new Survey(0.5, Double.NaN, false));
      }
    }
  }
}
