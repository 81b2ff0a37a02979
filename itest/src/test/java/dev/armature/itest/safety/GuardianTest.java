package dev.armature.itest.safety;

import static dev.armature.itest.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Program;
import dev.armature.itest.serial.Ser2net;
import dev.armature.simulator.SimulatedBoard;
import dev.armature.simulator.Simulator;
import dev.armature.simulator.Terminal;
import dev.armature.simulator.Traffic;
import dev.armature.simulator.Wire;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The boards live in this JVM, behind pseudo-terminals, and so outlast the gateway. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class GuardianTest {
  private static final String SET_DC_ZERO = "D0 01 04 00 00 00 00 D5";

  @TempDir Path folder;
  private final Simulator simulator = new Simulator().addFromClassPath();
  private final Home home = Home.empty();
  private final List<Terminal> terminals = new ArrayList<>();

  /** The board behind each device that a test sets running. */
  private final Map<String, SimulatedBoard> boards = new LinkedHashMap<>();

  @AfterEach
  void unplug() {
    terminals.forEach(Terminal::close);
  }

  private Path plugIn(Wire wire) throws IOException {
    Terminal terminal = wire.openTerminal(folder.resolve(wire.name()));
    terminals.add(terminal);
    return terminal.path();
  }

  private void add(
      Wire wire, Object port, String type, String channel, Map<String, String> settings) {
    String name = type + boards.size();
    boards.put(name + "." + channel, wire.add(type, settings));
    Stream<String> lines =
        settings.entrySet().stream().map(each -> each.getKey() + " = " + each.getValue());
    home.controller(
        type,
        name,
        Stream.concat(lines, Stream.of("port = " + port, "replyTimeoutMs = 2000"))
            .toArray(String[]::new));
  }

  private Wire addMotorMind() throws IOException {
    Wire wire = simulator.wire("motormindc");
    add(wire, plugIn(wire), "motormindc", "motor1", Map.of());
    return wire;
  }

  /** Adds all four protocols, with several boards on each bus that can have them. */
  private void addAllKinds() throws IOException {
    addMotorMind();
    for (String type : List.of("gertbot", "bmsd", "supermodified")) {
      Wire wire = simulator.wire(type);
      Path port = plugIn(wire);
      for (String address : type.equals("gertbot") ? List.of("2", "3") : List.of("4", "5", "6")) {
        if (type.equals("gertbot")) {
          add(wire, port, type, "motor0", Map.of("address", address, "channel0", "brushed"));
        } else {
          add(wire, port, type, "motor", Map.of("address", address));
        }
      }
    }
  }

  private void runAll(Gateway gateway) {
    for (String device : boards.keySet()) {
      gateway.awaitState(device.split("\\.")[0], "online");
      gateway
          .api()
          .post("/devices/" + device + "/power", Map.of("value", 0.4, "untilStopped", true))
          .ok();
    }
    patiently().untilAsserted(() -> assertThat(driven()).isEqualTo(boards.keySet()));
  }

  private Set<String> driven() {
    return boards.keySet().stream()
        .filter(device -> boards.get(device).shaft(device.split("\\.")[1]).isDriven())
        .collect(Collectors.toSet());
  }

  private void awaitAllStopped() {
    patiently().untilAsserted(() -> assertThat(driven()).isEmpty());
  }

  /** Returns the guardian once it holds this many ports, and so has their frames. */
  private ProcessHandle guardian(Gateway gateway, int ports) {
    return patiently()
        .until(
            () ->
                gateway
                    .program()
                    .handle()
                    .children()
                    .filter(child -> isGuardian(child) && terminalsOf(child) == ports)
                    .findFirst(),
            Optional::isPresent)
        .orElseThrow();
  }

  /** For a moment after its fork, a child is still a copy of the gateway, with the same ports. */
  private static boolean isGuardian(ProcessHandle process) {
    return process.info().commandLine().orElse("").contains("dev.armature.guardian");
  }

  private static long terminalsOf(ProcessHandle process) {
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/" + process.pid() + "/fd"))) {
      long count = 0;
      for (Path descriptor : descriptors.toList()) {
        count += Files.readSymbolicLink(descriptor).startsWith("/dev/pts") ? 1 : 0;
      }
      return count;
    } catch (IOException | UncheckedIOException e) {
      return -1;
    }
  }

  /** An orphan stays a zombie where nothing reaps it, but holds no descriptor. */
  private static void awaitEnd(ProcessHandle guardian) {
    patiently().until(() -> !guardian.isAlive() || guardian.info().command().isEmpty());
  }

  @Test
  void afterKillNineEveryBoardStopsEvenFromTheMiddleOfAFrame() throws IOException {
    addAllKinds();
    try (Gateway gateway = Gateway.start(home)) {
      runAll(gateway);
      ProcessHandle guardian = guardian(gateway, 4);
      Program.succeed("kill", "-STOP", Long.toString(guardian.pid()));
      gateway.program().signal("KILL");
      gateway.program().handle().onExit().join();
      // What a gateway that died inside a write would have left on each wire.
      for (var cut :
          Map.of(
                  "motormindc",
                  "D00104",
                  "gertbot",
                  "A0080C",
                  "bmsd",
                  "E604",
                  "supermodified",
                  "55AA04010704")
              .entrySet()) {
        Files.write(folder.resolve(cut.getKey()), HexFormat.of().parseHex(cut.getValue()));
      }
      assertThat(driven()).isEqualTo(boards.keySet());
      Program.succeed("kill", "-CONT", Long.toString(guardian.pid()));

      awaitEnd(guardian);
      awaitAllStopped();
    }
  }

  @Test
  void aPortThatAnotherProgramHasSetUpDifferentlyIsCoveredToo() throws IOException {
    addMotorMind();
    try (Gateway gateway = Gateway.start(home)) {
      runAll(gateway);
      // Held, so that it is the guardian that must repair the port, and only after the change.
      String guardian = Long.toString(guardian(gateway, 1).pid());
      Program.succeed("kill", "-STOP", guardian);
      gateway.program().signal("KILL");
      gateway.program().awaitExit();
      Program.succeed("stty", "-F", folder.resolve("motormindc").toString(), "9600", "sane");
      Program.succeed("kill", "-CONT", guardian);

      awaitAllStopped();
    }
  }

  @Test
  void aFrozenGatewaysMotorsStopAndItWakesUpLatched() throws IOException {
    addAllKinds();
    try (Gateway gateway = Gateway.start(home)) {
      runAll(gateway);
      guardian(gateway, 4);
      gateway.program().signal("STOP");
      awaitAllStopped();

      gateway.program().signal("CONT");
      assertThat(
              gateway
                  .api()
                  .post("/devices/motormindc0.motor1/power", Map.of("value", 0.4))
                  .status())
          .isEqualTo(409);
      assertThat(gateway.api().get("/estop").json().get("reason").asText()).contains("frozen");
      assertThat(driven()).isEmpty();
    }
  }

  @Test
  void aGuardianThatDiesIsReplacedSilentlyAndTheNewOneIsSmallAndActs() throws IOException {
    Wire wire = addMotorMind();
    try (Gateway gateway = Gateway.start(home)) {
      runAll(gateway);
      wire.clearTraffic();
      ProcessHandle first = guardian(gateway, 1);
      first.destroyForcibly();
      gateway.awaitLog("The guardian process was lost");
      ProcessHandle second = guardian(gateway, 1);
      for (String signal : List.of("-INT", "-HUP", "-TERM")) {
        Program.succeed("kill", signal, Long.toString(second.pid()));
      }
      gateway.api().get("/devices").ok();
      assertThat(guardian(gateway, 1).pid()).isEqualTo(second.pid()).isNotEqualTo(first.pid());
      assertThat(wire.traffic().stream().filter(Traffic::fromHost).map(Traffic::hex))
          .noneMatch(hex -> hex.contains(SET_DC_ZERO));
      Matcher resident =
          Pattern.compile("VmHWM:\\s*(\\d+) kB")
              .matcher(Files.readString(Path.of("/proc/" + second.pid() + "/status")));
      assertThat(resident.find()).isTrue();
      assertThat(Long.parseLong(resident.group(1))).isLessThan(48_000);

      gateway.program().signal("KILL");
      awaitAllStopped();
    }
  }

  @Test
  void afterAnOrderlyEndTheGuardianLeavesWithoutAByte() throws IOException {
    Wire wire = addMotorMind();
    try (Gateway gateway = Gateway.start(home)) {
      runAll(gateway);
      ProcessHandle guardian = guardian(gateway, 1);
      wire.clearTraffic();
      gateway.program().signal("TERM");
      gateway.program().awaitExit();
      awaitEnd(guardian);
      String sent =
          wire.traffic().stream()
              .filter(Traffic::fromHost)
              .map(Traffic::hex)
              .collect(Collectors.joining(" "));
      assertThat(sent).containsOnlyOnce(SET_DC_ZERO);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp KILL", "rfc2217 KILL", "rfc2217 STOP"})
  void aPortBehindASerialServerIsCoveredToo(String scenario) throws IOException {
    Wire wire = simulator.wire("remote");
    try (Ser2net server =
        new Ser2net(
            scenario.split(" ")[0], plugIn(wire), scenario.startsWith("tcp") ? 38_400 : 1200)) {
      add(wire, server.url(), "motormindc", "motor1", Map.of());
      try (Gateway gateway = Gateway.start(home)) {
        runAll(gateway);
        gateway.program().signal(scenario.split(" ")[1]);
        awaitAllStopped();
        gateway.program().handle().destroyForcibly();
      }
    }
  }
}
