package dev.terrace.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What is peculiar to regions. Every other test's TIFF is read by region too, by its base class.
 */
class TiffRegionTest extends TiffTestBase {
  @ParameterizedTest
  @CsvSource({
    "LZW, true",
    "LZW, false",
    "Deflate, true",
    "PackBits, false",
    "JPEG, true",
    "JPEG, false"
  })
  void boxesCrossStripsAndTiles(String compression, boolean tiled) throws IOException {
    BufferedImage image = TestFiles.texture(150, 100, BufferedImage.TYPE_3BYTE_BGR);
    Path file = file("in.tif", TestFiles.compressedTiff(image, compression, tiled));
    RegionChecks.assertOpensAs(file, SampleFiles.read(file));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void boxesCrossFax(boolean tiled) throws IOException {
    BufferedImage image = TestFiles.texture(150, 100, BufferedImage.TYPE_BYTE_BINARY);
    Path file = file("in.tif", TestFiles.compressedTiff(image, "CCITT T.6", tiled));
    RegionChecks.assertOpensAs(file, SampleFiles.read(file));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8})
  void aStackWithAlphaIsTurnedBoxByBox(int orientation) throws IOException {
    TiffPages pages = new TiffPages();
    for (int page = 0; page < 2; page++) {
      pages.page(4, IntStream.range(24 * page, 24 * page + 24).toArray()).shorts(257, 3);
      pages.shorts(277, 2).shorts(338, 2).shorts(274, orientation);
    }
    Samples samples = read(pages);
    assertThat(samples.shape())
        .isEqualTo(orientation < 5 ? new int[] {2, 3, 4} : new int[] {2, 4, 3});
    assertThat(samples.alpha()).isPresent();
  }

  @Test
  void anArrayNeedNotEndInTheShapeOfItsPages() throws IOException {
    TiffPages pages = new TiffPages().page(6, 0, 1, 2, 3, 4, 5);
    pages.text(270, "{\"shape\": [3, 4], \"axes\": \"YX\"}").page(6, 6, 7, 8, 9, 10, 11);
    assertThat(grey(read(pages))).isEqualTo(IntStream.range(0, 12).asDoubleStream().toArray());
  }

  @Test
  void alphaBecomesASliceByRegionToo() throws IOException {
    TiffPages pages = new TiffPages().page(2, 1, 2, 3, 4, 5, 6, 7, 8);
    Samples samples = read(pages.shorts(262, 2).shorts(277, 4).shorts(338, 2));
    try (SampleStore store = SampleStore.open(folder.resolve("in.tif"))) {
      RegionChecks.assertServes(store.withAxes("ZYX"), samples.withAxes("ZYX"), 20);
      Path out = folder.resolve("mask.tif");
      assertThat(RegionChecks.write(store.withLabels(SampleType.UINT8), store, out))
          .containsExactly("the input's alpha is not kept in a mask or a map of regions");
    }
  }

  @Test
  void everyFileOfASetIsInput() throws IOException {
    String data = "<TiffData IFD='0'/><TiffData FirstZ='1'><UUID FileName='b.tif'/></TiffData>";
    String xml = TiffPages.ome(TiffPages.image("ZCT", "Z2 C1 T1", "", data));
    Path other = file("b.tif", new TiffPages().page(2, 8, 9).bytes());
    assertThat(grey(read(TiffPages.counting(1, xml)))).containsExactly(0, 0, 8, 9);
    try (SampleStore store = SampleStore.open(folder.resolve("in.tif"))) {
      assertThatThrownBy(() -> store.writer(other, folder.resolve("draft")))
          .hasMessageContaining("inside the input");
      String before = store.fingerprint();
      Files.setLastModifiedTime(other, FileTime.fromMillis(0));
      assertThat(store.fingerprint()).isNotEqualTo(before);
    }
  }
}
