package dev.terrace.internal.kernel.portable;

import dev.terrace.internal.kernel.CutKernels;
import dev.terrace.internal.kernel.GridBorder;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.kernel.Survey;
import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Ints;

/** The passes around a cut in pure Java. */
final class JavaCutKernels implements CutKernels {
  @Override
  public Survey survey(Doubles numbers, int from, int to) {
    long least = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);
    long greatest = 0;
    boolean whole = true;
    for (int index = from; index < to; index++) {
      double size = Math.abs(numbers.get(index));
      // The bits of a magnitude order as it does, with NaN above infinity.
      long bits = Double.doubleToRawLongBits(size) & Long.MAX_VALUE;
      least = bits < least && bits != 0 ? bits : least;
      greatest = Math.max(greatest, bits);
      whole = whole && (size == Math.rint(size) || Double.isNaN(size));
    }
    return new Survey(Double.longBitsToDouble(least), Double.longBitsToDouble(greatest), whole);
  }

  @Override
  public int plantStrip(
      Network network,
      GridBorder border,
      Nodes nodes,
      int from,
      int to,
      double small,
      double tieTolerance) {
    return new StripForests(network, border, nodes, from, to).plant(small, tieTolerance);
  }

  @Override
  public int joinStrips(
      Network network, GridBorder border, Nodes nodes, int from, int to, int length, int reach) {
    return new StripForests(network, border, nodes, from, to).join(length, reach);
  }

  @Override
  public void readSides(Ints marks, Bytes sides, int from, int to) {
    for (int node = from; node < to; node++) {
      int mark = marks.get(node);
      sides.set(node, (byte) (1 + (mark & 1) - (mark >> 1 & 1)));
    }
  }

  @Override
  public SetSums certifySet(
      Network network,
      GridBorder border,
      Doubles unary,
      Bytes sides,
      int from,
      int to,
      double capacityError) {
    return new CertifySet(network, border, unary, sides, capacityError).run(from, to);
  }
}
