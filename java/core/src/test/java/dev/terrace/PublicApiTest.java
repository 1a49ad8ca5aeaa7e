package dev.terrace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Rules that hold across the exported package. */
class PublicApiTest {
  /**
   * A hidden supertype leaks by inference: {@code Arrays.asList(grid, graph)} would not compile.
   */
  @Test
  void noPublicTypeShowsAHiddenOne() {
    List<Class<?>> exported =
        new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("dev.terrace")
                .stream()
                .filter(type -> type.getPackageName().equals("dev.terrace"))
                .<Class<?>>map(JavaClass::reflect)
                .filter(PublicApiTest::isVisible)
                .toList();
    assertThat(exported).contains(Grid.class, Denoiser.Builder.class);
    assertThat(exported.stream().flatMap(PublicApiTest::typesShownBy))
        .allMatch(PublicApiTest::isVisible);
  }

  private static boolean isVisible(Class<?> type) {
    return Modifier.isPublic(type.getModifiers()) && !type.getName().contains(".internal.");
  }

  private static Stream<Class<?>> typesShownBy(Class<?> type) {
    return Stream.<Stream<Class<?>>>of(
            Stream.of(type.getSuperclass()),
            Arrays.stream(type.getInterfaces()),
            Arrays.stream(type.getMethods()).map(java.lang.reflect.Method::getReturnType),
            Arrays.stream(type.getMethods()).flatMap(each -> Stream.of(each.getParameterTypes())))
        .flatMap(types -> types)
        .filter(Objects::nonNull);
  }

  @Test
  void cutRefusesWhatWasNoNodeWhenItWasSolved() {
    try (FlowNetwork network = FlowNetwork.withNodes(2)) {
      network.addTerminal(0, 1, 0);
      Cut cut = network.solve();
      network.addNodes(1);
      assertThat(List.of(cut.isSourceSide(0), cut.isSourceSide(1))).containsExactly(true, false);
      for (int node : new int[] {-1, 2}) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> cut.isSourceSide(node))
            .withMessageContaining("no node " + node);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void anyValuesMayStartASolve(Method method) {
    Grid grid = Grid.of(8, 8);
    double[] u = Pictures.NOISY_SCENE.draw(8, 8);
    double[] exact = Terrace.denoise(grid, u, 9).values();
    double[] upsideDown = Arrays.stream(u).map(sample -> -1e90 * sample).toArray();
    try (Denoiser denoiser = Denoiser.on(grid).method(method).build()) {
      for (double[] start : List.of(exact, u, upsideDown, new double[64])) {
        assertThat(denoiser.solve(u, 9, WarmStart.of(start)).values())
            .containsExactly(exact, within(1e-3));
      }
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> WarmStart.of(new double[] {1, Double.NaN}))
        .withMessageContaining("index 1");
  }
}
