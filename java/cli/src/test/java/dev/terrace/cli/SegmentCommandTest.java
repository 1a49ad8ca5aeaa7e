package dev.terrace.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.terrace.io.SampleFiles;
import dev.terrace.io.SampleType;
import dev.terrace.io.Samples;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SegmentCommandTest extends CommandTestBase {
  private static final int HEIGHT = 32;
  private static final int WIDTH = 48;
  private static final int INSIDE = 12 * WIDTH + 12;
  private static final int OUTSIDE = 28 * WIDTH + 40;

  /** Columns 8 to 23 of rows 8 to 15: whole blocks of a JPEG. */
  private static final double[] OBJECT =
      tabulate(at -> at / WIDTH / 8 == 1 && at % WIDTH >= 8 && at % WIDTH < 24 ? 1 : 0);

  private static double[] tabulate(IntToDoubleFunction sample) {
    return IntStream.range(0, HEIGHT * WIDTH).mapToDouble(sample).toArray();
  }

  private static double[] twoLevels(double object, double background) {
    return tabulate(at -> OBJECT[at] == 1 ? object : background);
  }

  private static double[] marked(double[] canvas, double inside, double outside) {
    return tabulate(at -> at == INSIDE ? inside : at == OUTSIDE ? outside : canvas[at]);
  }

  /** A red object on green, which are also the colours of strokes the other way round. */
  @BeforeEach
  void writePhoto() throws IOException {
    picture("photo.png", HEIGHT, WIDTH, twoLevels(230, 10), twoLevels(20, 200), twoLevels(30, 30));
    picture("trimap.png", HEIGHT, WIDTH, marked(twoLevels(102, 102), 255, 0));
  }

  @Test
  void boxGivesMaskAndFacts() throws IOException {
    Outcome outcome = solve("segment @photo.png @mask.png --box 5,5,24,14 --json --threads 3");
    assertValues("mask.png", OBJECT);
    assertThat(outcome.number("inside")).isEqualTo(128);
    assertThat(outcome.number("threads")).isEqualTo(3);
    assertThat(outcome.members("converged")).containsExactly("true");
    assertThat(outcome.out())
        .contains(
            "objective",
            "gap",
            "seconds",
            "iterations",
            "oracleCalls",
            "regions",
            "lambda",
            "backend");
  }

  @Test
  void everyKindOfScribblesMeansTheSame() throws IOException {
    double[] black = twoLevels(0, 0);
    picture("on-black.png", HEIGHT, WIDTH, black, marked(black, 255, 0), marked(black, 0, 255));
    picture(
        "on-photo.png",
        HEIGHT,
        WIDTH,
        marked(twoLevels(230, 10), 0, 255),
        marked(twoLevels(20, 200), 255, 0),
        marked(twoLevels(30, 30), 0, 0));
    Samples layer =
        Samples.of(new int[] {HEIGHT, WIDTH}, SampleType.UINT16, marked(black, 65535, 0));
    SampleFiles.write(layer.withAlpha(marked(black, 65535, 65535)), folder.resolve("layer.png"));
    array("trimap.npy", new int[] {HEIGHT, WIDTH}, marked(twoLevels(0.5, 0.5), 1, 0));
    for (String name :
        new String[] {"trimap.png", "on-black.png", "on-photo.png", "layer.png", "trimap.npy"}) {
      solve("segment @photo.png @mask.npy --scribbles @" + name);
      assertThat(read("mask.npy").channels().get(0)).as(name).isEqualTo(OBJECT);
    }
  }

  @Test
  void scribblesCorrectTheBox() throws IOException {
    picture("hole.png", HEIGHT, WIDTH, marked(twoLevels(128, 128), 0, 128));
    solve("segment @photo.png @mask.png --box 5,5,24,14 --scribbles @hole.png --lambda 0.5");
    assertValues("mask.png", marked(OBJECT, 0, 0));
  }

  @Test
  void cutoutKeepsDepthAndOverlayShowsTheOutline() throws IOException {
    Samples deep = Samples.of(new int[] {HEIGHT, WIDTH}, SampleType.UINT16, twoLevels(900, 300));
    SampleFiles.write(deep, folder.resolve("deep.png"));
    solve("segment @deep.png @cutout.png --trimap @trimap.png --as cutout");
    assertValues("cutout.png", twoLevels(900, 0));
    assertThat(read("cutout.png").alpha().orElseThrow()).isEqualTo(twoLevels(65535, 0));

    solve("segment @photo.png @overlay.png --trimap @trimap.png --as overlay");
    double[] green = read("overlay.png").channels().get(1);
    assertThat(Arrays.copyOfRange(green, INSIDE - 6, INSIDE - 3)).containsExactly(70, 255, 20);
  }

  @Test
  void scribblesAndBoxLineUpWithRotatedPhoto() throws IOException {
    // Orientation 6: the stored rows are the upright columns, from the right.
    picture(
        "plain.jpg",
        WIDTH,
        HEIGHT,
        tabulate(at -> 40 + 160 * OBJECT[at % HEIGHT * WIDTH + WIDTH - 1 - at / HEIGHT]));
    byte[] plain = Files.readAllBytes(folder.resolve("plain.jpg"));
    try (OutputStream out = Files.newOutputStream(folder.resolve("turned.jpg"))) {
      out.write(
          HexFormat.of()
              .parseHex(
                  "ffd8ffe10022457869660000"
                      + "4d4d002a00000008"
                      + "0001011200030000000100060000"
                      + "00000000"));
      out.write(plain, 2, plain.length - 2);
    }
    solve("segment @turned.jpg @mask.png --scribbles @trimap.png");
    assertThat(read("mask.png").shape()).containsExactly(HEIGHT, WIDTH);
    assertValues("mask.png", OBJECT);
    solve("segment @turned.jpg @boxed.png --box 5,5,24,14");
    assertValues("boxed.png", OBJECT);
    assertRefused(
        "segment @plain.jpg @mask.png --scribbles @trimap.png", "48x32, but the photo is 32x48");
  }

  @Test
  void flatPhotoNeedsOneSeedOfEachKind() throws IOException {
    picture("flat.png", 3, 3, new double[9]);
    picture("both.png", 3, 3, new double[] {255, 128, 128, 128, 128, 128, 128, 128, 0});
    solve("segment @flat.png @mask.png --scribbles @both.png");
    assertValues("mask.png", 1, 0, 0, 0, 0, 0, 0, 0, 0);
    assertRefused("segment @flat.png @mask.png --scribbles @flat.png", "no object seed");
    assertThat(solve("segment @flat.png @mask.png --box 1,1,1,1").err())
        .contains("nothing in the box");
  }

  @Test
  void timeLimitWritesTheBestSoFar() throws IOException {
    Outcome outcome =
        run("segment @photo.png @mask.png --trimap @trimap.png --time-limit 0 --json");
    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.members("status")).containsExactly("time-limit");
    assertThat(read("mask.png").channels().get(0)[INSIDE]).isEqualTo(1);
  }

  @Test
  void badUsageIsNamedAndWritesNothing() {
    assertRefused("segment @photo.png @out.png", "--scribbles or --box");
    assertRefused("segment @photo.png @out.png --box 1,2,3", "X,Y,W,H");
    assertRefused("segment @photo.png @out.png --box 1,2,0,4", "positive width");
    assertRefused("segment @photo.png @out.png --box 0,0,48,32", "no background seed");
    assertRefused("segment @photo.png @out.png --box 1,2,3,4 --rounds 0", "rounds");
    assertRefused("segment @photo.png @out.png --box 1,2,3,4 --as poster", "mask, cutout, overlay");
    assertRefused("segment @photo.png @photo.png --box 1,2,3,4", "input");
    assertThat(folder.resolve("out.png")).doesNotExist();
  }

  @Test
  void thicknessOfTheOnlySliceDoesNotMatter() throws IOException {
    array("u.nii", new int[] {1, 12, 12}, noisyHalves(144));
    String line = "segment @u.nii @m.npy --box 0,5,12,7 --lambda 2 --json";
    double cubic = solve(line).number("objective");
    ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("u.nii")));
    Files.write(
        folder.resolve("u.nii"), file.order(ByteOrder.LITTLE_ENDIAN).putFloat(88, 0.01f).array());
    assertThat(read("u.nii").spacing()[0]).isEqualTo(0.01f);
    assertThat(solve(line).number("objective")).isEqualTo(cubic);
  }
}
