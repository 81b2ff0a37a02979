package dev.armature.remote.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QosHoldOffTest {
  private final QosHoldOff holdOff = new QosHoldOff(Duration.ofSeconds(2));

  private static long at(long millis) {
    return Long.MAX_VALUE - 1_000_000_000 + millis * 1_000_000; // nanoTime may wrap.
  }

  private boolean refuses(int qos, long millis) {
    return holdOff.refuses("left", qos, at(millis));
  }

  private void stream(int qos) {
    List.of(0, 20, 40).forEach(millis -> assertThat(refuses(qos, millis)).isFalse());
  }

  @ParameterizedTest
  @CsvSource({
    "0,0,false",
    "0,1,true",
    "0,2,true",
    "1,0,false",
    "1,1,false",
    "1,2,true",
    "2,2,false"
  })
  void onlyAStreamAboveTheStopsQosIsHeldOff(int stopQos, int qos, boolean refused) {
    stream(qos);
    holdOff.noteStop("left", stopQos, at(50));

    assertThat(refuses(qos, 60)).isEqualTo(refused);
    assertThat(holdOff.refuses("right", qos, at(60))).isFalse();
  }

  @Test
  void aSingleCommandIsHeldOffOnlyAtQos2() {
    holdOff.noteStop("left", 0, at(0));

    assertThat(refuses(1, 10)).isFalse();
    assertThat(refuses(2, 10)).isTrue();
    assertThat(refuses(2, 1010)).isFalse();
  }

  @Test
  void aStreamThatGoesOnIsHeldOffUntilTheTimeOut() {
    stream(1);
    holdOff.noteStop("left", 0, at(100));

    for (int millis = 200; millis < 2100; millis += 100) {
      assertThat(refuses(1, millis)).isTrue();
    }
    assertThat(refuses(1, 2100)).isFalse();
  }
}
