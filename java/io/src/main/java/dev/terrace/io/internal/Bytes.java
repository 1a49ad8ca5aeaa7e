package dev.terrace.io.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Bytes that can be read at any position. Each task opens a reader of its own, so threads share
 * nothing, and an interrupt closes no file for the others.
 */
public interface Bytes {
  /** One read from a file. The JDK allocates, and keeps, a direct buffer of this size. */
  int MAX_READ = 1 << 18;

  /** Reads for one thread. */
  interface Reader extends Closeable {
    /** Fills part of an array, or reports the file as cut off. */
    void read(long position, byte[] into, int from, int count) throws IOException;

    @Override
    default void close() throws IOException {}
  }

  /** Opens a reader, which the caller closes. */
  Reader open() throws IOException;

  /** Returns the bytes of a file, on any file system provider. */
  static Bytes of(Path file) {
    return () -> reader(Files.newByteChannel(file));
  }

  private static Reader reader(SeekableByteChannel channel) {
    return new Reader() {
      @Override
      public void read(long position, byte[] into, int from, int count) throws IOException {
        for (int done = 0; done < count; ) {
          ByteBuffer part = ByteBuffer.wrap(into, from + done, Math.min(MAX_READ, count - done));
          int read =
              channel instanceof FileChannel local
                  ? local.read(part, position + done)
                  : channel.position(position + done).read(part);
          if (read < 0) {
            throw InputFiles.cutOff();
          }
          done += read;
        }
      }

      @Override
      public void close() throws IOException {
        channel.close();
      }
    };
  }
}
