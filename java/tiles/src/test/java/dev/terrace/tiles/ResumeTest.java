package dev.terrace.tiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.terrace.Backend;
import dev.terrace.Status;
import dev.terrace.io.SampleFiles;
import dev.terrace.io.SampleType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nothing is lost, whenever a solve stops. */
class ResumeTest {
  @TempDir Path folder;
  private Path in;
  private Path out;
  private Path state;

  @BeforeEach
  void writeInput() throws IOException {
    in = new Scene("YX", 24, 30).write(folder.resolve("in.npy"));
    Files.setLastModifiedTime(in, FileTime.fromMillis(1_700_000_000_000L));
    out = folder.resolve("out.npy");
    state = folder.resolve("out.npy.partial");
  }

  private TiledSolver.Builder solver() {
    return TiledSolver.on(in).tile(16).threads(1);
  }

  private TiledReport stopIn(int pass) throws IOException {
    AtomicBoolean stop = new AtomicBoolean();
    return solver()
        .onProgress(at -> stop.set(at.pass() >= pass))
        .cancelWhen(stop::get)
        .build()
        .denoise(20, out);
  }

  @Test
  void aSolveThatFailsAgainAndAgainEndsWithTheSameBits() throws IOException {
    byte[] input = Files.readAllBytes(in);
    Path whole = folder.resolve("whole.npy");
    TiledReport unbroken = solver().build().denoise(20, whole);
    Files.writeString(out, "an earlier output");
    TiledReport report = null;
    int failures = 0;
    while (report == null) {
      AtomicInteger allowed = new AtomicInteger(1 + failures);
      Consumer<TiledProgress> failing =
          progress -> {
            if (allowed.decrementAndGet() < 0) {
              throw new UnsupportedOperationException();
            }
          };
      try {
        report = solver().onProgress(failing).build().denoise(20, out);
      } catch (UnsupportedOperationException e) {
        failures++;
        assertThat(out).hasContent("an earlier output");
      }
    }
    assertThat(failures).isGreaterThan(5);
    assertThat(report.resumedAfter()).isPositive();
    assertThat(report.passes()).isEqualTo(unbroken.passes());
    assertThat(report.gap()).isEqualTo(unbroken.gap());
    assertThat(out).hasSameBinaryContentAs(whole);
    assertThat(in).hasBinaryContent(input);
    assertThat(state).doesNotExist();
  }

  @Test
  void aStopWritesNothingAndReportsTheLastPass() throws IOException {
    TiledReport report = stopIn(3);
    assertThat(report.status()).isEqualTo(Status.CANCELLED);
    assertThat(report.passes()).isEqualTo(2);
    assertThat(report.relativeGap()).isBetween(1e-6, 1.0);
    assertThat(out).doesNotExist();
    assertThat(TiledSolver.on(in).backend(Backend.JAVA).build().denoise(20, out).tileSide())
        .isEqualTo(16);
  }

  @Test
  void anInterruptStopsAndStaysSet() throws IOException {
    TiledReport report =
        solver()
            .onProgress(
                at -> {
                  if (at.pass() == 2) {
                    Thread.currentThread().interrupt();
                  }
                })
            .build()
            .denoise(20, out);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(report.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(solver().build().denoise(20, out).resumedAfter()).isEqualTo(1);
  }

  @Test
  void anotherInputOrOptionIsRefusedAndTheStateKept() throws IOException {
    stopIn(2);
    assertThatThrownBy(() -> solver().build().denoise(21, out))
        .hasMessageContaining("changed: lambda");
    assertThatThrownBy(() -> solver().neighbours(8).tile(12).build().denoise(20, out))
        .hasMessageContaining("changed: neighbours, tile");
    assertThatThrownBy(() -> solver().build().cut(20, out))
        .hasMessageContaining("changed: command");
    FileTime time = Files.getLastModifiedTime(in);
    Files.setLastModifiedTime(in, FileTime.fromMillis(0));
    assertThatThrownBy(() -> solver().build().denoise(20, out))
        .hasMessageContaining("changed: input");
    Files.setLastModifiedTime(in, time);
    assertThat(solver().build().denoise(20, out).resumedAfter()).isEqualTo(1);
  }

  @Test
  void aStateWithoutAFinishedPassGivesWay() throws IOException {
    assertThat(stopIn(1).gap()).isInfinite();
    assertThat(solver().build().denoise(5, out).status()).isEqualTo(Status.CONVERGED);
  }

  @Test
  void anInputThatChangesMeanwhileGivesNoOutput() {
    Consumer<TiledProgress> touching = at -> assertThat(in.toFile().setLastModified(1000)).isTrue();
    assertThatThrownBy(() -> solver().onProgress(touching).build().denoise(20, out))
        .hasMessageContaining("changed during the solve");
    assertThat(out).doesNotExist();
    assertThat(state).doesNotExist();
  }

  @Test
  void lookingAtAStoreInTheFinderDoesNotChangeIt() throws IOException {
    Path store = folder.resolve("in.zarr");
    SampleFiles.write(SampleFiles.read(in), store);
    in = store;
    stopIn(2);
    Files.writeString(store.resolve(".DS_Store"), "icons");
    assertThat(solver().build().denoise(20, out).resumedAfter()).isOne();
  }

  @Test
  void anotherInputOfTheSameSizeAndTimeIsRefused() throws IOException {
    stopIn(2);
    FileTime time = Files.getLastModifiedTime(in);
    Path twin = Files.setLastModifiedTime(Files.copy(in, folder.resolve("twin.npy")), time);
    assertThatThrownBy(() -> TiledSolver.on(twin).build().denoise(20, out))
        .hasMessageContaining("changed: input");
    Files.setLastModifiedTime(new Scene("YX", 24, 30).withGaps().write(in), time);
    assertThatThrownBy(() -> solver().build().denoise(20, out))
        .hasMessageContaining("changed: input");
  }

  @Test
  void aLambdaThatAnInterruptCutShortIsNotSaved() throws IOException {
    double lambda = solver().build().denoise(folder.resolve("whole.npy")).lambdas()[0];
    BooleanSupplier interrupting =
        () -> {
          Thread.currentThread().interrupt();
          return false;
        };
    // A picture is served from memory, so that no read fails before the trial solves.
    Path picture = folder.resolve("in.png");
    SampleFiles.write(SampleFiles.read(in).withType(SampleType.UINT8), picture);
    TiledReport report = TiledSolver.on(picture).cancelWhen(interrupting).build().denoise(out);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(report.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(report.lambdas()[0]).isNaN();
    assertThat(state).doesNotExist();
    assertThat(TiledSolver.on(picture).build().denoise(out).lambdas()).containsExactly(lambda);
  }

  @Test
  void tilesThatNoLongerFitGiveWayUnlessAPassIsFinished() throws IOException {
    in = new Scene("YX", 200, 200).write(in);
    TiledSolver small = TiledSolver.on(in).threads(1).memory(1 << 20).build();
    solver().tile(190).cancelWhen(() -> true).build().denoise(5, out);
    assertThat(small.denoise(5, out).tileSide()).isLessThan(190);

    AtomicBoolean stop = new AtomicBoolean();
    solver()
        .tile(190)
        .onProgress(at -> stop.set(at.pass() > 1))
        .cancelWhen(stop::get)
        .build()
        .denoise(5, out);
    assertThatThrownBy(() -> small.denoise(5, out))
        .hasMessageContainingAll(state.toString(), "side 190");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void theStateLiesWhereLinksLead() throws IOException {
    Path far = Files.createDirectories(folder.resolve("far/deep")).getParent();
    out = Files.createSymbolicLink(folder.resolve("link"), far.resolve("deep")).resolve("../a.npy");
    solver().build().denoise(20, out);
    assertThat(far.resolve("a.npy")).exists();

    out = Files.createSymbolicLink(folder.resolve("b.npy"), far.resolve("a.npy"));
    stopIn(2);
    assertThat(far.resolve("a.npy.partial")).isDirectory();
    assertThat(solver().build().denoise(20, out).resumedAfter()).isOne();
    assertThat(out).isSymbolicLink();
  }

  @ParameterizedTest
  @CsvSource({
    "checkpoint, 30",
    "channel-0/flows-1/4, 9",
    "channel-0/flows-1/4, -1",
    "channel-0/flows-1/4, -9"
  })
  void damageIsAnErrorThatNamesTheFile(String name, int place) throws IOException {
    stopIn(3);
    Path file = state.resolve(name);
    byte[] bytes = Files.readAllBytes(file);
    bytes[Math.floorMod(place, bytes.length)] ^= 0x40;
    Files.write(file, bytes);
    assertThatThrownBy(() -> solver().build().denoise(20, out))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(file.toString());
    assertThat(out).doesNotExist();
  }

  @Test
  void aLaterFormatIsRefused() throws IOException {
    stopIn(2);
    SectionFile.write(
        state.resolve("checkpoint"),
        false,
        sections -> sections.add(SectionFile.buffer(4).putInt(2)));
    assertThatThrownBy(() -> solver().build().denoise(20, out))
        .hasMessageContaining("format version 2");
  }

  @ParameterizedTest
  @CsvSource({"notes.txt", "checkpoint_7.pt"})
  void aFolderOfTheUsersIsLeftAlone(String name) throws IOException {
    Path notes = Files.writeString(Files.createDirectory(state).resolve(name), "mine");
    assertThatThrownBy(() -> solver().build().denoise(20, out)).hasMessageContaining("is taken");
    assertThat(notes).hasContent("mine");
  }

  @Test
  void twoSolvesCannotShareAnOutput() throws IOException {
    Consumer<TiledProgress> second =
        at ->
            assertThatThrownBy(() -> solver().build().denoise(20, out))
                .hasMessageContaining("another solve");
    assertThat(solver().onProgress(second).build().denoise(20, out).status())
        .isEqualTo(Status.CONVERGED);
  }
}
