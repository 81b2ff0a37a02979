package dev.armature.transport.gpio;

import dev.armature.api.link.Gpio;
import dev.armature.api.link.Gpio.Bias;
import dev.armature.api.link.Gpio.Polarity;
import dev.armature.api.link.GpioChip;
import dev.armature.internal.gateway.Concern;
import dev.armature.internal.gateway.Safeguard;
import dev.armature.internal.settings.ButtonSettings;
import dev.armature.internal.support.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Holds the emergency stop whenever a normally closed circuit is not known to be closed. All but
 * {@link #start} and {@link #close} is on its own thread.
 */
final class ButtonWatcher implements AutoCloseable, Safeguard {
  /** Opens a chip by the name that the settings give. */
  interface Chips {
    GpioChip open(String chip) throws IOException;
  }

  static final String OPEN = "The emergency-stop button is pressed, or its wire is cut.";

  /** How soon the thread notices that it is to end. */
  private static final Duration SLICE = Duration.ofMillis(200);

  /** How long the circuit stays closed before it is believed, since contacts bounce. */
  private static final Duration SETTLE = Duration.ofMillis(50);

  private static final long RETRY_MS = 1000;

  /** Below the five seconds that Declarative Services waits for a component. */
  private static final long WAIT_LIMIT_MS = 3000;

  private final ButtonSettings settings;
  private final Chips chips;
  private final Function<String, Runnable> hold;
  private final CountDownLatch looked = new CountDownLatch(1);
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Thread thread = Threads.daemon("armature-estop-button", this::run);
  private volatile String reason = "";
  private Runnable release = () -> {};

  /**
   * Makes a watcher that has not started.
   *
   * @param hold holds the stop for a reason, until its result is run
   */
  ButtonWatcher(ButtonSettings settings, Chips chips, Function<String, Runnable> hold) {
    this.settings = settings;
    this.chips = chips;
    this.hold = hold;
  }

  /** Returns once the line has been read, so that no motor can start while the button is down. */
  void start() throws InterruptedException {
    thread.start();
    boolean unused = looked.await(WAIT_LIMIT_MS, TimeUnit.MILLISECONDS);
  }

  /** Frees the line and ends the hold. The emergency stop stays latched. */
  @Override
  public void close() {
    ended.countDown();
    try {
      thread.join(WAIT_LIMIT_MS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public List<Concern> concerns() {
    String why = reason;
    return why.isEmpty() || why.equals(OPEN)
        ? List.of()
        : List.of(new Concern("button", true, why));
  }

  private void run() {
    try {
      do {
        try {
          watch();
        } catch (IOException | RuntimeException e) {
          holdFor("The emergency-stop button cannot be read. " + e.getMessage());
        }
      } while (!ended.await(RETRY_MS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      // A thread that ends for any other reason leaves nobody watching.
      holdFor(isEnded() ? "" : "The emergency-stop button is not watched. Restart the gateway.");
    }
  }

  private void watch() throws IOException {
    if (settings.chip().isEmpty() || settings.line().isEmpty()) {
      throw new IOException("Give both estop.chip and estop.line in armature.cfg, and restart.");
    }
    try (GpioChip chip = chips.open(settings.chip())) {
      Gpio.Input open =
          switch (settings.closedLevel()) {
            case LOW -> chip.input(settings.line(), Bias.PULL_UP, Polarity.ACTIVE_HIGH);
            case HIGH -> chip.input(settings.line(), Bias.PULL_DOWN, Polarity.ACTIVE_LOW);
          };
      while (!isEnded()) {
        if (awaitPress(open, SETTLE)) {
          holdFor(OPEN);
          open.await(false, SLICE);
        } else {
          holdFor("");
          if (awaitPress(open, SLICE)) {
            holdFor(OPEN);
          }
        }
      }
    }
  }

  /** Any edge means that the circuit was open, even if it has closed again. */
  private static boolean awaitPress(Gpio.Input open, Duration limit) throws IOException {
    return open instanceof LinuxLine line ? line.awaitActiveOrEdge(limit) : open.await(true, limit);
  }

  /**
   * Holds the stop for this reason, before the earlier hold ends. An empty reason only ends that.
   */
  private void holdFor(String why) {
    if (!why.equals(reason)) {
      Runnable last = release;
      release = why.isEmpty() ? () -> {} : hold.apply(why);
      reason = why;
      last.run();
    }
    looked.countDown();
  }

  private boolean isEnded() {
    return ended.getCount() == 0;
  }
}
