package dev.terrace.internal.kernel.jna;

import static dev.terrace.internal.kernel.jna.Calls.address;

import dev.terrace.internal.kernel.Blocks;
import dev.terrace.internal.kernel.ChainBlocks;
import dev.terrace.internal.kernel.Chains;
import dev.terrace.internal.kernel.Counts;
import dev.terrace.internal.kernel.CutEstimate;
import dev.terrace.internal.kernel.CutKernels;
import dev.terrace.internal.kernel.CutTotals;
import dev.terrace.internal.kernel.Edges;
import dev.terrace.internal.kernel.FlowStatus;
import dev.terrace.internal.kernel.GraphNetwork;
import dev.terrace.internal.kernel.GridBorder;
import dev.terrace.internal.kernel.GridNetwork;
import dev.terrace.internal.kernel.Kernels;
import dev.terrace.internal.kernel.LabelKernels;
import dev.terrace.internal.kernel.LaneTallies;
import dev.terrace.internal.kernel.Lanes;
import dev.terrace.internal.kernel.Narrowing;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.kernel.NodeWeights;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.kernel.PrimalDualState;
import dev.terrace.internal.kernel.ProjectionStep;
import dev.terrace.internal.kernel.Search;
import dev.terrace.internal.kernel.Trapezoid;
import dev.terrace.internal.kernel.ValueSums;
import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Floats;
import dev.terrace.internal.memory.Ints;
import dev.terrace.internal.memory.Longs;

/** The kernels in C++. Each method takes addresses, makes one call and checks its status. */
final class JnaKernels implements Kernels {
  /** Must equal {@code TERRACE_ABI_VERSION} in terrace.h. */
  static final int ABI_VERSION = 1;

  private static final int NEEDS_ROOM = 2;
  private static final int UNBOUNDED = 3;

  @Override
  public String name() {
    return "native";
  }

  @Override
  public String instructionSet() {
    return C.instructionSet();
  }

  @Override
  public CutKernels cuts() {
    return new JnaCutKernels();
  }

  @Override
  public LabelKernels labels() {
    return new JnaLabelKernels();
  }

  @Override
  public void chainMinimize(
      Chains chains,
      ChainBlocks blocks,
      Doubles unary,
      Doubles margins,
      Bytes upper,
      Doubles defects) {
    int status =
        C.chainMinimize(
            chains.size(),
            address(chains.weights()),
            chains.scale(),
            address(blocks.order()),
            address(blocks.ranks()),
            address(blocks.ends()),
            address(blocks.starts()),
            blocks.starts().length(),
            address(unary),
            address(margins),
            address(upper),
            address(defects));
    Calls.check(status, "chain_minimize");
  }

  @Override
  public boolean chainDenoise(
      Chains chains,
      NodeWeights nodeWeights,
      Doubles data,
      Doubles rises,
      Doubles falls,
      Doubles values,
      Ints stop) {
    int status =
        C.chainDenoise(
            chains.size(),
            address(chains.weights()),
            chains.scale(),
            address(nodeWeights.array()),
            address(data),
            address(rises),
            address(falls),
            rises.length() / 4,
            address(values),
            address(stop));
    return Calls.check(status, "chain_denoise") && status != NEEDS_ROOM;
  }

  @Override
  public void subtractLanes(Lanes lanes, double momentum, Doubles residual) {
    Calls.check(C.subtractLanes(Structs.of(lanes), momentum, address(residual)), "subtract_lanes");
  }

  @Override
  public boolean projectLanes(
      Lanes lanes,
      ProjectionStep step,
      boolean absorbing,
      Doubles residual,
      Ints stop,
      LaneTallies tallies) {
    int status =
        C.projectLanes(
            Structs.of(lanes),
            Structs.of(step),
            absorbing ? 1 : 0,
            address(residual),
            address(stop),
            tallies.entries());
    return Calls.check(status, "project_lanes");
  }

  @Override
  public FlowStatus maxFlow(
      Network network, Nodes nodes, int from, int to, double tieTolerance, Counts counts) {
    int status =
        C.boundedMaxFlow(
            Structs.of(network), Structs.of(nodes), from, to, tieTolerance, counts.entries());
    return flowStatus(status, "max_flow");
  }

  @Override
  public FlowStatus resumeFlow(
      Network network, Nodes nodes, int edits, Search search, Counts counts) {
    int status =
        C.boundedResumeFlow(
            Structs.of(network),
            Structs.of(nodes),
            search.from(),
            search.to(),
            edits,
            search.tieTolerance(),
            search.turns(),
            search.entries(),
            search.budget().entries(),
            counts.entries());
    return flowStatus(status, "resume_flow");
  }

  @Override
  public CutEstimate measureCut(
      Network network, Ints marks, Doubles sources, Doubles sinks, Longs sides) {
    double[] totals = new double[4];
    int status =
        C.measureCut(
            Structs.of(network),
            address(marks),
            network.size(),
            address(sources),
            address(sinks),
            address(sides),
            totals);
    Calls.check(status, "measure_cut");
    return new CutEstimate(totals[0], totals[1], totals[2], totals[3]);
  }

  @Override
  public CutTotals certifyCut(
      Network network,
      Ints marks,
      Doubles sources,
      Doubles sinks,
      double margin,
      Ints weak,
      Longs sides) {
    double[] totals = new double[13];
    int listed =
        C.certifyCut(
            Structs.of(network),
            address(marks),
            network.size(),
            address(sources),
            address(sinks),
            margin,
            address(weak),
            address(sides),
            totals);
    Calls.check(listed, "certify_cut");
    return new CutTotals(
        new CutTotals.Sum(totals[0], totals[1], totals[2]),
        new CutTotals.Sum(totals[3], totals[4], totals[5]),
        new CutTotals.Sum(totals[6], totals[7], totals[8]),
        totals[9],
        totals[10],
        totals[11],
        totals[12],
        listed);
  }

  private static FlowStatus flowStatus(int status, String kernel) {
    if (!Calls.check(status, kernel)) {
      return FlowStatus.STOPPED;
    }
    return status == UNBOUNDED ? FlowStatus.UNBOUNDED : FlowStatus.SOLVED;
  }

  @Override
  public int findBlocks(Network network, Blocks blocks, int from, int to) {
    int found =
        network.isDirected()
            ? C.directedFindBlocks(Structs.of(network), Structs.of(blocks), from, to)
            : C.findBlocks(Structs.of(network), Structs.of(blocks), from, to);
    Calls.check(found, "find_blocks");
    return found;
  }

  @Override
  public int findOrderViolations(Network network, Blocks blocks, int from, int to, boolean listed) {
    int found =
        network.isDirected()
            ? C.directedFindOrderViolations(
                Structs.of(network), Structs.of(blocks), from, to, listed ? 1 : 0, blocks.unit())
            : C.findUphill(
                Structs.of(network), Structs.of(blocks), from, to, listed ? 1 : 0, blocks.unit());
    Calls.check(found, "find_uphill");
    return found;
  }

  @Override
  public boolean solveBlocks(
      Network network, Blocks blocks, int from, int to, double toleranceScale, Counts counts) {
    int status =
        network.isDirected()
            ? C.directedSolveBlocks(
                Structs.of(network),
                Structs.of(blocks),
                from,
                to,
                blocks.unit(),
                toleranceScale,
                counts.entries())
            : C.askBlocks(
                Structs.of(network),
                Structs.of(blocks),
                from,
                to,
                blocks.unit(),
                toleranceScale,
                counts.entries());
    return Calls.check(status, "ask_blocks");
  }

  @Override
  public ValueSums certifyValues(
      GridNetwork network,
      GridBorder border,
      Doubles values,
      Doubles samples,
      NodeWeights weights,
      int from,
      int to,
      double capacityError) {
    double[] sums = new double[3];
    long[] nodes = Structs.of(values, samples, weights);
    int status =
        C.certifyValues(
            Structs.of(network), border.entries(), nodes, from, to, capacityError, sums);
    Calls.check(status, "certify_values");
    return new ValueSums(sums[0], sums[1], sums[2]);
  }

  @Override
  public void narrow(Doubles source, Narrowing narrowing, Floats target, int from, int to) {
    int status =
        C.narrow(
            address(source, from, to),
            to - from,
            narrowing.origin(),
            narrowing.factor(),
            narrowing.lowest(),
            narrowing.highest(),
            address(target, from, to));
    Calls.check(status, "narrow");
  }

  @Override
  public void widenFlows(Edges edges, double unit, double quantum, int from, int to) {
    int status =
        C.widenFlows(
            address(edges.singleFlows(), from, to),
            edges.uniform() ? address(edges.capacities()) : address(edges.capacities(), from, to),
            edges.uniform() ? 1 : 0,
            to - from,
            unit,
            quantum,
            address(edges.flows(), from, to));
    Calls.check(status, "widen_flows");
  }

  @Override
  public void stepGrid(GridNetwork network, PrimalDualState state, float[] rates, Trapezoid part) {
    int status =
        C.stepGrid(
            Structs.of(network),
            Structs.of(state, network),
            rates,
            rates.length / 2,
            state.lowest(),
            state.highest(),
            Structs.of(part, network.size()));
    Calls.check(status, "step_grid");
  }

  @Override
  public void stepGraph(
      GraphNetwork network, PrimalDualState state, float[] rates, int from, int to) {
    int status =
        network.isDirected()
            ? C.directedStepGraph(
                Structs.of(network),
                Structs.of(state, 0),
                rates,
                state.lowest(),
                state.highest(),
                from,
                to)
            : C.relaxGraph(
                Structs.of(network),
                Structs.of(state, 0),
                rates,
                state.lowest(),
                state.highest(),
                from,
                to);
    Calls.check(status, "relax_graph");
  }
}
