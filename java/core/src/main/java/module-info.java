/** Exact total-variation denoising, graph cuts and submodular minimization. */
// JNA is an automatic module, and the tiles are compiled later.
@SuppressWarnings({"requires-automatic", "module"})
module dev.terrace {
  requires transitive com.google.common;
  requires static transitive org.jspecify;
  requires static com.sun.jna;
  // Frees direct buffers at once on Java 17 to 21.
  requires jdk.unsupported;
  // Reads the limit on direct memory.
  requires jdk.management;

  exports dev.terrace;
  exports dev.terrace.internal.backend to
      dev.terrace.tiles;
  exports dev.terrace.internal.base to
      dev.terrace.tiles;
  exports dev.terrace.internal.dispatch to
      dev.terrace.tiles;
  exports dev.terrace.internal.function to
      dev.terrace.tiles;
  exports dev.terrace.internal.kernel to
      dev.terrace.tiles;
  exports dev.terrace.internal.memory to
      dev.terrace.tiles;
  exports dev.terrace.internal.numerics to
      dev.terrace.tiles;
  exports dev.terrace.internal.run to
      dev.terrace.tiles;
  exports dev.terrace.internal.solver to
      dev.terrace.tiles;
  exports dev.terrace.internal.transform to
      dev.terrace.tiles;
}
