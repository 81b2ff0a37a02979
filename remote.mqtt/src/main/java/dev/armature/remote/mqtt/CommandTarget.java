package dev.armature.remote.mqtt;

/** What a command's topic names. */
sealed interface CommandTarget {
  /** In a stop, this name means every device. */
  String ALL = "all";

  /** A device, and a verb as it was written. */
  record Device(String id, String verb) implements CommandTarget {}

  /** One of a controller's operations. */
  record Operation(String controller, String name) implements CommandTarget {}

  /** The topics that name no device or controller. */
  enum Fixed implements CommandTarget {
    BATCH,
    TRIP,
    RESET
  }
}
