package dev.terrace.internal.kernel.jna;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.terrace.internal.memory.OffHeap;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What every native call needs: addresses on the way in, and a status on the way out. */
final class Calls {
  private static final int STOPPED = 1;
  private static final int BAD_ARGUMENT = -1;

  private Calls() {}

  /**
   * Returns the address of an array, or 0 for null. Terrace loads on 64-bit JVMs only, so a {@code
   * long} stands for a pointer. The array's scope must stay open and reachable during the call.
   */
  static long address(@Nullable OffHeap array) {
    return array == null ? 0 : array.address(Calls::lookUp);
  }

  /** Returns the address of a range of an array, which must hold it. */
  static long address(OffHeap array, int from, int to) {
    Objects.checkFromToIndex(from, to, array.length());
    return address(array) + (long) from * array.elementBytes();
  }

  /** Returns true if a kernel finished and false if it saw the stop flag; throws if it failed. */
  static boolean check(int status, String kernel) {
    if (status == BAD_ARGUMENT) {
      throw new IllegalArgumentException("the native kernel " + kernel + " refused an argument");
    }
    if (status < 0) {
      throw new IllegalStateException("the native kernel " + kernel + " failed: status " + status);
    }
    return status != STOPPED;
  }

  private static long lookUp(ByteBuffer memory) {
    return Pointer.nativeValue(Native.getDirectBufferPointer(memory));
  }
}
