package dev.terrace.io.internal.tiff;

import dev.terrace.io.internal.Orientation;
import java.io.IOException;
import java.util.List;

/** EXIF data in JPEG and PNG files, which is a small TIFF file. */
public final class Exif {
  private Exif() {}

  /** Returns the orientation; upright if the data is absent or damaged. */
  public static int orientation(byte[] exif, List<String> notes) {
    if (exif.length == 0) {
      return Orientation.UPRIGHT;
    }
    try (Cursor cursor = new Cursor()) {
      return Directory.first(TiffFile.of(exif), cursor).first(Tag.ORIENTATION, Orientation.UPRIGHT);
    } catch (IOException damaged) {
      notes.add("the EXIF data is damaged; the picture is taken to be upright");
      return Orientation.UPRIGHT;
    }
  }
}
