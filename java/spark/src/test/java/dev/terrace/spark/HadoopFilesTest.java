package dev.terrace.spark;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.terrace.spark.internal.hadoop.HadoopFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class HadoopFilesTest {
  @TempDir Path folder;
  private final Configuration configuration = new Configuration();
  private HadoopFiles files;
  private Path root;

  @BeforeEach
  void mount() throws IOException {
    configuration.set("fs.mock.impl", MockFileSystem.class.getName());
    configuration.set("fs.mock.impl.disable.cache", "true");
    configuration.set("mock.root", folder.toString());
    files = new HadoopFiles(configuration);
    root = files.path("mock://store/");
  }

  @Test
  void pathsBehaveAsThoseOfUnix() {
    List<Function<Path, Object>> questions =
        List.of(
            Path::getParent,
            Path::getFileName,
            Path::getRoot,
            Path::getNameCount,
            Path::normalize,
            path -> path.resolve("x/y"),
            path -> path.resolve("/x"),
            path -> path.resolveSibling("x"),
            path -> path.startsWith("/a"),
            path -> path.endsWith("b/c"),
            path -> path.normalize().relativize(path.normalize().resolve("p/q")));
    for (String name : List.of("/", "/a", "/ab/c", "/a/b/c/", "a", "a//b/c", "/../a/./b/../c")) {
      for (Function<Path, Object> question : questions) {
        Object ours = question.apply(root.getFileSystem().getPath(name));
        assertThat(String.valueOf(ours).replace("mock://store", ""))
            .as("%s, question %d", name, questions.indexOf(question))
            .isEqualTo(String.valueOf(question.apply(Path.of(name))));
      }
    }
  }

  @Test
  void oddNamesSurviveTheirUri() throws IOException {
    Path odd = files.path("mock://store/a b/50%#?λ.zarr");
    assertThat(odd.toString()).isEqualTo("mock://store/a b/50%#?λ.zarr");
    assertThat((Object) files.path(odd.toUri())).isEqualTo(odd);
  }

  @Test
  void namesWithoutASchemeLieOnTheDefaultFileSystem() throws IOException {
    assertThat(files.path("a/b.npy")).isEqualTo(Path.of("a/b.npy"));
    assertThat(files.path("file:///a/b c.npy")).isEqualTo(Path.of("/a/b c.npy"));
    configuration.set("fs.defaultFS", "mock://store");
    HadoopFiles remote = new HadoopFiles(configuration);
    assertThat(remote.path("a/b.npy").toString()).isEqualTo("mock://store/home/a/b.npy");
    assertThat(remote.path("file:/a")).isEqualTo(Path.of("/a"));
    assertThatThrownBy(() -> files.path("nosuch:/a")).hasMessageContaining("nosuch:/a: Hadoop");
  }

  @Test
  void readsAtAnyPosition() throws IOException {
    Files.write(folder.resolve("f"), new byte[] {0, 1, 2, 3, 4, 5});
    try (SeekableByteChannel channel = Files.newByteChannel(root.resolve("f"))) {
      ByteBuffer heap = ByteBuffer.wrap(new byte[5], 1, 4).slice().position(1);
      assertThat(channel.position(4).read(heap)).isEqualTo(2);
      assertThat(heap.array()).containsExactly(0, 0, 4, 5, 0);
      assertThat(channel.read(heap)).isEqualTo(-1);
      ByteBuffer direct = ByteBuffer.allocateDirect(2);
      assertThat(channel.position(1).read(direct)).isEqualTo(2);
      assertThat(direct.getShort(0)).isEqualTo((short) 0x0102);
      assertThat(channel.position(99).read(heap)).isEqualTo(-1);
    }
  }

  @Test
  void replacesOnlyWhenAsked() throws IOException {
    Path draft = Files.writeString(root.resolve("draft"), "new");
    Path target = Files.writeString(root.resolve("target"), "old");
    assertThatThrownBy(() -> Files.move(draft, target))
        .isInstanceOf(FileAlreadyExistsException.class);
    assertThatThrownBy(() -> Files.writeString(target, "x", CREATE_NEW))
        .isInstanceOf(FileAlreadyExistsException.class);
    assertThat(Files.readString(target)).isEqualTo("old");
    Files.move(draft, target, ATOMIC_MOVE, REPLACE_EXISTING);
    assertThat(folder.toFile().list()).containsExactly("target");
    assertThat(folder.resolve("target")).hasContent("new");
  }

  @Test
  void foldersAreNeitherMadeNorEmptiedUnasked() throws IOException {
    Path inner = root.resolve("a/b");
    assertThatThrownBy(() -> Files.writeString(inner.resolve("f"), "x"))
        .isInstanceOf(NoSuchFileException.class);
    Files.createDirectories(inner);
    Files.writeString(inner.resolve("f"), "x");
    try (Stream<Path> all = Files.walk(root.resolve("a"))) {
      assertThat(all.map(path -> root.relativize(path).toString()))
          .containsExactly("a", "a/b", "a/b/f");
    }
    assertThatThrownBy(() -> Files.delete(inner)).isInstanceOf(DirectoryNotEmptyException.class);
    assertThat(Files.deleteIfExists(inner.resolve("f"))).isTrue();
    assertThat(Files.deleteIfExists(inner.resolve("f"))).isFalse();
    Files.delete(inner);
    assertThat(folder.resolve("a")).isEmptyDirectory();
  }
}
