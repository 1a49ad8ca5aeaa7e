package dev.terrace.spark.internal.hadoop;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;

/**
 * The operations of {@link Files} that a tiled solve uses. Files are read at any position, and
 * written from front to back. This provider is not installed: paths come from {@link HadoopFiles}.
 */
final class HadoopProvider extends FileSystemProvider {
  static final HadoopProvider INSTANCE = new HadoopProvider();

  private static final int RENAME_ATTEMPTS = 3;

  private interface Operation<T> {
    T run(org.apache.hadoop.fs.FileSystem files, org.apache.hadoop.fs.Path file) throws IOException;
  }

  private HadoopProvider() {}

  static UnsupportedOperationException lacks(String feature) {
    return new UnsupportedOperationException("Terrace's view of Hadoop files lacks " + feature);
  }

  /** Runs an operation, and turns Hadoop's exceptions into those that callers of Files expect. */
  private static <T> T on(Path path, Operation<T> operation) throws IOException {
    HadoopPath own = HadoopPath.cast(path);
    try {
      return operation.run(own.system().hadoop(), own.toHadoop());
    } catch (FileNotFoundException e) {
      throw causedBy(e, new NoSuchFileException(path.toString()));
    } catch (org.apache.hadoop.fs.FileAlreadyExistsException e) {
      throw causedBy(e, new FileAlreadyExistsException(path.toString()));
    } catch (AccessControlException e) {
      throw causedBy(e, new AccessDeniedException(path.toString()));
    }
  }

  private static IOException causedBy(IOException cause, IOException failure) {
    failure.initCause(cause);
    return failure;
  }

  private static FileStatus status(Path path) throws IOException {
    return on(path, (files, file) -> files.getFileStatus(file));
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    if (options.contains(WRITE) || options.contains(APPEND)) {
      throw lacks("writing at a position");
    }
    FileStatus status = status(path);
    if (status.isDirectory()) {
      throw new FileSystemException(path.toString(), null, "Is a directory");
    }
    return on(path, (files, file) -> new ReadChannel(files.open(file), status.getLen()));
  }

  @Override
  public OutputStream newOutputStream(Path path, OpenOption... options) throws IOException {
    List<OpenOption> chosen = List.of(options);
    if (chosen.contains(APPEND)) {
      throw lacks("appending");
    }
    requireParent(path);
    return on(path, (files, file) -> files.create(file, !chosen.contains(CREATE_NEW)));
  }

  /** Hadoop would create it, so that a late task could bring back a folder that was removed. */
  private static void requireParent(Path path) throws IOException {
    Path parent = path.toAbsolutePath().getParent();
    if (parent != null && !status(parent).isDirectory()) {
      throw new NotDirectoryException(parent.toString());
    }
  }

  @Override
  public DirectoryStream<Path> newDirectoryStream(
      Path folder, DirectoryStream.Filter<? super Path> filter) throws IOException {
    if (!status(folder).isDirectory()) {
      throw new NotDirectoryException(folder.toString());
    }
    List<Path> entries = new ArrayList<>();
    RemoteIterator<FileStatus> listing =
        on(folder, (files, file) -> files.listStatusIterator(file));
    while (listing.hasNext()) {
      Path entry = folder.resolve(listing.next().getPath().getName());
      if (filter.accept(entry)) {
        entries.add(entry);
      }
    }
    return new DirectoryStream<>() {
      @Override
      public Iterator<Path> iterator() {
        return entries.iterator();
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public void createDirectory(Path folder, FileAttribute<?>... attributes) throws IOException {
    if (Files.exists(folder)) {
      throw new FileAlreadyExistsException(folder.toString());
    }
    requireParent(folder);
    if (!on(folder, (files, file) -> files.mkdirs(file))) {
      throw new FileSystemException(folder.toString(), null, "the folder cannot be created");
    }
  }

  @Override
  public void delete(Path path) throws IOException {
    if (status(path).isDirectory()
        && on(path, (files, file) -> files.listStatusIterator(file).hasNext())) {
      throw new DirectoryNotEmptyException(path.toString());
    }
    if (!on(path, (files, file) -> files.delete(file, false)) && Files.exists(path)) {
      throw new FileSystemException(path.toString(), null, "it cannot be deleted");
    }
  }

  @Override
  public void copy(Path source, Path target, CopyOption... options) throws IOException {
    try (InputStream in = Files.newInputStream(source)) {
      Files.copy(in, target, options);
    }
  }

  /**
   * Replaces in one step on HDFS. Other file systems first delete the target, so two attempts of
   * one task can get in each other's way; the loser tries again.
   */
  @Override
  public void move(Path source, Path target, CopyOption... options) throws IOException {
    if (!source.getFileSystem().equals(target.getFileSystem())) {
      throw new FileSystemException(
          source.toString(), target.toString(), "these are on different file systems");
    }
    boolean replaces =
        List.of(options).contains(StandardCopyOption.REPLACE_EXISTING)
            || List.of(options).contains(StandardCopyOption.ATOMIC_MOVE);
    Options.Rename rule = replaces ? Options.Rename.OVERWRITE : Options.Rename.NONE;
    for (int attempt = 1; ; attempt++) {
      try {
        on(
            source,
            (files, file) -> {
              FileUtil.rename(files, file, HadoopPath.cast(target).toHadoop(), rule);
              return file;
            });
        return;
      } catch (IOException e) {
        if (!replaces || attempt == RENAME_ATTEMPTS || !Files.exists(source)) {
          throw e;
        }
      }
    }
  }

  @Override
  public boolean isSameFile(Path one, Path other) {
    return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
  }

  @Override
  public boolean isHidden(Path path) {
    return String.valueOf(path.getFileName()).startsWith(".");
  }

  /** Checks only that the file exists. Permissions show when it is used. */
  @Override
  public void checkAccess(Path path, AccessMode... modes) throws IOException {
    status(path);
  }

  @Override
  public <A extends BasicFileAttributes> A readAttributes(
      Path path, Class<A> type, LinkOption... options) throws IOException {
    if (type != BasicFileAttributes.class) {
      throw lacks(type.getSimpleName());
    }
    return type.cast(new HadoopAttributes(status(path)));
  }

  @Override
  public Map<String, Object> readAttributes(Path path, String names, LinkOption... options) {
    throw lacks("attributes by name");
  }

  @Override
  public void setAttribute(Path path, String name, Object value, LinkOption... options) {
    throw lacks("attributes by name");
  }

  @Override
  public <V extends FileAttributeView> @Nullable V getFileAttributeView(
      Path path, Class<V> type, LinkOption... options) {
    return null;
  }

  @Override
  public FileStore getFileStore(Path path) {
    throw lacks("file stores");
  }

  @Override
  public String getScheme() {
    return "hadoop";
  }

  @Override
  public FileSystem newFileSystem(URI uri, Map<String, ?> settings) {
    throw lacks("look-up by URI");
  }

  @Override
  public FileSystem getFileSystem(URI uri) {
    throw lacks("look-up by URI");
  }

  @Override
  public Path getPath(URI uri) {
    throw lacks("look-up by URI");
  }
}
