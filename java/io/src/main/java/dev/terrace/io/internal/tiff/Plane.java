package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where one page of samples lies.
 *
 * @param index the position of the directory in its file, from 0
 * @param shift how far the samples lie behind those that the directory lists, in bytes
 */
record Plane(Directory directory, int index, long shift) {
  /** Returns a plane for each directory of a file, thumbnails and masks too. */
  static List<Plane> all(Path file, Cursor cursor) throws IOException {
    List<Directory> chain = Directory.all(TiffFile.of(file), cursor);
    return IntStream.range(0, chain.size())
        .mapToObj(at -> new Plane(chain.get(at), at, 0))
        .toList();
  }

  /** Returns whether this is a thumbnail, a level of a pyramid or a mask. */
  boolean isAuxiliary() throws IOException {
    return (directory.first(Tag.SUBFILE_TYPE, 0) & (Tag.REDUCED_IMAGE | Tag.MASK_IMAGE)) != 0;
  }

  /**
   * Returns this plane and those that follow it without a directory, as ImageJ and tifffile allow.
   *
   * @param writer who claims that many planes
   */
  List<Plane> withUnlisted(int count, String writer) throws IOException {
    Page page = Page.of(directory);
    String claim = writer + " claims " + count + " pages, and the file lists one";
    if (directory.first(Tag.COMPRESSION, 1) != 1
        || directory.has(Tag.TILE_OFFSETS)
        || page.type().bits() % 8 != 0) {
      throw new UnclearAxes(claim);
    }
    Limits.storedSamples(count, page.height(), page.width(), page.bands());
    long bytes = page.size() * page.bands() * page.type().bits() / 8;
    long[] strips = directory.numbers(Tag.STRIP_OFFSETS);
    long room = strips.length == 0 ? 0 : directory.file().size() - strips[0];
    if (count > Limits.MAX_PLANES || count * bytes > room) {
      throw new UnclearAxes("the file is cut off or its header is wrong: " + claim);
    }
    List<Plane> planes = new ArrayList<>();
    for (int at = 0; at < count; at++) {
      planes.add(new Plane(directory, index, at * bytes));
    }
    return planes;
  }
}
