package dev.terrace.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.terrace.io.axis.Axis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** An output of one part: a file that its codec writes from front to back. */
public final class SingleFile implements Parts {
  private final Codec codec;
  private final Content content;
  private final Draft draft;
  private final Path notesFile;

  /** Plans the file, unless its place is taken by something that no file can replace. */
  public SingleFile(Codec codec, Content content, Draft draft) throws IOException {
    AtomicFile.requireReplaceable(draft.target());
    this.codec = codec;
    this.content = content;
    this.draft = draft;
    notesFile = draft.scratch("notes");
  }

  @Override
  public int stages() {
    return 1;
  }

  @Override
  public long count(int stage) {
    return 1;
  }

  @Override
  public void write(int stage, long part, Source samples) throws IOException {
    if (!(codec instanceof RegionCodec)) {
      write(content.withSamples(samples).loaded());
      return;
    }
    try {
      write(content.withSamples(new Presumed(samples, false)));
    } catch (FoundNaN e) {
      write(content.withSamples(new Presumed(samples, true)));
    }
  }

  private void write(Content filled) throws IOException {
    List<String> notes = new ArrayList<>();
    draft.write(
        draft.result(),
        out -> {
          codec.write(filled, out, notes);
          // The notes come first, so that no result is without them.
          draft.write(notesFile, text -> text.write(String.join("\0", notes).getBytes(UTF_8)));
        });
  }

  @Override
  public void finish(List<String> notes) throws IOException {
    if (!Files.exists(draft.result())) {
      throw new IOException("the samples have not been written");
    }
    String text = new String(InputFiles.readAll(notesFile), UTF_8);
    if (!text.isEmpty()) {
      notes.addAll(List.of(text.split("\0", -1)));
    }
  }

  /**
   * A header may depend on whether any sample is missing. Few arrays have one, so this spares a
   * pass over them: it says that there is none, and fails when it finds that it was wrong.
   */
  private static final class Presumed implements Source {
    private final Source samples;
    private final boolean hasNaN;
    private boolean asked;

    Presumed(Source samples, boolean hasNaN) {
      this.samples = samples;
      this.hasNaN = hasNaN;
    }

    @Override
    public boolean hasNaN(List<Axis> axes) {
      asked = true;
      return hasNaN;
    }

    @Override
    public void read(long[] origin, int[] extents, double[] into) throws IOException {
      samples.read(origin, extents, into);
      int checked = asked && !hasNaN ? Boxes.size(extents) : 0;
      for (int at = 0; at < checked; at++) {
        if (Double.isNaN(into[at])) {
          throw new FoundNaN();
        }
      }
    }
  }

  private static final class FoundNaN extends IOException {
    private static final long serialVersionUID = 1;
  }
}
