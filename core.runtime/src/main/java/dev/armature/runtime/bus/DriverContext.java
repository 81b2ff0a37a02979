package dev.armature.runtime.bus;

import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Frame;
import dev.armature.api.driver.Memory;
import dev.armature.api.driver.Odometer;
import dev.armature.api.driver.SerialLink;
import dev.armature.api.driver.Step;
import dev.armature.api.link.Gpio;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.settings.Settings;
import dev.armature.runtime.concurrent.RuntimeContext;
import dev.armature.runtime.device.CommandQueue;
import dev.armature.runtime.device.LiveBoard;
import dev.armature.runtime.device.LiveShaft;
import dev.armature.runtime.link.gpio.DriverGpio;
import dev.armature.runtime.link.serial.DriverSerialLink;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The runtime as one controller's driver sees it. */
public final class DriverContext implements ControllerContext, Memory {
  public static final SerialLink SERIAL = new DriverSerialLink(BusTask::current);
  private static final DriverGpio GPIO = new DriverGpio(BusTask::current);

  private final RuntimeContext runtime;
  private final String name;
  private final Settings settings;
  private final Memory memory;
  private final Map<Class<?>, Object> shared;
  private volatile @Nullable LiveBoard board;

  public DriverContext(
      RuntimeContext runtime,
      String name,
      Settings settings,
      Memory memory,
      Map<Class<?>, Object> shared) {
    this.runtime = runtime;
    this.name = name;
    this.settings = settings;
    this.memory = memory;
    this.shared = shared;
  }

  public void attach(LiveBoard opened) {
    board = opened;
  }

  @Override
  public <T> T settings(Class<T> description) {
    return settings.as(description);
  }

  @Override
  public <T> T settings(String channel, Class<T> description) {
    return settings.as(channel + ".", description);
  }

  @Override
  public boolean isSet(String key) {
    return settings.isSet(key);
  }

  @Override
  public SerialLink serial() {
    return SERIAL;
  }

  @Override
  public Gpio gpio() {
    return GPIO;
  }

  @Override
  public long gpioTenure() {
    return GPIO.tenure();
  }

  @Override
  public Memory memory() {
    return this;
  }

  @Override
  public <T> T shared(Class<T> type, Supplier<T> first) {
    return type.cast(shared.computeIfAbsent(type, unused -> first.get()));
  }

  @Override
  public void later(String channel, Duration delay, Step step) {
    schedule(board().device(channel).shaft, delay, step);
  }

  @Override
  public void later(Duration delay, Step step) {
    schedule(null, delay, step);
  }

  private void schedule(@Nullable LiveShaft shaft, Duration delay, Step step) {
    LiveBoard owner = board();
    CommandQueue.ScheduledStep later =
        new CommandQueue.ScheduledStep(owner, shaft, System.nanoTime() + delay.toNanos(), step);
    runtime.lock.run(
        () -> {
          if (!owner.hasDriverFailed()) {
            owner.bus.queue().add(later);
          }
        });
  }

  private LiveBoard board() {
    return Objects.requireNonNull(board, "Nothing can be scheduled in open().");
  }

  @Override
  public void replaceHoldFrames(List<Frame> frames) {
    List<Frame> copy = List.copyOf(frames);
    if (!copy.equals(board().opened.holdFrames().getAndSet(copy))) {
      runtime.lock.run(() -> runtime.watchdog.plansChanged(true));
    }
  }

  @Override
  public void notice(String message) {
    runtime.journal.add(Client.GATEWAY, name, message);
    runtime.events.info(name + ": " + message);
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  @Override
  public OptionalLong get(String key) {
    return memory.get(key);
  }

  @Override
  public void put(String key, long value) {
    memory.put(key, value);
  }

  @Override
  public void remove(String key) {
    memory.remove(key);
  }

  /** Time spent on the disk does not count towards a hang of the driver. */
  @Override
  public void save() throws IOException {
    BusTask.current().lendFor(memory::save);
  }

  @Override
  public Odometer odometer(String odometerName) {
    return memory.odometer(odometerName);
  }
}
