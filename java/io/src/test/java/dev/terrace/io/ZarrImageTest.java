package dev.terrace.io;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.terrace.io.axis.Axis;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** OME-Zarr and xarray: axes, pyramids and metadata. */
class ZarrImageTest extends ZarrTestBase {
  private static final int[] VALUES = {1, 3, 10, 20, 7, 5, 7, 30, 40, 9, 2, 4, 6, 8, 100};

  /** Writes an image of 3 × 5 whose coarser levels are stale. */
  private void image(String path) throws IOException {
    group(path, "{" + multiscales("yx", "2,0.5", "4,1", "4,3") + ",'omero':{'name':'µ'}}");
    array(path + "/0", "3,5", VALUES);
    array(path + "/1", "2,3", 1, 1, 1, 1, 1, 1);
    array(path + "/2", "2,1", 1, 1);
  }

  @Test
  void thePyramidIsRebuiltByTheInputsFactors() throws IOException {
    image("a.zarr");
    Samples samples = read("a.zarr");
    assertThat(samples.axes()).hasToString("[Y 3 × 2.0 µm, X 5 × 0.5 µm]");
    assertThat(write(samples, "out.zarr")).isEmpty();
    assertThat(grey(read("out.zarr/1"))).containsExactly(4, 25, 8, 3, 7, 100);
    assertThat(grey(read("out.zarr/2"))).containsExactly(12, 37);
    assertThat(text("out.zarr/.zattrs")).isEqualTo(text("a.zarr/.zattrs"));
    assertThat(Files.readString(folder.resolve("out.zarr/.zattrs"), US_ASCII)).contains("\\u00b5");
  }

  @ParameterizedTest
  @CsvSource({"2, 2, '2,15'", "2.5, 2, '5,14'", "1, 2, '2,15'", "4, 2, '8,7'", "1, 1, '8'"})
  void levelsMayBeCutOffOrStretched(String scale, String length, String expected)
      throws IOException {
    group("a.zarr", "{" + multiscales("yx", "1,1", "1," + scale) + "}");
    array("a.zarr/0", "1,5", 1, 3, 10, 20, 7);
    array("a.zarr/1", "1," + length);
    write(read("a.zarr"), "out.zarr");
    assertThat(grey(read("out.zarr/1")))
        .isEqualTo(Stream.of(expected.split(",")).mapToDouble(Double::parseDouble).toArray());
  }

  @Test
  void labelsAreNotAveragedAndLoseWhatDescribesMeasurements() throws IOException {
    image("a.zarr");
    Samples samples = read("a.zarr");
    write(samples.withLabels(SampleType.INT32, samples.channels()), "out.zarr");
    assertThat(grey(read("out.zarr/1"))).containsExactly(1, 10, 7, 2, 6, 100);
    assertThat(read("out.zarr/1").type()).isEqualTo(SampleType.INT32);
    assertThat(text("out.zarr/.zattrs")).doesNotContain("omero");
    edit("a.zarr/.zattrs", "'omero'", "'image-label'");
    write(read("a.zarr"), "out.zarr");
    assertThat(grey(read("out.zarr/1"))).containsExactly(1, 10, 7, 2, 6, 100);
  }

  @Test
  void missingSamplesStayOutOfTheMeans() throws IOException {
    image("a.zarr");
    write(read("a.zarr").withNodata(7).withMissingAsNaN(), "out.zarr");
    assertThat(read("out.zarr").nodata()).hasValue(7);
    assertThat(grey(read("out.zarr/1"))).containsExactly(3, 25, 9, 3, 8, 100);
  }

  @Test
  void oneLevelIsAnImageWithTheCoarserOnes() throws IOException {
    image("a.zarr");
    Samples level = read("a.zarr/1");
    assertThat(level.spacing()).containsExactly(4, 1);
    assertThat(rewritten(level, "out.zarr").axes()).isEqualTo(level.axes());
    assertThat(names("out.zarr")).containsExactly(".zattrs", ".zgroup", "0", "1");
  }

  @Test
  void version05KeepsItsFormAndRenewsConsolidatedMetadata() throws IOException {
    put(
        "a.zarr/zarr.json",
        "{'zarr_format':3,'node_type':'group','consolidated_metadata':{'metadata':{'stale':{}}},"
            + "'attributes':{'ome':{'version':'0.5',"
            + multiscales("tcyx", "5,1,1,1", "5,1,2,2")
                .replace(
                    "'axes'",
                    "'type':'gaussian','coordinateTransformations':[{'type':'scale','scale':[2,1,3,3]}],'axes'")
            + "}}}");
    array3("a.zarr/0", "uint16", "1,2,2,2", "1,2,2,2", sharding("1,1,1,2", "end", BYTES));
    array3("a.zarr/1", "uint16", "1,2,1,1", "1,1,1,1", BYTES);
    Samples samples = read("a.zarr");
    assertThat(samples.axes()).hasToString("[T 1 × 10.0 s, C 2, Y 2 × 3.0 µm, X 2 × 3.0 µm]");
    double[] first = {1, 2, 3, 6};
    write(samples.withChannels(List.of(first, new double[] {8, 8, 8, 8})), "out.zarr");
    assertThat(read("out.zarr/1").channels()).containsExactly(new double[] {3}, new double[] {8});
    assertThat(text("out.zarr/zarr.json"))
        .contains("'version':'0.5'", "'type':'mean'", "'metadata':{'0':{", "sharding_indexed")
        .doesNotContain("stale");

    write(samples.withLabels(SampleType.UINT8, List.of(first)), "mask.zarr");
    assertThat(read("mask.zarr").axes().get(1)).hasToString("C 1");
    assertThat(grey(read("mask.zarr"))).isEqualTo(first);
    assertThat(grey(read("mask.zarr/1"))).containsExactly(1);
  }

  @Test
  void labelGroupsAndBrokenLevelsAreLeftOutWithANote() throws IOException {
    image("a.zarr");
    group("a.zarr/labels", "{'labels':[]}");
    edit("a.zarr/.zattrs", "'path':'2'", "'path':'../2'");
    Files.delete(folder.resolve("a.zarr/2/.zarray"));
    assertThat(write(read("a.zarr"), "out.zarr"))
        .satisfiesExactly(
            note -> assertThat(note).contains("ends after 2 of the input's 3 levels", "../2"),
            note -> assertThat(note).contains("labels is not copied"));
    assertThat(names("out.zarr")).containsExactly(".zattrs", ".zgroup", "0", "1");
    assertThat(text("out.zarr/.zattrs")).doesNotContain("../2");
    assertThatThrownBy(() -> write(read("a.zarr"), "a.zarr")).hasMessageContaining("the input");
  }

  @Test
  void theLayoutOfBioformats2rawIsKept() throws IOException {
    group("a.zarr", "{'bioformats2raw.layout':3}");
    group("a.zarr/OME", "{'series':['0']}");
    put("a.zarr/OME/METADATA.ome.xml", "<Pixels PixelType='x' Type='uint8'><A Type='b'/>");
    put("a.zarr/.zmetadata", "{'metadata':{'stale':{}}}");
    image("a.zarr/0");
    write(read("a.zarr").withType(SampleType.FLOAT32), "out.zarr");
    assertThat(grey(read("out.zarr/0/1"))).containsExactly(4, 25, 8, 3, 7, 100);
    assertThat(folder.resolve("out.zarr/OME/METADATA.ome.xml"))
        .hasContent("<Pixels PixelType=\"x\" Type=\"float\"><A Type=\"b\"/>");
    assertThat(text("out.zarr/.zmetadata"))
        .contains("'0/2/.zarray':" + text("out.zarr/0/2/.zarray"), "'OME/.zattrs'")
        .doesNotContain("stale");
  }

  @Test
  void ofSeveralImagesOneMustBeNamed() throws IOException {
    for (String path : List.of("a.zarr", "a.zarr/B", "a.zarr/B/2", "a.zarr/B/10")) {
      group(path, "{}");
    }
    image("a.zarr/B/2/0");
    image("a.zarr/B/10/0");
    assertRefused("a.zarr", "several images or arrays (B/2/0, B/10/0)");
    write(read("a.zarr/B/10/0"), "out.zarr");
    assertThat(names("out.zarr")).containsExactly(".zattrs", ".zgroup", "0", "1", "2");
  }

  @Test
  void aDatasetOfXarrayKeepsItsCoordinatesAndNodata() throws IOException {
    group("a.zarr", "{}");
    array("a.zarr/heat", "1,3,5", VALUES);
    put("a.zarr/heat/.zattrs", "{'_ARRAY_DIMENSIONS':['time','lat','lon'],'valid':NaN}");
    edit("a.zarr/heat/.zarray", "'fill_value':0", "'fill_value':100");
    array("a.zarr/lat", "3", 50, 48, 46);
    put("a.zarr/lat/.zattrs", "{'_ARRAY_DIMENSIONS':['lat'],'units':'degrees_north'}");
    array("a.zarr/lon", "5", 1, 2, 3, 4, 5);
    put("a.zarr/lon/.zattrs", "{'_ARRAY_DIMENSIONS':['lon'],'units':'degrees_east'}");
    Samples samples = rewritten(read("a.zarr").withMissingAsNaN(), "out.zarr");
    assertThat(samples.axes()).hasToString("[T 1, Y 3 × 2.0 degree, X 5 × 1.0 degree]");
    assertThat(samples.nodata()).hasValue(100);
    assertThat(grey(samples)).endsWith(8, 100);
    assertThat(write(read("a.zarr/heat"), "one.zarr"))
        .singleElement()
        .asString()
        .contains("spacing");
  }

  @Test
  void xarrayPacksTheNodataValueOfZarr3() throws IOException {
    array3("a.zarr", "float32", "1,2", "1,2", BYTES);
    edit("a.zarr/zarr.json", "{}", "{'_FillValue':'AAAAAICHw8A='},'dimension_names':['band',null]");
    Samples samples = rewritten(read("a.zarr"), "out.zarr");
    assertThat(samples.nodata()).hasValue(-9999);
    assertThat(samples.notes()).containsExactly("the dimensions band, ? are taken for CX");
    assertThat(text("out.zarr/zarr.json")).isEqualTo(text("a.zarr/zarr.json"));
    edit("a.zarr/zarr.json", "AAAAAICHw8A=", "AAAAAAAA+H8=");
    assertThat(rewritten(read("a.zarr"), "out.zarr").nodata()).isEmpty();
    assertThat(text("out.zarr/zarr.json")).isEqualTo(text("a.zarr/zarr.json"));
    write(read("a.zarr").withType(SampleType.UINT8), "out.zarr");
    assertThat(text("out.zarr/zarr.json")).doesNotContain("_FillValue");
  }

  @Test
  void otherSamplesBecomeAnImageAndComeBackWithTheirAxes() throws IOException {
    List<Axis> axes =
        List.of(
            Axis.of('Z', 3).withSpacing(2, "µm"),
            Axis.of('C', 2),
            Axis.of('Y', 4).withSpacing(0.5, "µm"),
            Axis.of('X', 600).withSpacing(0.5, "µm"));
    Samples samples = RegionChecks.random(SampleType.UINT16, "ZCYX", 3, 2, 4, 600).withAxes(axes);
    assertThat(write(samples, "a.zarr")).isEmpty();
    assertSame(read("a.zarr"), samples);
    assertThat(read("a.zarr/2").axes())
        .hasToString("[C 2, Z 3 × 2.0 µm, Y 1 × 2.0 µm, X 150 × 2.0 µm]");
    assertThat(text("a.zarr/.zattrs"))
        .contains("'version':'0.4'", "'micrometer'", "'translation':[0.0,0.0,0.25,0.25]");
    Samples tiff = rewritten(read("a.zarr"), "a.ome.tif");
    assertSame(tiff, samples);
    assertThat(tiff.axes()).containsAll(axes);
  }

  @Test
  void colourGoesFirstAndWhatIsNoImageIsAPlainArray() throws IOException {
    Samples colour = RegionChecks.random(SampleType.UINT8, "YXC", 4, 5, 3);
    assertSame(rewritten(colour, "a.zarr"), colour);
    assertSame(rewritten(read("a.zarr"), "a.png"), colour);
    Samples series = RegionChecks.random(SampleType.UINT8, "SCYX", 2, 2, 3, 3);
    assertThat(write(series, "b.zarr")).singleElement().asString().contains("plain array");
    assertThat(read("b.zarr").axes()).isEqualTo(series.axes());
    assertSame(read("b.zarr"), series);
  }
}
