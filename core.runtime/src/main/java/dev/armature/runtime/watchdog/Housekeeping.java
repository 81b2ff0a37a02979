package dev.armature.runtime.watchdog;

import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.ledger.OwedStopSender;
import dev.armature.runtime.ledger.StopLedger;
import dev.armature.runtime.state.Saves;
import java.util.concurrent.atomic.AtomicBoolean;

/** The periodic work that may block, which the watchdog only starts. */
public final class Housekeeping {
  private static final int TICKS_PER_SECOND = 10;

  private final RuntimeContext runtime;
  private final StopLedger ledger;
  private final OwedStopSender sender;
  private final Saves saves;
  private final Health health;
  private final AtomicBoolean saving = new AtomicBoolean();
  private int ticks;

  public Housekeeping(
      RuntimeContext runtime,
      StopLedger ledger,
      OwedStopSender sender,
      Saves saves,
      Health health) {
    this.runtime = runtime;
    this.ledger = ledger;
    this.sender = sender;
    this.saves = saves;
    this.health = health;
  }

  /** Called under the lock. */
  void tick() {
    ledger.saveChanges(false);
    sender.tick();
    if (++ticks % TICKS_PER_SECOND == 0) {
      runtime.background.execute(health::report);
      runtime.background.execute(this::retrySaves);
    }
  }

  private void retrySaves() {
    // A disk that hangs must not take one more thread each second.
    if (saving.compareAndSet(false, true)) {
      try {
        saves.flush();
      } finally {
        saving.set(false);
      }
    }
  }
}
