package dev.terrace.io.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Writes a file whole or not at all: into a hidden file in the same folder, which is flushed to the
 * disk and then renamed over the target. A failure, or the end of the JVM, removes the hidden file.
 */
public final class AtomicFile {
  private static final int BUFFER = 1 << 16;

  /** Produces the bytes of a file. */
  public interface Body {
    /** Writes everything and leaves the stream open. */
    void writeTo(OutputStream out) throws IOException;
  }

  private final Path target;
  private final Path draft;
  private boolean abandoned;

  private AtomicFile(Path file) throws IOException {
    target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    requireReplaceable(target);
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    draft = target.resolveSibling(".terrace-" + unique + ".tmp");
  }

  static void requireReplaceable(Path target) throws IOException {
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      throw new IOException("the output exists and is not a regular file");
    }
    if (Files.exists(target) && !Files.isWritable(target)) {
      throw new IOException("the output exists and is read-only");
    }
  }

  /** Fails if the file cannot be created, and leaves nothing behind. */
  public static void check(Path file) throws IOException {
    new AtomicFile(file).run(out -> {}, false);
  }

  /** Creates or replaces the file. A symbolic link is followed, and permissions are kept. */
  public static void write(Path file, Body body) throws IOException {
    new AtomicFile(file).run(body, true);
  }

  private void run(Body body, boolean publish) throws IOException {
    Thread hook = new Thread(this::abandon, "terrace-discard-draft");
    boolean hooked = changeHooks(() -> Runtime.getRuntime().addShutdownHook(hook));
    try {
      try (FileChannel channel = create()) {
        if (!publish) {
          return;
        }
        copyPermissions(target, draft);
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), BUFFER);
        body.writeTo(out);
        out.flush();
        channel.force(false);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      abandon();
      if (hooked) {
        changeHooks(() -> Runtime.getRuntime().removeShutdownHook(hook));
      }
    }
  }

  /** Returns false if the JVM is already shutting down, when hooks can no longer be changed. */
  static boolean changeHooks(Runnable change) {
    try {
      change.run();
      return true;
    } catch (IllegalStateException shuttingDown) {
      return false;
    }
  }

  private synchronized FileChannel create() throws IOException {
    if (abandoned) {
      throw new IOException("interrupted");
    }
    try {
      return FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    } catch (NoSuchFileException e) {
      throw new IOException("the folder " + target.getParent() + " does not exist", e);
    } catch (AccessDeniedException e) {
      throw new IOException("no permission to write in the folder " + target.getParent(), e);
    }
  }

  static void copyPermissions(Path target, Path draft) throws IOException {
    PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
    if (view != null && Files.exists(target)) {
      var permissions = Files.getPosixFilePermissions(target);
      if (!permissions.equals(view.readAttributes().permissions())) {
        view.setPermissions(permissions);
      }
    }
  }

  private synchronized void abandon() {
    abandoned = true;
    try {
      Files.deleteIfExists(draft);
    } catch (IOException e) {
      // Failing here would hide the failure that led here; the draft is hidden and harmless.
      System.getLogger(AtomicFile.class.getName())
          .log(System.Logger.Level.DEBUG, "could not remove " + draft, e);
    }
  }
}
