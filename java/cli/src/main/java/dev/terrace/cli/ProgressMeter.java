package dev.terrace.cli;

import dev.terrace.Progress;
import dev.terrace.RunOptions;
import dev.terrace.tiles.TiledProgress;
import dev.terrace.tiles.TiledSolver;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * A progress bar with the current gap, for solves that are slow enough to need one. It is silent
 * unless standard error is a terminal.
 */
final class ProgressMeter implements AutoCloseable {
  private static final int COLUMNS = 79;

  private static final int STEPS = 100;
  private static final int TILE_BAR = 20;
  private static final double DELAY_SECONDS = 0.5;

  private final PrintWriter terminal;
  private final boolean enabled;

  private boolean visible;
  private @Nullable ProgressBar bar;

  ProgressMeter(PrintWriter terminal, boolean enabled) {
    this.terminal = terminal;
    this.enabled = enabled;
  }

  static ProgressMeter on(Console console) {
    return new ProgressMeter(console.err(), !console.quiet() && isTerminal());
  }

  /** Java knows only whether standard input and output are a terminal; Linux can tell of this. */
  private static boolean isTerminal() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException notLinux) {
      return hasInteractiveConsole();
    }
  }

  /** From Java 22 there may be a console without a terminal, and a method that tells. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasInteractiveConsole() {
    java.io.Console console = System.console();
    try {
      return console != null
          && (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException before22) {
      return true;
    }
  }

  /** Listens only if somebody is looking, which otherwise spares the solver its reports. */
  void watch(RunOptions<?> builder) {
    if (enabled) {
      builder.onProgress(this::report);
    }
  }

  private void report(Progress progress) {
    if (progress.seconds() > DELAY_SECONDS) {
      show(progress.fractionDone(), progress.certificate().relativeGap());
    }
  }

  void watch(TiledSolver.Builder builder) {
    if (enabled) {
      builder.onProgress(this::report);
    }
  }

  private void report(TiledProgress progress) {
    showTiles(
        progress.writing() ? "writing" : "pass " + progress.pass(),
        progress.tilesDone(),
        progress.tiles(),
        progress.relativeGap(),
        progress.secondsLeft());
  }

  /** Shows a stage of a tiled solve. A gap or a time that is not finite is not known yet. */
  void showTiles(String stage, long done, long tiles, double relativeGap, double secondsLeft) {
    int filled = (int) (TILE_BAR * done / Math.max(1, tiles));
    String line =
        "%s [%s%s] %d/%d tiles%s%s"
            .formatted(
                stage,
                "=".repeat(filled),
                " ".repeat(TILE_BAR - filled),
                done,
                tiles,
                Double.isFinite(relativeGap) ? ", gap " + Console.brief(relativeGap, 2) : "",
                Double.isFinite(secondsLeft) ? ", " + clock(secondsLeft) + " left" : "");
    setVisible(true);
    draw((line + " ".repeat(COLUMNS)).substring(0, COLUMNS));
  }

  private static String clock(double seconds) {
    long whole = Math.round(seconds);
    return "%d:%02d:%02d".formatted(whole / 3600, whole / 60 % 60, whole % 60);
  }

  void show(double fractionDone, double relativeGap) {
    if (bar == null) {
      setVisible(true);
      bar =
          ProgressBar.builder()
              .setTaskName("solving")
              .setInitialMax(STEPS)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .continuousUpdate()
              .hideEta()
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, COLUMNS))
              .build();
    }
    bar.stepTo((long) (STEPS * fractionDone))
        .setExtraMessage("gap " + Console.brief(relativeGap, 2));
  }

  /** The bar draws from a thread of its own, which must not write once the line is cleared. */
  private synchronized void draw(String line) {
    if (visible) {
      terminal.append('\r').append(line).flush();
    }
  }

  private synchronized void setVisible(boolean shown) {
    visible = shown;
  }

  @Override
  public void close() {
    clear();
  }

  /** Removes the bar; a later solve may bring it back. */
  void clear() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
    erase();
  }

  private synchronized void erase() {
    if (visible) {
      visible = false;
      terminal.append('\r').append(" ".repeat(COLUMNS)).append('\r').flush();
    }
  }
}
