package dev.armature.itest.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.RoverOnAWire;
import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** However a stop is typed, it reaches the shafts. The second motor is named {@code all}. */
@Tag("slow")
class TypedStopsTest {
  private final Shell shell =
      new Shell()
          .export("ARMATURE_HOME", rover.gateway().home().root())
          .export("ARMATURE_CLIENT", "my rover");

  private static RoverOnAWire rover;

  @BeforeAll
  static void start() throws IOException {
    rover = new RoverOnAWire("left", "all");
  }

  @BeforeEach
  void runBoth() {
    rover.runBoth();
  }

  @AfterAll
  static void stop() {
    rover.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          stop all                | 0 | false | false
          STOP Rover              | 0 | false | false
          stop Rover.Motor1       | 0 | false | true
          stop rover.motor2       | 0 | true  | false
          stop nobody,LEFT        | 2 | false | true
          stop --all              | 0 | false | false
          stop --now              | 2 | false | false
          --json Stop left        | 0 | false | true
          Release rover           | 0 | false | false
          release all             | 0 | true  | false
          release --now           | 2 | true  | true
          ESTOP                   | 0 | false | false
          e-stop --now            | 2 | false | false
          emergency stop          | 0 | false | false
          """)
  void itStopsWhatWasMeant(String words, int status, boolean firstRuns, boolean secondRuns) {
    shell.run(status, words);

    rover.awaitDriven(firstRuns, secondRuns);
  }

  @ParameterizedTest
  @ValueSource(strings = {"estop reset", "estop --rest", "estop --reset --now"})
  void aMistypedResetFailsAndLeavesTheLatchSet(String words) {
    rover.gateway().api().put("/estop").ok();

    assertThat(shell.run(2, words).err()).contains("NOT reset", "armature estop --reset");

    assertThat(rover.gateway().api().get("/estop").json().path("latched").asBoolean()).isTrue();
  }
}
