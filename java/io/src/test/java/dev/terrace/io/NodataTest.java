package dev.terrace.io;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.terrace.io.internal.Content;
import dev.terrace.io.internal.DataType;
import dev.terrace.io.internal.Nodata;
import dev.terrace.io.internal.Quantizer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NodataTest extends FileTestBase {
  private static Samples heights() {
    return Samples.of(new int[] {1, 3}, SampleType.INT16, new double[] {-9999, 0, 7})
        .withNodata(-9999);
  }

  @Test
  void nodataIsRawUntilAskedFor() throws IOException {
    Samples raw = heights();
    assertThat(grey(raw.withMissingAsNaN())).containsExactly(NaN, 0, 7);
    assertThat(grey(raw)).containsExactly(-9999, 0, 7);
  }

  @Test
  void aFloatMatchesItsNodataValueInDecimal() throws IOException {
    Samples raw = Samples.of(new int[] {1}, SampleType.FLOAT32, new double[] {-9999.9f});
    assertThat(grey(raw.withNodata(-9999.9).withMissingAsNaN())).containsExactly(NaN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.nii", "a.npy", "a.mrc"})
  void arraysKeepMissingSamplesAsNaN(String name) throws IOException {
    assertThat(SampleFiles.write(heights().withMissingAsNaN(), folder.resolve(name)))
        .anyMatch(note -> note.contains("float32 is written"));
    assertThat(grey(SampleFiles.read(folder.resolve(name)))).containsExactly(NaN, 0, 7);
    assertThat(SampleFiles.write(heights(), folder.resolve(name)))
        .contains("the nodata value -9999 is not kept");
  }

  @ParameterizedTest
  @CsvSource({"a.nii,-9999", "a.npy,-9999", "a.mrc,-9999", "a.png,0", "a.pgm,0"})
  void aChosenIntegerTypeIsObeyedWithANote(String name, int stored) throws IOException {
    Samples samples = heights().withMissingAsNaN().withType(SampleType.INT16);
    assertThat(SampleFiles.write(samples, folder.resolve(name)))
        .anyMatch(note -> note.endsWith("written as " + stored));
    assertThat(grey(SampleFiles.read(folder.resolve(name)))).containsExactly(stored, 0, 7);
  }

  @Test
  void missingSamplesAreOutsideAMaskAndInNoRegion() throws IOException {
    List<double[]> labels = List.of(new double[] {NaN, 0, 1});
    assertThat(grey(rewritten(heights().withLabels(SampleType.UINT8, labels), "a.nii")))
        .containsExactly(0, 0, 1);
    assertThat(grey(rewritten(heights().withLabels(SampleType.INT32, labels), "a.nii")))
        .containsExactly(-1, 0, 1);
  }

  /** Returns the declared value, and then the stored samples. */
  private static double[] declared(DataType type, double nodata, double... samples)
      throws IOException {
    Content content =
        new Content(new int[] {samples.length}, type, List.of(new double[samples.length]))
            .withNodata(nodata)
            .withMissingAsNaN()
            .withChannels(List.of(samples));
    Quantizer fit = new Quantizer(type, type);
    double[] result = new double[samples.length + 1];
    result[0] = Nodata.declare(content, fit, new ArrayList<>()).orElseThrow();
    for (int at = 0; at < samples.length; at++) {
      result[at + 1] = fit.apply(samples[at]);
    }
    return result;
  }

  @Test
  void noValueIsRoundedOntoNodata() throws IOException {
    assertThat(declared(DataType.INT16, 0, NaN, -0.2, 0.3, 0)).containsExactly(0, 0, -1, 1, 1);
    assertThat(declared(DataType.UINT8, 255, NaN, 254.7, 300)).containsExactly(255, 255, 254, 254);
  }

  @Test
  void floatsStayOutsideTheToleranceWithWhichGdalFindsNodata() throws IOException {
    assertThat(declared(DataType.FLOAT32, 5, NaN, 5, 5.0000005, 4.999999, 5.5))
        .containsExactly(5, 5, 5.000005f, 5.000005f, 4.999995f, 5.5);
    assertThat(declared(DataType.FLOAT64, -1e6, NaN, -1e6, -1e6 - 0.1, -1e6 - 2))
        .containsExactly(-1e6, -1e6, -1e6 + 1, -1e6 - 1, -1e6 - 2);
    assertThat(declared(DataType.FLOAT32, 0, 0, 1e-30)).containsExactly(0, Float.MIN_VALUE, 1e-30);
    double lowest = -Double.MAX_VALUE;
    assertThat(declared(DataType.FLOAT64, lowest, lowest)[1]).isBetween(lowest * 0.9999995, 0.0);
  }

  @Test
  void aNodataValueThatDoesNotFitIsReplacedByAnUnusedOne() throws IOException {
    assertThat(declared(DataType.UINT8, -9999, NaN, 3)).containsExactly(255, 255, 3);
    assertThat(declared(DataType.UINT8, -9999, NaN, 255)).containsExactly(0, 0, 255);
    assertThat(declared(DataType.FLOAT32, -1e308, NaN, 3)).containsExactly(NaN, NaN, 3);
  }
}
