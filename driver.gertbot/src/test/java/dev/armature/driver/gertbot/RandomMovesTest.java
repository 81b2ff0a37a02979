package dev.armature.driver.gertbot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.api.DeviceException;
import dev.armature.api.MoveOutcome;
import dev.armature.api.Stepper;
import dev.armature.simulator.Noise;
import java.util.EnumMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded moves between two end-stops, judged by the simulated shaft. */
@Tag("slow")
class RandomMovesTest {
  private static final long SEED = Long.getLong("seed", 1);
  private static final int TRAVEL = 300;
  private static final String SWITCHES = "stepper0.endStopAAt=300 stepper0.endStopBAt=-300";
  private static final String STEPPER =
      "channel0=stepper stepper0.name=x stepper0.endStopA=active-high stepper0.endStopB=active-low";

  private final Random random = new Random(SEED);

  @ParameterizedTest
  @CsvSource({
    "1000, clearsMissedSteps=false, stepper0.hold=true",
    "200, clearsMissedSteps=true needsFillers=true, stepper0.hold=false",
    "200, clearsMissedSteps=false, stepper0.rampStartRate=100"
  })
  void positionEqualsTheShaftsAfterStopsReplacementsAndEndStops(
      int moves, String quirks, String setting) {
    try (Bench bench = new Bench(SWITCHES, quirks)) {
      bench.connect(STEPPER, setting);
      Stepper stepper = bench.rig.stepper("x");
      Map<MoveOutcome, Integer> outcomes = new EnumMap<>(MoveOutcome.class);
      for (int i = 0; i < moves; i++) {
        long target = random.nextInt(-400, 401);
        CompletableFuture<MoveOutcome> move = start(bench, stepper, target);
        wander(bench);
        int choice = random.nextInt(5);
        if (choice == 0) {
          stepper.stop();
        } else if (choice == 1) {
          stepper.release();
        } else if (choice == 2) {
          target = random.nextInt(-TRAVEL + 1, TRAVEL);
          CompletableFuture<MoveOutcome> replacement = stepper.moveTo(target, rate());
          outcomes.merge(bench.finish(move), 1, Integer::sum);
          move = replacement;
        }
        MoveOutcome outcome = bench.finish(move);
        bench.pass(0);
        outcomes.merge(outcome, 1, Integer::sum);

        long shaft = (long) bench.shaft("stepper0").position();
        assertThat(stepper.position()).as("move %d", i).isEqualTo(shaft);
        assertThat(Bench.inDoubt(stepper)).as("in doubt after move %d", i).isFalse();
        if (outcome == MoveOutcome.ARRIVED) {
          assertThat(shaft).isEqualTo(target);
        } else if (outcome == MoveOutcome.END_STOP) {
          assertThat(shaft).isEqualTo(Long.signum(target) * TRAVEL).isNotEqualTo(target);
        }
      }
      assertThat(outcomes)
          .containsOnlyKeys(
              MoveOutcome.ARRIVED, MoveOutcome.STOPPED, MoveOutcome.REPLACED, MoveOutcome.END_STOP)
          .allSatisfy((outcome, count) -> assertThat(count).isGreaterThan(moves / 20));
    }
  }

  @Test
  void positionIsTrueOrInDoubtAfterBroadcastsAndDamagedReplies() {
    try (Bench bench = new Bench(SWITCHES)) {
      bench.connect(STEPPER);
      bench.board().wire().setNoise(Noise.seeded(SEED).corrupting(0.01));
      Stepper stepper = bench.rig.stepper("x");
      int doubts = 0;
      for (int i = 0; i < 300; i++) {
        CompletableFuture<MoveOutcome> move = start(bench, stepper, random.nextInt(-400, 401));
        wander(bench);
        if (random.nextBoolean()) {
          bench.rig.emergencyStop().trip("test");
          bench.rig.emergencyStop().reset();
        }
        bench.finish(move);
        stepper.stop();
        stepper.clearFault();
        long shaft = (long) bench.shaft("stepper0").position();
        if (Bench.inDoubt(stepper)) {
          doubts++;
          stepper.reset(shaft);
        }
        assertThat(stepper.position()).as("move %d", i).isEqualTo(shaft);
      }
      assertThat(doubts).isLessThan(30);
    }
  }

  private CompletableFuture<MoveOutcome> start(Bench bench, Stepper stepper, long target) {
    try {
      return random.nextBoolean()
          ? stepper.moveTo(target, rate())
          : stepper.moveBy(target - stepper.position(), rate());
    } catch (DeviceException e) {
      assertThat(e.reason()).isEqualTo(DeviceException.Reason.REFUSED);
      assertThat(Math.abs(bench.shaft("stepper0").position())).isEqualTo(TRAVEL);
      return CompletableFuture.completedFuture(MoveOutcome.END_STOP);
    }
  }

  /** Lets a move get anywhere from just begun to just over, seen by a poll or not. */
  private void wander(Bench bench) {
    if (random.nextBoolean()) {
      bench.pass(random.nextDouble(0.1));
    }
    bench.skip(random.nextDouble(0.1));
  }

  private double rate() {
    return random.nextDouble(500, 5000);
  }
}
