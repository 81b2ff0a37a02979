package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.api.DeviceException.Reason;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.runtime.concurrent.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BusOrderTest extends EngineTestBase {
  @Test
  void aStopDiscardsWaitingMotionAndGoesAheadOfOtherCommands() {
    connect("t");
    command("t.motor", power(0.5));
    occupyBus();
    var other = submit(ANN, "t.wheel", power(0.1));
    var doomed = submit(ANN, "t.motor", power(1));
    var stop = submit(BOB, "t.motor", Action.STOP);
    wire.resume();

    stop.join();
    other.join();
    assertRefused(Reason.STOPPED, "a stop by test:b", () -> Waiting.result(doomed));
    assertThat(wire.heard()).containsExactly("1 HOLD motor", "1 wheel 0.1");
    assertThat(wire.everything().get(0)).as("the poll gave way").isEqualTo("1 HOLD motor");
  }

  @Test
  void aNewerSetPointReplacesAWaitingOneInItsPlace() {
    connect("t");
    occupyBus();
    var first = submit(ANN, "t.motor", power(0.1));
    var other = submit(ANN, "t.wheel", power(0.2));
    IntStream.range(0, 10_000).forEach(i -> submit(ANN, "t.motor", power(0.3)));
    wire.resume();

    first.join();
    other.join();
    assertThat(wire.heard()).containsExactly("1 power 0.3", "1 wheel 0.2");
  }

  @Test
  void relativeMovesAreNeverMergedAndAFullQueueStillTakesAStop() {
    connect("t");
    occupyBus();
    var moves = IntStream.range(0, 256).mapToObj(i -> submit(ANN, "t.stepper", moveBy(1))).toList();
    assertRefused(Reason.BUSY, "256 commands", () -> submit(ANN, "t.stepper", moveBy(1)));
    var stop = submit(ANN, "t.motor", Action.RELEASE);
    wire.resume();

    stop.join();
    moves.forEach(CompletableFuture::join);
    assertThat(wire.count("1 by 1 100.0")).isEqualTo(256);
    assertThat(wire.heard().get(0)).isEqualTo("1 RELEASE motor");
    List<String> during =
        wire.everything().subList(5, wire.everything().lastIndexOf("1 by 1 100.0"));
    assertThat(during).as("polls are not starved").contains("1 poll");
  }

  @Test
  void aRelativeMoveWithNoReplyIsNotRepeatedAndItsShaftIsStopped() {
    connect("t", "pollMs=60000");
    wire.silent.add("1");
    assertRefused(
        Reason.NO_REPLY, "may or may not have acted", () -> command("t.stepper", moveBy(7)));
    awaitHeard("1 HOLD stepper");
    assertThat(wire.count("1 by 7 100.0")).isOne();
  }

  @Test
  void aStopCancelsTheStepsThatADriverScheduled() {
    connect("t");
    AtomicInteger ran = new AtomicInteger();
    driver.onPower = () -> driver.lastContext.later("motor", Duration.ZERO, ran::incrementAndGet);
    command("t.motor", power(0.5));
    await().until(() -> ran.get() == 1);

    wire.holdAt("power 0.6");
    var second = submit(ANN, "t.motor", power(0.6));
    awaitHeard("1 power 0.6");
    var stop = submit(ANN, "t.motor", Action.STOP);
    wire.resume();
    second.join();
    stop.join();
    awaitPolls();
    assertThat(ran).hasValue(1);
  }

  @Test
  void commandsSentTogetherAreStagedAndFired() {
    connect("t");
    gateway
        .submit(
            ANN, List.of(new Command("t.motor", power(0.5)), new Command("t.wheel", power(-0.5))))
        .join();
    assertThat(wire.heard()).containsExactly("1 stage", "1 power 0.5", "1 wheel -0.5", "1 fire");
  }

  @Test
  void oneBadCommandKeepsAllTheMotionBackButNotTheStops() {
    connect("t");
    List<Command> commands =
        List.of(
            new Command("t.motor", power(0.5)),
            new Command("t.wheel", power(2)),
            new Command("t.servo", Action.STOP));
    assertRefused(Reason.INVALID, "from -1 to 1, not 2", () -> gateway.submit(ANN, commands));
    awaitHeard("1 RELEASE servo");
    awaitPolls();
    assertThat(wire.heard()).containsExactly("1 RELEASE servo");
  }

  @Test
  void whenOneWheelFailsOnItsBusTheOtherIsStopped() {
    connect("t");
    connect("u", "port=toy2", "address=2", "pollMs=60000");
    wire.silent.add("2");
    var both =
        gateway.submit(
            ANN, List.of(new Command("t.wheel", power(1)), new Command("u.wheel", power(1))));
    assertRefused(Reason.NO_REPLY, "u did not answer", () -> Waiting.result(both));
    awaitHeard("1 HOLD wheel");
  }

  @Test
  void whenAStopFailsTheMotionSentWithItIsStopped() {
    connect("t");
    connect("u", "port=toy2", "address=2", "pollMs=60000");
    wire.holdAt("2 HOLD wheel");
    var both =
        gateway.submit(
            ANN, List.of(new Command("u.wheel", Action.STOP), new Command("t.wheel", power(1))));
    awaitHeard("1 wheel 1.0");
    wire.silent.add("2");
    wire.resume();
    assertRefused(Reason.NO_REPLY, "is not confirmed", () -> Waiting.result(both));
    awaitHeard("1 HOLD wheel");
  }

  @Test
  void aCommandSentBeforeTheFirstConnectFollowsTheOpeningStop() {
    wire.holdAt("1 all");
    configure("t");
    var early = submit(ANN, "t.motor", power(0.5));
    wire.resume();
    early.join();
    assertThat(wire.heard()).containsExactly("1 all RELEASE", "1 set-up", "1 power 0.5");
  }

  @Test
  void oneShaftsRepeatedStopsDoNotStarveAnothers() {
    connect("t");
    command("t.motor", power(1));
    command("t.wheel", power(1));
    wire.holdAt("HOLD motor");
    submit(ANN, "t.motor", Action.STOP);
    awaitHeard("1 HOLD motor");
    submit(ANN, "t.wheel", Action.STOP);
    var again = submit(ANN, "t.motor", Action.STOP);
    wire.resume();
    again.join();
    assertThat(wire.heard()).endsWith("1 HOLD motor", "1 HOLD wheel", "1 HOLD motor");
  }

  @Test
  void aStopDiscardsAWaitingOperationThatWouldPowerItsShaft() {
    connect("t");
    occupyBus();
    var lamp = gateway.operate(ANN, "t", "lamp", Map.of(), Lifetime.Fixed.DEFAULT);
    submit(ANN, "t.wheel", Action.RELEASE);
    wire.resume();
    assertRefused(Reason.STOPPED, "a stop", () -> Waiting.result(lamp));
  }
}
