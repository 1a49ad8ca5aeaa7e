package dev.terrace.spark.internal.hadoop;

import java.net.URI;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A view of one of Hadoop's file systems. Views with the same scheme and authority are equal. */
final class HadoopFileSystem extends FileSystem {
  private final org.apache.hadoop.fs.FileSystem hadoop;

  HadoopFileSystem(org.apache.hadoop.fs.FileSystem hadoop) {
    this.hadoop = hadoop;
  }

  org.apache.hadoop.fs.FileSystem hadoop() {
    return hadoop;
  }

  URI uri() {
    return hadoop.getUri();
  }

  @Override
  public FileSystemProvider provider() {
    return HadoopProvider.INSTANCE;
  }

  @Override
  public HadoopPath getPath(String first, String... more) {
    String rest = String.join("/", more);
    return HadoopPath.parse(this, first.isEmpty() ? rest : first + "/" + rest);
  }

  /** Hadoop shares its file systems within a JVM, and closes them at the end. */
  @Override
  public void close() {
    throw new UnsupportedOperationException("a Hadoop file system is shared, and stays open");
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public boolean isReadOnly() {
    return false;
  }

  @Override
  public String getSeparator() {
    return "/";
  }

  @Override
  public Iterable<Path> getRootDirectories() {
    return List.of(getPath("/"));
  }

  @Override
  public Iterable<FileStore> getFileStores() {
    return List.of();
  }

  @Override
  public Set<String> supportedFileAttributeViews() {
    return Set.of("basic");
  }

  @Override
  public PathMatcher getPathMatcher(String syntaxAndPattern) {
    throw HadoopProvider.lacks("patterns");
  }

  @Override
  public UserPrincipalLookupService getUserPrincipalLookupService() {
    throw HadoopProvider.lacks("owners");
  }

  @Override
  public WatchService newWatchService() {
    throw HadoopProvider.lacks("watching");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HadoopFileSystem that && uri().equals(that.uri());
  }

  @Override
  public int hashCode() {
    return uri().hashCode();
  }
}
