package dev.terrace.spark.internal.hadoop;

import java.io.IOException;
import java.net.URI;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A path on a {@link HadoopFileSystem}. An absolute one prints with its scheme and authority. */
record HadoopPath(HadoopFileSystem system, boolean absolute, List<String> names) implements Path {
  static HadoopPath parse(HadoopFileSystem system, String text) {
    List<String> names = Arrays.stream(text.split("/")).filter(name -> !name.isEmpty()).toList();
    return new HadoopPath(system, text.startsWith("/"), names);
  }

  static HadoopPath cast(Path path) {
    if (path instanceof HadoopPath own) {
      return own;
    }
    throw new ProviderMismatchException(path + " is not a path of Hadoop's");
  }

  org.apache.hadoop.fs.Path toHadoop() {
    String path = "/" + String.join("/", toAbsolutePath().normalize().names);
    return new org.apache.hadoop.fs.Path(
        system.uri().getScheme(), system.uri().getAuthority(), path);
  }

  @Override
  public HadoopFileSystem getFileSystem() {
    return system;
  }

  @Override
  public boolean isAbsolute() {
    return absolute;
  }

  @Override
  public @Nullable Path getRoot() {
    return absolute ? new HadoopPath(system, true, List.of()) : null;
  }

  @Override
  public @Nullable Path getFileName() {
    return names.isEmpty() ? null : getName(names.size() - 1);
  }

  @Override
  public @Nullable Path getParent() {
    boolean none = names.size() < (absolute ? 1 : 2);
    return none ? null : new HadoopPath(system, absolute, names.subList(0, names.size() - 1));
  }

  @Override
  public int getNameCount() {
    return names.size();
  }

  @Override
  public Path getName(int index) {
    return subpath(index, index + 1);
  }

  @Override
  public Path subpath(int from, int to) {
    if (from < 0 || to <= from || to > names.size()) {
      throw new IllegalArgumentException(this + " has no names " + from + " to " + to);
    }
    return new HadoopPath(system, false, names.subList(from, to));
  }

  @Override
  public boolean startsWith(Path other) {
    return other instanceof HadoopPath that
        && system.equals(that.system)
        && absolute == that.absolute
        && sharedNames(that) == that.names.size();
  }

  @Override
  public boolean endsWith(Path other) {
    if (!(other instanceof HadoopPath that) || that.absolute || !system.equals(that.system)) {
      return equals(other);
    }
    int from = names.size() - that.names.size();
    return from >= 0 && names.subList(from, names.size()).equals(that.names);
  }

  private int sharedNames(HadoopPath other) {
    int most = Math.min(names.size(), other.names.size());
    int count = 0;
    while (count < most && names.get(count).equals(other.names.get(count))) {
      count++;
    }
    return count;
  }

  @Override
  public HadoopPath normalize() {
    List<String> kept = new ArrayList<>();
    for (String name : names) {
      boolean up = name.equals("..");
      if (up && !kept.isEmpty() && !kept.get(kept.size() - 1).equals("..")) {
        kept.remove(kept.size() - 1);
      } else if (!name.equals(".") && !(up && absolute)) {
        kept.add(name);
      }
    }
    return new HadoopPath(system, absolute, List.copyOf(kept));
  }

  @Override
  public HadoopPath resolve(Path other) {
    HadoopPath that = cast(other);
    return that.absolute ? that : new HadoopPath(system, absolute, joined(names, that.names));
  }

  @Override
  public Path relativize(Path other) {
    HadoopPath that = cast(other);
    if (absolute != that.absolute || !system.equals(that.system)) {
      throw new IllegalArgumentException(this + " and " + other + " have different roots");
    }
    int shared = sharedNames(that);
    List<String> up = Collections.nCopies(names.size() - shared, "..");
    return new HadoopPath(system, false, joined(up, that.names.subList(shared, that.names.size())));
  }

  private static List<String> joined(List<String> first, List<String> second) {
    List<String> all = new ArrayList<>(first);
    all.addAll(second);
    return List.copyOf(all);
  }

  @Override
  public URI toUri() {
    return toHadoop().toUri();
  }

  @Override
  public HadoopPath toAbsolutePath() {
    return absolute
        ? this
        : parse(system, system.hadoop().getWorkingDirectory().toUri().getPath()).resolve(this);
  }

  @Override
  public Path toRealPath(LinkOption... options) throws IOException {
    HadoopProvider.INSTANCE.checkAccess(this);
    return toAbsolutePath().normalize();
  }

  @Override
  public WatchKey register(
      WatchService watcher, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers) {
    throw HadoopProvider.lacks("watching");
  }

  @Override
  public int compareTo(Path other) {
    return toString().compareTo(other.toString());
  }

  @Override
  public String toString() {
    String authority = Objects.requireNonNullElse(system.uri().getAuthority(), "");
    String root = absolute ? system.uri().getScheme() + "://" + authority + "/" : "";
    return root + String.join("/", names);
  }
}
