package dev.terrace.cli;

import dev.terrace.Method;
import dev.terrace.cli.internal.Cluster;
import dev.terrace.tiles.TiledSolver;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Whether and where to solve in tiles. */
final class TileOptions {
  /** Tiles refuse every other option, so a new one cannot be ignored by oversight. */
  private static final String HONOURED =
      "--lambda --threshold --largest --axes --missing --mask --neighbours --axis-weights --slices"
          + " --colour --noise --sample-type --format --tolerance --backend --threads --time-limit"
          + " --json --quiet --memory --tile --spark";

  @Option(
      names = "--memory",
      order = 85,
      paramLabel = "SIZE",
      description =
          "Such as 2G or 500M. A problem that needs more is solved in tiles. Default: what the"
              + " machine has.")
  private @Nullable String memory;

  @Option(
      names = "--tile",
      order = 86,
      paramLabel = "N",
      description = "Solve in tiles of this side, even if the problem fits in memory.")
  private @Nullable Integer side;

  @Option(
      names = "--spark",
      order = 87,
      paramLabel = "MASTER",
      description = "Solve the tiles on Spark, such as on 'local[2]'. Files may be Hadoop URIs.")
  private @Nullable String master;

  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec
  private CommandSpec command;

  /** Returns the master that spark-submit was given, if it started this JVM. */
  static Optional<String> submittedTo() {
    return Optional.ofNullable(System.getProperty("spark.master"));
  }

  private Optional<String> master() {
    return master == null ? submittedTo() : Optional.of(master);
  }

  /** Returns what asks for tiles whatever the size of the problem, if anything does. */
  Optional<String> demand() {
    if (master().isPresent()) {
      return Optional.of("Spark");
    }
    return side == null ? Optional.empty() : Optional.of("--tile");
  }

  /** Returns the bytes of {@code --memory}. */
  OptionalLong memory() {
    return bytesOf(memory);
  }

  private static OptionalLong bytesOf(@Nullable String memory) {
    if (memory == null) {
      return OptionalLong.empty();
    }
    Matcher size =
        Pattern.compile("(\\d+\\.?\\d*) ?([KMGT])(I?B)?").matcher(memory.toUpperCase(Locale.ROOT));
    double bytes =
        size.matches()
            ? Math.scalb(Double.parseDouble(size.group(1)), 10 + 10 * "KMGT".indexOf(size.group(2)))
            : 0;
    if (bytes < 1) {
      throw new IllegalArgumentException(
          "--memory takes a size with its unit, such as 2G or 500M, not '" + memory + "'");
    }
    return OptionalLong.of((long) bytes);
  }

  /** Returns the first of the given options that tiles cannot honour. */
  Optional<String> obstacle() {
    Set<String> honoured = Set.of(HONOURED.split(" "));
    for (OptionSpec option : command.commandLine().getParseResult().matchedOptions()) {
      String name = option.names()[0];
      Object value = option.getValue();
      if (value instanceof Method method) {
        if (method != Method.AUTO) {
          return Optional.of(name + " " + JsonObject.spelling(method));
        }
      } else if (name.equals("--lambda") && "flat".equalsIgnoreCase(String.valueOf(value))) {
        return Optional.of("--lambda flat");
      } else if (!honoured.contains(name)) {
        return Optional.of(name);
      }
    }
    return Optional.empty();
  }

  /** Checks the options, and then starts Spark if they ask for it. */
  @Nullable Cluster connect() throws IOException {
    OptionalLong bytes = memory();
    if (demand().isPresent() && obstacle().isPresent()) {
      throw new IllegalArgumentException(refusal(demand().get(), obstacle().get()));
    }
    if (master().isEmpty()) {
      return null;
    }
    if (command.commandLine().getParseResult().hasMatchedOption("--threads")) {
      throw new IllegalArgumentException(
          "--threads does not apply to Spark; use local[N], or spark.executor.cores");
    }
    Optional<Cluster.Provider> spark = ServiceLoader.load(Cluster.Provider.class).findFirst();
    if (spark.isEmpty()) {
      throw new IllegalArgumentException(
          "Spark is not on the class path; run terrace-spark.jar with spark-submit");
    }
    return spark.get().start(master().get(), bytes);
  }

  static String refusal(String demand, String obstacle) {
    return demand + " needs tiles, which do not support " + obstacle;
  }

  void applyTo(TiledSolver.Builder builder) {
    // The launcher knows of limits that the JVM misses.
    bytesOf(memory == null ? System.getProperty("terrace.memory") : memory)
        .ifPresent(builder::memory);
    if (side != null) {
      builder.tile(side);
    }
  }
}
