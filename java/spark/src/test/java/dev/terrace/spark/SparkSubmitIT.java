package dev.terrace.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.terrace.io.SampleFiles;
import dev.terrace.io.SampleType;
import dev.terrace.io.Samples;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the packaged jar as users do, in processes of their own, against a solve without Spark. */
@EnabledOnOs(OS.LINUX)
@Timeout(300)
class SparkSubmitIT {
  private static final Path JAR = Path.of("target/terrace-spark.jar").toAbsolutePath();
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin/java").toString();
  private static final String QUICK = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";
  private static final String OPTIONS = "--tile 20 --backend native --json --quiet";

  @TempDir Path folder;
  private final List<Process> started = new ArrayList<>();
  private Path store;

  @BeforeEach
  void writeInput() throws IOException {
    store = Files.createDirectory(folder.resolve("store"));
    Random random = new Random(1);
    double[] values =
        IntStream.range(0, 30 * 36 * 40)
            .mapToDouble(
                at -> 300 + (at % 40 / 5 + at / 200 + at / 7200) % 2 * 200 + random.nextInt(120))
            .toArray();
    Samples volume = Samples.of(new int[] {30, 36, 40}, SampleType.UINT16, values);
    SampleFiles.write(volume, store.resolve("u.npy"));
  }

  @AfterEach
  void endProcesses() throws IOException {
    Files.deleteIfExists(folder.resolve("home/jars"));
    for (Process process : started) {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }

  @Test
  void theJarHoldsNoClassThatSparkCouldHaveButJna() throws IOException {
    try (ZipFile jar = new ZipFile(JAR.toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .allMatch(name -> name.startsWith("dev/terrace/") || name.startsWith("com/sun/jna/"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"3.5.10", "4.3.0"})
  void twoExecutorsGiveTheLocalBitsThoughOneIsKilled(String version) throws Exception {
    String local =
        result(start(Map.of(), "-jar", JAR, words("denoise store/u.npy local.npy " + OPTIONS)));
    Path log = Files.createDirectory(folder.resolve("log"));
    Process driver = submit(sparkHome(version), log);

    Path hung = log.resolve("hung");
    while (!Files.exists(hung) || Files.size(hung) == 0) {
      assertThat(driver.isAlive()).as(this::errors).isTrue();
      Thread.sleep(50);
    }
    long id = Long.parseLong(Files.readString(hung));
    ProcessHandle executor =
        driver.descendants().filter(child -> child.pid() == id).findAny().orElseThrow();
    assertThat(Files.readString(Path.of("/proc/" + id + "/maps"))).contains("libterrace");
    // The driver's JVM holds the cluster's master and workers too.
    Sockets.assertOnLoopback(driver.pid());
    Sockets.assertOnLoopback(id);
    executor.destroyForcibly();

    assertThat(figures(result(driver))).isEqualTo(figures(local));
    assertThat(store.resolve("w.npy")).hasSameBinaryContentAs(folder.resolve("local.npy"));
    assertThat(store.toFile().list()).containsExactlyInAnyOrder("u.npy", "w.npy");
    assertThat(Stream.of(log.toFile().list()).filter(name -> !name.equals("" + driver.pid())))
        .as("the mark, and two executors or more")
        .hasSizeGreaterThanOrEqualTo(3);
  }

  /** The launcher of an unpacked archive, on local files. */
  @Test
  void theLauncherRunsSparkQuietly() throws Exception {
    Path launcher = Files.copy(Path.of("../../terrace"), folder.resolve("terrace"));
    Files.createFile(folder.resolve("terrace-cli.jar"));
    Files.copy(JAR, folder.resolve("terrace-spark.jar"));
    String cut = "cut store/u.npy %s --lambda 30 --threshold 440 " + OPTIONS;
    String local = result(start(Map.of(), "-jar", JAR, words(cut.formatted("local.tif"))));
    List<String> command = new ArrayList<>(List.of("sh", launcher.toString(), "--spark=local[2]"));
    command.addAll(2, words(cut.formatted("store/w.tif")));
    Map<String, String> variables =
        Map.of("SPARK_HOME", sparkHome("3.5.10").toString(), "TERRACE_OPTS", QUICK);

    assertThat(figures(result(run(variables, command)))).isEqualTo(figures(local));
    assertThat(errors()).isEmpty();
    assertThat(store.resolve("w.tif")).hasSameBinaryContentAs(folder.resolve("local.tif"));
    assertThat(store.toFile().list()).containsExactlyInAnyOrder("u.npy", "w.tif");
  }

  private static Path sparkHome(String version) throws IOException, InterruptedException {
    Process fetch =
        new ProcessBuilder("../../scripts/spark-home", version)
            .redirectError(Redirect.INHERIT)
            .start();
    String home = fetch.inputReader().readLine();
    assertThat(fetch.waitFor()).isZero();
    return Path.of(home);
  }

  /** Starts the class that the script spark-submit starts. */
  private Process submit(Path spark, Path log) throws IOException {
    String mock = Path.of("target/test-classes").toAbsolutePath().toString();
    List<String> settings =
        List.of(
            "spark.driver.host=127.0.0.1",
            "spark.driver.bindAddress=127.0.0.1",
            "spark.ui.enabled=false",
            "spark.master.rest.enabled=false",
            "spark.scheduler.minRegisteredResourcesRatio=1",
            "spark.cores.max=2",
            "spark.executor.extraJavaOptions=" + QUICK,
            "spark.executor.extraClassPath=" + mock,
            "spark.hadoop.fs.mock.impl=" + MockFileSystem.class.getName(),
            "spark.hadoop.mock.root=" + store,
            "spark.hadoop.mock.log=" + log,
            "spark.hadoop.mock.hang=20");
    // The workers keep their logs in the home.
    Path home = Files.createDirectory(folder.resolve("home"));
    Files.createSymbolicLink(home.resolve("jars"), spark.resolve("jars"));
    String scala = spark.toString().endsWith("3.5.10") ? "2.12" : "2.13";
    return start(
        Map.of("SPARK_HOME", home.toString(), "SPARK_SCALA_VERSION", scala),
        words(
            "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED --add-opens=java.base/java.nio=ALL-UNNAMED"),
        List.of("-cp", spark + "/jars/*:" + mock, "org.apache.spark.deploy.SparkSubmit"),
        words("--master local-cluster[2,1,1024]"),
        settings.stream().flatMap(setting -> Stream.of("--conf", setting)).toList(),
        JAR,
        words("denoise mock://store/u.npy mock://store/w.npy " + OPTIONS));
  }

  private static List<String> words(String line) {
    return List.of(line.split(" "));
  }

  /** Starts a JVM. An argument may be a list of several. */
  private Process start(Map<String, String> variables, Object... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(JAVA));
    command.addAll(words(QUICK));
    for (Object argument : arguments) {
      (argument instanceof List<?> several ? several : List.of(argument))
          .forEach(word -> command.add(word.toString()));
    }
    return run(variables, command);
  }

  private Process run(Map<String, String> variables, List<String> command) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().keySet().retainAll(List.of("PATH"));
    builder.environment().putAll(variables);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    started.add(builder.redirectError(folder.resolve("errors.txt").toFile()).start());
    return started.get(started.size() - 1);
  }

  private String result(Process process) throws IOException, InterruptedException {
    assertThat(process.waitFor()).as(this::errors).isZero();
    return process.inputReader().readLine();
  }

  private String errors() {
    return org.assertj.core.util.Files.contentOf(folder.resolve("errors.txt").toFile(), "UTF-8");
  }

  /** Leaves out of a JSON result what may differ between two runs. */
  private static String figures(String json) {
    assertThat(json).contains("\"converged\":true", "\"backend\":\"native\"");
    return json.replaceAll("\"(seconds|threads|input|output)\":[^,]*", "");
  }
}
