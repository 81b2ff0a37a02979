package dev.armature.runtime.device;

import dev.armature.api.MoveOutcome;
import dev.armature.internal.gateway.Client;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What one command sets one shaft doing, and for whom. */
public final class Motion {
  /** How a motion comes to an end. */
  public enum Course {
    /** A power or speed of zero, which needs no end. */
    REST(false, false),
    /** It goes on until stopped. */
    OPEN(true, false),
    /** It goes on until stopped, or until the end of the travel. */
    TO_LIMIT(true, true),
    /** It ends at a target. */
    MOVE(false, true);

    public final boolean timesOutByDefault;
    final boolean endsByItself;

    Course(boolean timesOutByDefault, boolean endsByItself) {
      this.timesOutByDefault = timesOutByDefault;
      this.endsByItself = endsByItself;
    }
  }

  public final Client owner;
  public final ChannelDevice device;
  public final Course course;

  /** The sign of open motion, by which each poll checks the travel; else 0. */
  final double direction;

  final CompletableFuture<MoveOutcome> ending = new CompletableFuture<>();
  private @Nullable Lease lease;

  /** Present for homing by a driver that does not know the limits. */
  @Nullable HomingCheck homingCheck;

  /** Whether the board has it. Until then, polls describe the motion before it. */
  boolean started;

  public Motion(Client owner, ChannelDevice device, Course course, double direction) {
    this.owner = owner;
    this.device = device;
    this.course = course;
    this.direction = direction;
  }

  public void setLease(Lease granted) {
    lease = granted;
  }

  /** Renews its lease, if it has one: by this time-out, else by its last. */
  public void renew(Optional<Duration> timeout) {
    if (lease != null) {
      lease.renew(timeout.orElse(lease.duration()));
    }
  }

  /** Takes the lease of a command that waits to replace it, if both have one. */
  public void follow(Motion successor) {
    if (lease != null && successor.lease != null) {
      lease = successor.lease;
    }
  }

  public long timeLeft(long now) {
    return lease == null ? Long.MAX_VALUE : lease.left(now);
  }
}
