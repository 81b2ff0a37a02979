package dev.armature.driver.bmsd;

import dev.armature.api.driver.BadReplyException;
import dev.armature.api.driver.BoardResetException;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Exchange;
import dev.armature.api.driver.NoReplyException;
import dev.armature.api.driver.Odometer;
import dev.armature.api.driver.OvertakenException;
import dev.armature.driver.bmsd.BmsdFrames.Status;
import java.io.IOException;

/** Makes every status scan of one unit, since each scan clears the unit's revolution counter. */
final class StatusScans {
  /** Stored after the first scan. Revolutions from before that scan are not counted. */
  private static final String COUNTING = "counting";

  private final ControllerContext context;
  private final Exchange<Status> scan;
  private final Odometer odometer;

  private boolean seenSetByHost;
  private long scannedAt;

  StatusScans(ControllerContext context, int address) {
    this.context = context;
    this.scan = BmsdFrames.status(address);
    this.odometer = context.memory().odometer(BmsdDriver.ENCODER);
  }

  Odometer odometer() {
    return odometer;
  }

  /** Makes the scan that begins a connection, when the unit may have been through anything. */
  Status first() throws IOException {
    boolean counting = context.memory().get(COUNTING).isPresent();
    Status status = counting ? counted() : context.serial().exchange(scan.repeatable());
    if (counting && !status.setByHost()) {
      odometer.doubt();
    }
    context.memory().put(COUNTING, 1);
    scannedAt = context.nanoTime();
    seenSetByHost = false;
    return status;
  }

  /** Scans, and adds the revolutions to the odometer. */
  Status next() throws IOException {
    long since = scannedAt;
    Status status = read();
    double seconds = (context.nanoTime() - since) / 1e9;
    if (status.resemblesAcknowledgement() && status.revolutions() > 255 * seconds) {
      odometer.doubt();
      throw new BadReplyException("a late acknowledgement came in place of the status");
    }
    add(status);
    if (seenSetByHost && !status.setByHost()) {
      seenSetByHost = false;
      odometer.doubt();
      throw new BoardResetException("the unit has lost its parameters, so its power was off");
    }
    seenSetByHost = status.setByHost();
    return status;
  }

  /** Scans, and tries once more after a lost reply, which puts the position in doubt. */
  private Status counted() throws IOException {
    Status status;
    try {
      status = read();
    } catch (NoReplyException | BadReplyException lost) {
      status = read();
    }
    add(status);
    return status;
  }

  private Status read() throws IOException {
    long now = context.nanoTime();
    try {
      Status status = context.serial().exchange(scan);
      scannedAt = now;
      return status;
    } catch (OvertakenException nothingSent) {
      throw nothingSent;
    } catch (IOException lost) {
      odometer.doubt();
      throw lost;
    }
  }

  private void add(Status status) {
    odometer.advance(status.reverse() ? -status.revolutions() : status.revolutions());
    if (status.overflowed()) {
      odometer.doubt();
    }
  }
}
