package dev.armature.internal.support;

import java.util.Locale;

/** Spells constants for users. */
public final class Labels {
  private Labels() {}

  /** Returns a constant as users see it, such as {@code end-stop}. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
