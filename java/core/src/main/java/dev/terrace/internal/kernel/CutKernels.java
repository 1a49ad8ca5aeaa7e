package dev.terrace.internal.kernel;

import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Ints;

/**
 * The passes over the nodes before and after the search of a minimum cut. The rules are those of
 * {@link Kernels}. A node's side is 0 outside the set, 1 if it is tied, and 2 inside.
 */
public interface CutKernels {
  /**
   * What a range of nodes adds to a certificate.
   *
   * @param gap a plain sum of positive terms
   * @param terms their number
   */
  record SetSums(double objective, double gap, int terms) {}

  /** Finds the range of the magnitudes in part of an array. */
  Survey survey(Doubles numbers, int from, int to);

  /**
   * Readies a range of nodes for a search of its own. It links exactly the arcs that stay in the
   * range, turns the supplies in {@code nodes} into excesses, passes each excess up to {@code
   * small} on to a later neighbour, and plants the forests.
   *
   * @return the number of nodes in the queue, from {@code from} on
   */
  int plantStrip(
      Network network,
      GridBorder border,
      Nodes nodes,
      int from,
      int to,
      double small,
      double tieTolerance);

  /**
   * Joins the strips of {@code length} nodes in a range, whose searches have ended: links the arcs
   * between them, and queues the nodes that can now grow.
   *
   * @param reach no arc joins nodes whose numbers differ by more; at most half the length
   * @return the number of nodes in the queue, from {@code from} on
   */
  int joinStrips(
      Network network, GridBorder border, Nodes nodes, int from, int to, int length, int reach);

  /** Turns the marks of a finished search into sides. */
  void readSides(Ints marks, Bytes sides, int from, int to);

  /**
   * Measures the set of the nodes inside against the flow, at a range of nodes and their edges to
   * higher ones. It ignores the links.
   *
   * @param capacityError a bound on the relative error of a capacity, and so of a flow
   */
  SetSums certifySet(
      Network network,
      GridBorder border,
      Doubles unary,
      Bytes sides,
      int from,
      int to,
      double capacityError);
}
