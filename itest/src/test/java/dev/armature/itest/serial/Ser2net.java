package dev.armature.itest.serial;

import dev.armature.itest.Ports;
import dev.armature.itest.Program;
import dev.armature.itest.SystemPackages;
import dev.armature.itest.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Debian's ser2net, serving one device on loopback, set up as docs/ports.md shows. */
public final class Ser2net implements AutoCloseable {
  private static final String SETTINGS =
      """
      connection: &rover
        accepter: %stcp,%s,%d
        connector: serialdev(nouucplock),%s,%dn81,local
        options:
          kickolduser: true
          chardelay: false
      """;

  private final String scheme;
  private final String host;
  private final int port;
  private final Path settings;
  private Program program;

  public Ser2net(String scheme, Path device, int baud) throws IOException {
    this(scheme, device, baud, "127.0.0.1");
  }

  /** Listens on another loopback address. */
  public Ser2net(String scheme, Path device, int baud, String host) throws IOException {
    this.host = host;
    SystemPackages.require("ser2net");
    this.scheme = scheme;
    this.port = Ports.free();
    String filter = scheme.equals("rfc2217") ? "telnet(rfc2217)," : "";
    settings =
        Files.writeString(
            device.resolveSibling("ser2net-" + port + ".yaml"),
            SETTINGS.formatted(filter, host, port, device, baud));
    start();
  }

  void start() {
    program = Program.start("/usr/sbin/ser2net", "-d", "-c", settings.toString());
    // Connecting to find out would be a client that the test does not expect.
    String listening = "7F:%04X 00000000:0000 0A".formatted(port);
    Wait.patiently().until(() -> Files.readString(Path.of("/proc/net/tcp")).contains(listening));
  }

  public String url() {
    return scheme + "://" + host + ":" + port;
  }

  Program program() {
    return program;
  }

  @Override
  public void close() {
    kill();
  }

  void kill() {
    if (program.isAlive()) {
      program.signal("KILL");
      program.awaitExit();
    }
  }
}
