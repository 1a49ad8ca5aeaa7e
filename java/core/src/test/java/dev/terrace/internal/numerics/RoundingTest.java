package dev.terrace.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Against exact arithmetic, from numbers that underflow to numbers whose product is 1e300. */
class RoundingTest {
  private final Random random = new Random(1);

  @Test
  void sumsAndProductsAreBoundedFromAbove() {
    for (int trial = 0; trial < 5000; trial++) {
      double a = number();
      double b = trial % 2 == 0 ? number() : a * random.nextGaussian();
      BigDecimal sum = exact(a).add(exact(b));
      BigDecimal product = exact(a).multiply(exact(b));
      assertThat(exact(a + b).add(exact(Rounding.sumError(a, b)))).isEqualByComparingTo(sum);
      assertThat(exact(Rounding.addUp(a, b))).isGreaterThanOrEqualTo(sum);
      assertThat(exact(Math.nextDown(Rounding.addUp(a, b)))).isLessThan(sum);
      assertThat(exact(Rounding.multiplyUp(a, b))).isGreaterThanOrEqualTo(product);
      assertThat(exact(Rounding.productErrorBound(a, b)))
          .isGreaterThanOrEqualTo(product.subtract(exact(a * b)).abs());
      double divisor = Math.max(Math.abs(b), 1e-100);
      assertThat(exact(Rounding.divideUp(a, divisor)).multiply(exact(divisor)))
          .isGreaterThanOrEqualTo(exact(a));
    }
  }

  @Test
  void whatIsExactStaysAsItIs() {
    assertThat(Rounding.addUp(0.5, 3)).isEqualTo(3.5);
    assertThat(Rounding.multiplyUp(0.1, 4)).isEqualTo(0.4);
    assertThat(Rounding.divideUp(7.5, 3)).isEqualTo(2.5);
    assertThat(Rounding.productErrorBound(1e8, 1e7)).isZero();
  }

  @Test
  void aGapThatUnderflowsIsNotZero() {
    double tiny = 1e-200;
    GapSum slack = new GapSum();
    slack.add(0, tiny * tiny, 1, GapSum.witness(GapSum.residual(tiny, 0, tiny), tiny));
    GapSum saturated = new GapSum();
    saturated.add(0, 0, 1, GapSum.witness(GapSum.residual(tiny, tiny, tiny), tiny));
    assertThat(slack.gap()).isPositive();
    assertThat(saturated.gap()).isZero();
  }

  private double number() {
    return Math.scalb(random.nextDouble(-1, 1), random.nextInt(-1074, 490));
  }

  private static BigDecimal exact(double number) {
    return new BigDecimal(number);
  }
}
