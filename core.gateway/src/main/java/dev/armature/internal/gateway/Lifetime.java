package dev.armature.internal.gateway;

import java.time.Duration;

/** How long motion may go on without a word from its owner. */
public sealed interface Lifetime {
  /** The lifetimes that name no time. */
  enum Fixed implements Lifetime {
    /** Two seconds for open-ended motion; a move runs to its end. */
    DEFAULT,
    /** Until it is stopped, or its owner goes away. */
    UNTIL_STOPPED
  }

  /** This long, from 1 ms to one hour, after the command or its last keep-alive. */
  record Timeout(Duration duration) implements Lifetime {}
}
