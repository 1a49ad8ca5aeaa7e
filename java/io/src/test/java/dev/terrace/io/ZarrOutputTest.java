package dev.terrace.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A store appears whole or not at all, and costs nothing that was there. */
class ZarrOutputTest extends ZarrTestBase {
  private static Samples signal(double... values) {
    return Samples.of(new int[] {values.length}, SampleType.UINT8, values);
  }

  @Test
  void onlyAStoreIsReplaced() throws IOException {
    put("photos.zarr/a.txt", "precious");
    put("file.zarr", "precious");
    write(signal(1), "store.zarr");
    put("store.zarr/stale", "");
    for (String name : List.of("photos.zarr", "file.zarr", "store.zarr/inner.zarr", "no/a.zarr")) {
      assertThatThrownBy(() -> SampleFiles.checkWritable(signal(2), folder.resolve(name)))
          .hasMessageMatching(".*(not a Zarr store|inside the Zarr store|does not exist).*");
      assertThatThrownBy(() -> write(signal(2), name)).isInstanceOf(DataFileException.class);
    }
    SampleFiles.checkWritable(signal(2), folder.resolve("new.zarr"));
    write(read("store.zarr").withChannels(List.of(new double[] {2})), "store.zarr");
    assertThat(grey(read("store.zarr"))).containsExactly(2);
    assertThat(names("store.zarr")).doesNotContain("stale");
    assertThat(names("")).containsExactly("file.zarr", "photos.zarr", "store.zarr");
    assertThat(folder.resolve("photos.zarr/a.txt")).hasContent("precious");
  }

  @Test
  void aStoreIsNotReplacedByOneOfItsParts() throws IOException {
    group("a.zarr", "{}");
    array("a.zarr/one", "1", 1);
    assertThatThrownBy(() -> write(read("a.zarr/one"), "a.zarr")).hasMessageContaining("holds");
  }

  @Test
  void aFailedPartLeavesTheEarlierOutputAndMayRunAgain() throws IOException {
    write(signal(1, 1), "out.zarr");
    SampleStore store = SampleStore.of(signal(2, 300));
    StoreWriter writer = store.writer(folder.resolve("out.zarr"), folder.resolve("draft"));
    writer.begin();
    RegionSource failing =
        (origin, extents, into) -> {
          throw new IOException("no space left");
        };
    assertThatThrownBy(() -> writer.write(0, 0, failing)).hasMessageContaining("no space left");
    assertThatThrownBy(writer::commit).hasMessageContaining("part 0 of stage 0");
    assertThat(grey(read("out.zarr"))).containsExactly(1, 1);
    writer.write(0, 0, store);
    writer.write(0, 0, store);
    assertThat(writer.commit()).singleElement().asString().startsWith("1 samples were outside");
    assertThat(grey(read("out.zarr"))).containsExactly(2, 255);
    assertThat(names("")).containsExactly("out.zarr");
  }

  @Test
  void anOutputThatAKillLeftAsideComesBack() throws IOException {
    write(signal(1), "out.zarr");
    Files.move(folder.resolve("out.zarr"), folder.resolve("out.zarr.terrace-earlier"));
    SampleStore.of(signal(2)).writer(folder.resolve("out.zarr"), folder.resolve("draft")).begin();
    assertThat(grey(read("out.zarr"))).containsExactly(1);
  }

  @Test
  void missingSamplesWithoutAMarkAreNoted() throws IOException {
    assertThat(write(signal(5, Double.NaN).withMissingAsNaN(), "a.zarr"))
        .containsExactly(
            "1 missing samples are written as 0, since there is no nodata value in uint8");
  }
}
