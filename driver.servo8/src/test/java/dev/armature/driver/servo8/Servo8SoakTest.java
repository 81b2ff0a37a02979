package dev.armature.driver.servo8;

import static dev.armature.driver.servo8.Bench.NAME;
import static dev.armature.driver.servo8.Bench.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.api.DeviceException;
import dev.armature.api.Quantity;
import dev.armature.api.Reading;
import dev.armature.sdk.Rig.State;
import dev.armature.simulator.Shaft;
import dev.armature.simulator.Shaft.Drive;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** 10,000 random commands, half with each kind of emergency stop. {@code -Dseed=N} gives others. */
@Tag("slow")
class Servo8SoakTest {
  private static final int COMMANDS = 5000;
  private static final int COMMANDS_PER_UPSET = 25;

  /** What happens while the chip is stalled at a random bit. */
  private enum Upset {
    NOTHING,
    INTERRUPT,
    EMERGENCY_STOP,
    SWAP
  }

  private Random random;
  private Bench bench;

  @ParameterizedTest
  @ValueSource(strings = {"release", "hold"})
  void theChipStaysInStepAndTheServosAreWhereTheGatewaySays(String estop) throws Exception {
    random = new Random(Long.getLong("seed", 5) + estop.length());
    try (Bench opened = new Bench(Map.of("estop", estop))) {
      bench = opened;
      for (int done = 1; done <= COMMANDS; done++) {
        if (done % COMMANDS_PER_UPSET == 0) {
          upset(Upset.values()[random.nextInt(Upset.values().length)], random.nextInt(8) == 0);
          await().untilAsserted(this::assertAgreement);
        } else {
          command().run();
        }
      }
    }
  }

  /** Returns any of the six commands, mostly a position. */
  private Runnable command() {
    int servo = random.nextInt(8);
    double position = random.nextInt(256) / 255.0;
    return switch (random.nextInt(40)) {
      case 0 -> () -> bench.operate("all-off");
      case 1 -> () -> bench.operate("sweep");
      case 2 -> () -> bench.rig.operate(NAME, "all-on", Map.of("position", position));
      case 3 -> this::allOnUnlessLost;
      case 4, 5, 6, 7 -> () -> bench.servo(servo).release();
      default -> position();
    };
  }

  private Runnable position() {
    int servo = random.nextInt(8);
    double position = random.nextInt(256) / 255.0;
    return () -> {
      bench.servo(servo).setPosition(position);
      assertThat(bench.shaft(servo).position()).isEqualTo(position);
    };
  }

  private void allOnUnlessLost() {
    try {
      bench.operate("all-on");
    } catch (DeviceException e) {
      if (e.reason() != DeviceException.Reason.REFUSED) {
        throw e;
      }
    }
  }

  private void upset(Upset upset, boolean untilOffline) throws Exception {
    // An interrupted rig gives up on an operation, while a servo's caller waits on.
    Runnable command = upset == Upset.INTERRUPT ? position() : command();
    CompletableFuture<Thread> caller = new CompletableFuture<>();
    Future<?> call =
        bench.stallDuring(
            random.nextInt(32),
            () -> {
              caller.complete(Thread.currentThread());
              command.run();
            });
    boolean stalled = bench.chip.keepsHostWaiting();
    Future<?> other = CompletableFuture.completedFuture(null);
    switch (upset) {
      case NOTHING -> {}
      case INTERRUPT -> {
        bench.interruptBusThread();
        caller.get().interrupt();
      }
      case EMERGENCY_STOP -> {
        other = bench.inBackground(() -> bench.rig.emergencyStop().trip("soak"));
        await().until(() -> bench.rig.emergencyStop().reason().isPresent());
      }
      case SWAP -> other = bench.inBackground(() -> bench.rig.swapDriver(new Servo8Driver()));
    }
    // Half of the swaps hand a stalled word to the next driver; the others wait for its end.
    if (stalled && (untilOffline || (upset == Upset.SWAP && random.nextBoolean()))) {
      bench.timeOut();
      other.get();
      await().until(() -> bench.rig.state(NAME) == State.OFFLINE || isBetweenWords());
    }
    bench.resume();
    other.get();
    try {
      call.get();
    } catch (ExecutionException e) {
      assertThat(e).hasCauseInstanceOf(DeviceException.class);
    }
    bench.rig.await(NAME, State.ONLINE);
    bench.rig.emergencyStop().reset();
  }

  private boolean isBetweenWords() {
    return !bench.chip.keepsHostWaiting();
  }

  private void assertAgreement() {
    assertThat(bench.rig.state(NAME)).as(bench.rig.message(NAME)).isEqualTo(State.ONLINE);
    assertThat(bench.chip.breaches()).isEmpty();
    assertThat(bench.chip.bitCount()).isZero();
    for (int servo = 0; servo < 8; servo++) {
      Reading reading = bench.servo(servo).reading();
      Shaft shaft = bench.shaft(servo);
      assertThat(reading.stopUnconfirmed()).isFalse();
      assertThat(reading.moving()).isEqualTo(shaft.isDriven());
      assertThat(reading.flags()).containsEntry("pulsing", shaft.drive() != Drive.RELEASED);
      if (shaft.drive() == Drive.HOLDING) {
        reading
            .get(Quantity.POSITION)
            .ifPresent(position -> assertThat(position.value()).isEqualTo(shaft.position()));
      }
    }
  }
}
