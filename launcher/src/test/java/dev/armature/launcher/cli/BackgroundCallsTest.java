package dev.armature.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.launcher.client.Exit;
import dev.armature.launcher.client.Failure;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BackgroundCallsTest {
  private static String stop(String device) {
    return switch (device) {
      case "left" -> throw new IllegalStateException("a defect");
      case "winch" -> throw new Failure(Exit.NO_BOARD, "winch is offline.");
      default -> device;
    };
  }

  @Test
  void aDefectInOneCallIsAFailureOfThatCallAlone() {
    List<Failure> failures = new ArrayList<>();

    List<String> stopped =
        BackgroundCalls.each(
            List.of("left", "right", "winch"), BackgroundCallsTest::stop, failures::add);

    assertThat(stopped).containsExactly("right");
    assertThat(failures).map(Failure::exit).containsExactly(Exit.FAILED, Exit.NO_BOARD);
    assertThat(failures.get(0).detail())
        .contains("for left", "IllegalStateException: a defect", "BackgroundCallsTest.stop")
        .hasLineCount(1);
  }
}
