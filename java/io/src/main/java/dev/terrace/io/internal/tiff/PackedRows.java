package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.Planes;
import dev.terrace.io.internal.Quantizer;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Writes samples that are not whole bytes, the high bit first. Each row ends on a byte. */
final class PackedRows implements Planes.Run {
  private final OutputStream out;
  private final Quantizer fit;
  private final long rowSamples;
  private long column;
  private int pending;
  private int count;

  PackedRows(OutputStream out, Quantizer fit, long rowSamples) {
    this.out = out;
    this.fit = fit;
    this.rowSamples = rowSamples;
  }

  @Override
  public void accept(List<double[]> planes, int from, int to) throws IOException {
    for (int at = from; at < to; at++) {
      for (double[] plane : planes) {
        put((int) fit.apply(plane[at]), fit.type().bits());
        if (++column == rowSamples) {
          put(0, -count & 7);
          column = 0;
        }
      }
    }
  }

  private void put(int value, int bits) throws IOException {
    pending = pending << bits | value;
    for (count += bits; count >= 8; count -= 8) {
      out.write(pending >>> (count - 8));
    }
  }
}
