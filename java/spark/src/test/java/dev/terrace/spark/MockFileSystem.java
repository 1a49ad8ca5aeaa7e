package dev.terrace.spark;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The file system {@code mock://store/}, in the local folder that the setting {@code mock.root}
 * names. Only Hadoop, with that setting, can find its files. Like HDFS, it renames nothing over an
 * existing file.
 *
 * <p>Each JVM that renames a file leaves its process id in the folder {@code mock.log}, if that is
 * set. The first to come to rename number {@code mock.hang} writes its id to the file {@code hung}
 * there, and never goes on.
 */
public final class MockFileSystem extends RawLocalFileSystem {
  private static final AtomicInteger RENAMES = new AtomicInteger();

  @Override
  public URI getUri() {
    return URI.create("mock://store");
  }

  @Override
  public String getScheme() {
    return "mock";
  }

  @Override
  public Path getWorkingDirectory() {
    return new Path("mock://store/home");
  }

  @Override
  public File pathToFile(Path path) {
    return new File(getConf().get("mock.root"), path.toUri().getPath());
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    File file = pathToFile(path);
    if (!file.exists()) {
      throw new FileNotFoundException("no " + path);
    }
    return new FileStatus(file.length(), file.isDirectory(), 1, 1, file.lastModified(), path);
  }

  @Override
  public FileStatus getFileLinkStatus(Path path) throws IOException {
    return getFileStatus(path);
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (getConf().get("mock.log") != null) {
      log(new File(getConf().get("mock.log")));
    }
    return !pathToFile(to).exists() && pathToFile(from).renameTo(pathToFile(to));
  }

  private void log(File folder) throws IOException {
    String process = Long.toString(ProcessHandle.current().pid());
    new File(folder, process).createNewFile();
    File hung = new File(folder, "hung");
    if (RENAMES.incrementAndGet() == getConf().getInt("mock.hang", 0) && hung.createNewFile()) {
      Files.writeString(hung.toPath(), process);
      while (true) {
        LockSupport.park();
      }
    }
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
