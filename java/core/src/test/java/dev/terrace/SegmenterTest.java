package dev.terrace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.terrace.internal.memory.Scope;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SegmenterTest {
  private static final int HEIGHT = 40;
  private static final int WIDTH = 56;
  private static final int CENTRE = 20 * WIDTH + 30;
  private static final BitSet DISC =
      where(pixel -> Math.hypot(pixel / WIDTH - 20, pixel % WIDTH - 30) < 12);
  private static final Seeds BOX = Seeds.box(14, 4, 33, 33);

  private final Segmenter.Builder builder = Segmenter.on(HEIGHT, WIDTH);

  private static BitSet where(IntPredicate holds) {
    BitSet set = new BitSet();
    IntStream.range(0, HEIGHT * WIDTH).filter(holds).forEach(set::set);
    return set;
  }

  private static BitSet pixels(int... numbers) {
    BitSet set = new BitSet();
    Arrays.stream(numbers).forEach(set::set);
    return set;
  }

  /** A disc of two colours on stripes of two others, all with one mean, plus noise. */
  private static double[][] photo() {
    int[][] palette = {{200, 60, 60}, {60, 200, 200}, {60, 200, 60}, {200, 60, 200}};
    Random random = new Random(1);
    double[][] channels = new double[3][HEIGHT * WIDTH];
    for (int pixel = 0; pixel < HEIGHT * WIDTH; pixel++) {
      int[] colour = palette[(DISC.get(pixel) ? 0 : 2) + pixel % WIDTH / 6 % 2];
      for (int channel = 0; channel < 3; channel++) {
        channels[channel][pixel] = Math.rint(colour[channel] + 8 * random.nextGaussian());
      }
    }
    return channels;
  }

  @Test
  void boxFindsTheObjectAndEndsOnceItIsSteady() {
    Minimum result = builder.rounds(20).build().solve(BOX, photo());
    assertThat(result.smallest()).isEqualTo(DISC);
    assertThat(result.converged()).isTrue();
    assertThat(result.iterations()).isBetween(2L, 5L);
    assertThat(result.certificate().relativeGap()).isLessThan(1e-12);
  }

  @Test
  void scribblesAndTrimapFindTheObject() {
    BitSet stroke = where(pixel -> Math.abs(pixel - CENTRE) < 9);
    BitSet border = where(pixel -> pixel < WIDTH);
    assertThat(builder.build().solve(Seeds.of(stroke, border), photo()).smallest()).isEqualTo(DISC);
    double[] trimap =
        IntStream.range(0, HEIGHT * WIDTH)
            .mapToDouble(pixel -> stroke.get(pixel) ? 255 : border.get(pixel) ? 0 : 128)
            .toArray();
    assertThat(builder.build().solve(Seeds.trimap(trimap, 255, 0), photo()).smallest())
        .isEqualTo(DISC);
  }

  @Test
  void seedsHoldAgainstTheColoursAndTheBox() {
    Seeds seeds = Seeds.of(pixels(0), pixels(CENTRE)).withBox(14, 4, 33, 33);
    BitSet expected = where(pixel -> pixel == 0 || (DISC.get(pixel) && pixel != CENTRE));
    assertThat(builder.lambda(5).build().solve(seeds, photo()).smallest()).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-200, 1 / 255.0, 257, 1e90})
  void scaleAndOffsetOfGreySamplesDoNotMatter(double scale) {
    Random random = new Random(2);
    double[] grey =
        IntStream.range(0, HEIGHT * WIDTH)
            .mapToDouble(
                pixel -> scale * ((DISC.get(pixel) ? 1e6 + 90 : 1e6) + 8 * random.nextGaussian()))
            .toArray();
    assertThat(builder.build().solve(BOX, grey).smallest()).isEqualTo(DISC);
  }

  @Test
  void volumeIsSegmentedThroughItsSlices() {
    double[] volume =
        IntStream.range(0, 3 * HEIGHT * WIDTH)
            .mapToDouble(voxel -> DISC.get(voxel % (HEIGHT * WIDTH)) ? 7 : 2)
            .toArray();
    BitSet found = Segmenter.on(Grid.of(3, HEIGHT, WIDTH)).build().solve(BOX, volume).smallest();
    assertThat(found.stream())
        .containsExactlyElementsOf(
            IntStream.range(0, volume.length).filter(voxel -> volume[voxel] == 7).boxed().toList());
  }

  @ParameterizedTest
  @MethodSource("dev.terrace.Backends#all")
  void flatPhotoWithOneSeedOfEachKindGivesMask(Backend backend) {
    Minimum result =
        Segmenter.on(3, 3)
            .backend(backend)
            .build()
            .solve(Seeds.of(pixels(0), pixels(8)), new double[3][9]);
    assertThat(result.smallest()).isEqualTo(pixels(0));
    assertThat(result.converged()).isTrue();
  }

  @Test
  void flatPhotoHasNothingInItsBox() {
    assertThat(builder.build().solve(BOX, new double[HEIGHT * WIDTH]).smallest().isEmpty())
        .isTrue();
  }

  @Test
  void backendsAndThreadsGiveTheSameBits() {
    double[][] noise = {
      new Random(3).doubles(150 * 150).toArray(), new Random(4).doubles(150 * 150).toArray()
    };
    List<List<Object>> answers = new ArrayList<>();
    for (Backend backend : Backends.all()) {
      for (int threads : new int[] {1, 3}) {
        Minimum result =
            Segmenter.on(150, 150)
                .lambda(0.02)
                .rounds(2)
                .backend(backend)
                .threads(threads)
                .build()
                .solve(Seeds.box(9, 9, 130, 130), noise);
        assertThat(result.smallest().isEmpty()).isFalse();
        answers.add(List.of(result.smallest(), result.objective(), result.counts()));
      }
    }
    assertThat(answers).containsOnly(answers.get(0));
  }

  @Test
  void laterRoundsReuseTheFlow() {
    Minimum one = builder.lambda(500).rounds(1).build().solve(BOX, photo());
    Minimum two = builder.rounds(2).build().solve(BOX, photo());
    long paths = one.counts().get("augmentations");
    assertThat(two.iterations()).isEqualTo(2);
    assertThat(two.counts().get("augmentations") - paths).isLessThan(paths / 2);
  }

  @Test
  void earlyStopKeepsTheSeedsAndFreesTheMemory() {
    long before = Scope.liveBytes();
    Seeds seeds = Seeds.of(pixels(CENTRE), pixels(0));
    Minimum result = builder.timeLimit(Duration.ZERO).build().solve(seeds, photo());
    assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(result.smallest().stream()).containsExactly(CENTRE);
    assertThat(result.certificate().gap()).isInfinite();
    assertThat(Scope.liveBytes()).isLessThanOrEqualTo(before);
  }

  @Test
  void cancelKeepsTheLastFinishedCut() {
    BitSet first = Segmenter.on(HEIGHT, WIDTH).rounds(1).build().solve(BOX, photo()).smallest();
    List<Progress> heard = new CopyOnWriteArrayList<>();
    Minimum result =
        builder
            .onProgress(heard::add)
            .cancelWhen(() -> heard.stream().anyMatch(progress -> progress.iterations() > 0))
            .build()
            .solve(BOX, photo());
    assertThat(result.status()).isEqualTo(Status.CANCELLED);
    assertThat(result.smallest()).isEqualTo(first);
  }

  @Test
  void builtSegmenterKeepsItsOptions() {
    Segmenter segmenter = builder.build();
    builder.rounds(1).timeLimit(Duration.ZERO);
    assertThat(segmenter.solve(BOX, photo()).smallest()).isEqualTo(DISC);
  }

  @Test
  void badInputIsNamed() {
    double[] flat = new double[HEIGHT * WIDTH];
    assertRefused(Seeds.of(pixels(), pixels(1)), flat, "no object seed");
    assertRefused(Seeds.of(pixels(1), pixels()), flat, "no background seed");
    assertRefused(Seeds.of(pixels(1), pixels(9999)), flat, "pixel 9999");
    assertRefused(Seeds.box(WIDTH, 0, Integer.MAX_VALUE, 5), flat, "lies outside the image");
    assertRefused(Seeds.box(-5, -5, 99, 99), flat, "must leave some of the image outside");
    assertRefused(BOX, new double[7], "7 samples");
    flat[11] = Double.NaN;
    assertRefused(BOX, flat, "sample 11 of channel 0 is NaN");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Seeds.of(pixels(1, 4), pixels(4)))
        .withMessageContaining("pixel 4");
  }

  private void assertRefused(Seeds seeds, double[] grey, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.build().solve(seeds, grey))
        .withMessageContaining(cause);
  }
}
