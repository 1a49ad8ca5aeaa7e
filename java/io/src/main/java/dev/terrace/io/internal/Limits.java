package dev.terrace.io.internal;

import dev.terrace.io.axis.Axis;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The limits of size, checked before anything large is allocated. */
public final class Limits {
  /** The most samples in a file: as many as a solver takes. */
  public static final int MAX_SAMPLES = 268_000_000;

  /** The most samples in a file that is read by region: each has a number that a double holds. */
  public static final long MAX_STORED = 1L << 53;

  /** The most channels, time points or pages in a file. */
  public static final int MAX_PLANES = 1 << 20;

  /** Deflate spends at least two bits on a run of 258 bytes. */
  public static final int DEFLATE_EXPANSION = 1032;

  private static final long HEAP = Runtime.getRuntime().maxMemory();

  private Limits() {}

  /** Returns the product of the lengths that a header claims, if it is within the limit. */
  public static int samples(long... lengths) throws IOException {
    return (int) samplesUpTo(MAX_SAMPLES, lengths);
  }

  /** As {@link #samples}, for samples that are read by region. */
  public static long storedSamples(long... lengths) throws IOException {
    return samplesUpTo(MAX_STORED, lengths);
  }

  static long samplesUpTo(long limit, long... lengths) throws IOException {
    double product = 1;
    boolean empty = false;
    for (long length : lengths) {
      product *= length < 0 ? Double.NaN : Math.max(1, length);
      empty |= length == 0;
    }
    if (!(product <= limit)) {
      String claim =
          Arrays.stream(lengths).mapToObj(Long::toString).collect(Collectors.joining(" x "));
      throw new IOException(
          "the header claims " + claim + " samples; the limit is " + limit + " in all");
    }
    return empty ? 0 : (long) product;
  }

  /** Refuses a header that claims more bytes of samples than the file can hold. */
  public static void requireHeld(long claimed, long held) throws IOException {
    if (claimed > held) {
      throw new IOException(
          "the file is cut off or its header is wrong: it claims %d bytes of samples and holds at most %d"
              .formatted(claimed, Math.max(0, held)));
    }
  }

  /** Refuses at once what could never fit into the heap. */
  public static void requireHeap(long bytes) throws IOException {
    if (bytes > HEAP) {
      throw new IOException(
          "reading it needs %d MiB, and the Java heap is limited to %d MiB; raise -Xmx"
              .formatted((bytes >> 20) + 1, HEAP >> 20));
    }
  }

  /** Allocates a plane for each channel, if the axes are within the limits. */
  public static List<double[]> planes(List<Axis> axes) throws IOException {
    samples(Axes.lengths(axes));
    return planes((int) Axes.product(Axes.separate(axes)), (int) Axes.product(Axes.spatial(axes)));
  }

  /** Allocates planes of samples whose total has passed {@link #samples}. */
  public static List<double[]> planes(int count, int size) throws IOException {
    if (count > MAX_PLANES) {
      throw new IOException("the header claims " + count + " channels; the limit is " + MAX_PLANES);
    }
    requireHeap((long) Double.BYTES * count * size);
    List<double[]> planes = new ArrayList<>();
    for (int plane = 0; plane < count; plane++) {
      planes.add(new double[size]);
    }
    return planes;
  }
}
