package dev.armature.driver.gertbot.settings;

/** Whether there is an end-stop, and its level when active. */
public enum EndStop {
  OFF,
  ACTIVE_LOW,
  ACTIVE_HIGH;

  static final String HELP =
      "Its polarity: active-high for a switch that opens, active-low for one that closes.";
}
