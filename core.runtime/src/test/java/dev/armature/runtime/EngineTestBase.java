package dev.armature.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.armature.api.DeviceException;
import dev.armature.api.DeviceException.Reason;
import dev.armature.api.Reading;
import dev.armature.api.driver.Exchange;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Client;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.Gateway;
import dev.armature.internal.gateway.GatewayEvent;
import dev.armature.internal.gateway.Guardian;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.internal.gateway.Receipt;
import dev.armature.runtime.concurrent.Waiting;
import dev.armature.runtime.link.serial.SerialAdapter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A runtime with the toy driver and wire, whose leases go by a clock that only the test moves. */
abstract class EngineTestBase {
  static final Client ANN = new Client("test", "a");
  static final Client BOB = new Client("test", "b");

  @TempDir Path state;
  final AtomicLong clock = new AtomicLong();
  final ToyWire wire = new ToyWire();
  final ToyDriver driver = new ToyDriver("toy");
  final List<GatewayEvent> events = new CopyOnWriteArrayList<>();
  final List<String> withdrawn = new CopyOnWriteArrayList<>();
  Engine engine;
  Gateway gateway;

  @BeforeAll
  static void pollQuickly() {
    Awaitility.setDefaultPollInterval(Duration.ofMillis(5));
    Awaitility.setDefaultTimeout(Duration.ofSeconds(30));
  }

  @BeforeEach
  void start() {
    engine =
        new Engine(
            state,
            clock::get,
            (controller, devices) -> {
              if (devices.isEmpty()) {
                withdrawn.add(controller + " after " + wire.heard());
              }
            });
    gateway = engine.gateway();
    engine.addListener(this, events::add);
    engine.addTransport(new SerialAdapter(wire));
    engine.addDriver(driver, "1.0.0");
  }

  @AfterEach
  void close() {
    wire.resume();
    engine.close();
  }

  /** Configures a toy; each setting is {@code key=value}. */
  void configure(String name, String... more) {
    Map<String, String> settings = new LinkedHashMap<>(Map.of("port", "toy", "pollMs", "10"));
    Stream.of(more).map(each -> each.split("=")).forEach(pair -> settings.put(pair[0], pair[1]));
    engine.configure("toy", name, settings);
  }

  /** Configures a toy, waits until it is online, and forgets what that took. */
  void connect(String name, String... more) {
    configure(name, more);
    awaitState(name, ControllerState.ONLINE);
    wire.forget();
  }

  String awaitState(String name, ControllerState wanted) {
    return await().until(() -> gateway.controller(name), view -> view.state() == wanted).message();
  }

  void awaitHeard(String request) {
    await().untilAsserted(() -> assertThat(wire.everything()).contains(request));
  }

  /** Waits for two more polls, by when whatever was due has happened. */
  void awaitPolls() {
    long before = wire.count("1 poll");
    await().until(() -> wire.count("1 poll") >= before + 2);
  }

  /** Blocks the bus in a poll, until the wire is resumed. */
  void occupyBus() {
    wire.holdAt("1 busy");
    byte[] request = "1 busy\n".getBytes(StandardCharsets.ISO_8859_1);
    driver.onNextPoll.set(
        () -> driver.lastContext.serial().exchange(Exchange.fixed(request, 5, reply -> reply)));
    awaitHeard("1 busy");
    wire.forget();
  }

  CompletableFuture<List<Receipt>> submit(Client client, String device, Action action) {
    return gateway.submit(client, List.of(new Command(device, action)));
  }

  Receipt command(String device, Action action) {
    return Waiting.result(submit(ANN, device, action)).get(0);
  }

  Receipt command(String device, Action action, Lifetime lifetime) {
    return Waiting.result(gateway.submit(ANN, List.of(new Command(device, action, lifetime))))
        .get(0);
  }

  Map<String, Object> operate(String operation, Map<String, ?> arguments) {
    return Waiting.result(gateway.operate(ANN, "t", operation, arguments, Lifetime.Fixed.DEFAULT));
  }

  Reading reading(String device) {
    return gateway.device(device).reading();
  }

  void pass(long millis) {
    clock.addAndGet(TimeUnit.MILLISECONDS.toNanos(millis));
  }

  static Action power(double value) {
    return Action.power(value);
  }

  static Action moveBy(long distance) {
    return Action.moveBy(distance, OptionalDouble.empty());
  }

  static Action moveTo(long position) {
    return Action.moveTo(position, OptionalDouble.empty());
  }

  static void assertRefused(Reason reason, String text, ThrowingCallable call) {
    assertThatThrownBy(call)
        .hasMessageContaining(text)
        .isInstanceOfSatisfying(
            DeviceException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }

  /** Gives the runtime a guardian that only passes on its plans. */
  void guard(Consumer<List<Guardian.Plan>> onPlans) {
    engine.setGuardian(
        new Guardian() {
          @Override
          public void update(List<Plan> plans) {
            onPlans.accept(plans);
          }

          @Override
          public void beat() {}
        });
  }

  /** Ends the runtime and starts another on the same state. */
  void restart() {
    close();
    start();
  }

  /** Makes every write to the state folder fail, and returns what undoes that. */
  AutoCloseable breakDisk(String folder) throws IOException {
    Path path = state.resolve(folder);
    Path aside = Files.createDirectories(state.resolve("aside")).resolve("moved");
    Files.move(Files.createDirectories(path), aside);
    Files.createFile(path);
    return () -> {
      Files.delete(path);
      Files.move(aside, path);
    };
  }
}
