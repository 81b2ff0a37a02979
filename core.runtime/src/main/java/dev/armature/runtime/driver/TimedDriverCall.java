package dev.armature.runtime.driver;

import dev.armature.api.DeviceException;
import dev.armature.api.driver.SettingsException;
import dev.armature.runtime.concurrent.RuntimeContext;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Runs a driver's code on a background thread with a time limit, since it may throw anything or
 * hang.
 */
public final class TimedDriverCall {
  private static final long LIMIT_SECONDS = 4;

  /** The code threw, or did not return. */
  public static final class Failure extends Exception {
    private static final long serialVersionUID = 1L;

    Failure(Throwable cause) {
      super(describe(cause), cause);
    }
  }

  private TimedDriverCall() {}

  /** Returns the result. A {@link SettingsException} passes through. */
  public static <T> T call(RuntimeContext runtime, Callable<T> code) throws Failure {
    FutureTask<T> result = new FutureTask<>(code);
    runtime.background.execute(result);
    try {
      return result.get(LIMIT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof SettingsException settings) {
        throw settings;
      }
      throw new Failure(Objects.requireNonNullElse(e.getCause(), e));
    } catch (TimeoutException e) {
      result.cancel(true);
      throw new Failure(new DriverHungException());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Failure(e);
    }
  }

  /** Like {@link #call}, for a client that waits: any failure is a {@link DeviceException}. */
  public static <T> T callOrRefuse(RuntimeContext runtime, Callable<T> code) {
    try {
      return call(runtime, code);
    } catch (Failure e) {
      throw e.getCause() instanceof DeviceException refusal
          ? refusal
          : new DeviceException(DeviceException.Reason.REFUSED, String.valueOf(e.getMessage()));
    }
  }

  /** Returns the message for a controller whose driver has thrown or hung. */
  public static String describe(Throwable failure) {
    return "The driver failed (%s). Report this to its author with the log. A new jar or new settings start it again, as does clear-fault on any of its devices."
        .formatted(failure instanceof DriverHungException ? failure.getMessage() : failure);
  }
}
