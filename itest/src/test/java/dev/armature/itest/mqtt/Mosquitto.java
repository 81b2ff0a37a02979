package dev.armature.itest.mqtt;

import dev.armature.itest.Ports;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import dev.armature.itest.SystemPackages;
import dev.armature.itest.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Debian's broker, on loopback. */
public final class Mosquitto implements AutoCloseable {
  private final int port = Ports.free();
  private final Path folder = Scratch.folder("mosquitto");
  private final Path settings = folder.resolve("mosquitto.conf");
  private Program program;

  /** Starts one with a listener that is open to all, and any further lines of settings. */
  public Mosquitto(String... more) throws IOException {
    require();
    List<String> lines =
        new ArrayList<>(
            List.of(
                // Started as root, it would become a user that cannot read the scratch folder.
                "user " + System.getProperty("user.name"),
                "per_listener_settings true",
                "persistence true",
                "persistence_location " + folder + "/",
                "listener " + port + " 127.0.0.1",
                "allow_anonymous true"));
    lines.addAll(List.of(more));
    Files.write(settings, lines);
    start();
  }

  static void require() {
    SystemPackages.require("mosquitto", "mosquitto-clients");
  }

  void start() {
    program = Program.start("/usr/sbin/mosquitto", "-c", settings.toString());
    program.awaitOutput("mosquitto version \\S+ running");
  }

  public int port() {
    return port;
  }

  Program program() {
    return program;
  }

  /** Has it write its retained messages and its sessions to disk, from where it will read them. */
  void save() {
    program.signal("USR1");
    Wait.patiently().until(() -> Files.exists(folder.resolve("mosquitto.db")));
  }

  void kill() {
    if (program.isAlive()) {
      program.signal("KILL");
      program.awaitExit();
    }
  }

  @Override
  public void close() {
    kill();
  }
}
