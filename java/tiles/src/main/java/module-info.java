/** Denoising and cuts of volumes beyond memory, in tiles, with one certificate. */
module dev.terrace.tiles {
  requires transitive dev.terrace;
  requires transitive dev.terrace.io;
  requires static transitive org.jspecify;
  // Reads the machine's memory.
  requires jdk.management;

  exports dev.terrace.tiles;
}
