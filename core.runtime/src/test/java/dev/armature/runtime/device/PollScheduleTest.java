package dev.armature.runtime.device;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PollScheduleTest {
  @Test
  void deadNodesRestForOverTenTimesWhatTheyCostEvenWithAStopOwed() {
    PollSchedule schedule = new PollSchedule(Duration.ofMillis(100));
    long cost = TimeUnit.MILLISECONDS.toNanos(900);
    long before = System.nanoTime();
    schedule.backOff(cost, true);
    assertThat(schedule.due() - before).isGreaterThan(10 * cost);
  }

  @Test
  void retriesSlowDownToTwoSecondsAndNoFurther() {
    PollSchedule schedule = new PollSchedule(Duration.ofMillis(100));
    IntStream.range(0, 100).forEach(i -> schedule.backOff(0, false));
    long before = System.nanoTime();
    schedule.backOff(0, false);
    assertThat(schedule.due() - TimeUnit.SECONDS.toNanos(2)).isBetween(before, System.nanoTime());
  }
}
