package dev.armature.remote.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class BrokerHeartbeatTest {
  private final BrokerHeartbeat heartbeat = new BrokerHeartbeat(Duration.ofSeconds(2));

  private static long at(long millis) {
    return Long.MAX_VALUE - 1_000_000_000 + millis * 1_000_000; // nanoTime may wrap.
  }

  private byte[] send(long millis) {
    return heartbeat.next(at(millis), 0).orElseThrow();
  }

  @Test
  void fourAreSentInEachTimeOut() {
    send(0);
    assertThat(heartbeat.next(at(499), 0)).isEmpty();
    assertThat(heartbeat.next(at(500), 0)).isPresent();
  }

  @Test
  void delayCountsFromWhenTheNewestToReturnWasSent() {
    send(0);
    byte[] second = send(500);
    heartbeat.returned(second, at(1900));

    assertThat(heartbeat.longestDelay(at(2000))).hasMillis(1500);
    assertThat(heartbeat.isLost(at(2500))).isFalse();
    assertThat(heartbeat.isLost(at(2501))).isTrue();
  }

  @Test
  void aBrokerThatThawsCannotMakeUpForItsSilence() {
    heartbeat.returned(send(0), at(10));
    byte[] fresh = send(2000);
    heartbeat.returned(fresh, at(2010));

    assertThat(heartbeat.isLost(at(2010))).isTrue();
  }

  @Test
  void aCopyOrAStrangersMessageProvesNothing() {
    byte[] first = send(0);
    heartbeat.returned(send(500), at(510));
    send(1000);
    heartbeat.returned(first, at(1010));
    heartbeat.returned(new byte[] {'{', '}'}, at(1020));

    assertThat(heartbeat.longestDelay(at(1500))).hasMillis(1000);
  }

  @Test
  void commandsAreTakenOnlyASecondAfterTheBrokerFirstAnswers() {
    byte[] first = send(0);
    assertThat(heartbeat.isSettled(at(1200))).isFalse();
    heartbeat.returned(first, at(1200));

    assertThat(heartbeat.isSettled(at(2199))).isFalse();
    assertThat(heartbeat.isSettled(at(2200))).isTrue();
  }
}
