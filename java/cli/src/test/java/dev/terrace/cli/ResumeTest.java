package dev.terrace.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** A tiled solve in a process of its own is stopped, and the same command goes on. */
@EnabledOnOs(OS.LINUX)
@Timeout(100)
class ResumeTest extends CommandTestBase {
  private static final int SIDE = 200;
  private static final String OPTIONS = " --lambda 30 --tile 40 --tolerance 1e-10 --json";
  private static final String COMMAND = "denoise @u.npy @w.npy" + OPTIONS;

  private Outcome unbroken;
  private Process process;

  @BeforeEach
  void solveUnbroken() throws IOException {
    noisySquares("u.npy", 23, SIDE, SIDE);
    unbroken = solve("denoise @u.npy @unbroken.npy" + OPTIONS);
    assertThat(unbroken.number("passes")).isGreaterThan(3);
  }

  @AfterEach
  void endProcess() {
    if (process != null) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  @Test
  void afterAKillOnlyTheSameCommandGoesOn() throws Exception {
    Files.writeString(folder.resolve("w.npy"), "earlier");
    assertThat(stopWith("KILL").status()).isEqualTo(137);
    assertThat(folder.resolve("w.npy")).hasContent("earlier");

    assertRefused(COMMAND.replace("30", "31"), "changed: lambda");
    assertRefused(COMMAND.replace("--tile 40", "--tile 32"), "changed: tile");
    assertRefused(COMMAND + " --neighbours 8", "changed: neighbours");
    Files.move(folder.resolve("u.npy"), folder.resolve("kept.npy"));
    array("u.npy", new int[] {SIDE, SIDE}, new double[SIDE * SIDE]);
    assertRefused(COMMAND, "changed: input");
    Files.delete(folder.resolve("u.npy"));
    Files.move(folder.resolve("kept.npy"), folder.resolve("u.npy"));

    assertGoesOn(solve(COMMAND + " --threads 1"));
  }

  @Test
  void ctrlCSaysThatTheSameCommandGoesOn() throws Exception {
    Outcome stopped = stopWith("INT");
    assertThat(stopped.status()).isEqualTo(130);
    assertThat(stopped.err()).hasLineCount(1).contains("interrupted; the same command goes on");
    assertThat(stopped.out()).isEmpty();
    assertThat(folder.resolve("w.npy")).doesNotExist();
    assertGoesOn(solve(COMMAND));
  }

  /** The disk is a tmpfs that only one shell sees. It fills in the first pass, and again later. */
  @Test
  void aFullDiskLosesNothing() throws Exception {
    Files.createDirectory(folder.resolve("disk"));
    String mount = "mount -t tmpfs -o size=100k none disk";
    start(List.of("sh", "-c", "unshare -rm " + mount));
    assumeTrue(process.waitFor() == 0, "this system lets no user mount a tmpfs");
    String script =
        mount
            + """

            for size in 480 2000; do
              "$@" && exit 1
              test ! -e disk/w.npy && mount -o remount,size=${size}k disk || exit 1
            done
            "$@" && cp -r disk/* .""";
    List<String> command = new ArrayList<>(List.of("unshare", "-rm", "sh", "-c", script, "sh"));
    command.addAll(terrace("denoise u.npy disk/w.npy" + OPTIONS));
    start(command);
    Outcome outcome = outcome();
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.err().lines().limit(2))
        .allMatch(line -> line.matches(".*No space left.*once there is room, the same command.*"));
    assertGoesOn(outcome);
  }

  private void assertGoesOn(Outcome resumed) {
    assertThat(resumed.err()).contains("went on after pass");
    for (String key : List.of("objective", "gap", "passes")) {
      assertThat(resumed.members(key)).isEqualTo(unbroken.members(key));
    }
    assertThat(folder.resolve("w.npy")).hasSameBinaryContentAs(folder.resolve("unbroken.npy"));
    assertThat(folder.resolve("w.npy.partial")).doesNotExist();
  }

  /** Sends a signal once a pass after the first has solved a tile. */
  private Outcome stopWith(String signal) throws IOException, InterruptedException {
    // A process that was started in the background would ignore SIGINT.
    List<String> command = new ArrayList<>(List.of("env", "--default-signal=INT"));
    command.addAll(terrace(COMMAND.replace("@", "")));
    start(command);
    Path state = folder.resolve("w.npy.partial/channel-0");
    while (IntStream.range(1, 9)
        .noneMatch(pass -> Files.exists(state.resolve("values-" + pass + "/0")))) {
      assertThat(process.isAlive()).isTrue();
      Thread.sleep(2);
    }
    new ProcessBuilder("sh", "-c", "kill -s " + signal + " " + process.pid()).start().waitFor();
    return outcome();
  }

  private static List<String> terrace(String line) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "--enable-native-access=ALL-UNNAMED"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(line.split(" ")));
    return command;
  }

  private void start(List<String> command) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().keySet().retainAll(List.of("PATH"));
    builder.redirectOutput(folder.resolve("out.txt").toFile());
    process = builder.redirectError(folder.resolve("err.txt").toFile()).start();
  }

  private Outcome outcome() throws IOException, InterruptedException {
    return new Outcome(
        process.waitFor(),
        Files.readString(folder.resolve("out.txt")),
        Files.readString(folder.resolve("err.txt")));
  }
}
