package dev.armature.itest.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Http;
import dev.armature.itest.Scratch;
import dev.armature.itest.Wait;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Wire;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A gateway whose controller "rover" is a Motor Mind C on a pseudo-terminal, with a motor "left".
 */
final class Bench implements AutoCloseable {
  final Gateway gateway;
  final Home home;
  final SimulatedBoard board;

  private final Terminal terminal;
  private final AtomicInteger markers = new AtomicInteger();

  Bench(Distribution distribution) throws IOException {
    Wire wire = new Simulator().addFromClassPath().wire("bench");
    board = wire.add("motormindc", Map.of());
    terminal = wire.openTerminal(Scratch.folder("tty").resolve("tty"));
    home = Home.empty();
    writeRover();
    gateway = Gateway.start(distribution, home);
  }

  void writeRover(String... more) {
    String lines = "port = " + terminal.path() + "\nreplyTimeoutMs = 2000\nmotor1.name = left";
    home.controller("motormindc", "rover", String.join("\n", more), lines);
  }

  void runMotor() {
    gateway.awaitState("rover", "online");
    gateway.api().post("/devices/left/power", Map.of("value", 0.5, "untilStopped", true)).ok();
    Wait.patiently().until(this::motorRuns);
  }

  boolean motorRuns() {
    return board.shaft("motor1").isDriven();
  }

  /** Returns once the runtime has acted on every settings file that was written before. */
  void awaitEarlierEdits() {
    String name = "marker" + markers.incrementAndGet();
    home.controller("absent", name);
    gateway.awaitState(name, "no-driver");
    gateway.api().delete("/controllers/" + name).ok();
  }

  /** Waits until a file is rejected with a message that has some text, and returns the message. */
  String awaitRejection(String file, String text) {
    return Wait.patiently().until(() -> rejection(file), message -> message.contains(text));
  }

  /** Returns why a file is not used, or an empty string. */
  String rejection(String file) {
    for (JsonNode each : gateway.api().get("/rejections").ok().json()) {
      if (each.path("file").asText().equals(file)) {
        return each.path("message").asText();
      }
    }
    return "";
  }

  void removeRejected(String file) {
    assertThat(rejection(file)).isNotEmpty();
    home.remove(file);
    Wait.patiently().until(() -> rejection(file).isEmpty());
  }

  Http.Response upload(String file, byte[] jar) {
    Http api = gateway.api();
    return api.send(
        api.request("/deploy/" + file)
            .header("Content-Type", "application/java-archive")
            .PUT(BodyPublishers.ofByteArray(jar)));
  }

  /** Does what a button on the console's Bundles page does. */
  void onConsole(String action, String bundle) {
    gateway
        .http()
        .with("Content-Type", "application/x-www-form-urlencoded")
        .post("/system/console/bundles/" + bundle, "action=" + action)
        .ok();
  }

  @Override
  public void close() {
    gateway.close();
    terminal.close();
  }
}
