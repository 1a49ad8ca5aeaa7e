package dev.terrace.io.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes an output that is a folder, whole or not at all, as {@link AtomicFile} does a file: part
 * by part into a hidden draft, which a failure, or the end of the JVM, removes.
 */
public final class AtomicFolder {
  private interface Step {
    void run() throws IOException;
  }

  private final Content content;
  private final Path folder;
  private final Draft draft;
  private final Parts parts;
  private volatile boolean abandoned;

  /** Plans the output, which must not touch the inputs. */
  public AtomicFolder(RegionCodec codec, Content content, Path out, List<Path> inputs)
      throws IOException {
    this.content = content;
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    folder = FileTrees.resolved(out).resolveSibling(".terrace-" + unique + ".tmp");
    draft = new Draft(out, folder, inputs);
    parts = codec.parts(content, draft);
  }

  /** Fails if the draft cannot be created, and leaves nothing behind. */
  public void check() throws IOException {
    guarded(() -> step(draft::clear));
  }

  /** Creates or replaces the output, and notes what it could not keep. */
  public void write(List<String> notes) throws IOException {
    guarded(
        () -> {
          step(draft::clear);
          step(parts::begin);
          for (int stage = 0; stage < parts.stages(); stage++) {
            for (long part = 0; part < parts.count(stage); part++) {
              write(stage, part);
            }
          }
          parts.finish(notes);
          step(draft::publish);
        });
  }

  private void write(int stage, long part) throws IOException {
    step(() -> parts.write(stage, part, content.samples()));
  }

  private void guarded(Step work) throws IOException {
    Thread hook = new Thread(this::abandon, "terrace-discard-draft");
    boolean hooked = AtomicFile.changeHooks(() -> Runtime.getRuntime().addShutdownHook(hook));
    try {
      work.run();
    } finally {
      abandon();
      if (hooked) {
        AtomicFile.changeHooks(() -> Runtime.getRuntime().removeShutdownHook(hook));
      }
    }
  }

  /** The end of the JVM waits for a step, so that no file appears in a draft that was removed. */
  private synchronized void step(Step step) throws IOException {
    if (abandoned) {
      throw new IOException("interrupted");
    }
    step.run();
  }

  private void abandon() {
    abandoned = true;
    synchronized (this) {
      try {
        FileTrees.delete(folder);
      } catch (IOException e) {
        // Failing here would hide the failure that led here; the draft is hidden and harmless.
        System.getLogger(AtomicFolder.class.getName())
            .log(System.Logger.Level.DEBUG, "could not remove " + folder, e);
      }
    }
  }
}
