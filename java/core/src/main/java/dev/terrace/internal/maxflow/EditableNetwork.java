package dev.terrace.internal.maxflow;

import dev.terrace.internal.kernel.GridBorder;
import dev.terrace.internal.kernel.Network;

/** Owns the arcs of a network, with their capacities and flows. */
public sealed interface EditableNetwork permits EditableGraph, EditableGrid {
  /** The arcs as they are now, among this many nodes. A new object has lost its search trees. */
  Network network(int nodes);

  /** Where the network ends, if it is a grid. */
  GridBorder border();

  /** No arc joins nodes whose numbers differ by more. */
  int reach();
}
