package dev.terrace.cli;

import dev.terrace.AutoLambda;
import dev.terrace.io.SampleFiles;
import dev.terrace.io.Samples;
import dev.terrace.tiles.TiledReport;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code terrace denoise}. */
@Command(
    header = "Remove noise from a signal, an image, a volume or the values on a graph.",
    customSynopsis = {
      "terrace denoise IN OUT [OPTIONS]",
      "       terrace denoise IN... FOLDER [OPTIONS]"
    },
    description = {
      "Minimizes lambda * TV(w) + |w - u|^2 / 2 exactly, channel by channel. TV is anisotropic:"
          + " the sum of |w_i - w_j| over neighbours. The extension gives each file's format.",
      ""
    },
    footer = {
      "  terrace denoise noisy.png clean.png",
      "  terrace denoise photo.png clean.png --colour opponent",
      "  terrace denoise cells.tif clean.tif --noise poisson",
      "  terrace denoise scan.nii.gz smooth.nii.gz --lambda 12",
      "  terrace denoise sheet.zarr clean.zarr --memory 4G",
      "  terrace denoise log.csv fit.csv --column level --plot fit.png",
      "  terrace denoise rates.csv fused.csv --edges borders.csv --lambda 0.01",
      "  terrace denoise frames/*.tif clean/ --lambda 400"
    })
final class DenoiseCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "The inputs, then the output: PNG, JPEG, TIFF, PGM, NIfTI, MRC, Zarr, .npy or a table.")
  private List<File> files = new ArrayList<>();

  @Option(
      names = "--lambda",
      order = 10,
      paramLabel = "L|auto|flat",
      description =
          "The strength, in the units of the samples. auto, the default, suits the noise;"
              + " flat is the smallest that leaves one value.")
  private String lambda = "auto";

  @Mixin private final ProblemOptions options = new ProblemOptions();
  @Mixin private final ViewOptions views = new ViewOptions();
  @Mixin private final TileOptions tiles = new TileOptions();

  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    Console console = options.solve.console();
    LambdaChoice choice = LambdaChoice.parse(lambda);
    if (files.size() < 2) {
      throw new IllegalArgumentException("denoise needs an input FILE and then an output");
    }
    try (Tiling tiling = new Tiling(tiles, options.solve)) {
      List<Path> paths = tiling.paths(spec.positionalParameters().get(0));
      int last = paths.size() - 1;
      return denoise(paths.subList(0, last), paths.get(last), new Run(choice, tiling, console));
    }
  }

  /** What all inputs share. */
  private record Run(LambdaChoice choice, Tiling tiling, Console console) {}

  private int denoise(List<Path> inputs, Path output, Run run) throws IOException {
    boolean isFolder =
        (Files.isDirectory(output) || endsWithSeparator()) && !Folders.isStore(output);
    if (inputs.size() > 1 || isFolder) {
      return denoiseAll(inputs, output, run);
    }
    if (options.hasFormat()) {
      throw new IllegalArgumentException(
          "--format is for a folder; the extension gives a file's format");
    }
    return denoise(inputs.get(0), output, run, "");
  }

  private boolean endsWithSeparator() {
    List<String> typed = spec.positionalParameters().get(0).originalStringValues();
    String last = typed.get(typed.size() - 1);
    return last.endsWith("/") || last.endsWith(File.separator);
  }

  /** Goes on after a bad input, and returns the worst status: a failure before an early stop. */
  private int denoiseAll(List<Path> inputs, Path folder, Run run) throws IOException {
    if (!views.files().isEmpty()) {
      throw new IllegalArgumentException(
          "--compare, --plot and --regions need a single output file");
    }
    List<Path> outputs = inputs.stream().map(input -> options.outputIn(folder, input, "")).toList();
    Folders.prepare(folder, inputs, outputs);
    int worst = ExitStatus.SOLVED;
    for (int index = 0; index < inputs.size(); index++) {
      int status;
      try {
        status = denoise(inputs.get(index), outputs.get(index), run, inputs.get(index) + ": ");
      } catch (IOException | IllegalArgumentException | OutOfMemoryError e) {
        run.console()
            .error(
                (e instanceof IOException ? "" : inputs.get(index) + ": ")
                    + ExitStatus.describe(e));
        status = ExitStatus.BAD_INPUT;
      }
      worst = worst == ExitStatus.BAD_INPUT || status == ExitStatus.SOLVED ? worst : status;
    }
    return worst;
  }

  private int denoise(Path input, Path output, Run run, String prefix) throws IOException {
    LambdaChoice choice = run.choice();
    Console console = run.console();
    Tiling tiling = run.tiling();
    Optional<TiledJob> job =
        tiling.plan(
            input, output, builder -> options.applyTo(builder, output, tiling), console, prefix);
    if (job.isPresent()) {
      boolean given = choice.rule() == LambdaChoice.Rule.GIVEN;
      return job.get()
          .run(
              solver -> given ? solver.denoise(choice.given(), output) : solver.denoise(output),
              (report, json) -> describe(report, json, console, prefix));
    }
    List<Path> outputs = Stream.concat(Stream.of(output), views.files().stream()).toList();
    return SeriesRun.forEach(
        options.read(input, console),
        outputs,
        console,
        (samples, own) -> denoise(samples, input, output, choice, own, prefix));
  }

  private int denoise(
      Samples samples, Path input, Path output, LambdaChoice choice, Console console, String prefix)
      throws IOException {
    SampleFiles.checkWritable(samples, output);
    views.check(samples, input, output);
    options.requireSpared(List.of(output));
    options.requireSpared(views.files());
    DenoiseJob.Answer answer;
    List<int[]> regions;
    try (DenoiseJob job = new DenoiseJob(input, samples, options, false, console)) {
      answer = job.solve(choice);
      regions = views.needsRegions() ? job.regions(answer) : List.of();
      advise(job, samples, answer, console, prefix);
    } catch (CancellationException e) {
      console.error(
          prefix
              + "--time-limit passed before the flattening lambda was found; nothing was written");
      return ExitStatus.STOPPED_EARLY;
    }
    console.write(options.typed(answer.samples(), output), output);
    views.write(samples, answer.samples(), regions, console);
    return answer.report(console, JsonObject.ofFiles(input, output), prefix);
  }

  private static String describe(
      TiledReport report, JsonObject json, Console console, String prefix) {
    if (!report.noiseModels().isEmpty()) {
      console.note(prefix + ModelAdvice.onFit(report.noiseModels()));
    }
    report
        .choice()
        .ifPresent(
            choice -> {
              json.put("noise", choice.noise());
              console.note(prefix + LambdaAdvice.onEstimate(choice, 1, false));
            });
    ModelOptions.describe(report.lambdas(), report.noiseModels(), json);
    return SolveSummary.atLambdas(
        report.lambdas(), "RMS error at most " + Console.brief(report.rmsBound(), 2));
  }

  private static void advise(
      DenoiseJob job, Samples samples, DenoiseJob.Answer answer, Console console, String prefix) {
    if (console.quiet()) {
      return;
    }
    answer.noteFit(console, prefix);
    AutoLambda choice = answer.choice();
    if (choice != null) {
      console.note(
          prefix
              + LambdaAdvice.onEstimate(choice, job.meanNodeWeight(), samples.type().isInteger()));
      ModelAdvice.suggestions(choice, samples, answer.samples())
          .forEach(note -> console.note(prefix + note));
    } else if (answer.summary().converged() && answer.solved().noiseModels().isEmpty()) {
      LambdaAdvice.onSmallLambda(
              answer.summary().lambda(), samples, answer.samples(), job::autoLambda)
          .ifPresent(note -> console.note(prefix + note));
    }
  }
}
