package dev.terrace.internal.kernel.jna;

import static dev.terrace.internal.kernel.jna.Calls.address;

import dev.terrace.internal.kernel.CutKernels;
import dev.terrace.internal.kernel.GridBorder;
import dev.terrace.internal.kernel.Network;
import dev.terrace.internal.kernel.Nodes;
import dev.terrace.internal.kernel.Survey;
import dev.terrace.internal.memory.Bytes;
import dev.terrace.internal.memory.Doubles;
import dev.terrace.internal.memory.Ints;

/** The passes around a cut in C++. */
final class JnaCutKernels implements CutKernels {
  @Override
  public Survey survey(Doubles numbers, int from, int to) {
    double[] range = new double[2];
    int fractions = C.survey(address(numbers, from, to), to - from, range);
    return new Survey(range[0], range[1], fractions == 0);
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
    int queued =
        C.plantStrip(
            Structs.of(network),
            border.entries(),
            Structs.of(nodes),
            from,
            to,
            small,
            tieTolerance);
    Calls.check(queued, "plant_strip");
    return queued;
  }

  @Override
  public int joinStrips(
      Network network, GridBorder border, Nodes nodes, int from, int to, int length, int reach) {
    int queued =
        C.joinStrips(
            Structs.of(network), border.entries(), Structs.of(nodes), from, to, length, reach);
    Calls.check(queued, "join_strips");
    return queued;
  }

  @Override
  public void readSides(Ints marks, Bytes sides, int from, int to) {
    Calls.check(
        C.readSides(address(marks, from, to), to - from, address(sides, from, to)), "read_sides");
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
    double[] sums = new double[2];
    int terms =
        C.certifySet(
            Structs.of(network),
            border.entries(),
            address(unary),
            address(sides),
            from,
            to,
            capacityError,
            sums);
    Calls.check(terms, "certify_set");
    return new SetSums(sums[0], sums[1], terms);
  }
}
