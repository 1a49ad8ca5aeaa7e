package dev.terrace.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.OptionalLong;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nothing here starts Spark. */
class SparkSettingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"local;1", "local[3];3", "local[3, 2];3", "local-cluster[2,5,1024];5"})
  void localMastersStayOnThisMachine(String master, int threads) {
    SparkConf given = new SparkConf(false).set("spark.ui.enabled", "true");
    SparkSettings settings = SparkSettings.of(given, master, OptionalLong.empty(), "127.0.0.1");
    assertThat(settings.threads()).isEqualTo(threads);
    assertThat(settings.conf().get("spark.driver.host")).isEqualTo("127.0.0.1");
    assertThat(settings.conf().get("spark.driver.bindAddress")).isEqualTo("127.0.0.1");
    assertThat(settings.conf().get("spark.ui.enabled")).isEqualTo("false");
    assertThat(settings.conf().get("spark.master.rest.enabled")).isEqualTo("false");
  }

  @Test
  void localClusterNeedsTheLoopbackAddress() {
    SparkConf given = new SparkConf(false);
    assertThatThrownBy(
            () -> SparkSettings.of(given, "local-cluster[2,1,1024]", OptionalLong.empty(), null))
        .hasMessageContaining("SPARK_LOCAL_IP=127.0.0.1");
  }

  @Test
  void executorsGetRoomOffTheHeap() {
    SparkConf given =
        new SparkConf(false)
            .set("spark.executor.cores", "4")
            .set("spark.executor.extraJavaOptions", "-Dmine=1");
    SparkSettings settings = SparkSettings.of(given, "yarn", OptionalLong.of(2L << 30), null);
    assertThat(settings.threads()).isEqualTo(4);
    assertThat(settings.conf().get("spark.executor.memoryOverhead")).isEqualTo("2432m");
    assertThat(settings.conf().get("spark.executor.extraJavaOptions"))
        .startsWith("-XX:MaxDirectMemorySize=2432m ")
        .endsWith(" -Dmine=1");
    assertThat(settings.conf().contains("spark.driver.host")).isFalse();
    assertThat(SparkSettings.of(given, "yarn", OptionalLong.empty(), null).memory())
        .hasValue(4L << 30);
  }
}
