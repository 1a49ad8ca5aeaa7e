package dev.terrace.spark.internal;

import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.jspecify.annotations.Nullable;

/**
 * The configuration with which the command line starts Spark.
 *
 * @param threads the tasks that one executor runs at once
 * @param memory the bytes that they may use together, unless they run in the driver's JVM
 */
record SparkSettings(SparkConf conf, int threads, OptionalLong memory) {
  private static final String LOOPBACK = "127.0.0.1";
  private static final Pattern IN_PROCESS =
      Pattern.compile("local(?:\\[(\\d{1,9}|\\*)(?:\\s*,.*)?])?");
  private static final Pattern LOCAL_CLUSTER =
      Pattern.compile("local-cluster\\[[^,]*,\\s*(\\d{1,9})\\s*,.*");

  private static final long MIB = 1 << 20;
  private static final long MEMORY_PER_CORE = 1024 * MIB;

  /** What Spark itself leaves an executor beside its heap, at the least. */
  private static final long OVERHEAD_MIB = 384;

  /**
   * Completes a configuration.
   *
   * @param localIp the variable SPARK_LOCAL_IP
   */
  static SparkSettings of(
      SparkConf given, String master, OptionalLong memory, @Nullable String localIp) {
    SparkConf conf = given.clone().setMaster(master).setIfMissing("spark.app.name", "terrace");
    if (master.startsWith("local")) {
      keepOnThisMachine(conf);
    }
    Matcher inProcess = IN_PROCESS.matcher(master);
    if (inProcess.matches()) {
      String count = inProcess.group(1) == null ? "1" : inProcess.group(1);
      int threads =
          count.equals("*") ? Runtime.getRuntime().availableProcessors() : Integer.parseInt(count);
      return new SparkSettings(conf, threads, OptionalLong.empty());
    }
    Matcher localCluster = LOCAL_CLUSTER.matcher(master);
    if (localCluster.matches() && !LOOPBACK.equals(localIp)) {
      throw new IllegalArgumentException(
          "local-cluster serves status pages that no setting turns off; set SPARK_LOCAL_IP="
              + LOOPBACK
              + " to keep them on this machine");
    }
    // Left open, a standalone executor would take an unknown number of cores.
    conf.setIfMissing("spark.executor.cores", localCluster.matches() ? localCluster.group(1) : "1");
    int threads =
        Math.max(1, conf.getInt("spark.executor.cores", 1) / conf.getInt("spark.task.cpus", 1));
    long bytes = memory.orElse(threads * MEMORY_PER_CORE);
    reserveOffHeap(conf, bytes / MIB + OVERHEAD_MIB);
    return new SparkSettings(conf, threads, OptionalLong.of(bytes));
  }

  private static void keepOnThisMachine(SparkConf conf) {
    conf.set("spark.driver.host", LOOPBACK)
        .set("spark.driver.bindAddress", LOOPBACK)
        .set("spark.ui.enabled", "false")
        .set("spark.master.rest.enabled", "false");
  }

  /** Asks for room in the container and in the JVM. The user's own flags come later, and win. */
  private static void reserveOffHeap(SparkConf conf, long mib) {
    String flags = "spark.executor.extraJavaOptions";
    conf.setIfMissing("spark.executor.memoryOverhead", mib + "m")
        .set(
            flags,
            "-XX:MaxDirectMemorySize=%sm --enable-native-access=ALL-UNNAMED %s"
                .formatted(mib, conf.get(flags, "")));
  }
}
