package dev.terrace.io.internal;

import java.io.IOException;
import java.util.List;

/**
 * An output that is written in parts into a {@link Draft}. The stages run in order. The parts of a
 * stage may run in any order, at once, in different JVMs and twice, so all state lies in the draft.
 */
public interface Parts {
  /** Writes what precedes the parts, into a draft that is empty. */
  default void begin() throws IOException {}

  /** Returns the number of stages. */
  int stages();

  /** Returns the number of parts in a stage. */
  long count(int stage);

  /** Writes one part, of samples that have the axes of the content. */
  void write(int stage, long part, Source samples) throws IOException;

  /** Completes {@link Draft#result} and notes what was lost, or fails if a part is missing. */
  void finish(List<String> notes) throws IOException;
}
