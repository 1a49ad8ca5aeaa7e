package dev.terrace.bench.work;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The memory that Linux holds for this process. Elsewhere, every method throws. */
public final class Resident {
  private static final Path PROCESS = Path.of("/proc/self");

  private Resident() {}

  /** Whether this system tells. */
  public static boolean isKnown() {
    return Files.exists(PROCESS.resolve("clear_refs"));
  }

  /** The most bytes that were resident at once. */
  public static long peak() {
    try {
      return peakIn(PROCESS);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The same for another process; 0 if it has ended, or the system does not tell. */
  public static long peakOf(Process process) {
    try {
      return peakIn(PROCESS.resolveSibling(Long.toString(process.pid())));
    } catch (IOException ended) {
      return 0;
    }
  }

  private static long peakIn(Path process) throws IOException {
    return Files.readAllLines(process.resolve("status")).stream()
        .filter(line -> line.startsWith("VmHWM:"))
        .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }

  /** Lowers the peak to what is resident now, and returns it. */
  static long resetPeak() {
    try {
      Files.writeString(PROCESS.resolve("clear_refs"), "5");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return peak();
  }
}
