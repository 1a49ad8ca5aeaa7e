package dev.terrace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Networks large enough for primal-dual steps and for strips. */
class LargeFlowTest {
  private static final int HEIGHT = 330;
  private static final int WIDTH = 210;
  private static final int SIZE = HEIGHT * WIDTH;
  private static final double WEIGHT = 20;
  private static final Grid GRID = Grid.of(HEIGHT, WIDTH).withWeight(WEIGHT);

  private static double[] scores(double fraction) {
    Random random = new Random(3);
    double[] scores = new double[SIZE];
    Arrays.setAll(
        scores,
        node ->
            random.nextInt(61)
                - 36
                + (node / WIDTH / 50 + node % WIDTH / 60) % 2 * 12
                + fraction * random.nextDouble());
    scores[5] = Double.POSITIVE_INFINITY;
    scores[SIZE - 7] = Double.NEGATIVE_INFINITY;
    return scores;
  }

  private static void setScores(FlowSolver network, double[] scores) {
    network.setTerminals(
        Arrays.stream(scores).map(score -> Math.max(0, score)).toArray(),
        Arrays.stream(scores).map(score -> Math.max(0, -score)).toArray());
  }

  private static void assertMinimal(Cut cut, double[] scores) {
    Minimum expected = Terrace.minimize(GRID, scores, 1);
    assertThat(cut.smallest()).isEqualTo(expected.smallest());
    assertThat(cut.largest()).isEqualTo(expected.largest());
    assertThat(cut.certificate().gap()).isLessThan(1e-12 * cut.capacity());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void everyBackendAndNumberOfThreadsFindsTheSameFlow(double fraction) {
    double[] scores = scores(fraction);
    AtomicInteger threads = new AtomicInteger();
    List<double[]> flows =
        Backends.all().stream()
            .map(
                backend -> {
                  try (FlowGrid grid =
                      FlowGrid.builder()
                          .backend(backend)
                          .threads(threads.addAndGet(2) - 1)
                          .on(GRID)) {
                    setScores(grid, scores);
                    Cut cut = grid.solve();
                    assertMinimal(cut, scores);
                    assertThat(cut.augmentations()).isLessThan(SIZE / 10);
                    return grid.flows(0, 1);
                  }
                })
            .toList();
    assertThat(flows).allMatch(each -> Arrays.equals(each, flows.get(0)));
  }

  @Test
  void wholeCapacitiesGiveAWholeFeasibleFlowThatEditsReuse() {
    double[] scores = scores(0);
    try (FlowGrid grid = FlowGrid.on(GRID)) {
      setScores(grid, scores);
      Cut cut = grid.solve();
      double[] down = grid.flows(1, 0);
      double[] right = grid.flows(0, 1);
      double[] fed = grid.sourceFlows();
      double[] drained = grid.sinkFlows();
      double[] balance = new double[SIZE];
      Arrays.setAll(
          balance,
          node ->
              fed[node]
                  - drained[node]
                  - down[node]
                  - right[node]
                  + (node < WIDTH ? 0 : down[node - WIDTH])
                  + (node == 0 ? 0 : right[node - 1]));
      assertThat(Arrays.stream(balance).allMatch(left -> left == 0)).isTrue();
      assertThat(
              Arrays.stream(down)
                  .allMatch(flow -> flow == Math.rint(flow) && Math.abs(flow) <= WEIGHT))
          .isTrue();
      assertThat(Arrays.stream(fed).sum()).isEqualTo(cut.flow());

      new Random(4).ints(500, 0, SIZE).forEach(node -> scores[node] = -scores[node]);
      setScores(grid, scores);
      assertMinimal(grid.solve(), scores);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 12, 20, 26, 32, 40})
  void aSolveThatIsStoppedAnywhereHasATrueGapAndGoesOn(int looks) {
    double[] scores = scores(0);
    AtomicInteger left = new AtomicInteger(looks);
    try (FlowGrid grid =
        FlowGrid.builder().cancelWhen(() -> left.getAndDecrement() == 0).on(GRID)) {
      setScores(grid, scores);
      Cut stopped = grid.solve();
      left.set(-1);
      Cut cut = grid.solve();
      assertMinimal(cut, scores);
      assertThat(stopped.capacity() - cut.capacity()).isBetween(0.0, stopped.certificate().gap());
    }
  }

  @Test
  void anInfinitePathIsFoundInsideAStripAndAcrossStrips() {
    for (int sink : new int[] {9, SIZE - 1}) {
      try (FlowNetwork network = FlowNetwork.withNodes(SIZE)) {
        for (int node = 1; node < SIZE; node++) {
          network.addEdge(node - 1, node, Double.POSITIVE_INFINITY, 0);
        }
        network.setTerminal(0, Double.POSITIVE_INFINITY, 0);
        network.setTerminal(sink, 0, Double.POSITIVE_INFINITY);
        assertThat(network.solve().unbounded()).isTrue();
        network.setTerminal(sink, 0, 0);
        network.setTerminal(SIZE - 1, 0, 7);
        assertThat(network.solve().flow()).isEqualTo(7);
      }
    }
  }
}
