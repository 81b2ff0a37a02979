package dev.armature.sdk;

import dev.armature.api.DeviceException;
import java.util.HexFormat;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * One call with its bytes, written like an example in a manual.
 *
 * <pre>{@code
 * rig.call(() -> motor.setPower(0.5)).sends("D0 01 04 02 00 00 00 D7").receives("06").succeeds();
 * }</pre>
 *
 * <p>The call runs when its result is stated. The board hears every byte, but the driver hears only
 * what the script gives it: a {@link #sends} with no {@link #receives} meets silence. It needs a
 * wire that answers at once, as that of {@link Rig#of(dev.armature.api.driver.Driver)} does.
 *
 * @param <T> what the call returns
 */
public final class Script<T> {
  private final Rig rig;
  private final Supplier<T> call;
  private final ScriptResponder responder = new ScriptResponder();
  private boolean run;

  Script(Rig rig, Supplier<T> call) {
    this.rig = rig;
    this.call = call;
  }

  /** Expects these bytes next, in hexadecimal, however the driver divides them into writes. */
  public Script<T> sends(String hex) {
    responder.expect(bytes(hex));
    return this;
  }

  /** Answers the bytes just expected with these, in hexadecimal. */
  public Script<T> receives(String hex) {
    responder.answer(bytes(hex));
    return this;
  }

  /** Runs the call, which must send exactly the script's bytes, and returns its result. */
  public T succeeds() {
    try {
      return perform();
    } catch (DeviceException e) {
      throw new AssertionError(
          "The call failed with " + e.reason() + ": " + e.getMessage() + responder.transcript(), e);
    }
  }

  /** Like {@link #succeeds()}, and compares the result. */
  public void returns(T expected) {
    T result = succeeds();
    if (!Objects.deepEquals(expected, result)) {
      throw new AssertionError("The call returned " + result + " instead of " + expected + ".");
    }
  }

  /**
   * Runs the call, which must send the script's bytes and fail. The stop or reconnect that follows
   * a failure may be left out of the script; the board then answers it.
   */
  public DeviceException fails(DeviceException.Reason reason) {
    responder.tolerate(rig::isTidyingUp);
    try {
      perform();
    } catch (DeviceException e) {
      if (e.reason() != reason) {
        throw new AssertionError(
            "The call failed with " + e.reason() + " instead of " + reason + ".", e);
      }
      return e;
    }
    throw new AssertionError(
        "The call succeeded instead of failing with " + reason + "." + responder.transcript());
  }

  boolean hasRun() {
    return run;
  }

  private T perform() {
    run = true;
    rig.holdPolls();
    rig.respondWith(responder);
    try {
      return call.get();
    } finally {
      finish();
    }
  }

  /** Wrong bytes explain a failed call better than its exception, so they take its place. */
  private void finish() {
    String mistake;
    try {
      // The rest may be a step that the driver has scheduled for later.
      Waits.until(responder::isOver, responder::missing);
      rig.settle();
      mistake = responder.mistake();
    } finally {
      rig.respondWith(null);
    }
    if (mistake != null) {
      throw new AssertionError(mistake + responder.transcript());
    }
  }

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.replaceAll("\\s", ""));
  }
}
