package dev.armature.itest.cli;

import static dev.armature.itest.cli.Shell.ends;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.Gateway;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands, on a demo that they find by themselves. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class CommandLineTest {
  /** Longer than any test, so that only the command itself can have stopped a motor. */
  private static final String PATIENT = " --timeout 10m";

  private static Gateway demo;
  private final Shell shell = new Shell().seeing(demo);

  @BeforeAll
  static void startDemo() {
    demo = Gateway.demo();
    for (String name : List.of("rover", "bench", "pan", "arm")) {
      demo.awaitState(name, "online");
    }
  }

  @AfterAll
  static void stopDemo() {
    demo.close();
  }

  @AfterEach
  void resetTheLatch() {
    demo.api().delete("/estop").ok();
  }

  @ParameterizedTest
  @CsvSource({
    "INT, 130, left, power left -0.5",
    "TERM, 143, pan-motor, move pan-motor 1000000 --rate 500",
    "HUP, 129, shoulder, operation arm sweep"
  })
  void aSignalStopsTheMotorBeforeTheCommandEnds(
      String signal, int status, String device, String words) {
    Program command = shell.start(words + PATIENT);
    awaitOwned(device, true);
    command.signal(signal);
    assertThat(ends(status, command).err()).contains("Stopped " + device);
    assertThat(device(device).has("owner")).isFalse();
  }

  @Test
  void ctrlCEndsTheScriptThatACommandIsIn() {
    Program script = shell.script("\"$0\" power left 0.5" + PATIENT + "; echo next move");
    awaitOwned("left", true);
    // A terminal signals the shell and its command alike.
    long command = script.handle().children().findFirst().orElseThrow().pid();
    Program.succeed("sh", "-c", "kill -s INT " + script.pid() + " " + command);
    assertThat(ends(130, script).out()).doesNotContain("next move");
    assertThat(device("left").has("owner")).isFalse();
  }

  @Test
  void aMoveOutlivesItsTimeOutUntilTheCommandIsKilled() {
    Program move = shell.start("move pan-motor 1000000 --rate 500 --timeout 3s");
    awaitTravel("pan-motor", 4 * 500);
    move.signal("KILL");
    awaitOwned("pan-motor", false);
    assertThat(shell.run(0, "record --last 5").out())
        .containsPattern("pan-motor +stopped: the time");
  }

  @Test
  void whenSomeoneStopsOneWheelTheCommandStopsTheOtherAndSaysWho() {
    Program drive = shell.start("power left 0.5 right -0,25" + PATIENT);
    demo.awaitReading("right", reading -> reading.path("power").asDouble() < -0.2);
    demo.api().with("Armature-Client", "neighbour").post("/devices/left/stop").ok();
    assertThat(ends(7, drive).err()).contains("left", "neighbour", "Stopped right");
    assertThat(device("right").has("owner")).isFalse();
  }

  @Test
  void aStoppedMoveSaysThatItDidNotArrive() {
    Program move = shell.start("move pan-motor 1000000 --rate 500" + PATIENT);
    awaitTravel("pan-motor", 100);
    shell.run(0, "stop");
    assertThat(ends(7, move).err()).contains("ended early (stopped)");
  }

  @Test
  void aStepperIsHomedResetMovedAndRunForATime() throws IOException {
    shell.run(0, "home slide" + PATIENT);
    assertThat(shell.run(0, "reset slide -100").out()).contains("-100 steps");
    JsonNode moved = shell.json("move-to slide -40" + PATIENT).get(0);
    assertThat(moved.path("outcome").asText()).isEqualTo("arrived");
    assertThat(moved.at("/reading/position").asLong()).isEqualTo(-40);

    JsonNode ran = shell.json("speed slide 200 --for 300ms" + PATIENT).get(0);
    assertThat(ran.at("/reading/position").asLong()).isGreaterThan(-40);
    assertThat(ran.has("owner")).isFalse();
  }

  @Test
  void aServoIsFollowedToItsAngle() throws IOException {
    JsonNode tilt = shell.json("position tilt -20 --degrees" + PATIENT).get(0);
    assertThat(tilt.at("/reading/degrees").asDouble()).isBetween(-21.0, -19.0);
    assertThat(tilt.path("outcome").asText()).isEqualTo("arrived");
    assertThat(shell.json("position shoulder 0.4" + PATIENT).get(0).has("outcome")).isFalse();
  }

  @Test
  void whenOneMoveLosesItsControllerTheCommandStopsTheOther() {
    Program move = shell.start("move pan-motor 1000000 tilt-motor 1000000 --rate 500" + PATIENT);
    awaitTravel("tilt-motor", 100);
    JsonNode tilt = demo.api().get("/controllers/tilt").ok().json();
    demo.api().delete("/controllers/tilt").ok();
    try {
      assertThat(ends(7, move).err()).contains("tilt-motor was ended", "Stopped pan-motor");
      assertThat(device("pan-motor").has("owner")).isFalse();
    } finally {
      Object again = Map.of("type", tilt.path("type"), "settings", tilt.path("settings"));
      demo.api().put("/controllers/tilt", again).ok();
      demo.awaitState("tilt", "online");
    }
  }

  @Test
  void aStepperAtSpeed0DoesNotEndTheMotionSentWithIt() {
    shell.run(0, "speed slide 0 pan-motor 10 --for 500ms" + PATIENT);
  }

  @Test
  void aMisspeltNameDoesNotKeepAnotherMotorRunning() {
    shell.run(0, "power left 0.2 --until-stopped");
    assertThat(device("left").has("owner")).isTrue();
    assertThat(shell.run(2, "stop rihgt left").err()).contains("Did you mean right?");
    assertThat(device("left").has("owner")).isFalse();
  }

  @Test
  void theEmergencyStopEndsMotionAndRefusesMoreUntilItIsReset() {
    Program drive = shell.start("power left 0.5" + PATIENT);
    awaitOwned("left", true);
    shell.run(0, "estop");
    assertThat(ends(7, drive).err()).containsIgnoringCase("emergency stop");
    assertThat(shell.run(5, "power left 0.5 --json").out()).contains("\"code\":\"latched\"");
    shell.run(0, "estop --reset");
    assertThat(demo.api().get("/estop").json().path("latched").asBoolean()).isFalse();
  }

  @Test
  void aClaimKeepsOutAllButItsClient() {
    shell.run(0, "claim winch --client mine --for 10m");
    assertThat(shell.run(5, "clear-fault winch").err()).contains("claimed by http:admin/mine");
    shell.export("ARMATURE_CLIENT", "mine").run(0, "clear-fault winch");
    shell.run(0, "unclaim winch");
    assertThat(device("winch").has("claimedBy")).isFalse();
  }

  @Test
  void operationsAreDescribedByTheirDriverAndRun() throws IOException {
    assertThat(shell.run(0, "operation pan set-gains --describe").out())
        .contains("armature operation pan set-gains [gainP=...]", "A whole number");
    shell.run(0, "operation pan set-gains gainP=0x1F4");
    assertThat(shell.json("operation pan read-settings").path("gainP").asInt()).isEqualTo(500);
    assertThat(shell.run(2, "operation bench set-open-drain output=0 on=yes --timeout 1s").err())
        .contains("Leave out --timeout");
  }

  @Test
  void statusWatchAndTraceShowTheGatewayWithoutItsControlCodes() {
    Program watch = shell.start("watch left");
    watch.awaitOutput("left: still");
    demo.api().put("/estop", Map.of("reason", "belt\u202Ejam")).ok();
    watch.awaitOutput("EMERGENCY STOP");
    watch.close();
    assertThat(watch.out()).doesNotContain("right", "\u202E");
    assertThat(shell.run(0, "status").out())
        .containsPattern("rover +motormindc +online")
        .contains("EMERGENCY STOP (belt\\u202ejam)");
    assertThat(shell.run(1, "doctor").out()).contains("armature estop --reset");
    assertThat(shell.run(0, "trace rover").out()).containsPattern("out +D1 01 0B");
  }

  @Test
  void aTokenWorksFromAnotherMachineWithinItsRoleUntilItIsRevoked() throws IOException {
    String token = shell.run(0, "tokens create laptop viewer").out();
    Path file = Files.writeString(Scratch.folder("token").resolve("token"), token);
    Shell remote = new Shell().export("ARMATURE_URL", demo.address());
    remote.run(0, "stop left --token-file " + file);
    assertThat(remote.export("ARMATURE_TOKEN", token).run(4, "release left").err())
        .contains("operator");
    shell.run(0, "tokens revoke laptop");
    assertThat(remote.run(4, "stop left").err()).contains("revoked");
  }

  @Test
  void aLocalStopGetsPastAStrayTokenAndABadClientId() {
    Shell stray =
        new Shell().export("ARMATURE_TOKEN", "for-another").export("ARMATURE_CLIENT", "_x");
    assertThat(stray.run(0, "stop --home " + demo.home().root()).out()).contains("left");
    stray.run(2, "status --home " + demo.home().root());
  }

  @Test
  void aScanSavesWhatItFindsInTheRunningGateway() {
    Path port = Scratch.folder("port").resolve("tty");
    try (Program board = shell.start("simulate motormindc --address 2 --link " + port)) {
      board.awaitOutput("Ready");
      Program scan = shell.run(0, "scan motormindc " + port + " --baud 38400 --save");
      assertThat(scan.out()).contains("armature.motormindc-motormindc2.cfg", "address = 2");
      demo.awaitState("motormindc2", "online");
      demo.api().delete("/controllers/motormindc2").ok();
    }
  }

  @Test
  void theCompletionScriptCompletesInBash() throws IOException {
    Path script = Scratch.folder("completion").resolve("script");
    Files.writeString(script, shell.run(0, "completion").out());
    String tab =
        "source \"$0\"; COMP_WORDS=(armature estop --re); COMP_CWORD=2;"
            + " COMP_LINE='armature estop --re'; _complete_armature; echo \"${COMPREPLY[@]}\"";
    assertThat(Program.succeed("bash", "-c", tab, script.toString()).out()).contains("--reset");
  }

  private static JsonNode device(String id) {
    return demo.api().get("/devices/" + id).ok().json();
  }

  /** A device has its owner while the command is still on the wire, where a stop would drop it. */
  private static void awaitTravel(String id, long ticks) {
    awaitOwned(id, true);
    long from = device(id).at("/reading/position").asLong();
    demo.awaitReading(id, reading -> reading.path("position").asLong() > from + ticks);
  }

  private static void awaitOwned(String id, boolean owned) {
    demo.await("/devices/" + id, device -> device.has("owner") == owned);
  }
}
