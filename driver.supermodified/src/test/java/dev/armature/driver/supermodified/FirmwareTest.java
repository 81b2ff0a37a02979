package dev.armature.driver.supermodified;

import static dev.armature.driver.supermodified.Bench.codes;
import static dev.armature.driver.supermodified.Bench.outcome;
import static dev.armature.driver.supermodified.Bench.settings;
import static dev.armature.driver.supermodified.Bench.stuckErrors;
import static dev.armature.driver.supermodified.Bench.turn;
import static dev.armature.driver.supermodified.Bench.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.armature.api.DeviceException;
import dev.armature.api.MoveOutcome;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.StopMode;
import dev.armature.api.link.SerialConnection;
import dev.armature.sdk.Rig;
import dev.armature.simulator.SimulatedBoard;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the maker's published firmware does beyond its data sheet. */
class FirmwareTest {
  private final Bench bench = new Bench();
  private final Rig rig = bench.rig;

  @AfterEach
  void close() {
    bench.close();
  }

  /** The first reply ends in 55. The second holds the header of a broadcast. */
  @ParameterizedTest
  @ValueSource(longs = {560, 43_605})
  void anotherNodesPositionLeavesANodeReadyForTheGlobalStop(long position) throws IOException {
    SimulatedBoard runner = bench.connect(4);
    turn(bench.connect(5), position);
    until(() -> bench.encoder(5).position() == position);
    bench.motor(4).setPower(0.1);
    rig.holdPolls();
    bench.operate(5, "read-position", Map.of());
    send(List.of(Frame.of(SuperModifiedFrames.broadcast(NodeCommand.GLOBAL_STOP))));
    assertThat(runner.shaft("motor").isDriven()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void rawStopFramesFollowAReplyThatEndsIn55(boolean broadcast) throws IOException {
    SimulatedBoard runner = bench.connect(4);
    turn(bench.wire.add("supermodified", settings(5)), 560);
    bench.motor(4).setPower(0.1);
    rig.holdPolls();
    send(List.of(Frame.of(SuperModifiedFrames.request(5, NodeCommand.GET_POSITION))));
    send(
        broadcast
            ? new SuperModifiedDriver().broadcastStop(StopMode.RELEASE)
            : List.of(SuperModifiedFrames.blind(4, NodeCommand.STOP, 115_200)));
    assertThat(runner.shaft("motor").isDriven()).isFalse();
  }

  /** These hold the headers of a broadcast, of a frame for node 4, and of one of 255 bytes. */
  @ParameterizedTest
  @ValueSource(longs = {43_605, 305_749, -21_931})
  void aMoveWhoseBytesHoldAHeaderDisturbsNoOtherNode(long distance) {
    List<SimulatedBoard> others = List.of(bench.connect(4), bench.connect(255));
    SimulatedBoard mover = bench.connect(5);
    rig.together().setPower("n4.motor", 0.1).setPower("n255.motor", 0.1).send();
    assertThat(outcome(bench.mover(5).moveBy(distance))).isEqualTo(MoveOutcome.ARRIVED);
    assertThat(mover.shaft("motor").position()).isCloseTo(distance, within(1.0));
    rig.holdPolls();
    assertThat(others)
        .allMatch(other -> other.shaft("motor").isDriven() && stuckErrors(other).isEmpty());
    assertThat(codes(bench.motor(4))).isEmpty();
    assertThat(codes(bench.motor(255))).isEmpty();
  }

  @Test
  void aScanFindsTheNodeAfterAReplyThatEndsIn55() {
    for (int id = 2; id <= 255; id++) {
      turn(bench.wire.add("supermodified", settings(id)), 560);
    }
    assertThat(rig.scan(Bench.PORT, 115_200).found()).hasSize(254 - 3);
  }

  @Test
  void aValueThatTheNodeRefusesIsNamed() {
    bench.connect(4);
    Map.of(
            "set-address",
            Map.of("address", 200),
            "set-current-limit",
            Map.of("currentLimitMa", 0),
            "set-acceptance-mask",
            Map.of("mask", 0))
        .forEach(
            (operation, arguments) ->
                assertThatThrownBy(() -> bench.operate(4, operation, arguments))
                    .isInstanceOfSatisfying(
                        DeviceException.class,
                        e -> assertThat(e.reason()).isEqualTo(DeviceException.Reason.INVALID)));
    rig.configure("n4", settings(4, "currentLimitMa", "0"));
    assertThat(rig.await("n4", Rig.State.MISCONFIGURED)).contains("currentLimitMa");
  }

  @Test
  void aMaskThatWaitsForAPowerCycleCannotMakeANodeFollowUnnoticed() {
    bench.connect(16);
    SimulatedBoard other = bench.connect(17);
    assertThat(bench.operate(17, "set-acceptance-mask", Map.of("mask", 0xF0)).get("next"))
        .asString()
        .contains("off and on");
    rig.restart();
    List.of("n16", "n17").forEach(name -> rig.await(name, Rig.State.ONLINE));
    other.powerCycle();
    assertThatThrownBy(() -> bench.motor(16).setPower(0.1)).hasMessageContaining("group setting");

    bench.operate(17, "set-acceptance-mask", Map.of("mask", 0xFF));
    other.powerCycle();
    until(() -> codes(bench.motor(16)).isEmpty() && codes(bench.motor(17)).isEmpty());
    bench.motor(16).setPower(0.1);
    assertThat(other.shaft("motor").isDriven()).isFalse();
  }

  @Test
  void aMaskCanBeTakenBackBeforeThePowerCycle() {
    SimulatedBoard board = bench.connect(17);
    bench.operate(17, "set-acceptance-mask", Map.of("mask", 0xF0));
    bench.operate(17, "set-acceptance-mask", Map.of("mask", 0xFF));
    board.powerCycle();
    assertThat(bench.operate(17, "read-settings", Map.of())).containsEntry("mask", 255L);
  }

  private void send(List<Frame> frames) throws IOException {
    try (SerialConnection port = bench.wire.open(115_200)) {
      for (Frame frame : frames) {
        port.write(frame.bytes());
      }
    }
  }
}
