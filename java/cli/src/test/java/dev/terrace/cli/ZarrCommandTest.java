package dev.terrace.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.terrace.io.SampleType;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A Zarr store is a folder that every command takes for a file. */
class ZarrCommandTest extends CommandTestBase {
  @BeforeEach
  void writeInput() throws IOException {
    picture("in.zarr", 2, 2, new double[] {10, 30, 10, 30});
  }

  @Test
  void aStoreIsNoFolderOfOutputs() throws IOException {
    solve("denoise @in.zarr/ @out.zarr/ --lambda 1");
    assertValues("out.zarr", 11, 29, 11, 29);
    solve("denoise @in.zarr/0 @out.zarr --lambda 2");
    assertValues("out.zarr", 12, 28, 12, 28);
    assertThat(read("out.zarr").type()).isEqualTo(SampleType.UINT8);
    assertRefused("denoise @in.zarr @in.zarr/0 @out.zarr --lambda 1", "must be a folder");
    assertRefused("denoise @in.zarr @in.zarr/0 --lambda 1", "inside the input");
  }

  @Test
  void severalStoresGoIntoAFolder() throws IOException {
    solve("denoise @in.zarr @in.zarr/0 @all --lambda 1");
    assertValues("all/in.zarr", 11, 29, 11, 29);
    assertValues("all/0.zarr", 11, 29, 11, 29);
  }

  @Test
  void otherCommandsReadAndWriteStores() throws IOException {
    solve("cut @in.zarr @mask.zarr --lambda 1 --threshold 20");
    assertThat(read("mask.zarr").channels().get(0)).containsExactly(0, 1, 0, 1);
    picture("costs.zarr", 1, 2, new double[] {9, 0}, new double[] {0, 9});
    solve("label @costs.zarr @labels.zarr --lambda 1");
    assertValues("labels.zarr", 1, 0);
    solve("path @in.zarr @path --lambdas 1,2");
    assertValues("path/in-lambda-2.zarr", 12, 28, 12, 28);
  }
}
