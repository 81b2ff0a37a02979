package dev.armature.runtime.service;

import dev.armature.api.Actuator;
import dev.armature.api.CurrentSensor;
import dev.armature.api.Device;
import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.DeviceKind;
import dev.armature.api.Encoder;
import dev.armature.api.Homing;
import dev.armature.api.Measurement;
import dev.armature.api.Motor;
import dev.armature.api.MoveOutcome;
import dev.armature.api.PositionControl;
import dev.armature.api.Quantity;
import dev.armature.api.Reading;
import dev.armature.api.Servo;
import dev.armature.api.SpeedControl;
import dev.armature.api.Stepper;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.internal.gateway.Receipt;
import dev.armature.runtime.bus.BusTask;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.concurrent.Waiting;
import dev.armature.runtime.device.LiveDevice;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.events.StopCause;
import dev.armature.runtime.ledger.StopLedger;
import dev.armature.runtime.lifecycle.Registry;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One Java client's hold on one device. All its motion ends when it is closed. */
public final class DeviceHandle implements AutoCloseable {
  private final RuntimeContext runtime;
  private final Registry registry;
  private final StopLedger ledger;

  /** The device that it was made for. Weak, so that a client does not keep an old driver loaded. */
  private final WeakReference<@Nullable LiveDevice> first;

  private final Gateway gateway;
  private final Client client;
  private final Device service;
  private volatile DeviceView last;
  private boolean closed;

  public DeviceHandle(
      RuntimeContext runtime,
      Registry registry,
      StopLedger ledger,
      Gateway gateway,
      Client client,
      DeviceView device) {
    this.runtime = runtime;
    this.registry = registry;
    this.ledger = ledger;
    this.first =
        new WeakReference<>(runtime.lock.get(() -> registry.findDevice(device.id())).orElse(null));
    this.gateway = gateway;
    this.client = client;
    this.last = device;
    Verbs verbs = new Verbs();
    // A proxy, so that instanceof tells the truth about each device's abilities.
    this.service =
        (Device)
            Proxy.newProxyInstance(
                Device.class.getClassLoader(),
                interfaces(device).toArray(Class<?>[]::new),
                (proxy, method, arguments) -> {
                  if (method.getName().equals("equals")) {
                    return Proxy.isProxyClass(
                            Objects.requireNonNullElse(arguments[0], this).getClass())
                        && Proxy.getInvocationHandler(arguments[0])
                            .equals(Proxy.getInvocationHandler(proxy));
                  }
                  try {
                    return method.invoke(verbs, arguments);
                  } catch (InvocationTargetException e) {
                    throw Objects.requireNonNullElse(e.getCause(), e);
                  }
                });
  }

  /** Returns the service interfaces that are real for a device. */
  public static List<Class<?>> interfaces(DeviceView device) {
    Map<Class<?>, Boolean> all = new LinkedHashMap<>();
    all.put(Motor.class, device.kind() == DeviceKind.MOTOR);
    all.put(Stepper.class, device.kind() == DeviceKind.STEPPER);
    all.put(Servo.class, device.kind() == DeviceKind.SERVO);
    all.put(Encoder.class, device.kind() == DeviceKind.ENCODER);
    all.put(SpeedControl.class, device.ranges().containsKey("rpm"));
    all.put(PositionControl.class, device.abilities().contains("move"));
    all.put(Homing.class, device.abilities().contains("home"));
    all.put(CurrentSensor.class, device.abilities().contains("current"));
    all.put(Actuator.class, device.kind() != DeviceKind.ENCODER);
    all.put(Device.class, true);
    all.values().removeIf(real -> !real);
    return List.copyOf(all.keySet());
  }

  /** Returns the object that the client uses. It has exactly the device's {@link #interfaces}. */
  public Device service() {
    return service;
  }

  @Override
  public void close() {
    runtime.lock.run(
        () -> {
          if (closed) {
            return;
          }
          closed = true;
          String why = client + " stopped or let go of " + last.id();
          // If the gateway took the service away, to open the controller again, the claim stays.
          boolean letGo = registry.findDevice(last.id()).equals(Optional.ofNullable(first.get()));
          for (LiveShaft shaft : shafts()) {
            if (letGo) {
              shaft.abandon(client::equals, StopCause.OWNER_GONE, why);
            } else {
              shaft.endMotionOf(client::equals, StopCause.OWNER_GONE, why);
            }
          }
        });
  }

  private List<LiveShaft> shafts() {
    return registry.findDevice(last.id()).map(LiveDevice::shafts).orElse(List.of());
  }

  private void refuseIfClosed() {
    if (closed) {
      throw new DeviceException(
          Reason.UNKNOWN, "This service for " + last.id() + " has gone away. Get it again.");
    }
  }

  private CompletableFuture<List<Receipt>> submit(Action action) {
    return gateway.submit(
        client, List.of(new Command(last.id(), action, Lifetime.Fixed.UNTIL_STOPPED)));
  }

  private Receipt command(Action action) {
    if (BusTask.isOnBusThread()) {
      throw new DeviceException(
          Reason.REFUSED,
          "A driver's call may only stop a device. Command " + last.id() + " from another thread.");
    }
    return Waiting.result(
            runtime.lock.get(
                () -> {
                  refuseIfClosed();
                  return submit(action);
                }))
        .get(0);
  }

  /** A device that is gone was stopped as it went, if it could be. */
  private void stopEvenIfClosed(Action action) {
    CompletableFuture<List<Receipt>> stopped =
        runtime.lock.get(
            () -> {
              if (registry.findDevice(last.id()).isEmpty() && ledger.owes(last.id())) {
                throw new DeviceException(
                    Reason.OFFLINE,
                    last.id()
                        + " went away with a stop unconfirmed. Check that its motor is at rest.");
              }
              return registry.findDevice(last.id()).isPresent()
                  ? submit(action)
                  : CompletableFuture.completedFuture(List.<Receipt>of());
            });
    // A driver's call has to return before its own bus can send the stop.
    if (!BusTask.isOnBusThread()) {
      Waiting.result(stopped);
    }
  }

  /**
   * The caller's code must not run on a bus's thread, where its next command would never return.
   */
  private CompletableFuture<MoveOutcome> move(Action action) {
    return command(action)
        .ending()
        .orElseThrow()
        .thenApplyAsync(outcome -> outcome, runtime.background);
  }

  private final class Verbs
      implements Motor, Stepper, Servo, Encoder, SpeedControl, Homing, CurrentSensor {
    @Override
    public String id() {
      return last.id();
    }

    @Override
    public Reading reading() {
      runtime.lock.run(
          () -> registry.findDevice(last.id()).ifPresent(device -> last = device.view()));
      return last.reading();
    }

    private double value(Quantity quantity, double unknown) {
      return reading().get(quantity).map(Measurement::value).orElse(unknown);
    }

    @Override
    public long position() {
      return (long) value(Quantity.POSITION, 0);
    }

    @Override
    public double velocity() {
      return value(Quantity.VELOCITY, 0);
    }

    @Override
    public double amps() {
      return value(Quantity.AMPS, Double.NaN);
    }

    @Override
    public long ticksPerRevolution() {
      return last.ticksPerRevolution();
    }

    @Override
    public void stop() {
      stopEvenIfClosed(Action.STOP);
    }

    @Override
    public void release() {
      stopEvenIfClosed(Action.RELEASE);
    }

    @Override
    public void clearFault() {
      command(Action.CLEAR_FAULT);
    }

    @Override
    public void claim(Duration lease) {
      runtime.lock.run(
          () -> {
            refuseIfClosed();
            gateway.claim(client, last.id(), lease);
          });
    }

    @Override
    public void unclaim() {
      runtime.lock.run(
          () ->
              shafts().stream()
                  .filter(shaft -> shaft.claimHolder().equals(Optional.of(client)))
                  .forEach(shaft -> shaft.unclaim(client)));
    }

    @Override
    public void setPower(double power) {
      command(Action.power(power));
    }

    @Override
    public void setRpm(double rpm) {
      command(Action.rpm(rpm));
    }

    @Override
    public void run(double rate) {
      command(Action.run(rate));
    }

    @Override
    public void setPosition(double position) {
      command(Action.position(position));
    }

    @Override
    public void setDegrees(double degrees) {
      command(Action.degrees(degrees));
    }

    @Override
    public void reset(long position) {
      command(Action.reset(position));
    }

    @Override
    public CompletableFuture<MoveOutcome> moveBy(long distance) {
      return move(Action.moveBy(distance, OptionalDouble.empty()));
    }

    @Override
    public CompletableFuture<MoveOutcome> moveBy(long distance, double rate) {
      return move(Action.moveBy(distance, OptionalDouble.of(rate)));
    }

    @Override
    public CompletableFuture<MoveOutcome> moveTo(long position) {
      return move(Action.moveTo(position, OptionalDouble.empty()));
    }

    @Override
    public CompletableFuture<MoveOutcome> moveTo(long position, double rate) {
      return move(Action.moveTo(position, OptionalDouble.of(rate)));
    }

    @Override
    public CompletableFuture<MoveOutcome> home() {
      return move(Action.HOME);
    }

    @Override
    public String toString() {
      return last.kind().name().toLowerCase(Locale.ROOT) + " " + last.id();
    }
  }
}
