package dev.armature.driver.gertbot.settings;

import java.util.Arrays;
import java.util.Optional;

/** What the board switches off when a bridge is shorted or hot. */
public enum ShortReaction {
  NOTHING(0),
  CHANNEL(1),
  PAIR(2),
  BOARD(3),
  ALL(4);

  public static final String HELP =
      "What the board switches off when this bridge is shorted or hot.";

  private final int code;

  ShortReaction(int code) {
    this.code = code;
  }

  public static Optional<ShortReaction> of(int code) {
    return Arrays.stream(values()).filter(reaction -> reaction.code == code).findFirst();
  }

  public int code() {
    return code;
  }
}
