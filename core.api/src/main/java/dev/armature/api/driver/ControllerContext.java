package dev.armature.api.driver;

import dev.armature.api.link.Gpio;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.osgi.annotation.versioning.ProviderType;

/** What the runtime lends to one controller. */
@ProviderType
public interface ControllerContext {
  /** Returns the checked settings, through the annotation that describes them. */
  <T> T settings(Class<T> description);

  /** Returns one channel's checked {@code <channel>.<key>} settings. */
  <T> T settings(String channel, Class<T> description);

  /** Returns whether a setting has a value, given or default: for those that may have none. */
  boolean isSet(String key);

  /** Returns the board's serial link, which stays valid across reconnects. */
  SerialLink serial();

  /**
   * Returns the board's GPIO chip. Request lines on every connect: one that is still held, from
   * before a reconnect or a driver swap, is handed back with its level untouched. Nothing
   * interrupts a call on GPIO lines, not even the emergency stop.
   */
  Gpio gpio();

  /**
   * Returns a number that stays the same for as long as the GPIO lines stay held, and is new once
   * they were given back: by a restart, a lost chip or other settings. Kept in {@link #memory()},
   * it tells whether a handshake that was left half done can go on.
   */
  long gpioTenure();

  /** Returns what is remembered of this controller across driver swaps and restarts. */
  Memory memory();

  /** Returns the one instance of a class that this driver's controllers on this bus share. */
  <T> T shared(Class<T> type, Supplier<T> first);

  /**
   * Runs a step of a channel's motion after a delay, leaving the bus free meanwhile. A stop, a
   * newer command for the shaft or a lost connection cancels it.
   */
  void later(String channel, Duration delay, Step step);

  /**
   * Runs a step that concerns no shaft after a delay. Whatever leads to {@link Controller#stopAll}
   * cancels it.
   */
  void later(Duration delay, Step step);

  /**
   * Replaces this board's {@link Controller#stopFrames} for {@code HOLD}. For a board on which the
   * frame that holds a shaft would also power a released one. The new frames must still stop every
   * shaft from any state.
   */
  void replaceHoldFrames(List<Frame> frames);

  /** Tells the operator of something that needs no action now, such as an error that cleared. */
  void notice(String message);

  /** Returns a monotonic time in nanoseconds. */
  long nanoTime();
}
