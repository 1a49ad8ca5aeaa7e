package dev.terrace.io.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A format that is read by region, and written without holding the samples. */
public interface RegionCodec extends Codec {
  /** Reads the metadata, and returns content whose samples stay in the file. */
  Content open(Input input) throws IOException;

  @Override
  default Content read(Path file, List<String> notes) throws IOException {
    return readSeries(file, false, notes).get(0);
  }

  @Override
  default List<Content> readSeries(Path file, boolean named, List<String> notes)
      throws IOException {
    try (Input input = Input.whole(file, named, notes)) {
      return List.of(open(input).loaded());
    }
  }

  /**
   * Plans to write new samples with the description of content that fits. Touches no file. Unless a
   * format knows better, it is one part, which {@link #write} streams.
   */
  default Parts parts(Content content, Draft draft) throws IOException {
    return new SingleFile(this, content, draft);
  }
}
