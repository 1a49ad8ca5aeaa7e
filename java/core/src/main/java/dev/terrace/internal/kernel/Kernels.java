package dev.terrace.internal.kernel;

import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Floats;
import dev.terrace.internal.memory.Ints;
import dev.terrace.internal.memory.Longs;

/**
 * Every kernel: stateless functions over flat off-heap arrays.
 *
 * <p>There are two implementations, in C++ and in Java, and they give the same bits. The caller
 * validates the input and owns all memory. Any number of threads may call at once.
 */
public interface Kernels {
  /** Returns {@code "native"} or {@code "java"}. */
  String name();

  /** Returns the vector instructions in use, such as {@code "avx2"}; {@code "jvm"} for Java. */
  String instructionSet();

  /** Returns the passes around a minimum cut. */
  CutKernels cuts();

  /** Returns the kernels of labelling. */
  LabelKernels labels();

  /**
   * For each block, finds the smallest subset C that minimizes cut(above ∪ C) − cut(above) −
   * unary(C). Writes {@code upper}, 1 in C, at its nodes and minus the minimum to {@code defects}
   * at its start. {@code margins} is scratch, one for each node.
   */
  void chainMinimize(
      Chains chains,
      ChainBlocks blocks,
      Doubles unary,
      Doubles margins,
      Bytes upper,
      Doubles defects);

  /**
   * Writes the values that minimize total variation + ½ Σ node weights · (values − data)², in
   * linear time. There is at least one node. The scratch arrays {@code rises} and {@code falls}
   * have one length: four times a power of two, for which the nodes plus two is always enough.
   *
   * @return false if it was stopped or ran out of scratch
   */
  boolean chainDenoise(
      Chains chains,
      NodeWeights nodeWeights,
      Doubles data,
      Doubles rises,
      Doubles falls,
      Doubles values,
      Ints stop);

  /** Takes the shares of the extrapolated flow off the residual. */
  void subtractLanes(Lanes lanes, double momentum, Doubles residual);

  /**
   * Writes a new flow within the capacities over the previous one, starting from the saturated
   * edges of the present one.
   *
   * @param absorbing true for the shares nearest to the residual, which are then taken off it;
   *     false for those nearest to the extrapolated shares plus a step along the residual
   * @return false if it was stopped
   */
  boolean projectLanes(
      Lanes lanes,
      ProjectionStep step,
      boolean absorbing,
      Doubles residual,
      Ints stop,
      LaneTallies tallies);

  /**
   * Pushes as much as fits from positive excess to negative, starting from the flow that is there.
   * The nodes are positions {@code from} to {@code to} of the members, or those very nodes if there
   * is no list; no link may leave them. Afterwards {@link Nodes#side} tells the minimum cuts.
   * Excess that cannot be cancelled may end at another node on its side of them.
   *
   * @param tieTolerance an excess or a residual capacity up to this is rounding, and counts as none
   */
  FlowStatus maxFlow(
      Network network, Nodes nodes, int from, int to, double tieTolerance, Counts counts);

  /**
   * Max-flow on the nodes of a search, which keeps its search trees from call to call.
   *
   * @param nodes its members list what changed since the last call, and are overwritten: i for a
   *     new excess, or ~i if an arc of node i has a new capacity or flow
   * @param edits the length of that list
   * @return {@link FlowStatus#STOPPED} at the stop flag and at the end of the search's slice
   */
  FlowStatus resumeFlow(Network network, Nodes nodes, int edits, Search search, Counts counts);

  /**
   * Totals the cut around the nodes marked as source side, and the flow.
   *
   * @param margin 0, or positive after a finished {@link #resumeFlow}, to list the weak nodes
   * @param weak gets the nodes that hang in their tree by no more than the margin: roots by their
   *     excess, others by the residual capacity of the arc to their parent
   * @param sides gets a bit for each node marked as source side, and in its second half a bit for
   *     each node not marked as sink side
   */
  CutTotals certifyCut(
      Network network,
      Ints marks,
      Doubles sources,
      Doubles sinks,
      double margin,
      Ints weak,
      Longs sides);

  /** {@link #certifyCut} without its errors and weak nodes, in a half to a fifth of the time. */
  CutEstimate measureCut(Network network, Ints marks, Doubles sources, Doubles sinks, Longs sides);

  /**
   * Unlinks the saturated arcs of a range of nodes, and makes an open block of each set of them
   * that stays joined within the range. Lists the roots in the queue, starting at {@code from}.
   *
   * @return the number of blocks
   */
  int findBlocks(Network network, Blocks blocks, int from, int to);

  /**
   * Finds the nodes with an edge to another block along whose flow the values fail to fall, and
   * lists them in the members, starting at {@code from}.
   *
   * @param listed true to look at a range of the members; false to look at a range of nodes, and
   *     then only at their edges to higher nodes
   * @return the number of nodes found
   */
  int findOrderViolations(Network network, Blocks blocks, int from, int to, boolean listed);

  /**
   * Settles or splits each open block in a range of the members. A settled block has its value at
   * every node and a flow that proves it; a split one leaves open blocks in its place.
   *
   * @param toleranceScale scales the least difference in value that is worth a split; usually 1
   * @return false if it was stopped: the labels then still lead to roots that hold values, but arcs
   *     may exceed their capacities, and the other arrays are scratch
   */
  boolean solveBlocks(
      Network network, Blocks blocks, int from, int to, double toleranceScale, Counts counts);

  /**
   * Measures denoised values against the flow, at a range of nodes and their edges to higher ones.
   * It ignores the links.
   *
   * @param capacityError a bound on the relative error of a capacity, and so of a flow
   */
  ValueSums certifyValues(
      GridNetwork network,
      GridBorder border,
      Doubles values,
      Doubles samples,
      NodeWeights weights,
      int from,
      int to,
      double capacityError);

  /** Writes a range of numbers in single precision, to an array that does not overlap them. */
  void narrow(Doubles source, Narrowing narrowing, Floats target, int from, int to);

  /**
   * Writes a range of the single-precision flows times {@code unit} to the flows, rounded to
   * multiples of {@code quantum} unless that is 0. A flow that was saturated becomes its capacity
   * exactly, and none exceeds it. The single-precision capacities may lie where the flows go, so
   * they are not read.
   */
  void widenFlows(Edges edges, double unit, double quantum, int from, int to);

  /** Takes a primal-dual step for every two rates, the primal one and σ, on part of a grid. */
  void stepGrid(GridNetwork network, PrimalDualState state, float[] rates, Trapezoid part);

  /** Takes one primal-dual step, with three rates, on a range of nodes of a graph. */
  void stepGraph(GraphNetwork network, PrimalDualState state, float[] rates, int from, int to);
}
