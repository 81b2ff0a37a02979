package dev.armature.driver.servo8;

import dev.armature.api.driver.NoReplyException;
import dev.armature.api.link.Gpio;
import dev.armature.api.link.Gpio.Bias;
import dev.armature.api.link.Gpio.Polarity;
import dev.armature.driver.servo8.Servo8Driver.Config;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** The lines to the chip. */
record ChipLines(
    Gpio.Output ygm,
    Gpio.Output dat,
    Gpio.Input ack,
    Optional<Gpio.Output> reset,
    Duration timeout) {
  /** The length of a reset pulse, and of the wait after it. The manual gives neither. */
  private static final Duration RESET_TIME = Duration.ofMillis(20);

  /** Requests the lines. Those that are still held keep their levels; the others start inactive. */
  static ChipLines request(Gpio gpio, Config config) throws IOException {
    return new ChipLines(
        gpio.output(config.ygm(), false, Polarity.ACTIVE_HIGH),
        gpio.output(config.dat(), false, Polarity.ACTIVE_HIGH),
        // Pulled down, so that a loose wire gives no ACK instead of random ones.
        gpio.input(config.ack(), Bias.PULL_DOWN, Polarity.ACTIVE_HIGH),
        config.reset().isEmpty()
            ? Optional.empty()
            : Optional.of(gpio.output(config.reset(), false, Polarity.ACTIVE_LOW)),
        Duration.ofMillis(config.replyTimeoutMs()));
  }

  /**
   * Waits for ACK to have a level.
   *
   * @param taken how many bits of a word the chip has, for the error message
   */
  void awaitAck(boolean high, int taken) throws IOException {
    if (!ack.await(high, timeout)) {
      String remedy =
          taken == 0
              ? "Check the chip's power and the ygm and ack wires."
              : "The chip has %d of a word's 16 bits, and gets the rest when it answers. If it has lost power, run %s before the power is back."
                  .formatted(taken, Servo8Operations.CONFIRM);
      throw new NoReplyException(
          "%s within %d ms. %s"
              .formatted(high ? "No ACK" : "ACK did not fall", timeout.toMillis(), remedy));
    }
  }

  /** Withdraws any bit on offer, inside a reset pulse if there is a line for one. */
  void withdraw() throws IOException {
    if (reset.isEmpty()) {
      ygm.set(false);
      return;
    }
    reset.get().set(true);
    ygm.set(false);
    pause();
    reset.get().set(false);
    pause();
  }

  /** Unlike a sleep, this is not cut short by an interrupt. */
  private static void pause() {
    long end = System.nanoTime() + RESET_TIME.toNanos();
    for (long left = RESET_TIME.toNanos(); left > 0; left = end - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
  }
}
