package dev.armature.simulator;

import java.time.Duration;
import java.util.Map;
import java.util.function.BiFunction;
import org.osgi.annotation.versioning.ProviderType;

/** Lets a test inspect and disturb one board. Any thread may use it. */
@ProviderType
public interface SimulatedBoard {
  /** Returns the name of its type. */
  String type();

  /** Returns the wire that it is on. That of a GPIO board can only be unplugged. */
  Wire wire();

  /** Returns what each shaft is doing now, by channel. */
  Map<String, Shaft> shafts();

  /**
   * Returns what one shaft is doing now.
   *
   * @throws IllegalArgumentException if the board has no such channel
   */
  Shaft shaft(String channel);

  /** Takes its power away and gives it back. */
  void powerCycle();

  /** Returns the names of its own faults, each with a description. */
  Map<String, String> faults();

  /**
   * Switches one of its own faults.
   *
   * @throws IllegalArgumentException if it is not among {@link #faults()}
   */
  void setFault(String name, boolean on);

  /**
   * Cuts it off: it hears nothing and says nothing, and its motors run on. For a GPIO board this is
   * its own fault named {@code silence}.
   */
  void setSilent(boolean on);

  /** Loses a serial board's replies, while it still acts on what it hears. */
  void setMute(boolean on);

  /** Makes each reply of a serial board so much later. */
  void setDelay(Duration delay);

  /** Runs code on the board itself, under its monitor and with the time to pass as {@code now}. */
  <B extends Board, T> T with(Class<B> kind, BiFunction<B, Long, T> code);
}
