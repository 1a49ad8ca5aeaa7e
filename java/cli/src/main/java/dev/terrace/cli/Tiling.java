package dev.terrace.cli;

import dev.terrace.cli.internal.Cluster;
import dev.terrace.io.FileFormat;
import dev.terrace.io.SampleStore;
import dev.terrace.io.axis.Axis;
import dev.terrace.tiles.TiledSolver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;

/** Decides which inputs of one command are solved in tiles, and holds Spark while it runs. */
final class Tiling implements AutoCloseable {
  /** No solve on a grid takes this many bytes for each sample. */
  private static final long AMPLE_BYTES_PER_SAMPLE = 1000;

  /** Far below the limit on nodes. */
  private static final long FEW_SAMPLES = 1 << 24;

  /** For files that must be read whole to be measured: the memory for each of their bytes. */
  private static final long BYTES_PER_FILE_BYTE = 100;

  private final TileOptions options;
  private final SolveOptions solve;
  private final @Nullable Cluster cluster;

  /** What a command's other options say of the problem. */
  interface Problem {
    void applyTo(TiledSolver.Builder builder) throws IOException;
  }

  Tiling(TileOptions options, SolveOptions solve) throws IOException {
    this.options = options;
    this.solve = solve;
    cluster = options.connect();
  }

  /** Returns the files of an argument. On Spark they may be URIs, which a local path mangles. */
  List<Path> paths(ArgSpec argument) throws IOException {
    List<Path> paths = new ArrayList<>();
    for (String name : argument.originalStringValues()) {
      paths.add(cluster == null ? Path.of(name) : cluster.path(name));
    }
    return paths;
  }

  /** Returns the job for an input, or nothing if it is to be solved in memory. */
  Optional<TiledJob> plan(Path input, Path output, Problem problem, Console console, String prefix)
      throws IOException {
    Optional<String> demand = options.demand();
    if (demand.isEmpty() && !isTooLarge(input, problem)) {
      return Optional.empty();
    }
    boolean limited = options.memory().isPresent();
    String excess =
        "a problem beyond " + (limited ? "--memory" : "the memory") + " or the node limit";
    Optional<String> obstacle = obstacle(input, output);
    if (obstacle.isPresent()) {
      String refusal = TileOptions.refusal(demand.orElse(excess), obstacle.get());
      if (demand.isPresent() || limited) {
        throw new IllegalArgumentException(refusal);
      }
      // The estimate errs on the safe side, so this may yet succeed.
      console.note(prefix + refusal + "; trying this one in memory");
      return Optional.empty();
    }
    if (demand.isEmpty()) {
      console.note(prefix + "this is " + excess + ", so it is solved in tiles");
    }
    int threads = cluster == null ? solve.threads() : cluster.threads();
    return Optional.of(
        new TiledJob(builder(input, problem), input, output, solve, threads, console, prefix));
  }

  private TiledSolver.Builder builder(Path input, Problem problem) throws IOException {
    TiledSolver.Builder builder = TiledSolver.on(input);
    problem.applyTo(builder);
    solve.applyTo(builder);
    options.applyTo(builder);
    if (cluster != null) {
      builder.runner(cluster.runner()).threads(cluster.threads());
      cluster.memory().ifPresent(builder::memory);
    }
    return builder;
  }

  private Optional<String> obstacle(Path input, Path output) throws IOException {
    if (options.obstacle().isPresent()) {
      return options.obstacle();
    }
    if (Files.exists(input) && formatOf(input) == FileFormat.TABLE) {
      return Optional.of("tables");
    }
    boolean inPlace =
        Files.exists(input) && Files.exists(output) && Files.isSameFile(input, output);
    return inPlace ? Optional.of("writing over the input") : Optional.empty();
  }

  private static FileFormat formatOf(Path file) throws IOException {
    return Folders.isNamedLikeSamples(file) ? FileFormat.of(file) : FileFormat.TABLE;
  }

  /** Small inputs are told by their metadata, without the cost of asking the solver. */
  private boolean isTooLarge(Path input, Problem problem) throws IOException {
    if (!Files.isRegularFile(input) && !Files.isDirectory(input)) {
      // A pipe can be read only once, and a missing file is the reader's to report.
      return false;
    }
    boolean limited = options.memory().isPresent();
    long memory = options.memory().orElse(Runtime.getRuntime().maxMemory());
    boolean smallFile = Files.size(input) <= memory / BYTES_PER_FILE_BYTE;
    FileFormat format = formatOf(input);
    if (format == FileFormat.TABLE) {
      return limited && !smallFile;
    }
    boolean readWhole = List.of(FileFormat.PNG, FileFormat.JPEG, FileFormat.PNM).contains(format);
    if (readWhole && smallFile && !limited) {
      return false;
    }
    try {
      boolean few =
          !readWhole && samplesIn(input) <= Math.min(FEW_SAMPLES, memory / AMPLE_BYTES_PER_SAMPLE);
      return !few && !builder(input, problem).fitsInMemory();
    } catch (IOException | IllegalArgumentException e) {
      // Some inputs can be solved only in memory, such as series of different forms.
      if (limited && !smallFile) {
        throw e;
      }
      return false;
    }
  }

  private static double samplesIn(Path input) throws IOException {
    try (SampleStore store = SampleStore.open(input, true)) {
      double samples = 1;
      for (Axis axis : store.axes()) {
        samples *= axis.extent();
      }
      return samples;
    }
  }

  @Override
  public void close() {
    if (cluster != null) {
      cluster.close();
    }
  }
}
