package dev.armature.internal.settings;

import java.util.Collection;
import java.util.Locale;

/** Guesses what a misspelt name was meant to be. */
public final class Suggestions {
  private static final int LONGEST = 100;

  private Suggestions() {}

  /** Returns {@code " Did you mean x?"}, or an empty string if no known name is near. */
  public static String didYouMean(String given, Collection<String> known) {
    String typed = bare(given);
    if (typed.isEmpty() || typed.length() > LONGEST) {
      return "";
    }
    String best = "";
    int nearest = Math.max(1, Math.min(3, typed.length() / 3)) + 1;
    for (String name : known) {
      int distance = distance(typed, bare(name));
      if (distance < nearest) {
        best = name;
        nearest = distance;
      }
    }
    if (best.isEmpty()) {
      best = overlapping(typed, known);
    }
    return best.isEmpty() ? "" : " Did you mean " + best + "?";
  }

  /** Returns a name without letter case and without what people put between its words. */
  static String bare(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_.\\s]", "");
  }

  /** Finds {@code baud} for {@code baudrate}, and {@code motor1.name} for {@code name}. */
  private static String overlapping(String typed, Collection<String> known) {
    for (String name : known) {
      String other = bare(name);
      if (Math.min(typed.length(), other.length()) >= 4
          && (typed.contains(other) || other.contains(typed))) {
        return name;
      }
    }
    return "";
  }

  /** Counts the insertions, deletions, changes and swaps of neighbours between two words. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
