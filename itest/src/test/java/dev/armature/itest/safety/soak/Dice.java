package dev.armature.itest.safety.soak;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Seeded choices. */
final class Dice extends Random {
  private static final long serialVersionUID = 1L;

  Dice(long seed) {
    super(seed);
  }

  boolean oneIn(int chances) {
    return nextInt(chances) == 0;
  }

  <T> T pick(List<T> choices) {
    return choices.get(nextInt(choices.size()));
  }

  /** Deals the choices in a random order, and each once before any comes again. */
  <T> Supplier<T> deck(List<T> choices) {
    List<T> left = new ArrayList<>();
    return () -> {
      if (left.isEmpty()) {
        left.addAll(choices);
      }
      return left.remove(nextInt(left.size()));
    };
  }
}
