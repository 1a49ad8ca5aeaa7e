package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.Bytes;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Limits;
import dev.terrace.io.internal.RawArray;
import dev.terrace.io.internal.RawSamples;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Decodes the strips or tiles of a page that a window touches. Without compression, only the
 * window's own bytes are read.
 *
 * <p>This is not left to ImageIO because neither of its TIFF readers gives raw samples: that of
 * TwelveMonkeys clamps floats to the range 0 to 1, and the JDK's refuses a predictor on 16 bits.
 */
final class Tiles implements PageDecoder {
  private static final int LOW_BIT_FIRST = 2;
  private static final int DIFFERENCES = 2;
  private static final int FLOAT_DIFFERENCES = 3;
  private static final long SCATTERED = -1;

  private final TiffFile file;
  private final Page page;
  private final TileGrid grid;
  private final Compression compression;
  private final int predictor;
  private final boolean lowBitFirst;
  private final double background;
  private final int bandsPerTile;
  private final long rowBytes;

  /** Where the samples start if they are uncompressed strips without a gap. */
  private long contiguous = SCATTERED;

  /** The part of a tile that a window needs, and the tile's own corner. */
  private record Part(
      int band, int tileTop, int tileLeft, int top, int bottom, int left, int right) {
    Part over(int fromRow, int toRow, int fromColumn, int toColumn) {
      return new Part(band, tileTop, tileLeft, fromRow, toRow, fromColumn, toColumn);
    }
  }

  /** Checks that every tile lies in the file and can hold its samples. */
  Tiles(Directory directory, Page page, Compression compression) throws IOException {
    file = directory.file();
    this.page = page;
    this.compression = compression;
    grid = TileGrid.of(directory, page);
    predictor = compression.predicts() ? directory.first(Tag.PREDICTOR, 1) : 1;
    lowBitFirst = directory.first(Tag.FILL_ORDER, 1) == LOW_BIT_FIRST;
    background = Gdal.background(directory, page.type());
    bandsPerTile = page.planar() ? 1 : page.bands();
    Limits.storedSamples(grid.height(), grid.width(), bandsPerTile);
    rowBytes = (grid.width() * pixelBits() + 7) / 8;
    if (predictor > FLOAT_DIFFERENCES || (predictor > 1 && page.type().bits() % 8 != 0)) {
      throw new IOException("TIFF predictor " + predictor + " is not supported for " + page.type());
    }
    requireHeld(directory);
  }

  private long pixelBits() {
    return (long) bandsPerTile * page.type().bits();
  }

  private void requireHeld(Directory directory) throws IOException {
    int across = grid.across(page);
    int down = grid.down(page);
    long count = (long) across * down * (page.bands() / bandsPerTile);
    if (grid.listed() < count) {
      throw new IOException("the TIFF header claims more strips or tiles than the file lists");
    }
    long[] next = {0};
    grid.check(
        directory,
        (int) count,
        (tile, offset, length) -> {
          int top = tile / across % down * grid.height();
          long bytes = Math.min(grid.height(), page.height() - top) * rowBytes;
          boolean sparse = TileGrid.isSparse(offset, length);
          if (!sparse) {
            Limits.requireHeld(bytes, Math.min(length, bytes) * compression.expansion());
          }
          if (sparse || across > 1 || compression != Compression.NONE) {
            contiguous = SCATTERED;
          } else if (tile == 0 || offset != next[0]) {
            contiguous = tile == 0 ? offset : SCATTERED;
          }
          next[0] = offset + bytes;
        });
  }

  @Override
  public void decode(Cursor cursor, long shift, Window window) throws IOException {
    int first = page.planar() ? window.band() : 0;
    for (int band = first; band < first + (page.planar() ? window.bands() : 1); band++) {
      if (contiguous == SCATTERED) {
        decodeTiles(cursor, shift, band, window);
      } else {
        Part all =
            new Part(band, 0, 0, window.top(), window.bottom(), window.left(), window.right());
        readRaw(cursor, contiguous + shift + band * rowBytes * page.height(), all, window);
      }
    }
  }

  private void decodeTiles(Cursor cursor, long shift, int band, Window window) throws IOException {
    int across = grid.across(page);
    int firstColumn = window.left() / grid.width();
    int columns = (window.right() - 1) / grid.width() + 1 - firstColumn;
    int lastRow = (window.bottom() - 1) / grid.height();
    // The entries for several rows of tiles are read at once, so that strips need two reads in all.
    int rowsAtOnce = Math.max(1, TileGrid.LISTED_AT_ONCE / across);
    for (int row = window.top() / grid.height(); row <= lastRow; ) {
      int rows = Math.min(rowsAtOnce, lastRow + 1 - row);
      int first = (band * grid.down(page) + row) * across + firstColumn;
      long[] offsets = file.numbers(cursor, grid.offsets(), first, (rows - 1) * across + columns);
      long[] lengths = file.numbers(cursor, grid.lengths(), first, offsets.length);
      for (int at = 0; at < rows * columns; at++) {
        Part part = part(band, row + at / columns, firstColumn + at % columns, window);
        int tile = at / columns * across + at % columns;
        if (TileGrid.isSparse(offsets[tile], lengths[tile])) {
          fill(part, window);
        } else if (compression == Compression.NONE) {
          readRaw(cursor, offsets[tile] + shift, part, window);
        } else {
          expand(cursor, file.copy(cursor, offsets[tile], lengths[tile]), part, window);
        }
      }
      row += rows;
    }
  }

  private Part part(int band, int row, int column, Window window) {
    int top = row * grid.height();
    int left = column * grid.width();
    return new Part(
        band,
        top,
        left,
        Math.max(top, window.top()),
        top + Math.min(grid.height(), window.bottom() - top),
        Math.max(left, window.left()),
        left + Math.min(grid.width(), window.right() - left));
  }

  private int firstBand(Part part, Window window) {
    return page.planar() ? part.band : window.band();
  }

  private int endBand(Part part, Window window) {
    return page.planar() ? part.band + 1 : window.band() + window.bands();
  }

  private void fill(Part part, Window window) {
    for (int band = firstBand(part, window); band < endBand(part, window); band++) {
      double[] into = window.array(band);
      for (int y = part.top; y < part.bottom; y++) {
        for (int x = part.left; x < part.right; x++) {
          into[window.index(band, y, x)] = background;
        }
      }
    }
  }

  /** Reads the part in pieces, each of several rows if the gaps between them are short. */
  private void readRaw(Cursor cursor, long start, Part part, Window window) throws IOException {
    int columnsAtOnce = (int) Math.max(1, Byte.SIZE * Bytes.MAX_READ / pixelBits());
    for (int left = part.left; left < part.right; ) {
      int right = left + Math.min(columnsAtOnce, part.right - left);
      long firstBit = (left - part.tileLeft) * pixelBits();
      long span = ((right - part.tileLeft) * pixelBits() + 7) / 8 - firstBit / 8;
      boolean close = rowBytes - span <= RawArray.MAX_GAP;
      int rowsAtOnce = close ? (int) Math.max(1, Bytes.MAX_READ / rowBytes) : 1;
      for (int top = part.top; top < part.bottom; ) {
        int rows = Math.min(rowsAtOnce, part.bottom - top);
        int length = (int) ((rows - 1) * rowBytes + span);
        byte[] bytes = cursor.scratch(length);
        cursor.read(file, start + (top - part.tileTop) * rowBytes + firstBit / 8, bytes, 0, length);
        ByteBuffer piece = ByteBuffer.wrap(highBitFirst(bytes, length)).order(file.order());
        Part held = part.over(top, top + rows, left, right);
        for (int row = 0; row < rows; row++) {
          decodeRow(piece, row * rowBytes * Byte.SIZE + firstBit % 8, top + row, held, window);
        }
        top += rows;
      }
      left = right;
    }
  }

  /** Expands a tile as far as the last row that is needed. */
  private void expand(Cursor cursor, byte[] stored, Part part, Window window) throws IOException {
    int length = TiffFile.allocatable((part.bottom - part.tileTop) * rowBytes);
    byte[] bytes = cursor.scratch(length);
    compression.expand(ByteBuffer.wrap(highBitFirst(stored, stored.length)), bytes, length);
    long firstBit = (part.left - part.tileLeft) * pixelBits();
    for (int y = part.top; y < part.bottom; y++) {
      ByteBuffer row = restoredRow(bytes, (int) ((y - part.tileTop) * rowBytes));
      decodeRow(row, firstBit, y, part, window);
    }
  }

  /** The fill order applies before any compression. */
  private byte[] highBitFirst(byte[] bytes, int length) {
    for (int at = 0; lowBitFirst && at < length; at++) {
      bytes[at] = (byte) (Integer.reverse(bytes[at]) >>> 24);
    }
    return bytes;
  }

  /** Decodes the part's share of a row, which starts at a bit of the buffer. */
  private void decodeRow(ByteBuffer bytes, long firstBit, int y, Part part, Window window)
      throws IOException {
    DataType type = page.type();
    int count = part.right - part.left;
    for (int band = firstBand(part, window); band < endBand(part, window); band++) {
      long bit = firstBit + (long) (band - part.band) * type.bits();
      double[] into = window.array(band);
      int first = window.index(band, y, part.left);
      if (type.bits() % 8 == 0) {
        bytes.position((int) (bit / 8));
        RawSamples.decode(bytes, (int) (pixelBits() / 8), type, into, first, window.step(), count);
      } else {
        for (int at = 0; at < count; at++) {
          into[first + at * window.step()] = packed(bytes, bit + at * pixelBits(), type.bits());
        }
      }
    }
  }

  /** Returns a sample of under 16 bits, the high bit first. */
  private static int packed(ByteBuffer bytes, long firstBit, int bits) {
    long end = firstBit + bits;
    int value = 0;
    for (int at = (int) (firstBit >> 3); at < (end + 7) >> 3; at++) {
      value = value << 8 | Byte.toUnsignedInt(bytes.get(at));
    }
    return (value >> (int) (-end & 7)) & ((1 << bits) - 1);
  }

  /** Returns a row with its predictor undone. */
  private ByteBuffer restoredRow(byte[] bytes, int from) {
    int length = (int) rowBytes;
    ByteBuffer row = ByteBuffer.wrap(bytes).slice(from, length).order(file.order());
    int width = page.type().bits() / 8;
    if (predictor == DIFFERENCES) {
      accumulate(row, width);
    } else if (predictor == FLOAT_DIFFERENCES) {
      // The row holds the highest byte of every sample, then the next byte of every sample.
      accumulate(row, 1);
      int samples = length / width;
      byte[] gathered = new byte[length];
      for (int place = 0; place < width; place++) {
        for (int at = 0; at < samples; at++) {
          gathered[at * width + place] = bytes[from + place * samples + at];
        }
      }
      return ByteBuffer.wrap(gathered);
    }
    return row;
  }

  private void accumulate(ByteBuffer row, int width) {
    int pixel = width * bandsPerTile;
    for (int at = pixel; at < row.capacity(); at += width) {
      switch (width) {
        case 1 -> row.put(at, (byte) (row.get(at) + row.get(at - pixel)));
        case 2 -> row.putShort(at, (short) (row.getShort(at) + row.getShort(at - pixel)));
        case 4 -> row.putInt(at, row.getInt(at) + row.getInt(at - pixel));
        default -> row.putLong(at, row.getLong(at) + row.getLong(at - pixel));
      }
    }
  }
}
