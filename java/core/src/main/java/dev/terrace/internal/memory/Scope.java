package dev.terrace.internal.memory;

import java.lang.ref.Cleaner;
import java.lang.ref.WeakReference;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Owns off-heap arrays, and frees them together.
 *
 * <p>Arrays are zero-filled, aligned to 64 bytes and in the machine's byte order. Several threads
 * may allocate at once. Any use of an array after {@link #close} throws {@link
 * IllegalStateException}, but closing does not wait for readers: the owner must first let every
 * thread and native call that uses the arrays finish.
 *
 * <p>A scope that nobody closes is freed once the collector finds it and its arrays unreachable.
 */
public final class Scope implements AutoCloseable {
  /** The most bytes that one array can hold: 2 GiB, less the room to align it. */
  public static final int MAX_BYTES = Integer.MAX_VALUE - 2 * Allocator.ALIGNMENT;

  private static final Cleaner CLEANER = Cleaner.create();

  private final Allocator allocator;
  private final Cleaner.Cleanable safetyNet;

  // Closing sets the limit of every view to zero, so the bounds check that each access makes anyway
  // is also the check for use after close. The references are weak so that slices do not pile up.
  private final List<WeakReference<Buffer>> views = new ArrayList<>();
  private final List<Scope> parts = new ArrayList<>();
  private int viewsAtNextPruning = 1024;
  private final List<Runnable> closers = new ArrayList<>();
  private volatile boolean closed;

  /** Opens a scope on the JVM's own direct memory. */
  public Scope() {
    this(Allocator.create());
  }

  /** Opens a scope that takes its memory from {@code pages}, once it is no longer small. */
  public Scope(PageSource pages) {
    this(new SlabAllocator(pages));
  }

  private Scope(Allocator allocator) {
    this.allocator = allocator;
    safetyNet = CLEANER.register(this, allocator::abandon);
  }

  /** Returns the bytes held by all open scopes of this JVM. */
  public static long liveBytes() {
    return Budget.liveBytes();
  }

  /**
   * Fails before a large job begins if its arrays will not fit beside those now open.
   *
   * @throws OutOfMemoryError with the bytes needed and the JVM flag to raise
   */
  public static void requireAvailable(long bytes) {
    Budget.require(bytes);
  }

  /** The most bytes that all scopes may hold together. */
  public static long limit() {
    return Budget.limit();
  }

  /** Allocates {@code length} doubles. */
  public Doubles doubles(long length) {
    return new Doubles(this, allocate(length, Double.BYTES, "doubles"));
  }

  /** Allocates {@code length} floats. */
  public Floats floats(long length) {
    return new Floats(this, allocate(length, Float.BYTES, "floats"));
  }

  /** Allocates {@code length} ints. */
  public Ints ints(long length) {
    return new Ints(this, allocate(length, Integer.BYTES, "ints"));
  }

  /** Allocates {@code length} longs. */
  public Longs longs(long length) {
    return new Longs(this, allocate(length, Long.BYTES, "longs"));
  }

  /** Allocates {@code length} bytes. */
  public Bytes bytes(long length) {
    return new Bytes(this, allocate(length, Byte.BYTES, "bytes"));
  }

  /** Has another scope closed with this one, unless it is closed sooner. Returns that scope. */
  public synchronized Scope adopt(Scope part) {
    requireOpen();
    parts.removeIf(each -> each.closed);
    parts.add(part);
    return part;
  }

  /** Runs {@code closer} when this scope closes: for an owner of scopes that come and go. */
  public synchronized void onClose(Runnable closer) {
    requireOpen();
    closers.add(closer);
  }

  /** Frees every array at once. Closing again does nothing. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    closers.forEach(Runnable::run);
    closers.clear();
    for (WeakReference<Buffer> reference : views) {
      Buffer view = reference.get();
      if (view != null) {
        view.limit(0);
      }
    }
    views.clear();
    parts.forEach(Scope::close);
    allocator.free();
    safetyNet.clean();
  }

  void requireOpen() {
    if (closed) {
      throw new IllegalStateException("off-heap memory was used after it was closed");
    }
  }

  /** Makes {@code view} unusable from the moment this scope closes. */
  synchronized <B extends Buffer> B guard(B view) {
    requireOpen();
    if (views.size() >= viewsAtNextPruning) {
      views.removeIf(reference -> reference.refersTo(null));
      viewsAtNextPruning = 2 * views.size() + 1024;
    }
    views.add(new WeakReference<>(view));
    return view;
  }

  private ByteBuffer allocate(long length, int elementBytes, String elements) {
    requireOpen();
    if (length < 0) {
      throw new IllegalArgumentException("an array cannot hold " + length + " " + elements);
    }
    int most = MAX_BYTES / elementBytes;
    if (length > most) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%,d %s do not fit in one buffer: the limit is 2 GiB, or %,d of them",
              length,
              elements,
              most));
    }
    return allocator.allocate((int) length * elementBytes);
  }
}
