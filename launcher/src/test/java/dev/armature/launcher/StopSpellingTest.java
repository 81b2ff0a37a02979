package dev.armature.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StopSpellingTest {
  @ParameterizedTest
  @CsvSource({
    "STOP Left, stop Left",
    "stop!, stop",
    "E\u2011Stop belt, estop belt",
    "Emergency Stop, estop",
    "--stop, stop",
    "--home stop --json RELEASE left, release --home stop --json left",
    "--home stop status, --home stop status",
    "status stop, status stop",
    "-V, -V"
  })
  void onlyAStopIsRewritten(String typed, String meant) {
    assertThat(StopSpelling.normalize(typed.split(" "))).containsExactly(meant.split(" "));
  }
}
