package dev.terrace.io.internal.zarr;

import dev.terrace.io.internal.Bytes;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** An array of bytes that is used again and again, and the length of what it now holds. */
final class Buffer {
  private byte[] array = new byte[0];
  private int length;

  byte[] array() {
    return array;
  }

  int length() {
    return length;
  }

  /** Sets the length, and returns the array. What it held is lost if it has to grow. */
  byte[] resize(int newLength) {
    if (array.length < newLength) {
      array = new byte[newLength + Math.min(newLength / 8, 1 << 16)];
    }
    length = newLength;
    return array;
  }

  /** Writes in pieces, because the JDK keeps a direct buffer as large as the largest. */
  void writeTo(OutputStream out) throws IOException {
    for (int at = 0; at < length; at += Bytes.MAX_READ) {
      out.write(array, at, Math.min(Bytes.MAX_READ, length - at));
    }
  }

  /** Returns a little-endian view of the content. */
  ByteBuffer view() {
    return ByteBuffer.wrap(array, 0, length).order(ByteOrder.LITTLE_ENDIAN);
  }
}
