package dev.terrace.internal.kernel.jna;

/** The functions of the C headers: {@code fooBar} here is {@code terrace_foo_bar} there. */
final class C {
  private C() {}

  static native String instructionSet();

  static native int boundedMaxFlow(
      long[] network, long[] nodes, int from, int to, double tieTolerance, long[] counts);

  static native int boundedResumeFlow(
      long[] network,
      long[] nodes,
      int from,
      int to,
      int edits,
      double tieTolerance,
      int turns,
      int[] search,
      long[] budget,
      long[] counts);

  static native int survey(long numbers, int count, double[] range);

  static native int plantStrip(
      long[] network,
      long[] border,
      long[] nodes,
      int from,
      int to,
      double small,
      double tieTolerance);

  static native int joinStrips(
      long[] network, long[] border, long[] nodes, int from, int to, int length, int reach);

  static native int readSides(long marks, int count, long sides);

  static native int certifySet(
      long[] network,
      long[] border,
      long unary,
      long sides,
      int from,
      int to,
      double capacityError,
      double[] sums);

  static native int measureCut(
      long[] network, long marks, int size, long sources, long sinks, long sides, double[] totals);

  static native int certifyCut(
      long[] network,
      long marks,
      int size,
      long sources,
      long sinks,
      double margin,
      long weak,
      long sides,
      double[] totals);

  static native int findBlocks(long[] network, long[] nodes, int from, int to);

  static native int directedFindBlocks(long[] network, long[] nodes, int from, int to);

  static native int findUphill(
      long[] network, long[] nodes, int from, int to, int listed, double unit);

  static native int directedFindOrderViolations(
      long[] network, long[] nodes, int from, int to, int listed, double unit);

  static native int askBlocks(
      long[] network,
      long[] nodes,
      int from,
      int to,
      double unit,
      double toleranceScale,
      long[] counts);

  static native int directedSolveBlocks(
      long[] network,
      long[] nodes,
      int from,
      int to,
      double unit,
      double toleranceScale,
      long[] counts);

  static native int certifyValues(
      long[] network,
      long[] border,
      long[] nodes,
      int from,
      int to,
      double capacityError,
      double[] sums);

  static native int narrow(
      long source,
      int count,
      double origin,
      double factor,
      double lowest,
      double highest,
      long target);

  static native int widenFlows(
      long singleFlows,
      long capacities,
      int uniform,
      int count,
      double unit,
      double quantum,
      long flows);

  static native int stepGrid(
      long[] network,
      long[] state,
      float[] schedule,
      int steps,
      float lowest,
      float highest,
      long[] part);

  static native int relaxGraph(
      long[] network, long[] state, float[] rates, float lowest, float highest, int from, int to);

  static native int directedStepGraph(
      long[] network, long[] state, float[] rates, float lowest, float highest, int from, int to);

  static native int subtractLanes(long[] lanes, double momentum, long residual);

  static native int projectLanes(
      long[] lanes, long[] step, int absorbing, long residual, long stop, double[] tallies);

  static native int chainMinimize(
      int size,
      long weights,
      double scale,
      long order,
      long ranks,
      long ends,
      long starts,
      int count,
      long unary,
      long margins,
      long upper,
      long defects);

  static native int chainDenoise(
      int size,
      long weights,
      double scale,
      long nodeWeights,
      long data,
      long rises,
      long falls,
      int room,
      long values,
      long stop);

  static native int passMessages(
      long[] problem, int from, int to, int pass, float kept, long stop, double[] sums);

  static native int findSources(
      long[] problem, int from, int to, long marks, int mask, float tolerance, long sources);
}
