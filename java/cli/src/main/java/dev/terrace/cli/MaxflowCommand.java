package dev.terrace.cli;

import dev.terrace.Cut;
import dev.terrace.FlowBuilder;
import dev.terrace.FlowNetwork;
import dev.terrace.io.FlowProblem;
import dev.terrace.io.SampleFiles;
import dev.terrace.io.SampleType;
import dev.terrace.io.Samples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code terrace maxflow}. */
@Command(
    header = "Find the maximum flow and the minimum cut of a DIMACS file.",
    customSynopsis = "terrace maxflow FILE [OPTIONS]",
    description = {"Capacities may be fractions, or inf.", ""},
    footer = {
      "  terrace maxflow network.max",
      "  terrace maxflow network.max --side side.txt --flows flows.txt"
    })
final class MaxflowCommand implements Callable<Integer> {
  private static final String UNBOUNDED = "a path of infinite capacities joins source and sink";

  /** A flow within this share of a capacity may equal it but for rounding. */
  private static final double NEAR = 1 - 0x1p-40;

  @Parameters(paramLabel = "FILE", description = "A DIMACS max-flow problem.")
  private Path file = Path.of("");

  @Option(
      names = "--side",
      order = 10,
      paramLabel = "OUT",
      description = "Write the numbers of the nodes on the smallest source side.")
  private @Nullable Path side;

  @Option(names = "--largest", order = 11, description = "Take the largest source side instead.")
  private boolean largest;

  @Option(
      names = "--flows",
      order = 12,
      paramLabel = "OUT",
      description = "Write the flow on each arc, in the file's order.")
  private @Nullable Path flows;

  @Mixin private final SolveOptions solve = new SolveOptions();

  @Override
  public Integer call() throws IOException {
    Console console = solve.console();
    FlowProblem problem = FlowProblem.read(file);
    console.notes(file, problem.notes());
    checkOutputs();
    solve.startClock();
    DimacsNumbering numbering = new DimacsNumbering(problem);
    try (ProgressMeter meter = ProgressMeter.on(console);
        FlowNetwork network = build(problem, numbering, meter)) {
      Cut cut = network.solve();
      SolveSummary summary = SolveSummary.of(cut, solve.seconds(), solve.threads());
      meter.clear();
      requireClearOfRounding(cut, problem);
      BitSet chosen = numbering.side(cut, largest);
      write(network, cut, chosen, console);
      int inside = chosen.cardinality();
      JsonObject json =
          new JsonObject()
              .put("flow", cut.flow())
              .put("unbounded", cut.unbounded())
              .put("sourceSide", largest ? numbering.side(cut, false).cardinality() : inside)
              .put("inside", inside)
              .put("augmentations", cut.augmentations())
              .put("input", file.toString());
      return summary.report(console, json, answer(cut, inside));
    } catch (ArithmeticException inexact) {
      throw new IOException(file + ": " + inexact.getMessage(), inexact);
    }
  }

  private void requireClearOfRounding(Cut cut, FlowProblem problem) throws IOException {
    double rounded = problem.leastRoundedCapacity();
    if (!cut.unbounded() && cut.flow() >= NEAR * rounded) {
      throw new IOException(
          ("%s: the flow comes near the capacity %s, which is beyond 2^53 and has no exact double;"
                  + " write inf for no limit")
              .formatted(file, Console.brief(rounded)));
    }
  }

  private void checkOutputs() throws IOException {
    List<Path> outputs = Stream.of(side, flows).filter(Objects::nonNull).toList();
    Folders.requireDistinct(List.of(file), outputs);
    for (Path output : outputs) {
      SampleFiles.checkWritable(column(new double[1]), output);
    }
  }

  private static Samples column(double[] values) {
    return Samples.of(new int[] {values.length}, SampleType.FLOAT64, values);
  }

  private FlowNetwork build(FlowProblem problem, DimacsNumbering numbering, ProgressMeter meter) {
    FlowBuilder builder = FlowNetwork.builder();
    solve.applyTo(builder);
    meter.watch(builder);
    FlowNetwork network = builder.withNodes(numbering.nodes());
    try {
      network.addEdges(
          numbering.inNetwork(problem.from()),
          numbering.inNetwork(problem.to()),
          problem.capacities());
      network.setTerminal(numbering.inNetwork(problem.source()), Double.POSITIVE_INFINITY, 0);
      network.setTerminal(numbering.inNetwork(problem.sink()), 0, Double.POSITIVE_INFINITY);
      return network;
    } catch (RuntimeException e) {
      network.close();
      throw e;
    }
  }

  private void write(FlowNetwork network, Cut cut, BitSet chosen, Console console)
      throws IOException {
    if (flows != null) {
      if (cut.unbounded()) {
        throw new IOException(file + ": there are no --flows to write, since " + UNBOUNDED);
      }
      console.write(column(network.flows()), flows);
    }
    if (side != null) {
      console.write(column(chosen.stream().mapToDouble(node -> node + 1).toArray()), side);
    }
  }

  private static String answer(Cut cut, int inside) {
    return cut.unbounded()
        ? "flow unbounded: " + UNBOUNDED
        : "flow %s: %s on the source side"
            .formatted(Console.brief(cut.flow(), 16), SolveSummary.count(inside, "node"));
  }
}
