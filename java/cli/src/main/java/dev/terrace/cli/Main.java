package dev.terrace.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The entry point of the {@code terrace} command. */
@Command(
    name = "terrace",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    usageHelpWidth = 100,
    sortOptions = false,
    abbreviateSynopsis = true,
    description = "Exact total-variation denoising, graph cuts and max-flow.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  terrace denoise noisy.png clean.png",
      "  terrace denoise --help",
      "",
      "Exit status: 0 solved; 2 bad usage or input; 3 stopped early, with the best answer written."
    })
public final class Main {
  private Main() {}

  /** Runs the command line, and ends the JVM with its exit status. */
  public static void main(String[] arguments) {
    JvmWarmUp.begin(List.of(arguments));
    // An ASCII locale is nearly always an unset one, on a terminal that shows UTF-8.
    Charset local = Charset.defaultCharset();
    Charset charset = local.equals(US_ASCII) ? UTF_8 : local;
    int status =
        run(
            new PrintWriter(System.out, true, charset),
            new PrintWriter(System.err, true, charset),
            arguments);
    // YARN takes any exit from a driver's main method for a failure.
    if (status != ExitStatus.SOLVED || TileOptions.submittedTo().isEmpty()) {
      System.exit(status);
    }
  }

  private static Map<String, Class<?>> commands() {
    Map<String, Class<?>> commands = new LinkedHashMap<>();
    commands.put("denoise", DenoiseCommand.class);
    commands.put("path", PathCommand.class);
    commands.put("cut", CutCommand.class);
    commands.put("label", LabelCommand.class);
    commands.put("maxflow", MaxflowCommand.class);
    commands.put("segment", SegmentCommand.class);
    commands.put("info", InfoCommand.class);
    commands.put("completion", CompletionCommand.class);
    return commands;
  }

  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    int status = execute(out, err, arguments);
    if (out.checkError()) {
      new Console(out, err, false, false).error("standard output could not be written");
      return ExitStatus.BAD_INPUT;
    }
    return status;
  }

  private static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    if (List.of(arguments).equals(List.of("info"))) {
      // Building a parser would take longer than the answer.
      return InfoCommand.show(new Console(out, err, false, false));
    }
    CommandLine line = parser(arguments.length == 0 ? "" : arguments[0]).setOut(out).setErr(err);
    if (arguments.length == 0) {
      line.usage(err);
      return ExitStatus.BAD_INPUT;
    }
    try {
      return line.execute(arguments);
    } catch (OutOfMemoryError e) {
      new Console(out, err, false, false).error(ExitStatus.describe(e));
      return ExitStatus.BAD_INPUT;
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Builds the parser for one command, or for all if that is none: each costs start-up time. */
  static CommandLine parser(String wanted) {
    CommandLine line = new CommandLine(new Main());
    Map<String, Class<?>> commands = commands();
    commands.forEach(
        (name, command) -> {
          if (name.equals(wanted) || !commands.containsKey(wanted)) {
            line.addSubcommand(name, command);
          }
        });
    return line.setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((failure, arguments) -> misused(failure))
        .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure, command));
  }

  private static int misused(ParameterException failure) {
    CommandLine command = failure.getCommandLine();
    String help = command.getCommandSpec().qualifiedName() + " --help";
    new Console(command.getOut(), command.getErr(), false, false)
        .error(failure.getMessage() + " (see " + help + ")");
    return ExitStatus.BAD_INPUT;
  }

  private static int failed(Exception failure, CommandLine command) throws Exception {
    if (!ExitStatus.isUsersToMend(failure)) {
      throw failure;
    }
    new Console(command.getOut(), command.getErr(), false, false)
        .error(ExitStatus.describe(failure));
    return ExitStatus.BAD_INPUT;
  }

  /** Reads the version from the jar. */
  static final class Version implements IVersionProvider {
    static String number() {
      return Objects.requireNonNullElse(
          Main.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    @Override
    public String[] getVersion() {
      return new String[] {"terrace " + number()};
    }
  }
}
