package dev.terrace.internal.memory;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Counts off-heap bytes against {@code -XX:MaxDirectMemorySize}.
 *
 * <p>The JVM holds direct buffers to that limit but not arenas. Counting here gives one rule on
 * every Java version, and an error before the operating system runs out.
 */
final class Budget {
  private static final long MIB = 1 << 20;

  // Asking the JVM for its limit loads the management classes, which takes longer than a small
  // solve. Below this total nobody asks, and an allocation that fails explains itself.
  private static final long UNCHECKED_BYTES = 128 * MIB;

  private static final int WAITS_FOR_COLLECTOR = 10;
  private static final AtomicLong LIVE = new AtomicLong();

  private Budget() {}

  static long liveBytes() {
    return LIVE.get();
  }

  static long limit() {
    return Limit.BYTES;
  }

  static void take(long bytes) {
    require(bytes);
    LIVE.addAndGet(bytes);
  }

  static void giveBack(long bytes) {
    LIVE.addAndGet(-bytes);
  }

  static void require(long bytes) {
    if (bytes <= UNCHECKED_BYTES - LIVE.get() || fits(bytes)) {
      return;
    }
    if (bytes > Limit.BYTES || !fitsAfterCollection(bytes)) {
      throw exhausted(bytes);
    }
  }

  static OutOfMemoryError exhausted(long bytes) {
    long live = LIVE.get();
    long suggestedMib = (bytes / MIB + live / MIB) * 9 / 8 + 16;
    return new OutOfMemoryError(
        String.format(
            Locale.ROOT,
            "not enough off-heap memory: %,d bytes are needed, %,d are in use and the limit is %,d;"
                + " raise it with the JVM flag -XX:MaxDirectMemorySize=%dm",
            bytes,
            live,
            Limit.BYTES,
            Math.max(suggestedMib, Limit.BYTES / MIB * 9 / 8)));
  }

  private static boolean fits(long bytes) {
    return bytes <= Limit.BYTES - LIVE.get();
  }

  /** Gives scopes that were never closed the chance to be freed, as the JDK does for buffers. */
  private static boolean fitsAfterCollection(long bytes) {
    System.gc();
    for (int wait = 0; wait < WAITS_FOR_COLLECTOR && !fits(bytes); wait++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
    return fits(bytes);
  }

  /** The JVM's limit, read on first use. */
  private static final class Limit {
    static final long BYTES = read();

    private static long read() {
      long byDefault = Runtime.getRuntime().maxMemory();
      try {
        HotSpotDiagnosticMXBean options =
            ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        long flag = Long.parseLong(options.getVMOption("MaxDirectMemorySize").getValue());
        return flag > 0 ? flag : byDefault;
      } catch (LinkageError | RuntimeException e) {
        // A trimmed runtime, or a JVM other than HotSpot.
        return byDefault;
      }
    }
  }
}
