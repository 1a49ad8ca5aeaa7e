package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.Bytes;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Reads TIFF files for one thread. One file is open at a time, since a set may have thousands.
 * Short reads go through a buffer, since directories and small pages often follow each other.
 */
final class Cursor implements Closeable {
  private static final int AHEAD = 1 << 13;

  private final byte[] ahead = new byte[AHEAD];
  private byte[] scratch = new byte[0];
  private @Nullable TiffFile current;
  private Bytes.@Nullable Reader reader;
  private long start;
  private int held;

  /** Fills part of an array from a file, or reports the file as cut off. */
  void read(TiffFile file, long position, byte[] into, int from, int count) throws IOException {
    file.requireHolds(position, count);
    Bytes.Reader in = reader;
    if (in == null || file != current) {
      close();
      in = file.bytes().open();
      reader = in;
      current = file;
    }
    if (count > AHEAD / 2) {
      in.read(position, into, from, count);
      return;
    }
    if (position < start || position + count > start + held) {
      int available = (int) Math.min(AHEAD, file.size() - position);
      held = 0;
      in.read(position, ahead, 0, available);
      start = position;
      held = available;
    }
    System.arraycopy(ahead, (int) (position - start), into, from, count);
  }

  /** Returns an array of at least this length, which is valid until the next call. */
  byte[] scratch(int length) {
    if (scratch.length < length) {
      scratch = new byte[length];
    }
    return scratch;
  }

  @Override
  public void close() throws IOException {
    Bytes.Reader open = reader;
    reader = null;
    held = 0;
    if (open != null) {
      open.close();
    }
  }
}
