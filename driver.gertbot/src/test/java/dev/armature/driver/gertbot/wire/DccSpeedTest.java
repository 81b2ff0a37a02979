package dev.armature.driver.gertbot.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DccSpeedTest {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  @ParameterizedTest
  @CsvSource({
    "0374, 3, true, 0371",
    "0360, 3, false, 0361",
    "0351, 3, false, 0351",
    "0041, 0, false, 0041",
    "033F82, 3, true, 033F81",
    "033F80, 3, false, 033F81",
    "C4D23F10, 1234, true, C4D23F01",
    "C00342, 0003, true, C00341",
    "036068, 3, true, 0361"
  })
  void readsSpeedsAndMakesTheirStops(String packet, String address, boolean moves, String stop) {
    DccSpeed speed = DccSpeed.of(HEX.parseHex(packet)).orElseThrow();
    assertThat(speed.address()).isEqualTo(address);
    assertThat(speed.moves()).isEqualTo(moves);
    assertThat(HEX.formatHex(speed.stop())).isEqualTo(stop);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0390", "8165", "FF00", "033F", "C045"})
  void otherPacketsHaveNoSpeed(String packet) {
    assertThat(DccSpeed.of(HEX.parseHex(packet))).isEmpty();
  }

  @Property
  void everyStopStopsTheSameLocomotive(@ForAll @Size(min = 2, max = 5) byte[] packet) {
    DccSpeed.of(packet)
        .ifPresent(
            speed -> {
              DccSpeed stop = DccSpeed.of(speed.stop()).orElseThrow();
              assertThat(stop.moves()).isFalse();
              assertThat(stop.address()).isEqualTo(speed.address());
            });
  }
}
