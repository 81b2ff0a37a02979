package dev.armature.driver.servo8;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.armature.api.DeviceException;
import dev.armature.sdk.Rig;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.servo8.Servo8Board;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A chip is known by its lines, and not by the name of its controller. */
class Servo8RenameTest {
  private static final Map<String, String> SHARED = Map.of("chip", "sim:header");

  private final Rig rig = Rig.of(new Servo8Driver());

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void aChipThatHoldsPartOfAWordIsSentNothingUnderANewName() {
    SimulatedBoard board = rig.connect("head", SHARED);
    Servo8Board chip = board.with(Servo8Board.class, (it, now) -> it);
    chip.stallAfter(10);
    assertThatThrownBy(() -> rig.servo("head.servo0").setPosition(1))
        .isInstanceOf(DeviceException.class);
    rig.remove("head");
    board.setSilent(false);

    rig.configure("neck", SHARED);

    assertThat(rig.await("neck", Rig.State.FAULT)).contains("part of a word");
  }

  @Test
  void aSecondControllerOnTheSameLinesWaitsForTheFirstToGo() {
    rig.connect("head", SHARED);

    rig.configure("neck", SHARED);
    assertThat(rig.await("neck", Rig.State.MISCONFIGURED)).contains("head", "same lines");

    rig.remove("head");
    Bench.await().until(() -> rig.state("neck") == Rig.State.ONLINE);
  }

  @Test
  void eachPrivateSimulatedChipIsAnotherBoard() {
    assertThat(rig.connect("head", Map.of("chip", "sim")))
        .isNotSameAs(rig.connect("neck", Map.of("chip", "sim")));
  }
}
