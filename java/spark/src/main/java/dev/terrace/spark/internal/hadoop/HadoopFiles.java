package dev.terrace.spark.internal.hadoop;

import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.jspecify.annotations.Nullable;

/** Finds files by a Hadoop configuration, of which it carries a copy to the executors. */
public final class HadoopFiles implements Serializable {
  private static final long serialVersionUID = 1;

  private final HashMap<String, String> settings = new HashMap<>();
  private transient @Nullable Configuration configuration;

  /** Copies the configuration as it is now. */
  public HadoopFiles(Configuration source) {
    source.forEach(setting -> settings.put(setting.getKey(), setting.getValue()));
  }

  /** Reads a name as Hadoop's tools do: unescaped, and without a scheme on {@code fs.defaultFS}. */
  public Path path(String name) throws IOException {
    return path(new org.apache.hadoop.fs.Path(name).toUri());
  }

  /**
   * Returns the file at a URI. Local files go through the JDK. Hadoop's own local file system would
   * leave a checksum beside each, and may start a process to set its permissions.
   */
  public Path path(URI location) throws IOException {
    URI home = location.getScheme() == null ? FileSystem.getDefaultUri(configuration()) : location;
    if (location.getPath() == null) {
      throw new IOException(location + ": this URI names no file");
    }
    if ("file".equalsIgnoreCase(home.getScheme())) {
      return location.getScheme() == null ? Path.of(location.getPath()) : Path.of(location);
    }
    FileSystem files;
    try {
      files = FileSystem.get(home, configuration());
    } catch (IOException | RuntimeException e) {
      // Hadoop reports a missing connector, or an unknown host, unchecked.
      throw new IOException(location + ": Hadoop cannot open this: " + e.getMessage(), e);
    }
    return new HadoopFileSystem(files).getPath(location.getPath()).toAbsolutePath();
  }

  private synchronized Configuration configuration() {
    if (configuration == null) {
      configuration = new Configuration(false);
      settings.forEach(configuration::set);
    }
    return configuration;
  }
}
