package dev.armature.simulator.gertbot;

import dev.armature.simulator.BoardSettings;

/**
 * The firmware, and the points on which nobody knows what a real board does.
 *
 * @param release the 8 of firmware 2.8
 * @param needsFillers whether a reply waits until one 50 has come for each of its bytes
 * @param checksTrailer whether a frame that does not end in 50 is dropped, or obeyed
 * @param clearsMissedSteps whether each new move sets the count of missed steps to 0
 * @param finishesStep whether a move of 0 steps takes effect only after the step under way
 */
record FirmwareQuirks(
    int release,
    boolean needsFillers,
    boolean checksTrailer,
    boolean clearsMissedSteps,
    boolean finishesStep) {
  static FirmwareQuirks of(BoardSettings settings) {
    String firmware = settings.text("firmware", "2.8");
    if (!firmware.matches("2\\.[3-8]")) {
      throw new IllegalArgumentException("firmware must be from 2.3 to 2.8, not " + firmware);
    }
    return new FirmwareQuirks(
        firmware.charAt(2) - '0',
        flag(settings, "needsFillers", false),
        flag(settings, "checksTrailer", true),
        flag(settings, "clearsMissedSteps", false),
        flag(settings, "finishesStep", false));
  }

  private static boolean flag(BoardSettings settings, String key, boolean usual) {
    String text = settings.text(key, String.valueOf(usual));
    if (!text.matches("true|false")) {
      throw new IllegalArgumentException(key + " must be true or false, not " + text);
    }
    return text.equals("true");
  }
}
