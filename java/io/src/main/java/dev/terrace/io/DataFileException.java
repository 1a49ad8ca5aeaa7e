package dev.terrace.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * A file could not be read or written. The message is one line: the file, then the cause, with the
 * line number where the file is text.
 */
public final class DataFileException extends IOException {
  private static final long serialVersionUID = 1;

  private DataFileException(Path file, String reason, IOException cause) {
    super(file + ": " + reason, cause);
  }

  /** Work on one file, whose failures do not yet name it. */
  interface Work<T> {
    T run() throws IOException;
  }

  static <T> T naming(Path file, Work<T> work) throws DataFileException {
    try {
      return work.run();
    } catch (DataFileException named) {
      throw named;
    } catch (IOException e) {
      throw new DataFileException(file, reason(e), e);
    }
  }

  private static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    String reason = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
    return reason == null ? e.getClass().getSimpleName() : reason.replaceAll("\\p{Cntrl}+", " ");
  }
}
