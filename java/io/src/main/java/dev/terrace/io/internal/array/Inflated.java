package dev.terrace.io.internal.array;

import dev.terrace.io.internal.Bytes;
import dev.terrace.io.internal.InputFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The samples of a gzipped file. Gzip cannot be entered in the middle, so they are inflated once:
 * into memory, or at the first read into a temporary file.
 */
final class Inflated implements Bytes, Closeable {
  private static final int PIECE = 1 << 16;
  private static final int MAX_TRAILING_BYTES = 1 << 20;

  private interface Sink {
    void take(byte[] piece) throws IOException;
  }

  private final Path file;
  private final long start;
  private final long length;
  private @Nullable RandomAccessFile scratch;
  private boolean closed;

  /** Prepares a temporary file for so many bytes from a position in the inflated data. */
  Inflated(Path file, long start, long length) {
    this.file = file;
    this.start = start;
    this.length = length;
  }

  /** Inflates piece by piece, so memory follows what the file holds and not what it claims. */
  static Bytes inMemory(InputStream in, long length) throws IOException {
    List<byte[]> pieces = new ArrayList<>();
    inflate(in, length, pieces::add);
    Reader reader =
        (position, into, from, count) -> {
          for (int done = 0; done < count; ) {
            int within = (int) ((position + done) % PIECE);
            int part = Math.min(count - done, PIECE - within);
            byte[] piece = pieces.get((int) ((position + done) / PIECE));
            System.arraycopy(piece, within, into, from + done, part);
            done += part;
          }
        };
    return () -> reader;
  }

  private static void inflate(InputStream in, long length, Sink sink) throws IOException {
    for (long left = length; left > 0; left -= PIECE) {
      byte[] piece = new byte[(int) Math.min(PIECE, left)];
      InputFiles.readFully(in, piece, 0, piece.length);
      sink.take(piece);
    }
    // Reading on to the end is also what verifies the checksum.
    if (in.readNBytes(MAX_TRAILING_BYTES).length == MAX_TRAILING_BYTES) {
      throw new IOException("the gzip data goes on far beyond the samples that the header claims");
    }
  }

  @Override
  public Reader open() {
    return this::read;
  }

  private synchronized void read(long position, byte[] into, int from, int count)
      throws IOException {
    if (closed) {
      throw new IOException("the file has been closed");
    }
    if (scratch == null) {
      scratch = inflated();
    }
    scratch.seek(position);
    scratch.readFully(into, from, count);
  }

  /** Unlike a channel, this file survives the interrupt of a thread that reads it. */
  private RandomAccessFile inflated() throws IOException {
    Path path = Files.createTempFile("terrace-", ".raw");
    RandomAccessFile copy = new RandomAccessFile(path.toFile(), "rw");
    // Where an open file can lose its name, not even a kill leaves it behind.
    if (!path.toFile().delete()) {
      path.toFile().deleteOnExit();
    }
    try {
      return ArrayFile.decode(
          file,
          true,
          in -> {
            in.skipNBytes(start);
            inflate(in, length, piece -> append(copy, piece, path));
            return copy;
          });
    } catch (IOException e) {
      copy.close();
      throw e;
    }
  }

  private void append(RandomAccessFile copy, byte[] piece, Path path) throws IOException {
    try {
      copy.write(piece);
    } catch (IOException e) {
      throw new IOException(
          "its %d MiB cannot be inflated into %s (%s); gunzip it, or set java.io.tmpdir"
              .formatted(length >> 20, path.getParent(), e.getMessage()),
          e);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    if (scratch != null) {
      scratch.close();
    }
  }
}
