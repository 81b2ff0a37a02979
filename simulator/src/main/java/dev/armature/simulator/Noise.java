package dev.armature.simulator;

import java.util.Arrays;
import java.util.Random;

/**
 * What goes wrong on a wire. Each rate is the chance, from 0 to 1, that a frame is hit once. The
 * same seed hits the same frames in the same way. Immutable.
 */
public final class Noise {
  /** A clean wire. */
  public static final Noise NONE = seeded(0);

  private final long seed;
  private final double corrupt;
  private final double lose;
  private final double add;
  private final double cut;
  private final boolean requests;

  private Noise(long seed, double corrupt, double lose, double add, double cut, boolean requests) {
    this.seed = seed;
    this.corrupt = checked(corrupt);
    this.lose = checked(lose);
    this.add = checked(add);
    this.cut = checked(cut);
    this.requests = requests;
  }

  /** Returns noise on the boards' replies, with every rate still 0. */
  public static Noise seeded(long seed) {
    return new Noise(seed, 0, 0, 0, 0, false);
  }

  /** Flips one bit of a frame. */
  public Noise corrupting(double rate) {
    return new Noise(seed, rate, lose, add, cut, requests);
  }

  /** Drops one byte of a frame. */
  public Noise losing(double rate) {
    return new Noise(seed, corrupt, rate, add, cut, requests);
  }

  /** Puts a stray byte before, into or after a frame. */
  public Noise adding(double rate) {
    return new Noise(seed, corrupt, lose, rate, cut, requests);
  }

  /** Drops the end of a frame, or all of it. */
  public Noise cutting(double rate) {
    return new Noise(seed, corrupt, lose, add, rate, requests);
  }

  /** Hits what the host writes instead of the replies. */
  public Noise onRequests() {
    return new Noise(seed, corrupt, lose, add, cut, true);
  }

  Random random() {
    return new Random(seed);
  }

  /** Returns the frame as it arrives, leaving the given array as it is. */
  byte[] apply(byte[] frame, boolean fromHost, Random random) {
    if (fromHost != requests || frame.length == 0 || corrupt + lose + add + cut == 0) {
      return frame;
    }
    byte[] hit = frame.clone();
    if (random.nextDouble() < corrupt) {
      int at = random.nextInt(hit.length);
      hit[at] = (byte) (hit[at] ^ (1 << random.nextInt(Byte.SIZE)));
    }
    if (random.nextDouble() < lose) {
      int at = random.nextInt(hit.length);
      System.arraycopy(hit, at + 1, hit, at, hit.length - at - 1);
      hit = Arrays.copyOf(hit, hit.length - 1);
    }
    if (random.nextDouble() < add) {
      hit = Arrays.copyOf(hit, hit.length + 1);
      int at = random.nextInt(hit.length);
      System.arraycopy(hit, at, hit, at + 1, hit.length - at - 1);
      hit[at] = (byte) random.nextInt(256);
    }
    if (random.nextDouble() < cut && hit.length > 0) {
      hit = Arrays.copyOf(hit, random.nextInt(hit.length));
    }
    return hit;
  }

  private static double checked(double rate) {
    if (!(rate >= 0 && rate <= 1)) {
      throw new IllegalArgumentException("A rate of noise is from 0 to 1, not " + rate);
    }
    return rate;
  }
}
